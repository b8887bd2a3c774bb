// SPDX-License-Identifier: GPL-2.0
/*
 * Reads /etc/mtxorb.conf, and picks the sections that name one panel. There is one rule for a
 * mistake: its line is named and skipped, and the rest applies.
 */

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "config.h"

/* The ways in which a section can name a panel. Each overrides those before it. */
enum section { ALL_PANELS, BY_NODE, BY_PORT, BY_SERIAL_NUMBER, SECTION_KINDS };

static const char usual_file[] = CONFIG_FILE;

/* The file is read once, so that each mistake is named once. */
static struct ini_file ini;

/* For each entry: its option, or PORT_OPTIONS plus its setting, or a negative number if skipped */
static int meanings[INI_ENTRIES];

/* Whether each entry has applied to any of the panels that the file was read for */
static bool used[INI_ENTRIES];

/* Returns the kernel's name for the device at @path, which may be a symbolic link. */
static const char *device_name(const char *path, char buffer[PATH_MAX])
{
	const char *real = realpath(path, buffer) ?: path, *slash = strrchr(real, '/');

	return slash ? slash + 1 : real;
}

/* Only the usual file may be missing. The units name it, whether or not it exists. */
int config_check_name(const char *name)
{
	if (name && strcmp(name, CONFIG_FILE) != 0 && access(name, R_OK))
		return refusal("--config: %s: %s", name, strerror(errno));

	return 0;
}

/* Returns what @entry sets, as for meanings[]. */
static int check_entry(const struct ini_entry *entry)
{
	const char *names[PORT_OPTIONS + MAX_SETTINGS] = { };
	const struct setting *setting;
	struct target unused;
	int which, ret;

	if (!*entry->section)
		return refusal("expected [default], [PORT] or [SERIAL-NUMBER] first");

	memcpy(names, port_option_names, sizeof(port_option_names));
	setting_names(names + PORT_OPTIONS, FOR_CONFIG);
	which = parse_choice("option", entry->name, names, ARRAY_SIZE(names));
	if (which < 0)
		return which;
	if (which < PORT_OPTIONS)
		return port_option_parse(&unused, which, names[which], entry->value) ?: which;

	setting = &settings[which - PORT_OPTIONS];
	if (setting->kind == KEYMAP && entry->commented)
		return refusal("keymap: put the value in double quotes, or # starts a comment");
	ret = setting_parse(setting, entry->value);

	return ret < 0 ? ret : which;
}

static void load(const char *name)
{
	ini.name = name;
	if (access(name, R_OK) && errno == EACCES)
		warning("%s is ignored: %s", name, strerror(errno));
	else if (!access(name, F_OK) && ini_file_read(&ini, name))
		ini_file_mistake(&ini);

	for (unsigned int i = 0; i < ini.count; i++) {
		set_error_location(name, ini.entries[i].line);
		meanings[i] = check_entry(&ini.entries[i]);
		if (meanings[i] < 0)
			ini_file_mistake(&ini);
	}
}

/*
 * Attach options have no effect in [mtxorbN], or in the section of an I2C or serdev device, because
 * those sections are read only after the driver has started the panel.
 */
static void skip_late_option(unsigned int index, bool is_tty)
{
	const struct ini_entry *entry = &ini.entries[index];

	set_error_location(ini.name, entry->line);
	meanings[index] = refusal("%s has no effect in [%s]; %s", entry->name, entry->section,
				  is_tty ? "put it in a section that is named after the port" :
					   "give it to the overlay, or put it in the device tree");
	ini_file_mistake(&ini);
}

/* A USB adapter's tty lies below a port and an interface, and a modem's below the interface. */
static const char *serial_number_of(const char *tty)
{
	bool is_interface = small_file("/sys/class/tty/%s/device/bInterfaceNumber", tty);

	return small_file("/sys/class/tty/%s/device/%s/serial", tty, is_interface ? ".." : "../..");
}

