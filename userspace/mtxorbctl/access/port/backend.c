// SPDX-License-Identifier: GPL-2.0
/* Opens a port and finds out what is on it. */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "port.h"

static void open_port(struct panel *panel)
{
	int ret;

	port_open(panel);
	ret = port_move(&panel->port, panel->port.speed_or_address);
	if (ret == -EBUSY)
		errx(EXIT_FAILURE, "%s: a driver is bound to that address; unbind it first",
		     panel_name(panel));
	if (ret)
		errx(EXIT_FAILURE, "%s: %s", panel_name(panel),
		     ret == -ERANGE ? "the port does not support that speed" : strerror(-ret));
}

static void identify(struct panel *panel)
{
	if (target_is_write_only())
		panel->model = panel->model ?: target.model;
	else if (port_ask_model(panel, MTXORB_EFFORT_THOROUGH))
		panel_fail_no_answer(panel);
	if (!panel->model)
		errx(EXIT_FAILURE,
		     "%s: unknown panel type 0x%02x; if it is a character display, pick a similar one from 'mtxorbctl models' and pass --model NAME",
		     panel_name(panel), panel->port.id.type);

	panel->model = options_apply(panel->model);
	panel->rom = panel->model->rom;
	panel->polarity = panel->model->polarity;
}

static int finish(struct panel *panel)
{
	if ((panel->port.data_locks & MTXORB_LOCK_COMMAND) || target_is_write_only())
		return 0;

	return mtxorb_ping(&panel->port);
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
	.finish = finish,
	.get = get,
	.pulse = port_pulse,
	.read_keymap = port_read_keymap,
	.take_keys = port_take_keys,
	.next_key = port_next_key,
	.scan_one_wire = port_scan_one_wire,
};
