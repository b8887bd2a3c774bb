// SPDX-License-Identifier: GPL-2.0
/*
 * The benchmark's part in a guest that measures how long a pulse lasts at the panel. Each result is
 * a line of '@', the slot, "idle" or "flooded", and the microseconds between the output's edges.
 *
 *	pulse MILLISECONDS SLOT...
 */

#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "../selftests/lib/rig.h"

#define TRIES		100
/* The guest rests for between one and two times this long after a pulse's end. */
#define REST_US		40000

static struct rig rig;

static void measure(unsigned int ms, const char *load)
{
	struct mtxorb_pulse pulse = { .output = 1, .on = 1, .ms = ms };
	unsigned int seed = 1;
	long widths[TRIES];

	for (int i = 0; i < TRIES; i++) {
		restart_counters(&rig);
		if (ioctl(rig.node, MTXORB_IOC_PULSE, &pulse))
			rig_fail("cannot begin a pulse: %m");
		/*
		 * The guest has one CPU, so asking the emulator meanwhile would delay the driver.
		 * The random part keeps the tries out of step with the text and the kernel's tick.
		 */
		usleep(1000 * ms + REST_US + rig_random(&seed, REST_US));
		if (!EVENTUALLY(emu_edge_us(&rig, 1, false)))
			rig_fail("the pulse never ended");
		widths[i] = emu_edge_us(&rig, 1, false) - emu_edge_us(&rig, 1, true);
	}

	for (int i = 0; i < TRIES; i++)
		printf("@ %s %s %ld\n", rig.slot, load, widths[i]);
}

int main(int argc, char **argv)
{
	for (int i = 2; i < argc; i++) {
		unsigned int ms = strtoul(argv[1], NULL, 10);
		pid_t flood;

		rig_prepare(&rig, argv[i], "LK204-25");
		rig.attach.flags = MTXORB_ATTACH_NO_W1;
		rig_connect(&rig);
		attr_set(&rig, "refresh_ms", "0");
		settle(&rig);
		measure(ms, "idle");

		flood = start_job(job_flood, &rig);
		measure(ms, "flooded");
		stop_job(flood);
		rig_disconnect(&rig);
	}

	return 0;
}
