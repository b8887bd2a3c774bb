/* SPDX-License-Identifier: GPL-2.0 */
/* The back end for a panel on a serial port or an I2C bus, without the kernel driver. */
#ifndef MTXORB_PORT_BACKEND_H
#define MTXORB_PORT_BACKEND_H

#include "../panel.h"

/* wire.c. The program has one port at most. These are the key codes that have not been taken. */
extern struct port_keys {
	u8 codes[1024];
	unsigned int count;
} port_keys;

int port_open(struct panel *panel) MUST_CHECK;
bool is_memory_address(unsigned int address);
int port_move(struct mtxorb_port *port, unsigned int speed_or_address);
int port_send_whole(struct mtxorb_port *port, const u8 *bytes, size_t count, bool slowly);

/* outputs.c */
int port_switch_output(struct panel *panel, u8 output, bool on, bool at_rest);
int port_pulse(struct panel *panel, const struct mtxorb_pulse *pulse);

/* commands.c */
int port_ask_model(struct panel *panel, enum mtxorb_effort effort);
int port_send_message(struct panel *panel, struct mtxorb_message *message);

/* paint.c */
int port_paint(struct panel *panel);

/* keys.c */
int port_read_keymap(const struct panel *panel, struct mtxorb_keymap *keymap);
int port_take_keys(struct panel *panel);
int port_wait(struct panel *panel, struct pollfd *fds, unsigned int count, int timeout_ms,
	      struct mtxorb_key *key);

/* one-wire.c */
int port_scan_one_wire(struct panel *panel, struct sensor *sensors);

#endif
