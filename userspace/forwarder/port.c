// SPDX-License-Identifier: GPL-2.0
/* A virtual port: a pty, and behind it an emulated panel whose input and output take no time. */
#include <err.h>
#include <sys/stat.h>
#include <unistd.h>

#include "forward.h"

/*
 * The pty gets the node's group, so that a group that may read and write the node may use the pty.
 * Call this again and again, because udev may still be at work on a new panel.
 */
static void share_like_node(struct port *port)
{
	const char *path = port->pty.path;
	struct stat node, pty;
	mode_t mode;

	if (fstat(port->real->fd, &node) || stat(path, &pty))
		return;

	mode = (node.st_mode & 0060) == 0060 ? 0660 : 0600;
	if ((pty.st_gid != node.st_gid || (pty.st_mode & 0777) != mode) &&
	    (chown(path, -1, node.st_gid) || chmod(path, mode)) && !port->reported_group) {
		port->reported_group = true;
		warn("cannot share %s with the group of %s", path, port->real->node);
	}
}

/* Until there is a real panel, the emulated one is as large as most models get. */
int forward_open(struct port *port, const char *symlink_path)
{
	struct emu_panel *panel = &port->emulated;

	emu_init(panel, emu_find_model("LK404-25"));
	memset(panel->eeprom.screen, ' ', sizeof(panel->eeprom.screen));
	panel->lenient = true;
	panel->listener = forward_command;
	panel->listener_context = port;
	emu_power_on(panel, now_ms() * EMU_MS);
	forward_reset_outputs(port);

	return pty_open(&port->pty, symlink_path);
}

/* For a model that only the driver knows, the MOS will do: it comes in any size. */
static void imitate(struct emu_panel *panel, const struct panel *real)
{
	const char *name = panel_get(real, "model") ?: "";
	const struct emu_model *model = emu_find_model(name);
	static struct emu_panel twin;

	emu_init(&twin, model ?: emu_find_model("MOS"));
	if (model)
		twin.type = emu_find_type(name);
	emu_set_size(&twin, real->model->columns, real->model->rows);
	if (real->port.id.firmware >= 0x10)
		twin.firmware = real->port.id.firmware;
	emu_set_reading(&twin, "rom", mtxorb_rom_names[real->rom]);
	emu_become(panel, &twin);
}

/* Makes the emulated panel match a real one that has just appeared, and brings that up to date. */
void forward_meet_panel(struct port *port)
{
	imitate(&port->emulated, port->real);
	port->known = false;
	/* The screen of a program that has ended must not cover what others draw now. */
	if (!port->pty.in_use)
		port->has_drawn = false;
	forward_finish_outputs(port);
	forward_replay(port);
}

static void send_reply(struct port *port)
{
	pty_write(&port->pty, port->emulated.reply, port->emulated.reply_size);
}

/* Runs the emulated panel's timers and the program's bytes, and forwards the result. */
void forward_service(struct port *port)
{
	struct emu_panel *panel = &port->emulated;
	u8 bytes[4096];
	size_t size = pty_read(&port->pty, bytes, sizeof(bytes));
	u64 now = now_ms() * EMU_MS;

	if (emu_next_timer(panel) <= now) {
		emu_tick(panel, now);
		send_reply(port);
	}
	for (size_t i = 0; i < size; i++) {
		emu_feed_leniently(panel, bytes[i], now);
		send_reply(port);
		port->has_drawn = true;
	}
	if (size && size < sizeof(bytes))
		emu_input_paused(panel, now);

	if (!port->pty.in_use) {
		forward_reset_settings(port);
		forward_reset_outputs(port);
	}
	if (port->real->fd >= 0) {
		share_like_node(port);
		forward_screen(port);
	}
}

/* A key that the emulated model lacks is sent as its letter. */
void forward_key(struct port *port, char letter, bool down)
{
	if (!emu_key(&port->emulated, letter, down, now_ms() * EMU_MS) && down)
		emu_emit(&port->emulated, letter);
	send_reply(port);
}
