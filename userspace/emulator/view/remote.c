// SPDX-License-Identifier: GPL-2.0
/* --view: draws the panel of another emulator process, through its control socket. */
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "../control/control.h"
#include "../util/util.h"
#include "view.h"

#define REFRESH_MS 50

enum { FD_SOCKET, FD_SIGNALS, FD_TERMINAL, FDS };

struct viewer {
	int fd;
	char input[8192];
	size_t size;
	unsigned int unanswered;
};

/* Returns false once the emulator has closed the connection. */
static bool take_replies(struct viewer *viewer)
{
	ssize_t got = read(viewer->fd, viewer->input + viewer->size,
			   sizeof(viewer->input) - viewer->size);

	if (got <= 0)
		return false;
	viewer->size += got;
	for (;;) {
		char *end = memchr(viewer->input, '\n', viewer->size);

		if (!end)
			return true;
		*end++ = '\0';
		if (!strncmp(viewer->input, "ok {", 4))
			terminal_show(viewer->input);
		viewer->unanswered--;
		viewer->size -= end - viewer->input;
		memmove(viewer->input, end, viewer->size);
	}
}

/* Returns false if the user asked to quit. */
static bool take_keys(struct viewer *viewer)
{
	int key;

	for (key = terminal_key(); key > 0; key = terminal_key())
		viewer->unanswered += dprintf(viewer->fd, "tap %c\n", key) > 0;
	return key != TERMINAL_QUIT;
}

static void watch(struct viewer *viewer, int signal_fd)
{
	struct pollfd fds[FDS] = {
		[FD_SOCKET] = { .fd = viewer->fd, .events = POLLIN },
		[FD_SIGNALS] = { .fd = signal_fd, .events = POLLIN },
		[FD_TERMINAL] = { .fd = STDIN_FILENO, .events = POLLIN },
	};
	uint64_t refresh_at = 0;

	for (;;) {
		int signo;

		if (!viewer->unanswered && clock_now() >= refresh_at) {
			viewer->unanswered += dprintf(viewer->fd, "dump\n") > 0;
			refresh_at = clock_now() + REFRESH_MS * EMU_MS;
		}
		if (poll(fds, FDS, REFRESH_MS) <= 0)
			continue;

		signo = signals_next(signal_fd);
		if (signo == SIGWINCH)
			terminal_resize();
		else if (signo || (fds[FD_TERMINAL].revents & ~POLLIN))
			return;
		if ((fds[FD_SOCKET].revents && !take_replies(viewer)) || !take_keys(viewer))
			return;
	}
}

/* Returns the connected socket, or -1 after printing an error. */
int remote_connect(const char *socket_path)
{
	int fd = socket_connect(socket_path);

	if (fd < 0)
		print_error("no emulator is listening on %s: %s", socket_path, strerror(errno));
	return fd;
}

bool remote_view_run(const char *socket_path, bool dots, int signal_fd)
{
	struct viewer viewer = { .fd = remote_connect(socket_path) };

	if (viewer.fd < 0)
		return false;
	if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
		return print_error("--view needs a terminal");
	if (!terminal_open(dots))
		return false;
	watch(&viewer, signal_fd);
	terminal_close();
	return true;
}
