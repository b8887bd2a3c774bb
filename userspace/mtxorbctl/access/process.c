// SPDX-License-Identifier: GPL-2.0
/* This program's own descriptors, signals and environment */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "access.h"

/* A device that was opened in the place of a closed standard stream would get our messages. */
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
	if (fd < 0)
		err(EXIT_FAILURE, "cannot wait for signals");

	return fd;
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
