// SPDX-License-Identifier: GPL-2.0
/* Parses the command line. Options that select the panel may come before or after the command. */

#include <err.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "input.h"

struct target target = { .bus = -1, .address = -1, .speed = -1, .rom = -1, .polarity = -1 };

static const char *device, *port, *i2c, *speed, *model, *rom, *polarity, *help;
static const char *size, *write_only, *vfd_brightest, *rgb;

static const struct flag common[] = {
	{ "device", "NODE", &device, "use this /dev/mtxorbN, if there are several panels" },
	{ "port", "TTY", &port, "use the panel on this serial port" },
	{ "i2c", "BUS:ADDRESS", &i2c, "use the panel at this I2C address, such as 1:0x28" },
	{ "speed", "BAUD", &speed, "the panel's current serial speed (default: 19200)" },
	{ "model", "NAME", &model, "use this model instead of the detected one" },
	{ "size", "20x4", &size, "columns and rows, for a model that comes in several sizes" },
	{ "write-only", NULL, &write_only, "never wait for an answer; needs --model" },
	{ "vfd-brightest", "0|3", &vfd_brightest, "a VFD's brightest step, if it dims backwards" },
	{ "rom", "NAME", &rom, "the panel's character ROM: japanese or european" },
	{ "led-polarity", "NAME", &polarity, "normal, or inverted if LEDs swap off and yellow" },
	{ "rgb", NULL, &rgb, "the panel has the tri-colour backlight" },
	{ "config", "FILE", &target.config, "read FILE instead of " CONFIG_FILE },
	{ "help", NULL, &help, "print this help" },
	{ }
};

static void print_flags(const struct flag *flag)
{
	for (; flag->name; flag++)
		printf("  --%s %-*s%s\n", flag->name, 19 - (int)strlen(flag->name),
		       flag->argument ?: "", flag->help);
}

void options_help(void)
{
	puts("\nOptions for every command:");
	print_flags(common);
}

void command_help(const struct command *command)
{
	printf("Usage: mtxorbctl %s [OPTION]... %s\n%c%s.\n", command->name, command->arguments,
	       toupper((unsigned char)*command->summary), command->summary + 1);
	if (command->flags->name)
		putchar('\n');
	print_flags(command->flags);
	if (command->more_help)
		command->more_help();
	options_help();
	exit(EXIT_SUCCESS);
}

/*
 * In this mode getopt returns the arguments in their order. It also returns a negative number
 * whole, because it takes the number for a short option with a value.
 */
#define WITH_ARGUMENTS	"-0::1::2::3::4::5::6::7::8::9::.::"

/* The command and its arguments, which end with NULL */
static char **words;
static int word_count;

/* Returns false if an option is unknown or lacks its argument. */
static bool parse_flags(const struct flag *own, const char *mode, int argc, char **argv)
{
	struct option options[32] = { };
	const struct flag *flags[32];
	int count = 0, found;

	for (const struct flag *flag = common; flag->name; flag++)
		flags[count++] = flag;
	for (; own && own->name; own++)
		flags[count++] = own;
	for (int i = 0; i < count; i++)
		options[i] = (struct option){ flags[i]->name, !!flags[i]->argument, NULL, 256 + i };

	optind = 0;
	while ((found = getopt_long(argc, argv, mode, options, NULL)) != -1 && found != '?')
		if (found >= 256 && found < 256 + count)
			*flags[found - 256]->value = optarg ?: "";
		else if (found == 'h')
			help = "";
		else if (words)
			words[word_count++] = argv[optind - 1];

	return found == -1;
}

/* Returns the name of the command, or NULL if the command line has none. */
const char *options_find_command(int argc, char **argv)
{
	if (!parse_flags(NULL, "+h", argc, argv))
		refuse("try 'mtxorbctl --help'");

	return argv[optind];
}

static void parse_i2c(void)
{
	char bus[32];
	const char *address = split(i2c, ":", bus, sizeof(bus));

	target.bus = parse_number("--i2c: bus", bus, 0, INT_MAX);
	if (address)
		target.address = parse_address("--i2c", address);
}

static void parse_target(void)
{
	if (!!device + !!port + !!i2c > 1)
		refuse("give only one of --device, --port and --i2c");

	target.device = device;
	target.port = port;
	if (i2c)
		parse_i2c();
	if (speed)
		target.speed = parse_number("--speed", speed, MTXORB_MIN_SPEED, MTXORB_MAX_SPEED);
	if (model)
		target.model = parse_model("--model", model);
	if (size)
		parse_size("--size", size, &target.model_options);
	if (vfd_brightest)
		target.model_options.vfd_brightest = parse_vfd_brightest("--vfd-brightest",
									 vfd_brightest);
	target.model_options.write_only = write_only;
	target.rgb = rgb;
	if (rom)
		target.rom = parse_choice("--rom", rom, mtxorb_rom_names, MTXORB_ROMS);
	if (polarity)
		target.polarity = parse_choice("--led-polarity", polarity, mtxorb_polarity_names,
					       MTXORB_POLARITIES);
}

/* Fills in the options that the command line has not given. */
void options_add_defaults(const struct port_options *defaults)
{
	struct mtxorb_model_options *given = &target.model_options;

	if (target.speed < 0)
		target.speed = defaults->speed;
	if (target.rom < 0)
		target.rom = defaults->rom;
	if (target.polarity < 0)
		target.polarity = defaults->polarity;
	if (!given->columns) {
		given->columns = defaults->model_options.columns;
		given->rows = defaults->model_options.rows;
	}
	target.model = target.model ?: defaults->model;
	given->vfd_brightest = given->vfd_brightest ?: defaults->model_options.vfd_brightest;
	given->write_only |= defaults->model_options.write_only;
	target.rgb |= defaults->rgb;
}

/* Returns the model in @row as the options change it. The result lasts until the next call. */
const struct mtxorb_model *options_apply(const struct mtxorb_model *row)
{
	static struct mtxorb_model changed;
	int ret = mtxorb_model_configure(&changed, row, &target.model_options);

	if (ret == -ENODATA)
		refuse("the %s comes in several sizes; give --size, such as --size 20x4",
		       row->name);
	if (ret)
		refuse("--size: the %s is %ux%u", row->name, row->columns, row->rows);

	return &changed;
}

/* Returns the command's arguments. */
char **options_parse(const struct command *command, int argc, char **argv)
{
	int count;

	words = calloc(argc, sizeof(*words));
	if (!words)
		err(EXIT_FAILURE, NULL);
	if (!parse_flags(command->flags, WITH_ARGUMENTS "h", argc, argv))
		refuse("try 'mtxorbctl %s --help', or put -- before an argument that starts with -",
		       command->name);
	while (optind < argc)
		words[word_count++] = argv[optind++];
	if (help)
		command_help(command);

	count = word_count - 1;
	if (count < command->min_args || (command->max_args != ANY && count > command->max_args))
		refuse("usage: mtxorbctl %s [OPTION]... %s", command->name, command->arguments);
	parse_target();

	return words + 1;
}
