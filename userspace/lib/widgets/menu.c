// SPDX-License-Identifier: GPL-2.0
/* A menu: a list of items with a mark, which keys move. Times are in milliseconds. */

#include "widgets.h"

#define MARK_CELLS	2

/* A value may squeeze its label down to this many cells. */
#define LABEL_CELLS	((size_t)4)

/* This arrow ends a value that is cut off, so that nobody takes the start for the whole. */
#define CUT_CELL	0x2192

static void act(struct dialog *dialog, enum action action, s64 held_ms, s64 now)
{
	struct menu *menu = (struct menu *)dialog;
	unsigned int before = menu->current, last = menu->count - 1;
	/* Without an up key, going round is the only way back. A held key stops at the end. */
	bool cycles = (menu->cycles || !dialog_has(dialog, ACTION_UP)) && !held_ms;

	if (action == ACTION_OK || action == ACTION_RIGHT)
		dialog->state = DIALOG_ACCEPTED;
	if (action == ACTION_BACK || action == ACTION_LEFT)
		dialog->state = DIALOG_LEFT;
	if (action == ACTION_UP && (before || cycles))
		menu->current = before ? before - 1 : last;
	if (action == ACTION_DOWN && (before < last || cycles))
		menu->current = before < last ? before + 1 : 0;
	if (menu->current != before)
		menu->moved_at = now;
}

static struct line plain_item(const struct menu *menu, unsigned int index, size_t *value_length)
{
	return ((const struct line *)menu->items)[index];
}

/* A value stays at the right if it leaves room for a label. Returns whether something is cut. */
static bool draw_item(const struct menu *menu, unsigned int index, struct mtxorb_screen *draft,
		      unsigned int y, u64 step)
{
	struct field field = { MARK_CELLS, draft->columns - MARK_CELLS, ALIGN_LEFT };
	size_t value_length = 0, label_length;
	struct line line = menu->item(menu, index, &value_length);

	label_length = line.length - value_length - !!value_length;
	if (value_length && value_length + 1 + min(label_length, LABEL_CELLS) <= field.width) {
		struct line value = { line.cells + label_length + 1, value_length };

		field.align = ALIGN_RIGHT;
		line_draw(&value, draft, &field, y, 0);
		field = (struct field){ MARK_CELLS, field.width - value_length - 1, ALIGN_LEFT };
		line.length = label_length;
		value_length = 0;
	}
	line_draw(&line, draft, &field, y, step);
	if (value_length && index != menu->current)
		draft->cells[(y + 1) * draft->columns - 1] = CUT_CELL;

	return line.length > field.width;
}

static int draw(struct dialog *dialog, struct mtxorb_screen *draft, s64 now)
{
	const struct field whole_row = { 0, draft->columns, ALIGN_LEFT };
	struct menu *menu = (struct menu *)dialog;
	unsigned int y = dialog_first_row(dialog, draft), rows = draft->rows;
	u64 marked_ms = now - menu->moved_at;
	bool scrolls = false;

	menu->top = min(menu->top, menu->current);
	if (menu->current >= menu->top + rows - y)
		menu->top = menu->current + 1 - (rows - y);

	for (unsigned int i = menu->top; i < menu->count && y < rows; i++, y++) {
		/* Every character ROM has '>', so the mark needs no glyph. */
		struct line mark = { (u32[]){ '>' }, i == menu->current };

		line_draw(&mark, draft, &whole_row, y, 0);
		if (i == menu->current)
			scrolls = draw_item(menu, i, draft, y, marked_ms / SCROLL_STEP_MS);
		else
			draw_item(menu, i, draft, y, 0);
	}

	return scrolls ? (int)(SCROLL_STEP_MS - marked_ms % SCROLL_STEP_MS) : -1;
}

void menu_start(struct menu *menu, s64 now)
{
	menu->item = menu->item ?: plain_item;
	menu->dialog.act = act;
	menu->dialog.draw = draw;
	menu->dialog.key_at = now;
	menu->moved_at = now;
}
