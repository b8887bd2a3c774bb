// SPDX-License-Identifier: GPL-2.0
/* The length, required features and argument limits of every command in the five manuals. */

#include "protocol.h"

#define MIN_DIVISOR	12
#define MAX_DIVISOR	2047
#define MODERN_FIRMWARE	0x50
#define FAST_FIRMWARE	0x52
#define W1_HEADER	6
#define W1_FLAGS	0x0b
#define BACKPACK_COLUMNS 20
#define BACKPACK_ROWS	4
#define FIRST_FAN_OPCODE 0xc0
#define LAST_FAN_OPCODE	0xc5

static const struct mtxorb_command mtxorb_commands[] = {
	{ MTXORB_OP_LARGE_DIGIT, 2, 0, MTXORB_DRAWS, MTXORB_HAS_LARGE_DIGITS },
	{ MTXORB_OP_POLL_KEY, 0, 1, MTXORB_RESERVED, MTXORB_HAS_KEYPAD },
	{ MTXORB_OP_STORE_ADDRESS, 1, 0, MTXORB_STORES | MTXORB_MOVES_LINK, MTXORB_HAS_STORES },
	{ MTXORB_OP_STORE_CUSTOMER, MTXORB_CUSTOMER_SIZE, 0, MTXORB_STORES, MTXORB_HAS_STORES },
	{ MTXORB_OP_READ_CUSTOMER, 0, MTXORB_CUSTOMER_SIZE, 0, MTXORB_HAS_STORES },
	{ MTXORB_OP_READ_VERSION, 0, 1, 0, 0 },
	{ MTXORB_OP_READ_TYPE, 0, 1, 0, 0 },
	{ MTXORB_OP_STORE_SPEED, 1, 0, MTXORB_STORES | MTXORB_MOVES_LINK | MTXORB_SERIAL_ONLY,
	  MTXORB_HAS_STORES },
	{ MTXORB_OP_VBAR, 2, 0, MTXORB_DRAWS, MTXORB_HAS_FIGURES },
	{ MTXORB_OP_STORE_SCREEN, 0, 0, MTXORB_STORES, MTXORB_HAS_STORES },
	{ MTXORB_OP_SEND_KEYS, 0, 0, MTXORB_REMEMBERED | MTXORB_RESERVED, MTXORB_HAS_KEYPAD },
	{ MTXORB_OP_BACKLIGHT_ON, 1, 0, MTXORB_REMEMBERED, 0 },
	{ MTXORB_OP_WRAP_ON, 0, 0, MTXORB_REMEMBERED, 0 },
	{ MTXORB_OP_WRAP_OFF, 0, 0, MTXORB_REMEMBERED, 0 },
	{ MTXORB_OP_CLEAR_KEYS, 0, 0, MTXORB_RESERVED, MTXORB_HAS_KEYPAD },
	{ MTXORB_OP_BACKLIGHT_OFF, 0, 0, MTXORB_REMEMBERED, 0 },
	{ MTXORB_OP_GOTO, 2, 0, MTXORB_DRAWS, 0 },
	{ MTXORB_OP_HOME, 0, 0, MTXORB_DRAWS, 0 },
	{ MTXORB_OP_UNDERLINE_ON, 0, 0, MTXORB_REMEMBERED | MTXORB_DRAWS, 0 },
	{ MTXORB_OP_UNDERLINE_OFF, 0, 0, MTXORB_REMEMBERED | MTXORB_DRAWS, 0 },
	{ MTXORB_OP_BACK, 0, 0, MTXORB_DRAWS, MTXORB_HAS_CURSOR_STEPS },
	{ MTXORB_OP_FORWARD, 0, 0, MTXORB_DRAWS, MTXORB_HAS_CURSOR_STEPS },
	{ MTXORB_OP_GLYPH, 1 + MTXORB_GLYPH_ROWS, 0, MTXORB_DRAWS, 0 },
	{ MTXORB_OP_HOLD_KEYS, 0, 0, MTXORB_REMEMBERED | MTXORB_RESERVED, MTXORB_HAS_KEYPAD },
	{ MTXORB_OP_CONTRAST, 1, 0, MTXORB_REMEMBERED, MTXORB_HAS_CONTRAST },
	{ MTXORB_OP_SCROLL_ON, 0, 0, MTXORB_REMEMBERED, 0 },
	{ MTXORB_OP_SCROLL_OFF, 0, 0, MTXORB_REMEMBERED, 0 },
	{ MTXORB_OP_BLINK_ON, 0, 0, MTXORB_REMEMBERED | MTXORB_DRAWS, 0 },
	{ MTXORB_OP_BLINK_OFF, 0, 0, MTXORB_REMEMBERED | MTXORB_DRAWS, 0 },
	{ MTXORB_OP_DEBOUNCE, 1, 0, MTXORB_REMEMBERED, MTXORB_HAS_KEYPAD },
	{ MTXORB_OP_GPO_OFF, 1, 0, 0, 0 },
	{ MTXORB_OP_GPO_ON, 1, 0, 0, 0 },
	{ MTXORB_OP_CLEAR, 0, 0, MTXORB_DRAWS, 0 },
	{ MTXORB_OP_LED, 2, 0, MTXORB_REMEMBERED, MTXORB_HAS_LED_COMMAND },
	{ MTXORB_OP_REPEAT_OFF, 0, 0, MTXORB_REMEMBERED | MTXORB_RESERVED, MTXORB_HAS_REPEAT_OFF },
	{ MTXORB_OP_INIT_HBAR, 0, 0, MTXORB_DRAWS, MTXORB_HAS_FIGURES },
	{ MTXORB_OP_INIT_MEDIUM, 0, 0, MTXORB_DRAWS, MTXORB_HAS_FIGURES },
	{ MTXORB_OP_INIT_LARGE, 0, 0, MTXORB_DRAWS, MTXORB_HAS_LARGE_DIGITS },
	{ MTXORB_OP_MEDIUM_DIGIT, 3, 0, MTXORB_DRAWS, MTXORB_HAS_FIGURES },
	{ MTXORB_OP_INIT_VBAR_NARROW, 0, 0, MTXORB_DRAWS, MTXORB_HAS_FIGURES },
	{ MTXORB_OP_INIT_VBAR_WIDE, 0, 0, MTXORB_DRAWS, MTXORB_HAS_FIGURES },
	{ MTXORB_OP_HBAR, 4, 0, MTXORB_DRAWS, MTXORB_HAS_FIGURES },
	{ MTXORB_OP_REPEAT_MODE, 1, 0, MTXORB_REMEMBERED | MTXORB_RESERVED,
	  MTXORB_HAS_KEY_RELEASE },
	{ MTXORB_OP_COLOUR, 3, 0, MTXORB_REMEMBERED, MTXORB_HAS_RGB_OPTION },
	{ MTXORB_OP_STORE_CONTRAST, 1, 0, MTXORB_STORES, MTXORB_HAS_STORES },
	{ MTXORB_OP_REMEMBER, 1, 0, MTXORB_STORES | MTXORB_RESERVED, MTXORB_HAS_REMEMBER },
	{ MTXORB_OP_STORE_BRIGHTNESS, 1, 0, MTXORB_STORES, MTXORB_HAS_STORES },
	{ MTXORB_OP_BRIGHTNESS, 1, 0, MTXORB_REMEMBERED, MTXORB_HAS_BRIGHTNESS },
	{ MTXORB_OP_KEYPAD_LIGHT_OFF, 0, 0, 0, MTXORB_HAS_KEYPAD_LIGHT },
	{ MTXORB_OP_KEYPAD_BRIGHTNESS, 1, 0, MTXORB_REMEMBERED, MTXORB_HAS_KEYPAD_LIGHT },
	{ MTXORB_OP_STORE_AUTO_BACKLIGHT, 1, 0, MTXORB_STORES, MTXORB_HAS_KEYPAD_LIGHT },
	{ MTXORB_OP_REPLY_PORT, 1, 0, MTXORB_REMEMBERED | MTXORB_RESERVED, MTXORB_HAS_REPLY_PORT },
	{ MTXORB_OP_STORE_DIVISOR, 2, 0,
	  MTXORB_STORES | MTXORB_MOVES_LINK | MTXORB_SERIAL_ONLY, MTXORB_HAS_STORES },
	{ MTXORB_OP_LOAD_BANK, 1, 0, MTXORB_DRAWS, MTXORB_HAS_FIGURES },
	{ MTXORB_OP_STORE_BANK_GLYPH, 2 + MTXORB_GLYPH_ROWS, 0, MTXORB_STORES, MTXORB_HAS_STORES },
	{ MTXORB_OP_STORE_SCREEN_GLYPH, 1 + MTXORB_GLYPH_ROWS, 0, MTXORB_STORES,
	  MTXORB_HAS_STORES },
	{ MTXORB_OP_STORE_GPO, 2, 0, MTXORB_STORES, MTXORB_HAS_STORED_GPO },
	{ MTXORB_OP_W1, 1, 0, MTXORB_RESERVED, MTXORB_HAS_W1 },
	{ MTXORB_OP_LOCK, 3, 0, 0, MTXORB_HAS_DATA_LOCKS },
	{ MTXORB_OP_STORE_LOCK, 3, 0, MTXORB_STORES, MTXORB_HAS_DATA_LOCKS },
	{ MTXORB_BACKPACK_SIZE, 2, 0, MTXORB_STORES, MTXORB_IS_BACKPACK },
	{ MTXORB_OP_STORE_KEY_CODES, 0, 0, MTXORB_STORES, MTXORB_HAS_STORES },
	{ MTXORB_OP_RESET, 4, 2, 0, MTXORB_HAS_RESET },
};

