// SPDX-License-Identifier: GPL-2.0
/*
 * mtxorbctl selftest: asks the user what a real panel does where the manuals are silent. The report
 * uses the same names as the emulator's readings.
 */

#include <sys/utsname.h>

#include "selftest.h"

static const char *json;

static const struct {
	const char *reason;
	const char *readings;
} not_tried[] = {
	{ "they store", "remember-stored, lock-stored, setting-lock, keymap-7t" },
	{ "it might store", "unknown-opcode" },
	{ "it loses bytes", "the size of the input buffer" },
};

static void report_panel(struct selftest *test)
{
	s64 start = now_ms();

	must(panel_finish(&panel));
	selftest_report(test, "module", "%s, type %02x, firmware %02x, on %s", panel.model->name,
			panel.port.id.type, panel.port.id.firmware, panel_name(&panel));
	selftest_report(test, "reply-ms", "%d", (int)(now_ms() - start));
}

static void print_text(const struct selftest *test, const struct utsname *system)
{
	printf("mtxorbctl " VERSION " selftest, on Linux %s, %s\n", system->release,
	       system->machine);
	for (unsigned int i = 0; i < test->count; i++)
		printf("%s: %s\n", test->findings[i].name, test->findings[i].value);
	for (size_t i = 0; i < ARRAY_SIZE(not_tried); i++)
		printf("not tried, as %s: %s\n", not_tried[i].reason, not_tried[i].readings);
}

static void print_json(const struct selftest *test, const struct utsname *system)
{
	json_object *findings = json_of(NULL);

	for (unsigned int i = 0; i < test->count; i++)
		json_object_object_add(findings, test->findings[i].name,
				       json_text(test->findings[i].value));
	json_print(json_of("version", json_text(VERSION), "linux", json_text(system->release),
			   "machine", json_text(system->machine), "findings", findings, NULL));
}

static void run(char **args)
{
	static struct selftest test;
	struct utsname system;

	must(panel_connect(&panel));
	test.always_bytewise = panel.port.bytewise;
	must(panel_identify(&panel));
	if (panel_has_driver(&panel))
		refuse("detach or unbind %s first, and give its --port or --i2c address",
		       panel_name(&panel));
	if (!panel_has(&panel, MTXORB_IS_DOCUMENTED) || panel_has(&panel, MTXORB_IS_WRITE_ONLY))
		refuse("selftest needs one of the five fully documented models, and its answers");
	if (mtxorb_remember_off(&panel.port))
		err(EXIT_FAILURE, NULL);

	fputs("This test stores nothing. Look at the panel, ignore any cursor, and answer here.\n",
	      stderr);
	report_panel(&test);
	selftest_framing(&test);
	selftest_screen(&test);
	selftest_lights(&test);
	if (panel_has(&panel, MTXORB_HAS_W1))
		selftest_one_wire(&test);
	selftest_keys(&test);
	selftest_cursor_commands(&test);
	selftest_power(&test);

	uname(&system);
	fputs("\nPaste this into your bug report:\n\n", stderr);
	if (json)
		print_json(&test, &system);
	else
		print_text(&test, &system);
}

const struct command selftest_command = {
	"selftest", "", "check a real panel with your help, and print a report", 0, 0,
	{ { "json", NULL, &json, "print the report as a JSON object" } },
	.run = run,
};
