// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl configure: applies /etc/mtxorb.conf to a panel. udev runs this for each new panel. */

#include <err.h>
#include <stdlib.h>

#include "../access/driver/driver.h"
#include "commands.h"

/* The driver then refreshes the output, which undoes a command that noise has made up. */
static int name_resting_state(struct panel *panel, u8 output, bool on)
{
	u8 opcode = on ? MTXORB_OP_GPO_ON : MTXORB_OP_GPO_OFF;
	struct mtxorb_message message = message_of(opcode, BYTES(output));

	if (output > panel->model->gpos)
		return -EOPNOTSUPP;
	message.flags = MTXORB_MESSAGE_REST;

	return panel->backend->send(panel, &message);
}

/* Returns 0 or a negative errno. Nothing here is stored. */
static int apply_setting(struct panel *panel, const struct setting *setting, const char *text)
{
	unsigned int value = setting_parse(setting, text);
	struct mtxorb_message message;

	if (setting->kind == KEYMAP)
		return driver_set_keymap(panel, text);
	if (setting->kind == OUTPUT)
		return name_resting_state(panel, setting->most, value);
	/* mtxorb-status and mtxorb-forward read these themselves. */
	if (setting->kind == FACT_LIST || setting->kind == OUTPUT_LIST)
		return 0;
	if (setting->uses & FOR_GET)
		return driver_set(panel, setting, value);
	message = setting_message(setting, value, false);

	return panel->backend->send(panel, &message);
}

/*
 * Applies every setting that it can, and returns false if one has failed. [default] may serve
 * several models, so a setting that this model lacks is no failure.
 */
bool configure_panel(struct panel *panel)
{
	struct config config;
	bool good = true;

	panel_read_config(panel, &config);
	for (const struct setting *setting = settings; setting->name; setting++) {
		const char *name = setting->name, *text = config.settings[setting - settings];
		int ret = text ? apply_setting(panel, setting, text) : 0;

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

/*
 * Warns of the sections in the configuration file that match no panel. Reading the file for a panel
 * marks that panel's sections as used, so the file is first read for each panel of the driver.
 */
void check_config_sections(void)
{
	struct config config;
	struct panel panel;

	for (int index = driver_next(0); index >= 0; index = driver_next(index + 1)) {
		driver_describe(&panel, index);
		panel_read_config(&panel, &config);
	}
	config_warn_of_unused_sections();
}

static void run(char **args)
{
	struct panel panel;
	bool good;

	nodes_repair();
	if (!panel_locate(&panel) || !panel_has_driver(&panel))
		errx(EXIT_FAILURE,
		     "this needs the kernel driver: use 'mtxorbctl attach PORT' first");

	panel_connect(&panel);
	good = configure_panel(&panel);
	check_config_sections();
	if (!good)
		exit(EXIT_FAILURE);
}

const struct command configure_command = {
	"configure", "", "apply the settings in " CONFIG_FILE " without storing them", 0, 0,
	.run = run,
};
