// SPDX-License-Identifier: GPL-2.0
/*
 * Splits the byte stream into text and commands, and decides whether a command runs and whether it
 * stores. A command is FE, an opcode and its arguments. Commands have no framing: an FE among the
 * arguments is data, and by default an unfinished command never times out.
 */
#include "internal.h"

enum {
	OP_REMEMBER = 0x93,
	OP_DATA_LOCK = 0xca,
};

static unsigned int length(const struct emu_panel *panel)
{
	const struct emu_command *command = panel->parser.command;

	return command->length ? command->length(panel) : command->args;
}

static bool blocked_by_data_lock(const struct emu_panel *panel)
{
	unsigned int flags = panel->parser.command->flags;
	unsigned int locks = EMU_DATA_LOCK_COMMAND;

	if (flags & EMU_SETS_DATA_LOCK)
		return false;
	if (flags & EMU_DRAWS)
		locks |= EMU_DATA_LOCK_DISPLAY;
	if (flags & EMU_ADDRESSING)
		locks |= EMU_DATA_LOCK_ADDRESS;
	if ((flags & EMU_STORE_ONLY) ||
	    ((flags & EMU_ADJUSTS) && emu_reading_is(panel, EMU_R_SETTING_LOCK, "all")))
		locks |= EMU_DATA_LOCK_SETTING;
	return panel->setting[EMU_DATA_LOCK] & locks;
}

static bool should_store(const struct emu_panel *panel)
{
	const struct emu_command *command = panel->parser.command;
	unsigned int when = EMU_STORES;

	if (command->opcode == OP_REMEMBER)
		return emu_reading_is(panel, EMU_R_REMEMBER_STORED, "yes") &&
		       (panel->parser.args[0] || panel->setting[EMU_REMEMBER]);
	if (command->opcode == OP_DATA_LOCK && emu_reading_is(panel, EMU_R_LOCK_STORED, "yes"))
		return true;

	if (emu_reading_is(panel, EMU_R_SETTINGS_STORED, "always"))
		when |= EMU_ADJUSTS;
	if (panel->setting[EMU_REMEMBER])
		when |= EMU_REMEMBERED |
			(emu_has(panel, EMU_OLD_MANUAL) ? EMU_REMEMBERED_OLD : EMU_REMEMBERED_NEW);
	return command->flags & when;
}

static bool plain_setting(struct emu_panel *panel, const uint8_t *args)
{
	const struct emu_command *command = panel->parser.command;
	const struct emu_setting_info *info = &emu_settings[command->setting];
	unsigned int value = command->args ? args[0] : command->value;

	if (!emu_in_range(panel, info->name, value, info->min, info->max))
		return false;
	emu_set(panel, command->setting, value);
	return true;
}

static void execute(struct emu_panel *panel)
{
	struct emu_parser *parser = &panel->parser;
	const struct emu_command *command = parser->command;
	bool storing = should_store(panel);

	if (blocked_by_data_lock(panel)) {
		panel->counters.ignored++;
		return;
	}
	if (storing && (panel->setting[EMU_DATA_LOCK] & EMU_DATA_LOCK_SETTING) &&
	    !(command->flags & EMU_SETS_DATA_LOCK)) {
		panel->counters.ignored++;
		storing = false;
	}

	parser->storing = storing;
	parser->stored = false;
	if ((command->run ? command->run : plain_setting)(panel, parser->args)) {
		panel->counters.eeprom_writes +=
			command->flags & EMU_IF_CHANGED ? parser->stored : storing;
		panel->counters.commands[command->opcode]++;
		panel->executed[command->opcode] = true;
		if (panel->listener)
			panel->listener(panel->listener_context, command->opcode, parser->args,
					parser->count);
	}
	parser->storing = false;
}

static const struct emu_command *model_command(const struct emu_panel *panel, uint8_t opcode)
{
	if (emu_has(panel, EMU_FULL_SET))
		return emu_find_command(opcode);
	if (emu_has(panel, EMU_BACKPACK))
		return emu_backpack_command(opcode);
	return emu_family_command(panel, opcode);
}

