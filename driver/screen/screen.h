/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The screen model, from a user's bytes to the bytes for the panel. Writes change the wanted
 * screen, which is rendered into a frame. The planner then sends what differs on the panel.
 */
#ifndef MTXORB_SCREEN_H
#define MTXORB_SCREEN_H

#include "text.h"

/* screen.c: the wanted screen */

/*
 * A cell is one character position. It holds a Unicode character, a character ROM code marked with
 * MTXORB_CELL_ROM, or part of a figure marked with MTXORB_CELL_FIGURE.
 */
#define MTXORB_CELL_ROM		BIT(30)
#define MTXORB_CELL_FIGURE	BIT(31)

/* As in charlcd, the cursor may leave the screen. Its coordinates are capped at this value. */
#define MTXORB_MAX_COORDINATE	9999UL

/**
 * struct mtxorb_screen - the wanted screen: what the user has asked the panel to show
 * @columns: characters in a row
 * @rows: rows of characters
 * @features: the model's mask of &enum mtxorb_feature
 * @rom: the panel's character ROM
 * @encoding: what the bytes of text mean
 * @cells: the contents of the screen, row after row
 * @erased: for each cell, it has been erased and not written since the last frame was taken
 * @x: the cursor's column, from 0
 * @y: the cursor's row, from 0
 * @saved_x: the column of the cursor that a terminal sequence saved
 * @saved_y: the row of that cursor
 * @cut_off: a character other than a space has been written outside the screen
 * @scroll_due: the last row has ended, so scroll before writing more text
 * @shift: the number of columns by which the display is shifted to the left
 * @hidden: the display is off
 * @one_line: only the first row is shown
 * @underline: show the underline cursor
 * @blink: show the blinking cursor
 * @glyphs: the pictures that the user defined for the panel's eight slots for glyphs
 * @user_glyphs: mask of the slots that the user defined
 * @keep_glyphs: lend no slot of @user_glyphs: for a start-up screen, or under the command lock
 * @cache: the pictures from font.c that are in the slots
 * @cached_glyphs: mask of the slots that hold their picture from @cache
 * @last_seen: for each slot, the value of @clock when its glyph was last visible
 * @clock: the number of frames rendered so far
 * @bank: the selected glyph bank (see MTXORB_BANK()), or 0 for none
 */
struct mtxorb_screen {
	unsigned int columns;
	unsigned int rows;
	unsigned int features;
	enum mtxorb_rom rom;
	enum mtxorb_encoding encoding;

	u32 cells[MTXORB_MAX_CELLS];
	bool erased[MTXORB_MAX_CELLS];
	unsigned int x;
	unsigned int y;
	unsigned int saved_x;
	unsigned int saved_y;
	bool cut_off;
	bool scroll_due;
	unsigned int shift;
	bool hidden;
	bool one_line;
	bool underline;
	bool blink;

	u8 glyphs[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS];
	u8 user_glyphs;
	bool keep_glyphs;
	u8 cache[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS];
	u8 cached_glyphs;
	u64 last_seen[MTXORB_GLYPHS];
	u64 clock;
	u16 bank;
};

static inline unsigned int mtxorb_screen_size(const struct mtxorb_screen *screen)
{
	return screen->columns * screen->rows;
}

void mtxorb_screen_init(struct mtxorb_screen *screen, const struct mtxorb_model *model);
void mtxorb_screen_blank(struct mtxorb_screen *screen, unsigned int from, unsigned int to);
void mtxorb_screen_insert(struct mtxorb_screen *screen, unsigned int from, unsigned int to,
			  unsigned int count);
void mtxorb_screen_delete(struct mtxorb_screen *screen, unsigned int from, unsigned int to,
			  unsigned int count);
