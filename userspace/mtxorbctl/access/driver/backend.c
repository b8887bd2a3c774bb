// SPDX-License-Identifier: GPL-2.0
/* Talks to a panel through /dev/mtxorbN. */

#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "driver.h"

#define RESTART_MS	15000

static const char *get(const struct panel *panel, const char *attribute)
{
	return driver_get(panel, attribute) ?: "";
}

void driver_describe(struct panel *panel, int index)
{
	static struct mtxorb_model model;
	struct mtxorb_model_options options = { };
	const char *firmware;

	*panel = (struct panel){ .backend = &driver_backend, .index = index };
	snprintf(panel->node, sizeof(panel->node), PANEL_NODE, index);
	panel->offline = strcmp(get(panel, "online"), "1") != 0;
	/* If the panel was just unplugged, any model will do: opening its device node will fail. */
	model = *(mtxorb_model_by_name(get(panel, "model")) ?: mtxorb_model_at(0));
	options.columns = strtoul(get(panel, "columns"), NULL, 10);
	options.rows = strtoul(get(panel, "rows"), NULL, 10);
	options.write_only = !strcmp(get(panel, "write_only"), "1");
	mtxorb_model_configure(&model, &model, &options);
	panel->model = &model;
	panel->rom = strcmp(get(panel, "rom"), mtxorb_rom_names[0]) != 0;
	panel->polarity = !strcmp(get(panel, "led_polarity"), mtxorb_polarity_names[1]);
	firmware = get(panel, "firmware");
	if (strlen(firmware) == 3)
		panel->port.id.firmware = hex_to_bin(firmware[0]) * 16 + hex_to_bin(firmware[2]);
	driver_describe_port(panel);
}

static void identify(struct panel *panel)
{
	if (!panel_has(panel, MTXORB_IS_WRITE_ONLY) && !panel->port.id.firmware)
		panel_fail_no_answer(panel);
	if (target.model && target.model->name != panel->model->name)
		refuse("--model: the driver has identified %s as an %s", panel->node,
		       panel->model->name);
}

static int await_answer(const struct panel *panel)
{
	struct mtxorb_message question = message_of(MTXORB_OP_READ_VERSION, NULL, 0);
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
	bool was_offline = !strcmp(get(panel, "online"), "0");
	int ret = ioctl(panel->fd, MTXORB_IOC_COMMAND, message);
	u8 opcode = message->flags ? 0 : message->bytes[1];
	bool lock = opcode == MTXORB_OP_LOCK || opcode == MTXORB_OP_STORE_LOCK;

	if (ret < 0 && errno == EPERM && mtxorb_message_is_privileged(message) && geteuid())
		return -EACCES;
	if (ret < 0)
		return -errno;

	driver_describe_port(panel);

	return opcode == MTXORB_OP_RESET || (lock && was_offline) ? await_answer(panel) : ret;
}

static int finish(struct panel *panel)
{
	/* EPERM: a display data lock delays the screen, but the driver sends the rest. */
	return fsync(panel->fd) && errno != EPERM ? -errno : 0;
}

/* A pulse ends when its file closes, so that file must not be one that other programs share. */
static int make_pulse(struct panel *panel, const struct mtxorb_pulse *pulse)
{
	struct pollfd gone = { .fd = driver_open_node(panel) };
	int ret = ioctl(gone.fd, MTXORB_IOC_PULSE, pulse) ? -errno : 0;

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
	.connect = driver_connect,
	.identify = identify,
	.send = send_message,
	.finish = finish,
	.get = driver_get,
	.read_screen = read_screen,
	.borrow = driver_borrow,
	.give_back = driver_give_back,
	.hold_field = driver_hold_field,
	.pulse = make_pulse,
	.read_keymap = driver_read_keymap,
	.take_keys = driver_take_keys,
	.next_key = driver_next_key,
	.scan_one_wire = driver_scan_one_wire,
};
