/* SPDX-License-Identifier: GPL-2.0 */
/* What the files in firmware/ share. No other folder includes this header. */
#ifndef EMU_FIRMWARE_INTERNAL_H
#define EMU_FIRMWARE_INTERNAL_H

#include "firmware.h"

enum emu_command_flag {
	/* The command stores always, or only while Remember mode is on. */
	EMU_STORES = 0x01,
	EMU_REMEMBERED = 0x02,
	EMU_REMEMBERED_OLD = 0x04,	/* only on models with EMU_OLD_MANUAL */
	EMU_REMEMBERED_NEW = 0x08,	/* only on the other models */
	/* The command changes nothing except the EEPROM. */
	EMU_STORE_ONLY = 0x10,
	/* Each data byte of the command is stored as it arrives. */
	EMU_STREAMED = 0x20,
	/* These flags decide which data locks block the command. */
	EMU_DRAWS = 0x40,
	EMU_ADDRESSING = 0x80,
	EMU_ADJUSTS = 0x100,
	EMU_SETS_DATA_LOCK = 0x200,		/* no data lock blocks such a command */
	/* With EMU_STORES: the command writes only values that differ from the stored ones. */
	EMU_IF_CHANGED = 0x400,
	/* Legacy firmware lacks the command. */
	EMU_NOT_LEGACY = 0x800,
};

/*
 * @run is the handler. If the handler reports a violation, it changes nothing and returns false. A
 * command without a handler sets @setting to its argument, or to @value if it takes no argument.
 *
 * @needs lists the features that the model must have, and @since is the first firmware version with
 * the command. @length, if set, gives the number of argument bytes in place of @args.
 */
struct emu_command {
	uint8_t opcode;
	uint8_t args;
	unsigned int flags;
	bool (*run)(struct emu_panel *panel, const uint8_t *args);
	enum emu_setting setting;
	uint8_t value;
	unsigned int needs;
	uint8_t since;
	unsigned int (*length)(const struct emu_panel *panel);
};

enum { EMU_OP_OUTPUT_OFF = 0x56, EMU_OP_OUTPUT_ON = 0x57 };

/* No port has this speed. Legacy firmware stores it for a speed code that it does not list. */
#define EMU_CUT_OFF_SPEED 1500

static inline bool emu_is_legacy(const struct emu_panel *panel)
{
	return emu_has(panel, EMU_HAS_LEGACY_FIRMWARE) && panel->firmware < 0x50;
}

/* effects.c */
void emu_begin_call(struct emu_panel *panel, uint64_t now);
void emu_send(struct emu_panel *panel, const uint8_t *bytes, unsigned int size);
void emu_set(struct emu_panel *panel, enum emu_setting setting, uint32_t value);
bool emu_reject(struct emu_panel *panel, const char *why);
bool emu_in_range(struct emu_panel *panel, const char *what, unsigned int value,
		  unsigned int min, unsigned int max);

/* parser.c */
uint64_t emu_command_deadline(const struct emu_panel *panel);
void emu_expire_command(struct emu_panel *panel);

/* commands.c */
const struct emu_command *emu_find_command(uint8_t opcode);

/* family.c */
const struct emu_command *emu_family_command(const struct emu_panel *panel, uint8_t opcode);
const struct emu_command *emu_any_command(uint8_t opcode);

/* backpack.c */
const struct emu_command *emu_backpack_command(uint8_t opcode);
void emu_backpack_greet(struct emu_panel *panel);

/* fans.c */
bool emu_do_fan_duty(struct emu_panel *panel, const uint8_t *args);
bool emu_do_fan_period(struct emu_panel *panel, const uint8_t *args);
bool emu_do_fan_startup_duty(struct emu_panel *panel, const uint8_t *args);
bool emu_do_fan_frequency(struct emu_panel *panel, const uint8_t *args);

/* eeprom.c */
uint32_t emu_factory_setting(const struct emu_model *model, enum emu_setting setting);
void emu_eeprom_factory(struct emu_eeprom *eeprom, const struct emu_model *model);

