// SPDX-License-Identifier: GPL-2.0
/* Wrapped text that moves up, a row at a time, if it is too long for its part of the screen. */

#include "widgets.h"

/* The text pauses at its start, and a blank row separates its end from its next pass. */
#define REST_STEPS	1
#define GAP_ROWS	1

static void skip(struct line *rest, size_t count)
{
	rest->cells += count;
	rest->length -= count;
}

static struct line take_row(struct line *rest, unsigned int width)
{
	struct line row = { rest->cells, 0 };

	while (row.length <= width && row.cells[row.length] != '\n')
		row.length++;
	if (row.length <= width)
		skip(rest, row.length);
	else
		row = line_take_words(rest, width);
	skip(rest, *rest->cells == '\n');

	return row;
}

/* Fills @roll, whose field, first row and height are set, with the text. */
void roll_read(struct roll *roll, struct reader *reader)
{
	struct line rest;

	roll->text.cells = reader->cells;
	do {
		line_read(reader);
		*reader->cells++ = '\n';
	} while (*reader->next);
	roll->text.length = reader->cells - roll->text.cells;

	rest = roll->text;
	roll->count = 0;
	for (size_t rows = 1; rest.length; rows++) {
		struct line row = take_row(&rest, roll->field.width);

		line_trim(&row, 0);
		if (row.length)
			roll->count = rows;
	}
}

/* Draws the text from its row @first on. After a gap, the text begins again. */
void roll_draw_from(const struct roll *roll, struct mtxorb_screen *draft, size_t first)
{
	size_t ring = roll->count + GAP_ROWS;
	struct line rest = roll->text;

	for (size_t i = 0; i < ring; i++) {
		struct line row = i < roll->count ? take_row(&rest, roll->field.width) :
						    (struct line){ };
		size_t y = (i + ring - first) % ring;

		if (y < roll->height)
			line_draw(&row, draft, &roll->field, roll->y + y, 0);
	}
}

/* Draws the text as it is after @step moves. Returns false as block_draw() does. */
bool roll_draw(const struct roll *roll, struct mtxorb_screen *draft, u64 step, bool once)
{
	size_t period = REST_STEPS + roll->count + GAP_ROWS, first = step % period;

	if (step && (roll->count <= roll->height || (once && step > period)))
		return false;
	roll_draw_from(roll, draft, first < REST_STEPS ? 0 : first - REST_STEPS);

	return true;
}
