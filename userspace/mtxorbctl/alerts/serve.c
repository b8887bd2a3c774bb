// SPDX-License-Identifier: GPL-2.0
/*
 * The process that shows the named alerts. It keeps a FIFO open, the bell, which a command rings
 * after each change. With systemd it is a service that comes and goes with the panel. A command
 * that finds nobody at the bell starts one, which ends with the last alert. If there are two, the
 * second waits for the first to end.
 */

#include <fcntl.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "alerts.h"

#define BELL		"bell"
#define RETRY_MS	1000

/* An alert's time runs also while another covers it. */
static struct clock {
	s64 serial;
	s64 spent_ms;
} clocks[MAX_ALERTS];

static int open_bell(int mode)
{
	mode_t mask = umask(0);
	struct stat status;
	int fd;

	mkfifoat(store.directory, BELL, 0660);
	umask(mask);
	fd = openat(store.directory, BELL, mode | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
	if (fd < 0 && errno == ENXIO)
		return -1;
	if (fd < 0 || fstat(fd, &status) || !S_ISFIFO(status.st_mode))
		errx(EXIT_FAILURE, "%s/alerts/%s/%s is no FIFO that this user can open; remove it",
		     RUN_DIRECTORY, strrchr(panel.node, '/') + 1, BELL);

	return fd;
}

/* Reads the alerts, hides the one with the serial number @pressed, and ends those that are over. */
static void update(s64 pressed, s64 passed_ms)
{
	unsigned int kept = 0;

	store_lock();
	for (struct alert *alert = store.alerts; alert < store_end(); alert++) {
		for (size_t i = 0; i < MAX_ALERTS; i++)
			if (clocks[i].serial == alert->serial)
				alert->spent_ms = clocks[i].spent_ms + passed_ms;
		if (alert->serial == pressed) {
			alert->hidden = true;
			store_write(alert);
		}
	}

	memset(clocks, 0, sizeof(clocks));
	for (struct alert *alert = store.alerts; alert < store_end(); alert++) {
		alert->is_over = alert->for_ms >= 0 && alert->spent_ms >= alert->for_ms;
		if (alert->is_over)
			store_remove(alert);
		else
			clocks[kept++] = (struct clock){ alert->serial, alert->spent_ms };
	}
}

/* Returns the alert to show, or NULL. Sets *@limit_ms to the time until the next one is over. */
static const struct alert *survey(struct holdings *wanted, int *limit_ms)
{
	const struct alert *top = NULL;

	*wanted = (struct holdings){ };
	*limit_ms = -1;
	for (const struct alert *alert = store.alerts; alert < store_end(); alert++) {
		if (alert->is_over)
			continue;
		if (!top && !alert->hidden)
			top = alert;
		for (unsigned int i = 0; i < MTXORB_INDICATORS; i++)
			wanted->leds[i] = wanted->leds[i] ?: alert->leds[i];
		if (alert->for_ms >= 0 &&
		    (*limit_ms < 0 || alert->for_ms - alert->spent_ms < *limit_ms))
			*limit_ms = alert->for_ms - alert->spent_ms;
	}
	wanted->priority = top ? top->priority : 0;
	wanted->backlight = top;
	wanted->keys = top && top->for_ms < 0;

	return top;
}

/* Returns false if there is no screen for the text. A light that is refused is only reported. */
static bool take(const struct holdings *wanted)
{
	static int last_error;
	int ret;

	panel.held = *wanted;
	panel.canvas = (struct canvas){ };
	ret = driver_borrow(&panel);
	if (ret && ret != last_error)
		warnx("%s", error_text());
	last_error = ret;
	if (ret && ret != -EBUSY)
		return false;

	return !wanted->keys || !driver_take_keys(&panel);
}

static bool holds(const struct holdings *wanted)
{
	return wanted->priority == panel.held.priority && wanted->keys == panel.held.keys &&
	       !memcmp(wanted->leds, panel.held.leds, sizeof(wanted->leds));
}

static noreturn void serve(int bell_fd, bool stays)
{
	struct pollfd bell = { bell_fd, POLLIN, 0 };
	s64 pressed = 0, passed_ms = 0, shown = 0, rolled_ms = 0;
	bool taken = false;

	flock(bell_fd, LOCK_EX);
	for (;;) {
		const struct alert *top;
		struct holdings wanted;
		struct mtxorb_key key;
		int limit_ms, why;
		char rings[4096];

		while (read(bell_fd, rings, sizeof(rings)) > 0)
			;
		update(pressed, passed_ms);
		/* The directory is still locked, so the next command finds nobody at the bell. */
		if (!stays && !clocks->serial) {
			close(bell_fd);
			exit(EXIT_SUCCESS);
		}
		store_unlock();

		top = survey(&wanted, &limit_ms);
		/* An alert that is cleared meanwhile must not flash up when the panel returns. */
		if (panel.fd < 0) {
			panel.held = (struct holdings){ };
			panel.canvas = (struct canvas){ };
		}
		if (panel.fd >= 0 && (!taken || !holds(&wanted))) {
			taken = take(&wanted);
			shown = 0;
		}
		if (panel.fd >= 0 && taken && top && top->serial != shown) {
			alert_lay_out(top);
			shown = top->serial;
			rolled_ms = 0;
		}

		passed_ms = -rolled_ms;
		if (panel.fd >= 0 && taken && top)
			why = alert_show(&bell, limit_ms, &rolled_ms);
		else
			why = panel_wait(&panel, &bell, 1, taken ? -1 : RETRY_MS, &key);
		passed_ms += rolled_ms;
		pressed = why == WAKE_KEY && top ? top->serial : 0;

		/* A data lock, say, must not end the alerts, which show once it is lifted. */
		if (why < 0)
			poll(&bell, 1, RETRY_MS);
		if (why < 0 || why == WAKE_RETURN)
			taken = false;
	}
}

void alerts_serve(void)
{
	serve(open_bell(O_RDWR), true);
}

/* The new process keeps nothing of the caller's: no terminal, no pipe and no screen. */
static noreturn void become_server(int bell_fd)
{
	int null = open("/dev/null", O_RDWR);
	sigset_t none;

	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		dup2(null, fd);
	bell_fd = dup2(bell_fd, STDERR_FILENO + 1);
	syscall(SYS_close_range, bell_fd + 1, ~0U, 0);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	setsid();
	unsetenv(SCREEN_VARIABLE);
	if (chdir("/"))
		exit(EXIT_FAILURE);
	store_open();
	serve(bell_fd, false);
}

/* Call this with the store locked. A full bell has been rung already. */
void alerts_announce(bool any_left)
{
	int fd = open_bell(O_WRONLY);
	pid_t child;

	signal(SIGPIPE, SIG_IGN);
	if ((fd >= 0 && (write(fd, "", 1) > 0 || errno == EAGAIN)) || !any_left)
		return;
	/* The service comes with the panel, which a child in our sandbox might never see. */
	if (access(panel.node, W_OK) && !access("/run/systemd/system", F_OK))
		return;

	fd = open_bell(O_RDWR);
	child = fork();
	if (child < 0)
		err(EXIT_FAILURE, "cannot start the process that shows the alerts");
	if (!child)
		become_server(fd);
}
