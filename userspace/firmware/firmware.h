/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The firmware of a Matrix Orbital character panel, as the vendor's manuals describe it.
 *
 * The files in this folder use no other code of the project, so that they can check the driver's.
 * They do no I/O, allocate no memory and read no clock. The caller passes in the time, in
 * nanoseconds from any starting point.
 */
#ifndef EMU_FIRMWARE_H
#define EMU_FIRMWARE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#endif

#define EMU_US		UINT64_C(1000)
#define EMU_MS		UINT64_C(1000000)
#define EMU_SECOND	UINT64_C(1000000000)
#define EMU_NEVER	UINT64_MAX

/* The time that the firmware takes to handle a byte or a cell, and to store a byte. */
#define EMU_BYTE_COST	(50 * EMU_US)
#define EMU_BACKPACK_BYTE_COST	(204 * EMU_US)
#define EMU_STORE_COST	(8 * EMU_MS)

enum {
	EMU_PREFIX = 0xfe,
	EMU_MAX_CELLS = 160,
	EMU_GLYPHS = 8,
	EMU_GLYPH_ROWS = 8,
	EMU_GLYPH_WIDTH = 5,
	EMU_BANK_SIZE = EMU_GLYPHS * EMU_GLYPH_ROWS,
	EMU_BANKS = 5,
	EMU_MAX_COLUMNS = 40,
	EMU_MAX_ROWS = 6,
	EMU_OUTPUTS = 6,	/* those with a stored start-up state */
	EMU_MAX_OUTPUTS = 7,
	EMU_LEDS = 3,
	EMU_KEYS = 25,
	EMU_KEY_BUFFER = 10,
	EMU_CUSTOMER_SIZE = 16,
	EMU_MAX_REPLY = 512,
	EMU_MIN_SPEED = 976,
	EMU_MAX_SPEED = 153846,
	/* Command counters are indexed by opcode. The two 1-Wire commands come after those. */
	EMU_OP_W1_TRANSACTION = 256,
	EMU_OP_W1_SEARCH,
	EMU_OPS,
};

enum emu_feature {
	EMU_HAS_LEDS = 0x01,
	EMU_HAS_KEYPAD_LIGHT = 0x02,
	EMU_HAS_COLOUR = 0x04,
	EMU_HAS_LARGE_DIGITS = 0x08,
	EMU_HAS_ONEWIRE = 0x10,
	EMU_HAS_LED_COMMAND = 0x20,
	EMU_HAS_RESET = 0x40,
	EMU_JAPANESE_ROM = 0x80,
	EMU_INVERTED_LEDS = 0x100,
	/* The LK202-25 and LK204-25 have older manuals, which differ from the other three. */
	EMU_OLD_MANUAL = 0x200,
	/* The model has every command of commands.c whose needs it meets. */
	EMU_FULL_SET = 0x400,

	/* What the other models have beyond their common commands; see family.c. */
	EMU_HAS_KEYS = 0x800,
	EMU_HAS_REPEAT_MODE = 0x1000,
	EMU_HAS_REMEMBER = 0x2000,
	EMU_HAS_BRIGHTNESS = 0x4000,
	EMU_HAS_CONTRAST = 0x8000,
	EMU_HAS_NUMBERED_OUTPUTS = 0x10000,
	EMU_HAS_UNNUMBERED_OUTPUT = 0x20000,
	EMU_HAS_OUTPUTS_ON_KEYPAD = 0x40000,
	EMU_HAS_FANS = 0x80000,
	EMU_HAS_VFD_DIMMING = 0x100000,
	EMU_VFD_0_BRIGHTEST = 0x200000,
	EMU_FACTORY_WRAP_OFF = 0x400000,
	/* The type does not tell the size, so the model's size is only a default. */
	EMU_ANY_SIZE = 0x800000,
	/* Adafruit's firmware, which has the commands of backpack.c. */
	EMU_BACKPACK = 0x1000000,
	/* Below firmware 5.0 the model follows its legacy manual. */
	EMU_HAS_LEGACY_FIRMWARE = 0x2000000,
};

/* The variants of a model differ only in their type and in the suffix of their name. */
enum emu_variant { EMU_PLAIN, EMU_USB, EMU_RS422, EMU_TC, EMU_VARIANTS };

struct emu_model {
	const char *name;
	const char *keys;	/* the keys' factory letters; NULL if a reading chooses them */
	unsigned int features;
	uint8_t types[EMU_VARIANTS];	/* 0 if there is no such variant */
	uint8_t firmware;	/* the default version; 0x84 means 8.4 */
	uint8_t columns, rows;
	uint8_t outputs;
};

/*
 * A "reading" chooses how to interpret a point on which the manuals are silent or disagree. Value 0
 * of each reading is the default.
 */
