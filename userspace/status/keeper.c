// SPDX-License-Identifier: GPL-2.0
/*
 * Runs a program so that nothing that it starts outlives it. A process can leave its group and its
 * session, but not its ancestors. So the program's parent, the keeper, adopts every orphan.
 */

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "status.h"

#define PATIENCE_MS	200

/* The program's messages are dropped, because they would fill the log at every turn. */
static noreturn void become_program(const char * const *argv, int output)
{
	int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
	sigset_t none;

	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	setpgid(0, 0);
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	dup2(output, STDOUT_FILENO);
	if (nothing >= 0) {
		dup2(nothing, STDIN_FILENO);
		dup2(nothing, STDERR_FILENO);
		execvp(argv[0], (char * const *)argv);
	}
	dprintf(STDOUT_FILENO, "%s\n%s\n", basename(argv[0]), strerror(errno));
	_exit(EXIT_FAILURE);
}

/* Returns false if there was none to kill. Not every kernel has a file that lists the children. */
static bool kill_children(void)
{
	DIR *processes = opendir("/proc");
	const struct dirent *entry;
	bool killed = false;

	while (processes && (entry = readdir(processes))) {
		pid_t pid = strtol(entry->d_name, NULL, 10);
		siginfo_t state;

		/* This call fails for any process but a child. */
		if (pid > 0 && !waitid(P_PID, pid, &state, WEXITED | WNOHANG | WNOWAIT))
			killed |= !kill(pid, SIGKILL);
	}
	if (processes)
		closedir(processes);

	return killed;
}

static noreturn void become_keeper(const char * const *argv, int output)
{
	sigset_t end;
	pid_t program;

	setpgid(0, 0);
	prctl(PR_SET_PDEATHSIG, SIGTERM);
	prctl(PR_SET_CHILD_SUBREAPER, 1);
	program = fork();
	if (!program)
		become_program(argv, output);
	if (program < 0)
		_exit(EXIT_FAILURE);
	setpgid(program, program);
	close(output);

	sigemptyset(&end);
	sigaddset(&end, SIGTERM);
	while (sigwaitinfo(&end, NULL) < 0)
		;

	kill(-program, SIGKILL);
	waitpid(program, NULL, 0);
	while (waitpid(-1, NULL, WNOHANG) >= 0 && kill_children())
		wait(NULL);
	_exit(EXIT_SUCCESS);
}

/* Returns the keeper, or 0. */
pid_t keeper_start(const char * const *argv, int output)
{
	sigset_t all, before;
	pid_t keeper;

	sigfillset(&all);
	sigprocmask(SIG_SETMASK, &all, &before);
	keeper = fork();
	if (!keeper)
		become_keeper(argv, output);
	sigprocmask(SIG_SETMASK, &before, NULL);

	return keeper < 0 ? 0 : keeper;
}

/* A process that is stuck in the kernel holds up its keeper, but not the caller. */
void keeper_stop(pid_t keeper)
{
	s64 deadline = now_ms() + PATIENCE_MS;

	kill(keeper, SIGTERM);
	while (!waitpid(keeper, NULL, WNOHANG) && now_ms() < deadline)
		poll(NULL, 0, 1);
}
