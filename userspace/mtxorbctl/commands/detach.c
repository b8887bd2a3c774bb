// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl detach: takes the driver's line discipline off a port, which ends 'attach' too. */

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "commands.h"

static void run(char **args)
{
	const int ordinary = N_TTY;
	int fd;

	if (*args && (target.port || target.device || target.bus >= 0))
		refuse("name the panel only once, by its port or by --device");
	if (*args && strstr(*args, "mtxorb"))
		target.device = *args;
	else if (*args)
		target.port = *args;

	if (!locate_panel())
		errx(EXIT_FAILURE, "no panel is attached");
	if (!panel_has_driver(&panel))
		errx(EXIT_FAILURE, "%s is not attached; see 'mtxorbctl list'", panel.port_name);
	if (panel.port.i2c || *panel.port_name != '/')
		errx(EXIT_FAILURE,
		     "%s is an I2C or device-tree panel, which 'detach' cannot release; write %s to /sys/bus/%s/drivers/mtxorb/unbind",
		     panel_name(&panel), panel_get(&panel, "port"),
		     panel.port.i2c ? "i2c" : "serial");
	if (geteuid())
		errx(EXIT_FAILURE, "%s: detaching needs root", panel.port_name);

	fd = open(panel.port_name, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0 || ioctl(fd, TIOCSETD, &ordinary))
		err(EXIT_FAILURE, "%s", panel.port_name);

	/* 'attach' has claimed the port until it exits, so the port is free once this returns. */
	must(claim_file(fd, panel.port_name));
}

const struct command detach_command = {
	"detach", "[PORT]", "take a serial port back from the driver", 0, 1,
	.run = run,
};
