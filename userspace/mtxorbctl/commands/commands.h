/* SPDX-License-Identifier: GPL-2.0 */
/* commands/ has one file for each command of mtxorbctl, or a few for a large one. */
#ifndef MTXORBCTL_COMMANDS_H
#define MTXORBCTL_COMMANDS_H

#include "../ctl.h"

extern const struct command address_command, alert_command, apply_command, attach_command,
	bank_command, bar_command, clear_command, configure_command, customer_command,
	detach_command, detect_command, digits_command, get_command, glyph_command, gpo_command,
	info_command, input_command, keycodes_command, keys_command, led_command, list_command,
	lock_command, menu_command, models_command, print_command, raw_command, rescue_command,
	reset_command, screen_command, selftest_command, sensors_command, set_command,
	speed_command, startup_command, store_command, unlock_command;

/* apply.c uses these too. Each is in the file that its name starts with, such as address.c. */
struct mtxorb_message address_message(const char *text);
struct mtxorb_message customer_message(const char *text, bool hex);
void glyph_add_stored(unsigned int bank, unsigned int slot, const u8 *rows);
void gpo_add(const char *number, bool on, bool store);
void keycodes_add(const char *down, const char *up, bool hex);
unsigned int led_parse_number(const char *text);
u8 led_parse_colour(const char *text);
void led_add(unsigned int led, u8 colour, bool store);
u8 lock_parse(const char *words);
struct mtxorb_message lock_message(u8 locks, bool store);
struct mtxorb_message speed_message(const char *text);
const char *startup_add_row(struct mtxorb_screen *screen, unsigned int y, const char *text,
			    bool backslashes);
void startup_add(struct mtxorb_screen *screen);

/* configure.c */
int configure_panel(void);
void check_config_sections(void);

#endif
