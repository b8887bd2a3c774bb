// SPDX-License-Identifier: GPL-2.0
/* What the firmware does when time passes without input. */
#include "internal.h"

uint64_t emu_next_timer(const struct emu_panel *panel)
{
	uint64_t next = panel->keypad.repeat_at;

	if (emu_command_deadline(panel) < next)
		next = emu_command_deadline(panel);
	if (panel->greet_at < next)
		next = panel->greet_at;
	return panel->lights_off_at < next ? panel->lights_off_at : next;
}

void emu_tick(struct emu_panel *panel, uint64_t now)
{
	emu_begin_call(panel, now);
	emu_expire_command(panel);
	if (now >= panel->lights_off_at) {
		panel->lights_off_at = EMU_NEVER;
		panel->keypad_light = false;
		emu_set(panel, EMU_BACKLIGHT, 0);
	}
	if (now >= panel->keypad.repeat_at)
		emu_repeat_key(panel);
	if (now >= panel->greet_at)
		emu_backpack_greet(panel);
}
