// SPDX-License-Identifier: GPL-2.0
/* A menu: a list of items with a mark, which keys move. Times are in milliseconds. */

#include "widgets.h"

#define MARK_CELLS	2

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

static int draw(struct dialog *dialog, struct mtxorb_screen *draft, s64 now)
{
	const struct field whole_row = { 0, draft->columns, ALIGN_LEFT };
	const struct field after_mark = { MARK_CELLS, draft->columns - MARK_CELLS, ALIGN_LEFT };
	struct menu *menu = (struct menu *)dialog;
	unsigned int y = dialog_first_row(dialog, draft), rows = draft->rows;
	u64 marked_ms = now - menu->moved_at;

	menu->top = min(menu->top, menu->current);
	if (menu->current >= menu->top + rows - y)
		menu->top = menu->current + 1 - (rows - y);

	for (unsigned int i = menu->top; i < menu->count && y < rows; i++, y++) {
		/* Every character ROM has '>', so the mark needs no glyph. */
		struct line mark = { (u32[]){ '>' }, i == menu->current };

		line_draw(&mark, draft, &whole_row, y, 0);
		line_draw(&menu->items[i], draft, &after_mark, y,
			  i == menu->current ? marked_ms / SCROLL_STEP_MS : 0);
	}

	if (menu->items[menu->current].length <= after_mark.width)
		return -1;

	return SCROLL_STEP_MS - marked_ms % SCROLL_STEP_MS;
}

void menu_start(struct menu *menu, s64 now)
{
	menu->dialog.act = act;
	menu->dialog.draw = draw;
	menu->dialog.key_at = now;
	menu->moved_at = now;
}
