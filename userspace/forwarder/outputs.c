// SPDX-License-Identifier: GPL-2.0
/*
 * Passes on the commands that switch outputs, among them those for the LEDs.
 *
 * An output may drive a door's relay. So, unlike a setting, it is never set again for a new panel:
 * somebody else may have switched it since. For the same reason only changes pass, because LCDd
 * repeats its commands for all outputs in each frame.
 */
#include <errno.h>
#include <sys/ioctl.h>

#include "forward.h"

/* Any local user can talk to LCDd, so its port switches only the outputs that the owner names. */
static bool is_allowed(struct forward *forward, unsigned int mask)
{
	unsigned int forbidden = forward->latin1 ? mask & ~forward->lcdproc_outputs : 0;

	if (forbidden && forward->node >= 0 && !forward->outputs.reported_forbidden) {
		forward->outputs.reported_forbidden = true;
		print_error("%s: output %d is not in lcdproc_outputs; %s", forward->path,
			    __builtin_ffs(forbidden),
			    "commands for such outputs and LEDs are ignored");
	}
	return !forbidden;
}

/* Returns 0 or a negative errno. @kind and @number name the output or the LED to the user. */
static int deliver(struct forward *forward, struct mtxorb_message *message, const char *kind,
		   unsigned int number)
{
	int error;

	if (forward->node < 0)
		return -ENODEV;

	error = ioctl(forward->node, MTXORB_IOC_COMMAND, message) ? -errno : 0;
	if (error == -EBUSY && !forward->outputs.reported_busy) {
		forward->outputs.reported_busy = true;
		print_error("%s: %s %u is in use as a GPIO; %s", forward->path, kind, number,
			    "commands for such outputs and LEDs are ignored");
	}
	return error;
}

/* @output counts from 1. */
void forward_output(struct forward *forward, unsigned int output, bool on)
{
	struct mtxorb_message message = {
		.length = 3, .bytes = { EMU_PREFIX, on ? OP_OUTPUT_ON : OP_OUTPUT_OFF, output },
	};
	struct forward_outputs *outputs = &forward->outputs;
	unsigned int mask = 1U << (output - 1), state = on ? mask : 0;
	int error;

	if ((outputs->known & mask) && (outputs->on & mask) == state)
		return;
	if (!is_allowed(forward, mask))
		return;

	outputs->known &= ~mask;
	outputs->owed &= ~mask;
	error = deliver(forward, &message, "output", output);
	if (!error) {
		outputs->known |= mask;
		outputs->on = (outputs->on & ~mask) | state;
	} else if (error == -ENODEV && !on) {
		outputs->owed |= outputs->on & mask;
	}
}

/* @led counts from 0. An LED is a pair of outputs, of which either may be on afterwards. */
void forward_led(struct forward *forward, uint8_t led, uint8_t colour)
{
	struct mtxorb_message message = {
		.length = 4, .bytes = { EMU_PREFIX, OP_LED, led, colour },
	};
	unsigned int pair = 3U << 2 * led;

	if (!is_allowed(forward, pair))
		return;

	forward->outputs.known &= ~pair;
	if (!deliver(forward, &message, "LED", led + 1))
		forward->outputs.on |= pair;
}

/*
 * Prepares for the next program. Others may switch an output meanwhile, so no first command is a
 * repeat. But LCDd begins by switching all outputs off, which nobody has asked for. On its port
 * that passes only for an output that an earlier program has left on.
 */
void forward_reset_outputs(struct forward *forward)
{
	forward->outputs.known = forward->latin1 ? ~forward->outputs.on : 0;
}

/* A panel that keeps its power while it is unplugged must not keep a relay closed for ever. */
void forward_finish_outputs(struct forward *forward)
{
	for (unsigned int output = 1; output <= EMU_MAX_OUTPUTS; output++)
		if (forward->outputs.owed & 1U << (output - 1))
			forward_output(forward, output, false);
}
