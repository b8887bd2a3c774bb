// SPDX-License-Identifier: GPL-2.0
/* What set, store and apply do with a row of the table of settings */

#include "ctl.h"

/* The driver sets some things itself whenever it gets a panel, whatever the panel has stored. */
static void warn_if_the_driver_overrides(const char *name, const struct mtxorb_message *stored)
{
	char line[48];

	switch (stored->bytes[1]) {
	case MTXORB_OP_BACKLIGHT_ON:
		if (!stored->bytes[2])
			return;
		snprintf(line, sizeof(line), "backlight_timeout = %u", 60 * stored->bytes[2]);
		break;
	case MTXORB_OP_BACKLIGHT_OFF:
		snprintf(line, sizeof(line), "%s = off", name);
		break;
	case MTXORB_OP_WRAP_ON:
	case MTXORB_OP_SCROLL_ON:
	case MTXORB_OP_UNDERLINE_ON:
	case MTXORB_OP_BLINK_ON:
		snprintf(line, sizeof(line), "%s = on", name);
		break;
	case MTXORB_OP_HOLD_KEYS:
	case MTXORB_OP_REPEAT_MODE:
		warnx("%s: the stored value applies only without the kernel driver", name);
		return;
	default:
		return;
	}

	warnx("%s: the kernel driver overrides the stored value; for the driver, put '%s' in %s",
	      name, line, CONFIG_FILE);
}

void warn_if_colourless(const struct setting *setting)
{
	if (setting->kind == COLOUR && !target.rgb && panel_has(&panel, MTXORB_HAS_RGB_OPTION) &&
	    !panel_has(&panel, MTXORB_IS_BACKPACK) &&
	    !panel_get(&panel, ":rgb:backlight/brightness"))
		warnx("colour: only the optional tri-colour backlight has one; %s %s %s",
		      "if the panel has that option, declare it with 'rgb' in", CONFIG_FILE,
		      "or the overlay, or with --rgb");
}

/* Adds to the batch the command that stores a @value from setting_parse(). */
void setting_store(const struct setting *setting, unsigned int value)
{
	struct mtxorb_message message = setting_message(setting, value, true);

	open_panel();
	must(panel_check(&panel, setting->name, &message));
	/* For the driver, 0 minutes end only a timeout that was itself given in minutes. */
	if (setting->kind == MINUTES && !value && panel_has_driver(&panel))
		batch_add(setting->name, MTXORB_OP_BACKLIGHT_ON, BYTES(1));
	batch_push(setting->name, message);
	warn_if_the_driver_overrides(setting->name, &message);
	warn_if_colourless(setting);
}

/* The bash completion reads these lines. */
static void print_help_line(const struct setting *setting)
{
	printf("  %-22s", setting->name);
	if (setting->values || setting->kind == SWITCH)
		fputs(setting->values ?: "on or off", stdout);
	else if (setting->kind != CHOICE)
		printf("0 to %u", setting->most);
	for (unsigned int i = 0; i < MAX_CHOICES && setting->choices[i]; i++) {
		bool last = i + 1 == MAX_CHOICES || !setting->choices[i + 1];

		if (i)
			fputs(last ? " or " : ", ", stdout);
		fputs(setting->choices[i], stdout);
	}
	putchar('\n');
}

/* Lists the settings whose uses, of those in @mask, are exactly @uses. */
void settings_help(const char *heading, unsigned int mask, unsigned int uses)
{
	printf("\n%s:\n", heading);
	for (const struct setting *setting = settings; setting->name; setting++)
		if ((setting->uses & mask) == uses)
			print_help_line(setting);
}
