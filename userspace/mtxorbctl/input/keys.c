// SPDX-License-Identifier: GPL-2.0
/* Parses the values of the commands that wait for keys. */

#include <libevdev/libevdev.h>
#include <stdio.h>
#include <stdlib.h>

#include "input.h"

#define MAX_SECONDS	1000000
#define MOST_ROWS	5
#define MOST_COLUMNS	6

/* Returns the code of a key name such as "up" or "KEY_OK". */
unsigned int parse_key(const char *text)
{
	char name[64];
	int code;

	snprintf(name, sizeof(name), "%s%s", strncasecmp(text, "KEY_", 4) ? "KEY_" : "", text);
	for (char *c = name; *c; c++)
		*c = toupper((unsigned char)*c);
	code = libevdev_event_code_from_name(EV_KEY, name);
	if (code <= 0 || code == KEY_MAX)
		refuse("'%s' is not a key in linux/input-event-codes.h, such as up or KEY_OK",
		       text);

	return code;
}

/* A keymap has the characters that are printed on keys, and "-" for a key that it leaves alone. */
static u16 parse_cap(const char *text)
{
	if (!strcmp(text, "-"))
		return 0;
	if (!strcmp(text, "*") || !strcmp(text, "#"))
		return *text == '*' ? KEY_NUMERIC_STAR : KEY_NUMERIC_POUND;

	return parse_key(text);
}

/* A row is one character for each key, or else names with commas between them. */
static void parse_keymap_row(const char *text, u16 keys[MOST_COLUMNS])
{
	bool has_names = strpbrk(text, ",_");

	for (unsigned int column = 0; text && *text; column++) {
		char name[64] = { *text };

		if (column == MOST_COLUMNS)
			refuse("keymap: a row has at most 5 keys, or 6 on the -24-USB models");
		text = has_names ? split(text, ",", name, sizeof(name)) : text + 1;
		keys[column] = parse_cap(name);
	}
}

/* The rows are separated by blanks. */
static void parse_keymap_rows(const char *text, u16 keys[MOST_ROWS][MOST_COLUMNS])
{
	unsigned int rows = 0;

	while (text) {
		char row[200];

		text = split(text, " \t", row, sizeof(row));
		if (*row && rows == MOST_ROWS)
			refuse("keymap: there are at most %d rows", MOST_ROWS);
		if (*row && row[strlen(row) - 1] == ',')
			refuse("keymap: a blank ends a row, so write none after a comma");
		if (*row)
			parse_keymap_row(row, keys[rows++]);
	}
}

/* Changes the keys of @keymap that @text names. Without a @model, this only checks the text. */
void parse_keymap(const char *text, const struct mtxorb_model *model, u16 keymap[MTXORB_KEYS])
{
	bool wide = model && (model->features & MTXORB_IS_24_KEYS);
	unsigned int columns = wide ? 6 : 5, rows = wide ? 4 : 5;
	u16 keys[MOST_ROWS][MOST_COLUMNS] = { };

	parse_keymap_rows(text, keys);
	for (unsigned int y = 0; model && y < MOST_ROWS; y++) {
		for (unsigned int x = 0; x < MOST_COLUMNS; x++) {
			if (keys[y][x] && (x >= columns || y >= rows))
				refuse("keymap: the %s has %u rows of %u keys", model->name, rows,
				       columns);
			if (keys[y][x])
				keymap[y * columns + x] = keys[y][x];
		}
	}
}

/* Returns milliseconds, or -1 if @text is NULL. */
int parse_seconds(const char *what, const char *text)
{
	double seconds;
	char *end;

	if (!text)
		return -1;

	seconds = strtod(text, &end);
	if (text[strspn(text, "0123456789.")] || *end || seconds < 0.001 || seconds > MAX_SECONDS)
		refuse("%s: '%.60s' is not a number of seconds from 0.001 to %d", what, text,
		       MAX_SECONDS);

	return (int)(seconds * 1000 + 0.5);
}
