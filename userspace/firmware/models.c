// SPDX-License-Identifier: GPL-2.0
/* The models that the emulator knows. The types are from the list that the vendor gave LCDproc. */
#include <string.h>
#include <strings.h>

#include "firmware.h"

#define KEYS_0	""
#define KEYS_7	"ABCDEGH"
#define KEYS_12	"ABCFGHKLMPQR"
#define KEYS_24	"ABCDEFGHIJKLMNOPQRSTUVWX"
#define KEYS_25	"ABCDEFGHIJKLMNOPQRSTUVWXY"

#define DIMS		EMU_HAS_BRIGHTNESS
#define CONTRAST	EMU_HAS_CONTRAST
#define VFD		EMU_HAS_VFD_DIMMING
#define VFD_0		(EMU_HAS_VFD_DIMMING | EMU_VFD_0_BRIGHTEST)
#define ONEWIRE		EMU_HAS_ONEWIRE
#define FANS		EMU_HAS_FANS
#define REPEAT		EMU_HAS_REPEAT_MODE
#define REMEMBER	EMU_HAS_REMEMBER
#define WRAP_OFF	EMU_FACTORY_WRAP_OFF

#define OUTPUTS_0	0
#define OUTPUTS_1	EMU_HAS_UNNUMBERED_OUTPUT
#define OUTPUTS_6	EMU_HAS_NUMBERED_OUTPUTS
#define OUTPUTS_7	EMU_HAS_NUMBERED_OUTPUTS

/*
 * A model without EMU_FULL_SET. The last arguments are its types, in the order of enum emu_variant.
 * The firmware versions of these models are unknown.
 */
#define MODEL(_name, _columns, _rows, _keys, _outputs, _features, ...) {		\
	.name = (_name), .types = { __VA_ARGS__ }, .firmware = 0x50,			\
	.columns = (_columns), .rows = (_rows), .keys = KEYS_##_keys,			\
	.outputs = (_outputs),								\
	.features = (_features) | OUTPUTS_##_outputs | ((_keys) ? EMU_HAS_KEYS : 0),	\
}

const char *const emu_suffixes[EMU_VARIANTS] = { "", "-USB", "-422", "-TC" };

