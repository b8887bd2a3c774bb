// SPDX-License-Identifier: GPL-2.0
/* Tells the user about characters that the panel can only show as a question mark. */

#include <err.h>
#include <stdio.h>

#include "batch.h"

#define FIRST_AFTER_CONTROLS	0xa0

static void warn_of_character(enum mtxorb_rom rom, u32 ch)
{
	enum mtxorb_rom other = rom == MTXORB_ROM_JAPANESE ? MTXORB_ROM_EUROPEAN :
							     MTXORB_ROM_JAPANESE;
	char name[32], text[4] = "", hint[64] = "";

	if (ch >= FIRST_AFTER_CONTROLS && ch <= UINT16_MAX) {
		mtxorb_text_encode(ch, text);
		snprintf(name, sizeof(name), "'%s' (U+%04X)", text, ch);
	} else {
		snprintf(name, sizeof(name), "U+%04X", ch);
	}

	if (mtxorb_can_show(other, ch))
		snprintf(hint, sizeof(hint), "; only a panel with the %s ROM has it",
			 mtxorb_rom_names[other]);

	warnx("the panel cannot show %s, so it appears as '?'%s", name, hint);
}

/* Names the first such character among @cells. Returns false if there is none. */
bool warn_of_unshown_cells(enum mtxorb_rom rom, const u32 *cells, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		if (!(cells[i] & (MTXORB_CELL_ROM | MTXORB_CELL_FIGURE)) &&
		    !mtxorb_can_show(rom, cells[i])) {
			warn_of_character(rom, cells[i]);
			return true;
		}
	}

	return false;
}

/* Prints at most one warning, which names the first such character of @screen. */
void warn_of_unshown(const struct batch *batch, const struct mtxorb_screen *screen)
{
	if (batch_is_final(batch))
		warn_of_unshown_cells(screen->rom, screen->cells, mtxorb_screen_size(screen));
}
