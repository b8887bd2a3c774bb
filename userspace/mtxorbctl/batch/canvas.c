// SPDX-License-Identifier: GPL-2.0
/* Turns the cells that a command has drawn on a canvas into the steps or the text of a batch. */

#include <assert.h>
#include <stdio.h>

#include "batch.h"

#define MOVE_TO		"\033[Lx%uy%u;"
#define SHOW_CURSOR	"\033[LC"
#define SAVE_CURSOR	"\033[s"
#define RESTORE_CURSOR	"\033[u"

/* Between these two the driver takes the text as UTF-8, whatever its attribute "encoding" says. */
#define USE_UTF8	"\033%G"
#define END_UTF8	"\033%@"

/* Makes @screen blank, with the size and the ROM of @panel. */
void screen_init(struct mtxorb_screen *screen, const struct panel *panel)
{
	mtxorb_screen_init(screen, panel->model);
	screen->rom = panel->rom;
}

/* Fills @screen with what the panel shows. If that is unknown, blanks it and returns false. */
bool screen_read(struct mtxorb_screen *screen, const struct panel *panel)
{
	char text[MTXORB_FRAME_TEXT_MAX + 1] = "";
	struct mtxorb_writer writer = { };

	screen_init(screen, panel);
	if (!panel->backend->read_screen ||
	    !panel->backend->read_screen(panel, text, sizeof(text) - 1))
		return false;

	for (const char *next = text; *next; next++) {
		if (*next != '\n') {
			mtxorb_text_put(screen, &writer, *next);
			continue;
		}
		mtxorb_text_end(screen, &writer);
		mtxorb_screen_goto(screen, 0, screen->y + 1);
	}

	return true;
}

/* With @clear, the first canvas_paint() starts by clearing the screen. */
void canvas_init(struct canvas *canvas, const struct panel *panel, bool clear)
{
	*canvas = (struct canvas){ .clear = clear, .shared = panel_has_driver(panel) };
	screen_init(&canvas->screen, panel);
	canvas->draft = canvas->screen;
	memset(canvas->draft.cells, 0, sizeof(canvas->draft.cells));
	memset(canvas->known, clear && !canvas->shared, sizeof(canvas->known));
}

/* Moves @start to the next run of drawn cells within one row. Returns its length, or 0. */
static unsigned int next_run(const struct canvas *canvas, unsigned int *start)
{
	const struct mtxorb_screen *screen = &canvas->screen;
	unsigned int length = 1;

	while (*start < mtxorb_screen_size(screen) && !canvas->draft.cells[*start])
		++*start;
	if (*start == mtxorb_screen_size(screen))
		return 0;

	while ((*start + length) % screen->columns && canvas->draft.cells[*start + length])
		length++;

	return length;
}

/* Copies the draft to the screen. Then drops from each run's ends what the panel shows already. */
static void take_draft(struct canvas *canvas)
{
	u32 *drawn = canvas->draft.cells, *shown = canvas->screen.cells;
	unsigned int length;

	for (unsigned int start = 0; (length = next_run(canvas, &start)); start += length) {
		unsigned int first = start, end = start + length;

		while (first < end && canvas->known[first] && shown[first] == drawn[first])
			drawn[first++] = 0;
		while (first < end && canvas->known[end - 1] && shown[end - 1] == drawn[end - 1])
			drawn[--end] = 0;
		memcpy(shown + first, drawn + first, (end - first) * sizeof(*shown));
	}
}

/* Prepares a single write, so that the text appears at once and the driver chooses the glyphs. */
static void paint_as_text(const struct canvas *canvas, struct batch *batch)
{
	const struct mtxorb_screen *screen = &canvas->screen;
	char *next = stpcpy(batch->text, canvas->keep_cursor ? USE_UTF8 SAVE_CURSOR : USE_UTF8);
	unsigned int length;

	/* At worst, every other cell needs a move of nine bytes and a character of three. */
	static_assert(sizeof(batch->text) >
		      sizeof(USE_UTF8 SAVE_CURSOR "\f") +
		      sizeof(SHOW_CURSOR MOVE_TO RESTORE_CURSOR END_UTF8) +
		      (9 + 3) * (MTXORB_MAX_CELLS / 2 + MTXORB_MAX_ROWS),
		      "the text of a batch holds any screen");

	next = stpcpy(next, canvas->clear ? "\f" : "");
	for (unsigned int start = 0; (length = next_run(canvas, &start)); start += length) {
		next += sprintf(next, MOVE_TO, start % screen->columns, start / screen->columns);
		for (unsigned int i = 0; i < length; i++) {
			u32 cell = screen->cells[start + i];

			if (cell & MTXORB_CELL_ROM)
				cell = MTXORB_CHAR_ROM + (cell & 0xff);
			next += mtxorb_text_encode(cell > UINT16_MAX ? '?' : cell, next);
		}
	}
	if (canvas->draft.underline)
		next += sprintf(next, SHOW_CURSOR MOVE_TO, canvas->draft.x, canvas->draft.y);
	stpcpy(next, canvas->keep_cursor ? RESTORE_CURSOR END_UTF8 : END_UTF8);
}

