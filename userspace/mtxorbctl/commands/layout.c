// SPDX-License-Identifier: GPL-2.0
/* Draws the text of mtxorbctl print step by step, until a newer program takes its rows over. */

#include "print.h"

static bool rolls(const struct layout *layout)
{
	return layout->roll.count > layout->height;
}

bool layout_moves(const struct layout *layout)
{
	return rolls(layout) || (layout->scroll && block_is_too_wide(&layout->block));
}

/* Returns false if there was nothing to draw for this step. */
bool layout_draw(struct layout *layout, u64 step)
{
	if (rolls(layout))
		return roll_draw(&layout->roll, &panel.canvas.draft, step, layout->once);

	return block_draw(&layout->block, &panel.canvas.draft, step, layout->once);
}

/* For every step after the first, during which other programs may be writing to the other rows */
void layout_send(void)
{
	panel.canvas.keep_cursor = true;
	must(panel_paint(&panel));
}

static unsigned int first_cell(const struct layout *layout, unsigned int row)
{
	return (layout->block.y + row) * panel.canvas.draft.columns + layout->block.field.x;
}

static bool hold_row(const struct layout *layout, enum field_step step, unsigned int row)
{
	return panel.backend->hold_field(&panel, step, first_cell(layout, row),
					 layout->block.field.width);
}

void layout_take_rows(struct layout *layout)
{
	layout->block.lost_rows = 0;
	for (unsigned int i = 0; i < layout->block.count; i++)
		hold_row(layout, FIELD_ASK, i);
	for (unsigned int i = 0; i < layout->block.count; i++)
		hold_row(layout, FIELD_TAKE, i);
}

void layout_leave_rows(const struct layout *layout)
{
	for (unsigned int i = 0; i < layout->block.count; i++)
		hold_row(layout, FIELD_LEAVE, i);
}

/* Gives up the rows that do not scroll, or that a newer program wants. Returns false if all go. */
bool layout_keep_rows(struct layout *layout)
{
	struct block *block = &layout->block;

	for (unsigned int i = 0; i < block->count; i++) {
		bool moves = rolls(layout) || block->rows[i].length > block->field.width;

		if ((block->lost_rows & BIT(i)) ||
		    hold_row(layout, moves ? FIELD_KEEP : FIELD_LEAVE, i))
			continue;
		block->lost_rows |= BIT(i);
		/* After a replug, this row is for the newer program to redraw. */
		if (moves)
			memset(panel.canvas.painted + first_cell(layout, i), 0,
			       block->field.width * sizeof(*panel.canvas.painted));
	}

	return rolls(layout) ? !block->lost_rows : block->lost_rows != BIT(block->count) - 1;
}

/* Returns false if there is nothing left to scroll. */
static bool await_step(struct layout *layout, s64 since)
{
	while (layout_keep_rows(layout)) {
		s64 left = layout->step_ms - (now_ms() - since);
		struct mtxorb_key none;

		/* The text stays where it is while the panel is gone. */
		if (left <= 0 && panel.fd >= 0)
			return true;
		must(panel_wait(&panel, NULL, 0, left < 0 ? 0 : left, &none));
	}

	return false;
}

void layout_keep_scrolling(struct layout *layout)
{
	s64 last = now_ms();

	for (u64 step = 1; await_step(layout, last) && layout_draw(layout, step); step++) {
		last = now_ms();
		layout_send();
	}
}
