// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl glyph */

#include "figures.h"

static const char *store, *bank_text;

void glyph_add_stored(unsigned int bank, unsigned int slot, const u8 *rows)
{
	u8 arguments[2 + MTXORB_GLYPH_ROWS] = { bank, slot };
	char what[48];

	memcpy(arguments + 2, rows, MTXORB_GLYPH_ROWS);
	snprintf(what, sizeof(what), "glyph %u of bank %u", slot, bank);
	if (bank)
		batch_add(what, MTXORB_OP_STORE_BANK_GLYPH, arguments, sizeof(arguments));
	else
		batch_add(what, MTXORB_OP_STORE_SCREEN_GLYPH, arguments + 1,
			  sizeof(arguments) - 1);
}

static void run(char **args)
{
	unsigned int bank = must(parse_number("--bank", bank_text ?: "0", 0, MTXORB_BANKS - 1));
	u8 glyph[1 + MTXORB_GLYPH_ROWS] = { };

	glyph[0] = must(parse_number("slot", args[0], 0, MTXORB_GLYPHS - 1));
	if (bank_text && !store)
		refuse("--bank needs --store");
	picture_read(args[1], glyph + 1);

	if (store) {
		glyph_add_stored(bank, glyph[0], glyph + 1);
	} else {
		batch_add("glyph", MTXORB_OP_GLYPH, glyph, sizeof(glyph));
		figures_warn_of_glyph(glyph[0]);
	}
}

const struct command glyph_command = {
	"glyph", "SLOT FILE", "define glyph 0 to 7 from a text drawing or a PBM file", 2, 2,
	{ { "store", NULL, &store, "store the glyph in a bank instead" },
	  { "bank", "N", &bank_text, "bank 0 to 4 (default: 0, for the start-up screen)" } },
	.run = run,
};