/* Defines the slots in which the frame draws a character, unless they hold that picture already. */
static void paint_glyphs(struct canvas *canvas, struct batch *batch,
			 const struct mtxorb_frame *frame)
{
	u8 needed = frame->needed_glyphs & canvas->screen.cached_glyphs;

	for (u8 slot = 0; slot < MTXORB_GLYPHS; slot++) {
		u8 glyph[1 + MTXORB_GLYPH_ROWS] = { slot };

		if (!(needed & BIT(slot)) ||
		    ((canvas->sent_glyphs & BIT(slot)) &&
		     !memcmp(canvas->glyphs[slot], frame->glyphs[slot], MTXORB_GLYPH_ROWS)))
			continue;

		memcpy(canvas->glyphs[slot], frame->glyphs[slot], MTXORB_GLYPH_ROWS);
		canvas->sent_glyphs |= BIT(slot);
		memcpy(glyph + 1, frame->glyphs[slot], MTXORB_GLYPH_ROWS);
		batch_add(batch, "text", MTXORB_OP_GLYPH, glyph, sizeof(glyph));
	}
}

/*
 * The backpack may have scrolling stored on, and then its last cell moves all text up. So that cell
 * goes first, and all other cells that are known follow it. A blank can be had without that risk:
 * a backspace in the first cell erases the last.
 */
static void paint_last_cell(struct canvas *canvas, struct batch *batch,
			    const struct mtxorb_frame *frame)
{
	unsigned int last = mtxorb_screen_size(&canvas->screen) - 1;
	u8 code = frame->cells[last];

	if (!canvas->draft.cells[last])
		return;

	if (code == ' ') {
		batch_codes(batch, 0, 0, BYTES('\b'));
	} else {
		batch_codes(batch, frame->columns - 1, frame->rows - 1, &code, 1);
		for (unsigned int i = 0; i < last; i++)
			if (canvas->known[i] || canvas->clear)
				canvas->draft.cells[i] = canvas->screen.cells[i];
	}
	canvas->draft.cells[last] = 0;
	canvas->known[last] = !canvas->shared;
}

static void paint_as_codes(struct canvas *canvas, struct batch *batch)
{
	unsigned int columns = canvas->screen.columns, length;
	u8 codes[MTXORB_MAX_COLUMNS];
	struct mtxorb_frame frame;

	mtxorb_render(&canvas->screen, &frame, false);
	/* Some firmware prints a blank for this command, so it goes before the clearing. */
	if (canvas->clear && canvas->draft.underline)
		batch_add(batch, "cursor", MTXORB_OP_UNDERLINE_ON, NO_BYTES);
	if (canvas->clear)
		batch_add(batch, "text", MTXORB_OP_CLEAR, NO_BYTES);
	paint_glyphs(canvas, batch, &frame);
	if (panel_has(&batch->panel, MTXORB_IS_BACKPACK))
		paint_last_cell(canvas, batch, &frame);

	for (unsigned int start = 0; (length = next_run(canvas, &start)); start += length) {
		for (unsigned int i = 0; i < length; i++) {
			codes[i] = frame.cells[start + i];
			canvas->known[start + i] = !canvas->shared;
		}
		batch_codes(batch, start % columns, start / columns, codes, length);
	}
	if (canvas->draft.underline)
		batch_add(batch, "cursor", MTXORB_OP_GOTO,
			  BYTES(canvas->draft.x + 1, canvas->draft.y + 1));
}

/* Adds to @batch the cells that have been drawn since the last call. */
void canvas_paint(struct canvas *canvas, struct batch *batch)
{
	take_draft(canvas);
	if (panel_has_driver(&batch->panel))
		paint_as_text(canvas, batch);
	else
		paint_as_codes(canvas, batch);

	canvas->clear = false;
	memset(canvas->draft.cells, 0, sizeof(canvas->draft.cells));
}
