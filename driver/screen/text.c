// SPDX-License-Identifier: GPL-2.0
/*
 * Decodes bytes of text into cells. Well-formed UTF-8 is decoded, and any other byte is a ROM code.
 *
 * A byte such as 0xdf can be either. Only the next byte tells, and there may never be one: existing
 * programs write "25\xdf" for 25 degrees, and charlcd does not say where a write ends. So the bytes
 * of an unfinished sequence are shown as ROM codes, and replaced if the sequence is completed.
 *
 * In the other encodings a byte is a whole character, so nothing is provisional.
 */

#include "screen.h"

/* Returns the length of the multi-byte sequence that @lead starts, or 0 if it starts none. */
static unsigned int mtxorb_utf8_length(u8 lead)
{
	if (lead < 0xc2 || lead > 0xf4)
		return 0;
	if (lead < 0xe0)
		return 2;

	return lead < 0xf0 ? 3 : 4;
}

static bool mtxorb_utf8_continues(const struct mtxorb_writer *writer, u8 byte)
{
	u8 lead = writer->count == 1 ? writer->bytes[0] : 0;

	if (!writer->count || byte < 0x80 || byte > 0xbf)
		return false;

	/* After these first bytes, the second can be overlong, a surrogate or above U+10FFFF. */
	switch (lead) {
	case 0xe0:
		return byte >= 0xa0;
	case 0xed:
		return byte < 0xa0;
	case 0xf0:
		return byte >= 0x90;
	case 0xf4:
		return byte < 0x90;
	default:
		return true;
	}
}

/* Encodes @ch, which must be below U+10000, as UTF-8. Returns the length, which is at most 3. */
unsigned int mtxorb_text_encode(u32 ch, char *out)
{
	unsigned int length = ch < 0x800 ? 2 : 3;
	unsigned int i;

	if (ch < 0x80) {
		*out = ch;
		return 1;
	}

	for (i = length - 1; i; i--, ch >>= 6)
		out[i] = 0x80 | (ch & 0x3f);
	out[0] = ch | (length == 2 ? 0xc0 : 0xe0);

	return length;
}

void mtxorb_text_cell(struct mtxorb_screen *screen, struct mtxorb_writer *writer, u32 cell)
{
	int index;

	if (writer->wrap && screen->x >= screen->columns)
		mtxorb_screen_next_row(screen, writer->autoscroll);

	index = mtxorb_screen_put(screen, cell);
	writer->joinable = index < 0 ? 0 : index + 1;
	writer->emoji = MTXORB_EMOJI_NONE;
}

static u32 mtxorb_text_to_cell(u32 ch)
{
	if (ch >= MTXORB_CHAR_GLYPH && ch < MTXORB_CHAR_GLYPH + MTXORB_GLYPHS)
		return MTXORB_CELL_ROM | (ch - MTXORB_CHAR_GLYPH);
	if (ch >= MTXORB_CHAR_ROM && ch <= MTXORB_CHAR_ROM + 0xff)
		return MTXORB_CELL_ROM | (ch - MTXORB_CHAR_ROM);

	return ch;
}

/* Stores the cells for @ch, and returns their number. A mark is joined to its letter instead. */
static unsigned int mtxorb_text_cells(struct mtxorb_screen *screen, struct mtxorb_writer *writer,
				      u32 ch, u32 cells[2])
{
	u32 mark, base = mtxorb_decompose(ch, &mark);
	u32 *letter;

	if (base && !mark)
		ch = base;

	if (mtxorb_emoji_continues(&writer->emoji, ch))
		return 0;

	if (mtxorb_takes_no_cell(ch)) {
		if (writer->joinable) {
			letter = &screen->cells[writer->joinable - 1];
			*letter = mtxorb_compose(*letter, ch);
		}
		return 0;
	}

	/* The ROM has no voiced kana, but it has their marks as characters of their own. */
	if (mark == MTXORB_CHAR_VOICED || mark == MTXORB_CHAR_SEMI_VOICED) {
		cells[0] = base;
		cells[1] = mark;
		return 2;
	}

	cells[0] = mtxorb_text_to_cell(ch);

	return 1;
}

/* Writes @ch. The first @reserved of its cells go where its sequence started, not to the cursor. */
static void mtxorb_text_char(struct mtxorb_screen *screen, struct mtxorb_writer *writer, u32 ch,
			     unsigned int reserved)
{
	u32 cells[2];
	unsigned int i, count = mtxorb_text_cells(screen, writer, ch, cells);
	enum mtxorb_emoji_state emoji = writer->emoji;

	for (i = 0; i < count; i++) {
		if (i < reserved)
			screen->cells[writer->start + i] = cells[i];
		else
			mtxorb_text_cell(screen, writer, cells[i]);
	}

	/* mtxorb_text_cell() ends any emoji sequence, but this character may have started one. */
	writer->emoji = emoji;
}

