// SPDX-License-Identifier: GPL-2.0
/*
 * The benchmark's part in a guest that has an alert and a menu wait for a panel.
 *
 *	outage SLOT...	each try gives '@', the slot, the kind of outage, the command, the
 *			microseconds from the panel's return to the glass, and how often the command
 *			was woken in how many milliseconds of the outage
 */

#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>

#include "../selftests/lib/tool.h"
#include "stopwatch.h"

#define TRIES		5

/* The command needs a moment to notice the outage, and the driver's first attempts are special. */
#define SETTLING_US	3000000
#define OUTAGE_US	4000000

/* This puts the panel's return out of step with the driver's attempts. */
#define SPREAD_US	1000000

/* Asking the emulator for the result sooner would take the only CPU from the programs. */
#define UNDISTURBED_US	1500000

static struct rig rig;

static long wakeups(pid_t pid)
{
	static const char name[] = "\nvoluntary_ctxt_switches:";
	const char *line = strstr(file_get(str("/proc/%d/status", pid)), name);

	if (!line)
		rig_fail("process %d has ended", pid);

	return strtol(line + strlen(name), NULL, 10);
}

static void await_text(void)
{
	if (!EVENTUALLY(strstr(emu(&rig, "get text"), "Waiting")))
		rig_fail("the glass shows %s", emu(&rig, "get text"));
	emu_await(&rig, "idle", "1");
}

static void go_away(bool replug)
{
	if (replug)
		rig_disconnect(&rig);
	emu(&rig, "power off");
	if (replug)
		return;

	attr_set(&rig, "refresh_ms", "200");
	if (!EVENTUALLY(!attr_number(&rig, "online")))
		rig_fail("the driver has not noticed the silence");
	attr_set(&rig, "refresh_ms", "10000");
}

static void time_outages(const char *name, const char *arguments, bool replug)
{
	int null = open("/dev/null", O_WRONLY | O_CLOEXEC);
	pid_t pid = tool_spawn(str("mtxorbctl %s %s Waiting", name, arguments), null);
	static unsigned int seed = 1;

	for (int i = 0; i < TRIES; i++) {
		long woken, since, start;

		await_text();
		go_away(replug);
		usleep(SETTLING_US);
		woken = wakeups(pid);
		since = now_ms();
		usleep(OUTAGE_US + rig_random(&seed, SPREAD_US));
		woken = wakeups(pid) - woken;
		since = now_ms() - since;

		start = emu_times(&rig).now;
		emu(&rig, "power on");
		if (replug)
			rig_connect(&rig);
		usleep(UNDISTURBED_US);
		await_text();
		printf("@ %s %s %s %ld %ld %ld\n", rig.slot, replug ? "replug" : "silence", name,
		       emu_times(&rig).glass_changed - start, woken, since);
		if (take_stores_after_fault(&rig))
			rig_fail("the outage has written the EEPROM");
	}

	kill(pid, SIGTERM);
	waitpid(pid, NULL, 0);
	close(null);
}

int main(int argc, char **argv)
{
	for (int i = 1; i < argc; i++) {
		rig_start(&rig, argv[i], "LK204-7T-1U");
		for (int replug = 0; replug < 2; replug++) {
			time_outages("alert", "--until-key", replug);
			time_outages("menu", "", replug);
		}
		rig_disconnect(&rig);
	}

	return 0;
}
