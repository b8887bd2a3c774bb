// SPDX-License-Identifier: GPL-2.0
/* Turns a text into the value of an editor, and back. An error leaves the editor half filled. */

#include "ctl.h"

#define ADDRESS_BYTES	4
#define ADDRESS_BITS	32
#define MOST_DIGITS	9U
#define MOST_DECIMALS	8
#define DIGITS		"0123456789"

/* Returns the number of decimals of the number from @text up to @end, or -1 if it is none. */
static int decimals_of(const char *text, const char *end)
{
	const char *digits = text + (*text == '-'), *point = digits + strspn(digits, DIGITS);
	int decimals = *point == '.' && point != end ? strspn(point + 1, DIGITS) : 0;

	return point > digits && point + decimals + !!decimals == end ? decimals : -1;
}

/* An editor holds 2.5 as 25, with one decimal. The result may be far outside any range. */
static double scaled(const char *text, unsigned int decimals)
{
	double value = strtod(text, NULL);

	while (decimals--)
		value *= 10;

	return value < 0 ? value - 0.5 : value + 0.5;
}

/* Reads the number from @text up to @end, if it is in the range and has no further decimals. */
static bool read_number(const char *text, const char *end, const struct editor_number *range,
			int *value)
{
	double number = scaled(text, range->decimals);
	int decimals = decimals_of(text, end);

	if (decimals < 0 || decimals > (int)range->decimals || number <= -EDITOR_MOST - 1.0 ||
	    number >= EDITOR_MOST + 1.0)
		return false;
	*value = (int)number;

	return *value >= range->least && *value <= range->most;
}

static int print_number(char *text, int value, unsigned int decimals, size_t width)
{
	int length = sprintf(text, "%.*d", decimals ? (int)decimals + 1 : (int)width, value);

	if (!decimals)
		return length;
	memmove(text + length - decimals + 1, text + length - decimals, decimals + 1);
	text[length - decimals] = '.';

	return length + 1;
}

/* Makes @editor one for a number. @what names the range in a message. */
int value_parse_range(struct editor *editor, const char *what, const char *range)
{
	const char *dots = strstr(range, ".."), *end = range + strlen(range);
	struct editor_number *number = editor->numbers;
	const char *low_end = dots, *high = dots ? dots + 2 : end;
	int low_decimals, high_decimals;

	while (low_end && low_end > range && low_end[-1] == ' ')
		low_end--;
	high += strspn(high, " ");
	low_decimals = decimals_of(range, low_end);
	high_decimals = decimals_of(high, end);

	editor->count = 1;
	*number = (struct editor_number){ -EDITOR_MOST, EDITOR_MOST };
	number->decimals = low_decimals > high_decimals ? low_decimals : high_decimals;
	if (number->decimals <= MOST_DECIMALS) {
		int least, most;

		if (read_number(range, low_end, number, &least) &&
		    read_number(high, end, number, &most) && least <= most) {
			number->least = least;
			number->most = most;
			return 0;
		}
	}

	return refusal("%s: '%.60s' is not MIN..MAX, such as 0..255 or 0.0..5.0, %s", what, range,
		       "with up to nine digits");
}

int value_parse_step(struct editor *editor, const char *what, const char *step)
{
	const struct editor_number steps = {
		.least = 1, .most = EDITOR_MOST, .decimals = editor->numbers->decimals,
	};

	if (read_number(step, step + strlen(step), &steps, &editor->step))
		return 0;

	return refusal("%s: '%.60s' is not a number above 0, with no more decimals than the range",
		       what, step);
}

/* Without a text, the editor starts at 0 or at the nearest end of its range. */
int value_parse_number(struct editor *editor, const char *text)
{
	struct editor_number *number = editor->numbers;
	char least[16], most[16];

	if (!*text || read_number(text, text + strlen(text), number, &number->value))
		return 0;
	print_number(least, number->least, number->decimals, 1);
	print_number(most, number->most, number->decimals, 1);

	return refusal("this is not a number from %s to %s", least, most);
}

/* Takes what a program prints, such as "38.47%", to the nearest value. False is no number. */
bool value_approximate(struct editor *editor, const char *text)
{
	struct editor_number *number = editor->numbers;
	double value = scaled(text, number->decimals);

	if (!isdigit((unsigned char)text[strspn(text, "+-.")]))
		return false;
	number->value = value < number->least ? number->least : (int)min(value, number->most);

	return true;
}

/* The address has a prefix length only if @text has one. */
int value_parse_address(struct editor *editor, const char *text)
{
	const char *next = *text ? text : "0.0.0.0";
	char before = '\0';

	for (editor->count = 0; editor->count < EDITOR_NUMBERS; next++) {
		struct editor_number *number = &editor->numbers[editor->count++];
		const char *start = next;
		char digits[4] = "";

		*number = (struct editor_number){ .before = before };
		number->most = before == '/' ? ADDRESS_BITS : UINT8_MAX;
		next += strspn(next, DIGITS);
		if (next - start >= (ptrdiff_t)sizeof(digits))
			break;
		memcpy(digits, start, next - start);
		if (!is_number(digits, 0, number->most))
			break;
		number->value = strtol(digits, NULL, 10);

		if (!*next && editor->count >= ADDRESS_BYTES)
			return 0;
		before = editor->count < ADDRESS_BYTES ? '.' : '/';
		if (*next != before)
			break;
	}

	return refusal("this is not an address such as 192.168.1.2 or 192.168.1.2/24");
}

int value_parse_text(struct editor *editor, const char *text)
{
	bool good = text_to_characters(text, editor->text, EDITOR_TEXT_MAX);

	if (editor->only_digits && text[strspn(text, DIGITS)])
		return refusal("give only digits");
	for (; *text; text++)
		good = good && !iscntrl((unsigned char)*text);
	if (good)
		return 0;

	return refusal("give at most %d characters in UTF-8, and no control character",
		       EDITOR_TEXT_MAX);
}

/*
 * A number gets leading zeros up to @width digits, and is kept in its range while it is being
 * typed. The next call overwrites the result.
 */
const char *value_text(const struct editor *editor, size_t width)
{
	static char text[EDITOR_NUMBERS * 16];
	char *next = text;

	if (!editor->count)
		return text_of_characters(editor->text, ARRAY_SIZE(editor->text));

	for (const struct editor_number *number = editor->numbers;
	     number < editor->numbers + editor->count; number++) {
		int value = number->value < number->least ? number->least :
							    min(number->value, number->most);

		if (number->before)
			*next++ = number->before;
		next += print_number(next, value, number->decimals, min(width, MOST_DIGITS));
	}

	return text;
}
