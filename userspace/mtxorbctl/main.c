// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl: finds the command and runs it. */

#include "commands/commands.h"

static const struct {
	const char *heading;
	const struct command *commands[12];
} groups[] = {
	{ "Look", { &list_command, &info_command, &detect_command, &keys_command, &sensors_command,
		    &get_command, &models_command } },
	{ "Show", { &print_command, &clear_command, &bar_command, &digits_command, &glyph_command,
		    &bank_command, &led_command, &gpo_command, &set_command } },
	{ "Share", { &alert_command, &menu_command, &input_command, &screen_command } },
	{ "Store", { &apply_command, &store_command, &startup_command, &keycodes_command,
		     &customer_command, &lock_command, &unlock_command, &speed_command,
		     &address_command } },
	{ "Other", { &attach_command, &detach_command, &configure_command, &reset_command,
		     &raw_command, &rescue_command, &selftest_command } },
};

static void print_commands(void)
{
	puts("Usage: mtxorbctl COMMAND [OPTION]... [ARGUMENT]...\n"
	     "Control a Matrix Orbital character display, with or without the kernel driver.");
	for (size_t i = 0; i < ARRAY_SIZE(groups); i++) {
		printf("\n%s:\n", groups[i].heading);
		for (const struct command * const *next = groups[i].commands; *next; next++)
			printf("  %-10s%s\n", (*next)->name, (*next)->summary);
	}
	options_help();
	puts("\nSee also 'mtxorbctl COMMAND --help' and 'mtxorbctl --version'.");
}

static const struct command *find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(groups); i++)
		for (const struct command * const *next = groups[i].commands; *next; next++)
			if (!strcmp((*next)->name, name))
				return *next;

	refuse("unknown command '%s'; try 'mtxorbctl --help'", name);
}

static void run(const char *name, int argc, char **argv)
{
	const struct command *command = find(name);

	command->run(options_parse(command, argc, argv));
	if (batch.count)
		batch_send();
}

static void print_warning(const char *text)
{
	warnx("%s", text);
}

int main(int argc, char **argv)
{
	bool version = argc == 2 && !strcmp(argv[1], "--version");
	const char *name = version ? NULL : options_find_command(argc, argv);

	fill_standard_descriptors();
	on_warning = print_warning;
	if (version)
		puts("mtxorbctl " VERSION);
	else if (name && strcmp(name, "help") != 0)
		run(name, argc, argv);
	else if (name && name != argv[argc - 1] && *argv[argc - 1] != '-')
		command_help(find(argv[argc - 1]));
	else if (name || !strcmp(argv[argc - 1], "--help") || !strcmp(argv[argc - 1], "-h"))
		print_commands();
	else
		refuse("no command given; try 'mtxorbctl --help'");

	if (fflush(stdout) || ferror(stdout))
		err(EXIT_FAILURE, "cannot write to standard output");

	return EXIT_SUCCESS;
}
