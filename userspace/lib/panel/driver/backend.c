// SPDX-License-Identifier: GPL-2.0
/* Talks to a panel through /dev/mtxorbN. */

#include <sys/ioctl.h>
#include <unistd.h>

#include "driver.h"

#define RESTART_MS	15000

static int identify(struct panel *panel)
{
	if (!panel_has(panel, MTXORB_IS_WRITE_ONLY) && !panel->port.id.firmware)
		return panel_no_answer(panel);
	if (!target.model || target.model->name == panel->model->name)
		return 0;

	return refusal("--model: the driver has identified %s as an %s", panel->node,
		       panel->model->name);
}

static int check(const char *what, const struct mtxorb_message *message)
{
	if (mtxorb_message_is_reserved(message))
		return refusal("%s: this command is reserved for the kernel driver", what);
	if (!(message->flags & MTXORB_MESSAGE_CODES))
		return 0;

	for (const char *control = "\b\n\f\r"; *control; control++)
		if (memchr(message->bytes, *control, message->length))
			return refusal("%02x: the driver sends no control codes; use 'print'",
				       *control);

	return 0;
}

static int await_answer(const struct panel *panel)
{
	struct mtxorb_message question = message_of(MTXORB_OP_READ_VERSION, NO_BYTES);
	s64 start = now_ms();

	while (ioctl(panel->fd, MTXORB_IOC_COMMAND, &question) < 0) {
		if (errno != EIO || now_ms() - start > RESTART_MS)
			return -errno;
		usleep(20000);
	}

	return 0;
}

static int send_message(struct panel *panel, struct mtxorb_message *message)
{
	u8 opcode = message->flags ? 0 : message->bytes[1];
	bool lock = opcode == MTXORB_OP_LOCK || opcode == MTXORB_OP_STORE_LOCK;
	bool was_offline = lock && !strcmp(driver_get(panel, "online") ?: "", "0");
	int ret = ioctl(panel->fd, MTXORB_IOC_COMMAND, message);

	if (ret < 0 && errno == EPERM && mtxorb_message_is_privileged(message) && geteuid())
		return -EACCES;
	if (ret < 0)
		return -errno;
	if (mtxorb_message_stores(message))
		driver_describe_port(panel);

	return opcode == MTXORB_OP_RESET || was_offline ? await_answer(panel) : ret;
}

static int set(struct panel *panel, const struct setting *setting, unsigned int value)
{
	struct mtxorb_message message;
	int ret = 0;

	if (!setting->opcode)
		return driver_set_attribute(panel, setting, value);

	/* For the driver, 0 minutes end only a timeout that was itself given in minutes. */
	if (setting->kind == MINUTES && !value)
		ret = panel_command(panel, setting->name, MTXORB_OP_BACKLIGHT_ON, BYTES(1));
	message = setting_message(setting, value, false);

	return ret ?: panel_send(panel, setting->name, &message);
}

static int finish(struct panel *panel)
{
	/* EPERM: a display data lock delays the screen, but the driver sends the rest. */
	return fsync(panel->fd) && errno != EPERM ? -errno : 0;
}

/*
 * A serial port takes text even if the panel is dead, and the driver would notice that only at its
 * next refresh. So this asks a question. A write-only or locked panel refuses with another error.
 */
static int confirm(struct panel *panel)
{
	struct mtxorb_message question = message_of(MTXORB_OP_READ_VERSION, NO_BYTES);

	if (panel->fd < 0)
		return 0;
	if (!finish(panel) && !is_silence(send_message(panel, &question)))
		return 1;
	driver_warn_of_outage(panel);

	return 0;
}

/* The driver redraws a panel that is silent or gone when it returns, so that is no error. */
static int give_back(struct panel *panel)
{
	driver_disconnect(panel);
	panel->fd = driver_open_node(panel);
	if (finish(panel) == -ENODEV)
		driver_disconnect(panel);

	return 0;
}

/* A pulse ends when its file closes, so that file must not be one that other programs share. */
static int make_pulse(struct panel *panel, const struct mtxorb_pulse *pulse)
{
	struct pollfd gone = { .fd = driver_open_node(panel) };
	int ret;

	if (gone.fd < 0)
		return gone.fd;

	ret = ioctl(gone.fd, MTXORB_IOC_PULSE, pulse) ? -errno : 0;
	if (!ret && poll(&gone, 1, pulse->ms) > 0)
		ret = -ENODEV;
	close(gone.fd);

	return ret ?: finish(panel);
}

/* Inside "mtxorbctl screen" this is that screen, and otherwise it is what the panel shows. */
static bool read_screen(const struct panel *panel, char *text, size_t room)
{
	return pread(panel->fd, text, room, 0) > 0;
}

const struct backend driver_backend = {
	.is_driver = true,
	.connect = driver_connect,
	.identify = identify,
	.check = check,
	.send = send_message,
	.set = set,
	.finish = finish,
	.confirm = confirm,
	.get = driver_get,
	.paint = driver_paint,
	.read_screen = read_screen,
	.borrow = driver_borrow,
	.give_back = give_back,
	.hold_field = driver_hold_field,
	.pulse = make_pulse,
	.read_keymap = driver_read_keymap,
	.take_keys = driver_take_keys,
	.wait = driver_wait,
	.scan_one_wire = driver_scan_one_wire,
};