static const struct {
	unsigned int speed;
	u8 code;
} mtxorb_speeds[] = {
	{ 1200, 83 }, { 2400, 41 }, { 4800, 207 }, { 9600, 103 }, { 19200, 51 },
	{ 28800, 34 }, { 38400, 25 }, { 57600, 16 }, { 76800, 12 }, { 115200, 8 },
};

const struct mtxorb_command *mtxorb_command_find(u8 opcode)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(mtxorb_commands); i++)
		if (mtxorb_commands[i].opcode == opcode)
			return &mtxorb_commands[i];

	return NULL;
}

/* Returns whether a text byte mistaken for @opcode could do harm that a refresh cannot undo. */
bool mtxorb_opcode_is_harmful(u8 opcode)
{
	const struct mtxorb_command *command = mtxorb_command_find(opcode);

	return command && ((command->flags & MTXORB_STORES) || opcode == MTXORB_OP_LOCK ||
			   opcode == MTXORB_OP_GPO_ON || opcode == MTXORB_OP_GPO_OFF);
}

/*
 * Returns the length of the command at @bytes, or 0 if there is no such command. @known is the
 * number of bytes available, and must be at least 2. If the command is incomplete, the result is
 * greater than @known, and may grow once more bytes are available.
 */
size_t mtxorb_command_length(const struct mtxorb_model *model, const u8 *bytes, size_t known)
{
	const struct mtxorb_command *command = mtxorb_command_find(bytes[1]);

	if (bytes[0] != MTXORB_PREFIX || !command)
		return 0;

	if (command->opcode == MTXORB_OP_STORE_SCREEN)
		return 2 + model->columns * model->rows;
	if (command->opcode == MTXORB_OP_STORE_KEY_CODES)
		return 2 + 2 * model->key_codes;
	if (command->opcode == MTXORB_OP_W1 && known > 2 && bytes[2] == MTXORB_W1_TRANSACTION)
		return W1_HEADER + (known < W1_HEADER ? 0 : DIV_ROUND_UP(bytes[4], 8));

	return 2 + command->arguments;
}

