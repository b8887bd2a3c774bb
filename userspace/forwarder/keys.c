// SPDX-License-Identifier: GPL-2.0
/* Presses and releases the emulated panel's keys as the real ones go down and up. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "forward.h"

/* The forwarder has no screen of its own, so it gets the keys that no dialog takes. */
void forward_open_keys(struct forward *forward)
{
	uint32_t flags = 0;

	forward->keys = ioctl(forward->node, MTXORB_IOC_KEYS, &flags);
	if (forward->keys >= 0)
		fcntl(forward->keys, F_SETFL, O_NONBLOCK);
	else if (errno != EOPNOTSUPP && errno != ENODEV)
		print_error("cannot read the keypad of %s, so keys are not forwarded: %s",
			    forward->path, strerror(errno));
}

static void set_key(struct link *link, char letter, bool down)
{
	if (!emu_key(&link->panel, letter, down, link->now) && down)
		emu_emit(&link->panel, letter);
	link_send_keys(link);
}

void forward_close_keys(struct forward *forward)
{
	if (forward->keys < 0)
		return;

	for (int key = 0; key < EMU_KEYS; key++)
		set_key(forward->link, 'A' + key, false);
	close(forward->keys);
	forward->keys = -1;
}

/* Repeats are skipped, because the emulated panel makes its own. */
void forward_keys(struct forward *forward)
{
	struct mtxorb_key key;

	while (read(forward->keys, &key, sizeof(key)) == sizeof(key))
		if (key.state != MTXORB_KEY_REPEATED)
			set_key(forward->link, key.letter, key.state == MTXORB_KEY_PRESSED);
	if (errno == ENODEV)
		forward_close_keys(forward);
}
