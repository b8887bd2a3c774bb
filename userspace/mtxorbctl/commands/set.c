// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl set */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "commands.h"

/* These settings are sysfs attributes of the driver. */
static const struct attribute {
	const char *name;
	const char *values;
} attributes[] = {
	{ "auto_backlight", AUTO_BACKLIGHT_VALUES },
	{ "backlight_timeout", "seconds, 0 to 86400" },
	{ "encoding", "utf-8, raw, latin1 or hd44780" },
	{ "led_polarity", "normal or inverted" },
	{ "refresh_ms", "0, or 100 to 86400000" },
	{ "rom", "japanese or european" },
};

static void build(struct batch *batch, char **args)
{
	setting_add(batch, args[0], args[1], false);
}

static void set_attribute(const struct attribute *attribute, char **args)
{
	struct panel panel;
	int ret;

	panel_connect(&panel);
	if (!panel_has_driver(&panel))
		refuse("%s: this needs the kernel driver: run 'mtxorbctl attach PORT' first%s",
		       attribute->name,
		       setting_exists(args[0]) ? ", or use 'mtxorbctl store'" : "");

	ret = driver_set(&panel, attribute->name, args[1]);
	if (ret == -EINVAL)
		refuse("%s: '%.60s' is not %s", attribute->name, args[1], attribute->values);
	if (ret == -ENOENT)
		refuse("%s: not available on the %s", attribute->name, panel.model->name);
	if (ret)
		errx(EXIT_FAILURE, "%s: %s: %s", panel_name(&panel), attribute->name,
		     strerror(-ret));
	panel_finish(&panel);
}

static void run(char **args)
{
	for (size_t i = 0; i < ARRAY_SIZE(attributes); i++) {
		if (same_name(attributes[i].name, args[0])) {
			set_attribute(&attributes[i], args);
			return;
		}
	}

	batch_run(build, args);
}

static void more_help(void)
{
	settings_help();
	puts("\nFurther settings with the kernel driver:");
	for (size_t i = 0; i < ARRAY_SIZE(attributes); i++)
		printf("  %-22s%s\n", attributes[i].name, attributes[i].values);
}

const struct command set_command = {
	"set", "NAME VALUE", "change a setting without storing it", 2, 2,
	.run = run, .more_help = more_help,
};
