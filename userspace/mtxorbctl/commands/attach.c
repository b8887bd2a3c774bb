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

#include "commands.h"

#define LDISC_NAME	"\nmtxorb "

static const char *foreground, *no_settings;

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
		errx(EXIT_FAILURE,
		     "%s: no answer at %u baud%s: check the speed, the port's address and wiring, and the protocol jumpers; 'mtxorbctl rescue' brings back a locked panel; a panel that cannot answer needs --write-only and --model",
		     port, attach->speed ?: MTXORB_DEFAULT_SPEED,
		     attach->speed ? "" : " or any other standard speed");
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

/* Returns the N of /dev/mtxorbN, and leaves the port open as @port_fd. */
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
		int error = errno;

		/* Restore the line discipline, in case another process holds the port open. */
		ioctl(fd, TIOCSETD, &previous);
		/* The option that this panel needs may be in a section with a wrong name. */
		check_config_sections();
		fail_attach(port, attach, error);
	}

	*port_fd = fd;

	return index;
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
	int port_fd;

	if (!port || (*args && target.port) || target.device || target.bus >= 0)
		refuse("attach needs exactly one port, such as /dev/ttyUSB0");

	must(config_read(&config, port, -1) ?: target_add_defaults(&config));
	/* Obey 'attach = no' only with --config, which the unit passes and a person does not. */
	if (!target.attach && target.config) {
		warnx("%s: not attached, because %s has 'attach = no'", port, target.config);
		return;
	}

	attach = describe_panel();
	panel_select(&panel, attach_port(port, &attach, &port_fd));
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
	  { "foreground", NULL, &foreground, "stay in the foreground" } },
	.run = run,
};
