// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl rescue */

#include "../../lib/panel/port/rescue.h"
#include "commands.h"

static noreturn void fail_not_found(void)
{
	if (panel.port.i2c)
		errx(EXIT_FAILURE,
		     "%s: no answer: check the wiring, the bus speed and the protocol jumpers; 'mtxorbctl detect' lists other addresses",
		     panel_name(&panel));
	errx(EXIT_FAILURE,
	     "%s: no answer at any standard speed: check the wiring and the protocol jumpers; for a panel at another speed, give --speed or use the manual override",
	     panel.port_name);
}

static void run(char **args)
{
	const struct mtxorb_model *model;
	int ret;

	if (!target.port && target.bus < 0)
		refuse("rescue needs the panel's port: give --port TTY or --i2c BUS");
	locate_panel();
	if (panel_has_driver(&panel))
		errx(EXIT_FAILURE, "the driver has this panel; use 'mtxorbctl detach %s' first",
		     panel.node);
	if (target.model_options.write_only ||
	    (target.model && !(target.model->features & MTXORB_HAS_STORES)))
		refuse("rescue needs one of the five fully documented models, and its answers");

	must(panel.backend->connect(&panel));
	if (rescue_find(&panel.port))
		fail_not_found();
	model = mtxorb_model_by_type(panel.port.id.type);
	printf("Found %s on %s.\n", model ? model->name : "a panel of an unknown type",
	       panel_location(&panel));
	fflush(stdout);

	ret = rescue_restore(&panel.port);
	if (ret == -EOPNOTSUPP)
		errx(EXIT_FAILURE,
		     "nothing was stored: that needs one of the five fully documented models, with firmware 5.0 or later");
	if (ret)
		errx(EXIT_FAILURE, "%s: storing failed: check the connection, and try again",
		     panel_name(&panel));

	printf("Stored: no data locks, the factory's key codes, contrast %u, ",
	       MTXORB_DEFAULT_CONTRAST);
	printf(panel.port.i2c ? "address 0x%02x.\n" : "%u baud.\n", panel.port.speed_or_address);
}

const struct command rescue_command = {
	"rescue", "", "find a panel at any speed, even locked, and store usable settings", 0, 0,
	.run = run,
};
