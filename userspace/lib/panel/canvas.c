// SPDX-License-Identifier: GPL-2.0
/* The screen on which a program draws. Each back end sends the cells in its own way. */

#include "panel.h"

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
	if (!panel->backend->read_screen(panel, text, sizeof(text) - 1))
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

/* Begins a new canvas, and returns its draft. With @clear, the first paint clears the screen. */
struct mtxorb_screen *panel_draft(struct panel *panel, bool clear)
{
	struct mtxorb_screen *draft = &panel->canvas.draft;

	panel->canvas = (struct canvas){ .clear = clear };
	screen_init(draft, panel);
	memset(draft->cells, 0, sizeof(draft->cells));

	return draft;
}

/* Moves @start to the next run of drawn cells within one row. Returns its length, or 0. */
unsigned int draft_next_run(const struct mtxorb_screen *draft, unsigned int *start)
{
	unsigned int length = 1;

	while (*start < mtxorb_screen_size(draft) && !draft->cells[*start])
		++*start;
	if (*start == mtxorb_screen_size(draft))
		return 0;

	while ((*start + length) % draft->columns && draft->cells[*start + length])
		length++;

	return length;
}

/* Sends the cells that have been drawn since the last call. */
int panel_paint(struct panel *panel)
{
	struct canvas *canvas = &panel->canvas;
	int ret = panel->backend->paint(panel);

	for (unsigned int i = 0; i < MTXORB_MAX_CELLS; i++)
		canvas->painted[i] = canvas->draft.cells[i] ?: canvas->painted[i];
	memset(canvas->draft.cells, 0, sizeof(canvas->draft.cells));
	canvas->cleared |= canvas->clear;
	canvas->clear = false;
	canvas->begun = true;
	panel->shows_cursor = canvas->draft.underline;

	return ret;
}
