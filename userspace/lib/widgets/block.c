// SPDX-License-Identifier: GPL-2.0
/* A block of text: lines that lie below each other in the same field, and may wrap or scroll. */

#include "widgets.h"

/* Returns false if the screen has no row left, and @row is not blank. */
static bool add_row(struct block *block, struct line row, unsigned int room)
{
	line_trim(&row, block->count < room ? block->field.width : 0);
	if (block->count == room)
		return !row.length;
	block->rows[block->count++] = row;

	return true;
}

/*
 * Fills @block, whose field and first row are set, with the text. Returns false if the text has
 * more rows than the screen. Even an empty text has one row.
 */
bool block_read(struct block *block, struct reader *reader, unsigned int screen_rows, bool wrap)
{
	bool fits = true;

	do {
		struct line line = line_read(reader), rest = line;

		do {
			fits = add_row(block, wrap ? line_take_words(&rest, block->field.width) :
						     line, screen_rows - block->y);
		} while (fits && wrap && rest.length);
	} while (fits && *reader->next);

	return fits;
}

/* Adds @line below the others. Beyond @height rows, the oldest drop out at the top. */
void block_push(struct block *block, struct line line, unsigned int height, bool wrap)
{
	do {
		struct line row = wrap ? line_take_words(&line, block->field.width) : line;

		if (block->count == height)
			memmove(block->rows, block->rows + 1, --block->count * sizeof(row));
		add_row(block, row, height);
	} while (wrap && line.length);
}

bool block_is_too_wide(const struct block *block)
{
	for (unsigned int i = 0; i < block->count; i++)
		if (block->rows[i].length > block->field.width)
			return true;

	return false;
}

/*
 * Step 0 draws every row. A later step draws only the rows that scroll: for ever, or with @once
 * until each is back at its start. Returns false if it has drawn none.
 */
bool block_draw(const struct block *block, struct mtxorb_screen *draft, u64 step, bool once)
{
	bool drawn = false;

	for (unsigned int i = 0; i < block->count; i++) {
		const struct line *row = &block->rows[i];
		bool moves = row->length > block->field.width && !(once && step > line_period(row));

		if (step && (!moves || (block->lost_rows & BIT(i))))
			continue;
		line_draw(row, draft, &block->field, block->y + i, step);
		drawn = true;
	}

	return drawn;
}