enum emu_reading {
	EMU_R_SCROLL,
	EMU_R_GLYPH_CURSOR,
	EMU_R_BACKSPACE,
	EMU_R_LINE_FEED,
	EMU_R_FORM_FEED,
	EMU_R_RETURN,
	EMU_R_HBAR_CLEARS,
	EMU_R_ROM,
	EMU_R_REMEMBER_STORED,
	EMU_R_LOCK_STORED,
	EMU_R_SETTING_LOCK,
	EMU_R_LED_POLARITY,
	EMU_R_HEADER_GPOS,
	EMU_R_KEYS_4T,
	EMU_R_KEYMAP_7T,
	EMU_R_I2C_KEYS,
	EMU_R_KEY_MORE_BIT,
	EMU_R_KEY_FLUSH,
	EMU_R_W1_CRC,
	EMU_R_W1_WRITE_REPLY,
	EMU_R_W1_EMPTY,
	EMU_R_CURSOR_BACK,
	EMU_R_RELIGHT,
	EMU_R_CURSOR_COMMANDS,
	EMU_R_I2C_TRANSFERS,
	EMU_R_REPLIES,
	EMU_R_CLEAR,
	EMU_R_SCROLL_ROW,
	EMU_R_VBAR_CLEARS,
	EMU_R_GLYPH_CHANGE,
	EMU_R_KEYPAD_RELIGHT,
	EMU_R_KEYPAD_OFF,
	EMU_R_UNFINISHED_COMMAND,
	EMU_R_UNKNOWN_OPCODE,
	EMU_R_VFD_BRIGHTEST,
	EMU_R_SETTINGS_STORED,
	EMU_READINGS,
};

struct emu_reading_info {
	const char *name;
	const char *values[5];	/* ends with NULL */
};

/* A setting has a current value, and a power-on value that is stored in the EEPROM. */
enum emu_setting {
	EMU_SPEED,
	EMU_ADDRESS,		/* 7-bit */
	EMU_SERIAL,		/* replies go to the serial pin, not to I2C */
	EMU_SCROLL,
	EMU_WRAP,
	EMU_UNDERLINE,
	EMU_BLOCK,
	EMU_AUTOTRANSMIT,
	EMU_REPEAT,
	EMU_DEBOUNCE,
	EMU_BACKLIGHT,
	EMU_BACKLIGHT_MINUTES,
	EMU_BRIGHTNESS,
	EMU_CONTRAST,
	EMU_RED,
	EMU_GREEN,
	EMU_BLUE,
	EMU_KEYPAD_BRIGHTNESS,
	EMU_AUTO_BACKLIGHT,
	EMU_REMEMBER,
	EMU_DATA_LOCK,
	EMU_OUTPUT1,
	EMU_LED1 = EMU_OUTPUT1 + EMU_OUTPUTS,
	EMU_SETTINGS = EMU_LED1 + EMU_LEDS,
	/* The settings from here on are never stored. */
	EMU_OUTPUT7 = EMU_SETTINGS,
	EMU_ALL_SETTINGS,
};

struct emu_setting_info {
	const char *name;
	uint32_t factory, min, max;
};

enum emu_repeat { EMU_TYPEMATIC, EMU_HOLD, EMU_NO_REPEAT };
enum emu_led { EMU_LED_OFF, EMU_LED_GREEN, EMU_LED_RED, EMU_LED_YELLOW };
enum emu_port { EMU_PORT_SERIAL, EMU_PORT_I2C };

enum emu_data_lock {
	EMU_DATA_LOCK_ADDRESS = 0x08,
	EMU_DATA_LOCK_SETTING = 0x10,
	EMU_DATA_LOCK_COMMAND = 0x40,
	EMU_DATA_LOCK_DISPLAY = 0x80,
	EMU_DATA_LOCK_ALL = 0xd8,
};

/* The set of glyphs that was last loaded into the glyph RAM. 0 to 4 are the stored banks. */
enum emu_bank {
	EMU_BANK_STARTUP,
	EMU_BANK_HBAR,
	EMU_BANK_VBAR,
	EMU_BANK_MEDIUM,
	EMU_BANK_LARGE,
	EMU_BUILTIN_HBAR,
	EMU_BUILTIN_VBAR_NARROW,
	EMU_BUILTIN_VBAR_WIDE,
	EMU_BUILTIN_MEDIUM,
	EMU_BUILTIN_LARGE,
	EMU_BANK_NONE,
};

struct emu_eeprom {
	uint32_t setting[EMU_SETTINGS];
	uint8_t screen[EMU_MAX_CELLS];
	uint8_t bank[EMU_BANKS][EMU_BANK_SIZE];
	uint8_t key_down[EMU_KEYS];
	uint8_t key_up[EMU_KEYS];
	uint8_t customer[EMU_CUSTOMER_SIZE];
	uint8_t columns, rows;	/* the size at power-on; not in the EEPROM file */
};

