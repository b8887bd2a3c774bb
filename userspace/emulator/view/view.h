/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Shows the emulated screen and brings key presses back: in a terminal, or with --forward on a
 * real panel through the kernel driver.
 */
#ifndef EMU_VIEW_H
#define EMU_VIEW_H

#include "../link/link.h"

enum { TERMINAL_NO_KEY = 0, TERMINAL_QUIT = -1 };

struct forward {
	const char *path;
	const struct emu_panel *panel;
	int node;
	int keys;
	int scan;
	bool gone;

	/* The screen, glyphs and cursor that were last sent to the driver. */
	bool known;
	uint8_t glass[EMU_MAX_CELLS];
	uint8_t glyphs[EMU_BANK_SIZE];
	uint8_t known_glyphs;
	unsigned int column, row;

	/* Masks of the outputs that the present program has switched, and of their states. */
	unsigned int known_outputs, outputs_on;
	bool reported_busy;
};

/* terminal.c */
bool terminal_open(bool dots);
void terminal_close(void);
void terminal_show(const char *dump);
void terminal_resize(void);
int terminal_key(void);

/* remote.c. Signals arrive on @signal_fd. */
int remote_connect(const char *socket_path);
bool remote_view_run(const char *socket_path, bool dots, int signal_fd);

/* svg-file.c */
bool svg_file_check(const char *path);
bool svg_file_save(const char *path, const char *reply);
bool svg_file_fetch(const char *path, const char *socket_path);

/* forward.c */
bool forward_open(struct forward *forward, const char *path, struct emu_panel *panel);
bool forward_share_pty(const struct forward *forward, const struct pty *pty);
void forward_screen(struct forward *forward, const struct link *link);
void forward_follow_pty(struct forward *forward, const struct pty *pty);
void forward_keys(struct forward *forward, struct link *link);

#endif
