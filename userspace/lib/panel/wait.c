// SPDX-License-Identifier: GPL-2.0
/*
 * For the programs that last: what they take of a panel, and the one place where they wait. With
 * the driver, panel_wait() rides out a panel that has gone; see driver/return.c.
 */

#include <unistd.h>

#include "panel.h"

static sigset_t old_signals;

/*
 * Takes a screen, and the lights that the caller has put into the holdings. The driver takes these
 * back when the program ends in any way. Without the driver the program has to, so it puts off the
 * signals that end it.
 */
int panel_borrow(struct panel *panel, unsigned int priority)
{
	panel->lasts = true;
	panel->held.priority = priority;
	panel->signal_fd = defer_signals(&old_signals);

	return panel->signal_fd < 0 ? panel->signal_fd : panel->backend->borrow(panel);
}

/* If a signal has come since panel_borrow(), that signal now ends the program. */
int panel_give_back(struct panel *panel)
{
	int ret = panel->backend->give_back(panel);

	panel->held = (struct holdings){ };
	panel->canvas = (struct canvas){ };
	panel->shows_cursor = false;
	close(panel->signal_fd);
	panel->signal_fd = -1;
	sigprocmask(SIG_SETMASK, &old_signals, NULL);

	return ret;
}

/* Returns 1 once the panel has all that was sent, or 0 while the driver waits for the panel. */
int panel_confirm(struct panel *panel)
{
	return panel->backend->confirm(panel);
}

/* From now on panel_wait() reports the keys of the program's screen. @flags are MTXORB_KEYS_*. */
int panel_take_keys(struct panel *panel, u32 flags)
{
	panel->lasts = true;
	panel->held.keys = true;
	panel->held.key_flags = flags;

	return panel->backend->take_keys(panel);
}

/*
 * Waits for a key, a signal, one of at most MAX_WAITED @others, or @timeout_ms unless that is
 * negative. Returns an enum wakeup, and may return WAKE_TIME early. While the panel is silent or
 * gone, a short timeout becomes a second, because nothing that the program draws could be seen.
 */
int panel_wait(struct panel *panel, struct pollfd *others, unsigned int count, int timeout_ms,
	       struct mtxorb_key *key)
{
	struct pollfd fds[1 + MAX_WAITED + 3] = { { panel->signal_fd, POLLIN, 0 } };
	int ret;

	for (unsigned int i = 0; i < count; i++)
		fds[1 + i] = (struct pollfd){ others[i].fd, others[i].events, 0 };
	ret = panel->backend->wait(panel, fds, 1 + count, timeout_ms, key);

	for (unsigned int i = 0; i < count; i++) {
		others[i].revents = fds[1 + i].revents;
		if (ret == WAKE_TIME && others[i].revents)
			ret = WAKE_OTHER;
	}

	return ret >= 0 && fds[0].revents ? WAKE_SIGNAL : ret;
}

/* Does what panel_wait() does, but returns WAKE_TIME only once the time is over. */
int panel_await(struct panel *panel, struct pollfd *others, unsigned int count, int timeout_ms,
		struct mtxorb_key *key)
{
	s64 end = timeout_ms < 0 ? INT64_MAX : now_ms() + timeout_ms;
	int ret;

	do
		ret = panel_wait(panel, others, count, ms_until(end), key);
	while (ret == WAKE_TIME && ms_until(end));

	return ret;
}
