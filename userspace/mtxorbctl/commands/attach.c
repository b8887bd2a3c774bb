// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl attach: gives a serial port the driver's line discipline, and holds it open. */

#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <spawn.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../lib/panel/port/port.h"
#include "../../lib/panel/port/rescue.h"
#include "commands.h"

#define LDISC_NAME	"\nmtxorb "

/* The rest between two rounds of questions, in which other commands can have the port */
#define REST_S		2

/* Each attach sends a silent panel a command that may be stored, so there are only so many. */
#define MOST_ATTACHES	5

static const char *foreground, *no_settings, *may_wait;

/* Returns the number under which the driver's line discipline is registered at the moment. */
static int driver_ldisc(void)
{
	const char *list = small_file("/proc/tty/ldiscs"), *line;
	int number;

	if (!list)
		err(EXIT_FAILURE, "/proc/tty/ldiscs");
	line = strstr(list, LDISC_NAME);
	number = line ? (int)strtol(line + strlen(LDISC_NAME), NULL, 10) : 0;

	if (!number && driver_explain_absence())
		exit(EXIT_FAILURE);
	if (!number)
		errx(EXIT_FAILURE,
		     "another driver has the number of mtxorb's line discipline; load mtxorb with ldisc=N, where N is not in /proc/tty/ldiscs");

	return number;
}

static void warn_of_silence(const char *port, unsigned int speed)
{
	warnx("%s: no answer at %u baud%s: %s; %s; %s", port, speed ?: MTXORB_DEFAULT_SPEED,
	      speed ? "" : " or any other standard speed",
	      "check the speed, the port's address and wiring, and the protocol jumpers",
	      "'mtxorbctl rescue' brings back a locked panel",
	      "a panel that cannot answer needs --write-only and --model");
}

static noreturn void fail_attach(const char *port, const struct mtxorb_attach *attach, int error)
{
	switch (error) {
	case EPERM:
		errx(EXIT_FAILURE, "%s: attaching needs root", port);
	case EBUSY:
		errx(EXIT_FAILURE, "%s is in use, or attached already", port);
	case ENOTTY:
		errx(EXIT_FAILURE, "%s is not a serial port", port);
	case ERANGE:
		errx(EXIT_FAILURE, "%s does not support %u baud", port, attach->speed);
	case EMEDIUMTYPE:
		errx(EXIT_FAILURE,
		     "%s: unknown panel type, which dmesg shows; if it is a character display, pick a similar one from 'mtxorbctl models' and pass --model NAME",
		     port);
	case ENODATA:
		errx(EXIT_FAILURE,
		     "%s: this model comes in several sizes; pass one, such as --size 20x4", port);
	case EDOM:
		errx(EXIT_FAILURE, "%s: that size is not this model's; leave the size out", port);
	case ETIMEDOUT:
	case EPROTO:
		warn_of_silence(port, attach->speed);
		exit(EXIT_FAILURE);
	default:
		errx(EXIT_FAILURE, "%s: %s", port, strerror(error));
	}
}

/*
 * A 16550 holds input back until it has eight bytes, or has had none for four bytes' time. A panel
 * mostly sends single bytes, so each key and each reply would wait. Other ports lack the attribute.
 */
static void ask_for_input_at_once(int port_fd)
{
	struct stat port;
	char path[64];
	int fd;

	if (fstat(port_fd, &port))
		return;
	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/rx_trig_bytes", major(port.st_rdev),
		 minor(port.st_rdev));
	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return;
	dprintf(fd, "1\n");
	close(fd);
}

