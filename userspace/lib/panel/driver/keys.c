// SPDX-License-Identifier: GPL-2.0
/* Takes the panel's keys from the driver, and remaps them through its input device. */

#include <fcntl.h>
#include <glob.h>
#include <linux/input.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "driver.h"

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

/* @text is as for parse_keymap(). */
int driver_set_keymap(const struct panel *panel, const char *text)
{
	u16 keymap[MTXORB_KEYS] = { };
	int fd, ret = panel_require_keys(panel) ?: parse_keymap(text, panel->model, keymap);

	if (ret)
		return ret;
	fd = open_event_device(panel);
	if (fd < 0)
		return panel_explain(panel, "keymap", 0, -errno);

	for (unsigned int i = 0; !ret && i < MTXORB_KEYS; i++) {
		unsigned int scan_and_code[2] = { MTXORB_KEY_FIRST + i, keymap[i] };

		if (keymap[i] && ioctl(fd, EVIOCSKEYCODE, scan_and_code))
			ret = panel_explain(panel, "keymap", 0, -errno);
	}
	close(fd);

	return ret;
}

int driver_read_keymap(const struct panel *panel, struct mtxorb_keymap *keymap)
{
	return ioctl(panel->fd, MTXORB_IOC_KEYMAP, keymap) ? system_failure(panel->node) : 0;
}

/* A panel that has gone, or has no keys, gives none. The next panel may. */
int driver_take_keys(struct panel *panel)
{
	if (panel->offline)
		driver_warn_of_outage(panel);
	panel->keys_fd = ioctl(panel->fd, MTXORB_IOC_KEYS, &panel->held.key_flags);
	if (panel->keys_fd >= 0 || panel->fd < 0 || errno == ENODEV || errno == EOPNOTSUPP)
		return 0;
	if (errno == EBUSY)
		return failure(EBUSY, "%s: another program has the keypad to itself", panel->node);
	if (errno == EBADF)
		return failure(EACCES, "%s: reading the keys needs permission to read this node",
			       panel->node);

	return system_failure(panel->node);
}
