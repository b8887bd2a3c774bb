// SPDX-License-Identifier: GPL-2.0
/* --svg: saves the reply to the request "svg" in a file. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../control/control.h"
#include "../util/util.h"
#include "view.h"

#define GOOD_REPLY "ok "

/* Returns true if @path is a regular file that holds something other than an SVG picture. */
static bool holds_other_data(const char *path)
{
	struct stat status;
	char start[1024];
	size_t size;
	FILE *file;

	if (stat(path, &status) || !S_ISREG(status.st_mode) || !status.st_size)
		return false;
	file = fopen(path, "re");
	if (!file)
		return true;
	size = fread(start, 1, sizeof(start), file);
	fclose(file);
	return !memmem(start, size, "<svg", strlen("<svg"));
}

/* Finds a bad @path early. An older picture there stays until svg_file_save() replaces it. */
bool svg_file_check(const char *path)
{
	FILE *file;

	if (holds_other_data(path))
		return print_error("%s: not an SVG picture; give a new name to create one", path);
	file = fopen(path, "ae");
	if (!file)
		return print_error("cannot write %s: %s", path, strerror(errno));
	fclose(file);
	return true;
}

/* @reply is NULL if there was none. */
bool svg_file_save(const char *path, const char *reply)
{
	bool written;
	FILE *file;

	if (!reply || strncmp(reply, GOOD_REPLY, strlen(GOOD_REPLY)) != 0 || !strchr(reply, '\n'))
		return print_error("cannot save %s: the emulator gave no picture", path);
	file = fopen(path, "we");
	written = file && fputs(reply + strlen(GOOD_REPLY), file) != EOF;
	if ((file && fclose(file)) || !written)
		return print_error("cannot write %s: %s", path, strerror(errno));
	return true;
}

/* Saves the panel of the emulator that listens on @socket_path. */
bool svg_file_fetch(const char *path, const char *socket_path)
{
	static const char request[] = "svg\n";
	int fd = remote_connect(socket_path);
	char *reply = NULL;
	bool answered, saved;
	size_t size = 0;
	FILE *replies;

	if (fd < 0)
		return false;
	replies = fdopen(fd, "r");
	if (!replies) {
		close(fd);
		return print_error("out of memory");
	}
	answered = send(fd, request, strlen(request), MSG_NOSIGNAL) > 0 &&
		   getline(&reply, &size, replies) > 0;
	saved = svg_file_check(path) && svg_file_save(path, answered ? reply : NULL);
	free(reply);
	fclose(replies);
	return saved;
}
