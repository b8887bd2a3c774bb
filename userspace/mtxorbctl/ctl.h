/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the commands of mtxorbctl share. Unlike the library's, these functions print and exit.
 *
 * A command parses its arguments, opens the panel, checks the arguments against the model, and
 * sends. Bad input therefore changes nothing on the panel.
 */
#ifndef MTXORBCTL_CTL_H
#define MTXORBCTL_CTL_H

#include <err.h>
#include <json.h>
#include <stdio.h>
#include <stdlib.h>
#include <stdnoreturn.h>

#include "../lib/panel/driver/driver.h"
#include "../lib/widgets/widgets.h"

#define EXIT_NO_KEY	3

/* arguments.c */
#define MAX_SECONDS	1000000
#define LED_COLOURS	4

extern const char * const led_colours[LED_COLOURS];

#define refuse(...)	quit(refusal(__VA_ARGS__))

noreturn void quit(int error);
int must(int ret);
void *allocate(size_t count, size_t size);
int parse_seconds(const char *what, const char *text);
double parse_amount(const char *what, const char *text);
u8 parse_address(const char *what, const char *text);
size_t parse_bytes(const char *what, const char *text, u8 *bytes, size_t room);

/* options.c */
#define ANY	(-1)	/* as max_args: no limit */

/*
 * A command-line option. Parsing sets *@value to the argument, or to "yes" if it takes none. If
 * @most is not 0, the option may be given that often, and @value is an array that ends with NULL.
 */
struct flag {
	const char *name;
	const char *argument;
	const char **value;
	const char *help;
	unsigned int most;
};

/* @run gets the arguments, which end with NULL. What it leaves in the batch is sent afterwards. */
struct command {
	const char *name;
	const char *arguments;
	const char *summary;
	int min_args;
	int max_args;
	struct flag flags[18];
	void (*run)(char **args);
	void (*more_help)(void);
	bool starts_program;	/* the options end at the first argument */
};

const char *options_find_command(int argc, char **argv);
char **options_parse(const struct command *command, int argc, char **argv);
void options_help(void);
noreturn void command_help(const struct command *command);

/* batch.c */
#define BATCH_STEPS	512

struct step {
	char what[48];
	struct location location;	/* of the line in a file that asks for this step */
	struct mtxorb_message message;
	int cell;			/* the index at which codes are shown, or -1 */
};

extern struct batch {
	bool dry_run;
	unsigned int count;
	struct step steps[BATCH_STEPS];
} batch;

extern struct panel panel;

bool locate_panel(void);
const struct mtxorb_model *open_panel(void);
void imagine_panel(void);
void parse_place(const char *text, unsigned int *x, unsigned int *y);
void batch_push(const char *what, struct mtxorb_message message);
void batch_add(const char *what, u8 opcode, const u8 *arguments, size_t count);
void batch_codes(unsigned int x, unsigned int y, const u8 *codes, size_t count);
void batch_send(void);

/* settings.c */
void warn_if_colourless(const struct setting *setting);
void setting_store(const struct setting *setting, unsigned int value);
void settings_help(const char *heading, unsigned int mask, unsigned int uses);

/* text.c */
char *text_of_arguments(char **args);
const char *text_of_file(const char *name);
enum align parse_align(const char *text);
struct reader reader_of(const char *text, size_t length, bool backslashes);
void refuse_bad_backslash(const char *text);
bool warn_of_unshown(const u32 *cells, size_t count);

/* picture.c */
void picture_read(const char *name, u8 rows[MTXORB_GLYPH_ROWS]);
bool picture_is_inline(const char *text);
void picture_parse_inline(const char *text, u8 rows[MTXORB_GLYPH_ROWS]);

/* dialog.c */
#define USUAL_PRIORITY	50

struct dialog_options {
	const char *title;	/* these five are the values of the options, or NULL */
	const char *timeout;
	const char *keys;
	const char *secret;
	const char *priority;
	const char *form;	/* how --keys is written, for messages */
	unsigned int most_keys;
	bool edits;		/* digits can do the work of down, and right cannot do that of OK */
};

unsigned int parse_priority(const char *text);
void borrow_screen(unsigned int given_priority, unsigned int usual_priority);
struct line dialog_row(const char *argument);
int parse_key_or_letter(const char *name, u8 *letter) MUST_CHECK;
int dialogs_parse_keys(const struct dialog_options *options) MUST_CHECK;
void dialogs_prepare(const struct dialog_options *options);
void dialogs_take_screen(const struct dialog_options *options);
enum action dialogs_action_of(unsigned int code);
bool dialogs_have(enum action action);
void dialog_begin(struct dialog *dialog, const char *title);
int dialog_show(struct dialog *dialog);
void dialog_await(struct dialog *dialog, struct pollfd *others, unsigned int count, int wait_ms);
void dialogs_end(enum dialog_state state);
void viewer_begin(struct viewer *viewer, const char *title, const char *text);

/* value.c */
int value_parse_range(struct editor *editor, const char *what, const char *range) MUST_CHECK;
int value_parse_step(struct editor *editor, const char *what, const char *step) MUST_CHECK;
int value_parse_number(struct editor *editor, const char *text) MUST_CHECK;
bool value_approximate(struct editor *editor, const char *text);
int value_parse_address(struct editor *editor, const char *text) MUST_CHECK;
int value_parse_text(struct editor *editor, const char *text) MUST_CHECK;
const char *value_text(const struct editor *editor, size_t width);

/* pin.c */
int pin_check_file(const char *name) MUST_CHECK;
int pin_ask(const char *name, const char *title) MUST_CHECK;

/* run-directory.c */
#define RUN_DIRECTORY	"/run/mtxorb"

int run_directory_open(const char *name, const char *inner) MUST_CHECK;
void run_directories_make(void);
int run_file_create(int directory, const char *name) MUST_CHECK;

/* json.c */
#define json_number	json_object_new_int64
#define json_bool	json_object_new_boolean

json_object *json_bytes(const char *bytes, size_t count);
json_object *json_text(const char *text);
json_object *json_format(const char *format, ...) PRINTF(1, 2);
json_object *json_decimal(double number);
json_object *json_of(const char *name, ...);
void json_print(json_object *value);

/* describe.c */
json_object *describe_json(bool identified);
void describe_line(void);

/* loading.c */
bool driver_explain_absence(void);

/* nodes.c */
void nodes_repair(void);

#endif
