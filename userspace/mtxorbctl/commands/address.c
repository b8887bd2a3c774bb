// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl address */

#include "commands.h"

struct mtxorb_message address_message(const char *text)
{
	u8 address = parse_address("address", text);

	/* The manuals' 8-bit addresses are even, and start from the factory's 0x50. */
	if (address % 2 == 0 && address >= 2 * MTXORB_DEFAULT_ADDRESS)
		warnx("taking 0x%02x as a 7-bit address; the manuals' 0x%02x is 0x%02x here",
		      address, address, address / 2);

	return message_of(MTXORB_OP_STORE_ADDRESS, BYTES(2 * address));
}

static void run(char **args)
{
	batch_push("the address", address_message(*args));
}

const struct command address_command = {
	"address", "ADDRESS", "store a new 7-bit I2C address; the manuals' 0x50 is 0x28", 1, 1,
	.run = run,
};
