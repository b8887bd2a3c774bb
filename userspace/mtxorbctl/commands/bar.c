// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl bar: the firmware's own bar graphs. */

#include <stdlib.h>

#include "figures.h"

enum direction { RIGHT, LEFT, UP };

static const char *at, *direction_text, *narrow, *width_text;

/* Takes what other programs print, such as " 38", "38.5" or, in some locales, "38,5". */
static double parse_percentage(char *text)
{
	char *number = text + strspn(text, " "), *comma = strchr(number, ','), *end;
	double percent;

	if (comma)
		*comma = '.';
	percent = strtod(number, &end);
	if (!(isdigit((unsigned char)*number) || *number == '.') || *end || percent > 100)
		refuse("length in %%: '%s' is not a number from 0 to 100", text);

	return percent;
}

/* A percentage is rounded to the nearest dot. */
static unsigned int parse_length(const struct batch *batch, const char *text, unsigned int most)
{
	char number[64];
	const char *rest = split(text, "%", number, sizeof(number));

	if (rest && !*rest)
		return (unsigned int)(parse_percentage(number) * most + 50) / 100;

	return batch_number(batch, "length", text, 0, most);
}

/* The manuals do not say that a bar erases the rest of a longer one, so spaces are sent too. */
static void add_horizontal(struct batch *batch, unsigned int x, unsigned int y, bool left,
			   const char *text)
{
	unsigned int room = left ? x + 1 : batch->panel.model->columns - x;
	unsigned int width = width_text ? batch_number(batch, "--width", width_text, 1, room) :
					  room;
	unsigned int length = parse_length(batch, text, width * MTXORB_GLYPH_COLUMNS);
	unsigned int cells = DIV_ROUND_UP(length, MTXORB_GLYPH_COLUMNS);
	u8 blanks[MTXORB_MAX_COLUMNS];

	memset(blanks, ' ', sizeof(blanks));
	batch_add(batch, "bar", MTXORB_OP_HBAR, BYTES(x + 1, y + 1, left, length));
	batch_codes(batch, left ? x + 1 - width : x + cells, y, blanks, width - cells);
}

static void build(struct batch *batch, char **args)
{
	static const char * const names[] = { [RIGHT] = "right", [LEFT] = "left", [UP] = "up" };
	enum direction direction = parse_choice("--direction", direction_text ?: "right", names,
						ARRAY_SIZE(names));
	const struct mtxorb_model *model = batch->panel.model;
	unsigned int x, y;

	if (direction == UP ? !!width_text : !!narrow)
		refuse("--narrow is for --direction up, and --width for the others");

	batch_place(batch, at, &x, &y);
	if (direction == LEFT && !at)
		x = model->columns - 1;
	batch_add(batch, "bar", direction != UP ? MTXORB_OP_INIT_HBAR :
		  narrow ? MTXORB_OP_INIT_VBAR_NARROW : MTXORB_OP_INIT_VBAR_WIDE, NO_BYTES);

	for (; *args; args++) {
		if (x == model->columns || y == model->rows)
			batch_refuse(batch, "too many bars for %u rows of %u characters",
				     model->rows, model->columns);
		if (direction == UP) {
			u8 length = parse_length(batch, *args, model->rows * MTXORB_GLYPH_ROWS);

			batch_add(batch, "bar", MTXORB_OP_VBAR, (const u8[]){ ++x, length }, 2);
		} else {
			add_horizontal(batch, x, y++, direction == LEFT, *args);
		}
	}
}

static void run(char **args)
{
	figures_run(build, args);
}

const struct command bar_command = {
	"bar", "LENGTH[%]...", "draw bars side by side, with lengths in dots or percent", 1, ANY,
	{ { "at", "COLUMN,ROW", &at, "where the first bar starts; the top left is 1,1" },
	  { "direction", "NAME", &direction_text, "right (default), left or up" },
	  { "narrow", NULL, &narrow, "make upward bars two dots wide instead of five" },
	  { "width", "CELLS", &width_text, "a full horizontal bar (default: to the edge)" } },
	.run = run, .more_help = figures_help,
};
