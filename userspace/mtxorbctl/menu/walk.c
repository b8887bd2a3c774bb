// SPDX-License-Identifier: GPL-2.0
/* Shows a submenu with its values, and leads into its items. */

#include "menu.h"

/* While a value is on the screen, it is read again this long after the last time. */
#define REFRESH_MS	2000

/* A PIN is not asked for again inside the submenu that it guards. */
static bool is_locked(const struct item *item)
{
	const char *pin = item->fields[PIN];

	for (const struct item *above = item->parent; pin && above; above = above->parent)
		if (above->fields[PIN] && !strcmp(above->fields[PIN], pin))
			return false;

	return pin;
}

static bool shows_value(const struct item *item)
{
	return item->fields[GET] && item->type != TYPE_SECRET && !is_locked(item);
}

static const char *text_at_right(const struct item *item)
{
	if (item->count)
		return ">";
	if (item_is_busy(item))
		return "...";
	if (item->action)
		return item->action->status ? "failed" : "done";
	if (!shows_value(item))
		return "";

	return item->failure ? "?" : item->value ?: "";
}

/* A keypad with no key for going back gets one more row for that. */
static struct line row_of(const struct menu *menu, unsigned int index, size_t *value_length)
{
	const struct item *parent = menu->items;
	const struct item *item = index < parent->count ? parent->children[index] : NULL;
	struct line label = dialog_row(item ? item->label : "Back");
	struct line value = dialog_row(item ? text_at_right(item) : "");
	static u32 *cells;

	free(cells);
	cells = allocate(label.length + 1 + value.length, sizeof(*cells));
	memcpy(cells, label.cells, label.length * sizeof(*cells));
	cells[label.length] = ' ';
	memcpy(cells + label.length + 1, value.cells, value.length * sizeof(*cells));
	free(label.cells);
	free(value.cells);
	*value_length = value.length;

	return (struct line){ cells, label.length + !!value.length + value.length };
}

/* Reads the values on the screen that are due. Returns the time until the next one is, or -1. */
static int refresh(const struct item *parent, const struct menu *menu)
{
	const struct mtxorb_screen *draft = &panel.canvas.draft;
	unsigned int rows = draft->rows - dialog_first_row(&menu->dialog, draft);
	unsigned int count = min(parent->count - menu->top, rows);
	s64 next = INT64_MAX;

	commands_drop_gets(parent->children + menu->top, count);
	for (unsigned int i = 0; i < count && panel.fd >= 0; i++) {
		struct item *item = parent->children[menu->top + i];
		s64 due = item->got_at ? item->got_at + REFRESH_MS : 0;

		if (!shows_value(item) || item_is_busy(item))
			continue;
		if (due <= now_ms())
			item_get(item);
		else
			next = min(next, due);
	}

	return ms_until(next);
}

static void forget_value(struct item *item)
{
	free(item->value);
	free(item->failure);
	item->value = NULL;
	item->failure = NULL;
	item->got_at = 0;
}

static enum dialog_state unlock(const struct item *item)
{
	int ret;

	commands_drop_gets(NULL, 0);
	ret = pin_ask(item->fields[PIN], "PIN");
	if (ret >= 0)
		return ret;

	warnx("%s", error_text());

	return item_show_text(item, "Failed: no PIN to check");
}

/* Returns DIALOG_LEFT or DIALOG_TIMED_OUT. */
enum dialog_state menu_walk(struct item *parent)
{
	struct menu menu = { .item = row_of, .items = parent, .count = parent->count };
	enum dialog_state state = DIALOG_ACCEPTED;

	menu.count += !menu_can_go_back();
	for (unsigned int i = 0; i < parent->count; i++)
		forget_value(parent->children[i]);

	while (state != DIALOG_TIMED_OUT) {
		struct item *item;

		dialog_begin(&menu.dialog, parent->label ?: parent->fields[TITLE]);
		menu_start(&menu, now_ms());
		while (menu.dialog.state == DIALOG_OPEN) {
			int wait_ms = dialog_show(&menu.dialog), due_ms = refresh(parent, &menu);

			if (wait_ms < 0 || (due_ms >= 0 && due_ms < wait_ms))
				wait_ms = due_ms;
			commands_await(&menu.dialog, wait_ms);
		}
		if (menu.dialog.state != DIALOG_ACCEPTED)
			return menu.dialog.state;
		if (menu.current == parent->count)
			return DIALOG_LEFT;

		/* A value that is not on the screen has not been kept up to date. */
		item = parent->children[menu.current];
		if (!shows_value(item) || item->failure ||
		    now_ms() - item->got_at > 2LL * REFRESH_MS)
			forget_value(item);
		state = is_locked(item) ? unlock(item) : DIALOG_ACCEPTED;
		if (state == DIALOG_ACCEPTED)
			state = item->count ? menu_walk(item) : item_use(item);
	}

	return state;
}
