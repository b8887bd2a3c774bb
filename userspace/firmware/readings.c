// SPDX-License-Identifier: GPL-2.0
/* The readings: one choice for each point that the manuals leave open. */
#include <string.h>
#include <strings.h>

#include "firmware.h"

const struct emu_reading_info emu_readings[EMU_READINGS] = {
	[EMU_R_SCROLL] = { "scroll", { "eager", "lazy" } },
	[EMU_R_GLYPH_CURSOR] = { "glyph-cursor", { "stays", "moves" } },
	[EMU_R_BACKSPACE] = { "backspace", { "moves", "erases" } },
	[EMU_R_LINE_FEED] = { "line-feed", { "newline", "blanks", "down" } },
	[EMU_R_FORM_FEED] = { "form-feed", { "homes", "stays" } },
	[EMU_R_RETURN] = { "return", { "start", "newline" } },
	[EMU_R_HBAR_CLEARS] = { "hbar-clears", { "no", "yes" } },
	[EMU_R_ROM] = { "rom", { "model", "japanese", "european" } },
	[EMU_R_REMEMBER_STORED] = { "remember-stored", { "no", "yes" } },
	[EMU_R_LOCK_STORED] = { "lock-stored", { "no", "yes" } },
	[EMU_R_SETTING_LOCK] = { "setting-lock", { "stores", "all" } },
	[EMU_R_LED_POLARITY] = { "led-polarity", { "manual", "normal", "inverted" } },
	[EMU_R_HEADER_GPOS] = { "header-gpos", { "shared", "separate" } },
	[EMU_R_KEYS_4T] = { "keys-4t", { "ABCD", "BCDH", "ABFG", "AFKP" } },
	[EMU_R_KEYMAP_7T] = { "keymap-7t", { "25", "9" } },
	[EMU_R_I2C_KEYS] = { "i2c-keys", { "bare", "poll" } },
	[EMU_R_KEY_MORE_BIT] = { "key-more-bit", { "yes", "no", "low" } },
	[EMU_R_KEY_FLUSH] = { "key-flush", { "no", "yes" } },
	[EMU_R_W1_CRC] = { "w1-crc", { "no", "yes" } },
	[EMU_R_W1_WRITE_REPLY] = { "w1-write-reply", { "yes", "no" } },
	[EMU_R_W1_EMPTY] = { "w1-empty", { "short", "full" } },
	[EMU_R_CURSOR_BACK] = { "cursor-back", { "counts", "miscounts" } },
	[EMU_R_RELIGHT] = { "relight", { "on", "both", "either" } },
	[EMU_R_CURSOR_COMMANDS] = { "cursor-commands", { "work", "blank", "clear" } },
	[EMU_R_I2C_TRANSFERS] = { "i2c-transfers", { "any", "single", "whole", "lossy" } },
	[EMU_R_REPLIES] = { "replies", { "arrive", "cut" } },
	[EMU_R_CLEAR] = { "clear", { "homes", "stays" } },
	[EMU_R_SCROLL_ROW] = { "scroll-row", { "blank", "kept" } },
	[EMU_R_VBAR_CLEARS] = { "vbar-clears", { "yes", "no" } },
	[EMU_R_GLYPH_CHANGE] = { "glyph-change", { "shows", "stale" } },
	[EMU_R_KEYPAD_RELIGHT] = { "keypad-relight", { "either", "brightness", "on" } },
	[EMU_R_KEYPAD_OFF] = { "keypad-off", { "separate", "follows" } },
	[EMU_R_UNFINISHED_COMMAND] = { "unfinished-command", { "waits", "expires" } },
	[EMU_R_UNKNOWN_OPCODE] = { "unknown-opcode", { "dropped", "shown", "restarts" } },
	[EMU_R_VFD_BRIGHTEST] = { "vfd-brightest", { "model", "0", "3" } },
	[EMU_R_SETTINGS_STORED] = { "settings-stored", { "remembered", "always" } },
};

/* Returns -1 if there is no such reading. */
int emu_find_reading(const char *name)
{
	for (int i = 0; i < EMU_READINGS; i++)
		if (!strcasecmp(emu_readings[i].name, name))
			return i;
	return -1;
}

bool emu_set_reading(struct emu_panel *panel, const char *name, const char *value)
{
	int reading = emu_find_reading(name);

	for (int i = 0; reading >= 0 && emu_readings[reading].values[i]; i++) {
		if (!strcasecmp(emu_readings[reading].values[i], value)) {
			panel->reading[reading] = i;
			return true;
		}
	}
	return false;
}

/* Chooses all the unkind readings that can hold at once, and that lose no information. */
void emu_set_harsh(struct emu_panel *panel)
{
	static const char *const harsh[][2] = {
		{ "cursor-back", "miscounts" }, { "relight", "both" },
		{ "cursor-commands", "clear" }, { "keymap-7t", "9" },
		{ "remember-stored", "yes" }, { "glyph-cursor", "moves" },
		{ "hbar-clears", "yes" }, { "key-more-bit", "no" },
		{ "unknown-opcode", "shown" }, { "glyph-change", "stale" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(harsh); i++)
		emu_set_reading(panel, harsh[i][0], harsh[i][1]);
}

const char *emu_reading(const struct emu_panel *panel, enum emu_reading reading)
{
	return emu_readings[reading].values[panel->reading[reading]];
}

bool emu_reading_is(const struct emu_panel *panel, enum emu_reading reading, const char *value)
{
	/* The backpack's firmware is published, so only its screen's ROM is open to choice. */
	if (emu_has(panel, EMU_BACKPACK) && reading != EMU_R_ROM)
		return !strcmp(emu_readings[reading].values[0], value);
	return !strcmp(emu_reading(panel, reading), value);
}
