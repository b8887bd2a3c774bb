// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl input */

#include "commands.h"

static const char *first, *range, *ip, *digits, *step, *live, *pin;
static struct dialog_options options = {
	.form = "--keys [UP],DOWN,OK[,BACK[,LEFT,RIGHT]]", .most_keys = NAMED_ACTIONS,
	.edits = true,
};

static void ask_for_pin(void)
{
	if (first || range || ip || step || live)
		refuse("--pin does not go with --default, --number, --ip, --step or --live");
	must(pin_check_file(pin));

	options.secret = pin;
	dialogs_prepare(&options);
	dialogs_take_screen(&options);
	dialogs_end(must(pin_ask(pin, options.title ?: "PIN")));
}

static void parse_value(struct editor *editor)
{
	if (!!range + !!ip + !!digits > 1)
		refuse("give only one of --number, --ip and --digits");
	if (step && !range)
		refuse("--step needs --number");
	if (live && options.secret)
		refuse("--live would print each part of a secret");
	if (range)
		must(value_parse_range(editor, "--number", range));
	if (step)
		must(value_parse_step(editor, "--step", step));
	editor->secret = options.secret;
	editor->only_digits = digits;

	set_error_location("--default", 0);
	if (range)
		must(value_parse_number(editor, first ?: ""));
	else if (ip)
		must(value_parse_address(editor, first ?: ""));
	else
		must(value_parse_text(editor, first ?: ""));
	set_error_location(NULL, 0);
}

/* With --live, a number that is being typed is printed only once it is complete. */
static void edit(struct editor *editor)
{
	/* The leading zeros of a secret number are part of the secret. */
	size_t width = range && options.secret && first && *first == '0' ? strlen(first) : 1;
	char last[4 * EDITOR_TEXT_MAX + 1];

	dialog_begin(&editor->dialog, options.title);
	editor_start(editor, now_ms());
	snprintf(last, sizeof(last), "%s", value_text(editor, width));
	while (editor->dialog.state == DIALOG_OPEN) {
		dialog_await(&editor->dialog, NULL, 0, dialog_show(&editor->dialog));
		if (!live || editor->typed || !strcmp(last, value_text(editor, width)))
			continue;
		snprintf(last, sizeof(last), "%s", value_text(editor, width));
		if (editor->dialog.state == DIALOG_OPEN && (puts(last) < 0 || fflush(stdout)))
			err(EXIT_FAILURE, "cannot write to standard output");
	}
	dialogs_end(editor->dialog.state);
	puts(value_text(editor, width));
}

static void run(char **args)
{
	static struct editor editor;

	if (pin) {
		ask_for_pin();
		return;
	}

	parse_value(&editor);
	dialogs_prepare(&options);
	dialogs_take_screen(&options);
	edit(&editor);
}

const struct command input_command = {
	"input", "", "enter a text, a number or an address with the keypad, and print it", 0, 0,
	{ { "title", "TEXT", &options.title, "show TEXT above the value" },
	  { "default", "VALUE", &first, "start with this value" },
	  { "number", "MIN..MAX", &range, "ask for a number, with as many decimals as the range" },
	  { "step", "N", &step, "up and down change the number by N" },
	  { "ip", NULL, &ip, "ask for an IPv4 address, with /PREFIX if --default has one" },
	  { "digits", NULL, &digits, "ask for a text that has only digits" },
	  { "secret", NULL, &options.secret, "show at most the place that is being changed" },
	  { "pin", "FILE", &pin, "ask until the digits equal FILE's, and print nothing" },
	  { "live", NULL, &live, "also print a line for each change" },
	  { "timeout", "S", &options.timeout, "exit with status 3 after S seconds without a key" },
	  { "priority", "N", &options.priority, "1 to 100; the highest is shown (default: 50)" },
	  { "keys", "KEYS", &options.keys, "the keys [UP],DOWN,OK[,BACK[,LEFT,RIGHT]]" } },
	.run = run,
};
