// SPDX-License-Identifier: GPL-2.0
/* Parses the two settings of the backlight that are not a plain number or a switch. */

#include "input.h"

void parse_colour(const char *what, const char *text, u8 rgb[3])
{
	const char *next = text;
	char part[32];

	for (int i = 0; i < 3; i++) {
		bool last = i == 2;

		next = split(next + strspn(next, " "), ", ", part, sizeof(part));
		if (!next != last)
			refuse("%s: '%.60s' is not " COLOUR_VALUES, what, text);
		rgb[i] = parse_number(what, part, 0, UINT8_MAX);
	}
}

u8 parse_auto_backlight(const char *what, const char *text)
{
	unsigned int mode = parse_number(what, text, 0, MTXORB_AUTO_ALL);

	if (mode & ~MTXORB_AUTO_ALL)
		refuse("%s: '%s' is not " AUTO_BACKLIGHT_VALUES, what, text);

	return mode;
}
