// SPDX-License-Identifier: GPL-2.0
/* Finds the panel that the options select, and with it the back end. */

#include <stdio.h>

#include "driver/driver.h"

static void start_afresh(struct panel *panel, const struct backend *backend)
{
	*panel = (struct panel){ backend, .index = -1, .fd = -1, .keys_fd = -1, .signal_fd = -1 };
}

/* For a serial port, /etc/mtxorb.conf supplies the options that the command line lacks. */
static int locate_without_driver(struct panel *panel)
{
	struct config config = { };
	int ret = target.port ? config_read(&config, target.port, -1) : 0;

	ret = ret ?: target_add_defaults(&config);
	start_afresh(panel, &port_backend);
	panel->port.i2c = target.bus >= 0;
	if (panel->port.i2c) {
		snprintf(panel->port_name, sizeof(panel->port_name), "/dev/i2c-%d", target.bus);
		panel->port.speed_or_address = target.address < 0 ? MTXORB_DEFAULT_ADDRESS :
								    target.address;
	} else {
		snprintf(panel->port_name, sizeof(panel->port_name), "%s", target.port ?: "");
		panel->port.speed_or_address = target.speed < 0 ? MTXORB_DEFAULT_SPEED :
								  target.speed;
	}

	return ret;
}

/* Sends nothing. Returns -ENODEV if no option names a panel and the driver has none. */
int panel_locate(struct panel *panel)
{
	int ret;

	start_afresh(panel, &driver_backend);
	ret = driver_find(panel);
	if (ret != -ENODEV)
		return ret;

	if (target.device)
		return refusal("--device: %s is not one of the driver's panels; %s",
			       target.device, "see 'mtxorbctl list'");
	if (target.port || target.bus >= 0)
		return locate_without_driver(panel);

	return failure(ENODEV,
		       "no panel found: run 'mtxorbctl attach PORT', or give --port or --i2c");
}

/* Opens the driver's device node or the port, without sending anything. */
int panel_connect(struct panel *panel)
{
	return panel_locate(panel) ?: panel->backend->connect(panel);
}

int panel_open(struct panel *panel)
{
	return panel_connect(panel) ?: panel_identify(panel);
}

/* Finds out what the panel is. For the driver's panels, this needs no access to their nodes. */
int panel_look(struct panel *panel)
{
	int ret = panel_locate(panel);

	if (ret || panel_has_driver(panel))
		return ret;

	return panel->backend->connect(panel) ?: panel_identify(panel);
}

/* Describes a panel of the model that the options name, for checking messages without a panel. */
int panel_imagine(struct panel *panel)
{
	start_afresh(panel, &port_backend);
	panel->port.i2c = target.bus >= 0;
	panel->port.id.firmware = UINT8_MAX;
	panel->model = &panel->own_model;
	panel->rom = target.rom < 0 ? target.model->rom : (enum mtxorb_rom)target.rom;
	panel->polarity = target.polarity < 0 ? target.model->polarity :
						(enum mtxorb_polarity)target.polarity;

	return target_configure(&panel->own_model, target.model);
}

/* Selects /dev/mtxorb@index, whatever the options say. */
void panel_select(struct panel *panel, int index)
{
	panel->backend = &driver_backend;
	driver_describe(panel, index);
}

/* For a program that may start before the driver has the panel. panel_wait() then finds it. */
void panel_expect(struct panel *panel)
{
	start_afresh(panel, &driver_backend);
	panel->lasts = true;
}

/* Reads the sections for one of the driver's panels. */
int panel_read_config(const struct panel *panel, struct config *config)
{
	const char *name = panel->port.i2c ? panel_get(panel, "port") : panel->port_name;
	char port[sizeof(panel->port_name)];

	snprintf(port, sizeof(port), "%s", name ?: "");

	return config_read(config, port, panel->index);
}
