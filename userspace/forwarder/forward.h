/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The forwarder passes what a program draws on a virtual serial port to the kernel driver, and
 * passes the real panel's keys back.
 *
 * A lenient emulated panel interprets the program's bytes, so the program's quirks and mistakes
 * never reach the driver. The driver gets the resulting screen, and the commands for lights and
 * outputs. No command that stores is passed on.
 */
#ifndef FORWARD_H
#define FORWARD_H

#include "../firmware/firmware.h"
#include "../lib/panel/panel.h"

#define PORT_SETTINGS	32

/* The first and the latest command with which the program has changed one setting */
struct port_setting {
	struct mtxorb_message first, latest;
	bool replayed;		/* a new panel gets @latest */
};

/* Masks of outputs, in which bit 0 is output 1 */
struct port_outputs {
	unsigned int on;	/* the forwarder has switched these on, and not yet off */
	unsigned int known;	/* a command that agrees with @on is a repeat */
	unsigned int owed;	/* the program has switched these off while the panel was away */
	bool reported_busy;
	bool reported_forbidden;
};

/* One virtual serial port */
struct port {
	const struct panel *real;	/* all ports share it; its fd is -1 while it is away */
	bool latin1;		/* this is LCDd's port, whose text is Latin-1 and not ROM codes */
	unsigned int lcdproc_outputs;	/* mask of the outputs that LCDd's port may switch */

	struct pty pty;
	struct emu_panel emulated;
	bool reported_group;
	bool has_drawn;		/* the program has sent bytes, so its screen is to be shown */

	/* screen.c: what was last sent to the driver */
	bool known;
	u8 glass[EMU_MAX_CELLS];
	u8 glyphs[EMU_BANK_SIZE];
	unsigned int column, row;

	/* settings.c. The setting that the program has changed last is at the end. */
	struct port_setting settings[PORT_SETTINGS];
	unsigned int setting_count;

	struct port_outputs outputs;
};

/* port.c */
int forward_open(struct port *port, const char *symlink_path) MUST_CHECK;
void forward_meet_panel(struct port *port);
void forward_service(struct port *port);
void forward_key(struct port *port, char letter, bool down);

/* screen.c */
void forward_screen(struct port *port);

/* settings.c. forward_command() is the emulated panel's listener. */
void forward_command(void *context, u8 opcode, const u8 *args, unsigned int count);
void forward_reset_settings(struct port *port);
void forward_replay(struct port *port);

/* outputs.c */
void forward_output(struct port *port, unsigned int output, bool on);
void forward_led(struct port *port, u8 led, u8 colour);
void forward_reset_outputs(struct port *port);
void forward_finish_outputs(struct port *port);

#endif
