// SPDX-License-Identifier: GPL-2.0
/* Bars made of block characters. A bar needs one glyph for its tip, and one for its full cells. */

#include "widgets.h"

/* Returns the length of a bar that has @dots when @amount is @most, rounded to the nearest dot. */
unsigned int bar_scale(double amount, double most, unsigned int dots)
{
	return amount >= most ? dots : (unsigned int)((amount * dots + most / 2) / most);
}

static bool is_upward(enum bar_style style)
{
	return style == BAR_UP || style == BAR_UP_NARROW;
}

unsigned int bar_most_dots(const struct mtxorb_area *area, enum bar_style style)
{
	return is_upward(style) ? area->height * MTXORB_GLYPH_ROWS :
				  area->width * MTXORB_GLYPH_COLUMNS;
}

/* Fills @area, which is one row or for an upward bar one column, with a bar that is @dots long. */
void bar_draw(struct mtxorb_screen *draft, const struct mtxorb_area *area, enum bar_style style,
	      unsigned int dots)
{
	/* For each style, the cell that has as many dots as its index */
	static const u16 * const blocks[] = {
		[BAR_RIGHT] = u" ▏▍▋▊█",
		[BAR_LEFT] = u" ▕▐\ue008\ue009█",
		[BAR_UP] = u" ▁▂▃▄▅▆▇█",
		[BAR_UP_NARROW] = u" \ue010\ue011\ue012\ue013\ue014\ue015\ue016\ue017",
	};
	unsigned int count = area->width * area->height;
	unsigned int cell_dots = is_upward(style) ? MTXORB_GLYPH_ROWS : MTXORB_GLYPH_COLUMNS;

	for (unsigned int i = 0; i < count; i++) {
		unsigned int place = style == BAR_RIGHT ? i : count - 1 - i;
		unsigned int x = area->x + place % area->width, y = area->y + place / area->width;
		unsigned int here = min(dots, cell_dots);

		draft->cells[y * draft->columns + x] = blocks[style][here];
		dots -= here;
	}
}
