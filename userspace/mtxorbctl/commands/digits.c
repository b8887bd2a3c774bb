// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl digits: the firmware's own medium and large digits. */

#include "figures.h"

#define LARGE_WIDTH	3
#define MEDIUM_HEIGHT	2

static const char *at, *large;

/* Draws ':', '.', '-' or a space with ordinary characters, since the firmware has only digits. */
static void add_mark(struct batch *batch, struct mtxorb_area area, char mark)
{
	for (unsigned int row = 0; row < area.height; row++) {
		bool upper = row == area.height / 2 - 1, lower = row == area.height / 2;
		u8 codes[LARGE_WIDTH] = { ' ', ' ', ' ' };

		if (mark == ':' ? upper || lower : mark == '.' && row == area.height - 1)
			codes[0] = '.';
		else if (mark == '-' && upper)
			codes[0] = '_';
		batch_codes(batch, area.x, area.y + row, codes, area.width);
	}
}

static bool is_wide(char c)
{
	return isdigit((unsigned char)c) || c == ' ';
}

static void build(struct batch *batch, char **args)
{
	const struct mtxorb_model *model = batch->panel.model;
	struct mtxorb_area area = { .height = large ? model->rows : MEDIUM_HEIGHT };
	const char *text = *args;

	if (text[strspn(text, "0123456789:.- ")])
		refuse("'%.60s' may contain only digits, spaces, ':', '.' and '-'", text);
	batch_place(batch, at, &area.x, &area.y);
	batch_add(batch, large ? "--large" : "digits",
		  large ? MTXORB_OP_INIT_LARGE : MTXORB_OP_INIT_MEDIUM, NO_BYTES);

	for (; *text; text++) {
		area.width = large && is_wide(*text) ? LARGE_WIDTH : 1;
		if (area.x + area.width > model->columns || area.y + area.height > model->rows)
			batch_refuse(batch,
				     "the digits do not fit there, in %u rows of %u characters",
				     model->rows, model->columns);

		if (!isdigit((unsigned char)*text))
			add_mark(batch, area, *text);
		else if (large)
			batch_add(batch, "digits", MTXORB_OP_LARGE_DIGIT,
				  BYTES(area.x + 1, *text - '0'));
		else
			batch_add(batch, "digits", MTXORB_OP_MEDIUM_DIGIT,
				  BYTES(area.y + 1, area.x + 1, *text - '0'));
		area.x += area.width;

		if (large && is_wide(text[0]) && is_wide(text[1]) && area.x < model->columns) {
			area.width = 1;
			add_mark(batch, area, ' ');
			area.x++;
		}
	}
}

static void run(char **args)
{
	figures_run(build, args);
}

const struct command digits_command = {
	"digits", "NUMBER", "draw digits two rows high, with : . and - between them", 1, 1,
	{ { "at", "COLUMN,ROW", &at, "where the digits start; the top left is 1,1" },
	  { "large", NULL, &large, "make the digits four rows high" } },
	.run = run, .more_help = figures_help,
};