void mtxorb_screen_clear(struct mtxorb_screen *screen);
void mtxorb_screen_reset(struct mtxorb_screen *screen);
void mtxorb_screen_goto(struct mtxorb_screen *screen, unsigned long x, unsigned long y);
void mtxorb_screen_step(struct mtxorb_screen *screen, bool right);
void mtxorb_screen_shift(struct mtxorb_screen *screen, bool right);
void mtxorb_screen_scroll_if_due(struct mtxorb_screen *screen);
void mtxorb_screen_erase_line(struct mtxorb_screen *screen);
void mtxorb_screen_end_line(struct mtxorb_screen *screen);
void mtxorb_screen_next_row(struct mtxorb_screen *screen, bool scroll);
int mtxorb_screen_put(struct mtxorb_screen *screen, u32 cell);
void mtxorb_screen_define(struct mtxorb_screen *screen, unsigned int slot,
			  const u8 *rows, unsigned int count);
int mtxorb_screen_visible_column(const struct mtxorb_screen *screen, unsigned int x);

/* drawing.c: applying the panel's own drawing commands to the wanted screen */
int mtxorb_screen_command(struct mtxorb_screen *screen, const u8 *bytes);

/* figure.c: figures, which are the bars and big digits that the firmware draws */

/*
 * A bank is a set of eight glyphs that the panel keeps, for example to draw figures with. It is
 * named by the command that loads it: the opcode, with any argument in the high byte.
 */
#define MTXORB_BANK(opcode, number)	((opcode) | (number) << 8)

/* A rectangle of cells. Its top left cell is in column x of row y, both counted from 0. */
struct mtxorb_area {
	unsigned int x;
	unsigned int y;
	unsigned int width;
	unsigned int height;
};

/* A figure, as decoded from one of its cells */
struct mtxorb_figure {
	u8 command[6];			/* the command that draws the figure */
	unsigned int length;		/* the length of that command */
	struct mtxorb_area area;	/* the cells that the figure fills */
	struct mtxorb_area swept;	/* the cells that the command may change */
};

void mtxorb_figure_load_bank(struct mtxorb_screen *screen, u16 bank);
int mtxorb_figure_place(struct mtxorb_screen *screen, const u8 *command);
void mtxorb_figure_decode(u32 cell, unsigned int columns, unsigned int rows,
			  struct mtxorb_figure *figure);
bool mtxorb_area_holds(const struct mtxorb_area *area, const u32 *cells,
		       unsigned int columns, u32 cell);
void mtxorb_area_fill(const struct mtxorb_area *area, u32 *cells, unsigned int columns, u32 cell);

/* parser.c: splitting a stream into text, control characters and escape sequences */

/* An unfinished sequence is dropped after this many bytes, not counting its ESC. */
#define MTXORB_ESCAPE_MAX	24	/* one of charlcd's, which has the same limit */
#define MTXORB_SEQUENCE_MAX	256	/* one of a terminal's */
#define MTXORB_STRING_MAX	4096	/* a control string, such as a window title */

/* A control sequence may have more parameters than this, but the others are ignored. */
#define MTXORB_PARAMETERS	16

/* The backlight is not part of the screen, so the parser returns these requests to its caller. */
enum mtxorb_light_request {
	MTXORB_LIGHT_KEEP,
	MTXORB_LIGHT_ON,
	MTXORB_LIGHT_OFF,
	MTXORB_LIGHT_FLASH,
};

enum mtxorb_parser_state {
	MTXORB_IN_TEXT,
	MTXORB_AFTER_ESC,
	MTXORB_IN_INTERMEDIATES,	/* after ESC and a byte such as "(" */
	MTXORB_IN_CSI,			/* after "ESC [" */
	MTXORB_AFTER_CSI_L,		/* after "ESC [ L", which has two meanings */
	MTXORB_IN_CHARLCD,		/* after "ESC [ L" and a code that charlcd knows */
	MTXORB_AFTER_OSC,		/* after "ESC ]" */
	MTXORB_IN_PALETTE,		/* after "ESC ] P" */
	MTXORB_IN_STRING,
};

