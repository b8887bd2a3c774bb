// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl list */

#include "commands.h"

static const char *json;

static void show(json_object *all)
{
	if (json)
		json_object_array_add(all, describe_json(true));
	else
		describe_line();
}

static void explain_empty_list(void)
{
	warnx("no panel found");
	if (!driver_explain_absence())
		warnx("hand a serial or USB port to the driver with 'mtxorbctl attach PORT'");
	warnx("or look without the driver: 'mtxorbctl detect --port TTY', or --i2c BUS");
}

static void run(char **args)
{
	bool named = target.device || target.port || target.bus >= 0;
	int first = named ? -1 : driver_next(0);
	json_object *all = json ? json_object_new_array() : NULL;

	if (named)
		open_panel();
	else if (first < 0)
		explain_empty_list();

	if (named)
		show(all);
	for (int index = first; index >= 0; index = driver_next(index + 1)) {
		panel_select(&panel, index);
		show(all);
	}
	if (json)
		json_print(all);
}

const struct command list_command = {
	"list", "", "list the driver's panels", 0, 0,
	{ { "json", NULL, &json, "print a JSON array" } },
	.run = run,
};
