// SPDX-License-Identifier: GPL-2.0
/* The panel's settings: their names, their values and their commands. */

#include <err.h>
#include <stdio.h>

#include "batch.h"

struct setting {
	const char *name;
	const char *values;
	void (*add)(struct batch *batch, const struct setting *setting, const char *value);
	u8 opcode;
	u8 opposite;	/* the opcode for "off" */
	u8 storing;	/* the opcode that also stores the setting, or 0 to use Remember */
};

static void add_level(struct batch *batch, const struct setting *setting, const char *value)
{
	batch_add(batch, setting->name, setting->opcode,
		  BYTES(parse_number(setting->name, value, 0, UINT8_MAX)));
}

static void add_switch(struct batch *batch, const struct setting *setting, const char *value)
{
	u8 opcode = parse_switch(setting->name, value) ? setting->opcode : setting->opposite;

	batch_add(batch, setting->name, opcode, (const u8[]){ 0 },
		  mtxorb_command_find(opcode)->arguments);
}

static void add_minutes(struct batch *batch, const struct setting *setting, const char *value)
{
	batch_add(batch, setting->name, setting->opcode,
		  BYTES(batch_number(batch, setting->name, value, 0,
				     mtxorb_max_minutes(batch->panel.model))));
}

static void add_debounce(struct batch *batch, const struct setting *setting, const char *value)
{
	unsigned int us = 1000 * parse_number(setting->name, value, 0, MTXORB_MAX_DEBOUNCE_MS);

	batch_add(batch, setting->name, setting->opcode,
		  BYTES((us + MTXORB_DEBOUNCE_STEP_US / 2) / MTXORB_DEBOUNCE_STEP_US));
}

static bool is_declared_rgb(const struct panel *panel)
{
	char led[48];

	snprintf(led, sizeof(led), "mtxorb%d:rgb:backlight/brightness", panel->index);

	return target.rgb || (panel_has_driver(panel) && driver_get(panel, led));
}

static void add_colour(struct batch *batch, const struct setting *setting, const char *value)
{
	u8 rgb[3];

	parse_colour(setting->name, value, rgb);
	batch_add(batch, setting->name, setting->opcode, rgb, sizeof(rgb));
}

static void add_auto(struct batch *batch, const struct setting *setting, const char *value)
{
	batch_add(batch, setting->name, setting->opcode,
		  BYTES(parse_auto_backlight(setting->name, value)));
}

static void add_repeat(struct batch *batch, const struct setting *setting, const char *value)
{
	static const char * const names[] = { "typematic", "hold", "off" };
	unsigned int mode = parse_choice(setting->name, value, names, ARRAY_SIZE(names));

	if (mode > MTXORB_REPEAT_HOLD)
		batch_add(batch, setting->name, setting->opposite, NO_BYTES);
	else
		batch_add(batch, setting->name, setting->opcode, BYTES(mode));
}

static void add_replies(struct batch *batch, const struct setting *setting, const char *value)
{
	static const char * const names[] = {
		[MTXORB_REPLY_TO_I2C] = "i2c", [MTXORB_REPLY_TO_SERIAL] = "serial",
	};

	batch_add(batch, setting->name, setting->opcode,
		  BYTES(parse_choice(setting->name, value, names, ARRAY_SIZE(names))));
}

static const struct setting settings[] = {
	{ "contrast", "0 to 255", add_level, MTXORB_OP_CONTRAST, 0, MTXORB_OP_STORE_CONTRAST },
	{ "brightness", "0 to 255", add_level, MTXORB_OP_BRIGHTNESS, 0,
	  MTXORB_OP_STORE_BRIGHTNESS },
	{ "backlight", "on or off", add_switch, MTXORB_OP_BACKLIGHT_ON, MTXORB_OP_BACKLIGHT_OFF,
	  0 },
	{ "backlight_minutes", "0 to 90, or on later models to 255", add_minutes,
	  MTXORB_OP_BACKLIGHT_ON, 0, 0 },
	{ "colour", COLOUR_VALUES, add_colour, MTXORB_OP_COLOUR, 0, 0 },
	{ "keypad_brightness", "0 to 255", add_level, MTXORB_OP_KEYPAD_BRIGHTNESS, 0, 0 },
	{ "auto_backlight", AUTO_BACKLIGHT_VALUES, add_auto, MTXORB_OP_STORE_AUTO_BACKLIGHT, 0,
	  MTXORB_OP_STORE_AUTO_BACKLIGHT },
	{ "debounce_ms", "0 to 1671", add_debounce, MTXORB_OP_DEBOUNCE, 0, 0 },
	{ "wrap", "on or off", add_switch, MTXORB_OP_WRAP_ON, MTXORB_OP_WRAP_OFF, 0 },
	{ "autoscroll", "on or off", add_switch, MTXORB_OP_SCROLL_ON, MTXORB_OP_SCROLL_OFF, 0 },
	{ "underline", "on or off", add_switch, MTXORB_OP_UNDERLINE_ON, MTXORB_OP_UNDERLINE_OFF,
	  0 },
	{ "blink", "on or off", add_switch, MTXORB_OP_BLINK_ON, MTXORB_OP_BLINK_OFF, 0 },
	{ "send_keys", "on or off", add_switch, MTXORB_OP_SEND_KEYS, MTXORB_OP_HOLD_KEYS, 0 },
	{ "key_repeat", "typematic, hold or off", add_repeat, MTXORB_OP_REPEAT_MODE,
	  MTXORB_OP_REPEAT_OFF, 0 },
	{ "replies", "serial or i2c", add_replies, MTXORB_OP_REPLY_PORT, 0, 0 },
};

