// SPDX-License-Identifier: GPL-2.0
/* Opens a port and finds out what is on it. */

#include <stdio.h>

#include "port.h"

static int open_port(struct panel *panel)
{
	int ret = port_open(panel);

	if (ret)
		return ret;

	ret = port_move(&panel->port, panel->port.speed_or_address);
	if (ret == -EBUSY)
		return failure(EBUSY, "%s: a driver is bound to that address; unbind it first",
			       panel_name(panel));
	if (ret == -ERANGE)
		return failure(ERANGE, "%s: the port does not support that speed",
			       panel_name(panel));

	return ret ? system_failure(panel_name(panel)) : 0;
}

static int identify(struct panel *panel)
{
	const struct mtxorb_model *row = target.model;

	if (!target_is_write_only()) {
		if (port_ask_model(panel, MTXORB_EFFORT_THOROUGH))
			return panel_no_answer(panel);
		row = panel->model;
	}
	if (!row)
		return failure(EMEDIUMTYPE,
			       "%s: unknown panel type 0x%02x; if it is a character display, pick a similar one from 'mtxorbctl models' and pass --model NAME",
			       panel_name(panel), panel->port.id.type);

	panel->model = &panel->own_model;
	panel->rom = row->rom;
	panel->polarity = row->polarity;

	return target_configure(&panel->own_model, row);
}

/* Adds what the firmware needs besides the setting's own command, as the driver does. */
static int set(struct panel *panel, const struct setting *setting, unsigned int value)
{
	const char *name = setting->name;
	struct mtxorb_message message;
	int ret;

	if (!setting->opcode)
		return refusal("%s: this needs the kernel driver: %s%s", name,
			       "run 'mtxorbctl attach PORT' first",
			       setting->uses & FOR_STORE ? ", or use 'mtxorbctl store'" : "");

	message = setting_message(setting, value, false);
	ret = panel_send(panel, name, &message);
	if (ret)
		return ret;

	if (setting->opcode == MTXORB_OP_KEYPAD_BRIGHTNESS && !value)
		return panel_command(panel, name, MTXORB_OP_KEYPAD_LIGHT_OFF, NO_BYTES);
	/* After "backlight off", some firmware stays dark until it also gets a brightness. */
	if (setting->opposite == MTXORB_OP_BACKLIGHT_OFF && value &&
	    panel_has(panel, MTXORB_HAS_BRIGHTNESS))
		return panel_command(panel, name, MTXORB_OP_BRIGHTNESS,
				     BYTES(MTXORB_DEFAULT_LEVEL));
	/* A VFD's brightness of 0 is "backlight off", which only "backlight on" undoes. */
	if (setting->opcode == MTXORB_OP_BRIGHTNESS && value && panel_has(panel, MTXORB_IS_VFD))
		return panel_command(panel, name, MTXORB_OP_BACKLIGHT_ON, BYTES(0));

	return 0;
}

/* Lights the LEDs of the holdings, or darkens them again. */
static int show_leds(struct panel *panel, bool lit)
{
	const u8 *leds = panel->held.leds;
	int ret = 0;

	for (u8 led = 0; !ret && led < MTXORB_INDICATORS; led++)
		if (leds[led])
			ret = panel_command(panel, "--led", MTXORB_OP_LED,
					    BYTES(led, lit ? leds[led] - 1 : 0));

	return ret;
}

/* A dialog holds no lights, and the backlight goes on with any LED. */
static int borrow(struct panel *panel)
{
	if (!panel->held.backlight)
		return 0;

	warning("without the driver, the earlier text and lights cannot come back");

	return show_leds(panel, true) ?:
	       set(panel, &settings[setting_find("setting", "backlight", FOR_SET)], true);
}

static int give_back(struct panel *panel)
{
	int ret = show_leds(panel, false);

	if (!ret && panel->shows_cursor)
		ret = panel_command(panel, "cursor", MTXORB_OP_UNDERLINE_OFF, NO_BYTES);

	return ret ?: panel_command(panel, "text", MTXORB_OP_CLEAR, NO_BYTES) ?:
	       panel_finish(panel);
}

/* A panel cannot be asked what it shows. */
static bool read_screen(const struct panel *panel, char *text, size_t room)
{
	return false;
}

/* The port has been claimed, so no other program draws. */
static bool hold_field(const struct panel *panel, enum field_step step, unsigned int first,
		       unsigned int count)
{
	return step != FIELD_LEAVE;
}

static int finish(struct panel *panel)
{
	if ((panel->port.data_locks & MTXORB_LOCK_COMMAND) || target_is_write_only())
		return 0;

	return mtxorb_ping(&panel->port);
}

/* Each paint of a program that lasts has waited for the panel already. */
static int confirm(struct panel *panel)
{
	return 1;
}

/* A panel cannot report its settings, so only the facts of its model are known. */
static const char *get(const struct panel *panel, const char *attribute)
{
	u8 firmware = panel->port.id.firmware;
	static char text[16];

	if (!strcmp(attribute, "model"))
		return panel->model->name;
	if (!strcmp(attribute, "rom"))
		return mtxorb_rom_names[panel->rom];

	if (!strcmp(attribute, "firmware"))
		snprintf(text, sizeof(text), "%x.%x", firmware >> 4, firmware & 0xf);
	else if (!strcmp(attribute, "columns"))
		snprintf(text, sizeof(text), "%u", panel->model->columns);
	else if (!strcmp(attribute, "rows"))
		snprintf(text, sizeof(text), "%u", panel->model->rows);
	else
		return NULL;

	return text;
}

const struct backend port_backend = {
	.connect = open_port,
	.identify = identify,
	.send = port_send_message,
	.set = set,
	.finish = finish,
	.confirm = confirm,
	.get = get,
	.paint = port_paint,
	.read_screen = read_screen,
	.borrow = borrow,
	.give_back = give_back,
	.hold_field = hold_field,
	.pulse = port_pulse,
	.read_keymap = port_read_keymap,
	.take_keys = port_take_keys,
	.wait = port_wait,
	.scan_one_wire = port_scan_one_wire,
};
