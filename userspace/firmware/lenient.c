// SPDX-License-Identifier: GPL-2.0
/*
 * A lenient panel shows what a program means, and not what the real model would make of it. It
 * knows the length of every model's commands, so no argument turns into text. The forwarder uses
 * such a panel.
 */
#include <string.h>

#include "internal.h"

/* Gives @panel the identity and the size of @other, and keeps as much of its state as fits. */
void emu_become(struct emu_panel *panel, const struct emu_panel *other)
{
	uint8_t glass[EMU_MAX_CELLS];

	memset(glass, ' ', sizeof(glass));
	for (unsigned int row = 0; row < panel->rows && row < other->rows; row++)
		memcpy(&glass[row * other->columns], &panel->glass[row * panel->columns],
		       panel->columns < other->columns ? panel->columns : other->columns);
	memcpy(panel->glass, glass, sizeof(glass));

	panel->model = other->model;
	panel->type = other->type;
	panel->firmware = other->firmware;
	panel->reading[EMU_R_ROM] = other->reading[EMU_R_ROM];
	panel->columns = other->columns;
	panel->rows = other->rows;
	panel->eeprom.columns = other->columns;
	panel->eeprom.rows = other->rows;
	if (panel->column >= panel->columns || panel->row >= panel->rows)
		emu_do_home(panel, NULL);

	/* The backpack scrolls after its last cell unless its owner has stored otherwise. */
	if (emu_has(panel, EMU_BACKPACK)) {
		panel->setting[EMU_SCROLL] = 0;
		panel->eeprom.setting[EMU_SCROLL] = 0;
	}
}

static bool awaits_output_number(const struct emu_panel *panel)
{
	const struct emu_command *command = panel->parser.command;

	return command &&
	       (command->opcode == EMU_OP_OUTPUT_OFF || command->opcode == EMU_OP_OUTPUT_ON);
}

/* Some programs give an output's number and others do not, whatever the model expects. */
void emu_feed_leniently(struct emu_panel *panel, uint8_t byte, uint64_t now)
{
	if (awaits_output_number(panel) && (!byte || byte > EMU_MAX_OUTPUTS))
		emu_feed(panel, 1, EMU_PORT_SERIAL, now);
	emu_feed(panel, byte, EMU_PORT_SERIAL, now);
}

/* On a model whose output has no number, the command for that output must not wait for more. */
void emu_input_paused(struct emu_panel *panel, uint64_t now)
{
	if (awaits_output_number(panel) && emu_has(panel, EMU_HAS_UNNUMBERED_OUTPUT))
		emu_feed(panel, 1, EMU_PORT_SERIAL, now);
}
