/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MTXORB_CHARLCD_KEEPER_H
#define MTXORB_CHARLCD_KEEPER_H

#include "abi.h"

/* The operations of struct charlcd_ops that affect the panel. MOVED is gotoxy() or home(). */
enum mtxorb_charlcd_op {
	MTXORB_CHARLCD_OP_BACKLIGHT,
	MTXORB_CHARLCD_OP_PRINT,
	MTXORB_CHARLCD_OP_MOVED,
	MTXORB_CHARLCD_OP_CLEAR,
	MTXORB_CHARLCD_OP_INIT,
	MTXORB_CHARLCD_OP_STEP,
	MTXORB_CHARLCD_OP_SHIFT,
	MTXORB_CHARLCD_OP_DISPLAY,
	MTXORB_CHARLCD_OP_CURSOR,
	MTXORB_CHARLCD_OP_BLINK,
	MTXORB_CHARLCD_OP_LINES,
	MTXORB_CHARLCD_OP_GLYPH,
};

/*
 * The return value is passed on to charlcd as the operation's result. Calls may overlap. The
 * handler must not sleep for BACKLIGHT: other writers would wait for charlcd's flash lock in the
 * middle of their escapes.
 */
typedef int (*mtxorb_charlcd_handler)(struct charlcd *lcd, enum mtxorb_charlcd_op op, int value,
				      const char *text);

int mtxorb_charlcd_attach(mtxorb_charlcd_handler handler, void *drvdata, int columns, int rows);
void mtxorb_charlcd_detach(void);
void mtxorb_charlcd_set_cursor(unsigned int x, unsigned int y);
void mtxorb_charlcd_set_modes(unsigned long which, unsigned long modes);

#endif
