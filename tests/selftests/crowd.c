// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: crowd [--take-turns] TEXT...
 *
 * A helper of writers.sh. 32 processes write each TEXT to their shared standard output, once in
 * each round. They all wake at the same moment for each write, so that they pile up behind any
 * writer that sleeps in the kernel.
 *
 * With --take-turns they run at the same real-time priority. On one CPU, a writer then gives way
 * to another only by sleeping, even if the kernel is fully preemptible.
 */

#include <err.h>
#include <sched.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define WRITERS		32
#define ROUNDS		60
#define TICK_NS		100000000L

/* Sleeps until the clock reaches a multiple of TICK_NS, which is the same for every writer. */
static void await_next_tick(void)
{
	struct timespec when;

	clock_gettime(CLOCK_MONOTONIC, &when);
	when.tv_nsec += TICK_NS - when.tv_nsec % TICK_NS;
	when.tv_sec += when.tv_nsec / 1000000000L;
	when.tv_nsec %= 1000000000L;
	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &when, NULL);
}

static void write_rounds(char *const *texts)
{
	for (int round = 0; round < ROUNDS; round++) {
		for (char *const *text = texts; *text; text++) {
			await_next_tick();
			if (write(STDOUT_FILENO, *text, strlen(*text)) != (ssize_t)strlen(*text))
				err(1, "write");
		}
	}
}

int main(int argc, char **argv)
{
	const struct sched_param lowest = { .sched_priority = 1 };
	char *const *texts = argv + 1;
	int status, failed = 0;

	if (argc > 1 && !strcmp(argv[1], "--take-turns")) {
		if (sched_setscheduler(0, SCHED_FIFO, &lowest))
			err(1, "sched_setscheduler");
		texts++;
	}

	for (int i = 0; i < WRITERS; i++) {
		pid_t writer = fork();

		if (writer < 0)
			err(1, "fork");
		if (!writer) {
			write_rounds(texts);
			return 0;
		}
	}
	while (wait(&status) > 0)
		failed |= status != 0;

	return failed;
}