struct emu_counters {
	uint64_t eeprom_writes;
	uint64_t ignored;
	uint64_t violations;
	uint64_t keys_dropped;
	uint64_t output_edges[EMU_MAX_OUTPUTS];
	uint64_t output_edge_at[EMU_MAX_OUTPUTS][2];	/* when each last went off, and on */
	uint64_t commands[EMU_OPS];
	char violation[128];	/* the message of the first violation */
};

struct emu_keypad {
	uint8_t buffer[EMU_KEY_BUFFER];
	unsigned int buffered;
	bool down[EMU_KEYS];
	bool omitted[EMU_KEYS];	/* this press only turned the lights on */
	unsigned int repeating;
	uint64_t repeat_at;
};

enum {
	EMU_W1_DEVICES = 32,
	EMU_W1_ROM_SIZE = 8,
	EMU_W1_ROM_BITS = 64,
	EMU_W1_SEARCH_ROM = 0xf0,
};

enum emu_w1_family { EMU_DS2401 = 0x01, EMU_DS18B20 = 0x28 };

enum emu_w1_state {
	EMU_W1_IDLE,
	EMU_W1_ROM_COMMAND,
	EMU_W1_READ_ROM,
	EMU_W1_MATCH_ROM,
	EMU_W1_SEARCH,
	EMU_W1_FUNCTION,
	EMU_W1_CONVERTING,
	EMU_W1_READ_PAD,
	EMU_W1_WRITE_PAD,
};

struct emu_w1_device {
	uint64_t serial;
	uint8_t rom[EMU_W1_ROM_SIZE];
	enum emu_w1_state state;
	unsigned int slot;	/* time slots since this state began */
	uint8_t shift;		/* the last eight bits on the bus */

	/* DS18B20 only. */
	int millidegrees;
	uint8_t pad[9];
	uint8_t stored[3];
	bool alarm;
	bool converting;
	int sample;		/* sixteenths of a degree */
	uint64_t ready_at;
};

struct emu_w1_bus {
	struct emu_w1_device devices[EMU_W1_DEVICES];
	unsigned int count;
	uint64_t now;
	uint64_t time_slack;		/* a conversion may finish this much sooner */
};

struct emu_command;

struct emu_parser {
	bool prefixed;
	const struct emu_command *command;	/* the command that waits for its arguments */
	uint8_t args[EMU_MAX_CELLS];
	unsigned int count;
	enum emu_port port;
	uint64_t last_byte_at;
	bool storing;		/* the running command writes the EEPROM */
	bool stored;		/* the running command has stored a setting */
	uint64_t cost;
};

struct emu_panel {
	/* The caller may change these after emu_init(). */
	uint8_t type;
	uint8_t firmware;
	uint8_t reading[EMU_READINGS];
	struct emu_eeprom eeprom;
	struct emu_w1_bus w1;
	uint64_t time_slack;		/* how much earlier the current byte may really have come */
	bool lenient;			/* see lenient.c */
	/* If set, this function is called after each command that was executed. */
	void (*listener)(void *context, uint8_t opcode, const uint8_t *args, unsigned int count);
	void *listener_context;

	const struct emu_model *model;
	bool powered;
	uint64_t now;
	uint64_t restarted_at;	/* when the latest software reset finishes */
	uint32_t setting[EMU_ALL_SETTINGS];

	uint8_t columns, rows;
	uint8_t glass[EMU_MAX_CELLS];	/* the screen, row by row */
	bool written[EMU_MAX_CELLS];	/* set by every write to a cell; for the caller to clear */
	uint8_t glyphs[EMU_BANK_SIZE];
	enum emu_bank bank;
	/*
	 * The cursor, counted from 0. While a lazy scroll is pending, the column is one past the
	 * last. With wrapping off, a two-row model also has the invisible rows 2 and 3.
	 */
	unsigned int column, row;
	int miscount;	/* how far the counter that ends a row is ahead of the column */

	bool awaits_brightness, awaits_on;	/* with relight=both, what the light still needs */
	bool keypad_light;
	uint64_t lights_off_at;
	uint64_t greet_at;	/* when the backpack sends its power-up line */
	struct emu_keypad keypad;
	struct emu_parser parser;

	/* The bytes that the panel sent during the latest call. The next call clears them. */
	uint8_t reply[EMU_MAX_REPLY];
	unsigned int reply_size;
	unsigned int search_packets;	/* packets in the reply if it is to a 1-Wire search, or 0 */

	struct emu_counters counters;
	bool executed[EMU_OPS];
};

static inline bool emu_has(const struct emu_panel *panel, enum emu_feature feature)
{
	return panel->model->features & feature;
}

