// SPDX-License-Identifier: GPL-2.0
/*
 * A pseudo-terminal that behaves like a serial port with a panel on it.
 *
 * A real port receives nothing while it is closed, and drops its unread input at the last close. A
 * pty would keep all of that for the next program, so this file does the dropping. The master
 * reports a hang-up whenever no program has the slave open, and recovers at the next open.
 */
#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lib.h"

#define PTS "/dev/pts/"

/* Opens the slave for one ioctl. The master reports no hang-up before the slave's first close. */
static bool slave_ioctl(const struct pty *pty, unsigned long request, unsigned long argument)
{
	int slave = open(pty->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	bool good = slave >= 0 && !ioctl(slave, request, argument);

	if (slave >= 0)
		close(slave);
	return good;
}

/* With echo on, the panel would get its own replies back as text. */
static bool make_raw(const struct pty *pty)
{
	struct termios2 mode = {
		.c_cflag = B19200 | CS8 | CREAD | CLOCAL,
		.c_cc[VMIN] = 1,
	};

	return slave_ioctl(pty, TCSETS2, (unsigned long)&mode);
}

/* The watch is edge-triggered, because a hang-up would otherwise end every sleep at once. */
static int watch_master(const struct pty *pty, int operation)
{
	struct epoll_event event = { .events = EPOLLIN | EPOLLET };

	return epoll_ctl(pty->events, operation, pty->master, &event);
}

static bool points_to(const char *path, const char *prefix, size_t size)
{
	char target[64] = "";

	return readlink(path, target, sizeof(target) - 1) > 0 && !strncmp(target, prefix, size);
}

/* @symlink_path may be NULL. */
int pty_open(struct pty *pty, const char *symlink_path)
{
	pty->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (pty->master < 0 || grantpt(pty->master) || unlockpt(pty->master) ||
	    ptsname_r(pty->master, pty->path, sizeof(pty->path)))
		return system_failure("cannot create a pty");

	pty->events = epoll_create1(EPOLL_CLOEXEC);
	if (pty->events < 0 || !make_raw(pty) || watch_master(pty, EPOLL_CTL_ADD))
		return failure(errno, "cannot set up %s: %m", pty->path);

	if (!symlink_path)
		return 0;
	/* Remove a symlink that a killed program left behind, but no other kind of file. */
	if (points_to(symlink_path, PTS, strlen(PTS)))
		unlink(symlink_path);
	if (symlink(pty->path, symlink_path))
		return failure(errno, "cannot create the symlink %s: %m", symlink_path);
	pty->symlink = symlink_path;
	return 0;
}

void pty_close(struct pty *pty)
{
	if (pty->symlink && points_to(pty->symlink, pty->path, sizeof(pty->path)))
		unlink(pty->symlink);
}

/* Finds out whether a program has the slave open. If none has, drops the slave's unread input. */
static void check_use(struct pty *pty)
{
	struct pollfd master = { .fd = pty->master };

	pty->in_use = poll(&master, 1, 0) <= 0 || !(master.revents & POLLHUP);
	if (pty->in_use || !pty->may_hold_input)
		return;

	pty->may_hold_input = false;
	if (!slave_ioctl(pty, TCFLSH, TCIFLUSH))
		warning("cannot drop the unread input of %s: %m", pty->path);
}

/* Never waits. A result below @room means that the program has written no more. */
size_t pty_read(struct pty *pty, u8 *bytes, size_t room)
{
	struct epoll_event event;
	size_t size = 0;

	/* Take the event before the read, so that any later byte or close raises a new event. */
	epoll_wait(pty->events, &event, 1, 0);
	while (size < room) {
		ssize_t got = read(pty->master, bytes + size, room - size);

		if (got <= 0)
			break;
		size += got;
	}
	/* Renewing the watch raises an event for the bytes that did not fit. */
	if (size == room)
		watch_master(pty, EPOLL_CTL_MOD);
	check_use(pty);
	return size;
}

/* As on a real serial line, bytes are lost if the port is closed or has no room for them. */
void pty_write(struct pty *pty, const u8 *bytes, size_t size)
{
	if (!size || !pty->in_use)
		return;

	pty->may_hold_input = true;
	if (write(pty->master, bytes, size) < 0 && errno != EAGAIN)
		warning("cannot write to %s: %m", pty->path);
}
