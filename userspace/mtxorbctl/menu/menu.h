/* SPDX-License-Identifier: GPL-2.0 */
/* mtxorbctl menu --file. Documentation/menus.md has the format. */
#ifndef MTXORBCTL_MENU_H
#define MTXORBCTL_MENU_H

#include "../ctl.h"

#define MENU_MAX_ITEMS	2000
#define MENU_MAX_DEPTH	8

/* The first four belong to the whole file, and the others to an item. */
enum field_name {
	TITLE, OPEN, KEYS, TIMEOUT, RUN, GET, SET, CHOICES, TYPE, RANGE, STEP, LIVE, CONFIRM, PIN,
	FIELDS
};

enum item_type {
	TYPE_SWITCH, TYPE_NUMBER, TYPE_CHOICE, TYPE_IP, TYPE_TEXT, TYPE_SECRET, TYPE_NONE
};

/* A submenu is an item that has children, and the whole menu is one too. */
struct item {
	char *label;
	struct item *parent;
	struct item **children;
	unsigned int count;
	unsigned int line;		/* of its heading, or 0 if only its children name it */
	const char *fields[FIELDS];	/* the values as the file has them, or NULL */
	unsigned int lines[FIELDS];
	enum item_type type;
	bool live;
	bool confirm;

	/* The rest is the state of the item's commands. */
	char *value;			/* what get has printed, or NULL if that is not known */
	char *failure;			/* or why it is not */
	s64 got_at;			/* when either was found, or 0 if they are out of date */
	struct job *action;		/* run or set, while it runs or has something to show */
	char *next_value;		/* to be set once the action has ended */
};

/* file.c */
void menu_read(struct item *menu, const char *name);
int menu_prepare_number(const struct item *item, struct editor *editor) MUST_CHECK;
bool menu_has(const struct item *item, bool (*test)(const struct item *item));
void menu_print(const struct item *item, int depth);

/* commands.c */
void item_get(struct item *item);
bool item_is_busy(const struct item *item);
bool item_act(struct item *item, const char *value);
void item_forget_action(struct item *item);
const char *job_report(struct job *job);
struct job *choices_start(const struct item *item);
void commands_drop_gets(struct item * const *wanted, unsigned int count);
void commands_await(struct dialog *dialog, int wait_ms);
bool commands_await_key(struct mtxorb_key *key);
void commands_await_briefly(bool (*is_pending)(const struct item *item), const struct item *item);
bool choices_are_pending(const struct item *item);
void commands_finish(void);

/* items.c */
bool menu_can_go_back(void);
enum dialog_state item_show_text(const struct item *item, const char *text);
enum dialog_state item_use(struct item *item);

/* walk.c */
enum dialog_state menu_walk(struct item *parent);

/* start.c */
void menu_run_file(const char *name, struct dialog_options *options, bool waits);

#endif
