// SPDX-License-Identifier: GPL-2.0
/* The one table of settings, for set, get, store, apply, /etc/mtxorb.conf and their help. */

#include <assert.h>
#include <stdlib.h>

#include "config.h"

#define DAY_SECONDS	(24 * 60 * 60)
#define MIN_REFRESH_MS	100

#define EVERY_USE	(FOR_SET | FOR_STORE | FOR_GET | FOR_CONFIG)
#define COMMAND_ONLY	(FOR_SET | FOR_STORE)
#define ATTRIBUTE_ONLY	(FOR_SET | FOR_GET | FOR_CONFIG)

/*
 * "get" prints the settings in this order, and /etc/mtxorb.conf is applied in this order. A
 * brightness switches the backlight on, and a timeout counts from when it is set, so those three
 * rows must keep their order. The outputs come first, because one may be holding a relay closed.
 */
const struct setting settings[] = {
	{ "gpo1", FOR_CONFIG, OUTPUT, 1 },
	{ "gpo2", FOR_CONFIG, OUTPUT, 2 },
	{ "gpo3", FOR_CONFIG, OUTPUT, 3 },
	{ "gpo4", FOR_CONFIG, OUTPUT, 4 },
	{ "gpo5", FOR_CONFIG, OUTPUT, 5 },
	{ "gpo6", FOR_CONFIG, OUTPUT, 6 },
	{ "model", FOR_GET },
	{ "firmware", FOR_GET },
	{ "columns", FOR_GET },
	{ "rows", FOR_GET },
	{ "rom", FOR_SET | FOR_GET, CHOICE, .choices = { "japanese", "european" } },
	{ "keypad_brightness", EVERY_USE, NUMBER, UINT8_MAX, MTXORB_OP_KEYPAD_BRIGHTNESS,
	  .attribute = "::keypad/brightness" },
	{ "contrast", EVERY_USE, NUMBER, UINT8_MAX, MTXORB_OP_CONTRAST,
	  .storing = MTXORB_OP_STORE_CONTRAST },
	{ "colour", COMMAND_ONLY | FOR_CONFIG, COLOUR, 0, MTXORB_OP_COLOUR,
	  .values = "RED,GREEN,BLUE, each 0 to 255; also #RRGGBB" },
	{ "brightness", EVERY_USE, NUMBER, UINT8_MAX, MTXORB_OP_BRIGHTNESS,
	  .storing = MTXORB_OP_STORE_BRIGHTNESS },
	{ "backlight", COMMAND_ONLY | FOR_CONFIG, SWITCH, 0, MTXORB_OP_BACKLIGHT_ON,
	  MTXORB_OP_BACKLIGHT_OFF },
	{ "backlight_minutes", COMMAND_ONLY, MINUTES, UINT8_MAX, MTXORB_OP_BACKLIGHT_ON,
	  .values = "0 to 90, or on later models to 255" },
	{ "backlight_timeout", ATTRIBUTE_ONLY, NUMBER, DAY_SECONDS,
	  .values = "seconds, 0 to 86400" },
	{ "auto_backlight", EVERY_USE, MASK, MTXORB_AUTO_ALL,
	  .storing = MTXORB_OP_STORE_AUTO_BACKLIGHT, .values = "a sum of 1, 2 and 8" },
	{ "debounce_ms", EVERY_USE, DEBOUNCE, MTXORB_MAX_DEBOUNCE_MS, MTXORB_OP_DEBOUNCE },
	{ "led_polarity", FOR_SET | FOR_GET, CHOICE, .choices = { "normal", "inverted" } },
	{ "wrap", EVERY_USE, SWITCH, 0, MTXORB_OP_WRAP_ON, MTXORB_OP_WRAP_OFF },
	{ "autoscroll", EVERY_USE, SWITCH, 0, MTXORB_OP_SCROLL_ON, MTXORB_OP_SCROLL_OFF },
	{ "underline", COMMAND_ONLY | FOR_CONFIG, SWITCH, 0, MTXORB_OP_UNDERLINE_ON,
	  MTXORB_OP_UNDERLINE_OFF },
	{ "blink", COMMAND_ONLY | FOR_CONFIG, SWITCH, 0, MTXORB_OP_BLINK_ON, MTXORB_OP_BLINK_OFF },
	{ "send_keys", COMMAND_ONLY, SWITCH, 0, MTXORB_OP_SEND_KEYS, MTXORB_OP_HOLD_KEYS },
	{ "key_repeat", COMMAND_ONLY, CHOICE, 0, MTXORB_OP_REPEAT_MODE, MTXORB_OP_REPEAT_OFF,
	  .choices = { "typematic", "hold", "off" } },
	{ "replies", FOR_STORE, CHOICE, 0, MTXORB_OP_REPLY_PORT, .choices = { "i2c", "serial" } },
	{ "size", FOR_STORE, SIZE, .storing = MTXORB_BACKPACK_SIZE,
	  .values = "COLUMNSxROWS, for Adafruit's backpack" },
	{ "encoding", ATTRIBUTE_ONLY, CHOICE, .choices = { "utf-8", "latin1", "raw", "hd44780" } },
	{ "lock", FOR_GET },
	{ "refresh_ms", ATTRIBUTE_ONLY, PERIOD, DAY_SECONDS * 1000,
	  .values = "0, or 100 to 86400000" },
	{ "online", FOR_GET, SWITCH },
	{ "keymap", FOR_CONFIG, KEYMAP },
	{ "pages", FOR_CONFIG, FACT_LIST },
	{ "lcdproc_outputs", FOR_CONFIG, OUTPUT_LIST },
	{ }
};

