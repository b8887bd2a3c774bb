// SPDX-License-Identifier: GPL-2.0
/* Sends a draft as one write, so that it appears at once and the driver chooses the glyphs. */

#include <assert.h>
#include <stdio.h>
#include <unistd.h>

#include "driver.h"

#define MOVE_TO		"\033[Lx%uy%u;"
#define SHOW_CURSOR	"\033[LC"
#define HIDE_CURSOR	"\033[Lc"
#define SAVE_CURSOR	"\033[s"
#define RESTORE_CURSOR	"\033[u"

/* Between these two the driver takes the text as UTF-8, whatever its attribute "encoding" says. */
#define USE_UTF8	"\033%G"
#define END_UTF8	"\033%@"

int driver_paint(struct panel *panel)
{
	const struct canvas *canvas = &panel->canvas;
	const struct mtxorb_screen *draft = &canvas->draft;
	char text[2048], *next;
	unsigned int length;

	/* At worst, every other cell needs a move of nine bytes and a character of three. */
	static_assert(sizeof(text) > sizeof(USE_UTF8 SAVE_CURSOR "\f") +
		      sizeof(SHOW_CURSOR MOVE_TO RESTORE_CURSOR END_UTF8) +
		      (9 + 3) * (MTXORB_MAX_CELLS / 2 + MTXORB_MAX_ROWS),
		      "the text holds any screen");

	next = stpcpy(text, canvas->keep_cursor ? USE_UTF8 SAVE_CURSOR : USE_UTF8);
	next = stpcpy(next, canvas->clear ? "\f" : "");
	for (unsigned int start = 0; (length = draft_next_run(draft, &start)); start += length) {
		next += sprintf(next, MOVE_TO, start % draft->columns, start / draft->columns);
		for (unsigned int i = 0; i < length; i++) {
			u32 cell = draft->cells[start + i];

			if (cell & MTXORB_CELL_ROM)
				cell = MTXORB_CHAR_ROM + (cell & 0xff);
			next += mtxorb_text_encode(cell > UINT16_MAX ? '?' : cell, next);
		}
	}
	if (draft->underline)
		next += sprintf(next, SHOW_CURSOR MOVE_TO, draft->x, draft->y);
	else if (panel->shows_cursor)
		next = stpcpy(next, HIDE_CURSOR);
	next = stpcpy(next, canvas->keep_cursor ? RESTORE_CURSOR END_UTF8 : END_UTF8);

	if (write(panel->fd, text, next - text) >= 0)
		return 0;
	if (errno == EPERM)
		return failure(EPERM, "%s: blocked by a data lock; run 'mtxorbctl unlock'",
			       panel->node);

	/* A program that lasts draws again when the panel is back. */
	return panel->lasts ? 0 : panel_explain(panel, "text", 0, -errno);
}
