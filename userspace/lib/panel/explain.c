// SPDX-License-Identifier: GPL-2.0
/* Names a panel, and says why a command to it has failed. */

#include <stdio.h>

#include "panel.h"

const char *panel_location(const struct panel *panel)
{
	static char text[sizeof(panel->port_name) + 32];

	snprintf(text, sizeof(text), panel->port.i2c ? "%s at 0x%02x" : "%s at %u baud",
		 panel->port_name, panel->port.speed_or_address);

	return text;
}

const char *panel_name(const struct panel *panel)
{
	return *panel->node ? panel->node : panel_location(panel);
}

int panel_no_answer(const struct panel *panel)
{
	unsigned int address = panel->port.i2c ? panel->port.speed_or_address : 0;
	char hint[80] = "";

	if (address % 2 == 0 && address >= 2 * MTXORB_DEFAULT_ADDRESS)
		snprintf(hint, sizeof(hint),
			 "; addresses are 7-bit here: the manuals' 0x%02x is 0x%02x",
			 address, address / 2);

	return failure(EIO,
		       "%s: no answer: check the %s, the wiring and the protocol jumpers; try 'mtxorbctl detect', or 'mtxorbctl rescue' for a panel that is locked; a panel that cannot answer needs --write-only and --model%s",
		       panel_name(panel), panel->port.i2c ? "address" : "speed", hint);
}

bool is_silence(int error)
{
	return error == -EIO || error == -ETIMEDOUT || error == -EPROTO;
}

/* Gives a text to the negative @error, with which the command @opcode has failed. */
int panel_explain(const struct panel *panel, const char *what, u8 opcode, int error)
{
	const char *why = strerror(-error);

	if (error == -EACCES)
		why = "this needs root";
	else if (error == -EPERM || error == -EROFS)
		why = strcmp(panel_get(panel, "lock") ?: "none", "none") != 0 ?
		      "blocked by a data lock; run 'mtxorbctl unlock'" :
		      "ignored, perhaps because of a stored data lock; try 'mtxorbctl unlock'";
	else if (error == -EIO && (opcode == MTXORB_OP_GPO_ON || opcode == MTXORB_OP_GPO_OFF))
		why = "no answer, so the output goes to rest; check the connection";
	else if (is_silence(error))
		why = "no answer, or the panel ignored the command; check the connection";
	else if (error == -ENODEV)
		why = "the panel is gone";
	else if (error == -EBUSY && opcode == MTXORB_OP_STORE_ADDRESS)
		why = "that I2C address is in use; choose another";
	else if (error == -EBUSY)
		why = "this would switch an output that is in use as a GPIO line; see gpioinfo";
	else if (error == -ERANGE)
		why = "the port cannot make that speed, so nothing was stored";
	else if (error == -ENODATA)
		why = "the glyphs for this bar or digit have not been loaded";

	return failure(-error, "%s: %s: %s", panel_name(panel), what, why);
}
