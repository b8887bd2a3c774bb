// SPDX-License-Identifier: GPL-2.0
/*
 * Adafruit's USB + serial backpack, a clone that shares some of the commands. It answers nothing
 * and has no Remember mode: most settings go to the EEPROM whenever they change.
 */
#include <stdio.h>
#include <string.h>

#include "internal.h"

#define IF_CHANGED (EMU_STORES | EMU_IF_CHANGED)

static bool do_nothing(struct emu_panel *panel, const uint8_t *args)
{
	(void)panel;
	(void)args;
	return true;
}

/* The backpack drops these questions, but a host has to ask them to learn that. */
static bool do_question(struct emu_panel *panel, const uint8_t *args)
{
	(void)args;
	panel->counters.ignored++;
	return true;
}

static bool do_cursors_off(struct emu_panel *panel, const uint8_t *args)
{
	(void)args;
	emu_set(panel, EMU_UNDERLINE, 0);
	emu_set(panel, EMU_BLOCK, 0);
	return true;
}

static bool do_light_on(struct emu_panel *panel, const uint8_t *args)
{
	(void)args;
	panel->setting[EMU_BACKLIGHT] = 1;
	return true;
}

static bool do_brightness(struct emu_panel *panel, const uint8_t *args)
{
	emu_set(panel, EMU_BRIGHTNESS, args[0]);
	return do_light_on(panel, args);
}

/* A new size takes effect after a power cycle. */
static bool do_size(struct emu_panel *panel, const uint8_t *args)
{
	if (!emu_in_range(panel, "columns", args[0], 1, panel->model->columns) ||
	    !emu_in_range(panel, "rows", args[1], 1, panel->model->rows))
		return false;
	panel->parser.stored = args[0] != panel->eeprom.columns || args[1] != panel->eeprom.rows;
	panel->eeprom.columns = args[0];
	panel->eeprom.rows = args[1];
	return true;
}

/* The firmware folds a position outside its stored size back onto the screen. */
static bool do_goto(struct emu_panel *panel, const uint8_t *args)
{
	uint8_t column = args[0] - 1, row = args[1] - 1;

	if (emu_do_goto(panel, args))
		return true;
	panel->column = column % panel->columns;
	panel->row = (row + column / panel->columns) % panel->rows;
	return false;
}

/* The real firmware damages the glyph banks here. Stripes stand for the damage. */
static bool do_startup_screen(struct emu_panel *panel, const uint8_t *args)
{
	memset(panel->eeprom.bank, 0x15, sizeof(panel->eeprom.bank));
	return emu_do_startup_screen(panel, args);
}

static const struct emu_command commands[] = {
	{ 0x58, 0, 0, .run = emu_do_clear },
	{ 0x47, 2, 0, .run = do_goto },
	{ 0x48, 0, 0, .run = emu_do_home },
	{ 0x4c, 0, 0, .run = emu_do_back },
	{ 0x4d, 0, 0, .run = emu_do_forward },
	{ 0x4a, 0, 0, .setting = EMU_UNDERLINE, .value = 1 },
	{ 0x53, 0, 0, .setting = EMU_BLOCK, .value = 1 },
	{ 0x4b, 0, 0, .run = do_cursors_off },
	{ 0x54, 0, 0, .run = do_cursors_off },
	{ 0x4e, 9, 0, .run = emu_do_glyph },
	{ 0xc0, 1, 0, .run = emu_do_load_bank },
	{ 0x42, 1, 0, .run = do_light_on },
	{ 0x46, 0, 0, .setting = EMU_BACKLIGHT, .value = 0 },
	{ 0x56, 1, 0, .run = emu_do_output, .value = 0 },
	{ 0x57, 1, 0, .run = emu_do_output, .value = 1 },
	/* Wrapping is always on. FE D2 prints the speed on the TTL pin, which is not emulated. */
	{ 0x43, 0, 0, .run = do_nothing },
	{ 0x44, 0, 0, .run = do_nothing },
	{ 0xd2, 0, 0, .run = do_nothing },

	{ 0x50, 1, IF_CHANGED, .setting = EMU_CONTRAST },
	{ 0x91, 1, IF_CHANGED, .setting = EMU_CONTRAST },
	{ 0x98, 1, IF_CHANGED, .run = do_brightness },
	{ 0x99, 1, IF_CHANGED, .run = do_brightness },
	{ 0x39, 1, IF_CHANGED, .run = emu_do_speed },
	{ 0xd0, 3, IF_CHANGED, .run = emu_do_colour },
	{ 0xd1, 2, IF_CHANGED, .run = do_size },

	{ 0x51, 0, EMU_STORES, .setting = EMU_SCROLL, .value = 1 },
	{ 0x52, 0, EMU_STORES, .setting = EMU_SCROLL, .value = 0 },
	{ 0xc3, 2, EMU_STORES, .run = emu_do_startup_output },
	{ 0xc1, 10, EMU_STORES, .run = emu_do_store_glyph },
	{ 0x40, 0, EMU_STORES, .run = do_startup_screen, .length = emu_screen_length },

	{ 0x35, 0, 0, .run = do_question },
	{ 0x36, 0, 0, .run = do_question },
	{ 0x37, 0, 0, .run = do_question },
};

const struct emu_command *emu_backpack_command(uint8_t opcode)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (commands[i].opcode == opcode)
			return &commands[i];
	return NULL;
}

/* Sends the power-up line. The real one holds the same facts in other words. */
void emu_backpack_greet(struct emu_panel *panel)
{
	char line[64];

	snprintf(line, sizeof(line), "%u baud, %ux%u, contrast %u\r\n", panel->setting[EMU_SPEED],
		 panel->columns, panel->rows, panel->setting[EMU_CONTRAST]);
	emu_send(panel, (const uint8_t *)line, strlen(line));
	panel->greet_at = EMU_NEVER;
}
