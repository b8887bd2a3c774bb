// SPDX-License-Identifier: GPL-2.0
/*
 * Opens the driver's node, and with it a screen.
 *
 * A screen belongs to an open file. So "mtxorbctl screen" leaves its file open for the programs
 * that it starts, and describes the file in a variable of the environment. The variable holds the
 * members of struct enclosing_screen, separated by commas.
 */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "driver.h"

/* Shell scripts use the descriptors below this one for their own redirections. */
#define FIRST_FREE_FD	10

/* If @panel is not NULL, a screen on another panel counts as none. */
struct enclosing_screen driver_enclosing_screen(const struct panel *panel)
{
	const struct enclosing_screen none = { .index = -1, .fd = -1 };
	const char *text = getenv(SCREEN_VARIABLE);
	long numbers[4];

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		char word[16];

		if (!text)
			return none;
		text = split(text, ",", word, sizeof(word));
		if (!is_number(word, 0, INT32_MAX))
			return none;
		numbers[i] = strtol(word, NULL, 10);
	}
	if ((panel && numbers[0] != panel->index) || numbers[2] > MTXORB_MAX_PRIORITY)
		return none;

	return (struct enclosing_screen){ numbers[0], numbers[1], numbers[2], numbers[3] };
}

/* Reading serves only for warnings, so the permission to write is enough. */
int driver_open_node(const struct panel *panel)
{
	int fd = open(panel->node, O_RDWR | O_CLOEXEC);

	if (fd < 0 && errno == EACCES)
		fd = open(panel->node, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		err(EXIT_FAILURE, "%s", panel->node);

	return fd;
}

static bool has_own_screen(const struct panel *panel, int fd)
{
	struct stat file, node;
	u64 since;

	return fd >= 0 && !fstat(fd, &file) && !stat(panel->node, &node) && S_ISCHR(file.st_mode) &&
	       file.st_rdev == node.st_rdev && !ioctl(fd, MTXORB_IOC_SHOWN, &since);
}

/* Python and sudo close the other descriptors of a child, but leave it the standard output. */
void driver_connect(struct panel *panel)
{
	struct enclosing_screen enclosing = driver_enclosing_screen(panel);

	if (has_own_screen(panel, enclosing.fd))
		panel->fd = fcntl(enclosing.fd, F_DUPFD_CLOEXEC, 0);
	else if (has_own_screen(panel, STDOUT_FILENO))
		panel->fd = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
	else
		panel->fd = driver_open_node(panel);
}

void driver_borrow(struct panel *panel, unsigned int priority)
{
	u32 value = priority;

	close(panel->fd);
	panel->fd = driver_open_node(panel);
	if (!priority || !ioctl(panel->fd, MTXORB_IOC_SCREEN, &value))
		return;

	if (errno == ENOSPC)
		errx(EXIT_FAILURE,
		     "%s: all %d screens are in use; end a menu, an alert or a 'mtxorbctl screen'",
		     panel->node, MTXORB_MAX_SCREENS);
	err(EXIT_FAILURE, "%s: cannot get a screen", panel->node);
}

void driver_give_back(struct panel *panel)
{
	driver_borrow(panel, 0);
}

/* Makes the screen that driver_borrow() has taken the standard output, and lets it outlive exec. */
void driver_hand_down_screen(const struct panel *panel, unsigned int priority)
{
	int fd = fcntl(panel->fd, F_DUPFD, FIRST_FREE_FD);
	char value[64];

	snprintf(value, sizeof(value), "%d,%d,%u,%d", panel->index, fd, priority, getpid());
	if (fd < 0 || dup2(fd, STDOUT_FILENO) < 0 || setenv(SCREEN_VARIABLE, value, 1))
		err(EXIT_FAILURE, "cannot pass the screen on");
}
