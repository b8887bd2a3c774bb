// SPDX-License-Identifier: GPL-2.0
/*
 * The named alerts of one panel, as JSON files in a directory. A file is named after the alert's
 * serial number, so an alert's name is only ever data. Whoever reads or changes them locks the
 * directory.
 */

#include <dirent.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "alerts.h"

#define NEW_FILE	"new"

/* JSON may write each byte as six. */
#define FILE_BYTES	(6 * (ALERT_NAME_BYTES + ALERT_TEXT_BYTES) + 512)

struct store store;

/* The panel may not be there yet. Without --device, it is then taken to be the first. */
void store_open(void)
{
	static char node[sizeof(panel.node)];
	const char *device = target.device ?: "", *number = device + strcspn(device, "0123456789");
	int ret;

	panel_expect(&panel);
	ret = driver_find(&panel);
	if (ret == -ENODEV && (target.port || target.bus >= 0))
		refuse("an alert with a name needs the driver: run 'mtxorbctl attach PORT' first");
	if (ret == -ENODEV) {
		if (target.device && !strcmp(target.device, "/dev/lcd"))
			target.device = "/dev/mtxorb0";
		panel.index = is_number(number, 0, MAX_PANELS - 1) ? strtol(number, NULL, 10) : 0;
		snprintf(panel.node, sizeof(panel.node), PANEL_NODE, panel.index);
		if (target.device && strcmp(target.device, panel.node) != 0)
			refuse("--device: %s is not there; name a panel that is to come as %s",
			       target.device, "/dev/mtxorbN");
	} else {
		must(ret);
	}

	/* From now on, the panel is the one with this node, however it was chosen. */
	target.port = NULL;
	target.bus = -1;
	target.device = memcpy(node, panel.node, sizeof(node));
	store.directory = must(run_directory_open("alerts", strrchr(node, '/') + 1));
}

static const char *file_name(const struct alert *alert)
{
	static char name[32];

	snprintf(name, sizeof(name), "%lld.json", (long long)alert->serial);

	return name;
}

json_object *alert_json(const struct alert *alert)
{
	json_object *leds = json_object_new_array();

	for (unsigned int i = 0; i < MTXORB_INDICATORS; i++)
		json_object_array_add(leds, alert->leds[i] ?
					    json_text(led_colours[alert->leds[i] - 1]) : NULL);

	return json_of("name", json_text(alert->name), "text", json_text(alert->text),
		       "priority", json_number(alert->priority), "leds", leds,
		       "bar", alert->percent < 0 ? NULL : json_decimal(alert->percent),
		       "for", alert->for_ms < 0 ? NULL : json_decimal(alert->for_ms / 1000.0),
		       "hidden", json_bool(alert->hidden), NULL);
}

static double number_in(json_object *file, const char *name, double most)
{
	json_object *value = json_object_object_get(file, name);
	double number = json_object_get_double(value);

	return value && number >= 0 ? min(number, most) : -1;
}

/* The panel's group can write the file, so nothing in it is taken on trust. */
static bool parse_alert(json_object *file, struct alert *alert)
{
	json_object *leds = json_object_object_get(file, "leds");
	double seconds = number_in(file, "for", MAX_SECONDS);
	int priority = (int)number_in(file, "priority", MTXORB_MAX_PRIORITY);

	alert->name = json_object_get_string(json_object_object_get(file, "name"));
	alert->text = json_object_get_string(json_object_object_get(file, "text"));
	alert->priority = priority;
	alert->percent = number_in(file, "bar", 100);
	alert->for_ms = seconds < 0 ? -1 : (int)(1000 * seconds + 0.5);
	alert->hidden = json_object_get_boolean(json_object_object_get(file, "hidden"));
	if (!json_object_is_type(leds, json_type_array))
		return false;
	for (unsigned int i = 0; i < MTXORB_INDICATORS; i++) {
		const char *name = json_object_get_string(json_object_array_get_idx(leds, i));
		int colour = parse_choice("colour", name ?: "", led_colours, LED_COLOURS);

		alert->leds[i] = colour < 0 ? 0 : 1 + colour;
	}

	return alert->name && alert->text && priority >= MTXORB_MIN_PRIORITY;
}

static void load(const char *name)
{
	struct alert alert = { .serial = strtoll(name, NULL, 10) };
	json_object *file = NULL;
	struct stat status;
	int fd;

	if (strcmp(name, file_name(&alert)) != 0 || store.count == MAX_ALERTS)
		return;
	fd = openat(store.directory, name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
	if (fd >= 0 && !fstat(fd, &status) && S_ISREG(status.st_mode) &&
	    status.st_size <= FILE_BYTES)
		file = json_object_from_fd(fd);
	if (fd >= 0)
		close(fd);

	if (alert.serial < INT64_MAX / 2 && parse_alert(file, &alert)) {
		store.files[store.count] = file;
		store.alerts[store.count++] = alert;
	} else {
		json_object_put(file);
	}
}

static int compare(const void *a, const void *b)
{
	const struct alert *first = a, *second = b;

	if (first->priority != second->priority)
		return first->priority > second->priority ? -1 : 1;

	return first->serial > second->serial ? -1 : 1;
}

/* Also reads the alerts, which last until the next call. */
void store_lock(void)
{
	int fd = openat(store.directory, ".", O_RDONLY | O_CLOEXEC);
	DIR *directory = fd < 0 ? NULL : fdopendir(fd);
	const struct dirent *entry;

	if (!directory || flock(store.directory, LOCK_EX))
		err(EXIT_FAILURE, "cannot read the alerts in " RUN_DIRECTORY);
	while (store.count)
		json_object_put(store.files[--store.count]);
	while ((entry = readdir(directory)))
		load(entry->d_name);
	closedir(directory);
	qsort(store.alerts, store.count, sizeof(*store.alerts), compare);
}

void store_unlock(void)
{
	flock(store.directory, LOCK_UN);
}

/* A caller that is killed while it replaces an alert leaves both. The next call finds them all. */
struct alert *store_find(const char *name, struct alert *after)
{
	for (struct alert *alert = after ? after + 1 : store.alerts; alert < store_end(); alert++)
		if (!strcmp(alert->name, name))
			return alert;

	return NULL;
}

/* The file appears whole, or not at all. */
void store_write(const struct alert *alert)
{
	int fd = must(run_file_create(store.directory, NEW_FILE));
	json_object *file = alert_json(alert);

	if (json_object_to_fd(fd, file, JSON_C_TO_STRING_SPACED) || close(fd) ||
	    renameat(store.directory, NEW_FILE, store.directory, file_name(alert)))
		err(EXIT_FAILURE, "cannot write the alert to " RUN_DIRECTORY);
	json_object_put(file);
}

void store_remove(const struct alert *alert)
{
	if (unlinkat(store.directory, file_name(alert), 0) && errno != ENOENT)
		err(EXIT_FAILURE, "cannot remove the alert from " RUN_DIRECTORY);
}
