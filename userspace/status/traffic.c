// SPDX-License-Identifier: GPL-2.0
/* The network's traffic, as the mean rate since the facts were last gathered. */

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>

#include "status.h"

/* A rate needs two samples that are at least this far apart. */
#define LEAST_MS	250

struct sample {
	const char *source;
	s64 time;
	u64 bytes[2];		/* in and out */
};

static bool count_interface(struct sample *sample, const char *name)
{
	static const char * const files[] = { "rx_bytes", "tx_bytes" };

	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		const char *text = small_file("/sys/class/net/%s/statistics/%s", name, files[i]);

		if (!text)
			return false;
		sample->bytes[i] += strtoull(text, NULL, 10);
	}

	return true;
}

/* Without a source only hardware counts, since a bridge or a tunnel sees the same bytes again. */
static bool take_sample(struct sample *sample, const char *source)
{
	bool found = false;
	glob_t devices;

	*sample = (struct sample){ source, now_ms() };
	if (*source)
		return count_interface(sample, source);

	if (glob("/sys/class/net/*/device", 0, NULL, &devices))
		return false;
	for (size_t i = 0; i < devices.gl_pathc; i++) {
		*strrchr(devices.gl_pathv[i], '/') = '\0';
		found |= count_interface(sample, basename(devices.gl_pathv[i]));
	}
	globfree(&devices);

	return found;
}

static void add_rate(struct book *book, const char *source, const char *way, double bits)
{
	static const char * const units[] = { "", "k", "M", "G", "T" };
	size_t unit = 0;
	char label[64];

	for (; bits >= 999.5 && unit < ARRAY_SIZE(units) - 1; unit++)
		bits /= 1000;
	snprintf(label, sizeof(label), "%.32s %s", *source ? source : "Net", way);
	fact_add(book, label, NO_BAR, "%.*f%sb/s", unit && bits < 9.95, bits, units[unit]);
}

/* Each fact has its own @source, whose address tells it from the others. */
void traffic_add(struct book *book, const char *source)
{
	static struct sample samples[MAX_FACTS];
	struct sample *last = samples, now;
	s64 early_ms;

	while (last < samples + MAX_FACTS - 1 && last->source && last->source != source)
		last++;
	if (!last->time && !take_sample(last, source))
		last->time = 0;
	early_ms = last->time ? last->time + LEAST_MS - now_ms() : 0;
	if (early_ms > 0)
		poll(NULL, 0, early_ms);

	if (!last->time || !take_sample(&now, source)) {
		last->time = 0;
		book_add_fact(book, *source ? source : "Net", "none", NO_BAR);
		return;
	}

	for (size_t i = 0; i < ARRAY_SIZE(now.bytes); i++) {
		/* The counters start again when an interface is replugged. */
		u64 bytes = now.bytes[i] - min(now.bytes[i], last->bytes[i]);

		add_rate(book, source, i ? "out" : "in", 8000.0 * bytes / (now.time - last->time));
	}
	*last = now;
}