/*
 * Reads the file of --config, or else the usual one. Without a file, @config stays empty. @port is
 * a path, or the name of an I2C or serdev device. @index is the N of /dev/mtxorbN, or negative if
 * the driver does not have the panel.
 */
int config_read(struct config *config, const char *port, int index)
{
	char port_path[PATH_MAX], section_path[PATH_MAX], node[32] = "";
	const char *sections[SECTION_KINDS] = { "default", node, device_name(port, port_path) };
	bool is_tty = index < 0 || strchr(port, '/');
	int ret = config_check_name(target.config);

	*config = (struct config){ };
	if (!ret && ini.name != (target.config ?: usual_file))
		load(target.config ?: usual_file);
	if (index >= 0)
		snprintf(node, sizeof(node), "mtxorb%d", index);
	sections[BY_SERIAL_NUMBER] = serial_number_of(sections[BY_PORT]) ?: "";

	for (enum section kind = 0; kind < SECTION_KINDS; kind++) {
		for (unsigned int i = 0; i < ini.count; i++) {
			const char *section = ini.entries[i].section;

			if (strchr(section, '/'))
				section = device_name(section, section_path);
			if (meanings[i] < 0 || !same_name(section, sections[kind]))
				continue;

			used[i] = true;
			if (meanings[i] >= PORT_OPTIONS)
				config->settings[meanings[i] - PORT_OPTIONS] = ini.entries[i].value;
			else if (kind == BY_NODE || (kind == BY_PORT && !is_tty))
				skip_late_option(i, is_tty);
			else
				config->options[meanings[i]] = ini.entries[i].value;
		}
	}
	set_error_location(NULL, 0);

	return ret;
}

/* Returns what @config has for the only setting of @kind, or NULL. */
const char *config_value(const struct config *config, enum setting_kind kind)
{
	const struct setting *setting = settings;

	while (setting->kind != kind)
		setting++;

	return config->settings[setting - settings];
}

unsigned int config_mistakes(void)
{
	return ini.mistakes;
}

/* Whether @section could be a path, a serial port or one of FTDI's serial numbers */
static bool looks_like_a_port(const char *section)
{
	return *section == '/' || !strncmp(section, "tty", strlen("tty")) ||
	       (!section[strspn(section, "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ")] &&
		strpbrk(section, "0123456789"));
}

/* A port's section with "attach = no" is meant to match no panel. */
static bool needs_a_panel(unsigned int first)
{
	const char *section = ini.entries[first].section;
	bool has_values = false;

	for (unsigned int i = 0; i < ini.count; i++) {
		if (strcmp(ini.entries[i].section, section) != 0)
			continue;
		if (i < first || used[i] || (meanings[i] == OPTION_ATTACH &&
					     looks_like_a_port(section) &&
					     !parse_switch("attach", ini.entries[i].value)))
			return false;
		has_values |= meanings[i] >= 0;
	}

	return has_values;
}

/* Call this after config_read() for every panel. */
void config_warn_of_unused_sections(void)
{
	for (unsigned int i = 0; i < ini.count; i++)
		if (needs_a_panel(i))
			warning("%s: [%.80s] matches no panel that is here now; %s", ini.name,
				ini.entries[i].section,
				"use default, mtxorbN, a port's path or a USB serial number");
}

/* Takes from @config the options that the command line has not given. */
int target_add_defaults(const struct config *config)
{
	int ret = 0;

	for (enum port_option option = 0; !ret && option < PORT_OPTIONS; option++)
		if (config->options[option] && !given_options[option])
			ret = port_option_parse(&target, option, port_option_names[option],
						config->options[option]);
	target.keymap = config_value(config, KEYMAP);
	if (!ret && target.model_options.write_only && !target.model)
		ret = refusal("--write-only needs --model, %s",
			      "because the panel cannot be asked what it is");

	return ret;
}
