/* SPDX-License-Identifier: GPL-2.0 */
/* The conversation that brings back a panel in an unknown state. It is plain C, without I/O. */
#ifndef MTXORB_RESCUE_H
#define MTXORB_RESCUE_H

#include "protocol/protocol.h"

int rescue_ask(struct mtxorb_port *port);
int rescue_find(struct mtxorb_port *port);
int rescue_restore(struct mtxorb_port *port);

#endif
