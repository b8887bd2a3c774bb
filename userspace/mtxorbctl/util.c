// SPDX-License-Identifier: GPL-2.0
/* Reading the command line. A bad value ends the program, saying what is allowed. */

#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "mtxorbctl.h"

void usage_error(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	verrx(EXIT_USAGE, format, args);
}

unsigned int parse_number(const char *what, const char *text, unsigned int low, unsigned int high)
{
	unsigned long value;
	char *end;

	value = strtoul(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);
	if (!isdigit((unsigned char)*text) || *end || value < low || value > high)
		usage_error("%s: '%s' is not a number from %u to %u", what, text, low, high);

	return value;
}

unsigned int parse_choice(const char *what, const char *text, const char * const *names,
			  unsigned int count)
{
	unsigned int i;

	for (i = 0; i < count; i++)
		if (!strcasecmp(text, names[i]))
			return i;

	fprintf(stderr, "%s: %s: '%s' is not one of", program_invocation_short_name, what, text);
	for (i = 0; i < count; i++)
		fprintf(stderr, "%s %s", i ? "," : "", names[i]);
	fputc('\n', stderr);
	exit(EXIT_USAGE);
}

const struct mtxorb_model *parse_model(const char *what, const char *text)
{
	const char *names[32];
	unsigned int count;

	for (count = 0; count < ARRAY_SIZE(names) && mtxorb_model_at(count); count++)
		names[count] = mtxorb_model_at(count)->name;

	return mtxorb_model_at(parse_choice(what, text, names, count));
}
