// SPDX-License-Identifier: GPL-2.0
/* This program's clock, signals and environment, and the programs that it starts */

#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <time.h>
#include <unistd.h>

#include "lib.h"

/* On a 32-bit system, a long would overflow after 25 days of uptime. */
s64 now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return (s64)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* Returns a timeout for poll(). @time is one of now_ms(), or INT64_MAX for never. */
int ms_until(s64 time)
{
	s64 left = time - now_ms();

	if (time == INT64_MAX)
		return -1;

	return left < 0 ? 0 : min(left, INT_MAX);
}

/* A panel that was opened in the place of a closed standard stream would get our messages. */
void fill_standard_descriptors(void)
{
	int fd;

	do {
		fd = open("/dev/null", O_RDWR);
	} while (fd >= 0 && fd <= STDERR_FILENO);
	if (fd >= 0)
		close(fd);
}

/*
 * Blocks the signals that ask a program to end, and returns a descriptor that is readable once one
 * has come. A signal that the program was started with ignored, as by nohup, stays ignored.
 */
int defer_signals(sigset_t *old_mask)
{
	static const int endings[] = { SIGHUP, SIGINT, SIGTERM };
	struct sigaction action;
	sigset_t signals;
	int fd;

	sigemptyset(&signals);
	for (size_t i = 0; i < ARRAY_SIZE(endings); i++)
		if (!sigaction(endings[i], NULL, &action) && action.sa_handler != SIG_IGN)
			sigaddset(&signals, endings[i]);

	sigprocmask(SIG_BLOCK, &signals, old_mask);
	fd = signalfd(-1, &signals, SFD_CLOEXEC);

	return fd < 0 ? system_failure("cannot wait for signals") : fd;
}

/* Tells the programs that this one starts how large their screen is. */
void export_size(unsigned int columns, unsigned int rows)
{
	char value[16];

	snprintf(value, sizeof(value), "%u", columns);
	setenv("COLUMNS", value, 1);
	snprintf(value, sizeof(value), "%u", rows);
	setenv("LINES", value, 1);
}

/*
 * Starts a program with no signal blocked, and returns its process ID. Unless @output is NULL, its
 * standard output is a pipe, whose other end the caller gets. @flags is a mask of enum spawn_flag.
 */
int spawn(const char * const *words, unsigned int flags, int *output)
{
	posix_spawn_file_actions_t actions;
	posix_spawnattr_t attributes;
	int ends[2], error;
	sigset_t none;
	pid_t pid;

	if (output && pipe2(ends, O_CLOEXEC))
		return system_failure(*words);

	sigemptyset(&none);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, &none);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK |
					      (flags & SPAWN_SESSION ? POSIX_SPAWN_SETSID : 0));
	posix_spawn_file_actions_init(&actions);
	if (output)
		posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
	if (flags & (SPAWN_QUIET | SPAWN_MESSAGES)) {
		posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDWR, 0);
		posix_spawn_file_actions_adddup2(&actions,
						 flags & SPAWN_QUIET ? STDIN_FILENO : STDOUT_FILENO,
						 STDERR_FILENO);
	}
	error = posix_spawnp(&pid, *words, &actions, &attributes, (char * const *)words, environ);
	posix_spawn_file_actions_destroy(&actions);
	posix_spawnattr_destroy(&attributes);

	if (output) {
		close(ends[1]);
		if (error)
			close(ends[0]);
		*output = error ? -1 : ends[0];
	}

	return error ? failure(error, "%s: %s", *words, strerror(error)) : pid;
}
