// SPDX-License-Identifier: GPL-2.0
/* Reads /etc/mtxorb.conf. */
#include <err.h>

#include "../lib/panel/driver/driver.h"
#include "config.h"

static void print_warning(const char *text)
{
	warnx("%s", text);
}

/*
 * Returns the mask of the outputs that LCDd may switch on the panel at @node, or 0 if the panel is
 * not there. A mistake in the file ends the program in either case.
 */
unsigned int config_lcdproc_outputs(const char *node)
{
	struct config config;
	struct panel panel;
	bool absent;

	on_warning = print_warning;
	target.device = node;
	absent = driver_find(&panel);
	if (absent ? config_read(&config, "", -1) : panel_read_config(&panel, &config))
		errx(EXIT_USAGE, "%s", error_text());

	return absent ? 0 : parse_outputs(config_value(&config, OUTPUT_LIST) ?: "");
}
