// SPDX-License-Identifier: GPL-2.0
/* Keeps the text of the last error, with the file and the line that it is about. */

#include <stdio.h>
#include <stdlib.h>

#include "lib.h"

void (*on_warning)(const char *text);

struct location error_location;
static char message[2048];

void set_error_location(const char *file, unsigned int line)
{
	error_location = (struct location){ file, file ? line : 0 };
}

/*
 * Returns -@error. A message quotes the start of the bad input, which may end inside a character,
 * or hold an escape sequence that the terminal would obey. Such bytes become question marks.
 */
static PRINTF(2, 0) int vreport(int error, const char *format, va_list args)
{
	char text[sizeof(message) / 2];

	vsnprintf(text, sizeof(text), format, args);
	if (error_location.line)
		snprintf(message, sizeof(message), "%.999s:%u: %s", error_location.file,
			 error_location.line, text);
	else if (error_location.file)
		snprintf(message, sizeof(message), "%.999s: %s", error_location.file, text);
	else
		snprintf(message, sizeof(message), "%s", text);

	text_mend(message, strlen(message));
	for (char *c = message; *c; c++)
		if (iscntrl((unsigned char)*c))
			*c = '?';

	return -error;
}

int failure(int error, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	error = vreport(error, format, args);
	va_end(args);

	return error;
}

/* Reports errno, after a call of the system has failed for @what. */
int system_failure(const char *what)
{
	int error = errno;

	return failure(error == EOPNOTSUPP ? EIO : error, "%s: %s", what, strerror(error));
}

void warning(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vreport(0, format, args);
	va_end(args);
	if (on_warning)
		on_warning(message);
}

const char *error_text(void)
{
	return message;
}

int exit_status_of(int error)
{
	return error == -EDOM || error == -EOPNOTSUPP ? EXIT_USAGE : EXIT_FAILURE;
}
