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

#include <poll.h>

#include "../../driver/uapi/mtxorb.h"
#include "../emulator/link/link.h"
#include "../emulator/util/util.h"

enum { FORWARD_FDS = 2, FORWARD_SETTINGS = 32 };

/* The opcodes that the forwarder treats specially */
enum {
	OP_OUTPUT_OFF = 0x56,
	OP_OUTPUT_ON = 0x57,
	OP_VFD_BRIGHTNESS = 0x59,
	OP_LED = 0x5a,
	OP_STORE_VFD_BRIGHTNESS = 0x91,
	OP_BRIGHTNESS = 0x99,
};

/* A command that changes a setting, without its prefix */
struct setting_command {
	uint8_t opcode;
	uint8_t count;
	uint8_t args[3];
};

struct forward_setting {
	struct setting_command first, latest;
	bool replayed;		/* a new panel gets @latest */
};

/* Masks of outputs, in which bit 0 is output 1 */
struct forward_outputs {
	unsigned int on;	/* the forwarder has switched these on, and not yet off */
	unsigned int known;	/* a command that agrees with @on is a repeat */
	unsigned int owed;	/* the program has switched these off while the panel was away */
	bool reported_busy;
	bool reported_forbidden;
};

struct forward {
	/* The caller sets these. */
	const char *path;
	struct link *link;
	const struct pty *pty;
	bool latin1;		/* this is LCDd's port, whose text is Latin-1 and not ROM codes */
	unsigned int lcdproc_outputs;	/* mask of the outputs that LCDd's port may switch */

	int node;		/* -1 while the panel is away */
	char directory[64];	/* the panel's directory in sysfs */
	bool reported_group;
	bool has_started;	/* from then on, a node that cannot be used is waited for */
	uint64_t stale_bytes;	/* the link's count of received bytes that need no drawing */
	int keys;		/* from MTXORB_IOC_KEYS, or -1 */

	/* screen.c: what was last sent to the driver */
	bool known;
	uint8_t glass[EMU_MAX_CELLS];
	uint8_t glyphs[EMU_BANK_SIZE];
	unsigned int column, row;

	/* settings.c. The setting that the program has changed last is at the end. */
	struct forward_setting settings[FORWARD_SETTINGS];
	unsigned int setting_count;

	struct forward_outputs outputs;
};

/* forward.c */
void forward_init(struct forward *forward, struct emu_panel *panel);
bool forward_connect(struct forward *forward);
void forward_look(struct forward *forward);
void forward_poll_fds(const struct forward *forward, struct pollfd fds[FORWARD_FDS]);
void forward_notice_removal(struct forward *forward, const struct pollfd fds[FORWARD_FDS]);
void forward_service(struct forward *forward, const struct pollfd fds[FORWARD_FDS]);

/* sysfs.c */
bool forward_attribute(const struct forward *forward, const char *name, char *value, int room);
bool forward_describe(const struct forward *forward, struct emu_panel *real);

/* keys.c */
void forward_open_keys(struct forward *forward);
void forward_close_keys(struct forward *forward);
void forward_keys(struct forward *forward);

/* screen.c */
void forward_screen(struct forward *forward);

/* settings.c. forward_command() is the emulated panel's listener. */
void forward_command(void *context, uint8_t opcode, const uint8_t *args, unsigned int count);
void forward_reset_settings(struct forward *forward);
void forward_replay(struct forward *forward);

/* outputs.c */
void forward_output(struct forward *forward, unsigned int output, bool on);
void forward_led(struct forward *forward, uint8_t led, uint8_t colour);
void forward_reset_outputs(struct forward *forward);
void forward_finish_outputs(struct forward *forward);

#endif
