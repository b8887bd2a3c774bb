// SPDX-License-Identifier: GPL-2.0
/*
 * Lets a new "print --scroll" replace the one that is scrolling in the same cells.
 *
 * Each cell of each screen has two bytes of the driver's node, for record locks. The program that
 * scrolls locks the owner's bytes. A new program locks the challenger's bytes, and waits until it
 * gets the owner's. The owner looks for a challenger before each step, and then lets go. So the old
 * text is never drawn after the new, even if the new program exits at once.
 *
 * A step may be a minute away, so the new program also rings a bell. It opens the node for reading
 * and closes it, which the owner hears through inotify.
 */

#include <fcntl.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "driver.h"

/* An owner that is stopped, as by Ctrl-Z, must not block the new text. */
#define OWNER_WAIT_MS	3000
#define OWNER_POLL_MS	5

enum role { OWNER, CHALLENGER, ROLES };

/* Locks belong to an open file, and the programs inside "mtxorbctl screen" share panel->fd. */
static int lock_fd = -1;
static int bell_fd = -1;
static s64 asked_at;

static struct flock lock_of(const struct panel *panel, enum role role, short type,
			    unsigned int first, unsigned int count)
{
	off_t block = (off_t)driver_enclosing_screen(panel).id * ROLES + role;

	return (struct flock){
		.l_type = type, .l_start = block * MTXORB_MAX_CELLS + first, .l_len = count,
	};
}

static bool set_lock(struct flock lock)
{
	return !fcntl(lock_fd, F_OFD_SETLK, &lock);
}

static bool try_to_own(const struct panel *panel, unsigned int first, unsigned int count)
{
	return set_lock(lock_of(panel, OWNER, F_WRLCK, first, count)) &&
	       set_lock(lock_of(panel, CHALLENGER, F_UNLCK, first, count));
}

/* The locks of a panel that has gone are of no use on the next. */
void driver_forget_fields(void)
{
	if (lock_fd >= 0) {
		close(lock_fd);
		close(bell_fd);
	}
	lock_fd = -1;
	bell_fd = -1;
}

static void ask(const struct panel *panel, unsigned int first, unsigned int count)
{
	asked_at = now_ms();
	set_lock(lock_of(panel, CHALLENGER, F_RDLCK, first, count));
	if (!try_to_own(panel, first, count))
		close(open(panel->node, O_RDONLY | O_CLOEXEC));
}

/* Returns a descriptor that is readable when the bell has rung, or -1. Reading silences it. */
int driver_field_bell(void)
{
	return bell_fd;
}

bool driver_hold_field(const struct panel *panel, enum field_step step, unsigned int first,
		       unsigned int count)
{
	struct flock challenge = lock_of(panel, CHALLENGER, F_WRLCK, first, count);

	if (lock_fd < 0 && panel->fd >= 0)
		lock_fd = driver_open_node(panel);
	if (lock_fd < 0)
		return step != FIELD_LEAVE;
	if (bell_fd < 0) {
		bell_fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
		inotify_add_watch(bell_fd, panel->node, IN_CLOSE_NOWRITE);
	}

	if (step == FIELD_ASK) {
		ask(panel, first, count);
		return true;
	}

	if (step == FIELD_TAKE) {
		while (!try_to_own(panel, first, count) && now_ms() - asked_at < OWNER_WAIT_MS)
			usleep(OWNER_POLL_MS * 1000);
		return true;
	}

	if (step == FIELD_KEEP &&
	    (fcntl(lock_fd, F_OFD_GETLK, &challenge) || challenge.l_type == F_UNLCK)) {
		/* An owner that was stopped may have let go by now. */
		try_to_own(panel, first, count);
		return true;
	}

	set_lock(lock_of(panel, OWNER, F_UNLCK, first, count));
	set_lock(lock_of(panel, CHALLENGER, F_UNLCK, first, count));

	return false;
}
