// SPDX-License-Identifier: GPL-2.0
/* Reads and writes a panel's directory in sysfs. */

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "driver.h"

#define W1_MASTER_MS	10000

/* An @attribute that starts with a colon is in one of the panel's LED class devices. */
static const char *path_of(int index, const char *attribute)
{
	static char path[PATH_MAX];

	if (*attribute == ':')
		snprintf(path, sizeof(path), PANEL_SYSFS "/mtxorb%d%s", index, index, attribute);
	else
		snprintf(path, sizeof(path), PANEL_SYSFS "/%s", index, attribute);

	return path;
}

/* Returns the lowest index of a panel that is at least @index, or -1 if there is none. */
int driver_next(int index)
{
	for (; index < MAX_PANELS; index++)
		if (!access(path_of(index, "model"), F_OK))
			return index;

	return -1;
}

const char *driver_get(const struct panel *panel, const char *attribute)
{
	return small_file("%s", path_of(panel->index, attribute));
}

int driver_set_attribute(const struct panel *panel, const struct setting *setting,
			 unsigned int value)
{
	const char *path = path_of(panel->index, setting->attribute ?: setting->name);
	int fd = open(path, O_WRONLY | O_CLOEXEC), ret = 0;

	if (fd < 0 && errno == ENOENT)
		return lack("%s: not available on the %s", setting->name, panel->model->name);
	if (fd < 0 || (setting->kind == CHOICE ? dprintf(fd, "%s\n", setting->choices[value]) :
						 dprintf(fd, "%u\n", value)) < 0)
		ret = panel_explain(panel, setting->name, 0, -errno);
	if (fd >= 0)
		close(fd);

	return ret;
}

static bool is_tty(const char *name)
{
	char path[64];

	snprintf(path, sizeof(path), "/sys/class/tty/%.32s", name);

	return *name && !access(path, F_OK);
}

void driver_describe_port(struct panel *panel)
{
	size_t room = sizeof(panel->port_name);
	const char *name, *number;

	panel->port.i2c = driver_get(panel, "address");
	number = driver_get(panel, panel->port.i2c ? "address" : "speed") ?: "";
	panel->port.speed_or_address = strtoul(number, NULL, 0);

	name = driver_get(panel, "port") ?: "";
	if (panel->port.i2c && isdigit((unsigned char)*name))
		snprintf(panel->port_name, room, "/dev/i2c-%lu", strtoul(name, NULL, 10));
	else if (!strncmp(name, "pts", 3))
		snprintf(panel->port_name, room, "/dev/pts/%.32s", name + 3);
	else
		snprintf(panel->port_name, room, "%s%.32s", is_tty(name) ? "/dev/" : "", name);
}

static const char *get(const struct panel *panel, const char *attribute)
{
	return driver_get(panel, attribute) ?: "";
}

/* Fills in what sysfs says of the panel, and leaves the descriptors and the holdings alone. */
void driver_describe(struct panel *panel, int index)
{
	struct mtxorb_model_options options = { };
	const char *firmware;

	panel->index = index;
	snprintf(panel->node, sizeof(panel->node), PANEL_NODE, index);
	panel->offline = strcmp(get(panel, "online"), "1") != 0;
	/* If the panel was just unplugged, any model will do: opening its device node will fail. */
	panel->own_model = *(mtxorb_model_by_name(get(panel, "model")) ?: mtxorb_model_at(0));
	options.columns = strtoul(get(panel, "columns"), NULL, 10);
	options.rows = strtoul(get(panel, "rows"), NULL, 10);
	options.write_only = !strcmp(get(panel, "write_only"), "1");
	mtxorb_model_configure(&panel->own_model, &panel->own_model, &options);
	panel->model = &panel->own_model;
	panel->rom = strcmp(get(panel, "rom"), mtxorb_rom_names[0]) != 0;
	panel->polarity = !strcmp(get(panel, "led_polarity"), mtxorb_polarity_names[1]);
	firmware = get(panel, "firmware");
	panel->port.id.firmware = 0;
	if (strlen(firmware) == 3)
		panel->port.id.firmware = hex_to_bin(firmware[0]) * 16 + hex_to_bin(firmware[2]);
	driver_describe_port(panel);
}

int driver_scan_one_wire(struct panel *panel, struct sensor *sensors)
{
	const char *list;
	s64 start = now_ms();
	int count = 0;

	if (access("/sys/bus/w1", F_OK))
		return failure(ENODEV, "%s: this kernel has no 1-Wire support (CONFIG_W1)",
			       panel->node);

	/* The driver creates the w1_master symlink when its first search has finished. */
	while (!driver_get(panel, "w1_master/w1_master_name")) {
		if (now_ms() - start > W1_MASTER_MS)
			return failure(ENODEV, "%s: the 1-Wire port is switched off, %s",
				       panel->node, "or still in its first search");
		usleep(20000);
	}

	list = driver_get(panel, "w1_master/w1_master_slaves") ?: "";
	for (; count < MAX_SENSORS && strcspn(list, "\n") == 15; list += 15 + !!list[15]) {
		sensors[count] = (struct sensor){ };
		memcpy(sensors[count++].name, list, 15);
	}

	for (struct sensor *sensor = sensors; sensor < sensors + count; sensor++) {
		char path[64];
		const char *value;

		snprintf(path, sizeof(path), "w1_master/%.15s/temperature", sensor->name);
		value = driver_get(panel, path);
		sensor->thermometer = value ||
				      mtxorb_w1_is_thermometer(strtoul(sensor->name, NULL, 16));
		sensor->failed = sensor->thermometer && !(value && *value);
		sensor->millidegrees = strtol(value ?: "", NULL, 10);
	}

	return count;
}