static inline uint64_t emu_byte_cost(const struct emu_panel *panel)
{
	return emu_has(panel, EMU_BACKPACK) ? EMU_BACKPACK_BYTE_COST : EMU_BYTE_COST;
}

static inline unsigned int emu_cells(const struct emu_model *model)
{
	return model->columns * model->rows;
}

static inline unsigned int emu_screen_cells(const struct emu_panel *panel)
{
	return panel->columns * panel->rows;
}

/* Returns the setting that holds an output's state. @output counts from 0. */
static inline enum emu_setting emu_output(unsigned int output)
{
	return output < EMU_OUTPUTS ? EMU_OUTPUT1 + output : EMU_OUTPUT7;
}

/* panel.c */
void emu_init(struct emu_panel *panel, const struct emu_model *model);
bool emu_set_size(struct emu_panel *panel, unsigned int columns, unsigned int rows);
void emu_power_on(struct emu_panel *panel, uint64_t now);
void emu_power_off(struct emu_panel *panel);
void emu_override(struct emu_panel *panel, uint64_t now);

/* lenient.c */
void emu_become(struct emu_panel *panel, const struct emu_panel *other);
void emu_feed_leniently(struct emu_panel *panel, uint8_t byte, uint64_t now);
void emu_input_paused(struct emu_panel *panel, uint64_t now);

/* timers.c */
uint64_t emu_next_timer(const struct emu_panel *panel);
void emu_tick(struct emu_panel *panel, uint64_t now);

/* effects.c */
void emu_violation(struct emu_panel *panel, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* parser.c. emu_feed() takes one byte, and returns how long it keeps the firmware busy. */
uint64_t emu_feed(struct emu_panel *panel, uint8_t byte, enum emu_port port, uint64_t now);
bool emu_midcommand(const struct emu_panel *panel);
unsigned int emu_store_remaining(const struct emu_panel *panel);

/* models.c. The table ends with a NULL name. */
extern const struct emu_model emu_models[];
extern const char *const emu_suffixes[EMU_VARIANTS];
const struct emu_model *emu_find_model(const char *name);
uint8_t emu_find_type(const char *name);

/* readings.c */
extern const struct emu_reading_info emu_readings[EMU_READINGS];
int emu_find_reading(const char *name);
bool emu_set_reading(struct emu_panel *panel, const char *name, const char *value);
void emu_set_harsh(struct emu_panel *panel);
const char *emu_reading(const struct emu_panel *panel, enum emu_reading reading);
bool emu_reading_is(const struct emu_panel *panel, enum emu_reading reading, const char *value);

/* keypad.c. A key is named by its factory letter. */
const char *emu_keys(const struct emu_panel *panel);
bool emu_key(struct emu_panel *panel, char letter, bool down, uint64_t now);
void emu_emit(struct emu_panel *panel, uint8_t code);
uint8_t emu_next_key(struct emu_panel *panel, enum emu_port port);

/* outputs.c */
enum emu_led emu_led(const struct emu_panel *panel, unsigned int led);

/*
 * character-rom.c. emu_unicode() returns EMU_USER_GLYPH + n for user glyph n, and U+FFFD for a code
 * whose appearance is not known for certain.
 */
#define EMU_USER_GLYPH 0xe000
bool emu_japanese(const struct emu_panel *panel);
uint32_t emu_unicode(bool japanese, uint8_t code);

/* The dots of one cell, row by row from the top. Bit 4 of a row is its leftmost dot. */
struct emu_dots {
	uint8_t rows[EMU_GLYPH_ROWS];
};

/* The gap to the right of a cell, from x = EMU_GLYPH_WIDTH on, has no dots. */
static inline bool emu_dot(const struct emu_dots *dots, int x, int y)
{
	return dots->rows[y] & (0x10 >> x);
}

/*
 * font.c. emu_code_dots() returns the dots of a character code, given the glyph RAM in @glyphs.
 * emu_cell_dots() includes the cursor, with the blinking block in its dark phase.
 */
struct emu_dots emu_code_dots(bool japanese, const uint8_t *glyphs, uint8_t code);
struct emu_dots emu_cell_dots(const struct emu_panel *panel, unsigned int column, unsigned int row);
void emu_underline(struct emu_dots *dots);

/* eeprom.c */
extern const struct emu_setting_info emu_settings[EMU_SETTINGS];

/* onewire-bus.c */
struct emu_w1_device *emu_w1_find(struct emu_w1_bus *bus, uint64_t serial);
bool emu_w1_add(struct emu_w1_bus *bus, enum emu_w1_family family, uint64_t serial);
void emu_w1_remove(struct emu_w1_bus *bus, struct emu_w1_device *device);
unsigned int emu_w1_search_depth(const struct emu_w1_bus *bus);

#endif