/* Firmware that lacks a command cannot know its length, so the arguments are shown as text. */
static const struct emu_command *look_up(struct emu_panel *panel, uint8_t opcode)
{
	const struct emu_command *command = model_command(panel, opcode);

	if (panel->lenient)
		return command && opcode != EMU_OP_OUTPUT_OFF && opcode != EMU_OP_OUTPUT_ON ?
		       command : emu_any_command(opcode);

	if (!command && !emu_find_command(opcode))
		emu_violation(panel, "FE %02X: unknown command", opcode);
	else if (!command || command->needs & ~panel->model->features)
		emu_violation(panel, "FE %02X: the %s lacks this command", opcode,
			      panel->model->name);
	else if (panel->firmware < command->since)
		emu_violation(panel, "FE %02X: needs firmware %x.%x", opcode,
			      command->since >> 4, command->since & 0xf);
	else if ((command->flags & EMU_NOT_LEGACY) && emu_is_legacy(panel))
		emu_violation(panel, "FE %02X: needs firmware 5.0", opcode);
	else
		return command;
	return NULL;
}

static void take_opcode(struct emu_panel *panel, uint8_t opcode)
{
	struct emu_parser *parser = &panel->parser;

	parser->count = 0;
	parser->command = look_up(panel, opcode);
	parser->prefixed = opcode == EMU_PREFIX &&
			   emu_reading_is(panel, EMU_R_UNKNOWN_OPCODE, "restarts");
	if (!parser->command && emu_reading_is(panel, EMU_R_UNKNOWN_OPCODE, "shown") &&
	    !(panel->setting[EMU_DATA_LOCK] & EMU_DATA_LOCK_DISPLAY))
		emu_text(panel, opcode);
}

/* Returns when the panel stops waiting for the rest of a command. */
uint64_t emu_command_deadline(const struct emu_panel *panel)
{
	if (!emu_midcommand(panel) || emu_reading_is(panel, EMU_R_UNFINISHED_COMMAND, "waits"))
		return EMU_NEVER;
	return panel->parser.last_byte_at + EMU_SECOND;
}

void emu_expire_command(struct emu_panel *panel)
{
	if (panel->now < emu_command_deadline(panel))
		return;
	panel->parser.prefixed = false;
	panel->parser.command = NULL;
}

uint64_t emu_feed(struct emu_panel *panel, uint8_t byte, enum emu_port port, uint64_t now)
{
	struct emu_parser *parser = &panel->parser;

	emu_begin_call(panel, now);
	if (!panel->powered)
		return 0;
	/* Stay cut off even where speeds are not compared. */
	if (!panel->lenient && emu_is_legacy(panel) &&
	    panel->setting[EMU_SPEED] == EMU_CUT_OFF_SPEED)
		return 0;
	emu_expire_command(panel);
	parser->last_byte_at = now;
	parser->port = port;
	parser->cost = 0;
	/* Without FE A0 to choose a port, replies and keys go to the port that was used last. */
	if (!emu_has(panel, EMU_FULL_SET))
		panel->setting[EMU_SERIAL] = port == EMU_PORT_SERIAL;

	if (parser->command) {
		if (emu_store_remaining(panel))
			parser->cost += EMU_STORE_COST;
		parser->args[parser->count++] = byte;
	} else if (parser->prefixed) {
		take_opcode(panel, byte);
	} else if (byte == EMU_PREFIX) {
		parser->prefixed = true;
	} else if (panel->setting[EMU_DATA_LOCK] & EMU_DATA_LOCK_DISPLAY) {
		panel->counters.ignored++;
	} else {
		emu_text(panel, byte);
	}

	if (parser->command && parser->count >= length(panel)) {
		execute(panel);
		parser->command = NULL;
	}
	return emu_byte_cost(panel) + parser->cost;
}

bool emu_midcommand(const struct emu_panel *panel)
{
	return panel->parser.prefixed || panel->parser.command;
}

/* Returns how many of the next bytes will be stored in the EEPROM as they arrive. */
unsigned int emu_store_remaining(const struct emu_panel *panel)
{
	const struct emu_parser *parser = &panel->parser;

	if (!parser->command || !(parser->command->flags & EMU_STREAMED) ||
	    blocked_by_data_lock(panel))
		return 0;
	/* Changing a reading can shorten a command that is partly received. */
	return length(panel) > parser->count ? length(panel) - parser->count : 0;
}
