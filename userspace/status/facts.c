// SPDX-License-Identifier: GPL-2.0
/* Finds the machine's simple facts. This starts no program, which keeps idle pages nearly free. */

#include <stdlib.h>
#include <sys/sysinfo.h>
#include <sys/utsname.h>

#include "status.h"

static void add_host(struct book *book)
{
	struct utsname names;

	if (!uname(&names))
		book_add_fact(book, "Host", names.nodename, NO_BAR);
}

static void add_load(struct book *book)
{
	const char *loads = small_file("/proc/loadavg") ?: "";

	fact_add(book, "Load", NO_BAR, "%.*s", (int)strcspn(loads, " "), loads);
}

static void add_uptime(struct book *book)
{
	struct sysinfo system;
	long minutes = sysinfo(&system) ? 0 : system.uptime / 60;

	fact_add(book, "Up", NO_BAR, "%ldd %02ld:%02ld", minutes / 60 / 24, minutes / 60 % 24,
		 minutes % 60);
}

static u64 number_after(const char *text, const char *name)
{
	const char *found = strstr(text, name);

	return found ? strtoull(found + strlen(name), NULL, 10) : 0;
}

static void add_memory(struct book *book)
{
	const char *text = small_file("/proc/meminfo") ?: "";
	u64 total = number_after(text, "MemTotal:"), unused = number_after(text, "MemAvailable:");
	int percent = total ? DIV_ROUND_UP(100 * (total - unused), total) : 0;

	fact_add(book, "Mem", percent, "%d%%", percent);
}

void facts_add(struct book *book, const struct fact *fact)
{
	switch (fact->kind) {
	case FACT_HOST:
		add_host(book);
		break;
	case FACT_ADDRESS:
		addresses_add(book, fact->source);
		break;
	case FACT_LOAD:
		add_load(book);
		break;
	case FACT_DISK:
		disk_add(book, fact->source);
		break;
	case FACT_TEMPERATURE:
		temperature_add(book, fact->source);
		break;
	case FACT_UPTIME:
		add_uptime(book);
		break;
	case FACT_MEMORY:
		add_memory(book);
		break;
	case FACT_DISKS:
		disks_add(book);
		break;
	case FACT_CLOCK:
		book_add_page(book, PAGE_CLOCK);
		break;
	case FACT_NETWORK:
		traffic_add(book, fact->source);
		break;
	case FACTS:
		break;
	}
}