/* Returns the argument of "change baud rate" for @speed, or -ENOENT if @speed has none. */
int mtxorb_speed_code(unsigned int speed)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(mtxorb_speeds); i++)
		if (mtxorb_speeds[i].speed == speed)
			return mtxorb_speeds[i].code;

	return -ENOENT;
}

/* Returns the speed that either of the two speed commands sets; 0 if invalid. */
unsigned int mtxorb_command_speed(const u8 *bytes)
{
	unsigned int i, divisor;

	if (bytes[1] == MTXORB_OP_STORE_DIVISOR) {
		divisor = bytes[2] | bytes[3] << 8;
		if (divisor < MIN_DIVISOR || divisor > MAX_DIVISOR)
			return 0;
		return (MTXORB_BAUD_CLOCK + (divisor + 1) / 2) / (divisor + 1);
	}

	for (i = 0; i < ARRAY_SIZE(mtxorb_speeds); i++)
		if (mtxorb_speeds[i].code == bytes[2])
			return mtxorb_speeds[i].speed;

	return 0;
}

/* Returns the longest timeout, in minutes, that the "backlight on" command accepts. */
unsigned int mtxorb_max_minutes(const struct mtxorb_model *model)
{
	return model->features & MTXORB_HAS_WIDER_LIMITS ? 255 : 90;
}

