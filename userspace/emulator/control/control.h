/* SPDX-License-Identifier: GPL-2.0 */
/* One running emulator, the control requests that act on it, and the socket that takes them. */
#ifndef EMU_CONTROL_H
#define EMU_CONTROL_H

#include <poll.h>
#include <stdio.h>

#include "../../lib/lib.h"
#include "../link/link.h"

struct emulator {
	struct link link;
	struct pty pty;
	uint64_t seen_empty;	/* when the pty was last read */
	uint32_t speed_when_empty;
	uint64_t watch_until;
	struct eeprom_file file;
	bool harsh;	/* each new panel starts with the harsh readings */
	bool any_speed;	/* the host may use any speed, whatever the model */
	bool quit;
};

enum {
	SERVER_CLIENTS = 256,
	SERVER_FDS = 1 + SERVER_CLIENTS,
};

struct client {
	int fd;
	char *input;
	size_t input_size;
	bool overlong;		/* the rest of this line is being skipped */
	char *reply;		/* the reply being sent; NULL once all of it has gone */
	size_t reply_sent;
};

struct server {
	int fd;
	const char *path;	/* NULL if there is no socket */
	struct client clients[SERVER_CLIENTS];
	unsigned int count;
};

/* emulator.c */
void emulator_fit(struct emulator *emu, const struct emu_panel *panel);
void emulator_service(struct emulator *emu);
uint64_t emulator_next_turn(const struct emulator *emu);

/*
 * requests.c. control_run() runs one request. It prints the value to @out and returns true, or
 * prints an error message and returns false.
 */
bool control_run(struct emulator *emu, char *line, FILE *out);
char *emulator_request(struct emulator *emu, char *line);

/* server.c */
int socket_connect(const char *path);
bool server_bind(struct server *server, const char *path);
bool server_listen(struct server *server);
void server_close(struct server *server);
unsigned int server_poll_fds(const struct server *server, struct pollfd *fds);
void server_serve(struct server *server, const struct pollfd *fds, struct emulator *emu);

#endif
