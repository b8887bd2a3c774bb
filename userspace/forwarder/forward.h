/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The forwarder passes what a program draws on a virtual serial port to the kernel driver, and
 * passes the real panel's keys back.
 *
 * A lenient emulated panel interprets the program's bytes, so the program's quirks and mistakes
 * never reach the driver. The driver gets the resulting screen, and the commands for lights and
 * outputs. No command that stores is passed on. mtxorb-emu --forward uses these files too.
 */
#ifndef FORWARD_H
#define FORWARD_H

#include <poll.h>

#include "../../driver/uapi/mtxorb.h"
#include "../emulator/link/link.h"
#include "../emulator/util/util.h"

enum { FORWARD_FDS = 2, FORWARD_SETTINGS = 32 };

/* A command that changes a setting, without its prefix */
struct setting_command {
	uint8_t opcode;
	uint8_t count;
	uint8_t args[3];
};

struct forward {
	/* The caller sets these. */
	const char *path;
	struct link *link;
	const struct pty *pty;
	bool latin1;		/* the program's text is Latin-1, and not codes of the ROM */

	int node;		/* -1 while the panel is away */
	char directory[64];	/* the panel's directory in sysfs */
	bool reported_group;
	bool has_started;	/* from then on, a node that cannot be used is waited for */
	uint64_t stale_bytes;	/* the link's count of received bytes that need no drawing */

	/* keys.c */
	int keys;
	int key_state;		/* asking for the state drops events, so that has its own file */
	int scan;
	uint16_t down[EMU_KEYS];	/* the code of each key that is down, or 0 */

	/* screen.c: what was last sent to the driver */
	bool known;
	uint8_t glass[EMU_MAX_CELLS];
	uint8_t glyphs[EMU_BANK_SIZE];
	unsigned int column, row;

	/* settings.c. The program's latest command for each setting, with the oldest first. */
	struct setting_command settings[FORWARD_SETTINGS];
	unsigned int setting_count;
	unsigned int known_outputs;	/* mask of those that the present program has switched */
	unsigned int outputs_on;
	bool reported_busy;
};

/* forward.c */
void forward_init(struct forward *forward, struct emu_panel *panel);
bool forward_connect(struct forward *forward, bool may_be_absent);
void forward_look(struct forward *forward);
uint64_t forward_poll_fds(const struct forward *forward, struct pollfd fds[FORWARD_FDS]);
void forward_notice_removal(struct forward *forward, const struct pollfd fds[FORWARD_FDS]);
void forward_service(struct forward *forward, const struct pollfd fds[FORWARD_FDS]);

/* sysfs.c */
bool forward_attribute(const struct forward *forward, const char *name, char *value, int room);
bool forward_describe(const struct forward *forward, struct emu_panel *real);

/* keys.c */
bool forward_open_keys(struct forward *forward);
void forward_close_keys(struct forward *forward);
bool forward_key_is_down(const struct forward *forward);
void forward_keys(struct forward *forward);

/* screen.c */
void forward_screen(struct forward *forward);

/* settings.c. forward_command() is the emulated panel's listener. */
void forward_command(void *context, uint8_t opcode, const uint8_t *args, unsigned int count);
void forward_replay(struct forward *forward);

#endif
