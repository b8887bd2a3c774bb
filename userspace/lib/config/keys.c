// SPDX-License-Identifier: GPL-2.0
/* Parses the names of keys, and keymaps. */

#include <libevdev/libevdev.h>
#include <stdio.h>

#include "config.h"

/* Returns the code of a key name such as "up" or "KEY_OK". */
int parse_key(const char *text)
{
	char name[64];
	int code;

	snprintf(name, sizeof(name), "%s%s", strncasecmp(text, "KEY_", 4) ? "KEY_" : "", text);
	for (char *c = name; *c; c++)
		*c = toupper((unsigned char)*c);
	code = libevdev_event_code_from_name(EV_KEY, name);
	if (code > 0 && code != KEY_MAX)
		return code;

	return refusal("'%s' is not a key in linux/input-event-codes.h, such as up or KEY_OK",
		       text);
}

/* A keymap has the characters that are printed on keys, and "-" for a key that it leaves alone. */
static int parse_cap(const char *text)
{
	if (!strcmp(text, "-"))
		return 0;
	if (!strcmp(text, "*") || !strcmp(text, "#"))
		return *text == '*' ? KEY_NUMERIC_STAR : KEY_NUMERIC_POUND;

	return parse_key(text);
}

static int place_key(const struct mtxorb_model *model, u16 *keymap, unsigned int x, unsigned int y,
		     u16 code)
{
	bool wide = model->features & MTXORB_IS_24_KEYS;
	unsigned int columns = wide ? 6 : 5, rows = wide ? 4 : 5;

	if (x >= columns || y >= rows)
		return refusal("keymap: the %s has %u rows of %u keys", model->name, rows, columns);
	keymap[y * columns + x] = code;

	return 0;
}

/* A row is one character for each key, or else names with commas between them. */
static int parse_row(const char *text, const struct mtxorb_model *model, u16 *keymap,
		     unsigned int y)
{
	bool has_names = strpbrk(text, ",_");
	int ret = 0;

	if (y == 5)
		return refusal("keymap: there are at most 5 rows");
	if (text[strlen(text) - 1] == ',')
		return refusal("keymap: a blank ends a row, so write none after a comma");

	for (unsigned int x = 0; ret >= 0 && text && *text; x++) {
		char name[64] = { *text };

		if (x == 6)
			return refusal("keymap: a row has at most 5 keys, %s",
				       "or 6 on the -24-USB models");
		text = has_names ? split(text, ",", name, sizeof(name)) : text + 1;
		ret = parse_cap(name);
		if (ret > 0 && model)
			ret = place_key(model, keymap, x, y, ret);
	}

	return min(ret, 0);
}

/*
 * Changes the keys of @keymap that @text names. Without a @model, this only checks the text. The
 * rows are separated by blanks.
 */
int parse_keymap(const char *text, const struct mtxorb_model *model, u16 *keymap)
{
	unsigned int rows = 0;
	int ret = 0;

	while (!ret && text) {
		char row[200];

		text = split(text, " \t", row, sizeof(row));
		if (*row)
			ret = parse_row(row, model, keymap, rows++);
	}

	return ret;
}
