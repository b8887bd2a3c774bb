// SPDX-License-Identifier: GPL-2.0
/* Reads /etc/mtxorb.conf with mtxorbctl's reader. mtxorb-emu has no use for this file. */
#include "../mtxorbctl/access/access.h"
#include "config.h"

/*
 * Returns the mask of the outputs that LCDd may switch on the panel at @node, or 0 if the panel is
 * not there. A mistake in the file ends the program in either case.
 */
unsigned int config_lcdproc_outputs(const char *node)
{
	struct config config;
	struct panel panel;

	target.device = node;
	if (!panel_find(&panel, NULL)) {
		config_read(&config, NULL, "", -1);
		return 0;
	}
	panel_read_config(&panel, &config);

	return parse_outputs(config_value(&config, OUTPUT_LIST) ?: "");
}
