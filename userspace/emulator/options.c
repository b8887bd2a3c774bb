// SPDX-License-Identifier: GPL-2.0
/* Parses the command line and prints --help. */
#include <getopt.h>
#include <limits.h>
#include <string.h>

#include "options.h"
#include "util/util.h"

#define HELP_WIDTH 80

static const struct option long_options[] = {
	{ "model", required_argument, NULL, 'm' },
	{ "usb", no_argument, NULL, 'u' },
	{ "size", required_argument, NULL, 'S' },
	{ "firmware", required_argument, NULL, 'f' },
	{ "eeprom", required_argument, NULL, 'e' },
	{ "pty", required_argument, NULL, 'p' },
	{ "control", required_argument, NULL, 'c' },
	{ "headless", no_argument, NULL, 'H' },
	{ "no-dots", no_argument, NULL, 'n' },
	{ "svg", required_argument, NULL, 'g' },
	{ "any-speed", no_argument, NULL, 'a' },
	{ "reading", required_argument, NULL, 'r' },
	{ "harsh", no_argument, NULL, 'x' },
	{ "seed", required_argument, NULL, 's' },
	{ "view", required_argument, NULL, 'v' },
	{ "help", no_argument, NULL, 'h' },
	{ }
};

static const char usage[] =
	"Usage: mtxorb-emu [OPTION]...\n"
	"       mtxorb-emu --view SOCKET [--no-dots | --svg FILE]\n"
	"Emulate a Matrix Orbital character display panel on a pty.\n"
	"\n"
	"  --model NAME          the model; by default the first one listed below\n"
	"  --usb                 report the type code of the model's USB variant\n"
	"  --size 20x4           columns and rows, for a model that comes in several sizes\n"
	"  --firmware X.Y        the firmware version to emulate\n"
	"  --eeprom FILE         load and save the panel's EEPROM in FILE\n"
	"  --pty LINK            make LINK a symlink to the pty\n"
	"  --control SOCKET      accept control requests on a Unix socket\n"
	"  --headless            do not draw the panel; print the pty's path\n"
	"  --no-dots             draw each cell as one character, and not dot by dot\n"
	"  --svg FILE            save a picture of the panel on exit; with --view, now\n"
	"  --any-speed           do not compare the pty's speed with the panel's\n"
	"  --reading NAME=VALUE  choose how to read a point that the manuals leave open\n"
	"  --harsh               choose the unkindest readings, also for later panels\n"
	"  --seed N              seed the random numbers that injected faults use\n"
	"  --view SOCKET         draw the panel of a running emulator\n"
	"  --help                print this help\n";

void options_help(void)
{
	int column = HELP_WIDTH;

	printf("%s\nModels (some also with the suffix -USB, -422 or -TC):", usage);
	for (const struct emu_model *model = emu_models; model->name; model++) {
		if (column + strlen(model->name) >= HELP_WIDTH)
			column = printf("\n ");
		column += printf(" %s", model->name);
	}
	puts("\n\nReadings (the first value of each is the default):");
	for (int i = 0; i < EMU_READINGS; i++) {
		fputs("  ", stdout);
		print_reading_values(stdout, i);
		putchar('\n');
	}
}

static const struct emu_model *take_model(const char *name)
{
	const struct emu_model *model = emu_find_model(name);

	if (!model) {
		fprintf(stderr, "mtxorb-emu: --model %s: the models are ", name);
		print_models(stderr);
		fputc('\n', stderr);
	}
	return model;
}

static bool take_reading(struct emu_panel *panel, const char *text)
{
	size_t length = strcspn(text, "=");
	char name[64];

	snprintf(name, sizeof(name), "%.*s", (int)length, text);
	if (text[length] && emu_set_reading(panel, name, text + length + 1))
		return true;
	fprintf(stderr, "mtxorb-emu: --reading %s: ", text);
	print_bad_reading(stderr, name);
	fputc('\n', stderr);
	return false;
}

static bool take_size(struct emu_panel *panel, const char *text)
{
	if (parse_size(text, panel))
		return true;
	fprintf(stderr, "mtxorb-emu: --size %s: ", text);
	print_bad_size(stderr, panel->model);
	fputc('\n', stderr);
	return false;
}

bool options_parse(struct options *options, int argc, char **argv)
{
	const struct emu_model *model = emu_models;
	struct emu_panel *panel = &options->panel;
	/* This panel only holds the chosen readings until the model is known. */
	struct emu_panel chosen = { };
	const char *name = model->name, *firmware = NULL, *size = NULL;
	long long seed = 0;
	bool usb = false;
	int option;

	while ((option = getopt_long(argc, argv, "h", long_options, NULL)) != -1) {
		switch (option) {
		case 'm':
			name = optarg;
			model = take_model(name);
			if (!model)
				return false;
			break;
		case 'u':
			usb = true;
			break;
		case 'S':
			size = optarg;
			break;
		case 'f':
			firmware = optarg;
			break;
		case 'e':
			options->eeprom = optarg;
			break;
		case 'p':
			options->pty = optarg;
			break;
		case 'c':
			options->control = optarg;
			break;
		case 'H':
			options->headless = true;
			break;
		case 'n':
			options->no_dots = true;
			break;
		case 'g':
			options->svg = optarg;
			break;
		case 'a':
			options->any_speed = true;
			break;
		case 'r':
			if (!take_reading(&chosen, optarg))
				return false;
			break;
		case 'x':
			options->harsh = true;
			emu_set_harsh(&chosen);
			break;
		case 's':
			if (!parse_integer(optarg, 10, 0, LLONG_MAX, &seed))
				return print_error("--seed %s: expected a number, 0 or more",
						   optarg);
			break;
		case 'v':
			options->view = optarg;
			break;
		case 'h':
			options->help = true;
			break;
		default:
			return print_error("try --help");
		}
	}
	if (optind < argc)
		return print_error("unexpected argument %s; try --help", argv[optind]);

	options->seed = seed;
	emu_init(panel, model);
	memcpy(panel->reading, chosen.reading, sizeof(panel->reading));
	if (usb && !model->types[EMU_USB])
		return print_error("--usb: the %s has no USB variant", model->name);
	panel->type = usb ? model->types[EMU_USB] : emu_find_type(name);
	if (size && !take_size(panel, size))
		return false;
	return !firmware || parse_firmware(firmware, &panel->firmware) ||
	       print_error("--firmware %s: expected X.Y, such as 8.4", firmware);
}