bool setting_exists(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		if (same_name(settings[i].name, name))
			return true;

	return false;
}

static const struct setting *setting_find(const char *name)
{
	const char *names[ARRAY_SIZE(settings)];

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		names[i] = settings[i].name;

	return &settings[parse_choice("setting", name, names, ARRAY_SIZE(names))];
}

/* The driver sets some things itself whenever it gets a panel, whatever the panel has stored. */
static void warn_if_the_driver_overrides(const char *name, const struct mtxorb_message *stored)
{
	char line[48];

	switch (stored->bytes[1]) {
	case MTXORB_OP_BACKLIGHT_ON:
		if (!stored->bytes[2])
			return;
		snprintf(line, sizeof(line), "backlight_timeout = %u", 60 * stored->bytes[2]);
		break;
	case MTXORB_OP_BACKLIGHT_OFF:
		snprintf(line, sizeof(line), "%s = off", name);
		break;
	case MTXORB_OP_WRAP_ON:
	case MTXORB_OP_SCROLL_ON:
	case MTXORB_OP_UNDERLINE_ON:
	case MTXORB_OP_BLINK_ON:
		snprintf(line, sizeof(line), "%s = on", name);
		break;
	case MTXORB_OP_HOLD_KEYS:
	case MTXORB_OP_REPEAT_MODE:
		warnx("%s: the stored value applies only without the kernel driver", name);
		return;
	default:
		return;
	}

	warnx("%s: the kernel driver overrides the stored value; for the driver, put '%s' in %s",
	      name, line, CONFIG_FILE);
}

void setting_add(struct batch *batch, const char *name, const char *value, bool store)
{
	struct setting setting = *setting_find(name);
	int index = batch->panel.index;

	if (!store && (setting.opcode == setting.storing || setting.opcode == MTXORB_OP_REPLY_PORT))
		refuse("%s: the panel can only store this setting; use 'mtxorbctl store'",
		       setting.name);
	if (store && setting.storing)
		setting.opcode = setting.storing;

	/* Hide the driver from the check: a setting that it reserves can still be stored. */
	if (store)
		batch->panel.index = -1;
	setting.add(batch, &setting, value);
	batch->panel.index = index;

	if (store && batch_is_final(batch))
		warn_if_the_driver_overrides(setting.name, &batch->steps[batch->count - 1].message);
	if (setting.opcode == MTXORB_OP_COLOUR && !is_declared_rgb(&batch->panel))
		batch_warn(batch,
			   "colour: only the optional tri-colour backlight has one; if the panel has that option, declare it with 'rgb' in %s or the overlay, or with --rgb",
			   CONFIG_FILE);

	if (store && !setting.storing)
		batch_remember(batch);
	else if (setting.opcode == MTXORB_OP_KEYPAD_BRIGHTNESS && is_number(value, 0, 0))
		batch_add(batch, setting.name, MTXORB_OP_KEYPAD_LIGHT_OFF, NO_BYTES);

	/* After "backlight off", some firmware stays dark until it also gets a brightness. */
	if (!store && setting.opposite == MTXORB_OP_BACKLIGHT_OFF && parse_switch(name, value) &&
	    index < 0 && panel_has(&batch->panel, MTXORB_HAS_BRIGHTNESS))
		batch_add(batch, setting.name, MTXORB_OP_BRIGHTNESS, BYTES(MTXORB_DEFAULT_LEVEL));
	/* A VFD's brightness of 0 is "backlight off", which only "backlight on" undoes. */
	if (setting.opcode == MTXORB_OP_BRIGHTNESS && !is_number(value, 0, 0) && index < 0 &&
	    panel_has(&batch->panel, MTXORB_IS_VFD))
		batch_add(batch, setting.name, MTXORB_OP_BACKLIGHT_ON, BYTES(0));
}

void settings_help(void)
{
	puts("\nSettings:");
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		printf("  %-22s%s\n", settings[i].name, settings[i].values);
}
