// SPDX-License-Identifier: GPL-2.0
/*
 * The firmware's bar graphs and big digits. The vendor does not publish their glyphs, so the glyphs
 * here are our own. Their size and position follow the manuals, but their shapes are made up.
 */
#include "internal.h"

enum { TOP = 1, LEFT = 2, RIGHT = 4, BOTTOM = 8 };

enum {
	FULL_ROW = 0x1f,
	NARROW_ROW = 0x0c,
	/* Glyphs 0-4 fill 1-5 pixels from the left. That leaves three to fill from the right. */
	HBAR_FULL = 4,
	HBAR_RIGHT_STEPS = 3,
	LARGE_WIDTH = 3,
	LARGE_HEIGHT = 4,
};

/* A medium digit is two boxes, one above the other, each with some of its sides. */
static const uint8_t medium_sides[EMU_GLYPHS] = {
	TOP | LEFT | RIGHT, RIGHT, TOP | RIGHT | BOTTOM, LEFT | RIGHT | BOTTOM,
	TOP | LEFT | BOTTOM, TOP | RIGHT, TOP | LEFT | RIGHT | BOTTOM, RIGHT | BOTTOM,
};

static const uint8_t medium_digits[10][2] = {
	{ 0, 3 }, { 1, 1 }, { 5, 4 }, { 2, 7 }, { 3, 1 },
	{ 4, 7 }, { 4, 3 }, { 5, 1 }, { 6, 3 }, { 6, 7 },
};

/* A large digit is 3 by 8 half cells. Each number here is one row, with a bit per column. */
static const uint8_t large_digits[10][2 * LARGE_HEIGHT] = {
	{ 7, 5, 5, 5, 5, 5, 7 }, { 2, 6, 2, 2, 2, 2, 7 }, { 7, 1, 1, 7, 4, 4, 7 },
	{ 7, 1, 1, 7, 1, 1, 7 }, { 5, 5, 5, 7, 1, 1, 1 }, { 7, 4, 4, 7, 1, 1, 7 },
	{ 7, 4, 4, 7, 5, 5, 7 }, { 7, 1, 1, 1, 1, 1, 1 }, { 7, 5, 5, 7, 5, 5, 7 },
	{ 7, 5, 5, 7, 1, 1, 7 },
};

static uint8_t medium_row(uint8_t sides, int row)
{
	if ((row == 0 && (sides & TOP)) || (row == EMU_GLYPH_ROWS - 1 && (sides & BOTTOM)))
		return FULL_ROW;
	return (sides & LEFT ? 0x10 : 0) | (sides & RIGHT ? 0x01 : 0);
}

static uint8_t builtin_row(enum emu_bank set, int glyph, int row)
{
	bool in_vbar = EMU_GLYPH_ROWS - 1 - row <= glyph;
	int half = row < EMU_GLYPH_ROWS / 2 ? 1 : 2;

	switch (set) {
	case EMU_BUILTIN_HBAR:
		if (glyph <= HBAR_FULL)
			return (FULL_ROW << (HBAR_FULL - glyph)) & FULL_ROW;
		return (1 << (glyph - HBAR_FULL)) - 1;
	case EMU_BUILTIN_VBAR_NARROW:
		return in_vbar ? NARROW_ROW : 0;
	case EMU_BUILTIN_VBAR_WIDE:
		return in_vbar ? FULL_ROW : 0;
	case EMU_BUILTIN_MEDIUM:
		return medium_row(medium_sides[glyph], row);
	default:
		/*
		 * Large digits use three glyphs: the upper half filled, the lower half, and both.
		 */
		return glyph < 3 && ((glyph + 1) & half) ? FULL_ROW : 0;
	}
}

void emu_builtin_glyphs(enum emu_bank set, uint8_t *glyphs)
{
	for (int i = 0; i < EMU_BANK_SIZE; i++)
		glyphs[i] = builtin_row(set, i / EMU_GLYPH_ROWS, i % EMU_GLYPH_ROWS);
}

static void place(struct emu_panel *panel, int column, int row, uint8_t code)
{
	if (column >= panel->columns || row >= panel->rows)
		return;
	emu_put_cell(panel, column, row, code);
	panel->parser.cost += EMU_BYTE_COST;
}

