// SPDX-License-Identifier: GPL-2.0
/* The steps of mtxorbctl selftest: sending to the panel, asking the user, and noting a finding. */

#include <assert.h>
#include <unistd.h>

#include "selftest.h"

#define SETTLE_US	20000

void selftest_send(struct selftest *test, const void *bytes, size_t count)
{
	if (mtxorb_port_send(&panel.port, bytes, count, 0))
		errx(EXIT_FAILURE, "%s: cannot send; check the panel's connection",
		     panel_name(&panel));
	usleep(SETTLE_US);
}

/* Returns the text for the report, which lasts until the next question. */
const char *selftest_ask(const char *question, const struct choice *choices)
{
	unsigned int count;
	char line[80];

	fprintf(stderr, "\n%s\n", question);
	for (count = 0; choices[count].menu; count++)
		fprintf(stderr, "  %u) %s\n", count + 1, choices[count].menu);

	for (;;) {
		fputs("Type a number, describe what you see, or press Enter to skip: ", stderr);
		if (!fgets(line, sizeof(line), stdin) || *line == '\n')
			return "skipped";

		line[strcspn(line, "\n")] = '\0';
		if (is_number(line, 1, count))
			return choices[must(parse_number("choice", line, 1, count)) - 1].report;
		if (!is_number(line, 0, 99)) {
			static char other[sizeof(line) + 8];

			snprintf(other, sizeof(other), "other: %s", line);
			return other;
		}
	}
}

bool selftest_confirm(const char *instruction)
{
	static const struct choice choices[] = { { "done", "yes" }, { } };

	return !strcmp(selftest_ask(instruction, choices), "yes");
}

/* Adds a finding to the report. @name must last until the report is printed. */
void selftest_report(struct selftest *test, const char *name, const char *format, ...)
{
	struct finding *finding = &test->findings[test->count++];
	va_list args;

	assert(test->count <= MAX_FINDINGS);
	finding->name = name;
	va_start(args, format);
	vsnprintf(finding->value, sizeof(finding->value), format, args);
	va_end(args);
}
