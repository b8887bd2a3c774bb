// SPDX-License-Identifier: GPL-2.0
/* The table of models. Documentation/models.md says how much is known about each. */

#include <linux/input-event-codes.h>

#include "protocol.h"

const char * const mtxorb_rom_names[MTXORB_ROMS] = {
	[MTXORB_ROM_JAPANESE] = "japanese",
	[MTXORB_ROM_EUROPEAN] = "european",
};

const char * const mtxorb_polarity_names[MTXORB_POLARITIES] = {
	[MTXORB_POLARITY_NORMAL] = "normal",
	[MTXORB_POLARITY_INVERTED] = "inverted",
};

/* Short names for the table. VFD is brightest at step 3, as LCDproc assumes; VFD_0 at step 0. */
#define CONTRAST	MTXORB_HAS_CONTRAST
#define DIMS		MTXORB_HAS_BRIGHTNESS
#define LCD		(CONTRAST | DIMS)
#define VFD		(DIMS | MTXORB_IS_VFD)
#define VFD_0		(VFD | MTXORB_IS_BRIGHTEST_AT_0)
#define KEYS		MTXORB_HAS_KEYPAD
#define KEYS_UP		(KEYS | MTXORB_HAS_KEY_RELEASE)
#define KEYS_24		(KEYS | MTXORB_IS_24_KEYS)
#define ONE_GPO		MTXORB_IS_SINGLE_GPO
#define REMEMBER	MTXORB_HAS_REMEMBER
#define W1		MTXORB_HAS_W1
#define FANS		(MTXORB_HAS_STORED_GPO | MTXORB_IS_FAN_BOARD)
/* What only the five full manuals vouch for */
#define BY_MANUAL	(MTXORB_IS_DOCUMENTED | MTXORB_HAS_STORES | MTXORB_HAS_DATA_LOCKS | \
			 MTXORB_HAS_FIGURES | MTXORB_HAS_REPLY_PORT | MTXORB_HAS_CURSOR_STEPS | \
			 MTXORB_HAS_REPEAT_OFF | MTXORB_HAS_STORED_GPO)
#define FULL		(LCD | KEYS_UP | REMEMBER | BY_MANUAL)
#define FRONT_PANEL	(MTXORB_HAS_INDICATORS | MTXORB_HAS_KEYPAD_LIGHT | MTXORB_HAS_RGB_OPTION)

/*
 * The types are those that the vendor gave LCDproc in 2021. The table in the LK202-25 manual is
 * older, and gives some of them to other products. A model has only the features that a manual, the
 * vendor or an owner vouches for, or that its series plainly has, because a panel prints the
 * arguments of a command that it lacks.
 */
