/* SPDX-License-Identifier: GPL-2.0 */
/*
 * widgets/ lays text and menus out. A key or a tick goes in, and cells come out. Nothing here
 * allocates, sleeps, sends or exits, so the unit tests run it on the host.
 *
 * A widget draws on a draft: a struct mtxorb_screen in which a cell of 0 has not been drawn. No
 * character is 0, because glyph 0 is marked as a ROM code.
 */
#ifndef MTXORB_WIDGETS_H
#define MTXORB_WIDGETS_H

#include "screen/screen.h"

/* line.c */
#define SCROLL_STEP_MS	300

/* A user's text in UTF-8, as far as it has not been read yet */
struct reader {
	const char *next;
	u32 *cells;		/* for the lines to come: a cell for each of their bytes, and one */
	bool backslashes;	/* \n ends a line, and \0 to \7 are the glyphs */
	bool shows_sequences;	/* escape sequences are text, and are not left out */
	bool bad_backslash;	/* set when a backslash is followed by anything else */
};

struct line {
	u32 *cells;
	size_t length;
};

enum align { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT };

/* The columns that a line fills. x counts from 0. */
struct field {
	unsigned int x;
	unsigned int width;
	enum align align;
};

unsigned int field_indent(const struct field *field, size_t length);
u8 reader_next_byte(struct reader *reader, bool *glyph);
struct line line_read(struct reader *reader);
void line_trim(struct line *line, size_t width);
struct line line_take_words(struct line *rest, unsigned int width);
size_t line_period(const struct line *line);
void line_draw(const struct line *line, struct mtxorb_screen *draft, const struct field *field,
	       unsigned int y, u64 step);

/* stream.c */
bool stream_draw(struct reader *reader, struct mtxorb_screen *draft);

/* block.c */
struct block {
	struct field field;
	unsigned int y;		/* the first row, from 0 */
	unsigned int count;
	struct line rows[MTXORB_MAX_ROWS];
	unsigned int lost_rows;	/* mask of the rows that another program has taken over */
};

bool block_read(struct block *block, struct reader *reader, unsigned int screen_rows, bool wrap);
void block_push(struct block *block, struct line line, unsigned int height, bool wrap);
bool block_is_too_wide(const struct block *block);
bool block_draw(const struct block *block, struct mtxorb_screen *draft, u64 step, bool once);

/* tail.c */
#define TAIL_LINE_BYTES	4096

/* The last lines of an endless text, as bytes. A new one is all zeros, apart from @splits. */
struct tail {
	bool splits;		/* a line that is too long goes on as a new line, and is not cut */
	bool after_return;
	u64 ended;		/* the number of lines that have ended */
	size_t length;		/* of the line that has not ended yet */
	char lines[MTXORB_MAX_ROWS + 1][TAIL_LINE_BYTES + 4];
};

void tail_add(struct tail *tail, const char *bytes, size_t count);
void tail_end(struct tail *tail);
const char *tail_line(const struct tail *tail, unsigned int age);

/* roll.c */
#define ROLL_STEP_MS	1000

/* Wrapped text that may have more rows than there is room for */
struct roll {
	struct field field;
	unsigned int y;		/* the first row, from 0 */
	unsigned int height;
	struct line text;	/* each of its lines ends with a cell of '\n' */
	size_t count;		/* the number of rows, up to the last that is not blank */
};

void roll_read(struct roll *roll, struct reader *reader);
void roll_draw_from(const struct roll *roll, struct mtxorb_screen *draft, size_t first);
bool roll_draw(const struct roll *roll, struct mtxorb_screen *draft, u64 step, bool once);

/* bar.c */
enum bar_style { BAR_RIGHT, BAR_LEFT, BAR_UP, BAR_UP_NARROW };

unsigned int bar_scale(double amount, double most, unsigned int dots);
unsigned int bar_most_dots(const struct mtxorb_area *area, enum bar_style style);
void bar_draw(struct mtxorb_screen *draft, const struct mtxorb_area *area, enum bar_style style,
	      unsigned int dots);

/* digits.c. A text may contain only these characters. */
#define DIGITS_CHARACTERS	"0123456789:.- "
#define MEDIUM_ROWS		2
#define LARGE_ROWS		4

unsigned int digits_advance(const char *text, bool large);
unsigned int digits_width(const char *text, bool large);
void digits_draw(struct mtxorb_screen *draft, const struct field *field, unsigned int y,
		 const char *text, bool large);

