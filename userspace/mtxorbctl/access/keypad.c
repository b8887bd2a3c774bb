// SPDX-License-Identifier: GPL-2.0
/* Waits for the panel's keys, with either back end. */

#include <err.h>
#include <stdlib.h>

#include "access.h"

/* Checks that there are keys, and reads the keymap. */
void keypad_open(struct keypad *keypad, struct panel *panel)
{
	*keypad = (struct keypad){ .panel = panel, .fd = -1, .cancel.fd = -1 };
	if (!panel_has(panel, MTXORB_HAS_KEYPAD))
		refuse("%s: there are no keys to read on this %s", panel_name(panel),
		       panel->model->name);
	if (panel->offline)
		panel_warn_of_outage(panel);
	panel->backend->read_keymap(keypad);
}

/*
 * From now on keypad_next() reports the keys of the screen on which the program draws. @flags are
 * MTXORB_KEYS_*. Input on @cancel_fd, which may be -1, ends a wait for a key.
 */
void keypad_take_keys(struct keypad *keypad, u32 flags, int cancel_fd)
{
	keypad->cancel = (struct pollfd){ cancel_fd, POLLIN, 0 };
	keypad->panel->backend->take_keys(keypad, flags);
}

bool keypad_is_cancelled(struct keypad *keypad)
{
	return poll(&keypad->cancel, 1, 0) > 0;
}

/*
 * Returns false if no key was pressed or released in time, or if the wait was cancelled. A negative
 * timeout never expires.
 */
bool keypad_next(struct keypad *keypad, struct key *key, int timeout_ms)
{
	s64 start = now_ms();
	int ret = 0, wait_ms = timeout_ms;

	*key = (struct key){ };
	while (!ret && !keypad_is_cancelled(keypad)) {
		ret = keypad->panel->backend->next_key(keypad, key, wait_ms);
		/* The last round does not wait, and takes a key that came just in time. */
		if (!wait_ms)
			break;
		if (timeout_ms > 0)
			wait_ms = timeout_ms - min(now_ms() - start, (s64)timeout_ms);
	}

	if (ret < 0)
		errx(EXIT_FAILURE, "%s: cannot read the keys; check the panel's connection",
		     panel_name(keypad->panel));

	return ret;
}
