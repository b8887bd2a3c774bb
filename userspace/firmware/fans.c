// SPDX-License-Identifier: GPL-2.0
/* The fan commands of the -24-USB boards. An output is on at any duty but 0. */
#include "internal.h"

/* rpm = 18750000 / (period x pulses), so a running fan with two pulses a turn shows 3000 rpm. */
enum {
	PERIOD_RUNNING = 3125,
	PERIOD_STOPPED = 0xffff,
};

bool emu_do_fan_duty(struct emu_panel *panel, const uint8_t *args)
{
	if (!emu_in_range(panel, "output", args[0], 1, panel->model->outputs))
		return false;
	emu_set(panel, emu_output(args[0] - 1), args[1] != 0);
	return true;
}

bool emu_do_fan_period(struct emu_panel *panel, const uint8_t *args)
{
	unsigned int period;

	if (!emu_in_range(panel, "output", args[0], 1, panel->model->outputs))
		return false;
	period = panel->setting[emu_output(args[0] - 1)] ? PERIOD_RUNNING : PERIOD_STOPPED;
	emu_send(panel, (const uint8_t[]){ 0x23, 0x2a, 3, 0x52, args[0], period >> 8, period }, 7);
	return true;
}

bool emu_do_fan_startup_duty(struct emu_panel *panel, const uint8_t *args)
{
	return emu_do_startup_output(panel, (const uint8_t[]){ args[0], args[1] != 0 });
}

bool emu_do_fan_frequency(struct emu_panel *panel, const uint8_t *args)
{
	return emu_in_range(panel, "frequency", args[0], 0, 15);
}
