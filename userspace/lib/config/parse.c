// SPDX-License-Identifier: GPL-2.0
/* Parses the values that appear on the command line and in files. */

#include <stdio.h>
#include <stdlib.h>

#include "config.h"

static int fold(char c)
{
	return c == '-' ? '_' : tolower((unsigned char)c);
}

static bool folds_alike(const char *a, const char *b)
{
	for (; fold(*a) == fold(*b); a++, b++)
		if (!*a)
			return true;

	return false;
}

static const char *usual_spelling(const char *name)
{
	static const char * const others[][2] = {
		{ "color", "colour" }, { "center", "centre" }, { "utf8", "utf-8" },
		{ "latin-1", "latin1" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		if (folds_alike(name, others[i][0]))
			return others[i][1];

	return name;
}

/* Compares two names. Case, another spelling, and '-' in place of '_' make no difference. */
bool same_name(const char *a, const char *b)
{
	return folds_alike(usual_spelling(a), usual_spelling(b));
}

static int base_of(const char *text)
{
	return strncasecmp(text, "0x", 2) ? 10 : 16;
}

bool is_number(const char *text, unsigned int low, unsigned int high)
{
	char *end;
	unsigned long long value = strtoull(text, &end, base_of(text));

	return isdigit((unsigned char)*text) && !*end && value >= low && value <= high;
}

int parse_number(const char *what, const char *text, int low, int high)
{
	if (!is_number(text, low, high))
		return refusal("%s: '%.60s' is not a number from %d to %d", what, text, low, high);

	return strtol(text, NULL, base_of(text));
}

/* Returns the index of @text in @names, of which any may be NULL. */
int parse_choice(const char *what, const char *text, const char * const *names, unsigned int count)
{
	char list[768] = "";
	size_t length = 0;

	for (unsigned int i = 0; i < count; i++) {
		if (names[i] && same_name(text, names[i]))
			return i;
		if (names[i] && length < sizeof(list))
			length += snprintf(list + length, sizeof(list) - length, "%s%s",
					   length ? ", " : "", names[i]);
	}

	return refusal("%s: '%.60s' is not one of %s", what, text, list);
}

int parse_switch(const char *what, const char *text)
{
	static const char * const names[] = { "off", "on", "no", "yes", "0", "1", "false", "true" };
	int index = parse_choice(what, text, names, ARRAY_SIZE(names));

	return index < 0 ? index : index % 2;
}

int parse_model(const char *what, const char *text, const struct mtxorb_model **model)
{
	char name[32];

	snprintf(name, sizeof(name), "%s", text);
	for (char *c = name; (c = strpbrk(c, "_ "));)
		*c = '-';
	*model = mtxorb_model_by_name(name);
	if (*model)
		return 0;

	return refusal("%s: '%.60s' is not a model such as %s, %s or %s; see 'mtxorbctl models'",
		       what, text, mtxorb_model_at(0)->name, mtxorb_model_at(1)->name,
		       mtxorb_model_at(2)->name);
}

/*
 * Copies @text up to a separator into @head. Returns the rest, or NULL without a separator. A head
 * that is too long ends with "...", which no parser accepts.
 */
const char *split(const char *text, const char *separators, char *head, size_t room)
{
	size_t length = strcspn(text, separators);

	if ((size_t)snprintf(head, room, "%.*s", (int)length, text) >= room)
		memcpy(head + room - sizeof("..."), "...", sizeof("..."));

	return text[length] ? text + length + 1 : NULL;
}
