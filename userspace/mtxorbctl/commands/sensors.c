// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl sensors */

#include "commands.h"

static const char *json;

static void print_line(const struct sensor *sensor)
{
	if (sensor->thermometer && !sensor->failed)
		printf("%s %.3f C\n", sensor->name, sensor->millidegrees / 1000.0);
	else
		printf("%s%s\n", sensor->name, sensor->failed ? " failed" : "");
}

static json_object *json_of_sensor(const struct sensor *sensor)
{
	bool known = sensor->thermometer && !sensor->failed;
	json_object *celsius = known ? json_decimal(sensor->millidegrees / 1000.0) : NULL;

	return json_of("name", json_text(sensor->name), "celsius", celsius, "failed",
		       json_bool(sensor->failed), NULL);
}

static int compare(const void *a, const void *b)
{
	return strcmp(((const struct sensor *)a)->name, ((const struct sensor *)b)->name);
}

static void run(char **args)
{
	struct sensor sensors[MAX_SENSORS];
	json_object *all = json ? json_object_new_array() : NULL;
	bool failed = false;
	int count;

	open_panel();
	count = must(panel_require(&panel, MTXORB_HAS_W1, "1-Wire") ?:
		     panel.backend->scan_one_wire(&panel, sensors));
	qsort(sensors, count, sizeof(*sensors), compare);

	for (const struct sensor *sensor = sensors; sensor < sensors + count; sensor++) {
		if (json)
			json_object_array_add(all, json_of_sensor(sensor));
		else
			print_line(sensor);
		failed |= sensor->failed;
	}
	if (json)
		json_print(all);

	if (failed)
		errx(EXIT_FAILURE, "%s: cannot read some thermometers; check their wiring",
		     panel_name(&panel));
}

const struct command sensors_command = {
	"sensors", "", "list the 1-Wire devices, with their temperatures", 0, 0,
	{ { "json", NULL, &json, "print a JSON array" } },
	.run = run,
};
