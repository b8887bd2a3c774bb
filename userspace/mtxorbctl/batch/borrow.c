// SPDX-License-Identifier: GPL-2.0
/*
 * Borrows a screen, and perhaps lights, for a while. The driver takes these back when the program
 * ends in any way. Without the driver the program has to, so it puts off the signals that end it.
 */

#include <unistd.h>

#include "batch.h"

static sigset_t old_signals;
static int signal_fd;

/* Returns a descriptor that is readable once a signal is waiting to end the program. */
int borrow_begin(struct batch *batch, unsigned int priority)
{
	struct panel *panel = &batch->panel;

	signal_fd = defer_signals(&old_signals);
	if (panel->backend->borrow)
		panel->backend->borrow(panel, priority);

	return signal_fd;
}

/* Sleeps for @wait_ms, or for ever if that is negative. Returns false if a signal has come. */
bool borrow_wait(int wait_ms)
{
	struct pollfd ending = { signal_fd, POLLIN, 0 };

	return poll(&ending, 1, wait_ms) <= 0;
}

/*
 * Sends what is in @batch, and gives everything back. Without the driver the screen is cleared. If
 * a signal has come in the meantime, that signal now ends the program.
 */
void borrow_end(struct batch *batch)
{
	struct panel *panel = &batch->panel;

	batch_add_workaround(batch, "text", MTXORB_OP_CLEAR, NO_BYTES);
	batch_send(batch);
	if (panel->backend->give_back)
		panel->backend->give_back(panel);
	panel_catch_up(panel);

	close(signal_fd);
	sigprocmask(SIG_SETMASK, &old_signals, NULL);
}