/* Returns the N of /dev/mtxorbN and leaves the port open as @port_fd, or the driver's error. */
static int attach_port(const char *port, const struct mtxorb_attach *attach, int *port_fd)
{
	int fd, index, previous, ldisc = driver_ldisc();

	fd = open(port, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0 && errno != EBUSY)
		err(EXIT_FAILURE, "%s", port);
	if (fd < 0 || ioctl(fd, TIOCGETD, &previous))
		fail_attach(port, attach, errno);
	/* Another mtxorbctl may be in the middle of a store. */
	if (previous != ldisc)
		must(claim_file(fd, port));
	if (ioctl(fd, TIOCSETD, &ldisc))
		fail_attach(port, attach, errno);
	/* This empties the port's FIFOs, so a port that is attached already is left alone. */
	if (previous != ldisc)
		ask_for_input_at_once(fd);

	nodes_repair();
	index = ioctl(fd, MTXORB_IOC_ATTACH, attach);
	if (index < 0) {
		index = -errno;
		/* Restore the line discipline, in case another process holds the port open. */
		ioctl(fd, TIOCSETD, &previous);
		close(fd);
		return index;
	}

	*port_fd = fd;

	return index;
}

static bool unanswered(int error)
{
	return error == -ETIMEDOUT || error == -EPROTO;
}

/* A rule or a name for a USB port may have picked a device that is no panel. */
static bool waits_on(const char *port)
{
	char link[64], device[PATH_MAX];
	struct stat node;

	if (!may_wait || stat(port, &node))
		return false;
	if (target.wait >= 0)
		return target.wait;
	snprintf(link, sizeof(link), "/sys/dev/char/%u:%u", major(node.st_rdev),
		 minor(node.st_rdev));

	return !realpath(link, device) || !strstr(device, "/usb");
}

/* Returns the panel's speed. tests/unit/rescue.c shows that these questions never store. */
static unsigned int await_answer(const char *port)
{
	target.port = port;
	for (;; sleep(REST_S)) {
		struct panel late = { .fd = -1 };
		int ret;

		if (!driver_find(&late))
			errx(EXIT_FAILURE, "%s has been attached by another program", port);
		snprintf(late.port_name, sizeof(late.port_name), "%s", port);
		ret = port_open(&late);
		if (ret != -EBUSY) {
			must(ret);
			ret = port_move(&late.port,
					target.speed < 0 ? MTXORB_DEFAULT_SPEED : target.speed);
		}
		if (!ret && target.speed < 0)
			ret = rescue_ask(&late.port);
		else if (!ret)
			ret = port_ask_model(&late, MTXORB_EFFORT_ASK);
		if (late.fd >= 0)
			close(late.fd);

		if (!ret)
			return late.port.speed_or_address;
		if (!unanswered(ret) && ret != -EBUSY)
			errx(EXIT_FAILURE, "%s: %s", port, strerror(-ret));
	}
}

/* Returns the N of /dev/mtxorbN. */
static int attach_when_it_answers(const char *port, struct mtxorb_attach *attach, int *port_fd)
{
	int ret = attach_port(port, attach, port_fd);

	/* The option that this panel needs may be in a section with a wrong name. */
	if (ret < 0)
		check_config_sections();

	for (int i = 1; i < MOST_ATTACHES && unanswered(ret) && waits_on(port); i++) {
		warn_of_silence(port, attach->speed);
		warnx("%s: waiting for the panel", port);
		attach->speed = await_answer(port);
		/* The questions at other speeds have left stray characters. */
		if (target.speed < 0)
			attach->flags &= ~MTXORB_ATTACH_KEEP_SCREEN;
		ret = attach_port(port, attach, port_fd);
	}
	if (ret < 0)
		fail_attach(port, attach, -ret);

	return ret;
}

static struct mtxorb_attach describe_panel(void)
{
	const struct mtxorb_model_options *options = &target.model_options;
	struct mtxorb_attach attach = { .speed = target.speed < 0 ? 0 : target.speed };

