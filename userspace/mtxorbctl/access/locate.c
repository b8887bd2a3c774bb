// SPDX-License-Identifier: GPL-2.0
/* Finds the panel that the options select, and with it the back end. */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "driver/driver.h"

static bool same_device(const char *a, const char *b)
{
	struct stat first, second;

	return !stat(a, &first) && !stat(b, &second) && S_ISCHR(first.st_mode) &&
	       S_ISCHR(second.st_mode) && first.st_rdev == second.st_rdev;
}

static bool is_target(const struct panel *panel, const struct panel *wanted)
{
	int enclosing = driver_enclosing_screen(NULL).index;

	if (target.device)
		return same_device(target.device, panel->node) ||
		       (!panel->index && same_device(target.device, "/dev/lcd"));
	if (wanted->port.i2c)
		return !strcmp(wanted->port_name, panel->port_name) &&
		       (target.address < 0 ||
			wanted->port.speed_or_address == panel->port.speed_or_address);
	if (target.port)
		return same_device(target.port, panel->port_name);

	return enclosing < 0 || panel->index == enclosing;
}

/* For a serial port, /etc/mtxorb.conf supplies the options that the command line lacks. */
static void locate_without_driver(struct panel *panel)
{
	struct config config;

	if (!target.port)
		return;

	config_read(&config, target.config, target.port, -1);
	options_add_defaults(&config);
	target.keymap = config_value(&config, KEYMAP);
	panel->port.speed_or_address = target.speed < 0 ? MTXORB_DEFAULT_SPEED : target.speed;
}

/* Returns whether the driver has the panel that --device selects, or else the @wanted port. */
bool panel_find(struct panel *panel, const struct panel *wanted)
{
	int found = -1;

	for (int index = driver_next(0); index >= 0; index = driver_next(index + 1)) {
		driver_describe(panel, index);
		if (!is_target(panel, wanted))
			continue;
		if (found >= 0)
			refuse("there are several panels: see 'mtxorbctl list', then use --device");
		found = index;
	}
	if (found >= 0)
		driver_describe(panel, found);

	return found >= 0;
}

/* Sends nothing. Returns false if no option names a panel and the driver has none. */
bool panel_locate(struct panel *panel)
{
	struct panel wanted = { &port_backend, .port.i2c = target.bus >= 0, .index = -1 };

	if (wanted.port.i2c) {
		snprintf(wanted.port_name, sizeof(wanted.port_name), "/dev/i2c-%d", target.bus);
		wanted.port.speed_or_address = target.address < 0 ? MTXORB_DEFAULT_ADDRESS :
								    target.address;
	} else {
		snprintf(wanted.port_name, sizeof(wanted.port_name), "%s", target.port ?: "");
	}

	if (panel_find(panel, &wanted))
		return true;
	if (target.device)
		refuse("--device: %s is not one of the driver's panels; see 'mtxorbctl list'",
		       target.device);

	*panel = wanted;
	locate_without_driver(panel);

	return wanted.port.i2c || target.port;
}

/* Opens the driver's device node or the port, without sending anything. */
void panel_connect(struct panel *panel)
{
	if (!panel_locate(panel))
		errx(EXIT_FAILURE,
		     "no panel found: run 'mtxorbctl attach PORT', or give --port or --i2c");
	panel->backend->connect(panel);
}

void panel_open(struct panel *panel)
{
	panel_connect(panel);
	panel_identify(panel);
}

/* Returns @usual, or more if that would put a new screen below the one that we were started on. */
unsigned int panel_priority(const struct panel *panel, unsigned int usual)
{
	unsigned int enclosing = driver_enclosing_screen(panel).priority;

	return enclosing > usual ? enclosing : usual;
}

/* Finds out what the panel is. For the driver's panels, this needs no access to their nodes. */
void panel_look(struct panel *panel)
{
	if (!panel_locate(panel) || !panel_has_driver(panel))
		panel_open(panel);
}

/* Reads the sections for one of the driver's panels. */
void panel_read_config(const struct panel *panel, struct config *config)
{
	config_read(config, target.config,
		    panel->port.i2c ? panel_get(panel, "port") ?: "" : panel->port_name,
		    panel->index);
}
