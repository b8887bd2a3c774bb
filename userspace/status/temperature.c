// SPDX-License-Identifier: GPL-2.0
/* Chooses a temperature among the kernel's hwmon devices and thermal zones. */

#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "status.h"

/* The search costs far more than a reading, so its result is kept for this long. */
#define CHOICE_MS	60000

/* No sensor in a working machine is beyond these, but a zone without a sensor often is. */
#define COLDEST		(-55000)
#define HOTTEST		150000

enum rank { UNWANTED, ANY_SENSOR, MAINBOARD, CHIP, PROCESSOR };

struct choice {
	enum rank rank;
	char path[PATH_MAX];
};

static enum rank rank_of(const char *name, const char *source)
{
	static const char * const processors[] = {
		"coretemp", "k8temp", "k10temp", "zenpower", "x86_pkg_temp", "*cpu*", "*CPU*", NULL
	};
	static const char * const chips[] = { "soc*", "package*", "bcm2835_thermal", NULL };

	if (*source)
		return strcmp(name, source) != 0 ? UNWANTED : ANY_SENSOR;
	if (matches_any(name, processors))
		return PROCESSOR;
	if (matches_any(name, chips))
		return CHIP;
	/* Asking a hard disk may keep it from spinning down. */
	if (!strcmp(name, "drivetemp"))
		return UNWANTED;

	return strcmp(name, "acpitz") != 0 ? ANY_SENSOR : MAINBOARD;
}

static bool read_sensor(const struct choice *sensor, long *millidegrees)
{
	const char *text = sensor->rank ? small_file("%s", sensor->path) : NULL;

	if (!text || !*text)
		return false;
	*millidegrees = strtol(text, NULL, 10);

	return *millidegrees >= (sensor->rank == MAINBOARD ? 1 : COLDEST) &&
	       *millidegrees <= HOTTEST;
}

/* Improves on @best with the files that match. Each has its sensor's name in @name_file. */
static void search(struct choice *best, const char *pattern, const char *name_file,
		   const char *source)
{
	glob_t files;

	if (best->rank == PROCESSOR || glob(pattern, 0, NULL, &files))
		return;
	for (size_t i = 0; i < files.gl_pathc; i++) {
		const char *path = files.gl_pathv[i];
		int folder = strrchr(path, '/') - path;
		struct choice next;
		long millidegrees;

		next.rank = rank_of(small_file("%.*s/%s", folder, path, name_file) ?: "", source);
		if (next.rank <= best->rank)
			continue;
		/* AMD's first value, Tctl, may have an offset for the fans. Tdie has none. */
		if (!strcmp(small_file("%.*s/temp2_label", folder, path) ?: "", "Tdie"))
			snprintf(next.path, sizeof(next.path), "%.*s/temp2_input", folder, path);
		else
			snprintf(next.path, sizeof(next.path), "%s", path);
		if (read_sensor(&next, &millidegrees))
			*best = next;
	}
	globfree(&files);
}

static void choose(struct choice *best, const char *source)
{
	best->rank = UNWANTED;
	search(best, "/sys/class/hwmon/*/temp1_input", "name", source);
	/* Without a sensor for the package, coretemp starts at the second number. */
	search(best, "/sys/class/hwmon/*/temp2_input", "name", source);
	search(best, "/sys/class/thermal/thermal_zone*/temp", "type", source);
}

void temperature_add(struct book *book, const char *source)
{
	static struct choice usual;
	static s64 choose_at;
	struct choice named, *sensor = *source ? &named : &usual;
	long millidegrees;

	if (*source) {
		choose(&named, source);
	} else if (now_ms() >= choose_at) {
		choose(&usual, source);
		choose_at = now_ms() + CHOICE_MS;
	}

	if (read_sensor(sensor, &millidegrees))
		fact_add(book, *source ? source : "Temp", NO_BAR, "%ldC",
			 (millidegrees + (millidegrees < 0 ? -500 : 500)) / 1000);
	else if (*source)
		book_add_fact(book, source, "none", NO_BAR);
	else if (usual.rank)
		choose_at = 0;
}
