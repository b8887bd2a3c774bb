// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl configure: applies /etc/mtxorb.conf to a panel. udev runs this for each new panel. */

#include "commands.h"

/* The driver then refreshes the output, which undoes a command that noise has made up. */
static int name_resting_state(const struct setting *setting, bool on)
{
	u8 opcode = on ? MTXORB_OP_GPO_ON : MTXORB_OP_GPO_OFF;
	struct mtxorb_message message = message_of(opcode, BYTES(setting->most));

	if (setting->most > panel.model->gpos)
		return -EOPNOTSUPP;
	message.flags = MTXORB_MESSAGE_REST;

	return panel_send(&panel, setting->name, &message);
}

/* Nothing here is stored. */
static int apply_setting(const struct setting *setting, const char *text)
{
	unsigned int value = must(setting_parse(setting, text));

	if (setting->kind == KEYMAP)
		return driver_set_keymap(&panel, text);
	if (setting->kind == OUTPUT)
		return name_resting_state(setting, value);
	/* mtxorb-status and mtxorb-forward read these themselves. */
	if (setting->kind == FACT_LIST || setting->kind == OUTPUT_LIST)
		return 0;
	if (setting->uses & FOR_GET)
		return driver_set_attribute(&panel, setting, value);

	return panel.backend->set(&panel, setting, value);
}

/*
 * Applies every setting that it can, and returns an exit status. [default] may serve several
 * models, so a setting that this model lacks is no failure.
 */
int configure_panel(void)
{
	int status = EXIT_SUCCESS;
	struct config config;

	run_directories_make();
	must(panel_read_config(&panel, &config));
	for (const struct setting *setting = settings; setting->name; setting++) {
		const char *text = config.settings[setting - settings];
		int ret = text ? apply_setting(setting, text) : 0;

		if (ret == -EOPNOTSUPP) {
			warnx("%s: %s is left out, because the %s does not have it",
			      panel_name(&panel), setting->name, panel.model->name);
		} else if (ret < 0) {
			warnx("%s", error_text());
			status = exit_status_of(ret);
		}
	}

	return status;
}

/*
 * Warns of the sections in the configuration file that match no panel. Reading the file for a panel
 * marks that panel's sections as used, so the file is first read for each panel of the driver.
 */
void check_config_sections(void)
{
	struct config config;
	struct panel other;

	for (int index = driver_next(0); index >= 0; index = driver_next(index + 1)) {
		panel_select(&other, index);
		must(panel_read_config(&other, &config));
	}
	config_warn_of_unused_sections();
}

static void run(char **args)
{
	int status;

	nodes_repair();
	if (!locate_panel() || !panel_has_driver(&panel))
		errx(EXIT_FAILURE,
		     "this needs the kernel driver: use 'mtxorbctl attach PORT' first");

	must(panel.backend->connect(&panel));
	status = configure_panel();
	check_config_sections();
	exit(config_mistakes() ? EXIT_USAGE : status);
}

const struct command configure_command = {
	"configure", "", "apply the settings in " CONFIG_FILE " without storing them", 0, 0,
	.run = run,
};
