// SPDX-License-Identifier: GPL-2.0
/* What the files that find facts have in common */

#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "status.h"

void fact_add(struct book *book, const char *label, int percent, const char *format, ...)
{
	char value[128];
	va_list args;

	va_start(args, format);
	vsnprintf(value, sizeof(value), format, args);
	va_end(args);
	book_add_fact(book, label, value, percent);
}

/* Returns the start of a file, which is empty if the file cannot be read. */
char *start_of(const char *path)
{
	static char text[256];
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	ssize_t length = fd < 0 ? 0 : read(fd, text, sizeof(text) - 1);

	if (fd >= 0)
		close(fd);
	text[length < 0 ? 0 : length] = '\0';

	return text;
}

/* The arguments give the file's path. The result lasts until the next call. */
const char *first_line(const char *format, ...)
{
	char path[PATH_MAX], *text;
	va_list args;

	va_start(args, format);
	vsnprintf(path, sizeof(path), format, args);
	va_end(args);
	text = start_of(path);

	return strsep(&text, "\n");
}

/* The patterns are the shell's, and end with NULL. */
bool matches_any(const char *name, const char * const *patterns)
{
	while (*patterns && fnmatch(*patterns, name, 0))
		patterns++;

	return *patterns;
}
