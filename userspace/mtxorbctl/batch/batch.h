/* SPDX-License-Identifier: GPL-2.0 */
/*
 * batch/ collects everything that a command will send, and checks it all before sending any of it.
 *
 * A batch is first built in a rehearsal, for a dummy panel that has every model's features. This
 * rejects most bad input before the real panel is identified. A builder therefore runs at least
 * twice, and must have no side effects.
 */
#ifndef MTXORBCTL_BATCH_H
#define MTXORBCTL_BATCH_H

#include <setjmp.h>

#include "../access/access.h"
#include "screen/screen.h"

#define BATCH_STEPS	512

struct step {
	char what[48];
	struct mtxorb_message message;
};

struct batch {
	struct panel panel;
	jmp_buf *rehearsal;	/* jump here to end the rehearsal; NULL in the real run */
	bool dry_run;
	bool lasts;		/* the command goes on after batch_run(), also in an outage */
	/* If the builder sets this, batch_run() calls it once the real batch is built. */
	void (*before_sending)(struct batch *batch);
	s64 sent_at;		/* now_ms() when batch_run() had sent the batch */
	unsigned int count;
	struct step steps[BATCH_STEPS];
	char text[2048];	/* written to /dev/mtxorbN after the steps */
};

/* batch.c */
void batch_need_panel(const struct batch *batch);
noreturn void batch_refuse(const struct batch *batch, const char *format, ...) PRINTF(2, 3);
void batch_require(const struct batch *batch, enum mtxorb_feature feature, const char *what);
unsigned int batch_number(const struct batch *batch, const char *what, const char *text,
			  unsigned int low, unsigned int high);
void batch_place(const struct batch *batch, const char *text, unsigned int *x, unsigned int *y);
void batch_push(struct batch *batch, const char *what, const struct mtxorb_message *message);
void batch_add(struct batch *batch, const char *what, u8 opcode, const u8 *arguments, size_t count);
void batch_add_workaround(struct batch *batch, const char *what, u8 opcode, const u8 *arguments,
			  size_t count);
void batch_add_until_close(struct batch *batch, const char *what, u8 opcode, const u8 *arguments,
			   size_t count);
void batch_codes(struct batch *batch, unsigned int x, unsigned int y, const u8 *codes,
		 size_t count);
bool batch_is_final(const struct batch *batch);
void batch_warn(const struct batch *batch, const char *format, ...) PRINTF(2, 3);

/* run.c */
typedef void (*batch_builder)(struct batch *batch, char **args);

struct batch *batch_run(batch_builder build, char **args);
void batch_send(struct batch *batch);

/* settings.c */
struct mtxorb_message setting_message(const struct setting *setting, unsigned int value,
				      bool store);
void setting_add(struct batch *batch, const struct setting *setting, const char *text, bool store);

/* canvas.c */
/* The screen as one command draws it, once or many times. */
struct canvas {
	struct mtxorb_screen screen;
	struct mtxorb_screen draft;	/* the next paint sends the cells that are not 0 here, */
					/* and the cursor if its underline is on */
	bool known[MTXORB_MAX_CELLS];	/* the panel shows this cell of the screen */
	bool shared;			/* other programs can draw too, so no cell is ever known */
	bool clear;			/* the next paint clears the screen first */
	bool keep_cursor;		/* text for the driver puts the cursor back where it was */
	u8 sent_glyphs;			/* mask of the slots that hold their picture from glyphs */
	u8 glyphs[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS];
};

void screen_init(struct mtxorb_screen *screen, const struct panel *panel);
bool screen_read(struct mtxorb_screen *screen, const struct panel *panel);
void canvas_init(struct canvas *canvas, const struct panel *panel, bool clear);
void canvas_paint(struct canvas *canvas, struct batch *batch);

/* Whether a cell from screen_read() is part of a bar or a big digit */
static inline bool cell_is_figure(u32 cell)
{
	return cell == MTXORB_CHAR_UNKNOWN;
}

/* Whether a cell from screen_read() shows a glyph that a user has defined */
static inline bool cell_is_glyph(u32 cell)
{
	return (cell ^ MTXORB_CELL_ROM) < MTXORB_GLYPHS;
}

/* borrow.c */
int borrow_begin(struct batch *batch, unsigned int priority);
bool borrow_wait(int wait_ms);
void borrow_end(struct batch *batch);

#endif
