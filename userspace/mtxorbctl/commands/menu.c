// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl menu */

#include <unistd.h>

#include "../menu/menu.h"
#include "commands.h"

static const char *first, *cycle, *prints_index, *file, *waits, *dry_run;
static struct dialog_options options = {
	.form = "--keys [UP],DOWN,OK[,BACK]", .most_keys = ACTION_BACK + 1,
};

/* Each line of the standard input that is not empty is an item. */
static char **read_lines(void)
{
	static char *bytes, **lines;
	unsigned int count = 0;
	char *rest;
	int size;

	if (isatty(STDIN_FILENO))
		refuse("give the items as arguments or on the standard input, or give --file");
	size = must(file_read("-", &bytes));
	if (memchr(bytes, 0, size))
		quit(text_refuse_encoding("-", bytes, size));

	lines = allocate(size / 2 + 2, sizeof(*lines));
	rest = bytes + (strncmp(bytes, BYTE_ORDER_MARK, 3) ? 0 : 3);
	while (rest) {
		lines[count] = strsep(&rest, "\r\n");
		count += *lines[count] != '\0';
	}
	lines[count] = NULL;
	if (!count)
		refuse("there is no item, neither as an argument nor on the standard input");

	return lines;
}

/* Only the items on the screen are turned into cells, however long the list is. */
static struct line row_of(const struct menu *menu, unsigned int index, size_t *value_length)
{
	static struct line row;

	free(row.cells);
	row = dialog_row(((char * const *)menu->items)[index]);

	return row;
}

static void choose(char **items)
{
	struct menu menu = { .item = row_of, .items = items, .cycles = cycle };

	while (items[menu.count])
		menu.count++;
	while (first && strcmp(items[menu.current], first) != 0)
		if (!items[++menu.current])
			refuse("--default: '%.60s' is not one of the items", first);

	dialogs_prepare(&options);
	dialogs_take_screen(&options);
	dialog_begin(&menu.dialog, options.title);
	menu_start(&menu, now_ms());
	while (menu.dialog.state == DIALOG_OPEN)
		dialog_await(&menu.dialog, NULL, 0, dialog_show(&menu.dialog));
	dialogs_end(menu.dialog.state);

	if (prints_index)
		printf("%u\n", menu.current + 1);
	else
		puts(items[menu.current]);
}

/* This is only a warning, because the menu may be meant for another machine. */
static bool warn_of_missing_pin(const struct item *item)
{
	if (item->fields[PIN] && access(item->fields[PIN], F_OK) && errno == ENOENT)
		warning("pin: there is no file %s yet", item->fields[PIN]);

	return false;
}

static void run(char **args)
{
	static struct item top;

	if (file && (*args || first || cycle || prints_index))
		refuse("items, --default, --cycle and --index do not go with --file");
	if (!file && (waits || dry_run))
		refuse("%s needs --file", waits ? "--wait" : "--dry-run");

	if (dry_run) {
		menu_read(&top, file);
		menu_has(&top, warn_of_missing_pin);
		menu_print(&top, 0);
	} else if (file) {
		menu_run_file(file, &options, waits);
	} else {
		choose(*args ? args : read_lines());
	}
}

const struct command menu_command = {
	"menu", "[ITEM]...", "choose an item with the keypad, or run the menu of a file", 0, ANY,
	{ { "title", "TEXT", &options.title, "show TEXT above the items" },
	  { "default", "ITEM", &first, "start with the mark at ITEM" },
	  { "cycle", NULL, &cycle, "go round at the ends of the list" },
	  { "index", NULL, &prints_index, "print the item's number, from 1" },
	  { "timeout", "S", &options.timeout, "exit with status 3 after S seconds without a key" },
	  { "priority", "N", &options.priority, "1 to 100; the highest is shown (default: 50)" },
	  { "keys", "KEYS", &options.keys, "the keys [UP],DOWN,OK[,BACK], by letter or by name" },
	  { "file", "FILE", &file, "run the menu that FILE describes" },
	  { "wait", NULL, &waits, "stay, and open FILE's menu whenever its key is pressed" },
	  { "dry-run", NULL, &dry_run, "only check FILE, and print its tree" } },
	.run = run,
};
