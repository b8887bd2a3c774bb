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
void warn_of_input(const char *format, ...) PRINTF(1, 2);
noreturn void vrefuse(const char *format, va_list args) __attribute__((format(printf, 1, 0)));
noreturn void refuse(const char *format, ...) PRINTF(1, 2);

/* parse.c */
void *allocate(size_t count, size_t size);
bool same_name(const char *a, const char *b);
bool is_number(const char *text, unsigned int low, unsigned int high);
unsigned int parse_number(const char *what, const char *text, unsigned int low, unsigned int high);
unsigned int parse_choice(const char *what, const char *text, const char * const *names,
			  unsigned int count);
bool parse_switch(const char *what, const char *text);
const struct mtxorb_model *parse_model(const char *what, const char *text);
double parse_amount(const char *what, const char *text);
u8 parse_address(const char *what, const char *text);
size_t parse_bytes(const char *what, const char *text, u8 *bytes, size_t room);
const char *split(const char *text, const char *separators, char *head, size_t room);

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
#define UTF8_BOM	"\xef\xbb\xbf"

bool text_is_utf16(const char *bytes, size_t size);
char *decode_text(const char *bytes, size_t size);
const char *file_text(struct file *file);

/* utf8.c */
size_t utf8_sequence_length(const u8 *bytes, size_t count);
u32 utf8_take(const char **text);
void utf8_put(u32 ch);
size_t utf8_whole_length(const char *bytes, size_t count);

/* ini-file.c */
#define INI_ENTRIES	256

struct ini_entry {
	unsigned int line;
	char section[200];
	char name[64];
	char value[200];
	bool quoted;
	bool commented;		/* a comment follows the value */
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
void parse_keymap(const char *text, const struct mtxorb_model *model, u16 keymap[MTXORB_KEYS]);
int parse_seconds(const char *what, const char *text);

/* facts.c: the facts that mtxorb-status can show */
#define MAX_FACTS	32

enum fact_kind {
	FACT_HOST, FACT_ADDRESS, FACT_LOAD, FACT_DISK, FACT_TEMPERATURE, FACT_UPTIME, FACT_MEMORY,
	FACT_DISKS, FACT_CLOCK, FACT_NETWORK, FACTS
};

struct fact {
	enum fact_kind kind;
	char source[256];	/* an interface, a path or a sensor; empty if none is named */
};

unsigned int parse_facts(const char *text, struct fact facts[MAX_FACTS]);

/* picture.c */
void picture_read(const char *name, u8 rows[MTXORB_GLYPH_ROWS]);
bool picture_is_inline(const char *text);
void picture_parse_inline(const char *text, u8 rows[MTXORB_GLYPH_ROWS]);

/* settings.c */
#define MAX_SETTINGS	48
#define MAX_CHOICES	4

/* FOR_GET also says that the driver has an attribute for the setting. */
enum setting_use { FOR_SET = BIT(0), FOR_STORE = BIT(1), FOR_GET = BIT(2), FOR_CONFIG = BIT(3) };

/* What a user writes as a value, and the number that setting_parse() makes of it */
enum setting_kind {
	NUMBER,		/* from 0 to the setting's most */
	MINUTES,	/* a number whose limit depends on the model */
	DEBOUNCE,	/* milliseconds, which are sent in the panel's steps */
	PERIOD,		/* milliseconds: 0, or at least 100 */
	MASK,		/* a sum of the bits of the setting's most */
	SWITCH,		/* on is 1, and off is 0 */
	CHOICE,		/* the index of one of the setting's choices */
	COLOUR,		/* 0xRRGGBB */
	SIZE,		/* 256 times the columns, plus the rows */
	KEYMAP,		/* see parse_keymap(); there is no number */
	FACT_LIST,	/* see parse_facts(), which gives the number */
	OUTPUT,		/* like a switch, for the output whose number is the setting's most */
	OUTPUT_LIST,	/* the numbers of outputs; bit 0 is output 1 */
};

struct setting {
	const char *name;
	unsigned int uses;		/* mask of enum setting_use */
	enum setting_kind kind;
	unsigned int most;
	u8 opcode;			/* or 0 if "set" writes the driver's attribute */
	u8 opposite;			/* the opcode for "off" */
	u8 storing;			/* the opcode that also stores, or 0 to use Remember */
	const char *choices[MAX_CHOICES];
	const char *values;		/* for the help, if the members above do not say enough */
	const char *attribute;		/* if the driver's attribute has another name */
};

/* The last row has no name. */
extern const struct setting settings[];

void setting_names(const char *names[MAX_SETTINGS], unsigned int uses);
const struct setting *setting_find(const char *what, const char *name, unsigned int uses);
unsigned int parse_outputs(const char *text);
unsigned int setting_parse(const struct setting *setting, const char *text);
void settings_help(const char *heading, unsigned int mask, unsigned int uses);

/* port-options.c */
enum port_option {
	OPTION_ATTACH, OPTION_SPEED, OPTION_MODEL, OPTION_ROM, OPTION_POLARITY, OPTION_RGB,
	OPTION_NO_W1, OPTION_SIZE, OPTION_WRITE_ONLY, OPTION_VFD, OPTION_KEEP_SCREEN, PORT_OPTIONS
};

/* The panel that the options select and describe. Numbers that were not given are negative. */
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
	bool no_w1;
	bool keep_screen;
	bool no_attach;
	const char *keymap;	/* from the file, for use without the driver */
	const char *config;	/* the argument of --config */
};

/* The checked values that /etc/mtxorb.conf has for one panel. The others are NULL. */
struct config {
	const char *options[PORT_OPTIONS];
	const char *settings[MAX_SETTINGS];
};

extern struct target target;
extern const char *given_options[PORT_OPTIONS];
extern const char * const port_option_names[PORT_OPTIONS];

void port_option_parse(struct target *into, enum port_option option, const char *what,
		       const char *value);
void options_add_defaults(const struct config *config);
bool target_is_write_only(void);
const struct mtxorb_model *options_apply(const struct mtxorb_model *model);

/* config-file.c */
#ifndef SYSCONFDIR
#define SYSCONFDIR	"/etc"
#endif
#define CONFIG_FILE	SYSCONFDIR "/mtxorb.conf"

void config_check_name(const char *name);
void config_read(struct config *config, const char *name, const char *port, int index);
const char *config_value(const struct config *config, enum setting_kind kind);
void config_warn_of_unused_sections(void);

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
	struct flag flags[14];
	void (*build)(struct batch *batch, char **args);
	void (*run)(char **args);
	void (*more_help)(void);
	bool starts_program;	/* the options end at the first argument */
};

const char *options_find_command(int argc, char **argv);
char **options_parse(const struct command *command, int argc, char **argv);
void options_help(void);
noreturn void command_help(const struct command *command);

#endif
