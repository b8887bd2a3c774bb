/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of mtxorbctl selftest share. */
#ifndef MTXORBCTL_SELFTEST_H
#define MTXORBCTL_SELFTEST_H

#include "commands.h"

#define MAX_FINDINGS	48

/* One line of the report */
struct finding {
	const char *name;
	char value[320];
};

struct selftest {
	struct finding findings[MAX_FINDINGS];
	unsigned int count;
	bool always_bytewise;	/* the I2C adapter or address allows only single bytes */
};

/* An answer to a question. A list of them ends with an empty one. */
struct choice {
	const char *menu;
	const char *report;
};

/* Sends a string literal, which may contain zeros. */
#define SELFTEST_SEND(test, string)	selftest_send(test, "" string, sizeof(string) - 1)

/* selftest-steps.c */
void selftest_send(struct selftest *test, const void *bytes, size_t count);
const char *selftest_ask(const char *question, const struct choice *choices);
bool selftest_confirm(const char *instruction);
void selftest_report(struct selftest *test, const char *name, const char *format, ...) PRINTF(3, 4);

/* selftest-display.c */
void selftest_screen(struct selftest *test);
void selftest_lights(struct selftest *test);
void selftest_cursor_commands(struct selftest *test);

/* selftest-replies.c */
void selftest_framing(struct selftest *test);
void selftest_one_wire(struct selftest *test);
void selftest_keys(struct selftest *test);
void selftest_power(struct selftest *test);

#endif
