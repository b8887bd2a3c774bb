// SPDX-License-Identifier: GPL-2.0
/* Draws the text of mtxorbctl print step by step, until a newer program takes its rows over. */

#include "../access/driver/driver.h"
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
		return roll_draw(&layout->roll, &layout->canvas.draft, step, layout->once);

	return block_draw(&layout->block, &layout->canvas.draft, step, layout->once);
}

/* For every step after the first, during which other programs may be writing to the other rows */
void layout_send(struct layout *layout, struct batch *batch)
{
	layout->canvas.keep_cursor = true;
	canvas_paint(&layout->canvas, batch);
	batch_send(batch);

	/* The driver redraws a panel that was silent, so that is no reason to stop. */
	if (!layout->canvas.shared)
		panel_finish(&batch->panel);
}

static bool hold_row(const struct layout *layout, const struct batch *batch, enum field_step step,
		     unsigned int row)
{
	const struct block *block = &layout->block;

	return panel_hold_field(&batch->panel, step,
				(block->y + row) * layout->canvas.draft.columns + block->field.x,
				block->field.width);
}

void layout_take_rows(struct layout *layout, const struct batch *batch)
{
	layout->block.lost_rows = 0;
	for (unsigned int i = 0; i < layout->block.count; i++)
		hold_row(layout, batch, FIELD_ASK, i);
	for (unsigned int i = 0; i < layout->block.count; i++)
		hold_row(layout, batch, FIELD_TAKE, i);
}

void layout_leave_rows(const struct layout *layout, const struct batch *batch)
{
	for (unsigned int i = 0; i < layout->block.count; i++)
		hold_row(layout, batch, FIELD_LEAVE, i);
}

/* Gives up the rows that do not scroll, or that a newer program wants. Returns false if all go. */
bool layout_keep_rows(struct layout *layout, const struct batch *batch)
{
	struct block *block = &layout->block;

	layout->bell_fd = driver_field_bell();
	for (unsigned int i = 0; i < block->count; i++) {
		bool moves = rolls(layout) || block->rows[i].length > block->field.width;

		if (!(block->lost_rows & BIT(i)) &&
		    !hold_row(layout, batch, moves ? FIELD_KEEP : FIELD_LEAVE, i))
			block->lost_rows |= BIT(i);
	}

	return rolls(layout) ? !block->lost_rows : block->lost_rows != BIT(block->count) - 1;
}

/* Returns false if there is nothing left to scroll. */
static bool await_step(struct layout *layout, const struct batch *batch, s64 since)
{
	while (layout_keep_rows(layout, batch)) {
		s64 left = layout->step_ms - (now_ms() - since);

		if (left <= 0)
			return true;
		poll(&(struct pollfd){ layout->bell_fd, POLLIN, 0 }, 1, left);
	}

	return false;
}

void layout_keep_scrolling(struct layout *layout, struct batch *batch)
{
	s64 last = now_ms();

	for (u64 step = 1; await_step(layout, batch, last) && layout_draw(layout, step); step++) {
		last = now_ms();
		layout_send(layout, batch);
	}
	panel_finish(&batch->panel);
}
