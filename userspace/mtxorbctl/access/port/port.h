/* SPDX-License-Identifier: GPL-2.0 */
/* The back end for a panel on a serial port or an I2C bus, without the kernel driver. */
#ifndef MTXORBCTL_PORT_H
#define MTXORBCTL_PORT_H

#include "../access.h"

/* wire.c */
void port_open(struct panel *panel);
bool is_memory_address(unsigned int address);
int port_move(struct mtxorb_port *port, unsigned int speed_or_address);
int port_send_whole(struct mtxorb_port *port, const u8 *bytes, size_t count, bool slowly);

/* outputs.c */
int port_switch_output(struct panel *panel, u8 output, bool on, bool at_rest);
int port_pulse(struct panel *panel, const struct mtxorb_pulse *pulse);

/* commands.c */
int port_ask_model(struct panel *panel, enum mtxorb_effort effort);
int port_send_message(struct panel *panel, struct mtxorb_message *message);

/* keys.c */
void port_read_keymap(struct keypad *keypad);
void port_take_keys(struct keypad *keypad, u32 flags);
int port_next_key(struct keypad *keypad, struct key *key, int wait_ms);

/* one-wire.c */
int port_scan_one_wire(struct panel *panel, struct sensor *sensors);

#endif
