// SPDX-License-Identifier: GPL-2.0
/* The options that describe a panel. The command line gives them, or else /etc/mtxorb.conf. */

#include "config.h"

struct target target = {
	.bus = -1, .address = -1, .speed = -1, .rom = -1, .polarity = -1, .attach = true,
	.wait = -1,
};

const char *given_options[PORT_OPTIONS];

const char * const port_option_names[PORT_OPTIONS] = {
	[OPTION_ATTACH] = "attach",
	[OPTION_SPEED] = "speed",
	[OPTION_MODEL] = "model",
	[OPTION_ROM] = "rom",
	[OPTION_POLARITY] = "led_polarity",
	[OPTION_RGB] = "rgb",
	[OPTION_NO_W1] = "no_w1",
	[OPTION_SIZE] = "size",
	[OPTION_WRITE_ONLY] = "write_only",
	[OPTION_VFD] = "vfd_brightest",
	[OPTION_KEEP_SCREEN] = "keep_screen",
	[OPTION_WAIT] = "wait",
};

static int parse_value(struct target *into, enum port_option option, const char *what,
		       const char *value)
{
	static const char * const steps[] = { "0", "3" };

	switch (option) {
	case OPTION_SPEED:
		return parse_number(what, value, MTXORB_MIN_SPEED, MTXORB_MAX_SPEED);
	case OPTION_MODEL:
		return parse_model(what, value, &into->model);
	case OPTION_ROM:
		return parse_choice(what, value, mtxorb_rom_names, MTXORB_ROMS);
	case OPTION_POLARITY:
		return parse_choice(what, value, mtxorb_polarity_names, MTXORB_POLARITIES);
	case OPTION_VFD:
		return parse_choice(what, value, steps, ARRAY_SIZE(steps));
	case OPTION_SIZE:
		if (mtxorb_parse_size(value, &into->model_options))
			return 0;
		return refusal("%s: '%.60s' is not COLUMNSxROWS such as 20x4, %s", what, value,
			       "from 8x1 to 40x4 or 24x6");
	default:
		return parse_switch(what, value);
	}
}

/* @what is the option's name as the user has written it. */
int port_option_parse(struct target *into, enum port_option option, const char *what,
		      const char *value)
{
	int *numbers[PORT_OPTIONS] = {
		[OPTION_SPEED] = &into->speed, [OPTION_ROM] = &into->rom,
		[OPTION_POLARITY] = &into->polarity, [OPTION_WAIT] = &into->wait,
	};
	bool *switches[PORT_OPTIONS] = {
		[OPTION_ATTACH] = &into->attach, [OPTION_RGB] = &into->rgb,
		[OPTION_NO_W1] = &into->no_w1, [OPTION_KEEP_SCREEN] = &into->keep_screen,
		[OPTION_WRITE_ONLY] = &into->model_options.write_only,
	};
	int number = parse_value(into, option, what, value);

	if (number < 0)
		return number;

	if (numbers[option])
		*numbers[option] = number;
	else if (switches[option])
		*switches[option] = number;
	else if (option == OPTION_VFD)
		into->model_options.vfd_brightest = MTXORB_VFD_BRIGHTEST_0 + number;

	return 0;
}

bool target_is_write_only(void)
{
	return target.model_options.write_only ||
	       (target.model && (target.model->features & MTXORB_IS_WRITE_ONLY));
}

/* Makes @result the model in @row as the options change it. */
int target_configure(struct mtxorb_model *result, const struct mtxorb_model *row)
{
	int ret = mtxorb_model_configure(result, row, &target.model_options);

	if (ret == -ENODATA)
		return refusal("the %s comes in several sizes; give --size, such as --size 20x4",
			       row->name);

	return ret ? refusal("--size: the %s is %ux%u", row->name, row->columns, row->rows) : 0;
}
