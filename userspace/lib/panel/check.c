// SPDX-License-Identifier: GPL-2.0
/* Checks a command against the panel's model and firmware, and says what the panel lacks. */

#include <stdio.h>

#include "panel.h"

int panel_require(const struct panel *panel, enum mtxorb_feature feature, const char *what)
{
	const struct mtxorb_model *model = panel->model;
	char others[128] = "";
	size_t length = 0;

	if (model->features & feature)
		return 0;
	if (mtxorb_model_by_name(model->name)->features & feature)
		return lack("%s: not available on a write-only panel", what);
	if (!(model->features & MTXORB_IS_DOCUMENTED))
		return lack("%s: the %s is not known to have this", what, model->name);

	for (unsigned int i = 0; mtxorb_model_at(i); i++)
		if ((mtxorb_model_at(i)->features & feature) &&
		    (mtxorb_model_at(i)->features & MTXORB_IS_DOCUMENTED))
			length += snprintf(others + length, sizeof(others) - length, " %s",
					   mtxorb_model_at(i)->name);

	return lack("%s: not available on the %s, only on:%s", what, model->name, others);
}

static int explain_lack(const struct panel *panel, const char *what, u8 opcode)
{
	const struct mtxorb_command *command = mtxorb_command_find(opcode);
	u32 needs = opcode == MTXORB_OP_LED ? MTXORB_HAS_INDICATORS : command->needs;
	u8 firmware = panel->port.id.firmware;
	const char *name = panel->model->name;

	if (mtxorb_backpack_stores(panel->model, opcode))
		return lack("%s: the %s would store it; use 'mtxorbctl store'", what, name);
	if (needs == MTXORB_IS_BACKPACK)
		return lack("%s: only Adafruit's backpack has this", what);
	if (needs && panel_require(panel, needs, what))
		return -EOPNOTSUPP;
	if (panel_has(panel, MTXORB_IS_WRITE_ONLY))
		return lack("%s: not available on a write-only panel", what);
	if (panel_require(panel, MTXORB_HAS_STORES, what))
		return -EOPNOTSUPP;
	if (panel->port.i2c && (command->flags & MTXORB_SERIAL_ONLY))
		return lack("%s: this needs a serial link, not I2C", what);
	/* The driver knows the firmware only once the panel has answered. */
	if (!firmware)
		return panel_no_answer(panel);

	return lack("%s: the %s cannot do this with firmware %x.%x", what, name, firmware >> 4,
		    firmware & 0xf);
}

int panel_check(const struct panel *panel, const char *what, const struct mtxorb_message *message)
{
	int ret = mtxorb_message_check(panel->model, panel->port.id.firmware, panel->port.i2c,
				       message);

	if (ret == -EOPNOTSUPP)
		return explain_lack(panel, what, message->bytes[1]);
	if (ret && message->bytes[1] == MTXORB_OP_BACKLIGHT_ON)
		return refusal("%s: %u is not a number from 0 to %u", what, message->bytes[2],
			       mtxorb_max_minutes(panel->model));
	if (ret)
		return refusal("%s: an argument is outside what the manual allows", what);

	return panel->backend->check ? panel->backend->check(what, message) : 0;
}

/* Returns the mask of the outputs that are on when LED @number, from 0, has the @colour. */
unsigned int led_outputs(const struct panel *panel, unsigned int number, u8 colour)
{
	u8 pair = mtxorb_apply_polarity(panel->polarity, colour);
	unsigned int red = pair & MTXORB_LED_RED ? 1 : 0, green = pair & MTXORB_LED_GREEN ? 2 : 0;

	return (red | green) << 2 * number;
}

int panel_require_keys(const struct panel *panel)
{
	if (panel_has(panel, MTXORB_HAS_KEYPAD))
		return 0;

	return lack("%s: there are no keys to read on this %s", panel_name(panel),
		    panel->model->name);
}
