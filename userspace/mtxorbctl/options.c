// SPDX-License-Identifier: GPL-2.0
/* Parses the command line. Options that select the panel may come before or after the command. */

#include <getopt.h>
#include <limits.h>

#include "ctl.h"

static const char *i2c, *help;

static const struct flag common[] = {
	{ "device", "NODE", &target.device, "use this /dev/mtxorbN, if there are several panels" },
	{ "port", "TTY", &target.port, "use the panel on this serial port" },
	{ "i2c", "BUS:ADDRESS", &i2c, "use the panel at this I2C address, such as 1:0x28" },
	{ "speed", "BAUD", &given_options[OPTION_SPEED],
	  "the panel's current serial speed (default: 19200)" },
	{ "model", "NAME", &given_options[OPTION_MODEL],
	  "use this model instead of the detected one" },
	{ "size", "20x4", &given_options[OPTION_SIZE],
	  "columns and rows, for a model that comes in several sizes" },
	{ "write-only", NULL, &given_options[OPTION_WRITE_ONLY],
	  "never wait for an answer; needs --model" },
	{ "vfd-brightest", "0|3", &given_options[OPTION_VFD],
	  "a VFD's brightest step, if it dims backwards" },
	{ "rom", "NAME", &given_options[OPTION_ROM],
	  "the panel's character ROM: japanese or european" },
	{ "led-polarity", "NAME", &given_options[OPTION_POLARITY],
	  "normal, or inverted if LEDs swap off and yellow" },
	{ "rgb", NULL, &given_options[OPTION_RGB], "the panel has the tri-colour backlight" },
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
static bool stop_at_argument;

static void take_flag(const struct flag *flag)
{
	unsigned int given = 0;

	while (flag->most && flag->value[given])
		given++;
	if (flag->most && given == flag->most)
		refuse("give --%s at most %u times", flag->name, flag->most);
	flag->value[given] = optarg ?: "yes";
}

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
	while ((found = getopt_long(argc, argv, mode, options, NULL)) != -1 && found != '?') {
		if (found >= 256 && found < 256 + count)
			take_flag(flags[found - 256]);
		else if (found == 'h')
			help = "";
		else if (words)
			words[word_count++] = argv[optind - 1];
		if (stop_at_argument && word_count > 1)
			return true;
	}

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

	target.bus = must(parse_number("--i2c: bus", bus, 0, INT_MAX));
	if (address)
		target.address = parse_address("--i2c", address);
}

static void parse_target(void)
{
	if (!!target.device + !!target.port + !!i2c > 1)
		refuse("give only one of --device, --port and --i2c");
	if (i2c)
		parse_i2c();
	must(config_check_name(target.config));

	for (enum port_option option = 0; option < PORT_OPTIONS; option++) {
		char what[32];

		snprintf(what, sizeof(what), "--%s", port_option_names[option]);
		for (char *c = what; (c = strchr(c, '_'));)
			*c = '-';
		if (given_options[option])
			must(port_option_parse(&target, option, what, given_options[option]));
	}
}

/* Returns the command's arguments. */
char **options_parse(const struct command *command, int argc, char **argv)
{
	int count;

	words = allocate(argc, sizeof(*words));
	stop_at_argument = command->starts_program;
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
