// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl get. A panel cannot report its settings, so the values come from the driver. */

#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "commands.h"
#include "json.h"

enum { MODEL, FIRMWARE, COLUMNS, ROWS, ROM, KEYPAD_BRIGHTNESS };

static const char * const names[] = {
	"model", "firmware", "columns", "rows", "rom", "keypad_brightness", "contrast",
	"brightness", "backlight_timeout", "auto_backlight", "debounce_ms", "led_polarity", "wrap",
	"autoscroll", "encoding", "lock", "refresh_ms", "online",
};

static const char *json;

/* Returns NULL if the value is not known. */
static const char *value_of(const struct panel *panel, unsigned int which)
{
	static char text[64];

	if (panel_has_driver(panel)) {
		snprintf(text, sizeof(text), "mtxorb%d::keypad/brightness", panel->index);
		return driver_get(panel, which == KEYPAD_BRIGHTNESS ? text : names[which]);
	}

	switch (which) {
	case MODEL:
		return panel->model->name;
	case ROM:
		return mtxorb_rom_names[panel->rom];
	case FIRMWARE:
		snprintf(text, sizeof(text), "%x.%x", panel->port.id.firmware >> 4,
			 panel->port.id.firmware & 0xf);
		return text;
	case COLUMNS:
	case ROWS:
		snprintf(text, sizeof(text), "%u",
			 which == ROWS ? panel->model->rows : panel->model->columns);
		return text;
	default:
		return NULL;
	}
}

static bool is_switch(const char *name)
{
	return !strcmp(name, "wrap") || !strcmp(name, "autoscroll") || !strcmp(name, "online");
}

static void print_member(const char *name, const char *value)
{
	if (!is_number(value, 0, UINT_MAX))
		json_string(name, value);
	else if (is_switch(name))
		json_bool(name, !is_number(value, 0, 0));
	else
		json_number(name, "%u", parse_number(name, value, 0, UINT_MAX));
}

static void print_one(const struct panel *panel, unsigned int which)
{
	const char *value = value_of(panel, which);

	if (!value && panel_has_driver(panel))
		refuse("%s: not available on the %s", names[which], panel->model->name);
	if (!value)
		errx(EXIT_FAILURE,
		     "%s: this needs the kernel driver: use 'mtxorbctl attach PORT' first",
		     names[which]);

	if (json) {
		json_begin_object(NULL);
		print_member(names[which], value);
		json_end_object();
	} else {
		puts(value);
	}
}

static void print_all(const struct panel *panel)
{
	if (json)
		json_begin_object(NULL);
	for (unsigned int which = 0; which < ARRAY_SIZE(names); which++) {
		const char *value = value_of(panel, which);

		if (value && json)
			print_member(names[which], value);
		else if (value)
			printf("%s=%s\n", names[which], value);
	}
	if (json)
		json_end_object();
}

static void run(char **args)
{
	unsigned int which = *args ? parse_choice("get", *args, names, ARRAY_SIZE(names)) : 0;
	struct panel panel;

	if (!panel_locate(&panel) || !panel_has_driver(&panel))
		panel_open(&panel);

	if (*args)
		print_one(&panel, which);
	else
		print_all(&panel);
}

const struct command get_command = {
	"get", "[NAME]", "print a setting, or all known settings", 0, 1,
	{ { "json", NULL, &json, "print a JSON object" } },
	.run = run,
};
