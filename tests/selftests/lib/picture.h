/* SPDX-License-Identifier: GPL-2.0 */
/* What a screen of a 20x4 panel should show, and whether the emulator shows that. */
#ifndef PICTURE_H
#define PICTURE_H

#include "rig.h"

#define COLUMNS		20
#define CELLS		(4 * COLUMNS)

/* A scroller's field is at the start of the last row. */
#define FIELD_START	(3 * COLUMNS)
#define FIELD_WIDTH	6

struct picture {
	unsigned char cells[CELLS];
	int glyph_row;		/* every row of the glyph has these dots */
	int cursor;		/* the index of the underlined cell, or -1 */
	char scrolled;		/* the letter in the scroller's field, or 0 */
};

void picture_init(struct picture *picture, const char *text);
void picture_add_bar(struct picture *picture, int row, int dots);
void picture_draw(struct picture *picture, int fd, int number, unsigned int *seed);
const char *picture_difference(const struct picture *picture, const char *dump);

#endif
