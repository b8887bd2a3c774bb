// SPDX-License-Identifier: GPL-2.0
/* Reports bad input, with its file and line, and exits with EXIT_USAGE. */

#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "input.h"

static const char *error_file;
static unsigned int error_line;

/* Sets the place that refuse() reports. A NULL @file is the command line; @line 0 is omitted. */
void set_error_location(const char *file, unsigned int line)
{
	error_file = file;
	error_line = line;
}

/*
 * A message quotes the start of the bad input, which may end inside a character, or hold an escape
 * sequence that the terminal would obey. Such bytes are shown as question marks.
 */
static void put_message(const u8 *bytes, size_t count)
{
	for (size_t i = 0; i < count;) {
		size_t length = utf8_sequence_length(bytes + i, count - i);

		if (length)
			fwrite(bytes + i, 1, length, stderr);
		else
			fputc(bytes[i] < ' ' || bytes[i] > '~' ? '?' : bytes[i], stderr);
		i += length ?: 1;
	}
}

void vrefuse(const char *format, va_list args)
{
	char *message;
	int length = vasprintf(&message, format, args);

	if (length < 0)
		err(EXIT_FAILURE, NULL);

	fprintf(stderr, "%s: ", program_invocation_short_name);
	if (error_file && error_line)
		fprintf(stderr, "%s:%u: ", error_file, error_line);
	else if (error_file)
		fprintf(stderr, "%s: ", error_file);
	put_message((const u8 *)message, length);
	free(message);
	fputc('\n', stderr);
	exit(EXIT_USAGE);
}

void refuse(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vrefuse(format, args);
}
