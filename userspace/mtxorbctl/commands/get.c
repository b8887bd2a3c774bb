// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl get. A panel cannot report its settings, so most values come from the driver. */

#include <limits.h>

#include "commands.h"

static const char *json;

static json_object *json_of_value(const struct setting *setting, const char *value)
{
	if (!is_number(value, 0, UINT_MAX))
		return json_text(value);
	if (setting->kind == SWITCH)
		return json_bool(!is_number(value, 0, 0));

	return json_number(strtoll(value, NULL, 10));
}

static noreturn void fail_unknown(const char *name)
{
	if (panel_has_driver(&panel))
		refuse("%s: not available on the %s", name, panel.model->name);
	errx(EXIT_FAILURE, "%s: this needs the kernel driver: use 'mtxorbctl attach PORT' first",
	     name);
}

static void run(char **args)
{
	json_object *all = json ? json_of(NULL) : NULL;
	const struct setting *chosen = NULL;

	if (*args)
		chosen = &settings[must(setting_find("get", *args, FOR_GET))];
	must(panel_look(&panel));
	if (chosen && !panel_get(&panel, chosen->attribute ?: chosen->name))
		fail_unknown(chosen->name);

	for (const struct setting *setting = settings; setting->name; setting++) {
		bool wanted = chosen ? setting == chosen : setting->uses & FOR_GET;
		const char *attribute = setting->attribute ?: setting->name;
		const char *value = wanted ? panel_get(&panel, attribute) : NULL;

		if (value && json)
			json_object_object_add(all, setting->name, json_of_value(setting, value));
		else if (value && chosen)
			puts(value);
		else if (value)
			printf("%s=%s\n", setting->name, value);
	}
	if (json)
		json_print(all);

	if (chosen && !strcmp(chosen->name, "lock") && !strcmp(panel_get(&panel, "lock"), "none"))
		warnx("a panel cannot report a stored data lock; 'unlock --store' lifts any");
}

const struct command get_command = {
	"get", "[NAME]", "print a setting, or all known settings", 0, 1,
	{ { "json", NULL, &json, "print a JSON object" } },
	.run = run,
};
