// SPDX-License-Identifier: GPL-2.0
/* The panel as a whole: its size, its power and the manual override. */
#include <string.h>

#include "internal.h"

/* Sets up a panel with factory settings, switched on at time 0. */
void emu_init(struct emu_panel *panel, const struct emu_model *model)
{
	memset(panel, 0, sizeof(*panel));
	panel->model = model;
	panel->type = model->types[EMU_PLAIN];
	panel->firmware = model->firmware;
	emu_eeprom_factory(&panel->eeprom, model);
	emu_power_on(panel, 0);
}

/* Gives a new panel its size and restarts it. Returns false if the model has no such size. */
bool emu_set_size(struct emu_panel *panel, unsigned int columns, unsigned int rows)
{
	if (!emu_has(panel, EMU_ANY_SIZE))
		return columns == panel->columns && rows == panel->rows;
	if (!columns || columns > EMU_MAX_COLUMNS || !rows || rows > EMU_MAX_ROWS ||
	    columns * rows > EMU_MAX_CELLS)
		return false;
	if (emu_has(panel, EMU_BACKPACK) &&
	    (columns > panel->model->columns || rows > panel->model->rows))
		return false;
	panel->eeprom.columns = columns;
	panel->eeprom.rows = rows;
	emu_power_on(panel, panel->now);
	return true;
}

void emu_power_off(struct emu_panel *panel)
{
	panel->powered = false;
	memset(&panel->parser, 0, sizeof(panel->parser));
	memset(&panel->keypad, 0, sizeof(panel->keypad));
	panel->keypad.repeat_at = EMU_NEVER;
	panel->lights_off_at = EMU_NEVER;
	panel->greet_at = EMU_NEVER;
	panel->keypad_light = false;
	memset(panel->glass, ' ', sizeof(panel->glass));
	panel->awaits_brightness = false;
	panel->miscount = 0;
	panel->column = 0;
	panel->row = 0;
	panel->bank = EMU_BANK_NONE;
	emu_set(panel, EMU_BACKLIGHT, 0);
	for (unsigned int i = 0; i < EMU_MAX_OUTPUTS; i++)
		emu_set(panel, emu_output(i), 0);
}

/* If the panel is already on, this is a power cycle. */
void emu_power_on(struct emu_panel *panel, uint64_t now)
{
	emu_begin_call(panel, now);
	emu_power_off(panel);
	panel->powered = true;
	for (unsigned int i = 0; i < EMU_SETTINGS; i++)
		emu_set(panel, i, panel->eeprom.setting[i]);
	if (emu_is_legacy(panel))
		panel->setting[EMU_SERIAL] = 1;
	panel->columns = panel->eeprom.columns;
	panel->rows = panel->eeprom.rows;
	memcpy(panel->glass, panel->eeprom.screen, sizeof(panel->glass));
	memcpy(panel->glyphs, panel->eeprom.bank[EMU_BANK_STARTUP], sizeof(panel->glyphs));
	panel->keypad_light = emu_has(panel, EMU_HAS_KEYPAD_LIGHT);
	emu_start_light_timer(panel);
	emu_w1_power_on(&panel->w1);
	if (emu_has(panel, EMU_BACKPACK))
		panel->greet_at = now;
}

/*
 * Restarts the panel with the manual override. Also stores the factory speed, address and data
 * lock, as a user would do next to make the panel reachable again.
 */
void emu_override(struct emu_panel *panel, uint64_t now)
{
	static const enum emu_setting stored[] = { EMU_SPEED, EMU_ADDRESS, EMU_DATA_LOCK };
	static const enum emu_setting forced[] = { EMU_BRIGHTNESS, EMU_CONTRAST, EMU_SERIAL };

	for (size_t i = 0; i < ARRAY_SIZE(stored); i++)
		panel->eeprom.setting[stored[i]] = emu_factory_setting(panel->model, stored[i]);
	emu_power_on(panel, now);
	for (size_t i = 0; i < ARRAY_SIZE(forced); i++)
		emu_set(panel, forced[i], emu_settings[forced[i]].factory);
}
