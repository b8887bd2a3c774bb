// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl configure: applies /etc/mtxorb.conf to a panel. udev runs this for each new panel. */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>

#include "commands.h"

static int send_command(struct panel *panel, u8 opcode, const u8 *arguments, size_t count)
{
	struct mtxorb_message message = message_of(opcode, arguments, count);

	return driver_send(panel, &message);
}

/* Returns 0 or a negative errno. Nothing here is stored. */
static int apply_setting(struct panel *panel, enum config_setting setting, int value)
{
	char text[16], keypad_light[48];

	snprintf(text, sizeof(text), "%d", value);
	switch (setting) {
	case CONFIG_ENCODING:
		return driver_set(panel, "encoding", config_encodings[value]);
	case CONFIG_KEYPAD_BRIGHTNESS:
		snprintf(keypad_light, sizeof(keypad_light), "mtxorb%d::keypad/brightness",
			 panel->index);
		return driver_set(panel, keypad_light, text);
	case CONFIG_COLOUR:
		return send_command(panel, MTXORB_OP_COLOUR, BYTES(value >> 16, value >> 8, value));
	case CONFIG_BACKLIGHT:
		return value ? send_command(panel, MTXORB_OP_BACKLIGHT_ON, BYTES(0)) :
			       send_command(panel, MTXORB_OP_BACKLIGHT_OFF, NO_BYTES);
	case CONFIG_UNDERLINE:
		return send_command(panel, value ? MTXORB_OP_UNDERLINE_ON : MTXORB_OP_UNDERLINE_OFF,
				    NO_BYTES);
	case CONFIG_BLINK:
		return send_command(panel, value ? MTXORB_OP_BLINK_ON : MTXORB_OP_BLINK_OFF,
				    NO_BYTES);
	default:
		return driver_set(panel, config_setting_name(setting), text);
	}
}

/*
 * Applies every setting that it can, and returns false if one has failed. [default] may serve
 * several models, so a setting that this model lacks is no failure.
 */
bool configure_panel(struct panel *panel)
{
	struct config config;
	bool good = true;

	config_read(&config, target.config,
		    panel->port.i2c ? driver_get(panel, "port") ?: "" : panel->port_name,
		    panel->index);

	for (enum config_setting setting = 0; setting < CONFIG_SETTINGS; setting++) {
		const char *name = config_setting_name(setting);
		int value = config.settings[setting];
		int ret = value < 0 ? 0 : apply_setting(panel, setting, value);

		if (ret == -ENOENT || ret == -EOPNOTSUPP) {
			warnx("%s: %s is left out, because the %s does not have it",
			      panel_name(panel), name, panel->model->name);
		} else if (ret < 0) {
			warnx("%s: cannot set %s: %s", panel_name(panel), name,
			      ret == -EACCES ? "this needs root" : strerror(-ret));
			good = false;
		}
	}

	return good;
}

static void run(char **args)
{
	struct panel panel;

	nodes_repair();
	if (!panel_locate(&panel) || !panel_has_driver(&panel))
		errx(EXIT_FAILURE,
		     "this needs the kernel driver: use 'mtxorbctl attach PORT' first");

	panel_connect(&panel);
	if (!configure_panel(&panel))
		exit(EXIT_FAILURE);
}

const struct command configure_command = {
	"configure", "", "apply the settings in " CONFIG_FILE " without storing them", 0, 0,
	.run = run,
};