/* Adds @byte to the sequence. Also shows it, unless that needs an irreversible wrap or scroll. */
static void mtxorb_text_hold(struct mtxorb_screen *screen, struct mtxorb_writer *writer, u8 byte)
{
	unsigned int here = screen->y * screen->columns + screen->x;

	if (!writer->count)
		writer->start = here;

	if (writer->drawn == writer->count && here == writer->start + writer->drawn &&
	    screen->x < screen->columns && screen->y < screen->rows && !screen->scroll_due) {
		writer->covered[writer->drawn++] = screen->cells[here];
		mtxorb_screen_put(screen, MTXORB_CELL_ROM | byte);
	}

	writer->bytes[writer->count++] = byte;
}

/* Completes the sequence with @byte, and replaces its provisional ROM codes with the character. */
static void mtxorb_text_finish(struct mtxorb_screen *screen, struct mtxorb_writer *writer, u8 byte)
{
	unsigned int column = writer->start % screen->columns;
	unsigned int row = writer->start / screen->columns;
	u32 ch = writer->bytes[0] & (0x3f >> writer->count);
	u32 *cells = screen->cells;
	bool intact = writer->drawn;
	unsigned int i;

	for (i = 1; i < writer->count; i++)
		ch = ch << 6 | (writer->bytes[i] & 0x3f);
	ch = ch << 6 | (byte & 0x3f);

	/* Restore the covered cells, unless another writer has changed them in the meantime. */
	for (i = 0; i < writer->drawn; i++) {
		if (cells[writer->start + i] == (MTXORB_CELL_ROM | writer->bytes[i]))
			cells[writer->start + i] = writer->covered[i];
		else
			intact = false;
	}

	if (intact && screen->y == row && screen->x == column + writer->drawn) {
		screen->x = column;
		intact = false;
	}

	mtxorb_text_char(screen, writer, ch, intact ? writer->drawn : 0);

	writer->count = 0;
	writer->drawn = 0;
}

/* Ends an unfinished sequence by taking its bytes as ROM codes. Call before moving the cursor. */
void mtxorb_text_end(struct mtxorb_screen *screen, struct mtxorb_writer *writer)
{
	unsigned int i;

	for (i = writer->drawn; i < writer->count; i++)
		mtxorb_text_cell(screen, writer, MTXORB_CELL_ROM | writer->bytes[i]);

	writer->count = 0;
	writer->drawn = 0;
	writer->joinable = 0;
	writer->emoji = MTXORB_EMOJI_NONE;
}

/* Returns the cell for a byte that is not part of a UTF-8 sequence. */
static u32 mtxorb_text_byte_to_cell(enum mtxorb_encoding encoding, enum mtxorb_rom rom, u8 byte)
{
	switch (encoding) {
	case MTXORB_ENCODING_UTF8:
		if (byte >= ' ' && byte <= '~')
			return byte;
		break;
	case MTXORB_ENCODING_LATIN1:
		if (byte >= ' ')
			return byte;
		break;
	case MTXORB_ENCODING_HD44780:
		if (byte >= 2 * MTXORB_GLYPHS && rom != MTXORB_ROM_JAPANESE)
			return mtxorb_hd44780_char(byte);
		break;
	case MTXORB_ENCODING_RAW:
		break;
	}

	return MTXORB_CELL_ROM | byte;
}

void mtxorb_text_put(struct mtxorb_screen *screen, struct mtxorb_writer *writer, u8 byte)
{
	enum mtxorb_encoding encoding = writer->utf8 ? MTXORB_ENCODING_UTF8 : screen->encoding;

	if (mtxorb_utf8_continues(writer, byte)) {
		if (writer->count + 1 == mtxorb_utf8_length(writer->bytes[0]))
			mtxorb_text_finish(screen, writer, byte);
		else
			mtxorb_text_hold(screen, writer, byte);
		return;
	}

	if (writer->count)
		mtxorb_text_end(screen, writer);

	if (encoding == MTXORB_ENCODING_UTF8 && mtxorb_utf8_length(byte))
		mtxorb_text_hold(screen, writer, byte);
	else
		mtxorb_text_cell(screen, writer,
				 mtxorb_text_byte_to_cell(encoding, screen->rom, byte));
}