	if (options->write_only)
		attach.flags |= MTXORB_ATTACH_WRITE_ONLY;
	attach.flags |= MTXORB_ATTACH_SIZE(options->columns, options->rows);
	if (options->vfd_brightest == MTXORB_VFD_BRIGHTEST_0)
		attach.flags |= MTXORB_ATTACH_VFD_BRIGHTEST_0;
	if (options->vfd_brightest == MTXORB_VFD_BRIGHTEST_3)
		attach.flags |= MTXORB_ATTACH_VFD_BRIGHTEST_3;
	if (target.model)
		snprintf(attach.model, sizeof(attach.model), "%s", target.model->name);
	if (target.rom >= 0)
		attach.flags |= MTXORB_ATTACH_ROM_JAPANESE << target.rom;
	if (target.polarity >= 0)
		attach.flags |= MTXORB_ATTACH_LED_NORMAL << target.polarity;
	if (target.rgb)
		attach.flags |= MTXORB_ATTACH_RGB;
	if (target.no_w1)
		attach.flags |= MTXORB_ATTACH_NO_W1;
	if (target.keep_screen)
		attach.flags |= MTXORB_ATTACH_KEEP_SCREEN;

	return attach;
}

/* udev applies /etc/mtxorb.conf too, and must not undo what this command or its caller sets. */
static void wait_for_udev(void)
{
	const char * const settle[] = { "udevadm", "settle", "--timeout=5", NULL };
	pid_t child;

	if (!access("/run/udev/control", F_OK) &&
	    !posix_spawnp(&child, *settle, NULL, NULL, (char * const *)settle, environ))
		waitpid(child, NULL, 0);
}

/* Returns when the port is unplugged, or when the driver has let the panel go. */
static void hold(const char *port, int port_fd)
{
	struct pollfd hangups[] = { { .fd = port_fd }, { .fd = panel.fd } };
	/* Without a node to report the hangup, look at sysfs now and then. */
	int timeout_ms = panel.fd < 0 ? 1000 : -1;

	while (poll(hangups, ARRAY_SIZE(hangups), timeout_ms) <= 0 &&
	       driver_next(panel.index) == panel.index)
		;
	warnx("%s: %s", port, hangups[0].revents ? "unplugged" : "detached");
}

static void run(char **args)
{
	const char *port = *args ?: target.port;
	struct mtxorb_attach attach;
	struct config config;
	int port_fd = -1;

	if (!port || (*args && target.port) || target.device || target.bus >= 0)
		refuse("attach needs exactly one port, such as /dev/ttyUSB0");

	must(config_read(&config, port, -1) ?: target_add_defaults(&config));
	/* Obey 'attach = no' only with --config, which the unit passes and a person does not. */
	if (!target.attach && target.config) {
		warnx("%s: not attached, because %s has 'attach = no'", port, target.config);
		return;
	}

	attach = describe_panel();
	panel_select(&panel, attach_when_it_answers(port, &attach, &port_fd));
	if (!foreground)
		wait_for_udev();
	/* Without a node the panel still works, as /dev/lcd and through sysfs. */
	panel.fd = open(panel_name(&panel), O_WRONLY | O_CLOEXEC);
	if (!no_settings)
		configure_panel();

	puts(panel_name(&panel));
	fflush(stdout);
	if (!foreground && daemon(0, 0))
		err(EXIT_FAILURE, "cannot go into the background");

	hold(port, port_fd);
}

const struct command attach_command = {
	"attach", "PORT", "give a serial port to the driver, and keep the port open", 0, 1,
	{ { "no-w1", NULL, &given_options[OPTION_NO_W1], "do not use the panel's 1-Wire port" },
	  { "keep-screen", NULL, &given_options[OPTION_KEEP_SCREEN],
	    "leave the start-up screen until the first write" },
	  { "no-settings", NULL, &no_settings, "leave it to udev to apply the settings" },
	  { "wait", NULL, &may_wait, "wait for a silent panel; on USB this needs 'wait = yes'" },
	  { "foreground", NULL, &foreground, "stay in the foreground" } },
	.run = run,
};
