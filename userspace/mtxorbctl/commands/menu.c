// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl menu */

#include "commands.h"

static const char *first, *cycle;
static struct dialog_options options = {
	.form = "--keys [UP],DOWN,OK[,BACK]", .most_keys = ACTION_BACK + 1,
};

static void read_items(struct menu *menu, char **args)
{
	struct line *items;

	while (args[menu->count])
		menu->count++;
	items = allocate(menu->count, sizeof(*items));
	for (unsigned int i = 0; i < menu->count; i++)
		items[i] = dialog_row(args[i]);
	menu->items = items;

	while (first && strcmp(args[menu->current], first) != 0)
		if (!args[++menu->current])
			refuse("--default: '%.60s' is not one of the items", first);
}

static void start(struct dialog *dialog)
{
	menu_start((struct menu *)dialog, now_ms());
}

static void run(char **args)
{
	static struct menu menu;

	menu.cycles = cycle;
	read_items(&menu, args);
	dialog_run(&menu.dialog, &options, start);
	puts(args[menu.current]);
}

const struct command menu_command = {
	"menu", "ITEM...", "choose an item with the keypad, and print it", 1, ANY,
	{ { "title", "TEXT", &options.title, "show TEXT above the items" },
	  { "default", "ITEM", &first, "start with the mark at ITEM" },
	  { "cycle", NULL, &cycle, "go round at the ends of the list" },
	  { "timeout", "S", &options.timeout, "exit with status 3 after S seconds without a key" },
	  { "keys", "KEYS", &options.keys, "the keys [UP],DOWN,OK[,BACK], by letter or by name" } },
	.run = run,
};
