// SPDX-License-Identifier: GPL-2.0
/*
 * Passes the commands for lights and cursors on, and repeats them for a new panel.
 *
 * LCDd sends a contrast when it starts and the backlight's state in each frame, though nobody has
 * asked for either. So only changes pass on its port, and the owner's values last until then.
 */
#include <sys/ioctl.h>

#include "forward.h"

#define STORE_VFD_DIMMING	0x91

/*
 * For each command that is forwarded with unchanged arguments, the opcode to send the driver. None
 * of them may switch an output.
 */
static const u8 forwarded_as[256] = {
	[0x42] = 0x42, [0x46] = 0x46, [0x4a] = 0x4a, [0x4b] = 0x4b, [0x50] = 0x50, [0x53] = 0x53,
	[0x54] = 0x54, [0x55] = 0x55, [0x82] = 0x82, [0x91] = 0x50, [0x98] = 0x99, [0x99] = 0x99,
	[0x9b] = 0x9b, [0x9c] = 0x9c, [0xd0] = 0x82,
};

/* For each command that switches something off, the command that switches it on */
static const u8 opposite_of[256] = {
	[0x46] = 0x42, [0x4b] = 0x4a, [0x54] = 0x53, [0x9b] = 0x9c,
};

/* Returns a number that is the same for all commands that change the same setting. */
static u8 setting_of(const struct mtxorb_message *command)
{
	return opposite_of[command->bytes[1]] ?: command->bytes[1];
}

static bool is_same(const struct mtxorb_message *a, const struct mtxorb_message *b)
{
	return !memcmp(a, b, sizeof(*a));
}

/* Records @command, and returns whether the real panel is to get it. */
static bool keep(struct port *port, const struct mtxorb_message *command)
{
	struct port_setting setting = { .first = *command, .latest = *command };
	unsigned int kept = 0;
	bool passes;

	for (unsigned int i = 0; i < port->setting_count; i++) {
		if (setting_of(&port->settings[i].latest) == setting_of(command))
			setting = port->settings[i];
		else
			port->settings[kept++] = port->settings[i];
	}

	passes = !port->latin1 || !is_same(command, &setting.latest);
	setting.replayed = !port->latin1 || !is_same(command, &setting.first);
	setting.latest = *command;
	if (kept < PORT_SETTINGS)
		port->settings[kept++] = setting;
	port->setting_count = kept;
	return passes;
}

/* The driver refuses a command that the model lacks, which is no reason to complain. */
static void deliver(const struct port *port, struct mtxorb_message command)
{
	if (port->real->fd >= 0)
		ioctl(port->real->fd, MTXORB_IOC_COMMAND, &command);
}

/* The driver takes a brightness from 0 to 255 for all models, and translates it for a VFD. */
static void change_setting(struct port *port, u8 opcode, const u8 *args, unsigned int count)
{
	const struct emu_panel *panel = &port->emulated;
	struct mtxorb_message command;

	if (emu_has(panel, EMU_HAS_VFD_DIMMING) &&
	    (opcode == MTXORB_VFD_DIMMING || opcode == STORE_VFD_DIMMING))
		command = message_of(MTXORB_OP_BRIGHTNESS, BYTES(panel->setting[EMU_BRIGHTNESS]));
	else if (forwarded_as[opcode])
		command = message_of(forwarded_as[opcode], args, count);
	else
		return;

	if (keep(port, &command))
		deliver(port, command);
}

/* The emulated panel has checked the arguments. */
void forward_command(void *context, u8 opcode, const u8 *args, unsigned int count)
{
	if (opcode == MTXORB_OP_GPO_OFF || opcode == MTXORB_OP_GPO_ON)
		forward_output(context, args[0], opcode == MTXORB_OP_GPO_ON);
	else if (opcode == MTXORB_OP_LED)
		forward_led(context, args[0], args[1]);
	else
		change_setting(context, opcode, args, count);
}

/*
 * Prepares for the next program. What this one has left changed is remembered, so that the next
 * LCDd lights a backlight that this one has switched off.
 */
void forward_reset_settings(struct port *port)
{
	unsigned int kept = 0;

	for (unsigned int i = 0; i < port->setting_count; i++) {
		struct port_setting *setting = &port->settings[i];

		setting->replayed = false;
		if (!is_same(&setting->first, &setting->latest))
			port->settings[kept++] = *setting;
	}
	port->setting_count = kept;
}

/* The driver forgets a panel's settings when the panel is unplugged, but the program does not. */
void forward_replay(struct port *port)
{
	for (unsigned int i = 0; i < port->setting_count; i++)
		if (port->settings[i].replayed)
			deliver(port, port->settings[i].latest);
}