static bool has_glyphs(struct emu_panel *panel, enum emu_bank stored, enum emu_bank builtin)
{
	return panel->bank == stored || panel->bank == builtin ||
	       emu_reject(panel, "the glyphs for this command are not initialised or loaded");
}

static uint8_t hbar_glyph(int pixels, bool leftward)
{
	if (pixels >= EMU_GLYPH_WIDTH)
		return HBAR_FULL;
	if (!leftward)
		return pixels - 1;
	return HBAR_FULL + (pixels < HBAR_RIGHT_STEPS ? pixels : HBAR_RIGHT_STEPS);
}

bool emu_do_hbar(struct emu_panel *panel, const uint8_t *args)
{
	int columns = panel->columns;
	int max_pixels = columns > 20 ? columns * EMU_GLYPH_WIDTH : 100;
	int pixels = args[3];
	bool leftward = args[2];

	/* Manuals that give a range allow 100 pixels. On a wider screen, allow the full width. */
	if (!emu_in_range(panel, "column", args[0], 1, columns) ||
	    !emu_in_range(panel, "row", args[1], 1, panel->rows) ||
	    !emu_in_range(panel, "direction", args[2], 0, 1) ||
	    !emu_in_range(panel, "length", pixels, 0, max_pixels) ||
	    !has_glyphs(panel, EMU_BANK_HBAR, EMU_BUILTIN_HBAR))
		return false;

	for (int column = args[0] - 1; column >= 0 && column < columns;
	     column += leftward ? -1 : 1) {
		if (pixels > 0)
			place(panel, column, args[1] - 1, hbar_glyph(pixels, leftward));
		else if (emu_reading_is(panel, EMU_R_HBAR_CLEARS, "yes"))
			place(panel, column, args[1] - 1, ' ');
		pixels -= EMU_GLYPH_WIDTH;
	}
	emu_disturb_cursor(panel);
	return true;
}

bool emu_do_vbar(struct emu_panel *panel, const uint8_t *args)
{
	int pixels = args[1];

	if (!emu_in_range(panel, "column", args[0], 1, panel->columns) ||
	    !emu_in_range(panel, "length", pixels, 0, 32) ||
	    (panel->bank != EMU_BUILTIN_VBAR_NARROW &&
	     !has_glyphs(panel, EMU_BANK_VBAR, EMU_BUILTIN_VBAR_WIDE)))
		return false;

	for (int row = panel->rows - 1; row >= 0; row--) {
		int height = pixels < EMU_GLYPH_ROWS ? pixels : EMU_GLYPH_ROWS;

		if (height || emu_reading_is(panel, EMU_R_VBAR_CLEARS, "yes"))
			place(panel, args[0] - 1, row, height ? height - 1 : ' ');
		pixels -= height;
	}
	emu_disturb_cursor(panel);
	return true;
}

bool emu_do_medium_digit(struct emu_panel *panel, const uint8_t *args)
{
	if (!emu_in_range(panel, "row", args[0], 1, panel->rows) ||
	    !emu_in_range(panel, "column", args[1], 1, panel->columns) ||
	    !emu_in_range(panel, "digit", args[2], 0, 9) ||
	    !has_glyphs(panel, EMU_BANK_MEDIUM, EMU_BUILTIN_MEDIUM))
		return false;

	place(panel, args[1] - 1, args[0] - 1, medium_digits[args[2]][0]);
	place(panel, args[1] - 1, args[0], medium_digits[args[2]][1]);
	emu_disturb_cursor(panel);
	return true;
}

bool emu_do_large_digit(struct emu_panel *panel, const uint8_t *args)
{
	if (!emu_in_range(panel, "column", args[0], 1, panel->columns) ||
	    !emu_in_range(panel, "digit", args[1], 0, 9) ||
	    !has_glyphs(panel, EMU_BANK_LARGE, EMU_BUILTIN_LARGE))
		return false;

	for (int row = 0; row < LARGE_HEIGHT; row++) {
		const uint8_t *pair = &large_digits[args[1]][2 * row];

		for (int x = 0; x < LARGE_WIDTH; x++) {
			int bit = 4 >> x;
			int halves = (pair[0] & bit ? 1 : 0) | (pair[1] & bit ? 2 : 0);

			place(panel, args[0] - 1 + x, row, halves ? halves - 1 : ' ');
		}
	}
	emu_disturb_cursor(panel);
	return true;
}
