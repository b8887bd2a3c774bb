// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl set */

#include "commands.h"

static void run(char **args)
{
	const struct setting *setting =
		&settings[must(setting_find("setting", args[0], FOR_SET | FOR_STORE))];
	unsigned int value;

	if (!(setting->uses & FOR_SET))
		refuse("%s: the panel can only store this setting; use 'mtxorbctl store'",
		       setting->name);
	value = must(setting_parse(setting, args[1]));

	/* An attribute of the driver's needs no answer from the panel. */
	must(setting->opcode ? panel_open(&panel) : panel_connect(&panel));
	must(panel.backend->set(&panel, setting, value) ?: panel_finish(&panel));
	warn_if_colourless(setting);
}

static void more_help(void)
{
	settings_help("Settings", FOR_SET | FOR_STORE, FOR_SET | FOR_STORE);
	settings_help("Further settings with the kernel driver", FOR_SET | FOR_STORE, FOR_SET);
}

const struct command set_command = {
	"set", "NAME VALUE", "change a setting without storing it", 2, 2,
	.run = run, .more_help = more_help,
};
