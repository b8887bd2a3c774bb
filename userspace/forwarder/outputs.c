// SPDX-License-Identifier: GPL-2.0
/*
 * Passes on the commands that switch outputs, among them those for the LEDs.
 *
 * An output may drive a door's relay. So, unlike a setting, it is never set again for a new panel:
 * somebody else may have switched it since. For the same reason only changes pass, because LCDd
 * repeats its commands for all outputs in each frame.
 */
#include <err.h>
#include <sys/ioctl.h>

#include "forward.h"

#define IGNORED	"commands for such outputs and LEDs are ignored"

/* Any local user can talk to LCDd, so its port switches only the outputs that the owner names. */
static bool is_allowed(struct port *port, unsigned int mask)
{
	unsigned int forbidden = port->latin1 ? mask & ~port->lcdproc_outputs : 0;

	if (forbidden && port->real->fd >= 0 && !port->outputs.reported_forbidden) {
		port->outputs.reported_forbidden = true;
		warnx("%s: output %d is not in lcdproc_outputs; " IGNORED, port->real->node,
		      __builtin_ffs(forbidden));
	}
	return !forbidden;
}

/* Returns 0 or a negative errno. @kind and @number name the output or the LED to the user. */
static int deliver(struct port *port, struct mtxorb_message *message, const char *kind,
		   unsigned int number)
{
	int error;

	if (port->real->fd < 0)
		return -ENODEV;

	error = ioctl(port->real->fd, MTXORB_IOC_COMMAND, message) ? -errno : 0;
	if (error == -EBUSY && !port->outputs.reported_busy) {
		port->outputs.reported_busy = true;
		warnx("%s: %s %u is in use as a GPIO; " IGNORED, port->real->node, kind, number);
	}
	return error;
}

/* @output counts from 1. */
void forward_output(struct port *port, unsigned int output, bool on)
{
	u8 opcode = on ? MTXORB_OP_GPO_ON : MTXORB_OP_GPO_OFF;
	struct mtxorb_message message = message_of(opcode, BYTES(output));
	struct port_outputs *outputs = &port->outputs;
	unsigned int mask = 1U << (output - 1), state = on ? mask : 0;
	int error;

	if ((outputs->known & mask) && (outputs->on & mask) == state)
		return;
	if (!is_allowed(port, mask))
		return;

	outputs->known &= ~mask;
	outputs->owed &= ~mask;
	error = deliver(port, &message, "output", output);
	if (!error) {
		outputs->known |= mask;
		outputs->on = (outputs->on & ~mask) | state;
	} else if (error == -ENODEV && !on) {
		outputs->owed |= outputs->on & mask;
	}
}

/* @led counts from 0. An LED is a pair of outputs, of which either may be on afterwards. */
void forward_led(struct port *port, u8 led, u8 colour)
{
	struct mtxorb_message message = message_of(MTXORB_OP_LED, BYTES(led, colour));
	unsigned int pair = 3U << 2 * led;

	if (!is_allowed(port, pair))
		return;

	port->outputs.known &= ~pair;
	if (!deliver(port, &message, "LED", led + 1))
		port->outputs.on |= pair;
}

/*
 * Prepares for the next program. Others may switch an output meanwhile, so no first command is a
 * repeat. But LCDd begins by switching all outputs off, which nobody has asked for. On its port
 * that passes only for an output that an earlier program has left on.
 */
void forward_reset_outputs(struct port *port)
{
	port->outputs.known = port->latin1 ? ~port->outputs.on : 0;
}

/* A panel that keeps its power while it is unplugged must not keep a relay closed for ever. */
void forward_finish_outputs(struct port *port)
{
	for (unsigned int output = 1; output <= EMU_MAX_OUTPUTS; output++)
		if (port->outputs.owed & 1U << (output - 1))
			forward_output(port, output, false);
}
