// SPDX-License-Identifier: GPL-2.0
/* Every command of the five manuals, in the order of their chapters. */
#include "internal.h"

#define SETTING		(EMU_REMEMBERED | EMU_ADJUSTS)
#define STORED_SETTING	(EMU_STORES | EMU_ADJUSTS)
#define STORE		(EMU_STORES | EMU_STORE_ONLY)
#define STREAM		(STORE | EMU_STREAMED)

static const struct emu_command commands[] = {
	{ 0x39, 1, EMU_STORES | EMU_ADDRESSING, .run = emu_do_speed },
	{ 0x33, 1, EMU_STORES | EMU_ADDRESSING, .run = emu_do_address },
	{ 0xa0, 1, EMU_REMEMBERED | EMU_NOT_LEGACY, .setting = EMU_SERIAL },
	{ 0xa4, 2, EMU_STORES | EMU_ADDRESSING | EMU_NOT_LEGACY, .run = emu_do_divisor },
	{ 0xfd, 4, 0, .run = emu_do_reset, .needs = EMU_HAS_RESET, .since = 0x84 },

	{ 0x58, 0, EMU_DRAWS, .run = emu_do_clear },
	{ 0x40, 0, STREAM, .run = emu_do_startup_screen, .length = emu_screen_length },
	{ 0x51, 0, SETTING, .setting = EMU_SCROLL, .value = 1 },
	{ 0x52, 0, SETTING, .setting = EMU_SCROLL, .value = 0 },
	{ 0x43, 0, SETTING, .setting = EMU_WRAP, .value = 1 },
	{ 0x44, 0, SETTING, .setting = EMU_WRAP, .value = 0 },
	{ 0x47, 2, 0, .run = emu_do_goto },
	{ 0x48, 0, 0, .run = emu_do_home },
	{ 0x4c, 0, 0, .run = emu_do_back },
	{ 0x4d, 0, 0, .run = emu_do_forward },
	{ 0x4a, 0, SETTING, .run = emu_do_cursor_style, .setting = EMU_UNDERLINE, .value = 1 },
	{ 0x4b, 0, SETTING, .run = emu_do_cursor_style, .setting = EMU_UNDERLINE, .value = 0 },
	{ 0x53, 0, SETTING, .run = emu_do_cursor_style, .setting = EMU_BLOCK, .value = 1 },
	{ 0x54, 0, SETTING, .run = emu_do_cursor_style, .setting = EMU_BLOCK, .value = 0 },

	{ 0x4e, 9, EMU_REMEMBERED_NEW | EMU_DRAWS, .run = emu_do_glyph },
	{ 0xc1, 10, STREAM, .run = emu_do_store_glyph },
	{ 0xc0, 1, EMU_DRAWS, .run = emu_do_load_bank },
	{ 0xc2, 9, STREAM, .run = emu_do_startup_glyph },
	{ 0x6d, 0, EMU_DRAWS, .run = emu_do_load_builtin, .value = EMU_BUILTIN_MEDIUM },
	{ 0x6f, 3, EMU_DRAWS, .run = emu_do_medium_digit },
	{ 0x6e, 0, EMU_DRAWS, .run = emu_do_load_builtin, .value = EMU_BUILTIN_LARGE,
	  .needs = EMU_HAS_LARGE_DIGITS },
	{ 0x23, 2, EMU_DRAWS, .run = emu_do_large_digit, .needs = EMU_HAS_LARGE_DIGITS },
	{ 0x68, 0, EMU_DRAWS, .run = emu_do_load_builtin, .value = EMU_BUILTIN_HBAR },
	{ 0x7c, 4, EMU_DRAWS, .run = emu_do_hbar },
	{ 0x73, 0, EMU_DRAWS, .run = emu_do_load_builtin, .value = EMU_BUILTIN_VBAR_NARROW },
	{ 0x76, 0, EMU_DRAWS, .run = emu_do_load_builtin, .value = EMU_BUILTIN_VBAR_WIDE },
	{ 0x3d, 2, EMU_DRAWS, .run = emu_do_vbar },

	{ 0x57, 1, EMU_REMEMBERED_OLD | EMU_ADJUSTS, .run = emu_do_output, .value = 1 },
	{ 0x56, 1, EMU_REMEMBERED_OLD | EMU_ADJUSTS, .run = emu_do_output, .value = 0 },
	{ 0xc3, 2, STORE, .run = emu_do_startup_output },
	{ 0x5a, 2, SETTING, .run = emu_do_led, .needs = EMU_HAS_LED_COMMAND, .since = 0x80 },

	{ 0xc8, 0, 0, .run = emu_do_onewire, .length = emu_onewire_length,
	  .needs = EMU_HAS_ONEWIRE },

	{ 0x41, 0, SETTING, .run = emu_do_autotransmit },
	{ 0x4f, 0, SETTING, .setting = EMU_AUTOTRANSMIT, .value = 0 },
	{ 0x26, 0, 0, .run = emu_do_poll },
	{ 0x45, 0, 0, .run = emu_do_clear_keys },
	{ 0x55, 1, SETTING, .setting = EMU_DEBOUNCE },
	{ 0x7e, 1, SETTING, .run = emu_do_repeat },
	{ 0x60, 0, EMU_REMEMBERED_NEW | EMU_ADJUSTS, .setting = EMU_REPEAT,
	  .value = EMU_NO_REPEAT },
	{ 0xd5, 0, STREAM, .run = emu_do_keymap, .length = emu_keymap_length },
	{ 0x9b, 0, EMU_ADJUSTS, .run = emu_do_keypad_light_off, .needs = EMU_HAS_KEYPAD_LIGHT },
	{ 0x9c, 1, SETTING, .run = emu_do_keypad_brightness, .needs = EMU_HAS_KEYPAD_LIGHT },
	{ 0x9d, 1, STORED_SETTING, .run = emu_do_auto_backlight, .needs = EMU_HAS_KEYPAD_LIGHT },

	{ 0x42, 1, SETTING, .run = emu_do_backlight_on },
	{ 0x46, 0, SETTING, .run = emu_do_backlight_off },
	{ 0x99, 1, SETTING, .run = emu_do_brightness },
	{ 0x98, 1, STORED_SETTING, .run = emu_do_brightness },
	{ 0x82, 3, SETTING, .run = emu_do_colour, .needs = EMU_HAS_COLOUR },
	{ 0x50, 1, SETTING, .setting = EMU_CONTRAST },
	{ 0x91, 1, STORED_SETTING, .setting = EMU_CONTRAST },

	{ 0x93, 1, 0, .setting = EMU_REMEMBER },
	{ 0xca, 3, EMU_REMEMBERED | EMU_SETS_DATA_LOCK, .run = emu_do_data_lock },
	{ 0xcb, 3, EMU_STORES | EMU_SETS_DATA_LOCK, .run = emu_do_data_lock },

	{ 0x34, 0, STREAM, .run = emu_do_write_customer, .length = emu_customer_length },
	{ 0x35, 0, 0, .run = emu_do_read_customer },
	{ 0x36, 0, 0, .run = emu_do_version },
	{ 0x37, 0, 0, .run = emu_do_type },
};

const struct emu_command *emu_find_command(uint8_t opcode)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (commands[i].opcode == opcode)
			return &commands[i];
	return NULL;
}
