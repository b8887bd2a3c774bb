// SPDX-License-Identifier: GPL-2.0
/*
 * A job is a program that may be slow, hang or flood. It gets a limited time, its output is read up
 * to a limit, and nothing that it starts outlives it. A process can leave its group and its
 * session, but not its ancestors. So the program's parent, the keeper, adopts every orphan.
 *
 * An action is a job that changes something, so cutting it short would do harm. It has no time
 * limit, may start daemons, and outlives the caller. Its output includes its messages, and what
 * exceeds the limit is dropped. Only an action that floods without end is killed.
 */

#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib.h"

#define PATIENCE_MS	200
#define FLOOD_BYTES	(16 << 20)

/* In the keeper, the pipe for the status takes the place of the standard error. */
#define OUTPUT_FD	STDOUT_FILENO
#define STATUS_FD	STDERR_FILENO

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

/* The keeper's output ends only after the status has been sent. */
static void report(int status)
{
	if (write(STATUS_FD, &status, sizeof(status)) > 0)
		close(OUTPUT_FD);
}

/* Every signal is blocked here. SIGTERM says that the job is over. */
static void keep(const char * const *words)
{
	int program = spawn(words, SPAWN_QUIET | SPAWN_SESSION, NULL);
	siginfo_t end = { };
	sigset_t events;

	/* Unlike execvp(), posix_spawnp() does not run a script that lacks "#!". */
	if (program == -ENOEXEC && !words[1])
		program = spawn((const char *[]){ "/bin/sh", *words, NULL },
				SPAWN_QUIET | SPAWN_SESSION, NULL);
	if (program < 0) {
		report(program);
		return;
	}

	/* A keeper that is stuck must not hold on to the caller's screen and keys. */
	syscall(SYS_close_range, STATUS_FD + 1, ~0U, 0);
	sigemptyset(&events);
	sigaddset(&events, SIGTERM);
	sigaddset(&events, SIGCHLD);
	while (sigwaitinfo(&events, NULL) != SIGTERM)
		if (!end.si_pid && !waitid(P_PID, program, &end, WEXITED | WNOHANG | WNOWAIT) &&
		    end.si_pid)
			report(end.si_code == CLD_EXITED ? end.si_status : 128 + end.si_status);

	kill(-program, SIGKILL);
	waitpid(program, NULL, 0);
	while (waitpid(-1, NULL, WNOHANG) >= 0 && kill_children())
		wait(NULL);
}

/* The keeper of an action passes its output on. A daemon may hold that open for ever. */
static void relay(const char * const *words)
{
	struct pollfd ready[] = { { -1, POLLIN, 0 }, { -1, POLLIN, 0 } };
	int program, status = 0;
	char bytes[4096];
	size_t total = 0;
	sigset_t ended;

	syscall(SYS_close_range, STATUS_FD + 1, ~0U, 0);
	sigemptyset(&ended);
	sigaddset(&ended, SIGCHLD);
	ready[1].fd = signalfd(-1, &ended, SFD_CLOEXEC);
	program = spawn(words, SPAWN_MESSAGES | SPAWN_SESSION, &ready[0].fd);

	while (program > 0 && total < FLOOD_BYTES && poll(ready, 2, -1) && ready[0].revents) {
		ssize_t count = read(ready[0].fd, bytes, sizeof(bytes));

		if (count <= 0)
			break;
		if (total < JOB_BYTES &&
		    write(OUTPUT_FD, bytes, min((size_t)count, JOB_BYTES - total)) < 0)
			total = JOB_BYTES;
		total += count;
	}
	if (total >= FLOOD_BYTES)
		kill(-program, SIGKILL);

	if (program < 0 || waitpid(program, &status, 0) < 0)
		report(min(program, -1));
	else if (total >= FLOOD_BYTES)
		report(-EFBIG);
	else
		report(WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status));
}

static pid_t start_keeper(const char * const *words, bool is_action, int output, int status)
{
	sigset_t all, before;
	pid_t keeper;

	sigfillset(&all);
	sigprocmask(SIG_SETMASK, &all, &before);
	keeper = fork();
	if (!keeper) {
		setpgid(0, 0);
		prctl(PR_SET_PDEATHSIG, SIGTERM);
		prctl(PR_SET_CHILD_SUBREAPER, !is_action);
		signal(SIGCHLD, SIG_DFL);
		dup2(output, OUTPUT_FD);
		dup2(status, STATUS_FD);
		close(output);
		close(status);
		if (is_action)
			relay(words);
		else
			keep(words);
		_exit(EXIT_SUCCESS);
	}
	sigprocmask(SIG_SETMASK, &before, NULL);

	return keeper;
}

/* @job must be at rest. The program has no input, and its messages are dropped. */
int job_start(struct job *job, const char * const *words, int limit_ms, size_t limit_bytes)
{
	int output[2] = { -1, -1 }, status[2] = { -1, -1 };

	*job = (struct job){ .keeper = -1, .deadline = now_ms() + limit_ms, .most = limit_bytes };
	if (limit_ms == JOB_UNLIMITED)
		job->deadline = INT64_MAX;
	if (!pipe2(output, O_CLOEXEC) && !pipe2(status, O_CLOEXEC | O_NONBLOCK))
		job->keeper = start_keeper(words, limit_ms == JOB_UNLIMITED, output[1], status[1]);
	job->status = job->keeper < 0 ? system_failure(*words) : -ECANCELED;
	close(output[1]);
	close(status[1]);
	job->fd = output[0];
	job->status_fd = status[0];
	if (job->keeper > 0)
		return 0;
	job_stop(job);

	return job->status;
}

/* Takes what has come, without waiting. Stops the job at its end, or that of its room or time. */
void job_continue(struct job *job)
{
	struct pollfd input = { job->fd, POLLIN, 0 };
	ssize_t count = 1;

	if (job->fd < 0)
		return;
	while (count > 0 && job->length <= job->most && poll(&input, 1, 0) > 0) {
		count = read(job->fd, job->bytes + job->length, job->most + 1 - job->length);
		job->length += count > 0 ? count : 0;
	}

	if (job->length > job->most)
		job->status = -EFBIG;
	else if (count > 0 && now_ms() < job->deadline)
		return;
	else if (read(job->status_fd, &job->status, sizeof(job->status)) <= 0)
		job->status = -ETIME;
	job_stop(job);
}

void job_finish(struct job *job)
{
	while (job->fd >= 0) {
		poll(&(struct pollfd){ job->fd, POLLIN, 0 }, 1, ms_until(job->deadline));
		job_continue(job);
	}
}

/*
 * Kills the program with all that it has started. A process that is stuck in the kernel holds up
 * its keeper, but not the caller, who has to collect that keeper with waitpid() some time later.
 */
void job_stop(struct job *job)
{
	s64 deadline = now_ms() + PATIENCE_MS;

	if (job->fd < 0)
		return;
	/* If the caller has collected the keeper, its number may be another process's by now. */
	if (job->keeper > 0 && !waitpid(job->keeper, NULL, WNOHANG) && !kill(job->keeper, SIGTERM))
		while (!waitpid(job->keeper, NULL, WNOHANG) && now_ms() < deadline)
			poll(NULL, 0, 1);
	close(job->fd);
	close(job->status_fd);
	job->fd = -1;
}