static bool mtxorb_counts_to(u8 value, unsigned int last)
{
	return value >= 1 && value <= last;
}

/* @glyph points to a slot number, followed by the rows of the picture. */
static bool mtxorb_glyph_is_valid(const u8 *glyph)
{
	unsigned int row;

	for (row = 1; row <= MTXORB_GLYPH_ROWS; row++)
		if (glyph[row] >> MTXORB_GLYPH_COLUMNS)
			return false;

	return glyph[0] < MTXORB_GLYPHS;
}

static bool mtxorb_arguments_are_valid(const struct mtxorb_model *model, const u8 *bytes)
{
	unsigned int gpos = model->features & MTXORB_HAS_INDICATORS ? MTXORB_GPOS : model->gpos;
	unsigned int columns = model->columns, rows = model->rows;
	const u8 *arg = bytes + 2;

	switch (bytes[1]) {
	case MTXORB_OP_STORE_ADDRESS:
		/* The address is in 8-bit form, and must not be one that I2C reserves. */
		return !(arg[0] & 1) && arg[0] >= MTXORB_MIN_ADDRESS << 1 &&
		       arg[0] <= MTXORB_MAX_ADDRESS << 1;
	case MTXORB_OP_STORE_SPEED:
	case MTXORB_OP_STORE_DIVISOR:
		return mtxorb_command_speed(bytes);
	case MTXORB_OP_GOTO:
		return mtxorb_counts_to(arg[0], columns) && mtxorb_counts_to(arg[1], rows);
	case MTXORB_OP_LARGE_DIGIT:
		return mtxorb_counts_to(arg[0], columns - 2) && arg[1] <= 9;
	case MTXORB_OP_MEDIUM_DIGIT:
		return mtxorb_counts_to(arg[0], rows - 1) && mtxorb_counts_to(arg[1], columns) &&
		       arg[2] <= 9;
	case MTXORB_OP_VBAR:
		return mtxorb_counts_to(arg[0], columns) && arg[1] <= rows * MTXORB_GLYPH_ROWS;
	case MTXORB_OP_HBAR:
		return mtxorb_counts_to(arg[0], columns) && mtxorb_counts_to(arg[1], rows) &&
		       arg[2] <= 1 &&
		       arg[3] <= (arg[2] ? arg[0] : columns - arg[0] + 1) * MTXORB_GLYPH_COLUMNS;
	case MTXORB_OP_GLYPH:
	case MTXORB_OP_STORE_SCREEN_GLYPH:
		return mtxorb_glyph_is_valid(arg);
	case MTXORB_OP_STORE_BANK_GLYPH:
		return arg[0] < MTXORB_BANKS && mtxorb_glyph_is_valid(arg + 1);
	case MTXORB_OP_LOAD_BANK:
		return arg[0] < MTXORB_BANKS;
	case MTXORB_OP_GPO_OFF:
	case MTXORB_OP_GPO_ON:
		return mtxorb_counts_to(arg[0], gpos);
	case MTXORB_OP_STORE_GPO:
		return mtxorb_counts_to(arg[0], gpos) &&
		       (arg[1] <= 1 || (model->features & MTXORB_IS_FAN_BOARD));
	case MTXORB_BACKPACK_SIZE:
		return mtxorb_size_is_valid(arg[0], arg[1]) && arg[0] <= BACKPACK_COLUMNS &&
		       arg[1] <= BACKPACK_ROWS;
	case MTXORB_OP_LED:
		return arg[0] < MTXORB_INDICATORS && arg[1] <= (MTXORB_LED_GREEN | MTXORB_LED_RED);
	case MTXORB_OP_BACKLIGHT_ON:
		return arg[0] <= mtxorb_max_minutes(model);
	case MTXORB_OP_REPEAT_MODE:
	case MTXORB_OP_REMEMBER:
	case MTXORB_OP_REPLY_PORT:
		return arg[0] <= 1;
	case MTXORB_OP_STORE_AUTO_BACKLIGHT:
		return !(arg[0] & ~MTXORB_AUTO_ALL);
	case MTXORB_OP_LOCK:
	case MTXORB_OP_STORE_LOCK:
		return arg[0] == MTXORB_LOCK_KEY_1 && arg[1] == MTXORB_LOCK_KEY_2 &&
		       !(arg[2] & ~MTXORB_LOCK_ALL);
	case MTXORB_OP_W1:
		return arg[0] == MTXORB_W1_SEARCH ||
		       (arg[0] == MTXORB_W1_TRANSACTION && !(arg[1] & ~W1_FLAGS));
	case MTXORB_OP_RESET:
		return !memcmp(arg, MTXORB_RESET_KEY, strlen(MTXORB_RESET_KEY));
	default:
		return true;
	}
}

