// SPDX-License-Identifier: GPL-2.0
/* Pages that are files or programs. */

#include <dirent.h>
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

/* A program's text is still to come when this returns. */
void page_fetch(const struct page *page, struct job *text)
{
	ssize_t length;
	int fd;

	job_stop(text);
	/* These are the keepers of earlier jobs that were slow to die. */
	while (waitpid(-1, NULL, WNOHANG) > 0)
		;
	if (page->kind == PAGE_PROGRAM)
		job_start(text, (const char *[]){ page->path, NULL }, PROGRAM_MS, PAGE_BYTES);
	if (page->kind != PAGE_FILE)
		return;

	fd = open(page->path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC |
			      (page->untrusted ? O_NOFOLLOW : 0));
	length = fd < 0 ? -1 : read(fd, text->bytes, PAGE_BYTES + 1);
	text->status = length < 0 ? -errno : 0;
	text->length = length < 0 ? 0 : length;
	if (fd >= 0)
		close(fd);
}
