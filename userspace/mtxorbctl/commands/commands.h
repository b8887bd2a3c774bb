/* SPDX-License-Identifier: GPL-2.0 */
/* commands/ has one file for each command of mtxorbctl, and a few files that several share. */
#ifndef MTXORBCTL_COMMANDS_H
#define MTXORBCTL_COMMANDS_H

#include "../batch/batch.h"
#include "../../lib/widgets/widgets.h"

extern const struct command address_command, alert_command, apply_command, attach_command,
	bank_command, bar_command, clear_command, configure_command, customer_command,
	detach_command, detect_command, digits_command, get_command, glyph_command, gpo_command,
	info_command, input_command, keycodes_command, keys_command, led_command, list_command,
	lock_command, menu_command, models_command, print_command, raw_command, rescue_command,
	reset_command, screen_command, selftest_command, sensors_command, set_command,
	speed_command, startup_command, store_command, unlock_command;

#define USUAL_PRIORITY	50

/* apply.c uses these too. Each is in the file that its name starts with, such as address.c. */
void address_add(struct batch *batch, const char *text);
void customer_add(struct batch *batch, const char *text, bool hex);
void glyph_add_stored(struct batch *batch, unsigned int bank, unsigned int slot, const u8 *rows);
void gpo_add(struct batch *batch, const char *number, const char *state, bool store);
void keycodes_add(struct batch *batch, const char *down, const char *up, bool hex);
void led_add(struct batch *batch, const char *number, const char *colour, bool store);
void led_add_until_close(struct batch *batch, const char *number, const char *colour);
u8 lock_parse(const char *words);
struct mtxorb_message lock_message(u8 locks, bool store);
void speed_add(struct batch *batch, const char *text);
const char *startup_add_row(const struct batch *batch, struct mtxorb_screen *screen, unsigned int y,
			    const char *text, bool backslashes);
void startup_add(struct batch *batch, struct mtxorb_screen *screen);

/* configure.c */
bool configure_panel(struct panel *panel);
void check_config_sections(void);

/* text.c */
const char *text_of_arguments(char **args);
enum align parse_align(const char *text);
struct reader reader_of(const char *text, size_t length, bool backslashes);
void refuse_bad_backslash(const struct reader *reader);
bool warn_of_unshown(const struct batch *batch, const u32 *cells, size_t count);

/* dialog.c */
struct dialog_options {
	const char *title;	/* these four are the values of the options, or NULL */
	const char *timeout;
	const char *keys;
	const char *secret;
	const char *form;	/* how --keys is written, for messages */
	unsigned int most_keys;
	bool edits;		/* digits can do the work of down, and right cannot do that of OK */
};

struct line dialog_row(const char *argument);
void dialog_run(struct dialog *dialog, const struct dialog_options *options,
		void (*start)(struct dialog *dialog));
unsigned int dialog_priority(const struct panel *panel, const char *given, unsigned int usual);

/* describe.c */
void describe_json(const struct panel *panel);
void describe_fields(const struct panel *panel);
void describe_line(const struct panel *panel);

#endif