static bool mtxorb_firmware_knows(const struct mtxorb_model *model, u8 firmware, const u8 *bytes)
{
	if (bytes[1] == MTXORB_OP_GPO_ON || bytes[1] == MTXORB_OP_GPO_OFF)
		return model->gpos;
	if (bytes[1] == MTXORB_OP_STORE_CUSTOMER || bytes[1] == MTXORB_OP_READ_CUSTOMER)
		return firmware >= MTXORB_CUSTOMER_FIRMWARE;
	/* Old firmware has other speed codes, and a wrong code cuts it off. */
	if (firmware < MODERN_FIRMWARE &&
	    (bytes[1] == MTXORB_OP_STORE_SPEED || bytes[1] == MTXORB_OP_STORE_DIVISOR))
		return false;
	if (bytes[1] == MTXORB_OP_STORE_SPEED && mtxorb_command_speed(bytes) == 76800 &&
	    !(model->features & MTXORB_HAS_WIDER_LIMITS))
		return false;
	if (bytes[1] == MTXORB_OP_STORE_SPEED && mtxorb_command_speed(bytes) > 57600)
		return firmware >= FAST_FIRMWARE;

	return true;
}

/* Whether @model is the backpack, and writes its EEPROM when it gets the command @opcode */
bool mtxorb_backpack_stores(const struct mtxorb_model *model, u8 opcode)
{
	static const u8 opcodes[] = {
		MTXORB_OP_CONTRAST, MTXORB_OP_STORE_CONTRAST, MTXORB_OP_BRIGHTNESS,
		MTXORB_OP_STORE_BRIGHTNESS, MTXORB_OP_COLOUR, MTXORB_OP_SCROLL_ON,
		MTXORB_OP_SCROLL_OFF, MTXORB_OP_STORE_GPO, MTXORB_BACKPACK_SIZE,
	};

	return (model->features & MTXORB_IS_BACKPACK) && memchr(opcodes, opcode, sizeof(opcodes));
}