const struct emu_model emu_models[] = {
	/* The five models whose manuals the emulator is written from. */
	{
		.name = "LK204-7T-1U", .types = { 0x2b, 0x2c }, .firmware = 0x58,
		.columns = 20, .rows = 4, .keys = KEYS_7, .outputs = 6,
		.features = EMU_FULL_SET | EMU_HAS_LEDS | EMU_HAS_KEYPAD_LIGHT | EMU_HAS_COLOUR |
			    EMU_HAS_LARGE_DIGITS | EMU_HAS_ONEWIRE | EMU_JAPANESE_ROM,
	}, {
		.name = "LK162A-4T", .types = { 0x3c, 0x3e }, .firmware = 0x84,
		.columns = 16, .rows = 2, .outputs = 6,
		.features = EMU_FULL_SET | EMU_HAS_LEDS | EMU_HAS_KEYPAD_LIGHT | EMU_HAS_COLOUR |
			    EMU_HAS_LED_COMMAND | EMU_HAS_RESET | EMU_INVERTED_LEDS,
	}, {
		.name = "LK202-25", .types = { 0x08, 0x55 }, .firmware = 0x57,
		.columns = 20, .rows = 2, .keys = KEYS_25, .outputs = 6,
		.features = EMU_FULL_SET | EMU_HAS_ONEWIRE | EMU_OLD_MANUAL |
			    EMU_HAS_LEGACY_FIRMWARE,
	}, {
		.name = "LK204-25", .types = { 0x09, 0x57 }, .firmware = 0x54,
		.columns = 20, .rows = 4, .keys = KEYS_25, .outputs = 6,
		.features = EMU_FULL_SET | EMU_HAS_LARGE_DIGITS | EMU_HAS_ONEWIRE | EMU_OLD_MANUAL,
	}, {
		.name = "LK404-25", .types = { 0x73, 0x74 }, .firmware = 0x73,
		.columns = 40, .rows = 4, .keys = KEYS_25, .outputs = 6,
		.features = EMU_FULL_SET | EMU_HAS_LARGE_DIGITS | EMU_HAS_ONEWIRE,
	},

	/* Their RS-422 types, which are not known to have 1-Wire. */
	{
		.name = "LK204A-7T-1U", .types = { 0x41, 0, 0x41 }, .firmware = 0x58,
		.columns = 20, .rows = 4, .keys = KEYS_7, .outputs = 6,
		.features = EMU_FULL_SET | EMU_HAS_LEDS | EMU_HAS_KEYPAD_LIGHT | EMU_HAS_COLOUR |
			    EMU_HAS_LARGE_DIGITS | EMU_JAPANESE_ROM,
	}, {
		.name = "LK204-25-422", .types = { 0x59 }, .firmware = 0x54,
		.columns = 20, .rows = 4, .keys = KEYS_25, .outputs = 6,
		.features = EMU_FULL_SET | EMU_HAS_LARGE_DIGITS | EMU_OLD_MANUAL,
	}, {
		.name = "LK404-25-422", .types = { 0x75 }, .firmware = 0x73,
		.columns = 40, .rows = 4, .keys = KEYS_25, .outputs = 6,
		.features = EMU_FULL_SET | EMU_HAS_LARGE_DIGITS,
	},

	/* Without keys. */
	MODEL("LCD0821", 8, 2, 0, 1, CONTRAST, 0x01),
	MODEL("LCD2021", 20, 2, 0, 1, CONTRAST, 0x02),
	MODEL("LCD4021", 40, 2, 0, 1, CONTRAST, 0x06),
	MODEL("LCD2041", 20, 4, 0, 1, DIMS | CONTRAST | WRAP_OFF, 0x05),
	MODEL("LCD4041", 40, 4, 0, 1, CONTRAST, 0x07),
	MODEL("OLED0821", 8, 2, 0, 0, 0, 0x03),
	MODEL("OLED2041", 20, 4, 0, 0, 0, 0x04),
	MODEL("VFD2021", 20, 2, 0, 1, VFD, 0x0b),
	MODEL("VFD4021", 40, 2, 0, 1, VFD, 0x0d),
	MODEL("VFD2041", 20, 4, 0, 1, VFD_0 | WRAP_OFF, 0x0c),

	/* VFDs with keys. */
	MODEL("VK202-25", 20, 2, 25, 6, VFD, 0x0e, 0x56),
	MODEL("VK204-25", 20, 4, 25, 6, VFD_0 | ONEWIRE, 0x0f, 0x58, 0x5a),
	MODEL("VK162-12", 16, 2, 12, 0, VFD | REPEAT, 0x3b),
	MODEL("VK402-12", 40, 2, 12, 0, VFD, 0x49),
	MODEL("VK246-25", 24, 6, 25, 0, 0, 0x1b, 0x1c, 0x1d),
	MODEL("DevDevil-VK202-25", 20, 2, 25, 0, VFD_0 | ONEWIRE, 0x18),
	MODEL("DevDevil-VK204-25", 20, 4, 25, 0, VFD_0 | ONEWIRE, 0x1a),

	/* LCDs with keys. */
	MODEL("DevDevil-LK202-25", 20, 2, 25, 0, DIMS | CONTRAST | ONEWIRE, 0x17),
	MODEL("DevDevil-LK204-25", 20, 4, 25, 0, DIMS | CONTRAST | ONEWIRE, 0x19),
	MODEL("LK162-12", 16, 2, 12, 7, CONTRAST | EMU_HAS_OUTPUTS_ON_KEYPAD, 0x34, 0x40, 0, 0x5b),
	MODEL("LK162B-7T", 16, 2, 7, 0, DIMS | CONTRAST, 0x32, 0x3f),
	MODEL("LK082-12", 8, 2, 12, 0, CONTRAST, 0x48),
	MODEL("LK402-12", 40, 2, 12, 0, CONTRAST, 0x33),
	MODEL("LK402-25", 40, 2, 25, 0, DIMS | CONTRAST, 0x4b, 0x76, 0x77),
	MODEL("LK204-25PC", 20, 4, 25, 0, CONTRAST, 0x35),
	MODEL("LK404B-25", 40, 4, 25, 0, CONTRAST, 0x71),
	MODEL("LK404-55", 40, 4, 25, 0, CONTRAST, 0x0a),
	MODEL("LK404-AT", 40, 4, 25, 0, CONTRAST, 0x31),

	/* The boards that drive fans. */
	MODEL("LK202-24-USB", 20, 2, 24, 6, FANS | ONEWIRE | DIMS | CONTRAST, 0x36, 0x36),
	MODEL("LK204-24-USB", 20, 4, 24, 6, FANS | ONEWIRE | DIMS | CONTRAST | REPEAT | REMEMBER,
	      0x38, 0x38),
	MODEL("VK202-24-USB", 20, 2, 24, 6, FANS | ONEWIRE | VFD, 0x37, 0x37),
	MODEL("VK204-24-USB", 20, 4, 24, 6, FANS | ONEWIRE | VFD_0, 0x39, 0x39),
	MODEL("PK202-24-USB", 20, 2, 24, 6, FANS | ONEWIRE, 0x42, 0x42),

	/* PLEDs and OLEDs with keys. */
	MODEL("PK162-12", 16, 2, 12, 0, DIMS | ONEWIRE, 0x3a),
	MODEL("PK202-25", 20, 2, 25, 6, ONEWIRE | REPEAT | REMEMBER, 0x3d),
	MODEL("PK204-25", 20, 4, 25, 0, 0, 0x4d),
	MODEL("OK162-12", 16, 2, 12, 0, 0, 0x10, 0x2d),
	MODEL("OK202-25", 20, 2, 25, 0, 0, 0x11, 0x2e),
	MODEL("OK204-25", 20, 4, 25, 0, 0, 0x12, 0x2f, 0x30),

	/* One type for all sizes. */
	MODEL("MOS", 20, 4, 0, 0, EMU_ANY_SIZE | DIMS | CONTRAST, 0x4f),
	MODEL("MOI", 20, 4, 0, 0, EMU_ANY_SIZE, 0x50),
	MODEL("MOU", 20, 4, 0, 0, EMU_ANY_SIZE, 0x51, 0x51),
	MODEL("X-Board-S", 20, 4, 0, 0, EMU_ANY_SIZE | CONTRAST, 0x52),
	MODEL("X-Board-I", 20, 4, 0, 0, EMU_ANY_SIZE | CONTRAST, 0x53),
	MODEL("X-Board-U", 20, 4, 0, 0, EMU_ANY_SIZE | CONTRAST, 0x54, 0x54),

	/* A clone, which has no type and no version. */
	{
		.name = "adafruit-backpack", .columns = 20, .rows = 4, .keys = KEYS_0, .outputs = 4,
		.features = EMU_BACKPACK | EMU_ANY_SIZE | EMU_HAS_COLOUR | EMU_JAPANESE_ROM,
	},
	{ }
};

static const struct emu_model *find(const char *name, uint8_t *type)
{
	for (const struct emu_model *model = emu_models; model->name; model++) {
		size_t length = strlen(model->name);

		if (strncasecmp(model->name, name, length) != 0)
			continue;
		for (int i = 0; i < EMU_VARIANTS; i++) {
			if ((i == EMU_PLAIN || model->types[i]) &&
			    !strcasecmp(name + length, emu_suffixes[i])) {
				*type = model->types[i];
				return model;
			}
		}
	}
	return NULL;
}

/* @name may end in the suffix of one of the model's variants. */
const struct emu_model *emu_find_model(const char *name)
{
	uint8_t type;

	return find(name, &type);
}

/* Returns the type of the model or variant called @name, or 0 if there is none. */
uint8_t emu_find_type(const char *name)
{
	uint8_t type = 0;

	find(name, &type);
	return type;
}
