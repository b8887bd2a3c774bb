/* SPDX-License-Identifier: GPL-2.0 */
/* Starts programs in turn on one panel, presses their keys, and waits for what they show. */
#ifndef RIVALS_H
#define RIVALS_H

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>

#include "../selftests/lib/tool.h"
#include "stopwatch.h"

/* This is the period of LCDd, and about six periods of lcd4linux. */
#define SPREAD_US	125000

/* A finger stays on a key for about this long. */
#define HELD_US		100000

/* Asking the emulator for the result sooner would take the only CPU from the program. */
#define UNDISTURBED_US	300000

static struct rig rig;

static inline void await_text(const char *name, const char *text)
{
	if (!EVENTUALLY(strstr(emu(&rig, "get text"), text)))
		rig_fail("%s never showed '%s', but %s", name, text, emu(&rig, "get text"));
	emu_await(&rig, "idle", "1");
}

/* Presses and releases a key. Returns the time of the press, on the emulator's clock. */
static inline long timed_key(char key)
{
	int control = open(str("/dev/emu/%s", rig.slot), O_RDWR);
	char replies[128] = "";

	/* The emulator answers both in one turn, so the key goes down at this time. */
	put(control, str("times\npress %c\n", key));
	usleep(HELD_US);
	put(control, str("release %c\n", key));
	usleep(UNDISTURBED_US);
	for (size_t length = 0; !strstr(replies, "ok\nok\n"); length = strlen(replies))
		if (read(control, replies + length, sizeof(replies) - 1 - length) <= 0)
			rig_fail("no answer to a key");
	close(control);

	return times_parse(replies + strlen("ok")).now;
}

static inline pid_t spawn(char *const *arguments)
{
	pid_t pid;

	if (posix_spawnp(&pid, *arguments, NULL, NULL, arguments, environ))
		rig_fail("cannot start %s", *arguments);

	return pid;
}

/* The other programs were not written to survive every firmware fault. */
static inline pid_t start_rival(const char *command)
{
	rig_prepare(&rig, NULL, "LK204-25");
	emu(&rig, "reading cursor-commands work");
	emu(&rig, "reading unknown-opcode dropped");

	return spawn((char *[]){ "sh", "-c", (char *)str("exec %s >/dev/null", command), NULL });
}

static inline void stop_program(pid_t pid)
{
	kill(pid, SIGKILL);
	waitpid(pid, NULL, 0);
}

static int lcdd_port;

static inline int connect_to_lcdd(void)
{
	struct sockaddr_in address = {
		.sin_family = AF_INET,
		.sin_port = htons(lcdd_port),
		.sin_addr.s_addr = htonl(INADDR_LOOPBACK),
	};
	int fd = socket(AF_INET, SOCK_STREAM, 0), on = 1;

	if (fd < 0 || setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on)) ||
	    !EVENTUALLY(!connect(fd, (struct sockaddr *)&address, sizeof(address))))
		rig_fail("cannot reach LCDd: %m");

	return fd;
}

/* The rivals store settings, and send commands that this model lacks. Neither is measured here. */
static inline void excuse_rival(void)
{
	printf("# the rival has stored %ld settings\n", take_stores_after_fault(&rig));
}

static inline void stop_rival(pid_t pid)
{
	stop_program(pid);
	excuse_rival();
}

#endif
