// SPDX-License-Identifier: GPL-2.0
/*
 * The commands of the models without EMU_FULL_SET. Little is known of these models, so each gets
 * only the commands for which there is evidence.
 */
#include <string.h>

#include "internal.h"

/* The commands that work as in commands.c, under the feature that they need. */
static const struct {
	unsigned int needs;
	const char *opcodes;
} shared[] = {
	/* What LCDproc sends to every model, and the two identity questions. */
	{ 0, "\x47\x48\x58\x4e\x43\x44\x51\x52\x4a\x4b\x53\x54\x42\x46\x36\x37" },
	{ EMU_HAS_KEYS, "\x41\x4f\x26\x45\x55" },
	{ EMU_HAS_REPEAT_MODE, "\x7e" },
	{ EMU_HAS_REMEMBER, "\x93" },
	{ EMU_HAS_BRIGHTNESS, "\x99" },
	{ EMU_HAS_CONTRAST, "\x50\x91" },
	{ EMU_HAS_NUMBERED_OUTPUTS, "\x56\x57" },
	{ EMU_HAS_ONEWIRE, "\xc8" },
};

/* The commands that commands.c lacks, or in which it gives the opcode another meaning. */
static const struct emu_command own[] = {
	{ 0x59, 1, EMU_REMEMBERED | EMU_ADJUSTS, .run = emu_do_vfd_brightness,
	  .needs = EMU_HAS_VFD_DIMMING },
	{ 0x91, 1, EMU_STORES, .run = emu_do_vfd_brightness, .needs = EMU_HAS_VFD_DIMMING },

	{ 0x56, 0, 0, .setting = EMU_OUTPUT1, .value = 0, .needs = EMU_HAS_UNNUMBERED_OUTPUT },
	{ 0x57, 0, 0, .setting = EMU_OUTPUT1, .value = 1, .needs = EMU_HAS_UNNUMBERED_OUTPUT },
	{ 0x25, 1, 0, .run = emu_do_keypad_pins, .needs = EMU_HAS_OUTPUTS_ON_KEYPAD },

	{ 0xc0, 2, 0, .run = emu_do_fan_duty, .needs = EMU_HAS_FANS },
	{ 0xc1, 1, 0, .run = emu_do_fan_period, .needs = EMU_HAS_FANS },
	{ 0xc3, 2, EMU_STORES, .run = emu_do_fan_startup_duty, .needs = EMU_HAS_FANS },
	{ 0xc4, 1, 0, .run = emu_do_fan_frequency, .needs = EMU_HAS_FANS },
	{ 0xc5, 1, EMU_STORES, .run = emu_do_fan_frequency, .needs = EMU_HAS_FANS },
};

const struct emu_command *emu_family_command(const struct emu_panel *panel, uint8_t opcode)
{
	/* Every manual for firmware 5.0 or later that could be found has Remember. */
	unsigned int features = panel->model->features |
				(panel->firmware >= 0x50 ? EMU_HAS_REMEMBER : 0);

	for (size_t i = 0; i < ARRAY_SIZE(own); i++)
		if (own[i].opcode == opcode && !(own[i].needs & ~features))
			return &own[i];
	for (size_t i = 0; i < ARRAY_SIZE(shared); i++)
		if (!(shared[i].needs & ~features) &&
		    memchr(shared[i].opcodes, opcode, strlen(shared[i].opcodes)))
			return emu_find_command(opcode);
	return NULL;
}

/* Finds the command in the five manuals, or else among those that only other models have. */
const struct emu_command *emu_any_command(uint8_t opcode)
{
	const struct emu_command *command = emu_find_command(opcode);

	for (size_t i = 0; !command && i < ARRAY_SIZE(own); i++)
		if (own[i].opcode == opcode)
			command = &own[i];
	return command;
}
