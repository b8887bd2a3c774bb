// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl input */

#include "commands.h"

#define ADDRESS_BYTES	4
#define ADDRESS_BITS	32

static const char *first, *range, *ip;
static struct dialog_options options = {
	.form = "--keys [UP],DOWN,OK[,BACK[,LEFT,RIGHT]]", .most_keys = NAMED_ACTIONS,
	.edits = true,
};

/* Reads a decimal number from @least to @most at *@text, and moves past it. */
static bool take_number(const char **text, int least, int most, int *value)
{
	char *end;
	long long number = strtoll(*text, &end, 10);

	if (!isdigit((unsigned char)(*text)[least < 0 && **text == '-']) || number < least ||
	    number > most)
		return false;
	*value = number;
	*text = end;

	return true;
}

static bool take(const char **text, const char *word)
{
	bool found = !strncmp(*text, word, strlen(word));

	*text += found ? strlen(word) : 0;

	return found;
}

static void read_number(struct editor *editor)
{
	struct editor_number *number = &editor->numbers[editor->count++];
	const char *next = range;

	if (!take_number(&next, -EDITOR_MOST, EDITOR_MOST, &number->least) || !take(&next, "..") ||
	    !take_number(&next, number->least, EDITOR_MOST, &number->most) || *next)
		refuse("--number: '%.60s' is not MIN..MAX, such as 0..255, with up to nine digits",
		       range);

	/* The editor moves a value of 0 into the range. */
	next = first;
	if (first && *first &&
	    (!take_number(&next, number->least, number->most, &number->value) || *next))
		refuse("--default: this is not a number from %d to %d", number->least,
		       number->most);
}

/* The address has a prefix length only if the default has one. */
static void read_address(struct editor *editor)
{
	static const char * const separators[] = { "", ".", ".", ".", "/" };
	const char *next = first && *first ? first : "0.0.0.0";
	bool good = true;

	for (; good && editor->count < ADDRESS_BYTES + (*next == '/'); editor->count++) {
		struct editor_number *number = &editor->numbers[editor->count];
		const char *before = separators[editor->count];

		number->before = *before;
		number->most = editor->count < ADDRESS_BYTES ? UINT8_MAX : ADDRESS_BITS;
		good = take(&next, before) && take_number(&next, 0, number->most, &number->value);
	}
	if (!good || *next)
		refuse("--default: this is not an address such as 192.168.1.2 or 192.168.1.2/24");
}

static void read_text(struct editor *editor)
{
	bool good = text_to_characters(first ?: "", editor->text, EDITOR_TEXT_MAX);

	for (const char *c = first ?: ""; *c; c++)
		good = good && !iscntrl((unsigned char)*c);
	if (!good)
		refuse("--default: give at most %d characters in UTF-8, and no control character",
		       EDITOR_TEXT_MAX);
}

static void print_answer(const struct editor *editor)
{
	/* The zero after the last character ends the string. */
	fputs(text_of_characters(editor->text, ARRAY_SIZE(editor->text)), stdout);
	for (unsigned int i = 0; i < editor->count; i++)
		printf("%.*s%d", !!i, &editor->numbers[i].before, editor->numbers[i].value);
	putchar('\n');
}

static void start(struct dialog *dialog)
{
	editor_start((struct editor *)dialog, now_ms());
}

static void run(char **args)
{
	static struct editor editor;

	if (range && ip)
		refuse("give --number or --ip, but not both");
	if (range)
		read_number(&editor);
	else if (ip)
		read_address(&editor);
	else
		read_text(&editor);
	editor.secret = options.secret;

	dialog_run(&editor.dialog, &options, start);
	print_answer(&editor);
}

const struct command input_command = {
	"input", "", "enter a text, a number or an address with the keypad, and print it", 0, 0,
	{ { "title", "TEXT", &options.title, "show TEXT above the value" },
	  { "default", "VALUE", &first, "start with this value" },
	  { "number", "MIN..MAX", &range, "ask for a whole number" },
	  { "ip", NULL, &ip, "ask for an IPv4 address, with /PREFIX if --default has one" },
	  { "secret", NULL, &options.secret, "show at most the place that is being changed" },
	  { "timeout", "S", &options.timeout, "exit with status 3 after S seconds without a key" },
	  { "keys", "KEYS", &options.keys, "the keys [UP],DOWN,OK[,BACK[,LEFT,RIGHT]]" } },
	.run = run,
};
