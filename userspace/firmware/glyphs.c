// SPDX-License-Identifier: GPL-2.0
/* The eight user glyphs and their stored banks. */
#include <string.h>

#include "internal.h"

/* Neither ROM has a known character here. */
#define STALE_CODE 0x12

/* Replaces the glyph RAM. A cell cannot hold an old picture, so a stale cell is marked instead. */
static void load(struct emu_panel *panel, const uint8_t *glyphs)
{
	bool stale = emu_reading_is(panel, EMU_R_GLYPH_CHANGE, "stale");

	for (unsigned int i = 0; stale && i < emu_screen_cells(panel); i++) {
		unsigned int at = panel->glass[i] % EMU_GLYPHS * EMU_GLYPH_ROWS;

		if (panel->glass[i] < 2 * EMU_GLYPHS &&
		    memcmp(&panel->glyphs[at], &glyphs[at], EMU_GLYPH_ROWS) != 0)
			panel->glass[i] = STALE_CODE;
	}
	memcpy(panel->glyphs, glyphs, sizeof(panel->glyphs));
	emu_disturb_cursor(panel);
}

/* @args holds the glyph's number, followed by its pixel rows. */
static bool define(struct emu_panel *panel, uint8_t *bank, const uint8_t *args)
{
	if (!emu_in_range(panel, "glyph", args[0], 0, EMU_GLYPHS - 1))
		return false;
	for (int row = 1; row <= EMU_GLYPH_ROWS; row++)
		if (!emu_in_range(panel, "pixel row", args[row], 0, 0x1f))
			return false;
	memcpy(&bank[args[0] * EMU_GLYPH_ROWS], args + 1, EMU_GLYPH_ROWS);
	return true;
}

bool emu_do_glyph(struct emu_panel *panel, const uint8_t *args)
{
	uint8_t glyphs[EMU_BANK_SIZE];

	memcpy(glyphs, panel->glyphs, sizeof(glyphs));
	if (!define(panel, glyphs, args))
		return false;
	if (panel->parser.storing) {
		define(panel, panel->eeprom.bank[EMU_BANK_STARTUP], args);
		panel->parser.cost += EMU_GLYPH_ROWS * EMU_STORE_COST;
	}
	load(panel, glyphs);
	return true;
}

bool emu_do_store_glyph(struct emu_panel *panel, const uint8_t *args)
{
	return emu_in_range(panel, "bank", args[0], 0, EMU_BANKS - 1) &&
	       define(panel, panel->eeprom.bank[args[0]], args + 1);
}

bool emu_do_startup_glyph(struct emu_panel *panel, const uint8_t *args)
{
	return define(panel, panel->eeprom.bank[EMU_BANK_STARTUP], args);
}

bool emu_do_load_bank(struct emu_panel *panel, const uint8_t *args)
{
	if (!emu_in_range(panel, "bank", args[0], 0, EMU_BANKS - 1))
		return false;
	panel->bank = args[0];
	load(panel, panel->eeprom.bank[panel->bank]);
	return true;
}

bool emu_do_load_builtin(struct emu_panel *panel, const uint8_t *args)
{
	uint8_t glyphs[EMU_BANK_SIZE];

	(void)args;
	panel->bank = panel->parser.command->value;
	emu_builtin_glyphs(panel->bank, glyphs);
	load(panel, glyphs);
	return true;
}
