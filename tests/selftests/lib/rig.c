// SPDX-License-Identifier: GPL-2.0
/* Files, time and child processes. */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/klog.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "rig.h"

#define STRINGS		32
#define STRING_MAX	4096
#define KLOG_READ_ALL	3
#define KLOG_SIZE	(4 << 20)

void rig_fail(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	fputs("# ", stderr);
	vfprintf(stderr, format, args);
	fputc('\n', stderr);
	_exit(1);
}

const char *str(const char *format, ...)
{
	static char strings[STRINGS][STRING_MAX];
	static unsigned int next;
	char *string = strings[next++ % STRINGS];
	va_list args;

	va_start(args, format);
	vsnprintf(string, STRING_MAX, format, args);
	va_end(args);

	return string;
}

long now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* Looking is costly under emulation, so a long wait looks less often. */
bool rig_keep_waiting(long since)
{
	long waited = now_ms() - since;

	usleep(1000 * (8 + (waited < 200 ? waited : 200) / 4));

	return now_ms() - since < RIG_PATIENCE_MS;
}

/* make soak sets RIG_LONG. */
int repetitions(int usually, int in_a_soak)
{
	return getenv("RIG_LONG") ? in_a_soak : usually;
}

unsigned int rig_random(unsigned int *seed, unsigned int below)
{
	return rand_r(seed) % below;
}

/* Returns the contents less a final newline, or the error in brackets. */
const char *file_get(const char *path)
{
	int fd = open(path, O_RDONLY);
	char text[STRING_MAX];
	ssize_t length = fd < 0 ? -1 : read(fd, text, sizeof(text) - 1);
	int error = errno;

	close(fd);
	if (length < 0)
		return str("(%s)", strerrorname_np(error));

	return str("%.*s", (int)length - (length && text[length - 1] == '\n'), text);
}

int file_try(const char *path, const char *value)
{
	int fd = open(path, O_WRONLY);
	int error = fd < 0 || write(fd, value, strlen(value)) < 0 ? errno : 0;

	close(fd);

	return error;
}

void file_set(const char *path, const char *value)
{
	int error = file_try(path, value);

	if (error)
		rig_fail("cannot write '%s' to %s: %s", value, path, strerror(error));
}

bool exists(const char *path)
{
	return !access(path, F_OK);
}

/* Returns the first path that matches, or an empty string. */
const char *find(const char *pattern)
{
	const char *path;
	glob_t found;

	path = glob(pattern, 0, NULL, &found) ? "" : str("%s", found.gl_pathv[0]);
	globfree(&found);

	return path;
}

const char *attr_path(const struct rig *rig, const char *name)
{
	return str("/sys/class/mtxorb/mtxorb%d/%s", rig->index, name);
}

const char *attr(const struct rig *rig, const char *name)
{
	return file_get(attr_path(rig, name));
}

long attr_number(const struct rig *rig, const char *name)
{
	const char *text = attr(rig, name);

	if (*text == '(')
		rig_fail("cannot read %s: %s", name, text);

	return strtol(text, NULL, 0);
}

void attr_set(const struct rig *rig, const char *name, const char *value)
{
	file_set(attr_path(rig, name), value);
}

int attr_try(const struct rig *rig, const char *name, const char *value)
{
	return file_try(attr_path(rig, name), value);
}

int count_kernel_messages(const char *text)
{
	char *log = calloc(1, KLOG_SIZE + 1);
	const char *next = log;
	int count = 0;

	if (!log || klogctl(KLOG_READ_ALL, log, KLOG_SIZE) < 0)
		rig_fail("cannot read the kernel's log: %m");

	for (; (next = strstr(next, text)); next++)
		count++;
	free(log);

	return count;
}

/* Devices are suspended and resumed, by this process, and the machine itself stays awake. */
void suspend_and_resume(void)
{
	file_set("/sys/module/suspend/parameters/pm_test_delay", "0");
	file_set("/sys/power/pm_async", "0");
	file_set("/sys/power/pm_test", "devices");
	file_set("/sys/power/state", "freeze");
}

pid_t start_job(void (*job)(struct rig *rig), struct rig *rig)
{
	int ready[2];
	pid_t pid = pipe(ready) ? -1 : fork();
	char none;

	if (pid < 0)
		rig_fail("fork: %m");

	if (!pid) {
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		/* Holding the port would keep the panel attached. */
		close(rig->tty);
	}
	close(ready[1]);
	(void)!read(ready[0], &none, 1);
	close(ready[0]);
	if (pid)
		return pid;

	for (;;)
		job(rig);
}

/* Also proves that the job has not failed, and can be killed wherever it is. */
void stop_job(pid_t pid)
{
	int status = 0;

	kill(pid, SIGKILL);
	if (!EVENTUALLY(waitpid(pid, &status, WNOHANG) == pid))
		rig_fail("a job cannot be killed");
	if (!WIFSIGNALED(status) || WTERMSIG(status) != SIGKILL)
		rig_fail("a job has failed with status %#x", status);
}

/* The file says "running" unless the process sleeps. */
bool blocks_in(pid_t pid, int system_call)
{
	const char *number = str("%d ", system_call);

	return !strncmp(file_get(str("/proc/%d/syscall", pid)), number, strlen(number));
}
