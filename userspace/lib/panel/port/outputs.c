// SPDX-License-Identifier: GPL-2.0
/* Switches outputs without the driver. The driver's worker/outputs.c explains the method. */

#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "port.h"

#define ANSWERED_COPIES		2
#define UNANSWERED_COPIES	3

static int send_copy(struct panel *panel, u8 output, bool on)
{
	u8 bytes[] = { MTXORB_PREFIX, on ? MTXORB_OP_GPO_ON : MTXORB_OP_GPO_OFF, output };
	size_t length = mtxorb_command_translate(panel->model, bytes, sizeof(bytes));

	return port_send_whole(&panel->port, bytes, length, false);
}

static int send_blindly(struct panel *panel, u8 output, bool on)
{
	int ret = 0;

	for (int i = 0; i < UNANSWERED_COPIES; i++)
		ret = send_copy(panel, output, on) ?: ret;

	return ret;
}

/* Returns 0 once the panel has confirmed the command. If it does not, it is sent @at_rest. */
int port_switch_output(struct panel *panel, u8 output, bool on, bool at_rest)
{
	/* Some of the manuals say that Remember also stores outputs. */
	int ret = panel_has(panel, MTXORB_HAS_REMEMBER) ? mtxorb_remember_off(&panel->port) : 0;

	if (panel_has(panel, MTXORB_IS_WRITE_ONLY))
		return ret ?: send_blindly(panel, output, on);

	for (int i = 0; !ret && i < ANSWERED_COPIES; i++)
		ret = send_copy(panel, output, on) ?: mtxorb_ping(&panel->port);
	if (!ret)
		return 0;
	send_blindly(panel, output, at_rest);

	return -EIO;
}

/* The pulse ends early if the other end of @parent_fd is shut. */
static int time_pulse(struct panel *panel, const struct mtxorb_pulse *pulse, int parent_fd)
{
	int ret = port_switch_output(panel, pulse->output, pulse->on, !pulse->on);

	if (ret)
		return ret;
	poll(&(struct pollfd){ parent_fd, POLLIN, 0 }, 1, pulse->ms);

	return port_switch_output(panel, pulse->output, !pulse->on, !pulse->on);
}

/* A child in a session of its own does the timing, so stopping or killing the command is safe. */
int port_pulse(struct panel *panel, const struct mtxorb_pulse *pulse)
{
	struct pollfd events[2] = { };
	int ends[2], status = 1;
	sigset_t old_signals;
	pid_t child;

	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends))
		return -errno;

	events[0] = (struct pollfd){ defer_signals(&old_signals), POLLIN, 0 };
	events[1] = (struct pollfd){ ends[0], POLLIN, 0 };
	signal(SIGCHLD, SIG_DFL);
	child = fork();
	if (!child) {
		setsid();
		close(ends[0]);
		_exit(time_pulse(panel, pulse, ends[1]) ? EXIT_FAILURE : EXIT_SUCCESS);
	}

	close(ends[1]);
	poll(events, ARRAY_SIZE(events), -1);
	close(ends[0]);
	if (child > 0)
		waitpid(child, &status, 0);
	close(events[0].fd);
	sigprocmask(SIG_SETMASK, &old_signals, NULL);

	return status ? -EIO : 0;
}
