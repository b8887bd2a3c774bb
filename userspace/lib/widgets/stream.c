// SPDX-License-Identifier: GPL-2.0
/* Lays a user's text out as a terminal would. No character reaches the panel as a command. */

#include "widgets.h"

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
 * Lays the text out with the driver's parser, from the draft's cursor on. Unlike in the driver, a
 * newline erases nothing, returns to the starting column and never leads back to the first row.
 * Sequences affect only the cells, and not the glyphs, the cursors or the backlight. Returns false
 * if anything but spaces was cut off.
 */
bool stream_draw(struct reader *reader, struct mtxorb_screen *draft)
{
	struct mtxorb_screen scratch = *draft;
	struct mtxorb_parser parser = { };

	while (*reader->next) {
		bool glyph;
		u8 byte = reader_next_byte(reader, &glyph);

		if (glyph || byte == '\n')
			mtxorb_parse_end(&scratch, &parser);
		if (glyph)
			mtxorb_text_put(&scratch, &parser.writer, byte);
		else if (byte == '\n')
			mtxorb_screen_goto(&scratch, draft->x, scratch.y + 1);
		else
			parse_byte(&scratch, &parser, byte);
	}
	mtxorb_parse_end(&scratch, &parser);
	memcpy(draft->cells, scratch.cells, sizeof(draft->cells));

	return !scratch.cut_off;
}