/* system.c */
unsigned int emu_customer_length(const struct emu_panel *panel);
bool emu_do_speed(struct emu_panel *panel, const uint8_t *args);
bool emu_do_divisor(struct emu_panel *panel, const uint8_t *args);
bool emu_do_address(struct emu_panel *panel, const uint8_t *args);
bool emu_do_reset(struct emu_panel *panel, const uint8_t *args);
bool emu_do_data_lock(struct emu_panel *panel, const uint8_t *args);
bool emu_do_write_customer(struct emu_panel *panel, const uint8_t *args);
bool emu_do_read_customer(struct emu_panel *panel, const uint8_t *args);
bool emu_do_version(struct emu_panel *panel, const uint8_t *args);
bool emu_do_type(struct emu_panel *panel, const uint8_t *args);

/* screen.c */
void emu_put_cell(struct emu_panel *panel, unsigned int column, unsigned int row, uint8_t code);
void emu_text(struct emu_panel *panel, uint8_t byte);
void emu_disturb_cursor(struct emu_panel *panel);
unsigned int emu_screen_length(const struct emu_panel *panel);
bool emu_do_clear(struct emu_panel *panel, const uint8_t *args);
bool emu_do_goto(struct emu_panel *panel, const uint8_t *args);
bool emu_do_home(struct emu_panel *panel, const uint8_t *args);
bool emu_do_back(struct emu_panel *panel, const uint8_t *args);
bool emu_do_cursor_style(struct emu_panel *panel, const uint8_t *args);
bool emu_do_forward(struct emu_panel *panel, const uint8_t *args);
bool emu_do_startup_screen(struct emu_panel *panel, const uint8_t *args);

/* glyphs.c */
bool emu_do_glyph(struct emu_panel *panel, const uint8_t *args);
bool emu_do_store_glyph(struct emu_panel *panel, const uint8_t *args);
bool emu_do_startup_glyph(struct emu_panel *panel, const uint8_t *args);
bool emu_do_load_bank(struct emu_panel *panel, const uint8_t *args);
bool emu_do_load_builtin(struct emu_panel *panel, const uint8_t *args);

/* bars-digits.c */
void emu_builtin_glyphs(enum emu_bank set, uint8_t *glyphs);
bool emu_do_hbar(struct emu_panel *panel, const uint8_t *args);
bool emu_do_vbar(struct emu_panel *panel, const uint8_t *args);
bool emu_do_medium_digit(struct emu_panel *panel, const uint8_t *args);
bool emu_do_large_digit(struct emu_panel *panel, const uint8_t *args);

/* outputs.c */
bool emu_do_output(struct emu_panel *panel, const uint8_t *args);
bool emu_do_startup_output(struct emu_panel *panel, const uint8_t *args);
bool emu_do_keypad_pins(struct emu_panel *panel, const uint8_t *args);
bool emu_do_led(struct emu_panel *panel, const uint8_t *args);

/* backlights.c */
void emu_start_light_timer(struct emu_panel *panel);
bool emu_wake_lights(struct emu_panel *panel);
bool emu_do_backlight_on(struct emu_panel *panel, const uint8_t *args);
bool emu_do_backlight_off(struct emu_panel *panel, const uint8_t *args);
bool emu_do_brightness(struct emu_panel *panel, const uint8_t *args);
bool emu_do_vfd_brightness(struct emu_panel *panel, const uint8_t *args);
bool emu_do_colour(struct emu_panel *panel, const uint8_t *args);
bool emu_do_keypad_light_off(struct emu_panel *panel, const uint8_t *args);
bool emu_do_keypad_brightness(struct emu_panel *panel, const uint8_t *args);
bool emu_do_auto_backlight(struct emu_panel *panel, const uint8_t *args);

/* keypad.c */
void emu_repeat_key(struct emu_panel *panel);
unsigned int emu_keymap_length(const struct emu_panel *panel);
bool emu_do_autotransmit(struct emu_panel *panel, const uint8_t *args);
bool emu_do_poll(struct emu_panel *panel, const uint8_t *args);
bool emu_do_clear_keys(struct emu_panel *panel, const uint8_t *args);
bool emu_do_repeat(struct emu_panel *panel, const uint8_t *args);
bool emu_do_keymap(struct emu_panel *panel, const uint8_t *args);

/* onewire-bus.c */
uint8_t emu_crc8(const uint8_t *bytes, size_t size);
void emu_w1_power_on(struct emu_w1_bus *bus);
bool emu_w1_reset(struct emu_w1_bus *bus);
bool emu_w1_slot(struct emu_w1_bus *bus, bool bit);

/* onewire-master.c */
unsigned int emu_onewire_length(const struct emu_panel *panel);
bool emu_do_onewire(struct emu_panel *panel, const uint8_t *args);

#endif
