// SPDX-License-Identifier: GPL-2.0
/*
 * Waits with the driver. The driver itself redraws a panel that was only silent. A panel that was
 * unplugged returns as a new device, so this file opens it, takes the holdings and redraws.
 */

#include <sys/inotify.h>
#include <unistd.h>

#include "driver.h"

/* The kernel makes the node, and udev then lets the group open it. Without inotify, look anyway. */
#define NODE_EVENTS	(IN_CREATE | IN_ATTRIB)
#define LOOK_MS		1000

static bool watching;
static int nodes_fd;

static void drain(int fd)
{
	char events[4096];

	while (read(fd, events, sizeof(events)) > 0)
		;
}

static void redraw_everything(struct canvas *canvas)
{
	for (unsigned int i = 0; i < MTXORB_MAX_CELLS; i++)
		canvas->draft.cells[i] = canvas->draft.cells[i] ?: canvas->painted[i];
}

/* Returns WAKE_TIME while the panel cannot be opened yet. */
static int look_for_panel(struct panel *panel)
{
	int ret;

	if (driver_find(panel))
		return WAKE_TIME;
	ret = panel->held.priority ? driver_borrow(panel) : driver_connect(panel);
	if (panel->fd < 0) {
		panel->fd = -1;
		return ret == -ESTALE ? ret : WAKE_TIME;
	}

	close(nodes_fd);
	watching = false;
	if (ret)
		warning("%s", error_text());
	ret = panel->held.keys ? driver_take_keys(panel) : 0;
	if (!ret && panel->canvas.draft.columns) {
		redraw_everything(&panel->canvas);
		ret = panel_paint(panel);
	}

	return ret ?: WAKE_RETURN;
}

static int await_panel(struct panel *panel, struct pollfd *fds, unsigned int count)
{
	/* The node may have come before the watch began, so the first look does not wait. */
	if (!watching) {
		watching = true;
		nodes_fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
		inotify_add_watch(nodes_fd, "/dev", NODE_EVENTS);
	} else {
		fds[count] = (struct pollfd){ nodes_fd, POLLIN, 0 };
		poll(fds, count + 1, LOOK_MS);
		drain(nodes_fd);
	}

	return look_for_panel(panel);
}

/* Unless an option names the panel, the one to wait for is the one with the same node. */
static void let_go(struct panel *panel)
{
	static char node[sizeof(panel->node)];

	warning("%s: the panel has gone; waiting for its return", panel->node);
	driver_disconnect(panel);
	driver_forget_fields();
	if (!target.device && !target.port && target.bus < 0)
		target.device = memcpy(node, panel->node, sizeof(node));
}

int driver_wait(struct panel *panel, struct pollfd *fds, unsigned int count, int timeout_ms,
		struct mtxorb_key *key)
{
	struct pollfd *keys = &fds[count], *bell = keys + 1, *node = keys + 2;

	if (panel->fd < 0)
		return await_panel(panel, fds, count);

	/* Nobody can see text move on a silent panel. */
	if (timeout_ms > 0 && timeout_ms < LOOK_MS &&
	    !strcmp(driver_get(panel, "online") ?: "", "0"))
		timeout_ms = LOOK_MS;

	/* The keys' descriptor reports a panel that has gone too. */
	*keys = (struct pollfd){ panel->keys_fd, POLLIN, 0 };
	*bell = (struct pollfd){ driver_field_bell(), POLLIN, 0 };
	*node = (struct pollfd){ panel->keys_fd < 0 ? panel->fd : -1, 0, 0 };
	poll(fds, count + 3, timeout_ms);

	if (bell->revents)
		drain(bell->fd);
	if (keys->revents && read(keys->fd, key, sizeof(*key)) > 0)
		return WAKE_KEY;
	if (keys->revents || node->revents)
		let_go(panel);

	return WAKE_TIME;
}
