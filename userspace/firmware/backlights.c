// SPDX-License-Identifier: GPL-2.0
/* The backlights of the screen and of the keypad. */
#include "internal.h"

enum {
	WAKE_KEYPAD = 0x01,
	WAKE_DISPLAY = 0x02,
	WAKE_OMITS_KEY = 0x08,
};

void emu_start_light_timer(struct emu_panel *panel)
{
	uint64_t minutes = panel->setting[EMU_BACKLIGHT_MINUTES];

	panel->lights_off_at = minutes ? panel->now + minutes * 60 * EMU_SECOND : EMU_NEVER;
}

/*
 * Turns on the lights that a key press should turn on. Returns true if the press served only to
 * turn on a light, and must not be reported as a key.
 */
bool emu_wake_lights(struct emu_panel *panel)
{
	unsigned int mode = panel->setting[EMU_AUTO_BACKLIGHT];
	bool woke = false;

	if (mode & WAKE_KEYPAD) {
		woke = !panel->keypad_light;
		panel->keypad_light = true;
	}
	if (mode & WAKE_DISPLAY) {
		woke |= !panel->setting[EMU_BACKLIGHT];
		emu_set(panel, EMU_BACKLIGHT, 1);
	}
	if (mode & (WAKE_KEYPAD | WAKE_DISPLAY))
		emu_start_light_timer(panel);
	return woke && (mode & WAKE_OMITS_KEY);
}

bool emu_do_backlight_on(struct emu_panel *panel, const uint8_t *args)
{
	if (emu_has(panel, EMU_OLD_MANUAL) && !emu_in_range(panel, "minutes", args[0], 0, 90))
		return false;
	emu_set(panel, EMU_BACKLIGHT, 1);
	panel->setting[EMU_BACKLIGHT] = !panel->awaits_brightness;
	panel->awaits_on = false;
	emu_set(panel, EMU_BACKLIGHT_MINUTES, args[0]);
	if (!emu_reading_is(panel, EMU_R_KEYPAD_RELIGHT, "brightness"))
		panel->keypad_light = emu_has(panel, EMU_HAS_KEYPAD_LIGHT);
	emu_start_light_timer(panel);
	return true;
}

bool emu_do_backlight_off(struct emu_panel *panel, const uint8_t *args)
{
	(void)args;
	emu_set(panel, EMU_BACKLIGHT, 0);
	/* A model without a brightness command could never be lit again. */
	panel->awaits_brightness = emu_reading_is(panel, EMU_R_RELIGHT, "both") &&
				   emu_has(panel, EMU_FULL_SET | EMU_HAS_BRIGHTNESS);
	panel->awaits_on = true;
	if (emu_reading_is(panel, EMU_R_KEYPAD_OFF, "follows"))
		panel->keypad_light = false;
	return true;
}

bool emu_do_brightness(struct emu_panel *panel, const uint8_t *args)
{
	emu_set(panel, EMU_BRIGHTNESS, args[0]);
	if ((panel->awaits_brightness && !panel->awaits_on) ||
	    emu_reading_is(panel, EMU_R_RELIGHT, "either"))
		panel->setting[EMU_BACKLIGHT] = 1;
	panel->awaits_brightness = false;
	return true;
}

/* A VFD has four levels, from 25% to 100%. Which end of 0-3 is the brightest varies. */
bool emu_do_vfd_brightness(struct emu_panel *panel, const uint8_t *args)
{
	bool zero_brightest = emu_reading_is(panel, EMU_R_VFD_BRIGHTEST, "model") ?
			      emu_has(panel, EMU_VFD_0_BRIGHTEST) :
			      emu_reading_is(panel, EMU_R_VFD_BRIGHTEST, "0");
	uint8_t brightness = 255 - 64 * (zero_brightest ? args[0] : 3 - args[0]);

	return emu_in_range(panel, "level", args[0], 0, 3) && emu_do_brightness(panel, &brightness);
}

bool emu_do_colour(struct emu_panel *panel, const uint8_t *args)
{
	emu_set(panel, EMU_RED, args[0]);
	emu_set(panel, EMU_GREEN, args[1]);
	emu_set(panel, EMU_BLUE, args[2]);
	return true;
}

bool emu_do_keypad_light_off(struct emu_panel *panel, const uint8_t *args)
{
	(void)args;
	panel->keypad_light = false;
	return true;
}

bool emu_do_keypad_brightness(struct emu_panel *panel, const uint8_t *args)
{
	emu_set(panel, EMU_KEYPAD_BRIGHTNESS, args[0]);
	if (!emu_reading_is(panel, EMU_R_KEYPAD_RELIGHT, "on"))
		panel->keypad_light = true;
	return true;
}

bool emu_do_auto_backlight(struct emu_panel *panel, const uint8_t *args)
{
	if (args[0] & ~(WAKE_KEYPAD | WAKE_DISPLAY | WAKE_OMITS_KEY))
		return emu_reject(panel, "the setting is outside 0-3 and 8-11");
	emu_set(panel, EMU_AUTO_BACKLIGHT, args[0]);
	return true;
}
