// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps scrolling text off the screen while a menu has borrowed the screen.
 *
 * The programs use record locks on the driver's node. flock(2) cannot serve for this, because
 * "flock NODE mtxorbctl print --scroll" would wait for its own caller.
 *
 * The borrower locks byte 0. A program that scrolls locks the byte whose offset is its process ID,
 * so several programs can scroll at once. It holds that lock for one turn, which is one call of
 * batch_send(). Each side takes its own lock before it looks for the other side's, and so at least
 * one side sees the other.
 */

#include <fcntl.h>
#include <unistd.h>

#include "batch.h"

#define BORROWER_BYTE	0
#define TO_THE_END	0	/* as the length of a record lock */

/* A program that was stopped in its turn, as by Ctrl-Z, must not block the menu for ever. */
#define TURN_WAIT_MS	5000
#define TURN_POLL_MS	10

static void set_lock(const struct panel *panel, off_t byte, short type)
{
	struct flock lock = { .l_type = type, .l_start = byte, .l_len = 1 };

	fcntl(panel->fd, F_OFD_SETLK, &lock);
}

static bool is_locked_by_others(const struct panel *panel, off_t start, off_t length)
{
	struct flock lock = { .l_type = F_WRLCK, .l_start = start, .l_len = length };

	return !fcntl(panel->fd, F_OFD_GETLK, &lock) && lock.l_type != F_UNLCK;
}

/* Waits until no program has borrowed the screen, and keeps borrowers waiting until turn_end(). */
void turn_begin(const struct panel *panel)
{
	set_lock(panel, getpid(), F_WRLCK);
	while (is_locked_by_others(panel, BORROWER_BYTE, 1)) {
		turn_end(panel);
		usleep(SCROLL_STEP_MS * 1000);
		set_lock(panel, getpid(), F_WRLCK);
	}
}

void turn_end(const struct panel *panel)
{
	set_lock(panel, getpid(), F_UNLCK);
}

/* Blocks new turns until the panel is closed, and waits up to TURN_WAIT_MS for those under way. */
void turns_suspend(const struct panel *panel)
{
	long start = now_ms();

	set_lock(panel, BORROWER_BYTE, F_WRLCK);
	while (is_locked_by_others(panel, BORROWER_BYTE + 1, TO_THE_END) &&
	       now_ms() - start < TURN_WAIT_MS)
		usleep(TURN_POLL_MS * 1000);
}
