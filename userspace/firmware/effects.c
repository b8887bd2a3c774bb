// SPDX-License-Identifier: GPL-2.0
/* What any command can do: send a reply, change a setting, or report a violation. */
#include <stdarg.h>
#include <stdio.h>

#include "internal.h"

/* Starts a call into the firmware: sets the time and clears the previous reply. */
void emu_begin_call(struct emu_panel *panel, uint64_t now)
{
	panel->now = now;
	panel->reply_size = 0;
	panel->search_packets = 0;
}

void emu_send(struct emu_panel *panel, const uint8_t *bytes, unsigned int size)
{
	for (unsigned int i = 0; i < size && panel->reply_size < EMU_MAX_REPLY; i++)
		panel->reply[panel->reply_size++] = bytes[i];
}

/* Changes a setting, and also stores it if the running command is one that stores. */
void emu_set(struct emu_panel *panel, enum emu_setting setting, uint32_t value)
{
	for (unsigned int i = 0; i < EMU_MAX_OUTPUTS; i++) {
		if (setting != emu_output(i) || panel->setting[setting] == value)
			continue;
		panel->counters.output_edges[i]++;
		panel->counters.output_edge_at[i][value != 0] = panel->now;
	}
	panel->setting[setting] = value;

	if (!panel->parser.storing || setting >= EMU_SETTINGS)
		return;
	if ((panel->parser.command->flags & EMU_IF_CHANGED) &&
	    panel->eeprom.setting[setting] == value)
		return;
	panel->eeprom.setting[setting] = value;
	panel->parser.stored = true;
	panel->parser.cost += EMU_STORE_COST;
}

/* Counts input that the manuals do not allow. Only the first message is recorded. */
void emu_violation(struct emu_panel *panel, const char *format, ...)
{
	va_list args;

	if (panel->counters.violations++)
		return;
	va_start(args, format);
	vsnprintf(panel->counters.violation, sizeof(panel->counters.violation), format, args);
	va_end(args);
}

/* Reports a violation by the running command. Returns false, for the handler to return. */
bool emu_reject(struct emu_panel *panel, const char *why)
{
	emu_violation(panel, "FE %02X: %s", panel->parser.command->opcode, why);
	return false;
}

bool emu_in_range(struct emu_panel *panel, const char *what, unsigned int value,
		  unsigned int min, unsigned int max)
{
	if (value >= min && value <= max)
		return true;
	emu_violation(panel, "FE %02X: %s %u is outside %u-%u", panel->parser.command->opcode,
		      what, value, min, max);
	return false;
}
