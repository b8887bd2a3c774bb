// SPDX-License-Identifier: GPL-2.0
/* The general-purpose outputs and the indicator LEDs. */
#include "internal.h"

static bool leds_are_separate(const struct emu_panel *panel)
{
	return emu_has(panel, EMU_HAS_LED_COMMAND) && panel->firmware >= 0x80 &&
	       emu_reading_is(panel, EMU_R_HEADER_GPOS, "separate");
}

/*
 * Converts the state of a pair of outputs into an LED colour, or the reverse. The odd output is bit
 * 1 and the even output is bit 0. Red and green are the same under both polarities, while off and
 * yellow swap.
 */
static unsigned int through_polarity(const struct emu_panel *panel, unsigned int value)
{
	bool inverted = emu_reading_is(panel, EMU_R_LED_POLARITY, "manual") ?
			emu_has(panel, EMU_INVERTED_LEDS) :
			emu_reading_is(panel, EMU_R_LED_POLARITY, "inverted");

	if (inverted && (value == EMU_LED_OFF || value == EMU_LED_YELLOW))
		return value ^ EMU_LED_YELLOW;
	return value;
}

/* Returns the colour of an LED. @led counts from 0, which is the top LED. */
enum emu_led emu_led(const struct emu_panel *panel, unsigned int led)
{
	const uint32_t *pair = &panel->setting[EMU_OUTPUT1 + 2 * led];

	if (!panel->powered || !emu_has(panel, EMU_HAS_LEDS))
		return EMU_LED_OFF;
	if (leds_are_separate(panel))
		return panel->setting[EMU_LED1 + led];
	return through_polarity(panel, pair[0] << 1 | pair[1]);
}

bool emu_do_led(struct emu_panel *panel, const uint8_t *args)
{
	unsigned int pair = through_polarity(panel, args[1]);

	if (!emu_in_range(panel, "LED", args[0], 0, EMU_LEDS - 1) ||
	    !emu_in_range(panel, "colour", args[1], 0, EMU_LED_YELLOW))
		return false;
	if (leds_are_separate(panel)) {
		emu_set(panel, EMU_LED1 + args[0], args[1]);
	} else {
		emu_set(panel, EMU_OUTPUT1 + 2 * args[0], pair >> 1);
		emu_set(panel, EMU_OUTPUT1 + 2 * args[0] + 1, pair & 1);
	}
	return true;
}

bool emu_do_output(struct emu_panel *panel, const uint8_t *args)
{
	if (!emu_in_range(panel, "output", args[0], 1, panel->model->outputs))
		return false;
	emu_set(panel, emu_output(args[0] - 1), panel->parser.command->value);
	return true;
}

bool emu_do_startup_output(struct emu_panel *panel, const uint8_t *args)
{
	if (!emu_in_range(panel, "output", args[0], 1, panel->model->outputs) ||
	    !emu_in_range(panel, "state", args[1], 0, 1))
		return false;
	panel->eeprom.setting[EMU_OUTPUT1 + args[0] - 1] = args[1];
	panel->parser.cost += EMU_STORE_COST;
	return true;
}

/* The LK162-12's outputs share their pins with the keypad. Here both work at once. */
bool emu_do_keypad_pins(struct emu_panel *panel, const uint8_t *args)
{
	return emu_in_range(panel, "mode", args[0], 0, 1);
}
