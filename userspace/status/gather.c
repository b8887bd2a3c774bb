// SPDX-License-Identifier: GPL-2.0
/* What the files that find facts have in common */

#include <fnmatch.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>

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

static int compare_names(const void *one, const void *other)
{
	return strcmp(one, other);
}

/* Adds @name to the tree at @seen. Returns false if it was there already. */
bool is_new(void **seen, const char *name)
{
	char *copy = tfind(name, seen, compare_names) ? NULL : strdup(name);

	if (copy && tsearch(copy, seen, compare_names))
		return true;
	free(copy);

	return false;
}

/* The patterns are the shell's, and end with NULL. */
bool matches_any(const char *name, const char * const *patterns)
{
	while (*patterns && fnmatch(*patterns, name, 0))
		patterns++;

	return *patterns;
}
