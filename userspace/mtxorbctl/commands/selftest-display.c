// SPDX-License-Identifier: GPL-2.0
/*
 * The part of mtxorbctl selftest in which the user looks at the screen and the lights.
 *
 * Some panels need each command within one I2C transfer. So a string that starts with text has at
 * most 16 bytes, which the port sends together.
 */

#include "selftest.h"

#define TEXT(string)	string, sizeof(string) - 1
#define SHOWS		"What do the first two rows show? _ is a blank, and # a block."
#define BACKLIGHT	"Is the backlight on?"
#define KEYPAD		"Are the keys lit?"

struct probe {
	const char *name;
	const char *bytes;
	size_t count;
	const char *question;
	struct choice choices[4];
};

static const struct probe screen_probes[] = {
	{ "text", TEXT("AB\376G\001\002CD"), SHOWS, { { "AB / CD", "works" } } },
	{ "rom", TEXT("\\"), "What does the screen show?",
	  { { "a yen sign", "japanese" }, { "a backslash", "european" } } },
	{ "backspace", TEXT("ABC\b\bX"), SHOWS, { { "AXC", "moves" }, { "AX", "erases" } } },
	{ "line-feed", TEXT("\376G\001\00212345\376HAB\nX"), SHOWS,
	  { { "AB / X2345", "newline" }, { "AB / X", "blanks" }, { "AB / 12X45", "down" } } },
	{ "return", TEXT("AB\rX"), SHOWS, { { "XB", "start" }, { "AB / X", "newline" } } },
	{ "form-feed", TEXT("AB\fX"), SHOWS, { { "X", "homes" }, { "__X", "stays" } } },
	{ "clear", TEXT("AB\376XX"), SHOWS, { { "X", "homes" }, { "__X", "stays" } } },
	{ "glyph-cursor", TEXT("AB\376N\0\0\0\0\0\0\0\0\0X"), "Do you see ABX, without a gap?",
	  { { "yes", "stays" }, { "no", "moves" } } },
	{ "hbar-clears", TEXT("ABCD\376h\376|\001\001\0\005"), SHOWS,
	  { { "#BCD", "no" }, { "#", "yes" } } },
	{ "vbar-clears", TEXT("AB\376v\376=\001\001"), "Is A in the top left corner?",
	  { { "yes", "no" }, { "no", "yes" } } },
	{ "glyph-change",
	  TEXT("\376N\0\0\0\0\0\0\0\0\0\376H\0\376N\0\037\037\037\037\037\037\037\037"),
	  "Is there a block in the top left corner?", { { "yes", "shows" }, { "no", "stale" } } },
};

/* Relights in the way that suits all firmware, and sends no cursor command. */
static void start_afresh(struct selftest *test)
{
	SELFTEST_SEND(test, "\376\231\377\376B\0\376C\376R\376X\376H");
}

static void report_answer(struct selftest *test, const char *name, const char *question,
			  const char *if_yes, const char *if_no)
{
	const struct choice choices[] = { { "yes", if_yes }, { "no", if_no }, { } };

	selftest_report(test, name, "%s", selftest_ask(question, choices));
}

/* The first of two questions. Returns true after a yes; any other answer settles the reading. */
static bool report_unless_yes(struct selftest *test, const char *name, const char *question,
			      const char *if_no)
{
	const struct choice choices[] = { { "yes", "" }, { "no", if_no }, { } };
	const char *answer = selftest_ask(question, choices);

	if (*answer)
		selftest_report(test, name, "%s", answer);

	return !*answer;
}

static void try(struct selftest *test, const struct probe *probe)
{
	start_afresh(test);
	selftest_send(test, probe->bytes, probe->count);
	selftest_report(test, probe->name, "%s", selftest_ask(probe->question, probe->choices));
}

static void try_scrolling(struct selftest *test)
{
	u8 columns = panel.model->columns, rows = panel.model->rows;

	start_afresh(test);
	SELFTEST_SEND(test, "TOP\376Q");
	selftest_send(test, BYTES(MTXORB_PREFIX, MTXORB_OP_GOTO, columns, rows, 'X'));
	report_answer(test, "scroll", "Is TOP in the first row?", "lazy", "eager");

	SELFTEST_SEND(test, "Y");
	report_answer(test, "scroll-row", "Is Y alone in the last row?", "blank", "kept");
}

/* Faulty firmware counts each X, and ends the row although the cursor has not got there. */
static void try_cursor_back(struct selftest *test)
{
	start_afresh(test);
	for (unsigned int i = 0; i <= panel.model->columns; i++)
		SELFTEST_SEND(test, "X\376L");
	SELFTEST_SEND(test, "Y");
	report_answer(test, "cursor-back", "Is Y in the top left corner?", "counts", "miscounts");
}

void selftest_screen(struct selftest *test)
{
	for (size_t i = 0; i < ARRAY_SIZE(screen_probes); i++)
		try(test, &screen_probes[i]);
	try_scrolling(test);
	try_cursor_back(test);
}

static void try_backlight(struct selftest *test)
{
	start_afresh(test);
	SELFTEST_SEND(test, "\376F\376B\0");
	if (!report_unless_yes(test, "relight", BACKLIGHT, "both"))
		return;

	SELFTEST_SEND(test, "\376F\376\231\377");
	report_answer(test, "relight", BACKLIGHT, "either", "on");
}

static void try_keypad_light(struct selftest *test)
{
	start_afresh(test);
	SELFTEST_SEND(test, "\376\234\377\376B\0\376F");
	report_answer(test, "keypad-off", KEYPAD, "separate", "follows");

	start_afresh(test);
	SELFTEST_SEND(test, "\376\233\376\234\377");
	if (report_unless_yes(test, "keypad-relight", KEYPAD, "on")) {
		SELFTEST_SEND(test, "\376\233\376B\0");
		report_answer(test, "keypad-relight", KEYPAD, "either", "brightness");
	}
	SELFTEST_SEND(test, "\376\234\377");
}

static void try_indicator(struct selftest *test)
{
	static const struct probe probe = {
		"led-polarity", TEXT("\376W\001\376W\002"), "What colour is the top LED?",
		{ { "yellow", "normal" }, { "dark", "inverted" },
		  { "red", "none, since header-gpos is separate" } }
	};

	if (!selftest_confirm("Outputs 1 and 2 are switched next. Make sure that this is safe."))
		return;

	if (panel_has(&panel, MTXORB_HAS_LED_COMMAND))
		SELFTEST_SEND(test, "\376Z\0\002");
	try(test, &probe);
	SELFTEST_SEND(test, "\376V\001\376V\002");
}

void selftest_lights(struct selftest *test)
{
	try_backlight(test);
	if (panel_has(&panel, MTXORB_HAS_KEYPAD_LIGHT))
		try_keypad_light(test);
	start_afresh(test);
	if (panel_has(&panel, MTXORB_HAS_INDICATORS))
		try_indicator(test);
}

/* These commands have hung a real panel, so they come after all else that the panel must do. */
void selftest_cursor_commands(struct selftest *test)
{
	static const struct probe probe = {
		"cursor-commands", TEXT("AB\376J\376K\376S\376TX"), "What is left on the screen?",
		{ { "ABX", "work" }, { "AB, a gap and X", "blank" }, { "only X", "clear" } }
	};

	try(test, &probe);
}
