// SPDX-License-Identifier: GPL-2.0
/*
 * Big digits made of characters. All medium digits together need six glyphs, and all large ones
 * need three.
 */

#include "widgets.h"

#define LARGE_COLUMNS	3

static const u16 * const medium_rows[MEDIUM_ROWS] = {
	u"⊓▕⊐⊐⊔⊏⊏⊓▯▯",
	u"⊔▕⊏⊐▕⊐▯▕▯⊐",
};

static const u16 * const large_rows[LARGE_ROWS] = {
	u"█▀█" "▄█ " "▀▀█" "▀▀█" "█ █" "█▀▀" "█▀▀" "▀▀█" "█▀█" "█▀█",
	u"█ █" " █ " "▄▄█" " ▄█" "█▄█" "█▄▄" "█▄▄" "  █" "█▄█" "█▄█",
	u"█ █" " █ " "█  " "  █" "  █" "  █" "█ █" "  █" "█ █" "  █",
	u"▀▀▀" "▀▀▀" "▀▀▀" "▀▀▀" "  ▀" "▀▀▀" "▀▀▀" "  ▀" "▀▀▀" "▀▀▀",
};

static bool is_wide(char c)
{
	return isdigit((unsigned char)c) || c == ' ';
}

/* Returns the columns of the first character of @text, with the gap between two large digits. */
unsigned int digits_advance(const char *text, bool large)
{
	return large && is_wide(text[0]) ? LARGE_COLUMNS + is_wide(text[1]) : 1;
}

unsigned int digits_width(const char *text, bool large)
{
	unsigned int width = 0;

	for (; *text; text++)
		width += digits_advance(text, large);

	return width;
}

/* The marks are ordinary characters, which need no glyph. */
static u32 cell_of(char c, bool large, unsigned int x, unsigned int y)
{
	unsigned int rows = large ? LARGE_ROWS : MEDIUM_ROWS;
	bool upper = y == rows / 2 - 1, lower = y == rows / 2;

	if (y >= rows)
		return ' ';
	if (c >= '0' && c <= '9' && !large)
		return medium_rows[y][c - '0'];
	if (isdigit((unsigned char)c) && x < LARGE_COLUMNS)
		return large_rows[y][(c - '0') * LARGE_COLUMNS + x];
	if (c == ':' ? upper || lower : c == '.' && y == rows - 1)
		return '.';

	return c == '-' && upper ? '_' : ' ';
}

/* Fills @field, from row @y down. The text must fit. */
void digits_draw(struct mtxorb_screen *draft, const struct field *field, unsigned int y,
		 const char *text, bool large)
{
	for (unsigned int row = 0; row < (large ? LARGE_ROWS : MEDIUM_ROWS); row++) {
		u32 cells[MTXORB_MAX_COLUMNS];
		struct line line = { cells, 0 };

		for (const char *next = text; *next; next++)
			for (unsigned int x = 0; x < digits_advance(next, large); x++)
				cells[line.length++] = cell_of(*next, large, x, row);
		line_draw(&line, draft, field, y + row, 0);
	}
}