static const struct mtxorb_model mtxorb_models[] = {
	/* name, types, columns, rows, outputs */
	{ "LK204-7T-1U", { 0x2b, 0x2c }, 20, 4, 6, .key_codes = 25, .rom = MTXORB_ROM_JAPANESE,
	  .features = FULL | FRONT_PANEL | W1 | MTXORB_HAS_LARGE_DIGITS | MTXORB_HAS_ARROW_KEYS |
		      MTXORB_HAS_WIDER_LIMITS },
	{ "LK162A-4T", { 0x3c, 0x3e }, 16, 2, 2, .key_codes = 4, .rom = MTXORB_ROM_EUROPEAN,
	  .polarity = MTXORB_POLARITY_INVERTED,
	  .features = FULL | FRONT_PANEL | MTXORB_HAS_LED_COMMAND | MTXORB_HAS_RESET |
		      MTXORB_HAS_WIDER_LIMITS },
	{ "LK202-25", { 0x08, 0x55 }, 20, 2, 6, .key_codes = 25, .rom = MTXORB_ROM_EUROPEAN,
	  .features = FULL | W1 },
	{ "LK204-25", { 0x09, 0x57 }, 20, 4, 6, .key_codes = 25, .rom = MTXORB_ROM_EUROPEAN,
	  .features = FULL | W1 | MTXORB_HAS_LARGE_DIGITS },
	{ "LK404-25", { 0x73, 0x74 }, 40, 4, 6, .key_codes = 25, .rom = MTXORB_ROM_EUROPEAN,
	  .features = FULL | W1 | MTXORB_HAS_LARGE_DIGITS | MTXORB_HAS_WIDER_LIMITS },

	{ "LCD0821", { 0x01 }, 8, 2, 1, .features = CONTRAST | ONE_GPO },
	{ "LCD2021", { 0x02 }, 20, 2, 1, .features = CONTRAST | ONE_GPO },
	{ "LCD2041", { 0x05 }, 20, 4, 1, .features = LCD | ONE_GPO },
	{ "LCD4021", { 0x06 }, 40, 2, 1, .features = CONTRAST | ONE_GPO },
	{ "LCD4041", { 0x07 }, 40, 4, 1, .features = CONTRAST | ONE_GPO },
	{ "VFD2021", { 0x0b }, 20, 2, 1, .features = VFD | ONE_GPO },
	{ "VFD2041", { 0x0c }, 20, 4, 1, .features = VFD_0 | ONE_GPO | REMEMBER },
	{ "VFD4021", { 0x0d }, 40, 2, 1, .features = VFD | ONE_GPO },
	{ "OLED0821", { 0x03 }, 8, 2, 0, .features = 0 },
	{ "OLED2041", { 0x04 }, 20, 4, 0, .features = 0 },

	{ "LK082-12", { 0x48 }, 8, 2, 0, .features = CONTRAST | KEYS },
	/* Its seven outputs share their pins with the keypad, so they are not offered. */
	{ "LK162-12", { 0x34, 0x40, 0x5b }, 16, 2, 0, .features = CONTRAST | KEYS },
	{ "LK162B-7T", { 0x32, 0x3f }, 16, 2, 0, .features = LCD | KEYS },
	{ "LK202-24-USB", { 0x36 }, 20, 2, 6, .features = LCD | KEYS_24 | W1 | FANS },
	{ "LK204-24-USB", { 0x38 }, 20, 4, 6,
	  .features = LCD | KEYS_24 | KEYS_UP | REMEMBER | W1 | FANS },
	{ "LK204-25-422", { 0x59 }, 20, 4, 6, .features = LCD | KEYS_UP | REMEMBER,
	  .rom = MTXORB_ROM_EUROPEAN },
	{ "LK204-25PC", { 0x35 }, 20, 4, 0, .features = CONTRAST | KEYS },
	{ "LK204A-7T-1U", { 0x41 }, 20, 4, 6,
	  .features = LCD | KEYS_UP | REMEMBER | MTXORB_HAS_INDICATORS | MTXORB_HAS_ARROW_KEYS },
	{ "LK402-12", { 0x33 }, 40, 2, 0, .features = CONTRAST | KEYS },
	{ "LK402-25", { 0x4b, 0x76, 0x77 }, 40, 2, 0, .features = LCD | KEYS | REMEMBER },
	{ "LK404-25-422", { 0x75 }, 40, 4, 6, .features = LCD | KEYS_UP | REMEMBER,
	  .rom = MTXORB_ROM_EUROPEAN },
	/* The key codes of these two are unknown, so their keys are not offered. */
	{ "LK404-55", { 0x0a }, 40, 4, 0, .features = CONTRAST },
	{ "LK404-AT", { 0x31 }, 40, 4, 0, .features = CONTRAST },
	{ "LK404B-25", { 0x71 }, 40, 4, 0, .features = CONTRAST | KEYS },

	{ "VK162-12", { 0x3b }, 16, 2, 0, .features = VFD | KEYS_UP },
	{ "VK202-24-USB", { 0x37 }, 20, 2, 6, .features = VFD | KEYS_24 },
	{ "VK202-25", { 0x0e, 0x56 }, 20, 2, 6, .features = VFD | KEYS | REMEMBER },
	{ "VK204-24-USB", { 0x39 }, 20, 4, 6, .features = VFD_0 | KEYS_24 },
	{ "VK204-25", { 0x0f, 0x58, 0x5a }, 20, 4, 6, .features = VFD_0 | KEYS | W1 | REMEMBER },
	{ "VK246-25", { 0x1b, 0x1c, 0x1d }, 24, 6, 0, .features = KEYS },
	{ "VK402-12", { 0x49 }, 40, 2, 0, .features = VFD | KEYS },

	{ "PK162-12", { 0x3a }, 16, 2, 0, .features = DIMS | KEYS | W1 | REMEMBER },
	{ "PK202-24-USB", { 0x42 }, 20, 2, 6, .features = KEYS_24 | W1 | FANS },
	{ "PK202-25", { 0x3d }, 20, 2, 6, .features = KEYS_UP | REMEMBER | W1 },
	{ "PK204-25", { 0x4d }, 20, 4, 0, .features = KEYS },
	{ "OK162-12", { 0x10, 0x2d }, 16, 2, 0, .features = KEYS },
	{ "OK202-25", { 0x11, 0x2e }, 20, 2, 0, .features = KEYS },
	{ "OK204-25", { 0x12, 0x2f, 0x30 }, 20, 4, 0, .features = KEYS },

	{ "DevDevil-LK202-25", { 0x17 }, 20, 2, 0, .features = LCD | KEYS | W1 },
	{ "DevDevil-LK204-25", { 0x19 }, 20, 4, 0, .features = LCD | KEYS | W1 },
	{ "DevDevil-VK202-25", { 0x18 }, 20, 2, 0, .features = VFD_0 | KEYS | W1 },
	{ "DevDevil-VK204-25", { 0x1a }, 20, 4, 0, .features = VFD_0 | KEYS | W1 },

	/* These come in several sizes, which the user has to give. */
	{ "MOS", { 0x4f }, 0, 0, 0, .features = LCD },
	{ "MOI", { 0x50 }, 0, 0, 0, .features = 0 },
	{ "MOU", { 0x51 }, 0, 0, 0, .features = 0 },
	{ "X-Board-S", { 0x52 }, 0, 0, 0, .features = CONTRAST },
	{ "X-Board-I", { 0x53 }, 0, 0, 0, .features = CONTRAST },
	{ "X-Board-U", { 0x54 }, 0, 0, 0, .features = CONTRAST },
	/*
	 * The backpack never answers. It stores each contrast, brightness, colour and scroll mode
	 * that it is sent, so those commands are sent only to store.
	 */
	{ "adafruit-backpack", { }, 0, 0, 4,
	  .features = MTXORB_IS_WRITE_ONLY | MTXORB_IS_BACKPACK | MTXORB_HAS_STORED_GPO },
};

