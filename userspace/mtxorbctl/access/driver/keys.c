// SPDX-License-Identifier: GPL-2.0
/* Reads the panel's keys from the driver, and remaps them through its input device. */

#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/input.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "driver.h"

/* Returns the open event device, or -1 with errno set. ENOENT means that there is none. */
static int open_event_device(const struct panel *panel)
{
	char path[128];
	glob_t found;

	snprintf(path, sizeof(path), PANEL_SYSFS "/input*/event*", panel->index);
	if (!glob(path, 0, NULL, &found))
		snprintf(path, sizeof(path), "/dev/input%s", strrchr(found.gl_pathv[0], '/'));
	globfree(&found);

	return open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
}

/* @text is as for parse_keymap(). Returns 0 or a negative errno. */
int driver_set_keymap(const struct panel *panel, const char *text)
{
	int fd = open_event_device(panel), ret = 0;
	u16 keymap[MTXORB_KEYS] = { };

	if (fd < 0)
		return errno == ENOENT && panel_has(panel, MTXORB_HAS_KEYPAD) ? -ENODEV : -errno;

	parse_keymap(text, panel->model, keymap);
	for (unsigned int i = 0; !ret && i < MTXORB_KEYS; i++) {
		unsigned int scan_and_code[2] = { MTXORB_KEY_FIRST + i, keymap[i] };

		if (keymap[i] && ioctl(fd, EVIOCSKEYCODE, scan_and_code))
			ret = -errno;
	}
	close(fd);

	return ret;
}

void driver_read_keymap(struct keypad *keypad)
{
	if (ioctl(keypad->panel->fd, MTXORB_IOC_KEYMAP, &keypad->keymap))
		err(EXIT_FAILURE, "%s: cannot read the keymap", panel_name(keypad->panel));
}

void driver_take_keys(struct keypad *keypad, u32 flags)
{
	const char *name = panel_name(keypad->panel);

	keypad->fd = ioctl(keypad->panel->fd, MTXORB_IOC_KEYS, &flags);
	if (keypad->fd < 0 && errno == EBUSY)
		errx(EXIT_FAILURE, "%s: another program has the keypad to itself", name);
	if (keypad->fd < 0 && errno == EBADF)
		errx(EXIT_FAILURE, "%s: reading the keys needs permission to read this node", name);
	if (keypad->fd < 0)
		err(EXIT_FAILURE, "%s: cannot read the keys", name);
}

int driver_next_key(struct keypad *keypad, struct key *key, int wait_ms)
{
	struct pollfd ready[] = { { keypad->fd, POLLIN, 0 }, keypad->cancel };
	struct mtxorb_key record;

	poll(ready, ARRAY_SIZE(ready), wait_ms);
	if (!ready[0].revents)
		return 0;
	if (read(keypad->fd, &record, sizeof(record)) < 0)
		return -errno;

	*key = (struct key){
		.letter = record.letter, .code = record.code,
		.down = record.state != MTXORB_KEY_RELEASED,
		.repeat = record.state == MTXORB_KEY_REPEATED,
	};

	return keypad->repeats || !key->repeat;
}
