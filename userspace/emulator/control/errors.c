// SPDX-License-Identifier: GPL-2.0
/* Helpers with which a request checks an argument and reports an error. */
#include <stdarg.h>

#include "../util/util.h"
#include "internal.h"

bool control_fail(FILE *out, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vfprintf(out, format, args);
	va_end(args);
	return false;
}

bool control_number(FILE *out, const char *what, const char *text, int base,
		    long long min, long long max, long long *value)
{
	if (text && parse_integer(text, base, min, max, value))
		return true;
	if (base == 16)
		fprintf(out, "%s must be hex from %llx to %llx", what, min, max);
	else
		fprintf(out, "%s must be a number from %lld to %lld", what, min, max);
	return false;
}
