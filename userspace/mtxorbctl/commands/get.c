// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl get. A panel cannot report its settings, so most values come from the driver. */

#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "commands.h"
#include "json.h"

static const char *json;

static void print_member(const struct setting *setting, const char *value)
{
	if (!is_number(value, 0, UINT_MAX))
		json_string(setting->name, value);
	else if (setting->kind == SWITCH)
		json_bool(setting->name, !is_number(value, 0, 0));
	else
		json_number(setting->name, "%s", value);
}

static noreturn void fail_unknown(const struct panel *panel, const char *name)
{
	if (panel_has_driver(panel))
		refuse("%s: not available on the %s", name, panel->model->name);
	errx(EXIT_FAILURE, "%s: this needs the kernel driver: use 'mtxorbctl attach PORT' first",
	     name);
}

static void run(char **args)
{
	const struct setting *chosen = *args ? setting_find("get", *args, FOR_GET) : NULL;
	struct panel panel;

	panel_look(&panel);
	if (chosen && !panel_get(&panel, chosen->attribute ?: chosen->name))
		fail_unknown(&panel, chosen->name);

	if (json)
		json_begin_object(NULL);
	for (const struct setting *setting = settings; setting->name; setting++) {
		bool wanted = chosen ? setting == chosen : setting->uses & FOR_GET;
		const char *attribute = setting->attribute ?: setting->name;
		const char *value = wanted ? panel_get(&panel, attribute) : NULL;

		if (value && json)
			print_member(setting, value);
		else if (value && chosen)
			puts(value);
		else if (value)
			printf("%s=%s\n", setting->name, value);
	}
	if (json)
		json_end_object();

	if (chosen && !strcmp(chosen->name, "lock") && !strcmp(panel_get(&panel, "lock"), "none"))
		warnx("a panel cannot report a stored data lock; 'unlock --store' lifts any");
}

const struct command get_command = {
	"get", "[NAME]", "print a setting, or all known settings", 0, 1,
	{ { "json", NULL, &json, "print a JSON object" } },
	.run = run,
};
