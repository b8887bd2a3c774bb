// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl led */

#include <stdio.h>

#include "commands.h"

static const char *store_flag;

/* @flags are those of struct mtxorb_message. */
static void add(struct batch *batch, const char *number, const char *colour, u32 flags)
{
	static const char * const names[] = {
		"off", [MTXORB_LED_GREEN] = "green", [MTXORB_LED_RED] = "red", "yellow",
	};
	unsigned int led = parse_number("LED", number, 1, MTXORB_INDICATORS);
	unsigned int value = parse_choice("colour", colour, names, ARRAY_SIZE(names));
	bool store = flags & MTXORB_MESSAGE_REMEMBER;
	char what[16];

	snprintf(what, sizeof(what), "LED %u", led);
	batch_require(batch, MTXORB_HAS_INDICATORS, what);

	/* The driver takes the LED command on every model, and leaves an alert its LED. */
	if (panel_has(&batch->panel, MTXORB_HAS_LED_COMMAND) ||
	    (panel_has_driver(&batch->panel) && !store)) {
		struct mtxorb_message message = message_of(MTXORB_OP_LED, BYTES(led - 1, value));

		message.flags = flags;
		batch_push(batch, what, &message);
		return;
	}

	value = mtxorb_apply_polarity(batch->panel.polarity, value);
	for (unsigned int gpo = 2 * led - 1; gpo <= 2 * led; gpo++) {
		bool on = value & (gpo % 2 ? MTXORB_LED_RED : MTXORB_LED_GREEN);

		if (store)
			batch_add(batch, what, MTXORB_OP_STORE_GPO, BYTES(gpo, on));
		batch_add(batch, what, on ? MTXORB_OP_GPO_ON : MTXORB_OP_GPO_OFF, BYTES(gpo));
	}
}

void led_add(struct batch *batch, const char *number, const char *colour, bool store)
{
	add(batch, number, colour, store ? MTXORB_MESSAGE_REMEMBER : 0);
}

/* As with batch_add_until_close(), only the driver undoes this by itself. */
void led_add_until_close(struct batch *batch, const char *number, const char *colour)
{
	add(batch, number, colour,
	    panel_has_driver(&batch->panel) ? MTXORB_MESSAGE_UNTIL_CLOSE : 0);
}

static void build(struct batch *batch, char **args)
{
	led_add(batch, args[0], args[1], store_flag);
}

const struct command led_command = {
	"led", "N COLOUR", "make indicator 1 to 3 green, red, yellow or off", 2, 2,
	{ { "store", NULL, &store_flag, "also store the colour for start-up" } },
	.build = build,
};
