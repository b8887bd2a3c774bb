// SPDX-License-Identifier: GPL-2.0
/* Reads a glyph's bitmap from a text drawing or a PBM file. */

#include "ctl.h"

#define ON	"#Xx*@1"
#define OFF	". _-0"
#define BLOCK	"█"

static u8 parse_row(const char *text, size_t length)
{
	const char *end = text + length;
	u8 row = 0;

	while (end > text && (end[-1] == ' ' || end[-1] == '\t'))
		end--;

	for (int x = MTXORB_GLYPH_COLUMNS - 1; text < end; x--) {
		bool block = !strncmp(text, BLOCK, strlen(BLOCK));

		if (!block && !strchr(ON OFF, *text))
			refuse("draw a dot with one of '%s', and a gap with one of '%s'", ON, OFF);
		if (x < 0)
			refuse("a glyph's row has %d dots at most", MTXORB_GLYPH_COLUMNS);
		if (block || strchr(ON, *text))
			row |= BIT(x);
		text += block ? strlen(BLOCK) : 1;
	}

	return row;
}

/* In the file @name, each line is a row. If @name is NULL, each word of @text is a row. */
static void parse_drawing(const char *name, const char *text, u8 *rows)
{
	unsigned int y;

	for (y = 0; text[strspn(text, " \t\n")]; y++) {
		size_t length;

		if (name)
			set_error_location(name, y + 1);
		else
			text += strspn(text, " \t");
		if (y == MTXORB_GLYPH_ROWS)
			refuse("a glyph has %d rows at most", MTXORB_GLYPH_ROWS);
		length = strcspn(text, name ? "\n" : " \t");
		rows[y] = parse_row(text, length);
		text += length + !!text[length];
	}

	if (!y)
		refuse("no picture; draw up to %d rows of %d dots", MTXORB_GLYPH_ROWS,
		       MTXORB_GLYPH_COLUMNS);
}

static const char *pbm_skip(const char *at, const char *end)
{
	bool comment = false;

	for (; at < end && (comment || *at == '#' || isspace((unsigned char)*at)); at++)
		comment = *at == '#' || (comment && *at != '\n');

	return at;
}

static unsigned int pbm_number(const char **at, const char *end)
{
	unsigned int value = 0;

	for (*at = pbm_skip(*at, end); *at < end && isdigit((unsigned char)**at); ++*at)
		value = min(value * 10 + (**at - '0'), 99999U);

	return value;
}

static void parse_pbm(const char *at, const char *end, u8 *rows)
{
	unsigned int width, height;
	bool binary = at[1] == '4';

	if (!binary && at[1] != '1')
		refuse("expected a black-and-white PBM file, which starts with P1 or P4");
	at += 2;
	width = pbm_number(&at, end);
	height = pbm_number(&at, end);
	if (width != MTXORB_GLYPH_COLUMNS || !height || height > MTXORB_GLYPH_ROWS)
		refuse("the picture is %ux%u; a glyph is %d wide and up to %d high", width, height,
		       MTXORB_GLYPH_COLUMNS, MTXORB_GLYPH_ROWS);
	if (binary && end - at != 1 + (ptrdiff_t)height)
		refuse("expected %u bytes after the header", height);

	for (unsigned int y = 0; y < height; y++) {
		if (binary)
			rows[y] = (u8)at[1 + y] >> (8 - width);
		for (unsigned int x = 0; !binary && x < width; x++) {
			at = pbm_skip(at, end);
			if (at == end || (*at != '0' && *at != '1'))
				refuse("expected %u digits, each 0 or 1", width * height);
			rows[y] = rows[y] << 1 | (*at++ == '1');
		}
	}
	if (!binary && pbm_skip(at, end) != end)
		refuse("the picture has more than %u dots", width * height);
}

void picture_read(const char *name, u8 rows[MTXORB_GLYPH_ROWS])
{
	static char *bytes;
	int size;

	free(bytes);
	size = must(file_read(name, &bytes));
	memset(rows, 0, MTXORB_GLYPH_ROWS);
	set_error_location(name, 0);
	/* Only in the binary formats do the bytes matter as they are. */
	if (bytes[0] != 'P' || bytes[1] < '4' || bytes[1] > '6') {
		int refused = text_refuse_encoding(name, bytes, size);

		if (text_clean(bytes, size) && (*bytes != 'P' || bytes[1] != '1'))
			quit(refused);
		size = strlen(bytes);
	}

	if (bytes[0] == 'P' && bytes[1])
		parse_pbm(bytes, bytes + size, rows);
	else
		parse_drawing(name, bytes, rows);
	set_error_location(NULL, 0);
}

/* Tells a one-line drawing, which has a word for each row, from a file name. */
bool picture_is_inline(const char *text)
{
	return !text[strspn(text, ON OFF BLOCK "\t")];
}

void picture_parse_inline(const char *text, u8 rows[MTXORB_GLYPH_ROWS])
{
	memset(rows, 0, MTXORB_GLYPH_ROWS);
	parse_drawing(NULL, text, rows);
}
