// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl bank */

#include "figures.h"

static void build(struct batch *batch, char **args)
{
	batch_add(batch, "bank", MTXORB_OP_LOAD_BANK,
		  BYTES(parse_number("bank", *args, 0, MTXORB_BANKS - 1)));
}

static void run(char **args)
{
	figures_run(build, args);
}

const struct command bank_command = {
	"bank", "N", "load the eight glyphs of stored bank 0 to 4", 1, 1,
	.run = run,
};
