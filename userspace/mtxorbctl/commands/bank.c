// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl bank */

#include "figures.h"

static void run(char **args)
{
	batch_add("bank", MTXORB_OP_LOAD_BANK,
		  BYTES(must(parse_number("bank", *args, 0, MTXORB_BANKS - 1))));
	figures_send();
}

const struct command bank_command = {
	"bank", "N", "load the eight glyphs of stored bank 0 to 4", 1, 1,
	.run = run,
};
