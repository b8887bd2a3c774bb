// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl unlock. A panel with the command data lock cannot be identified beforehand. */

#include "../../lib/panel/port/port.h"
#include "commands.h"

static const char *store;

static void run(char **args)
{
	struct mtxorb_message message = lock_message(0, store);
	bool on_port;
	int ret;

	must(panel_connect(&panel));
	on_port = !panel_has_driver(&panel);
	if (target.model_options.write_only ||
	    (panel.model && !panel_get(&panel, "lock")) ||
	    (target.model && !(target.model->features & MTXORB_HAS_DATA_LOCKS)))
		refuse("data locks need one of the five fully documented models, and its answers");
	/* Even if the panel does not answer, the queries complete any half-sent command. */
	if (on_port)
		port_ask_model(&panel, MTXORB_EFFORT_REDIRECT);

	if (panel.model && !panel_has(&panel, MTXORB_HAS_DATA_LOCKS))
		refuse("the %s is not known to have data locks", panel.model->name);

	if (store)
		fputs("[1/1] storing the lock\n", stderr);
	ret = panel.backend->send(&panel, &message);
	if (ret < 0)
		quit(panel_explain(&panel, "unlock", message.bytes[1], ret));

	if (on_port)
		must(panel_identify(&panel));
	must(panel_finish(&panel));
	puts("The panel is unlocked.");
	if (!store)
		puts("A stored data lock returns at power-on; --store lifts it permanently.");
}

const struct command unlock_command = {
	"unlock", "", "lift every data lock", 0, 0,
	{ { "store", NULL, &store, "also lift stored data locks, permanently" } },
	.run = run,
};
