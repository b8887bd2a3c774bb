// SPDX-License-Identifier: GPL-2.0
/*
 * Edits one number, or the numbers of an address. Each digit is a place. A number may be outside
 * its range only while it is being typed.
 */

#include <stdlib.h>

#include "widgets.h"

static unsigned int digits_of(long long value)
{
	unsigned int digits = 1;

	for (value = llabs(value); value >= 10; value /= 10)
		digits++;

	return digits;
}

static unsigned int places_of(const struct editor_number *number)
{
	unsigned int digits = digits_of(-number->least > number->most ? number->least :
									 number->most);

	return digits > number->decimals ? digits : number->decimals + 1;
}

static long long worth_of(unsigned int digit)
{
	long long worth = 1;

	while (digit--)
		worth *= 10;

	return worth;
}

static int clamped(const struct editor_number *number, long long value)
{
	if (value < number->least)
		return number->least;

	return value > number->most ? number->most : value;
}

static void end_typing(struct editor *editor)
{
	struct editor_number *number = &editor->numbers[editor->mark];

	number->value = clamped(number, number->value);
	editor->typed = 0;
}

static void mark_number(struct editor *editor, unsigned int index, bool at_units)
{
	end_typing(editor);
	editor->mark = index;
	editor->digit = at_units ? 0 : places_of(&editor->numbers[index]) - 1;
}

static void start(struct editor *editor)
{
	mark_number(editor, 0, editor->count == 1);
}

/* Takes the marked digit round to its other end, and leaves the other digits as they are. */
static void turn_digit_round(struct editor_number *number, long long worth, int by)
{
	number->value -= number->value / worth % 10 * worth;
	for (int digit = 0; by < 0 && digit < 9 && number->value + worth <= number->most; digit++)
		number->value += worth;
}

/*
 * A value stops at the end of its range, and goes round only at the next press. An address is no
 * amount, so there the tens and the hundreds go round by themselves.
 */
static void change(struct editor *editor, int by, bool may_go_round)
{
	struct editor_number *number = &editor->numbers[editor->mark];
	long long worth = editor->step ?: worth_of(editor->digit), wanted;

	/* Steps are for a level such as a volume, which must not leap from one end to the other. */
	if (editor->step && dialog_has(&editor->dialog, ACTION_UP))
		may_go_round = false;
	end_typing(editor);
	wanted = number->value + by * worth;
	if (editor->count > 1 && editor->digit && wanted != clamped(number, wanted)) {
		if (may_go_round)
			turn_digit_round(number, worth, by);
	} else if (may_go_round && number->value == (by > 0 ? number->most : number->least)) {
		number->value = by > 0 ? number->least : number->most;
	} else {
		number->value = clamped(number, wanted);
	}
}

static bool move(struct editor *editor, bool right)
{
	end_typing(editor);
	if (editor->step)
		return false;
	if (right && editor->digit)
		editor->digit--;
	else if (right && editor->mark + 1 < editor->count)
		mark_number(editor, editor->mark + 1, false);
	else if (!right && editor->digit + 1 < places_of(&editor->numbers[editor->mark]))
		editor->digit++;
	else if (!right && editor->mark)
		mark_number(editor, editor->mark - 1, true);
	else
		return false;

	return true;
}

static bool has_room_for(const struct editor *editor, unsigned int digit)
{
	const struct editor_number *number = &editor->numbers[editor->mark];
	int most = editor->negative ? -number->least : number->most;

	return editor->typed < places_of(number) && 10 * llabs(number->value) + digit <= most;
}

/* A digit for which there is no room begins the next number, or the last number anew. */
static void type(struct editor *editor, unsigned int digit)
{
	struct editor_number *number = &editor->numbers[editor->mark];

	/* In a range with both signs, a leading zero stands for the minus sign. */
	if (editor->typed == 1 && !number->value && number->least < 0 && !editor->negative) {
		editor->negative = true;
		editor->typed = 0;
	} else if (!editor->typed || !has_room_for(editor, digit)) {
		if (editor->typed)
			mark_number(editor, min(editor->mark + 1, editor->count - 1), true);
		number = &editor->numbers[editor->mark];
		number->value = 0;
		editor->negative = number->least < 0 && number->most <= 0;
	}

	number->value = 10 * number->value + (editor->negative ? -1 : 1) * (int)digit;
	editor->typed++;
	editor->digit = 0;
}

static bool erase(struct editor *editor)
{
	if (editor->typed) {
		editor->numbers[editor->mark].value /= 10;
		if (!--editor->typed)
			end_typing(editor);
	} else if (editor->mark) {
		mark_number(editor, editor->mark - 1, true);
	} else {
		return false;
	}

	return true;
}

/* After typing, OK leads to the next number. A value that is out of range is corrected first. */
static bool accept(struct editor *editor)
{
	const struct editor_number *number = &editor->numbers[editor->mark];
	bool in_range = number->value == clamped(number, number->value);

	if (editor->typed && editor->mark + 1 < editor->count) {
		mark_number(editor, editor->mark + 1, false);
		return false;
	}
	end_typing(editor);

	return in_range;
}

/* An address keeps its leading zeros, so that its places do not seem to move. */
static u32 cell_of(const struct editor *editor, unsigned int index, unsigned int digit)
{
	int value = editor->numbers[index].value;
	bool marked = index == editor->mark && digit == editor->digit;

	if (editor->secret && !(marked && editor->revealed))
		return '*';
	if (editor->count == 1 && digit >= digits_of(value) && digit > editor->digit &&
	    digit > editor->numbers[index].decimals)
		return ' ';

	return '0' + llabs(value) / worth_of(digit) % 10;
}

static unsigned int cells(const struct editor *editor, struct line *line)
{
	unsigned int marked = 0;

	for (unsigned int i = 0; i < editor->count; i++) {
		const struct editor_number *number = &editor->numbers[i];
		u32 sign = number->value < 0 ? '-' : '+';

		if (number->before)
			line->cells[line->length++] = (u8)number->before;
		if (number->least < 0)
			line->cells[line->length++] = editor->secret ? '*' : sign;
		for (unsigned int digit = places_of(number); digit--;) {
			if (i == editor->mark && digit == editor->digit)
				marked = line->length;
			line->cells[line->length++] = cell_of(editor, i, digit);
			if (digit && digit == number->decimals)
				line->cells[line->length++] = '.';
		}
	}

	return marked;
}

const struct edit_kind edit_numbers = { start, change, move, type, erase, accept, cells };
