/* SPDX-License-Identifier: GPL-2.0 */
/* The options given on the command line. */
#ifndef EMU_OPTIONS_H
#define EMU_OPTIONS_H

#include "../firmware/firmware.h"

struct options {
	struct emu_panel panel;
	const char *eeprom;
	const char *pty;
	const char *control;
	const char *view;
	const char *svg;
	uint64_t seed;
	bool harsh;
	bool headless;
	bool no_dots;
	bool any_speed;
	bool help;
};

bool options_parse(struct options *options, int argc, char **argv);
void options_help(void);

#endif
