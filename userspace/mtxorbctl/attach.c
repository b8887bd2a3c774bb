// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl attach: gives a serial port the driver's line discipline, and holds it open. */

#include <err.h>
#include <fcntl.h>
#include <getopt.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "mtxorbctl.h"
#include "protocol.h"
#include "uapi/mtxorb.h"

#define LDISC_PARAMETER	"/sys/module/mtxorb/parameters/ldisc"

static const char usage[] =
	"Usage: mtxorbctl attach [OPTION]... PORT\n"
	"Hand the module on a serial port to the driver, and print its device node.\n"
	"A process stays to hold the port; end it to detach.\n"
	"\n"
	"  --model NAME          drive it as this model, whatever it says that it is\n"
	"  --speed BAUD          the speed that it has stored (default: 19200)\n"
	"  --rom NAME            its font: japanese or european\n"
	"  --led-polarity NAME   normal or inverted, if dark and yellow are swapped\n"
	"  --rgb                 it has the tri-colour backlight\n"
	"  --no-w1               leave its 1-Wire port alone\n"
	"  --foreground          hold the port in this process\n";

static int driver_ldisc(void)
{
	FILE *file = fopen(LDISC_PARAMETER, "re");
	char text[16];

	if (!file || !fgets(text, sizeof(text), file))
		errx(EXIT_FAILURE, "the driver is not loaded; try 'modprobe mtxorb'");
	fclose(file);

	return (int)strtol(text, NULL, 10);
}

static noreturn void explain(const char *port, const struct mtxorb_attach *attach, int error)
{
	switch (error) {
	case EPERM:
		errx(EXIT_FAILURE, "%s: attaching takes root", port);
	case EBUSY:
		errx(EXIT_FAILURE, "%s is in use, or attached already", port);
	case ENOTTY:
		errx(EXIT_FAILURE, "%s is not a serial port", port);
	case ERANGE:
		errx(EXIT_FAILURE, "%s cannot do %u baud", port, attach->speed);
	case EMEDIUMTYPE:
		errx(EXIT_FAILURE, "%s: unknown type of module; name one like it with --model",
		     port);
	case ETIMEDOUT:
	case EPROTO:
		errx(EXIT_FAILURE,
		     "%s: no answer at %u baud: check the speed, the port's address and wiring, the protocol jumpers, and for a stored command lock",
		     port, attach->speed);
	default:
		errx(EXIT_FAILURE, "%s: %s", port, strerror(error));
	}
}

static int attach_port(const char *port, const struct mtxorb_attach *attach)
{
	int fd, index, previous, ldisc = driver_ldisc();

	fd = open(port, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0 && errno != EBUSY)
		err(EXIT_FAILURE, "%s", port);
	if (fd < 0 || ioctl(fd, TIOCGETD, &previous) || ioctl(fd, TIOCSETD, &ldisc))
		explain(port, attach, errno);

	index = ioctl(fd, MTXORB_IOC_ATTACH, attach);
	if (index < 0) {
		int error = errno;

		/* A port that somebody else holds open would keep the discipline. */
		ioctl(fd, TIOCSETD, &previous);
		explain(port, attach, error);
	}

	printf("/dev/mtxorb%d\n", index);
	fflush(stdout);

	return fd;
}

int attach_main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "model", required_argument, NULL, 'm' },
		{ "speed", required_argument, NULL, 's' },
		{ "rom", required_argument, NULL, 'r' },
		{ "led-polarity", required_argument, NULL, 'l' },
		{ "rgb", no_argument, NULL, 'c' },
		{ "no-w1", no_argument, NULL, 'w' },
		{ "foreground", no_argument, NULL, 'f' },
		{ "help", no_argument, NULL, 'h' },
		{ }
	};
	struct mtxorb_attach attach = { .speed = MTXORB_DEFAULT_SPEED };
	struct pollfd hangup = { };
	bool foreground = false;
	int option;

	while ((option = getopt_long(argc, argv, "", options, NULL)) != -1) {
		switch (option) {
		case 'm':
			snprintf(attach.model, sizeof(attach.model), "%s",
				 parse_model("--model", optarg)->name);
			break;
		case 's':
			attach.speed = parse_number("--speed", optarg, MTXORB_MIN_SPEED,
						    MTXORB_MAX_SPEED);
			break;
		case 'r':
			attach.flags &= ~(MTXORB_ATTACH_ROM_JAPANESE | MTXORB_ATTACH_ROM_EUROPEAN);
			attach.flags |= MTXORB_ATTACH_ROM_JAPANESE <<
				parse_choice("--rom", optarg, mtxorb_rom_names, MTXORB_ROMS);
			break;
		case 'l':
			attach.flags &= ~(MTXORB_ATTACH_LED_NORMAL | MTXORB_ATTACH_LED_INVERTED);
			attach.flags |= MTXORB_ATTACH_LED_NORMAL <<
				parse_choice("--led-polarity", optarg, mtxorb_polarity_names,
					     MTXORB_POLARITIES);
			break;
		case 'c':
			attach.flags |= MTXORB_ATTACH_RGB;
			break;
		case 'w':
			attach.flags |= MTXORB_ATTACH_NO_W1;
			break;
		case 'f':
			foreground = true;
			break;
		case 'h':
			fputs(usage, stdout);
			return EXIT_SUCCESS;
		default:
			usage_error("try 'mtxorbctl attach --help'");
		}
	}
	if (argc - optind != 1)
		usage_error("attach takes one port, such as /dev/ttyUSB0");

	hangup.fd = attach_port(argv[optind], &attach);
	if (!foreground && daemon(0, 0))
		err(EXIT_FAILURE, "cannot go into the background");

	while (poll(&hangup, 1, -1) < 0 && errno == EINTR)
		;

	return EXIT_SUCCESS;
}
