// SPDX-License-Identifier: GPL-2.0
/*
 * "echo > /dev/lcd" makes a plain file if the driver is not there yet. The kernel then cannot
 * create its node, and every later write succeeds and shows nothing. These functions cure that.
 */

#include <limits.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "ctl.h"

#define LCD_NODE	"/dev/lcd"
#define LCD_SYSFS	"/sys/class/misc/lcd"

static void move_plain_file_aside(const char *node)
{
	struct stat status;
	char aside[64];

	if (lstat(node, &status) || !S_ISREG(status.st_mode))
		return;

	snprintf(aside, sizeof(aside), "%s.stray", node);
	if (!rename(node, aside))
		warnx("%s was a plain file, written before the driver was there; it is now %s; %s",
		      node, aside, "restart any program that still has the file open");
	else if (errno != ENOENT)
		warn("%s is a plain file, which only root can move out of the driver's way", node);
}

/* Creates @node if the kernel has the @device, which is a directory in sysfs, but not the node. */
static void create_missing_node(const char *node, const char *device)
{
	const char *numbers = access(node, F_OK) ? small_file("%s/dev", device) : NULL;
	char path[PATH_MAX], *colon;
	unsigned long major_number;
	FILE *file;

	if (!numbers)
		return;

	major_number = strtoul(numbers, &colon, 10);
	if (*colon != ':')
		return;
	if (mknod(node, S_IFCHR | 0600, makedev(major_number, strtoul(colon + 1, NULL, 10)))) {
		/* udev runs this for several panels at once. */
		if (errno != EEXIST)
			warn("cannot create %s", node);
		return;
	}

	/* This event makes udev give the node its group and its permissions. */
	snprintf(path, sizeof(path), "%s/uevent", device);
	file = fopen(path, "we");
	if (file) {
		fputs("change", file);
		fclose(file);
	}
}

static void repair(const char *node, const char *device)
{
	move_plain_file_aside(node);
	create_missing_node(node, device);
}

/* Before the driver has a panel, this clears the way, so that the kernel can create the nodes. */
void nodes_repair(void)
{
	char node[32], device[64];

	repair(LCD_NODE, LCD_SYSFS);
	for (int index = 0; index < MAX_PANELS; index++) {
		snprintf(node, sizeof(node), PANEL_NODE, index);
		snprintf(device, sizeof(device), PANEL_SYSFS, index);
		repair(node, device);
	}
}