/*
 * Returns 0 if @bytes are exactly one command that the panel can carry out. Otherwise returns
 * -EINVAL for an unknown command or a wrong length, -EOPNOTSUPP if the model or its firmware lacks
 * the command, or -ERANGE if an argument is out of range.
 */
int mtxorb_command_check(const struct mtxorb_model *model, u8 firmware,
			 const u8 *bytes, size_t length)
{
	unsigned int lacks;

	if (length < 2 || length != mtxorb_command_length(model, bytes, length))
		return -EINVAL;
	lacks = mtxorb_command_find(bytes[1])->needs & ~mtxorb_model_features(model, firmware);
	if ((lacks && !mtxorb_backpack_stores(model, bytes[1])) ||
	    !mtxorb_firmware_knows(model, firmware, bytes))
		return -EOPNOTSUPP;

	return mtxorb_arguments_are_valid(model, bytes) ? 0 : -ERANGE;
}

/* Boards with fans have other commands from 0xc0 to 0xc5, which set a fan's power or store. */
static bool mtxorb_value_is_safe(const struct mtxorb_model *model, u8 value)
{
	if (!mtxorb_is_well_known(model->features) && value >= FIRST_FAN_OPCODE &&
	    value <= LAST_FAN_OPCODE)
		return false;

	return value != MTXORB_PREFIX && !mtxorb_opcode_is_harmful(value);
}

/*
 * If a command loses its opcode, the panel takes the value for the opcode. If it loses its prefix,
 * a value of 0xfe begins a new command. Returns the nearest value that can then do no harm.
 */
static u8 mtxorb_nearest_safe_value(const struct mtxorb_model *model, u8 value)
{
	unsigned int distance;

	for (distance = 0; ; distance++) {
		if (mtxorb_value_is_safe(model, value + distance))
			return value + distance;
		if (mtxorb_value_is_safe(model, value - distance))
			return value - distance;
	}
}

/* A VFD has four steps, and even the dimmest is lit. */
static size_t mtxorb_translate_dimming(const struct mtxorb_model *model, u8 *bytes, size_t length)
{
	if (!bytes[2]) {
		bytes[1] = MTXORB_OP_BACKLIGHT_OFF;
		return 2;
	}

	bytes[1] = MTXORB_VFD_DIMMING;
	bytes[2] = model->features & MTXORB_IS_BRIGHTEST_AT_0 ? 3 - bytes[2] / 64 : bytes[2] / 64;

	return length;
}

/*
 * Commands are made in the form of the five manuals. This rewrites one for a model that wants
 * another form, or whose value is not safe to send. Returns its new length, which is never longer.
 */
size_t mtxorb_command_translate(const struct mtxorb_model *model, u8 *bytes, size_t length)
{
	static const u8 levels[] = {
		MTXORB_OP_CONTRAST, MTXORB_OP_BRIGHTNESS, MTXORB_OP_KEYPAD_BRIGHTNESS,
		MTXORB_OP_COLOUR, MTXORB_OP_DEBOUNCE, MTXORB_OP_BACKLIGHT_ON,
	};
	size_t i;

	if ((model->features & MTXORB_IS_SINGLE_GPO) &&
	    (bytes[1] == MTXORB_OP_GPO_ON || bytes[1] == MTXORB_OP_GPO_OFF))
		return 2;
	if ((model->features & MTXORB_IS_VFD) && bytes[1] == MTXORB_OP_BRIGHTNESS)
		return mtxorb_translate_dimming(model, bytes, length);

	/* The backpack gets a level only when the user stores one, and that must be exact. */
	if (model->features & MTXORB_IS_BACKPACK) {
		if (bytes[1] == MTXORB_OP_COLOUR)
			bytes[1] = MTXORB_BACKPACK_COLOUR;
	} else if (memchr(levels, bytes[1], sizeof(levels))) {
		for (i = 2; i < length; i++)
			bytes[i] = mtxorb_nearest_safe_value(model, bytes[i]);
	}

	return length;
}
