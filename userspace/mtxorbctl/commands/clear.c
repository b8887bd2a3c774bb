// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl clear */

#include "commands.h"

static void run(char **args)
{
	batch_add("clear", MTXORB_OP_CLEAR, NO_BYTES);
}

const struct command clear_command = {
	"clear", "", "clear the screen", 0, 0,
	.run = run,
};
