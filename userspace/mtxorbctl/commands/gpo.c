// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl gpo */

#include "commands.h"

#define FULL_DUTY	255

static const char *store_flag, *seconds;

/* The name of the output that was parsed last, for messages */
static char what[16];

static unsigned int parse_output(const char *number)
{
	unsigned int gpo;

	if (!open_panel()->gpos)
		refuse("the %s is not known to have outputs", panel.model->name);
	gpo = must(parse_number("output", number, 1, panel.model->gpos));
	snprintf(what, sizeof(what), "GPO %u", gpo);

	return gpo;
}

void gpo_add(const char *number, bool on, bool store)
{
	unsigned int gpo = parse_output(number);

	if (store && on && panel_has(&panel, MTXORB_IS_FAN_BOARD))
		batch_add(what, MTXORB_OP_STORE_GPO, BYTES(gpo, FULL_DUTY));
	else if (store)
		batch_add(what, MTXORB_OP_STORE_GPO, BYTES(gpo, on));
	else
		batch_add(what, on ? MTXORB_OP_GPO_ON : MTXORB_OP_GPO_OFF, BYTES(gpo));
}

static void run(char **args)
{
	struct mtxorb_pulse pulse = { .on = must(parse_switch("state", args[1])) };
	int ret;

	if (!seconds) {
		gpo_add(args[0], pulse.on, store_flag);
		return;
	}

	pulse.ms = parse_seconds("--for", seconds);
	if (store_flag)
		refuse("give --for or --store, but not both");
	pulse.output = parse_output(args[0]);
	must(panel_finish(&panel));
	ret = panel.backend->pulse(&panel, &pulse);
	if (ret)
		quit(panel_explain(&panel, what, MTXORB_OP_GPO_ON, ret));
}

const struct command gpo_command = {
	"gpo", "N on|off", "switch an output on or off; the first is 1", 2, 2,
	{ { "for", "S", &seconds, "make a pulse: switch the other way after S seconds" },
	  { "store", NULL, &store_flag, "store the start-up state; do not switch now" } },
	.run = run,
};