/* Returns NULL past the last model. */
const struct mtxorb_model *mtxorb_model_at(unsigned int index)
{
	return index < ARRAY_SIZE(mtxorb_models) ? &mtxorb_models[index] : NULL;
}

const struct mtxorb_model *mtxorb_model_by_type(u8 type)
{
	unsigned int i;

	for (i = 0; type && i < ARRAY_SIZE(mtxorb_models); i++)
		if (memchr(mtxorb_models[i].types, type, sizeof(mtxorb_models[i].types)))
			return &mtxorb_models[i];

	return NULL;
}

/* Letter case does not count, and the name may end in the suffix of a variant, as on the label. */
const struct mtxorb_model *mtxorb_model_by_name(const char *name)
{
	static const char * const suffixes[] = { "", "-USB", "-422", "-TC" };
	unsigned int i, suffix;

	for (suffix = 0; suffix < ARRAY_SIZE(suffixes); suffix++) {
		for (i = 0; i < ARRAY_SIZE(mtxorb_models); i++) {
			size_t length = strlen(mtxorb_models[i].name);

			if (!strncasecmp(name, mtxorb_models[i].name, length) &&
			    !strcasecmp(name + length, suffixes[suffix]))
				return &mtxorb_models[i];
		}
	}

	return NULL;
}

