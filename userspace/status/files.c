// SPDX-License-Identifier: GPL-2.0
/* Pages that are files or programs. A program gets a limited time, and is read up to a limit. */

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "status.h"

#define PROGRAM_MS	3000

/* Leaves out what editors and package managers leave behind, and files that are being written. */
static int is_page_name(const struct dirent *entry)
{
	const char *name = entry->d_name;

	return *name != '.' && name[strlen(name) - 1] != '~' && !strstr(name, ".dpkg-");
}

/* Only a file in a @trusted directory is ever run, or reached through a symbolic link. */
void files_add(struct book *book, const char *directory, bool trusted)
{
	struct dirent **entries;
	int count = scandir(directory, &entries, is_page_name, alphasort);

	for (int i = 0; i < count; i++) {
		struct page found = { PAGE_FILE, .untrusted = !trusted }, *page;
		struct stat file;

		if (snprintf(found.path, sizeof(found.path), "%s/%s", directory,
			     entries[i]->d_name) < (int)sizeof(found.path) &&
		    !(trusted ? stat : lstat)(found.path, &file) && S_ISREG(file.st_mode) &&
		    file.st_size) {
			if (trusted && (file.st_mode & 0111))
				found.kind = PAGE_PROGRAM;
			page = book_add_page(book, found.kind);
			if (page)
				*page = found;
		}
		free(entries[i]);
	}
	if (count >= 0)
		free(entries);
}

/* @reading must be at rest. */
void reading_run(struct reading *reading, const char * const *argv, int limit_ms)
{
	int ends[2];

	reading->length = 0;
	reading->deadline = now_ms() + limit_ms;
	if (pipe2(ends, O_CLOEXEC))
		return;
	reading->program = keeper_start(argv, ends[1]);
	close(ends[1]);
	reading->fd = ends[0];
}

void reading_start(struct reading *reading, const struct page *page)
{
	reading_stop(reading);
	reading->length = 0;
	reading->deadline = now_ms() + PROGRAM_MS;
	reading->problem = "no output";

	if (page->kind == PAGE_PROGRAM)
		reading_run(reading, (const char *[]){ page->path, NULL }, PROGRAM_MS);
	else if (page->kind == PAGE_FILE)
		reading->fd = open(page->path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC |
					       (page->untrusted ? O_NOFOLLOW : 0));
	if (reading->fd < 0)
		reading->problem = strerror(errno);
}

/* Takes what has come, without waiting. Stops at the end of the text, the room or the time. */
void reading_continue(struct reading *reading)
{
	struct pollfd input = { reading->fd, POLLIN, 0 };
	ssize_t count = 1;

	while (count > 0 && poll(&input, 1, 0) > 0) {
		count = read(reading->fd, reading->bytes + reading->length,
			     sizeof(reading->bytes) - reading->length);
		reading->length += count > 0 ? count : 0;
		if (reading->length == sizeof(reading->bytes))
			count = 0;
	}

	if (count > 0 && now_ms() < reading->deadline)
		return;
	if (count > 0)
		reading->problem = "no answer";
	reading_stop(reading);
}

void reading_finish(struct reading *reading)
{
	while (reading->fd >= 0) {
		s64 left = reading->deadline - now_ms();

		poll(&(struct pollfd){ reading->fd, POLLIN, 0 }, 1, left < 0 ? 0 : left);
		reading_continue(reading);
	}
}

/* A killed program may take a while to go, so this collects the ones that have gone by now. */
void reading_stop(struct reading *reading)
{
	if (reading->program)
		keeper_stop(reading->program);
	if (reading->fd >= 0)
		close(reading->fd);
	reading->program = 0;
	reading->fd = -1;
	while (waitpid(-1, NULL, WNOHANG) > 0)
		;
}
