// SPDX-License-Identifier: GPL-2.0
/*
 * An editor: one row of places with a mark. This file decides what each key does, given the keys
 * that the keypad has. edit-text.c and edit-numbers.c know what the places hold.
 */

#include "widgets.h"

/* A held key changes the value ever faster: after @held_ms, by @step once in @period_ms. */
static const struct speed {
	s64 held_ms;
	s64 period_ms;
	int step;
} speeds[] = {
	{ 0, 200, 1 }, { 1200, 90, 1 }, { 2500, 0, 1 }, { 5000, 0, 10 }, { 8000, 0, 100 },
};

static const struct edit_kind *kind_of(const struct editor *editor)
{
	return editor->count ? &edit_numbers : &edit_text;
}

static void change(struct editor *editor, int direction, s64 held_ms, s64 now)
{
	const struct speed *speed = &speeds[ARRAY_SIZE(speeds) - 1];

	while (speed->held_ms > held_ms)
		speed--;
	if (held_ms && now - editor->repeated_at < speed->period_ms)
		return;

	editor->repeated_at = now;
	editor->revealed = true;
	kind_of(editor)->change(editor, direction * speed->step, !held_ms);
}

/* Back erases a typed digit, or does the work of a missing left key. Returns false if it cannot. */
static bool step_back(struct editor *editor)
{
	if (dialog_has(&editor->dialog, ACTION_DIGIT))
		return kind_of(editor)->erase(editor);

	return !dialog_has(&editor->dialog, ACTION_LEFT) && kind_of(editor)->move(editor, false);
}

/* With few keys, OK and back also do the work of right and left. */
static void act(struct dialog *dialog, enum action action, s64 held_ms, s64 now)
{
	struct editor *editor = (struct editor *)dialog;
	const struct edit_kind *kind = kind_of(editor);
	bool has_digits = dialog_has(dialog, ACTION_DIGIT);

	if (action == ACTION_UP || action == ACTION_DOWN) {
		change(editor, action == ACTION_UP ? 1 : -1, held_ms, now);
		return;
	}

	editor->revealed = false;
	if (action == ACTION_LEFT || action == ACTION_RIGHT) {
		bool at_end = !kind->move(editor, action == ACTION_RIGHT) && !held_ms;

		/* As in a menu, right and left do the work of a missing OK and back. */
		if (at_end && action == ACTION_RIGHT && !dialog_has(dialog, ACTION_OK) &&
		    kind->accept(editor))
			dialog->state = DIALOG_ACCEPTED;
		if (at_end && action == ACTION_LEFT && !dialog_has(dialog, ACTION_BACK))
			dialog->state = DIALOG_LEFT;
	} else if (held_ms) {
		return;
	} else if (action >= ACTION_DIGIT) {
		kind->type(editor, action - ACTION_DIGIT);
	} else if (action == ACTION_OK) {
		bool moves = !dialog_has(dialog, ACTION_RIGHT) && !has_digits;

		if (!(moves && kind->move(editor, true)) && kind->accept(editor))
			dialog->state = DIALOG_ACCEPTED;
	} else if (!step_back(editor)) {
		dialog->state = DIALOG_LEFT;
	}
}

/* The cursor marks the place. So does a caret, which is easier to see, if a row is free. */
static int draw(struct dialog *dialog, struct mtxorb_screen *draft, s64 now)
{
	const struct field whole_row = { 0, draft->columns, ALIGN_LEFT };
	struct editor *editor = (struct editor *)dialog;
	unsigned int y = dialog_first_row(dialog, draft), mark, first = 0;
	u32 cells[EDITOR_TEXT_MAX + 1];
	struct line line = { cells, 0 };

	mark = kind_of(editor)->cells(editor, &line);
	/* Show a little of what follows the mark. */
	if (line.length > draft->columns && mark + 2 > draft->columns)
		first = min(mark + 2, (unsigned int)line.length) - draft->columns;
	first = min(first, mark);
	line = (struct line){ cells + first, min(line.length - first, (size_t)draft->columns) };
	line_draw(&line, draft, &whole_row, y, 0);

	draft->x = mark - first;
	draft->y = y;
	draft->underline = true;
	for (unsigned int x = 0; y + 1 < draft->rows && x < draft->columns; x++)
		draft->cells[(y + 1) * draft->columns + x] = x == draft->x ? '^' : ' ';

	return -1;
}

/* The text or the numbers must be set, and so must the dialog's mask of available actions. */
void editor_start(struct editor *editor, s64 now)
{
	editor->dialog.act = act;
	editor->dialog.draw = draw;
	editor->dialog.key_at = now;
	kind_of(editor)->start(editor);
}