static_assert(ARRAY_SIZE(settings) <= MAX_SETTINGS, "MAX_SETTINGS is too small");

/* Fills the entries of @names that have the index of a setting with any of @uses. */
void setting_names(const char *names[MAX_SETTINGS], unsigned int uses)
{
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		if (settings[i].uses & uses)
			names[i] = settings[i].name;
}

/* Returns the index of the setting, which must have one of @uses. */
int setting_find(const char *what, const char *name, unsigned int uses)
{
	const char *names[MAX_SETTINGS] = { };

	setting_names(names, uses);

	return parse_choice(what, name, names, MAX_SETTINGS);
}

static int refuse_value(const struct setting *setting, const char *text)
{
	return refusal("%s: '%.60s' is not %s", setting->name, text, setting->values);
}

static int parse_colour(const struct setting *setting, const char *text)
{
	const char *next = text;
	int rgb = 0, level;
	char part[32];

	if (*text == '#' && strlen(text) == 7 && strspn(text + 1, "0123456789abcdefABCDEF") == 6)
		return strtol(text + 1, NULL, 16);

	for (int i = 0; i < 3; i++) {
		bool last = i == 2;

		next = split(next + strspn(next, " "), ", ", part, sizeof(part));
		if (!next != last)
			return refuse_value(setting, text);
		level = parse_number(setting->name, part, 0, UINT8_MAX);
		if (level < 0)
			return level;
		rgb = rgb << 8 | level;
	}

	return rgb;
}

/* The numbers are separated by blanks or commas. Returns a mask, whose bit 0 is output 1. */
int parse_outputs(const char *text)
{
	int mask = 0, output;

	while (text) {
		char number[32];

		text = split(text, " \t,", number, sizeof(number));
		output = *number ? parse_number("lcdproc_outputs", number, 1, MTXORB_GPOS) : 0;
		if (output < 0)
			return output;
		mask |= BIT(output) >> 1;
	}

	return mask;
}

int setting_parse(const struct setting *setting, const char *text)
{
	struct mtxorb_model_options size;
	struct fact facts[MAX_FACTS];
	int value;

	switch (setting->kind) {
	case KEYMAP:
		return parse_keymap(text, NULL, NULL);
	case FACT_LIST:
		return parse_facts(text, facts);
	case OUTPUT_LIST:
		return parse_outputs(text);
	case SWITCH:
	case OUTPUT:
		return parse_switch(setting->name, text);
	case CHOICE:
		return parse_choice(setting->name, text, setting->choices, MAX_CHOICES);
	case COLOUR:
		return parse_colour(setting, text);
	case SIZE:
		return mtxorb_parse_size(text, &size) ? size.columns << 8 | size.rows :
							refuse_value(setting, text);
	case PERIOD:
		return is_number(text, 0, 0) ? 0 :
		       parse_number(setting->name, text, MIN_REFRESH_MS, setting->most);
	default:
		value = parse_number(setting->name, text, 0, setting->most);
		if (setting->kind == MASK && value > 0 && (value & ~setting->most))
			return refuse_value(setting, text);
		return value;
	}
}

struct mtxorb_message message_of(u8 opcode, const u8 *arguments, size_t count)
{
	struct mtxorb_message message = { .length = 2 + count, .bytes = { MTXORB_PREFIX, opcode } };

	if (count)
		memcpy(message.bytes + 2, arguments, count);

	return message;
}

/* Returns the command that sets or stores a @value from setting_parse(). */
struct mtxorb_message setting_message(const struct setting *setting, unsigned int value, bool store)
{
	bool off = setting->kind == CHOICE ? !strcmp(setting->choices[value], "off") : !value;
	u8 opcode = off && setting->opposite ? setting->opposite : setting->opcode;
	struct mtxorb_message message;

	if (store && setting->storing)
		opcode = setting->storing;
	/* The only switch with an argument is "backlight on", for which 0 minutes mean for ever. */
	if (setting->kind == SWITCH)
		value = 0;
	if (setting->kind == DEBOUNCE)
		value = (1000 * value + MTXORB_DEBOUNCE_STEP_US / 2) / MTXORB_DEBOUNCE_STEP_US;

	message = message_of(opcode, NO_BYTES);
	for (unsigned int left = mtxorb_command_find(opcode)->arguments; left--;)
		message.bytes[message.length++] = value >> 8 * left;
	if (store && !setting->storing)
		message.flags = MTXORB_MESSAGE_REMEMBER;

	return message;
}