/* Parses a size such as "20x4" into @options. Returns false if no panel can have that size. */
bool mtxorb_parse_size(const char *text, struct mtxorb_model_options *options)
{
	unsigned int columns = 0;

	while (isdigit((u8)*text) && columns <= MTXORB_MAX_COLUMNS)
		columns = 10 * columns + *text++ - '0';
	if (tolower((u8)text[0]) != 'x' || !isdigit((u8)text[1]) || text[2])
		return false;

	options->columns = min(columns, 255U);
	options->rows = text[1] - '0';

	return mtxorb_size_is_valid(options->columns, options->rows);
}

/*
 * Makes @result a copy of the table's @model, changed by the user's @options. Returns -ENODATA if a
 * size is needed and missing, and -EDOM if the size contradicts a panel that can identify itself.
 */
int mtxorb_model_configure(struct mtxorb_model *result, const struct mtxorb_model *model,
			   const struct mtxorb_model_options *options)
{
	struct mtxorb_model copy = *model;

	if (options->write_only) {
		copy.features |= MTXORB_IS_WRITE_ONLY;
		copy.features &= ~(KEYS_UP | W1 | MTXORB_HAS_RESET);
	}
	if (options->vfd_brightest == MTXORB_VFD_BRIGHTEST_0)
		copy.features |= MTXORB_IS_BRIGHTEST_AT_0;
	else if (options->vfd_brightest == MTXORB_VFD_BRIGHTEST_3)
		copy.features &= ~MTXORB_IS_BRIGHTEST_AT_0;

	if (options->columns && (options->columns != copy.columns || options->rows != copy.rows)) {
		if (copy.columns && !options->write_only)
			return -EDOM;
		/* This may be a clone, which has only the common commands. */
		copy.features &= ~(BY_MANUAL | MTXORB_HAS_LARGE_DIGITS | REMEMBER);
		copy.columns = options->columns;
		copy.rows = options->rows;
	}
	if (!copy.columns)
		return -ENODATA;

	*result = copy;

	return 0;
}

/* @firmware is the panel's version byte, such as 0x84 for 8.4, or 0 if that is unknown. */
unsigned int mtxorb_model_features(const struct mtxorb_model *model, u8 firmware)
{
	unsigned int features = model->features;

	/* Every manual for firmware 5.0 or later that could be found has Remember. */
	if (firmware >= 0x50)
		features |= MTXORB_HAS_REMEMBER;
	if (firmware < 0x80)
		features &= ~MTXORB_HAS_LED_COMMAND;
	if (firmware < 0x84)
		features &= ~MTXORB_HAS_RESET;

	return features;
}

/*
 * Returns the default input key code for the key that the panel reports as @letter. No default can
 * power the machine off.
 */
u16 mtxorb_model_key(const struct mtxorb_model *model, u8 letter)
{
	static const u16 arrows[MTXORB_SCAN_CODES] = {
		['A'] = KEY_MENU, ['B'] = KEY_UP, ['C'] = KEY_RIGHT, ['D'] = KEY_LEFT,
		['E'] = KEY_OK, ['G'] = KEY_BACK, ['H'] = KEY_DOWN,
	};

	if ((model->features & MTXORB_HAS_ARROW_KEYS) && arrows[letter])
		return arrows[letter];

	return KEY_MACRO1 + letter - MTXORB_KEY_FIRST;
}

/* Converts the state of an indicator's two outputs into its colour, or the reverse. */
u8 mtxorb_apply_polarity(enum mtxorb_polarity polarity, u8 value)
{
	bool alike = !value || value == MTXORB_LED_YELLOW;

	return polarity == MTXORB_POLARITY_INVERTED && alike ? value ^ MTXORB_LED_YELLOW : value;
}
