// SPDX-License-Identifier: GPL-2.0
/*
 * Finds and opens the driver's node, and with it a screen.
 *
 * A screen belongs to an open file. So "mtxorbctl screen" leaves its file open for the programs
 * that it starts, and describes the file in a variable of the environment. The variable holds the
 * members of struct enclosing_screen, separated by commas.
 */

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

static bool same_device(const char *a, const char *b)
{
	struct stat first, second;

	return !stat(a, &first) && !stat(b, &second) && S_ISCHR(first.st_mode) &&
	       S_ISCHR(second.st_mode) && first.st_rdev == second.st_rdev;
}

static bool is_target(const struct panel *panel)
{
	int enclosing = driver_enclosing_screen(NULL).index;
	char bus[32];

	if (target.device)
		return same_device(target.device, panel->node) ||
		       (!panel->index && same_device(target.device, "/dev/lcd"));
	if (target.port)
		return same_device(target.port, panel->port_name);
	if (target.bus < 0)
		return enclosing < 0 || panel->index == enclosing;

	snprintf(bus, sizeof(bus), "/dev/i2c-%d", target.bus);

	return !strcmp(bus, panel->port_name) &&
	       (target.address < 0 || target.address == (int)panel->port.speed_or_address);
}

/* Describes the panel that the options select. Returns -ENODEV, with no text, if there is none. */
int driver_find(struct panel *panel)
{
	struct panel other;
	int found = -1;

	for (int index = driver_next(0); index >= 0; index = driver_next(index + 1)) {
		driver_describe(&other, index);
		if (!is_target(&other))
			continue;
		if (found >= 0)
			return refusal("there are several panels: %s",
				       "see 'mtxorbctl list', then use --device");
		found = index;
	}
	if (found < 0)
		return -ENODEV;
	driver_describe(panel, found);

	return 0;
}

/* Reading serves only for warnings and for a listener's keys, so the permission to write may do. */
int driver_open_node(const struct panel *panel)
{
	int fd = open(panel->node, O_RDWR | O_CLOEXEC);

	if (fd < 0 && errno == EACCES)
		fd = open(panel->node, O_WRONLY | O_CLOEXEC);

	return fd < 0 ? system_failure(panel->node) : fd;
}

/* Returns 0 if @fd has a screen of its own on the panel, and -ENODEV if that screen is gone. */
static int check_screen(const struct panel *panel, int fd)
{
	struct stat file, node;
	u64 since;

	if (fd < 0 || fstat(fd, &file) || stat(panel->node, &node) || !S_ISCHR(file.st_mode) ||
	    file.st_rdev != node.st_rdev)
		return -EBADF;

	return ioctl(fd, MTXORB_IOC_SHOWN, &since) ? -errno : 0;
}

/* Python and sudo close the other descriptors of a child, but leave it the standard output. */
int driver_connect(struct panel *panel)
{
	struct enclosing_screen enclosing = driver_enclosing_screen(panel);
	int fd = enclosing.fd, ret = check_screen(panel, fd);

	if (ret && ret != -ENODEV) {
		fd = STDOUT_FILENO;
		ret = check_screen(panel, fd);
	}
	if (ret == -ENODEV && enclosing.index >= 0)
		return failure(ESTALE,
			       "%s: 'mtxorbctl screen' cannot follow a replug; start it again",
			       panel->node);

	panel->fd = ret ? driver_open_node(panel) : fcntl(fd, F_DUPFD_CLOEXEC, 0);

	return min(panel->fd, 0);
}

void driver_disconnect(struct panel *panel)
{
	if (panel->keys_fd >= 0)
		close(panel->keys_fd);
	if (panel->fd >= 0)
		close(panel->fd);
	panel->keys_fd = -1;
	panel->fd = -1;
}

static int lend(struct panel *panel, const char *what, u8 opcode, const u8 *arguments, size_t count)
{
	struct mtxorb_message message = message_of(opcode, arguments, count);

	message.flags = MTXORB_MESSAGE_UNTIL_CLOSE;
	/* A command lock or another model may refuse the lights, and the text matters more. */
	if (!ioctl(panel->fd, MTXORB_IOC_COMMAND, &message) || errno != EBUSY)
		return 0;

	return panel_explain(panel, what, opcode, -EBUSY);
}

static int take_holdings(struct panel *panel)
{
	const struct holdings *held = &panel->held;
	u32 priority = held->priority;
	int ret = 0;

	if (priority && ioctl(panel->fd, MTXORB_IOC_SCREEN, &priority) && errno != ENODEV)
		return failure(errno, "%s: all %d screens are in use; end a menu, an alert or a %s",
			       panel->node, MTXORB_MAX_SCREENS, "'mtxorbctl screen'");
	if (held->backlight)
		ret = lend(panel, "backlight", MTXORB_OP_BACKLIGHT_ON, BYTES(0));
	for (u8 led = 0; led < MTXORB_INDICATORS; led++) {
		u8 colour = held->leds[led] - 1;

		if (held->leds[led])
			ret = lend(panel, "--led", MTXORB_OP_LED, BYTES(led, colour)) ?: ret;
	}

	return ret;
}

/*
 * The holdings go with a file that no other program has. The old file closes last, so that a light
 * which both hold does not flicker.
 */
int driver_borrow(struct panel *panel)
{
	int old_fd = panel->fd, ret;

	panel->fd = -1;
	driver_disconnect(panel);
	panel->fd = driver_open_node(panel);
	ret = panel->fd < 0 ? panel->fd : take_holdings(panel);
	if (old_fd >= 0)
		close(old_fd);

	return ret;
}

static int describe_screen(const struct panel *panel, int fd, int id)
{
	char value[64];

	snprintf(value, sizeof(value), "%d,%d,%u,%d", panel->index, fd, panel->held.priority, id);

	return setenv(SCREEN_VARIABLE, value, 1);
}

/* Our children then use this panel, and their dialogs cover ours. They do not get our screen. */
void driver_name_panel_to_children(const struct panel *panel)
{
	describe_screen(panel, INT32_MAX, 0);
}

/* Makes the screen that driver_borrow() has taken the standard output, and lets it outlive exec. */
int driver_hand_down_screen(const struct panel *panel)
{
	int fd = fcntl(panel->fd, F_DUPFD, FIRST_FREE_FD);

	if (fd < 0 || dup2(fd, STDOUT_FILENO) < 0 || describe_screen(panel, fd, getpid()))
		return system_failure("cannot pass the screen on");

	return 0;
}

void driver_warn_of_outage(const struct panel *panel)
{
	static bool warned;

	if (!warned)
		warning("%s: the panel does not answer; the driver keeps trying", panel->node);
	warned = true;
}
