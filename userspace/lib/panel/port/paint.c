// SPDX-License-Identifier: GPL-2.0
/* Sends a draft as commands and ROM codes, leaving out what the panel is known to show. */

#include "port.h"

/* All that this program has painted. It has a glyph slot for each character that needs one. */
static struct mtxorb_screen screen;
static u8 sent_glyphs[MTXORB_GLYPHS][MTXORB_GLYPH_ROWS], sent_slots;

/* Returns what the panel is known to show in a cell, or 0. */
static u32 known(const struct canvas *canvas, unsigned int index)
{
	if (canvas->painted[index])
		return canvas->painted[index];

	return (canvas->clear || canvas->cleared) && !canvas->sends_blanks ? ' ' : 0;
}

/* Drops from each run's ends what the panel shows already. */
static void trim(struct mtxorb_screen *due, const struct canvas *canvas)
{
	unsigned int length;

	for (unsigned int start = 0; (length = draft_next_run(due, &start)); start += length) {
		unsigned int first = start, end = start + length;

		while (first < end && due->cells[first] == known(canvas, first))
			due->cells[first++] = 0;
		while (first < end && due->cells[end - 1] == known(canvas, end - 1))
			due->cells[--end] = 0;
	}
}

/* Defines the slots in which the frame draws a character, unless they hold that picture already. */
static int send_glyphs(struct panel *panel, const struct mtxorb_frame *frame)
{
	u8 needed = frame->needed_glyphs & screen.cached_glyphs;
	int ret = 0;

	for (u8 slot = 0; !ret && slot < MTXORB_GLYPHS; slot++) {
		u8 glyph[1 + MTXORB_GLYPH_ROWS] = { slot };

		if (!(needed & BIT(slot)) ||
		    ((sent_slots & BIT(slot)) &&
		     !memcmp(sent_glyphs[slot], frame->glyphs[slot], MTXORB_GLYPH_ROWS)))
			continue;

		memcpy(sent_glyphs[slot], frame->glyphs[slot], MTXORB_GLYPH_ROWS);
		sent_slots |= BIT(slot);
		memcpy(glyph + 1, frame->glyphs[slot], MTXORB_GLYPH_ROWS);
		ret = panel_command(panel, "text", MTXORB_OP_GLYPH, glyph, sizeof(glyph));
	}

	return ret;
}

/*
 * The backpack may have scrolling stored on, and then its last cell moves all text up. So that cell
 * goes first, and all other cells that are known follow it. A blank can be had without that risk:
 * a backspace in the first cell erases the last.
 */
static int send_last_cell(struct panel *panel, struct mtxorb_screen *due,
			  const struct mtxorb_frame *frame)
{
	unsigned int last = mtxorb_screen_size(due) - 1;
	const struct canvas *canvas = &panel->canvas;
	u8 code = frame->cells[last];

	if (!due->cells[last])
		return 0;
	due->cells[last] = 0;
	if (code == ' ')
		return panel_show_codes(panel, 0, 0, BYTES('\b'));

	for (unsigned int i = 0; i < last; i++)
		if (known(canvas, i) || canvas->clear)
			due->cells[i] = screen.cells[i];

	return panel_show_codes(panel, frame->columns - 1, frame->rows - 1, &code, 1);
}

static int send_cells(struct panel *panel, const struct mtxorb_screen *due,
		      const struct mtxorb_frame *frame)
{
	unsigned int length;
	int ret = 0;

	for (unsigned int start = 0; !ret && (length = draft_next_run(due, &start));
	     start += length) {
		u8 codes[MTXORB_MAX_COLUMNS];

		for (unsigned int i = 0; i < length; i++)
			codes[i] = frame->cells[start + i];
		ret = panel_show_codes(panel, start % due->columns, start / due->columns, codes,
				       length);
	}

	return ret;
}

int port_paint(struct panel *panel)
{
	const struct canvas *canvas = &panel->canvas;
	struct mtxorb_screen due = canvas->draft;
	struct mtxorb_frame frame;
	int ret = 0;

	/* The first draft may have chosen slots for its characters. */
	if (!canvas->begun)
		screen = due;
	for (unsigned int i = 0; i < mtxorb_screen_size(&due); i++)
		screen.cells[i] = due.cells[i] ?: canvas->painted[i] ?: ' ';
	screen.underline = false;
	mtxorb_render(&screen, &frame, false);
	trim(&due, canvas);

	/* Some firmware prints a blank for these commands, so they go before the clearing. */
	if (due.underline && !panel->shows_cursor)
		ret = panel_command(panel, "cursor", MTXORB_OP_UNDERLINE_ON, NO_BYTES);
	else if (!due.underline && panel->shows_cursor)
		ret = panel_command(panel, "cursor", MTXORB_OP_UNDERLINE_OFF, NO_BYTES);
	if (!ret && canvas->clear)
		ret = panel_command(panel, "text", MTXORB_OP_CLEAR, NO_BYTES);
	ret = ret ?: send_glyphs(panel, &frame);
	if (!ret && panel_has(panel, MTXORB_IS_BACKPACK))
		ret = send_last_cell(panel, &due, &frame);
	ret = ret ?: send_cells(panel, &due, &frame);
	if (!ret && due.underline)
		ret = panel_command(panel, "cursor", MTXORB_OP_GOTO, BYTES(due.x + 1, due.y + 1));

	/* A program that lasts has to notice a panel that has died. */
	return ret || !panel->lasts ? ret : panel_finish(panel);
}
