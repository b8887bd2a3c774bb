// SPDX-License-Identifier: GPL-2.0
/* Reads the panel's keys, from the driver's input device or directly from the port. */

#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <libevdev/libevdev.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "access.h"

#define POLL_MS		50

/* The value of an EV_KEY event that is neither a release (0) nor a press (1) */
#define KEY_IS_REPEATED	2

static void open_input_device(struct keypad *keypad)
{
	char path[128];
	glob_t found;
	int fd;

	snprintf(path, sizeof(path), PANEL_SYSFS "/input*/event*", keypad->panel->index);
	if (glob(path, 0, NULL, &found))
		errx(EXIT_FAILURE, "%s has no event device; try 'modprobe evdev'",
		     panel_name(keypad->panel));
	snprintf(path, sizeof(path), "/dev/input%s", strrchr(found.gl_pathv[0], '/'));
	globfree(&found);

	fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0 && errno == EACCES)
		errx(EXIT_FAILURE, "%s: reading the keys needs root or the group 'input'", path);
	if (fd < 0 || libevdev_new_from_fd(fd, &keypad->evdev))
		err(EXIT_FAILURE, "%s", path);
}

static void command(struct panel *panel, u8 opcode, const u8 *arguments, size_t count)
{
	struct mtxorb_message message = message_of(opcode, arguments, count);

	panel_send(panel, "keys", &message);
}

/* Every key event after this function returns is reported by keypad_next(). */
void keypad_open(struct keypad *keypad, struct panel *panel)
{
	*keypad = (struct keypad){ .panel = panel, .cancel.fd = -1 };
	if (!panel_has(panel, MTXORB_HAS_KEYPAD))
		refuse("%s: there are no keys to read on this %s", panel_name(panel),
		       panel->model->name);
	if (panel_has_driver(panel)) {
		open_input_device(keypad);
	} else {
		if (panel_has(panel, MTXORB_HAS_KEY_RELEASE))
			command(panel, MTXORB_OP_REPEAT_MODE, BYTES(MTXORB_REPEAT_HOLD));
		command(panel, MTXORB_OP_CLEAR_KEYS, NO_BYTES);
		command(panel, panel->port.i2c ? MTXORB_OP_HOLD_KEYS : MTXORB_OP_SEND_KEYS,
			NO_BYTES);
	}
	panel_finish(panel);
	panel->key_count = 0;
	panel->port.keys.count = 0;
}

/* Keeps the keys from every other program until this one exits. A port is claimed already. */
void keypad_grab(struct keypad *keypad)
{
	if (keypad->evdev && libevdev_grab(keypad->evdev, LIBEVDEV_GRAB))
		errx(EXIT_FAILURE, "%s: another program has the keypad to itself",
		     panel_name(keypad->panel));
}

/* Returns the code that the key with @letter, from A to Y, reports after any remapping. */
unsigned int keypad_code(const struct keypad *keypad, u8 letter)
{
	unsigned int scan_and_code[2] = { letter };

	if (!keypad->evdev)
		return mtxorb_model_key(keypad->panel->model, letter);
	if (ioctl(libevdev_get_fd(keypad->evdev), EVIOCGKEYCODE, scan_and_code))
		err(EXIT_FAILURE, "%s: cannot read the keymap", panel_name(keypad->panel));

	return scan_and_code[1];
}

bool keypad_is_cancelled(struct keypad *keypad)
{
	return poll(&keypad->cancel, 1, 0) > 0;
}

/* next_event() and next_byte() return 1 for a key, 0 if none came for a moment, or -errno. */
static int next_event(struct keypad *keypad, struct key *key, int wait_ms)
{
	struct pollfd ready[] = { { libevdev_get_fd(keypad->evdev), POLLIN, 0 }, keypad->cancel };
	struct input_event event;
	int ret;

	while ((ret = libevdev_next_event(keypad->evdev, LIBEVDEV_READ_FLAG_NORMAL, &event)) >= 0) {
		if (ret == LIBEVDEV_READ_STATUS_SYNC)
			warnx("keys were lost, because they came faster than they were read");
		if (event.type == EV_MSC)
			key->letter = event.value;
		if (event.type == EV_KEY && (event.value != KEY_IS_REPEATED || keypad->repeats)) {
			key->code = event.code;
			key->down = event.value;
			key->repeat = event.value == KEY_IS_REPEATED;
			return 1;
		}
	}
	if (ret != -EAGAIN)
		return ret;
	poll(ready, ARRAY_SIZE(ready), wait_ms);

	return 0;
}

static int next_byte(struct panel *panel, struct key *key, int wait_ms)
{
	struct mtxorb_port *port = &panel->port;
	int byte, ret = 0;

	wait_ms = wait_ms < 0 ? POLL_MS : min(wait_ms, POLL_MS);
	if (!panel->key_count && port->i2c) {
		usleep(wait_ms * 1000);
		ret = mtxorb_poll_keys(port);
	} else if (!panel->key_count) {
		ret = mtxorb_hear(port, wait_ms);
		if (ret > 0)
			mtxorb_key_received(port, ret);
	}
	if (!panel->key_count)
		return ret == -ETIMEDOUT ? 0 : min(ret, 0);

	/* A panel that reports no releases gets one after each press, as with the driver. */
	byte = panel->keys[0];
	if (!panel_has(panel, MTXORB_HAS_KEY_RELEASE) && !(byte & MTXORB_KEY_UP))
		panel->keys[0] |= MTXORB_KEY_UP;
	else
		memmove(panel->keys, panel->keys + 1, --panel->key_count);

	key->letter = byte & ~MTXORB_KEY_UP;
	key->code = mtxorb_model_key(panel->model, key->letter);
	key->down = !(byte & MTXORB_KEY_UP);

	return 1;
}

/*
 * Returns false if no key was pressed or released in time, or if the wait was cancelled. A negative
 * timeout never expires.
 */
bool keypad_next(struct keypad *keypad, struct key *key, int timeout_ms)
{
	long start = now_ms();
	int ret = 0, wait_ms = timeout_ms;

	*key = (struct key){ };
	while (!ret && !keypad_is_cancelled(keypad)) {
		ret = keypad->evdev ? next_event(keypad, key, wait_ms) :
				      next_byte(keypad->panel, key, wait_ms);
		/* The last round does not wait, and takes a key that came just in time. */
		if (!wait_ms)
			break;
		if (timeout_ms > 0)
			wait_ms = timeout_ms - min(now_ms() - start, (long)timeout_ms);
	}

	if (ret < 0)
		errx(EXIT_FAILURE, "%s: cannot read the keys; check the panel's connection",
		     panel_name(keypad->panel));

	return ret;
}
