/* SPDX-License-Identifier: GPL-2.0 */
/* config/ parses values and INI files, and has the one table of settings. */
#ifndef MTXORB_CONFIG_H
#define MTXORB_CONFIG_H

#include "../lib.h"
#include "protocol/protocol.h"

/* parse.c. Each parser returns the value, or refuses the text. @what names it in the message. */
bool same_name(const char *a, const char *b);
bool is_number(const char *text, unsigned int low, unsigned int high);
int parse_number(const char *what, const char *text, int low, int high) MUST_CHECK;
int parse_choice(const char *what, const char *text, const char * const *names,
		 unsigned int count) MUST_CHECK;
int parse_switch(const char *what, const char *text) MUST_CHECK;
int parse_model(const char *what, const char *text, const struct mtxorb_model **model) MUST_CHECK;
const char *split(const char *text, const char *separators, char *head, size_t room);

/* ini-file.c */
#define INI_ENTRIES	256

struct ini_entry {
	unsigned int line;
	const char *section;
	const char *name;
	const char *value;
	bool quoted;
	bool commented;		/* a comment follows the value */
};

/* Where a value ends */
enum ini_kind {
	INI_PLAIN,	/* at "#" or ";", unless it is in quotes */
	INI_TITLE,	/* likewise, but "#" needs a blank before it and no digit after it */
	INI_TEXT,	/* at a ";" after a blank, unless it is in quotes */
	INI_COMMAND,	/* at the end of the line */
};

struct ini_file {
	enum ini_kind (*kind_of)(const struct ini_entry *entry);	/* optional */
	/*
	 * If this is set, it gets the entries, and the list stays empty. It also gets each heading,
	 * as an entry without a name. An error is a mistake, and -E2BIG also ends the reading.
	 */
	int (*take)(const struct ini_entry *entry);
	const char *name;
	char *bytes;		/* the entries point into these */
	unsigned int mistakes;
	unsigned int count;
	struct ini_entry entries[INI_ENTRIES];
};

int ini_file_read(struct ini_file *ini, const char *name) MUST_CHECK;
void ini_file_mistake(struct ini_file *ini);

/* keys.c */
int parse_key(const char *text) MUST_CHECK;
int parse_keymap(const char *text, const struct mtxorb_model *model, u16 *keymap) MUST_CHECK;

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

int parse_facts(const char *text, struct fact facts[MAX_FACTS]) MUST_CHECK;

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
int setting_find(const char *what, const char *name, unsigned int uses) MUST_CHECK;
int parse_outputs(const char *text) MUST_CHECK;
int setting_parse(const struct setting *setting, const char *text) MUST_CHECK;
struct mtxorb_message setting_message(const struct setting *setting, unsigned int value,
				      bool store);

#define BYTES(...)	(const u8[]){ __VA_ARGS__ }, sizeof((const u8[]){ __VA_ARGS__ })
#define NO_BYTES	NULL, 0

struct mtxorb_message message_of(u8 opcode, const u8 *arguments, size_t count);

/* target.c */
enum port_option {
	OPTION_ATTACH, OPTION_SPEED, OPTION_MODEL, OPTION_ROM, OPTION_POLARITY, OPTION_RGB,
	OPTION_NO_W1, OPTION_SIZE, OPTION_WRITE_ONLY, OPTION_VFD, OPTION_KEEP_SCREEN, OPTION_WAIT,
	PORT_OPTIONS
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
	bool attach;
	int wait;		/* whether "attach --wait" waits on this port */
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

int port_option_parse(struct target *into, enum port_option option, const char *what,
		      const char *value) MUST_CHECK;
bool target_is_write_only(void);
int target_configure(struct mtxorb_model *result, const struct mtxorb_model *row) MUST_CHECK;

/* config-file.c */
#ifndef SYSCONFDIR
#define SYSCONFDIR	"/etc"
#endif
#define CONFIG_FILE	SYSCONFDIR "/mtxorb.conf"

int config_check_name(const char *name) MUST_CHECK;
int config_read(struct config *config, const char *port, int index) MUST_CHECK;
const char *config_value(const struct config *config, enum setting_kind kind);
int target_add_defaults(const struct config *config) MUST_CHECK;
unsigned int config_mistakes(void);
void config_warn_of_unused_sections(void);

#endif
