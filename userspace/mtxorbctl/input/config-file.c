// SPDX-License-Identifier: GPL-2.0
/* Reads /etc/mtxorb.conf, and picks the sections that name one panel. */

#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "input.h"

/* The ways in which a section can name a panel. Each overrides those before it. */
enum section { ALL_PANELS, BY_NODE, BY_PORT, BY_SERIAL_NUMBER, SECTION_KINDS };

static struct ini_file ini;

/* Whether each entry has applied to any of the panels that the file was read for */
static bool used[INI_ENTRIES];

/*
 * Leaves @serial empty if the port has none. The device of a ttyACM port is a USB interface, and
 * that of a ttyUSB port lies one level below its interface.
 */
static void read_serial_number(const char *tty, char *serial, int room)
{
	char path[PATH_MAX];
	const char *up;
	FILE *file;

	snprintf(path, sizeof(path), "/sys/class/tty/%.64s/device/bInterfaceNumber", tty);
	up = access(path, F_OK) ? "../.." : "..";
	snprintf(path, sizeof(path), "/sys/class/tty/%.64s/device/%s/serial", tty, up);
	file = fopen(path, "re");
	if (!file || !fgets(serial, room, file))
		*serial = '\0';
	serial[strcspn(serial, "\n")] = '\0';
	if (file)
		fclose(file);
}

/* Returns the kernel's name for the device at @path, which may be a symbolic link. */
static const char *device_name(const char *path, char buffer[PATH_MAX])
{
	const char *real = realpath(path, buffer) ?: path, *slash = strrchr(real, '/');

	return slash ? slash + 1 : real;
}

/* Only the usual file may be missing. The units name it, whether or not it exists. */
void config_check_name(const char *name)
{
	if (name && strcmp(name, CONFIG_FILE) != 0 && access(name, R_OK))
		refuse("--config: %s: %s", name, strerror(errno));
}

static bool is_readable(const char *name)
{
	if (!access(name, R_OK) || (errno != ENOENT && errno != EACCES))
		return true;
	if (errno == EACCES)
		warn("%s is ignored", name);

	return false;
}

/*
 * Attach options have no effect in [mtxorbN], or in the section of an I2C or serdev device, because
 * those sections are read only after the driver has started the panel.
 */
static void warn_of_late_option(const struct ini_entry *entry, bool is_tty)
{
	warn_of_input("%s has no effect in [%s]; %s", entry->name, entry->section,
		      is_tty ? "put it in a section that is named after the port" :
			       "give it to the overlay, or put it in the device tree");
}

/* Checks @entry, and notes it in @config. Returns true for an option, and false for a setting. */
static bool take_entry(struct config *config, const struct ini_entry *entry)
{
	const char *names[PORT_OPTIONS + MAX_SETTINGS] = { };
	struct target unused;
	unsigned int which;

	memcpy(names, port_option_names, sizeof(port_option_names));
	setting_names(names + PORT_OPTIONS, FOR_CONFIG);
	which = parse_choice("option", entry->name, names, ARRAY_SIZE(names));
	if (which < PORT_OPTIONS) {
		port_option_parse(&unused, which, names[which], entry->value);
		config->options[which] = entry->value;
	} else {
		if (settings[which - PORT_OPTIONS].kind == KEYMAP && entry->commented &&
		    !entry->quoted)
			refuse("keymap: put the value in double quotes, or # starts a comment");
		setting_parse(&settings[which - PORT_OPTIONS], entry->value);
		config->settings[which - PORT_OPTIONS] = entry->value;
	}

	return which < PORT_OPTIONS;
}

/*
 * @name is the file, or NULL for the usual one. Without a file, @config stays empty. @port is
 * a path, or the name of an I2C or serdev device. @index is the N of /dev/mtxorbN, or negative if
 * the driver does not have the panel. Sections for other panels are checked too.
 */
void config_read(struct config *config, const char *name, const char *port, int index)
{
	char port_path[PATH_MAX], section_path[PATH_MAX], node[32] = "", serial[64];
	const char * const sections[SECTION_KINDS] = {
		"default", node, device_name(port, port_path), serial,
	};
	bool is_tty = index < 0 || strchr(port, '/');
	struct config unused = { };

	*config = (struct config){ };
	config_check_name(name);
	name = name ?: CONFIG_FILE;
	if (!is_readable(name))
		return;

	ini.plain_values = true;
	ini_file_read(&ini, name);
	if (index >= 0)
		snprintf(node, sizeof(node), "mtxorb%d", index);
	read_serial_number(sections[BY_PORT], serial, sizeof(serial));

	for (enum section kind = 0; kind < SECTION_KINDS; kind++) {
		bool too_late = kind == BY_NODE || (kind == BY_PORT && !is_tty);

		for (const struct ini_entry *entry = ini.entries; entry < ini.entries + ini.count;
		     entry++) {
			const char *section = !strchr(entry->section, '/') ? entry->section :
					      device_name(entry->section, section_path);
			bool ours = *section && same_name(section, sections[kind]);

			used[entry - ini.entries] |= ours;
			set_error_location(name, entry->line);
			if (!*entry->section)
				refuse("expected [default], [PORT] or [SERIAL-NUMBER] first");
			if (take_entry(ours ? config : &unused, entry) && ours && too_late)
				warn_of_late_option(entry, is_tty);
		}
	}
	set_error_location(NULL, 0);
}

/* Returns what @config has for the only setting of @kind, or NULL. */
const char *config_value(const struct config *config, enum setting_kind kind)
{
	const struct setting *setting = settings;

	while (setting->kind != kind)
		setting++;

	return config->settings[setting - settings];
}

/* Whether @section could be a path, a serial port or one of FTDI's serial numbers */
static bool looks_like_a_port(const char *section)
{
	return *section == '/' || !strncmp(section, "tty", strlen("tty")) ||
	       !section[strspn(section, "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ")];
}

/* A port's section with "attach = no" is meant to match no panel. */
static bool keeps_the_driver_off(const char *section)
{
	if (!looks_like_a_port(section))
		return false;

	for (const struct ini_entry *entry = ini.entries; entry < ini.entries + ini.count; entry++)
		if (!strcmp(entry->section, section) && same_name(entry->name, "attach"))
			return !parse_switch(entry->name, entry->value);

	return false;
}

/* Call this after config_read() for every panel. */
void config_warn_of_unused_sections(void)
{
	set_error_location(ini.name, 0);
	for (unsigned int i = 0; i < ini.count; i++)
		if (!used[i] && !keeps_the_driver_off(ini.entries[i].section))
			warn_of_input("[%.80s] matches no panel that is here now; %s",
				      ini.entries[i].section,
				      "use default, mtxorbN, a port's path or a USB serial number");
	set_error_location(NULL, 0);
}
