// SPDX-License-Identifier: GPL-2.0
/* The names and values of /etc/mtxorb.conf: the options of a port, and the driver's settings. */

#include "input.h"

#define DAY_SECONDS	(24 * 60 * 60)
#define MIN_REFRESH_MS	100

enum option {
	ATTACH, SPEED, MODEL, ROM, POLARITY, RGB, NO_W1, SIZE, WRITE_ONLY, VFD, KEEP_SCREEN, OPTIONS
};

static const char * const names[OPTIONS + CONFIG_SETTINGS] = {
	[ATTACH] = "attach",
	[SPEED] = "speed",
	[MODEL] = "model",
	[ROM] = "rom",
	[POLARITY] = "led_polarity",
	[RGB] = "rgb",
	[NO_W1] = "no_w1",
	[SIZE] = "size",
	[WRITE_ONLY] = "write_only",
	[VFD] = "vfd_brightest",
	[KEEP_SCREEN] = "keep_screen",
	[OPTIONS + CONFIG_ENCODING] = "encoding",
	[OPTIONS + CONFIG_WRAP] = "wrap",
	[OPTIONS + CONFIG_AUTOSCROLL] = "autoscroll",
	[OPTIONS + CONFIG_REFRESH_MS] = "refresh_ms",
	[OPTIONS + CONFIG_CONTRAST] = "contrast",
	[OPTIONS + CONFIG_DEBOUNCE_MS] = "debounce_ms",
	[OPTIONS + CONFIG_COLOUR] = "colour",
	[OPTIONS + CONFIG_BRIGHTNESS] = "brightness",
	[OPTIONS + CONFIG_KEYPAD_BRIGHTNESS] = "keypad_brightness",
	[OPTIONS + CONFIG_BACKLIGHT] = "backlight",
	[OPTIONS + CONFIG_AUTO_BACKLIGHT] = "auto_backlight",
	[OPTIONS + CONFIG_BACKLIGHT_TIMEOUT] = "backlight_timeout",
	[OPTIONS + CONFIG_UNDERLINE] = "underline",
	[OPTIONS + CONFIG_BLINK] = "blink",
};

/* The values of the sysfs attribute "encoding", and then other spellings of the first two */
const char * const config_encodings[] = { "utf-8", "latin1", "raw", "hd44780", "utf8", "latin-1" };
#define ENCODINGS	4

const char *config_setting_name(enum config_setting setting)
{
	return names[OPTIONS + setting];
}

static void parse_option(struct config *config, enum option option, const char *value)
{
	struct port_options *port = &config->port;
	const char *name = names[option];

	switch (option) {
	case ATTACH:
		config->attach = parse_switch(name, value);
		break;
	case SPEED:
		port->speed = parse_number(name, value, MTXORB_MIN_SPEED, MTXORB_MAX_SPEED);
		break;
	case MODEL:
		port->model = parse_model(name, value);
		break;
	case ROM:
		port->rom = parse_choice(name, value, mtxorb_rom_names, MTXORB_ROMS);
		break;
	case POLARITY:
		port->polarity = parse_choice(name, value, mtxorb_polarity_names,
					      MTXORB_POLARITIES);
		break;
	case RGB:
		port->rgb = parse_switch(name, value);
		break;
	case SIZE:
		parse_size(name, value, &port->model_options);
		break;
	case WRITE_ONLY:
		port->model_options.write_only = parse_switch(name, value);
		break;
	case VFD:
		port->model_options.vfd_brightest = parse_vfd_brightest(name, value);
		break;
	case KEEP_SCREEN:
		port->keep_screen = parse_switch(name, value);
		break;
	default:
		port->no_w1 = parse_switch(name, value);
		break;
	}
}

static unsigned int parse_setting(enum config_setting setting, const char *value)
{
	const char *name = config_setting_name(setting);
	u8 rgb[3];

	switch (setting) {
	case CONFIG_ENCODING:
		return parse_choice(name, value, config_encodings, ARRAY_SIZE(config_encodings)) %
		       ENCODINGS;
	case CONFIG_CONTRAST:
	case CONFIG_BRIGHTNESS:
	case CONFIG_KEYPAD_BRIGHTNESS:
		return parse_number(name, value, 0, UINT8_MAX);
	case CONFIG_REFRESH_MS:
		return is_number(value, 0, 0) ? 0 :
		       parse_number(name, value, MIN_REFRESH_MS, DAY_SECONDS * 1000);
	case CONFIG_DEBOUNCE_MS:
		return parse_number(name, value, 0, MTXORB_MAX_DEBOUNCE_MS);
	case CONFIG_BACKLIGHT_TIMEOUT:
		return parse_number(name, value, 0, DAY_SECONDS);
	case CONFIG_AUTO_BACKLIGHT:
		return parse_auto_backlight(name, value);
	case CONFIG_COLOUR:
		parse_colour(name, value, rgb);
		return rgb[0] << 16 | rgb[1] << 8 | rgb[2];
	default:
		return parse_switch(name, value);
	}
}

/* Returns true for a setting, and false for an option of the port. */
bool config_parse(struct config *config, const char *name, const char *value)
{
	unsigned int which = parse_choice("option", name, names, ARRAY_SIZE(names));

	if (which < OPTIONS)
		parse_option(config, which, value);
	else
		config->settings[which - OPTIONS] = parse_setting(which - OPTIONS, value);

	return which >= OPTIONS;
}
