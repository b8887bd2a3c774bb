// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl info */

#include "commands.h"

static const char *json;

static void print_fields(json_object *all)
{
	json_object_object_foreach(all, name, value) {
		bool covers = !strcmp(name, "screens") && json_object_get_int(value);

		if (value)
			printf("%-10s%s%s\n", name, json_object_get_string(value),
			       covers ? ", which cover the text of /dev/lcd and 'print'" : "");
	}
	json_object_put(all);
}

static void run(char **args)
{
	must(panel_look(&panel));
	if (json)
		json_print(describe_json(true));
	else
		print_fields(describe_json(true));
}

const struct command info_command = {
	"info", "", "print the panel's model, firmware, size and port", 0, 0,
	{ { "json", NULL, &json, "print a JSON object" } },
	.run = run,
};
