// SPDX-License-Identifier: GPL-2.0
/*
 * Edits a text. Besides the characters, a place can hold the end of the text. What followed that
 * place is kept until the mark moves, so passing the end on the way to a character is harmless.
 */

#include "widgets.h"

/* The end of the text is shown as ↵. */
#define END_CELL	0x21b5

/* Up leads from the end to the letters, and down to the digits. The string's own 0 is the end. */
static const char alphabet[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
			       " .-_@!\"#$%&'()*+,/:;<=>?[\\]^`{|}~0123456789";

static unsigned int length_of(const struct editor *editor)
{
	unsigned int length = 0;

	while (editor->text[length])
		length++;

	return length;
}

static void forget_after_end(struct editor *editor)
{
	for (unsigned int i = length_of(editor); i < EDITOR_TEXT_MAX; i++)
		editor->text[i] = 0;
}

/* If no key leads to the left, the mark has to start there. */
static void start(struct editor *editor)
{
	if (dialog_has(&editor->dialog, ACTION_LEFT) || dialog_has(&editor->dialog, ACTION_BACK))
		editor->mark = length_of(editor);
}

static void change(struct editor *editor, int by, bool may_go_round)
{
	const char *letters = editor->only_digits ? strchr(alphabet, '0') : alphabet;
	size_t index = 0, count = strlen(letters) + 1;
	u32 *ch = &editor->text[editor->mark];

	if (editor->mark == EDITOR_TEXT_MAX)
		return;
	while (letters[index] && (u32)letters[index] != *ch)
		index++;
	*ch = (u8)letters[(index + (by > 0 ? 1 : count - 1)) % count];
}

static bool move(struct editor *editor, bool right)
{
	forget_after_end(editor);
	if (right ? !editor->text[editor->mark] : !editor->mark)
		return false;
	editor->mark += right ? 1 : -1;

	return true;
}

static void type(struct editor *editor, unsigned int digit)
{
	forget_after_end(editor);
	if (editor->mark < EDITOR_TEXT_MAX)
		editor->text[editor->mark++] = '0' + digit;
}

static bool erase(struct editor *editor)
{
	u32 *text = editor->text;

	if (!move(editor, false))
		return false;
	memmove(text + editor->mark, text + editor->mark + 1,
		(EDITOR_TEXT_MAX - editor->mark) * sizeof(*text));

	return true;
}

static bool accept(struct editor *editor)
{
	return true;
}

static unsigned int cells(const struct editor *editor, struct line *line)
{
	for (unsigned int i = 0; editor->text[i]; i++) {
		bool hidden = editor->secret && !(editor->revealed && i == editor->mark);

		line->cells[line->length++] = hidden ? '*' : editor->text[i];
	}
	if (editor->mark == line->length)
		line->cells[line->length++] = END_CELL;

	return editor->mark;
}

const struct edit_kind edit_text = { start, change, move, type, erase, accept, cells };
