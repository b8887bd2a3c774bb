// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl led */

#include "commands.h"

static const char *store_flag;

/* Returns the number from 0. */
unsigned int led_parse_number(const char *text)
{
	return must(parse_number("LED", text, 1, MTXORB_INDICATORS)) - 1;
}

u8 led_parse_colour(const char *text)
{
	return must(parse_choice("colour", text, led_colours, LED_COLOURS));
}

void led_add(unsigned int led, u8 colour, bool store)
{
	struct mtxorb_message message = message_of(MTXORB_OP_LED, BYTES(led, colour));
	char what[16];

	snprintf(what, sizeof(what), "LED %u", led + 1);
	open_panel();
	must(panel_require(&panel, MTXORB_HAS_INDICATORS, what));
	if (!store || panel_has(&panel, MTXORB_HAS_LED_COMMAND)) {
		message.flags = store ? MTXORB_MESSAGE_REMEMBER : 0;
		batch_push(what, message);
		return;
	}

	/* Without the LED command, a colour is stored as the states of two outputs. */
	for (unsigned int gpo = 2 * led + 1; gpo <= 2 * led + 2; gpo++) {
		bool on = led_outputs(&panel, led, colour) & BIT(gpo - 1);

		batch_add(what, MTXORB_OP_STORE_GPO, BYTES(gpo, on));
		batch_add(what, on ? MTXORB_OP_GPO_ON : MTXORB_OP_GPO_OFF, BYTES(gpo));
	}
}

static void run(char **args)
{
	unsigned int led = led_parse_number(args[0]);

	led_add(led, led_parse_colour(args[1]), store_flag);
}

const struct command led_command = {
	"led", "N COLOUR", "make indicator 1 to 3 green, red, yellow or off", 2, 2,
	{ { "store", NULL, &store_flag, "also store the colour for start-up" } },
	.run = run,
};
