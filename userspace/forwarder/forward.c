// SPDX-License-Identifier: GPL-2.0
/* Connects the emulated panel to the driver's node, and notices when the real panel has gone. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "forward.h"

/* Makes @panel the one that the caller is to fit to the link. It is as large as most models get. */
void forward_init(struct forward *forward, struct emu_panel *panel)
{
	forward->node = -1;
	forward->keys = -1;
	forward_reset_outputs(forward);

	emu_init(panel, emu_find_model("LK404-25"));
	memset(panel->eeprom.screen, ' ', sizeof(panel->eeprom.screen));
	panel->lenient = true;
	panel->listener = forward_command;
	panel->listener_context = forward;
}

static void disconnect(struct forward *forward)
{
	forward_close_keys(forward);
	close(forward->node);
	forward->node = -1;
}

/* Returns whether open() gives @error for a panel that is away, or that udev has yet to share. */
static bool means_absent(const struct forward *forward, int error)
{
	return error == ENOENT || error == ENXIO || error == ENODEV ||
	       (error == EACCES && forward->has_started);
}

/*
 * Opens the driver's node, and makes the emulated panel match the real one. Returns false after an
 * error. A panel that is not there or not ready yet is no error.
 */
bool forward_connect(struct forward *forward)
{
	static struct emu_panel real;
	struct stat node;

	forward->node = open(forward->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (forward->node < 0 || fstat(forward->node, &node))
		return means_absent(forward, errno) ||
		       print_error("%s: %s", forward->path, strerror(errno));

	snprintf(forward->directory, sizeof(forward->directory), "/sys/dev/char/%u:%u",
		 major(node.st_rdev), minor(node.st_rdev));
	if (!forward_describe(forward, &real)) {
		disconnect(forward);
		return forward->has_started ||
		       print_error("%s: expected the driver's node, such as /dev/mtxorb0",
				   forward->path);
	}

	emu_become(&forward->link->panel, &real);
	forward_open_keys(forward);
	forward->known = false;
	/* The screen of a program that has ended must not cover what others draw now. */
	if (!forward->pty->in_use)
		forward->stale_bytes = forward->link->counters.rx_bytes;
	forward_finish_outputs(forward);
	forward_replay(forward);
	return true;
}

/*
 * Catches up with udev, which may still be at work on a new panel. The pty gets the node's group,
 * so that a group that may read and write the node may use the pty.
 */
void forward_look(struct forward *forward)
{
	struct stat node, pty;
	mode_t mode;

	if (fstat(forward->node, &node) || stat(forward->pty->path, &pty))
		return;

	mode = (node.st_mode & 0060) == 0060 ? 0660 : 0600;
	if ((pty.st_gid != node.st_gid || (pty.st_mode & 0777) != mode) &&
	    (chown(forward->pty->path, -1, node.st_gid) || chmod(forward->pty->path, mode)) &&
	    !forward->reported_group) {
		forward->reported_group = true;
		print_error("cannot share %s with the group of %s: %s", forward->pty->path,
			    forward->path, strerror(errno));
	}
}

void forward_poll_fds(const struct forward *forward, struct pollfd fds[FORWARD_FDS])
{
	fds[0] = (struct pollfd){ forward->node, 0, 0 };
	fds[1] = (struct pollfd){ forward->keys, POLLIN, 0 };
}

/* Call this first after each poll(). If the real panel has gone, this sets forward->node to -1. */
void forward_notice_removal(struct forward *forward, const struct pollfd fds[FORWARD_FDS])
{
	forward->has_started = true;
	if (fds[0].revents)
		disconnect(forward);
}

/* Call this after pty_service(). */
void forward_service(struct forward *forward, const struct pollfd fds[FORWARD_FDS])
{
	if (!forward->pty->in_use) {
		forward_reset_settings(forward);
		forward_reset_outputs(forward);
	}
	if (forward->node < 0)
		return;

	if (fds[1].revents)
		forward_keys(forward);
	forward_screen(forward);
}
