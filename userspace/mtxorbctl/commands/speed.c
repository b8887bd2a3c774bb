// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl speed */

#include "commands.h"

static const char *non_standard;

static struct mtxorb_message standard_speed(const char *text, const char *hint)
{
	int code = mtxorb_speed_code(must(parse_number("speed", text, MTXORB_MIN_SPEED,
						  MTXORB_MAX_SPEED)));

	/* A typing error would leave the panel at a speed that few ports support. */
	if (code < 0)
		refuse("speed: %s is not one of %s; %s", text,
		       "1200, 2400, 4800, 9600, 19200, 28800, 38400, 57600, 76800, 115200", hint);

	return message_of(MTXORB_OP_STORE_SPEED, BYTES(code));
}

static struct mtxorb_message any_speed(const char *text)
{
	unsigned int speed = must(parse_number("speed", text, MTXORB_MIN_SPEED, MTXORB_MAX_SPEED));
	unsigned int divisor = (MTXORB_BAUD_CLOCK + speed / 2) / speed - 1;

	return message_of(MTXORB_OP_STORE_DIVISOR, BYTES(divisor & 0xff, divisor >> 8));
}

/* Parses an INI file's speed, which is "BAUD" or "non-standard BAUD". */
struct mtxorb_message speed_message(const char *text)
{
	char word[32];
	const char *rest = split(text, " \t", word, sizeof(word));

	if (rest && same_name(word, "non-standard"))
		return any_speed(rest + strspn(rest, " \t"));

	return standard_speed(text, "write 'non-standard BAUD' for other speeds");
}

static void run(char **args)
{
	if (non_standard)
		batch_push("the speed", any_speed(*args));
	else
		batch_push("the speed",
			   standard_speed(*args, "use --non-standard for other speeds"));
}

const struct command speed_command = {
	"speed", "BAUD", "store a new speed, and check that the panel answers at that speed", 1, 1,
	{ { "non-standard", NULL, &non_standard, "allow any speed; the panel uses its nearest" } },
	.run = run,
};
