// SPDX-License-Identifier: GPL-2.0
/*
 * Passes the commands for lights and cursors on, and repeats them for a new panel.
 *
 * LCDd sends a contrast when it starts and the backlight's state in each frame, though nobody has
 * asked for either. So only changes pass on its port, and the owner's values last until then.
 */
#include <string.h>
#include <sys/ioctl.h>

#include "forward.h"

/*
 * For each command that is forwarded with unchanged arguments, the opcode to send the driver. None
 * of them may switch an output.
 */
static const uint8_t forwarded_as[256] = {
	[0x42] = 0x42, [0x46] = 0x46, [0x4a] = 0x4a, [0x4b] = 0x4b, [0x50] = 0x50, [0x53] = 0x53,
	[0x54] = 0x54, [0x55] = 0x55, [0x82] = 0x82, [0x91] = 0x50, [0x98] = 0x99, [0x99] = 0x99,
	[0x9b] = 0x9b, [0x9c] = 0x9c, [0xd0] = 0x82,
};

/* For each command that switches something off, the command that switches it on */
static const uint8_t opposite_of[256] = {
	[0x46] = 0x42, [0x4b] = 0x4a, [0x54] = 0x53, [0x9b] = 0x9c,
};

/* Returns a number that is the same for all commands that change the same setting. */
static uint8_t setting_of(const struct setting_command *command)
{
	return opposite_of[command->opcode] ?: command->opcode;
}

static bool is_same(const struct setting_command *a, const struct setting_command *b)
{
	return !memcmp(a, b, sizeof(*a));
}

/* Records @command, and returns whether the real panel is to get it. */
static bool keep(struct forward *forward, const struct setting_command *command)
{
	struct forward_setting setting = { .first = *command, .latest = *command };
	unsigned int kept = 0;
	bool passes;

	for (unsigned int i = 0; i < forward->setting_count; i++) {
		if (setting_of(&forward->settings[i].latest) == setting_of(command))
			setting = forward->settings[i];
		else
			forward->settings[kept++] = forward->settings[i];
	}

	passes = !forward->latin1 || !is_same(command, &setting.latest);
	setting.replayed = !forward->latin1 || !is_same(command, &setting.first);
	setting.latest = *command;
	if (kept < FORWARD_SETTINGS)
		forward->settings[kept++] = setting;
	forward->setting_count = kept;
	return passes;
}

/* The driver refuses a command that the model lacks, which is no reason to complain. */
static void deliver(const struct forward *forward, const struct setting_command *command)
{
	struct mtxorb_message message = {
		.length = 2 + command->count, .bytes = { EMU_PREFIX, command->opcode },
	};

	memcpy(message.bytes + 2, command->args, command->count);
	ioctl(forward->node, MTXORB_IOC_COMMAND, &message);
}

/* The driver takes a brightness from 0 to 255 for all models, and translates it for a VFD. */
static void change_setting(struct forward *forward, uint8_t opcode, const uint8_t *args,
			   unsigned int count)
{
	const struct emu_panel *panel = &forward->link->panel;
	struct setting_command command = { forwarded_as[opcode], count, { } };

	if (emu_has(panel, EMU_HAS_VFD_DIMMING) &&
	    (opcode == OP_VFD_BRIGHTNESS || opcode == OP_STORE_VFD_BRIGHTNESS))
		command = (struct setting_command){
			OP_BRIGHTNESS, 1, { panel->setting[EMU_BRIGHTNESS] },
		};
	else if (command.opcode && count <= sizeof(command.args))
		memcpy(command.args, args, count);
	else
		return;

	if (keep(forward, &command) && forward->node >= 0)
		deliver(forward, &command);
}

/* The emulated panel has checked the arguments. */
void forward_command(void *context, uint8_t opcode, const uint8_t *args, unsigned int count)
{
	if (opcode == OP_OUTPUT_OFF || opcode == OP_OUTPUT_ON)
		forward_output(context, args[0], opcode == OP_OUTPUT_ON);
	else if (opcode == OP_LED)
		forward_led(context, args[0], args[1]);
	else
		change_setting(context, opcode, args, count);
}

/*
 * Prepares for the next program. What this one has left changed is remembered, so that the next
 * LCDd lights a backlight that this one has switched off.
 */
void forward_reset_settings(struct forward *forward)
{
	unsigned int kept = 0;

	for (unsigned int i = 0; i < forward->setting_count; i++) {
		struct forward_setting *setting = &forward->settings[i];

		setting->replayed = false;
		if (!is_same(&setting->first, &setting->latest))
			forward->settings[kept++] = *setting;
	}
	forward->setting_count = kept;
}

/* The driver forgets a panel's settings when the panel is unplugged, but the program does not. */
void forward_replay(struct forward *forward)
{
	for (unsigned int i = 0; i < forward->setting_count; i++)
		if (forward->settings[i].replayed)
			deliver(forward, &forward->settings[i].latest);
}
