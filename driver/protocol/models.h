/* SPDX-License-Identifier: GPL-2.0 */
/* Describes the supported panel models and the features of each. */
#ifndef MTXORB_MODELS_H
#define MTXORB_MODELS_H

#include "../portable.h"

#define MTXORB_MAX_COLUMNS	40
#define MTXORB_MAX_ROWS		6
#define MTXORB_MAX_CELLS	160

enum mtxorb_rom {
	MTXORB_ROM_JAPANESE,
	MTXORB_ROM_EUROPEAN,
	MTXORB_ROMS
};

/* Two outputs drive each indicator LED. The polarity says what it shows when both are on. */
enum mtxorb_polarity {
	MTXORB_POLARITY_NORMAL,		/* yellow */
	MTXORB_POLARITY_INVERTED,	/* nothing */
	MTXORB_POLARITIES
};

enum mtxorb_feature {
	MTXORB_HAS_INDICATORS	= BIT(0),
	MTXORB_HAS_KEYPAD_LIGHT	= BIT(1),
	MTXORB_HAS_RGB_OPTION	= BIT(2),
	MTXORB_HAS_W1		= BIT(3),
	MTXORB_HAS_LARGE_DIGITS	= BIT(4),
	MTXORB_HAS_ARROW_KEYS	= BIT(5),
	MTXORB_HAS_LED_COMMAND	= BIT(6),
	MTXORB_HAS_RESET	= BIT(7),
	/* A backlight time over 90 minutes, 76800 baud, and storing "repeat off" */
	MTXORB_HAS_WIDER_LIMITS	= BIT(8),
	MTXORB_HAS_CONTRAST	= BIT(9),
	MTXORB_HAS_BRIGHTNESS	= BIT(10),
	MTXORB_HAS_KEYPAD	= BIT(11),
	MTXORB_HAS_KEY_RELEASE	= BIT(12),
	MTXORB_HAS_REMEMBER	= BIT(13),
	MTXORB_HAS_STORES	= BIT(14),	/* every command that writes the EEPROM */
	MTXORB_HAS_DATA_LOCKS	= BIT(15),
	MTXORB_HAS_FIGURES	= BIT(16),	/* bars, medium digits and banks of glyphs */
	MTXORB_HAS_REPLY_PORT	= BIT(17),	/* the choice of the port that gets the replies */
	MTXORB_HAS_CURSOR_STEPS	= BIT(18),	/* "cursor back" and "cursor forward" */
	MTXORB_HAS_REPEAT_OFF	= BIT(19),
	MTXORB_HAS_STORED_GPO	= BIT(20),	/* an output's state at power-up can be stored */
	MTXORB_HAS_EVERYTHING	= BIT(21) - 1,

	MTXORB_IS_VFD		= BIT(21),	/* dims in four steps, with its own command */
	MTXORB_IS_BRIGHTEST_AT_0 = BIT(22),	/* of those steps; otherwise at 3 */
	MTXORB_IS_SINGLE_GPO	= BIT(23),	/* the output commands take no number */
	MTXORB_IS_BACKPACK	= BIT(24),	/* Adafruit's firmware; see models.c */
	MTXORB_IS_WRITE_ONLY	= BIT(25),	/* no answer will ever come */
	MTXORB_IS_DOCUMENTED	= BIT(26),	/* a full manual says what it has and stores */
	MTXORB_IS_FAN_BOARD	= BIT(27),	/* an output's stored state is a duty up to 255 */
	MTXORB_IS_24_KEYS	= BIT(28),	/* the keys are in four rows of six */
};

/**
 * struct mtxorb_model - one panel model
 * @name: the name as the vendor prints it
 * @types: the replies to "read module type" of its variants; the rest is 0
 * @columns: characters in a row, or 0 if the model comes in several sizes
 * @rows: rows of characters
 * @gpos: the number of outputs that are offered as GPIO lines
 * @features: mask of &enum mtxorb_feature, assuming the newest firmware
 * @key_codes: the number of keys that the "assign keypad codes" command covers
 * @rom: the character ROM that the model usually has
 * @polarity: the indicators' polarity according to the manual
 */
struct mtxorb_model {
	const char *name;
	u8 types[3];
	u8 columns;
	u8 rows;
	u8 gpos;
	unsigned int features;
	u8 key_codes;
	enum mtxorb_rom rom;
	enum mtxorb_polarity polarity;
};

enum mtxorb_vfd_brightest { MTXORB_VFD_AS_MODEL, MTXORB_VFD_BRIGHTEST_0, MTXORB_VFD_BRIGHTEST_3 };

/* What a user can say about a panel that changes its model. All zeros change nothing. */
struct mtxorb_model_options {
	u8 columns;
	u8 rows;
	bool write_only;
	enum mtxorb_vfd_brightest vfd_brightest;
};

static inline bool mtxorb_size_is_valid(unsigned int columns, unsigned int rows)
{
	return columns >= 8 && columns <= MTXORB_MAX_COLUMNS && rows && rows <= MTXORB_MAX_ROWS &&
	       columns * rows <= MTXORB_MAX_CELLS;
}

/* Whether the panel has said that it is a model with a full manual. Any other may be a clone. */
static inline bool mtxorb_is_well_known(unsigned int features)
{
	return (features & MTXORB_IS_DOCUMENTED) && !(features & MTXORB_IS_WRITE_ONLY);
}

/*
 * A panel that is not well known may write its EEPROM for any setting that it is sent. With repeats
 * this far apart, an EEPROM that is good for 100,000 writes lasts for twenty years.
 */
#define MTXORB_SELDOM_S	(2 * 60 * 60)

/* The firmware's time for a character, with a margin. The backpack takes at least 204 us. */
static inline unsigned int mtxorb_character_us(unsigned int features)
{
	return features & MTXORB_IS_BACKPACK ? 250 : 60;
}

extern const char * const mtxorb_rom_names[MTXORB_ROMS];
extern const char * const mtxorb_polarity_names[MTXORB_POLARITIES];

const struct mtxorb_model *mtxorb_model_at(unsigned int index);
const struct mtxorb_model *mtxorb_model_by_type(u8 type);
const struct mtxorb_model *mtxorb_model_by_name(const char *name);
bool mtxorb_parse_size(const char *text, struct mtxorb_model_options *options);
int mtxorb_model_configure(struct mtxorb_model *result, const struct mtxorb_model *model,
			   const struct mtxorb_model_options *options);
unsigned int mtxorb_model_features(const struct mtxorb_model *model, u8 firmware);
u16 mtxorb_model_key(const struct mtxorb_model *model, u8 letter);
u8 mtxorb_apply_polarity(enum mtxorb_polarity polarity, u8 value);

#endif
