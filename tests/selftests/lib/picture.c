// SPDX-License-Identifier: GPL-2.0
/* What a screen of a 20x4 panel should show, and whether the emulator shows that. */

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "picture.h"

/* A cell is an ASCII character, the writer's glyph, or a bar's 1 to 5 dots. */
enum { GLYPH = 0x80, BAR = 0x80 + 1 };

void picture_init(struct picture *picture, const char *text)
{
	memset(picture->cells, ' ', CELLS);
	memcpy(picture->cells, text, strlen(text));
	picture->cursor = -1;
}

void picture_add_bar(struct picture *picture, int row, int dots)
{
	for (int x = 0; dots > 0; x++, dots -= 5)
		picture->cells[row * COLUMNS + x] = BAR + (dots < 5 ? dots : 5) - 1;
}

static void command(int fd, struct mtxorb_message message)
{
	if (ioctl(fd, MTXORB_IOC_COMMAND, &message))
		rig_fail("cannot send %02x: %m", message.bytes[1]);
}

/* Draws a title, then either the firmware's bar or a glyph and a drawn character, and a cursor. */
void picture_draw(struct picture *picture, int fd, int number, unsigned int *seed)
{
	int dots = 1 + rig_random(seed, 99);

	picture_init(picture, str("writer %d", number));
	put(fd, str("\033[Hwriter %d\n\n\n", number));
	if (rig_random(seed, 2)) {
		command(fd, (struct mtxorb_message){ 0, 2, { 0xfe, 0x68 } });
		command(fd, (struct mtxorb_message){ 0, 6, { 0xfe, 0x7c, 1, 2, 0, dots } });
		picture_add_bar(picture, 1, dots);
	} else {
		int row = 1 + rig_random(seed, 31);

		put(fd, str("\033[LG1%02x%02x%02x%02x%02x%02x%02x%02x;\033[3;1H\001▍",
			    row, row, row, row, row, row, row, row));
		picture->glyph_row = row;
		picture->cells[2 * COLUMNS] = GLYPH;
		picture->cells[2 * COLUMNS + 1] = BAR + 1;
	}

	picture->cursor = rig_random(seed, 2) ? (int)rig_random(seed, CELLS) : -1;
	put(fd, picture->cursor < 0 ? "\033[Lc" :
		str("\033[LC\033[Lx%dy%d;", picture->cursor % COLUMNS, picture->cursor / COLUMNS));
}

static int hex_byte(const char *dump, const char *name, int index)
{
	const char *digits = strstr(dump, name) + strlen(name) + 2 * index;

	return strtol((const char[]){ digits[0], digits[1], 0 }, NULL, 16);
}

static bool cell_matches(const char *dump, const struct picture *picture, int index)
{
	int code = hex_byte(dump, "\"glass\":\"", index), cell = picture->cells[index];
	int row = cell == GLYPH ? picture->glyph_row : (0x1f0 >> (cell - BAR)) & 0x1f;

	if (cell < GLYPH)
		return code == cell;
	if (code >= 8)
		return code == 0xff && row == 0x1f;
	for (int y = 0; y < 8; y++)
		if (hex_byte(dump, "\"glyphs\":\"", 8 * code + y) != row)
			return false;

	return true;
}

/* The field has the newest scroller's letter, and perhaps the gap between two passes. */
static bool field_matches(const char *dump, char letter)
{
	int letters = 0;

	for (int i = FIELD_START; i < FIELD_START + FIELD_WIDTH; i++) {
		int code = hex_byte(dump, "\"glass\":\"", i);

		if (code != letter && code != ' ')
			return false;
		letters += code == letter;
	}

	return letters;
}

/* Returns how the emulator's @dump differs from @picture, or an empty string. */
const char *picture_difference(const struct picture *picture, const char *dump)
{
	int cursor = picture->cursor;

	for (int i = 0; i < CELLS; i++)
		if (!(picture->scrolled && i >= FIELD_START && i < FIELD_START + FIELD_WIDTH) &&
		    !cell_matches(dump, picture, i))
			return str("cell %d of '%.20s' in %s", i, picture->cells, dump);
	if (picture->scrolled && !field_matches(dump, picture->scrolled))
		return str("the scroller's field in %s", dump);
	if (!strstr(dump, cursor < 0 ? "\"underline\":0" : "\"underline\":1") ||
	    (cursor >= 0 && !strstr(dump, str("\"cursor\":\"%d %d\"", cursor % COLUMNS + 1,
					      cursor / COLUMNS + 1))))
		return str("the cursor %d in %s", cursor, dump);

	return "";
}
