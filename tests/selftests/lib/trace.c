// SPDX-License-Identifier: GPL-2.0
/* The kernel's trace events. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rig.h"

#define TRACING	"/sys/kernel/tracing/"

/* Empties the trace, and records @events alone from now on. "" records none. */
void trace_start(const char *events)
{
	fclose(fopen(TRACING "set_event", "w"));
	fclose(fopen(TRACING "trace", "w"));
	for (char *rest = strdupa(events), *event; (event = strsep(&rest, " ")) && *event;)
		if (file_set(TRACING "set_event", event))
			rig_fail("cannot trace %s", event);
	file_set(TRACING "tracing_on", "1");
}

void trace_mark(const char *text)
{
	if (file_set(TRACING "trace_marker", text))
		rig_fail("cannot mark the trace");
}

/* Stops tracing. The result lasts until the next call. */
const char *trace_read(void)
{
	static char *text;
	static size_t room;
	FILE *file;

	file_set(TRACING "tracing_on", "0");
	file = fopen(TRACING "trace", "r");
	if (!file || getdelim(&text, &room, '\0', file) < 0)
		rig_fail("cannot read the trace");
	fclose(file);

	return text;
}