/* Whose meanings the control characters have. The terminfo entry's strings switch between them. */
enum mtxorb_controls {
	MTXORB_CONTROLS_CHARLCD,
	MTXORB_CONTROLS_SMCUP,		/* a terminal's, until rmcup */
	MTXORB_CONTROLS_SMKX,		/* a terminal's, until rmkx or rmcup */
	MTXORB_CONTROLS_ONE_MORE,	/* a terminal's, for the first character after rmkx */
};

/* A control sequence of ECMA-48, without its introducer (CSI, or "ESC [") and its final byte */
struct mtxorb_csi {
	u16 parameters[MTXORB_PARAMETERS];	/* 0 if left out */
	unsigned int index;			/* which parameter is being read */
	bool dec_private;			/* the parameters start with "?" */
	bool unsupported;			/* no sequence of this form has an effect */
};

/* The state of one stream of text and escape sequences. A new stream starts with all zeros. */
struct mtxorb_parser {
	struct mtxorb_writer writer;		/* decodes the text between the sequences */
	enum mtxorb_parser_state state;
	unsigned int length;			/* the number of bytes after ESC so far */
	char escape[MTXORB_ESCAPE_MAX];		/* charlcd's sequence after "[L", as a string */
	struct mtxorb_csi csi;
	bool selects_coding;			/* the sequence so far is "ESC %" */
	bool terminal;				/* there was a sequence that charlcd lacks */
	enum mtxorb_controls controls;
	bool padding;				/* a NUL here is a delay and not glyph 0 */
	bool placed;				/* a sequence has acted since the last text */
	bool after_return;			/* the last character was a CR */
	unsigned int return_x;			/* the column that a CR has just left, or 0 */
	unsigned int return_y;			/* the row of that CR */
};

enum mtxorb_light_request
mtxorb_parse(struct mtxorb_screen *screen, struct mtxorb_parser *parser, u8 byte);
void mtxorb_parse_end(struct mtxorb_screen *screen, struct mtxorb_parser *parser);
bool mtxorb_parser_is_midway(const struct mtxorb_parser *parser);

/* escape.c: carrying out charlcd's escape sequences */
bool mtxorb_escape_is_known(u8 code);
bool mtxorb_escape_run(struct mtxorb_screen *screen, struct mtxorb_parser *parser, u8 last,
		       enum mtxorb_light_request *light);
bool mtxorb_parse_glyph(struct mtxorb_screen *screen, const char *text);

/* terminal.c: carrying out a terminal's escape sequences */
bool mtxorb_terminal_control(struct mtxorb_screen *screen, struct mtxorb_parser *parser, u8 byte);
bool mtxorb_terminal_escape(struct mtxorb_screen *screen, struct mtxorb_parser *parser, u8 final);
bool mtxorb_terminal_csi(struct mtxorb_screen *screen, struct mtxorb_parser *parser, u8 final);

/* render.c: turning the wanted screen into a frame */

/* Three bytes of UTF-8 for each cell, and a newline for each row */
#define MTXORB_FRAME_TEXT_MAX	(3 * MTXORB_MAX_CELLS + MTXORB_MAX_ROWS)

/**
 * struct mtxorb_frame - a snapshot of the wanted screen, translated into the panel's own codes
 * @columns: characters in a row
 * @rows: rows of characters
 * @features: the model's mask of &enum mtxorb_feature
 * @cells: codes that are safe to send as text, or parts of figures
 * @chars: what each cell shows, in Unicode
 * @cursor: index of the cursor's cell, valid if @underline or @blink is set
 * @underline: show the underline cursor
 * @blink: show the blinking cursor
 * @bank: the glyph bank that must be loaded, or 0 for none
 * @needed_glyphs: mask of the slots that must hold their picture from @glyphs
 * @glyphs: the picture for each slot
 */
