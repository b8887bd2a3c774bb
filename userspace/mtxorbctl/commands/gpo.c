// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl gpo */

#include <stdio.h>

#include "commands.h"

#define FULL_DUTY	255

static const char *store_flag, *seconds;
static struct mtxorb_pulse pulse;

/* The name of the output that was parsed last, for messages */
static char what[16];

static unsigned int parse_output(const struct batch *batch, const char *number)
{
	unsigned int gpo;

	if (!batch->panel.model->gpos)
		batch_refuse(batch, "the %s is not known to have outputs",
			     batch->panel.model->name);
	gpo = batch_number(batch, "output", number, 1, batch->panel.model->gpos);
	snprintf(what, sizeof(what), "GPO %u", gpo);

	return gpo;
}

void gpo_add(struct batch *batch, const char *number, const char *state, bool store)
{
	bool on = parse_switch("state", state);
	unsigned int gpo = parse_output(batch, number);

	if (store && on && panel_has(&batch->panel, MTXORB_IS_FAN_BOARD))
		batch_add(batch, what, MTXORB_OP_STORE_GPO, BYTES(gpo, FULL_DUTY));
	else if (store)
		batch_add(batch, what, MTXORB_OP_STORE_GPO, BYTES(gpo, on));
	else
		batch_add(batch, what, on ? MTXORB_OP_GPO_ON : MTXORB_OP_GPO_OFF, BYTES(gpo));
}

static void build(struct batch *batch, char **args)
{
	gpo_add(batch, args[0], args[1], store_flag);
}

static void check_pulse(struct batch *batch, char **args)
{
	pulse.on = parse_switch("state", args[1]);
	pulse.output = parse_output(batch, args[0]);
}

static void make_pulse(char **args)
{
	pulse.ms = parse_seconds("--for", seconds);
	if (store_flag)
		refuse("give --for or --store, but not both");

	panel_pulse(&batch_run(check_pulse, args)->panel, what, &pulse);
}

static void run(char **args)
{
	if (seconds)
		make_pulse(args);
	else
		batch_run(build, args);
}

const struct command gpo_command = {
	"gpo", "N on|off", "switch an output on or off; the first is 1", 2, 2,
	{ { "for", "S", &seconds, "make a pulse: switch the other way after S seconds" },
	  { "store", NULL, &store_flag, "store the start-up state; do not switch now" } },
	.run = run,
};
