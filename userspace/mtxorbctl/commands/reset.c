// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl reset */

#include "commands.h"

static void run(char **args)
{
	batch_add("reset", MTXORB_OP_RESET, (const u8 *)MTXORB_RESET_KEY,
		  strlen(MTXORB_RESET_KEY));
}

const struct command reset_command = {
	"reset", "", "restart an LK162A-4T with firmware 8.4 or later", 0, 0,
	.run = run,
};
