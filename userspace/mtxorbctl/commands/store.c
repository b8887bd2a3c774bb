// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl store */

#include "commands.h"

static void run(char **args)
{
	int which = must(setting_find("setting", args[0], FOR_STORE));

	setting_store(&settings[which], must(setting_parse(&settings[which], args[1])));
}

static void more_help(void)
{
	settings_help("Settings", FOR_STORE, FOR_STORE);
}

const struct command store_command = {
	"store", "NAME VALUE", "change a setting, and store it", 2, 2,
	.run = run, .more_help = more_help,
};