struct mtxorb_frame {
	unsigned int columns;
	unsigned int rows;
	unsigned int features;
	u32 cells[MTXORB_MAX_CELLS];
	u16 chars[MTXORB_MAX_CELLS];
	unsigned int cursor;
	bool underline;
	bool blink;
	u16 bank;
	u8 needed_glyphs;
	u8 glyphs[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS];
};

void mtxorb_render(struct mtxorb_screen *screen, struct mtxorb_frame *frame, bool text_only);
bool mtxorb_looks_half_drawn(const struct mtxorb_screen *screen, const struct mtxorb_frame *last);
size_t mtxorb_frame_text(const struct mtxorb_frame *frame, char *text);

/* plan.c: choosing the bytes that make the panel show a frame */

/* Chunks are short because a request or an output change must wait for the one being sent. */
#define MTXORB_CHUNK_MAX	16

/*
 * At worst every cell is a figure with a six-byte command, and a chunk holds two of those. The
 * remaining chunks are for the eight glyphs, which take one each, and for the cursor.
 */
#define MTXORB_PLAN_CHUNKS	(MTXORB_MAX_CELLS / 2 + 2 * MTXORB_GLYPHS)

#define MTXORB_UNKNOWN		(-1)

/**
 * struct mtxorb_shown - what the driver believes the panel is showing
 * @cells: as in a frame; a cell with unknown contents holds a value that matches no code
 * @cursor: index of the cursor's cell, or MTXORB_UNKNOWN
 * @scroll: whether the panel scrolls: 0, 1 or MTXORB_UNKNOWN
 * @underline: whether the underline cursor is on: 0, 1 or MTXORB_UNKNOWN
 * @blink: whether the blinking cursor is on: 0, 1 or MTXORB_UNKNOWN
 * @bank: the glyph bank that was loaded last, or 0 for none
 * @known_glyphs: mask of the slots that have been defined since @bank was loaded
 * @glyphs: the picture in each slot of @known_glyphs
 * @no_clear: the panel probably shows the right text, so avoid the flicker of clearing it
 */
struct mtxorb_shown {
	u32 cells[MTXORB_MAX_CELLS];
	int cursor;
	int scroll;
	int underline;
	int blink;
	u16 bank;
	u8 known_glyphs;
	u8 glyphs[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS];
	bool no_clear;
};

/* A chunk is a run of whole commands and text that is sent in one piece. */
struct mtxorb_chunk {
	u8 bytes[MTXORB_CHUNK_MAX];
	u8 length;
	u8 column;			/* where the chunk starts, from 1, if it starts with text */
	u8 row;
	bool ends_bare;			/* the chunk ends with a command that has no arguments */
	unsigned int busy_us;		/* how long the panel needs to carry the chunk out */
};

/* A plan is the sequence of chunks that takes the panel from what it shows to a new frame. */
struct mtxorb_plan {
	struct mtxorb_chunk chunks[MTXORB_PLAN_CHUNKS];
	unsigned int count;
};

void mtxorb_shown_forget(struct mtxorb_shown *shown, bool no_clear);
void mtxorb_plan(struct mtxorb_plan *plan, struct mtxorb_shown *shown,
		 const struct mtxorb_frame *frame);
bool mtxorb_plan_guard(const struct mtxorb_chunk *chunk, struct mtxorb_chunk *guard);
void mtxorb_plan_text_only(struct mtxorb_plan *plan, struct mtxorb_shown *shown,
			   const struct mtxorb_frame *frame);

/* refresh.c: deciding what a periodic refresh sends again */

struct mtxorb_refresh {
	u64 settings_sent_s;		/* when all settings were last sent, in seconds */
	unsigned int without_cursor;	/* counts the refreshes while no cursor was shown */
};

bool mtxorb_refresh_forget(struct mtxorb_refresh *refresh, struct mtxorb_shown *shown,
			   unsigned int features, u64 now_s);

#endif
