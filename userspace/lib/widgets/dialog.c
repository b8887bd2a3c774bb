// SPDX-License-Identifier: GPL-2.0
/* The keys, the title and the timeout of a menu or an editor. Times are in milliseconds. */

#include <linux/input-event-codes.h>

#include "widgets.h"

/* On a numeric keypad, A to D are the arrows, # is OK and * is back. */
static const u16 usual_keys[ACTION_NONE][5] = {
	[ACTION_UP] = { KEY_UP, KEY_A, KEY_NUMERIC_A },
	[ACTION_DOWN] = { KEY_DOWN, KEY_B, KEY_NUMERIC_B },
	[ACTION_OK] = { KEY_OK, KEY_SELECT, KEY_ENTER, KEY_KPENTER, KEY_NUMERIC_POUND },
	[ACTION_BACK] = { KEY_BACK, KEY_ESC, KEY_BACKSPACE, KEY_NUMERIC_STAR },
	[ACTION_LEFT] = { KEY_LEFT, KEY_C, KEY_NUMERIC_C },
	[ACTION_RIGHT] = { KEY_RIGHT, KEY_D, KEY_NUMERIC_D },
	{ KEY_0, KEY_KP0, KEY_NUMERIC_0 }, { KEY_1, KEY_KP1, KEY_NUMERIC_1 },
	{ KEY_2, KEY_KP2, KEY_NUMERIC_2 }, { KEY_3, KEY_KP3, KEY_NUMERIC_3 },
	{ KEY_4, KEY_KP4, KEY_NUMERIC_4 }, { KEY_5, KEY_KP5, KEY_NUMERIC_5 },
	{ KEY_6, KEY_KP6, KEY_NUMERIC_6 }, { KEY_7, KEY_KP7, KEY_NUMERIC_7 },
	{ KEY_8, KEY_KP8, KEY_NUMERIC_8 }, { KEY_9, KEY_KP9, KEY_NUMERIC_9 },
};

/* Digit keys type even if the other keys have been named. */
enum action dialog_action_of(const struct dialog *dialog, unsigned int code)
{
	for (enum action action = ACTION_UP; code && action < ACTION_NONE; action++) {
		bool is_named = dialog->has_own_keys && action < NAMED_ACTIONS;

		for (size_t i = 0; i < ARRAY_SIZE(usual_keys[action]); i++)
			if (code == (is_named ? dialog->keys[action] : usual_keys[action][i]))
				return action;
	}

	return ACTION_NONE;
}

void dialog_key(struct dialog *dialog, unsigned int code, bool down, bool repeat, s64 now)
{
	enum action action = dialog_action_of(dialog, code);

	dialog->key_at = now;
	/* The key that started the dialog may still be down, and its repeats mean nothing here. */
	if (!down || (repeat && code != dialog->held) || dialog->state != DIALOG_OPEN)
		return;

	dialog->held = code;
	if (!repeat)
		dialog->pressed_at = now;
	if (action != ACTION_NONE)
		dialog->act(dialog, action, repeat ? 1 + now - dialog->pressed_at : 0, now);
}

void dialog_tick(struct dialog *dialog, s64 now)
{
	if (dialog->state == DIALOG_OPEN && dialog->timeout_ms >= 0 &&
	    now - dialog->key_at >= dialog->timeout_ms)
		dialog->state = DIALOG_TIMED_OUT;
}

/* Returns the first row below the title. A screen with one row has no room for a title. */
unsigned int dialog_first_row(const struct dialog *dialog, const struct mtxorb_screen *draft)
{
	return dialog->title && draft->rows > 1;
}

/* Returns the time until the dialog next needs a tick and a redraw, or -1 if it needs none. */
int dialog_draw(struct dialog *dialog, struct mtxorb_screen *draft, s64 now)
{
	const struct field whole_row = { 0, draft->columns, ALIGN_LEFT };
	int wait_ms = dialog->draw(dialog, draft, now), left_ms;

	if (dialog_first_row(dialog, draft))
		line_draw(dialog->title, draft, &whole_row, 0, 0);
	if (dialog->timeout_ms < 0)
		return wait_ms;

	left_ms = dialog->timeout_ms - min(now - dialog->key_at, (s64)dialog->timeout_ms);

	return wait_ms < 0 ? left_ms : min(wait_ms, left_ms);
}
