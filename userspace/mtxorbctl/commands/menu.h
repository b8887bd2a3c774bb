/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of mtxorbctl menu share. */
#ifndef MTXORBCTL_MENU_H
#define MTXORBCTL_MENU_H

#include "commands.h"

/* menu-keys.c. The order is that of --keys. */
enum menu_action { MENU_UP, MENU_DOWN, MENU_OK, MENU_BACK, MENU_NOTHING };

struct menu_keys {
	bool named;				/* by --keys; otherwise the usual keys apply */
	u8 letters[MENU_NOTHING];		/* 0 for a key that was named by its code */
	unsigned int codes[MENU_NOTHING];	/* 0 for an action without a key */
};

void menu_keys_parse(struct menu_keys *keys, const char *text);
void menu_keys_find(struct menu_keys *keys, const struct keypad *keypad);
enum menu_action menu_keys_action(const struct menu_keys *keys, unsigned int code);

#endif