/* dialog.c. The order of the actions is that of --keys. */
enum action {
	ACTION_UP, ACTION_DOWN, ACTION_OK, ACTION_BACK, ACTION_LEFT, ACTION_RIGHT, NAMED_ACTIONS,
	ACTION_DIGIT = NAMED_ACTIONS,	/* this plus n types the digit n */
	ACTION_NONE = ACTION_DIGIT + 10,
};

enum dialog_state { DIALOG_OPEN, DIALOG_ACCEPTED, DIALOG_LEFT, DIALOG_TIMED_OUT };

/* What a menu and an editor have in common. Each has this as its first member. */
struct dialog {
	/* @held_ms is for how long the key has been down, which is 0 unless the key repeats. */
	void (*act)(struct dialog *dialog, enum action action, s64 held_ms, s64 now);
	/* Returns the time until the next redraw, or -1 if none is needed. */
	int (*draw)(struct dialog *dialog, struct mtxorb_screen *draft, s64 now);

	const struct line *title;		/* or NULL */
	int timeout_ms;				/* or negative for none */
	bool has_own_keys;			/* otherwise the usual keys apply */
	unsigned int keys[NAMED_ACTIONS];	/* 0 for an action without a key */
	unsigned int available;			/* mask of the actions that the keypad has */

	enum dialog_state state;
	unsigned int held;	/* the code of the last key that was pressed in this dialog */
	s64 pressed_at;	/* when that was */
	s64 key_at;		/* when the last key went down or up */
};

static inline bool dialog_has(const struct dialog *dialog, enum action action)
{
	return dialog->available & BIT(action);
}

enum action dialog_action_of(const struct dialog *dialog, unsigned int code);
void dialog_key(struct dialog *dialog, unsigned int code, bool down, bool repeat, s64 now);
void dialog_tick(struct dialog *dialog, s64 now);
int dialog_draw(struct dialog *dialog, struct mtxorb_screen *draft, s64 now);
unsigned int dialog_first_row(const struct dialog *dialog, const struct mtxorb_screen *draft);

/* menu.c */
struct menu {
	struct dialog dialog;
	/* Returns an item. If that ends with a blank and a value, sets the length of the value. */
	struct line (*item)(const struct menu *menu, unsigned int index, size_t *value_length);
	const void *items;	/* for that function */
	unsigned int count;
	bool cycles;		/* the mark goes round at the ends */

	unsigned int current;	/* the item that has the mark */
	unsigned int top;	/* the first item on the screen */
	s64 moved_at;		/* when the mark came to its item, which scrolls from then on */
};

/* Without a function for the items, they are an array of struct line. */
void menu_start(struct menu *menu, s64 now);

/* viewer.c: a text that the keys scroll. Any other named key ends the dialog. */
struct viewer {
	struct dialog dialog;
	struct roll roll;	/* this has been read for the screen's width */
	size_t first;		/* the first row on the screen */
};

void viewer_start(struct viewer *viewer, s64 now);

/* editor.c */
#define EDITOR_TEXT_MAX		255
#define EDITOR_MOST		999999999

/* An address has four numbers and a prefix length. */
#define EDITOR_NUMBERS		5

struct editor_number {
	int least;
	int most;
	int value;
	char before;		/* what separates this number from the one before it */
	unsigned int decimals;	/* how many of the digits follow the point */
};

/* Edits a text if @count is 0, and otherwise that many numbers. */
struct editor {
	struct dialog dialog;
	bool secret;
	bool only_digits;			/* of a text */
	int step;				/* of a number; with 0, each digit is a place */
	u32 text[EDITOR_TEXT_MAX + 1];		/* ends with 0 */
	struct editor_number numbers[EDITOR_NUMBERS];
	unsigned int count;

	unsigned int mark;	/* the index of the marked character or number */
	unsigned int digit;	/* the marked digit of that number, where 0 is the units */
	unsigned int typed;	/* how many digits of that number have just been typed */
	bool negative;		/* typed digits make a negative number */
	bool revealed;		/* a secret shows the marked place */
	s64 repeated_at;	/* when a held key last had an effect */
};

void editor_start(struct editor *editor, s64 now);

/* edit-text.c and edit-numbers.c, for editor.c. A "cells" function returns the marked cell. */
struct edit_kind {
	void (*start)(struct editor *editor);
	void (*change)(struct editor *editor, int by, bool may_go_round);
	bool (*move)(struct editor *editor, bool right);
	void (*type)(struct editor *editor, unsigned int digit);
	bool (*erase)(struct editor *editor);
	bool (*accept)(struct editor *editor);
	unsigned int (*cells)(const struct editor *editor, struct line *line);
};

extern const struct edit_kind edit_text, edit_numbers;

#endif
