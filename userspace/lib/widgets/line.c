// SPDX-License-Identifier: GPL-2.0
/* A line of a user's text as cells, of any length, and the ways to fit a line into a field. */

#include "widgets.h"

#define ESC		0x1b

/*
 * A scrolling line pauses at its start for a few steps. Blanks separate its end from its next pass.
 */
#define REST_STEPS	3
#define GAP_CELLS	3

/* Follows the escape sequences in a line with the driver's parser, on a screen that nobody sees. */
struct sequence_filter {
	struct mtxorb_screen screen;
	struct mtxorb_parser parser;
};

static bool is_in_sequence(struct sequence_filter *filter, u8 byte)
{
	unsigned int length = filter->parser.length;

	if (byte != ESC && filter->parser.state == MTXORB_IN_TEXT)
		return false;
	mtxorb_parse(&filter->screen, &filter->parser, byte);

	return byte == ESC || filter->parser.length > length;
}

/* Moves the cells of @decoded to @line, except for the last, which an accent may still change. */
static void take_finished_cells(struct line *line, struct mtxorb_screen *decoded,
				struct mtxorb_writer *writer)
{
	if (writer->count || decoded->x < 2)
		return;

	for (unsigned int i = 0; i < decoded->x - 1; i++)
		line->cells[line->length++] = decoded->cells[i];
	decoded->cells[0] = decoded->cells[decoded->x - 1];
	decoded->x = 1;
	writer->joinable = !!writer->joinable;
}

/* Takes the next byte, which must exist. Sets @glyph if the byte is the number of a glyph. */
u8 reader_next_byte(struct reader *reader, bool *glyph)
{
	u8 byte = *reader->next++, after = *reader->next;

	*glyph = false;
	if (!reader->backslashes || byte != '\\')
		return byte;

	*glyph = after >= '0' && after < '0' + MTXORB_GLYPHS;
	if (!*glyph && after != 'n' && after != '\\') {
		reader->bad_backslash = true;
		return byte;
	}
	reader->next++;
	if (*glyph)
		return after - '0';

	return after == 'n' ? '\n' : after;
}

/* Reads the next line. A tab becomes a space, and any other control character becomes "?". */
struct line line_read(struct reader *reader)
{
	struct mtxorb_screen decoded = { .columns = MTXORB_MAX_CELLS, .rows = 1 };
	struct sequence_filter filter = { .screen = { .columns = 1, .rows = 1 } };
	struct line line = { reader->cells, 0 };
	struct mtxorb_writer writer = { };

	while (*reader->next) {
		bool glyph;
		u8 byte = reader_next_byte(reader, &glyph);

		if (byte == '\n')
			break;
		if (!glyph && !reader->shows_sequences && is_in_sequence(&filter, byte))
			continue;
		if (!glyph && iscntrl(byte))
			byte = byte == '\t' ? ' ' : '?';
		mtxorb_text_put(&decoded, &writer, byte);
		take_finished_cells(&line, &decoded, &writer);
	}
	mtxorb_text_end(&decoded, &writer);
	for (unsigned int i = 0; i < decoded.x; i++)
		line.cells[line.length++] = decoded.cells[i];
	reader->cells += line.length;

	return line;
}

/* Drops the spaces at the end of @line that lie beyond @width cells. */
void line_trim(struct line *line, size_t width)
{
	while (line->length > width && line->cells[line->length - 1] == ' ')
		line->length--;
}

static bool is_voicing_mark(u32 cell)
{
	return cell == MTXORB_CHAR_VOICED || cell == MTXORB_CHAR_SEMI_VOICED;
}

/* Takes as many words from @rest as fit @width cells. A word that is wider than that is broken. */
struct line line_take_words(struct line *rest, unsigned int width)
{
	struct line row = *rest;
	size_t taken = rest->length;

	if (taken > width) {
		for (taken = width; taken; taken--)
			if (rest->cells[taken] == ' ' && rest->cells[taken - 1] != ' ')
				break;
		if (!taken)
			taken = width - (width > 1 && is_voicing_mark(rest->cells[width]));
	}
	row.length = taken;

	while (taken < rest->length && rest->cells[taken] == ' ')
		taken++;
	rest->cells += taken;
	rest->length -= taken;

	return row;
}

/* Returns the number of steps after which a scrolling line is back at its start. */
size_t line_period(const struct line *line)
{
	return REST_STEPS + line->length + GAP_CELLS;
}

/* Returns the number of blanks before something of @length cells, which must fit @field. */
unsigned int field_indent(const struct field *field, size_t length)
{
	unsigned int spare = field->width - length;

	if (field->align == ALIGN_CENTRE)
		return spare / 2;

	return field->align == ALIGN_RIGHT ? spare : 0;
}

/* Fills @field in row @y. A line that is too long is shown as it is after scrolling for @step. */
void line_draw(const struct line *line, struct mtxorb_screen *draft, const struct field *field,
	       unsigned int y, u64 step)
{
	size_t ring = line->length + GAP_CELLS, first;
	u32 *cells = &draft->cells[y * draft->columns + field->x];

	if (line->length > field->width) {
		first = step % line_period(line);
		first = first < REST_STEPS ? 0 : first - REST_STEPS;
	} else {
		/* The blanks after the line come round again as the blanks before it. */
		ring = field->width;
		first = ring - field_indent(field, line->length);
	}

	for (unsigned int i = 0; i < field->width; i++) {
		size_t index = (first + i) % ring;

		cells[i] = index < line->length ? line->cells[index] : ' ';
	}
}
