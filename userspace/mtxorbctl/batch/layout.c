// SPDX-License-Identifier: GPL-2.0
/* Lays a user's text out in the cells of a screen. No character reaches the panel as a command. */

#include "batch.h"

void layout_init(struct mtxorb_screen *screen, const struct panel *panel)
{
	mtxorb_screen_init(screen, panel->model);
	screen->rom = panel->rom;
}

/* Takes the next byte from @text. Sets @glyph if the byte is the number of a glyph. */
u8 layout_next_byte(const char **text, bool escapes, bool *glyph)
{
	u8 byte = *(*text)++;

	*glyph = false;
	if (!escapes || byte != '\\')
		return byte;

	byte = *(*text)++;
	*glyph = byte >= '0' && byte < '0' + MTXORB_GLYPHS;
	if (*glyph)
		return byte - '0';
	if (byte != 'n' && byte != '\\')
		refuse("a backslash must be followed by 0 to 7, n or a backslash");

	return byte == 'n' ? '\n' : byte;
}

/* Parses @byte. A control character that the driver would take for a ROM code is shown as "?". */
static void parse_byte(struct mtxorb_screen *screen, struct mtxorb_parser *parser, u8 byte)
{
	unsigned int x = screen->x, y = screen->y;
	u32 *cell;

	mtxorb_parse(screen, parser, byte);
	if (!iscntrl(byte) || screen->x != x + 1 || y >= screen->rows)
		return;

	cell = &screen->cells[y * screen->columns + x];
	if (*cell == (MTXORB_CELL_ROM | byte))
		*cell = '?';
}

/*
 * Lays @text out with the driver's parser, from the cursor on, and marks the cells that it changes
 * in @written. Unlike in the driver, a newline erases nothing, returns to the starting column and
 * never leads back to the first row. Sequences affect only the cells, and not the glyphs, the
 * cursors or the backlight. Returns false if anything but spaces was cut off.
 */
bool layout_stream(struct mtxorb_screen *screen, const char *text, bool escapes, bool *written)
{
	struct mtxorb_screen draft = *screen;
	struct mtxorb_parser parser = { };

	/* The parser never writes 0 to a cell, because it marks glyph 0 as a ROM code. */
	memset(draft.cells, 0, sizeof(draft.cells));

	while (*text) {
		bool glyph;
		u8 byte = layout_next_byte(&text, escapes, &glyph);

		if (glyph) {
			mtxorb_parse_end(&draft, &parser);
			mtxorb_text_put(&draft, &parser.writer, byte);
		} else if (byte == '\n') {
			mtxorb_parse_end(&draft, &parser);
			mtxorb_screen_goto(&draft, screen->x, draft.y + 1);
		} else {
			parse_byte(&draft, &parser, byte);
		}
	}
	mtxorb_parse_end(&draft, &parser);

	for (unsigned int i = 0; i < mtxorb_screen_size(screen); i++) {
		written[i] = draft.cells[i];
		if (written[i])
			screen->cells[i] = draft.cells[i];
	}

	return !draft.cut_off;
}

/* Reads up to the end of a line into @line, which is one long row. */
static const char *read_line(struct mtxorb_screen *line, const char *text, bool escapes)
{
	struct mtxorb_writer writer = { };

	while (*text) {
		bool glyph;
		u8 byte = layout_next_byte(&text, escapes, &glyph);

		if (byte == '\n')
			break;
		if (!glyph && iscntrl(byte))
			byte = byte == '\t' ? ' ' : '?';
		mtxorb_text_put(line, &writer, byte);
	}
	mtxorb_text_end(line, &writer);

	return text;
}

/* Puts the next line of @text at the cursor. Returns false if anything but spaces was cut off. */
static bool layout_row(struct mtxorb_screen *screen, const char **text, bool escapes)
{
	struct mtxorb_screen line = { .columns = MTXORB_MAX_CELLS, .rows = 1 };
	bool fits = true;

	*text = read_line(&line, *text, escapes);
	for (unsigned int i = 0; i < line.x; i++)
		if (mtxorb_screen_put(screen, line.cells[i]) < 0 && line.cells[i] != ' ')
			fits = false;

	return fits;
}

/* Lays out row @y, and refuses a line that does not fit. This is for text that will be stored. */
void layout_fit_row(const struct batch *batch, struct mtxorb_screen *screen, unsigned int y,
		    const char **text, bool escapes)
{
	mtxorb_screen_goto(screen, 0, y);
	if (!layout_row(screen, text, escapes))
		batch_refuse(batch, "the text does not fit: the %s has %u rows of %u characters",
			     batch->panel.model->name, screen->rows, screen->columns);
}
