// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl: finds the command and runs it. */

#include <stdio.h>
#include <stdlib.h>

#include "mtxorbctl.h"

static const struct {
	const char *name;
	int (*run)(int argc, char **argv);
	const char *summary;
} commands[] = {
	{ "attach", attach_main, "hand a serial port to the driver" },
};

static void usage(FILE *to)
{
	unsigned int i;

	fputs("Usage: mtxorbctl COMMAND [--help] ...\n\n", to);
	for (i = 0; i < ARRAY_SIZE(commands); i++)
		fprintf(to, "  %-10s%s\n", commands[i].name, commands[i].summary);
}

int main(int argc, char **argv)
{
	unsigned int i;

	if (argc < 2 || !strcmp(argv[1], "--help")) {
		usage(argc < 2 ? stderr : stdout);
		return argc < 2 ? EXIT_USAGE : EXIT_SUCCESS;
	}

	for (i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(argv[1], commands[i].name))
			return commands[i].run(argc - 1, argv + 1);

	usage_error("no command '%s'; try --help", argv[1]);
}
