/* SPDX-License-Identifier: GPL-2.0 */
/* input/ reads and checks the command line, values and files. The file "-" is standard input. */
#ifndef MTXORBCTL_INPUT_H
#define MTXORBCTL_INPUT_H

#include <stdarg.h>
#include <stdnoreturn.h>

#include "protocol/protocol.h"

/* refuse.c */
#define EXIT_USAGE	2

#define PRINTF(format_at, first)	__attribute__((format(printf, format_at, first)))

void set_error_location(const char *file, unsigned int line);
noreturn void vrefuse(const char *format, va_list args) __attribute__((format(printf, 1, 0)));
noreturn void refuse(const char *format, ...) PRINTF(1, 2);

/* parse.c */
bool same_name(const char *a, const char *b);
bool is_number(const char *text, unsigned int low, unsigned int high);
unsigned int parse_number(const char *what, const char *text, unsigned int low, unsigned int high);
unsigned int parse_choice(const char *what, const char *text, const char * const *names,
			  unsigned int count);
bool parse_switch(const char *what, const char *text);
const struct mtxorb_model *parse_model(const char *what, const char *text);
void parse_size(const char *what, const char *text, struct mtxorb_model_options *options);
enum mtxorb_vfd_brightest parse_vfd_brightest(const char *what, const char *text);
u8 parse_address(const char *what, const char *text);
size_t parse_bytes(const char *what, const char *text, u8 *bytes, size_t room);
const char *split(const char *text, const char *separators, char *head, size_t room);

/* light-values.c */
#define COLOUR_VALUES		"RED,GREEN,BLUE, each 0 to 255"
#define AUTO_BACKLIGHT_VALUES	"a sum of 1, 2 and 8"

void parse_colour(const char *what, const char *text, u8 rgb[3]);
u8 parse_auto_backlight(const char *what, const char *text);

/* file.c */
struct file {
	char *name;
	char *bytes;
	size_t size;
	char *text;
	struct file *next;
};

struct file *file_read(const char *name);

/* decode.c */
char *decode_text(const char *bytes, size_t size);
const char *file_text(struct file *file);
size_t utf8_sequence_length(const u8 *bytes, size_t count);

/* ini-file.c */
#define INI_ENTRIES	256

struct ini_entry {
	unsigned int line;
	char section[200];
	char name[64];
	char value[200];
};

struct ini_file {
	const char *name;
	bool plain_values;	/* no value is free text, so "#" or ";" always starts a comment */
	unsigned int count;
	struct ini_entry entries[INI_ENTRIES];
};

void ini_file_read(struct ini_file *ini, const char *name);

/* keys.c */
unsigned int parse_key(const char *text);
int parse_timeout(const char *text);

/* picture.c */
void picture_read(const char *name, u8 rows[MTXORB_GLYPH_ROWS]);
bool picture_is_inline(const char *text);
void picture_parse_inline(const char *text, u8 rows[MTXORB_GLYPH_ROWS]);

/* config-values.c. The settings are applied in this order. */
enum config_setting {
	CONFIG_ENCODING, CONFIG_WRAP, CONFIG_AUTOSCROLL, CONFIG_REFRESH_MS, CONFIG_CONTRAST,
	CONFIG_DEBOUNCE_MS, CONFIG_COLOUR, CONFIG_BRIGHTNESS, CONFIG_KEYPAD_BRIGHTNESS,
	CONFIG_BACKLIGHT, CONFIG_AUTO_BACKLIGHT, CONFIG_BACKLIGHT_TIMEOUT, CONFIG_UNDERLINE,
	CONFIG_BLINK, CONFIG_SETTINGS
};

/* How a port is to be driven. A negative @speed, @rom or @polarity selects the default. */
struct port_options {
	int speed;
	const struct mtxorb_model *model;
	int rom;
	int polarity;
	struct mtxorb_model_options model_options;
	bool rgb;
	bool no_w1;
	bool keep_screen;
};

/* What /etc/mtxorb.conf says about one panel. A setting that the file lacks is negative. */
struct config {
	bool attach;
	struct port_options port;
	int settings[CONFIG_SETTINGS];	/* a colour is 0xRRGGBB */
};

extern const char * const config_encodings[];

const char *config_setting_name(enum config_setting setting);
bool config_parse(struct config *config, const char *name, const char *value);

/* config-file.c */
#define CONFIG_FILE	"/etc/mtxorb.conf"

void config_read(struct config *config, const char *name, const char *port, int index);

/* options.c */
#define ANY	(-1)	/* as max_args: no limit */

/* A command-line option. Parsing sets *@value to the argument, or to "" if there is none. */
struct flag {
	const char *name;
	const char *argument;
	const char **value;
	const char *help;
};

struct batch;

/*
 * @build makes the batch that a command sends. A command that does anything more has @run, which is
 * then called in place of @build. @args ends with NULL.
 */
struct command {
	const char *name;
	const char *arguments;
	const char *summary;
	int min_args;
	int max_args;
	struct flag flags[12];
	void (*build)(struct batch *batch, char **args);
	void (*run)(char **args);
	void (*more_help)(void);
};

/* The panel that the options select. Numbers that were not given are negative. */
struct target {
	const char *device;
	const char *port;
	int bus;
	int address;
	int speed;
	const struct mtxorb_model *model;
	int rom;
	int polarity;
	struct mtxorb_model_options model_options;
	bool rgb;
	const char *config;	/* the argument of --config */
};

extern struct target target;

const char *options_find_command(int argc, char **argv);
char **options_parse(const struct command *command, int argc, char **argv);
void options_add_defaults(const struct port_options *defaults);
const struct mtxorb_model *options_apply(const struct mtxorb_model *model);
void options_help(void);
noreturn void command_help(const struct command *command);

#endif
