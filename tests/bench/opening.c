// SPDX-License-Identifier: GPL-2.0
/*
 * The benchmark's part in a guest that times the key which opens a menu, until the whole menu is on
 * the glass. Each try gives a line of '@', the program and the microseconds. For the driver, the
 * "program" wire gives the time that the key's byte and the menu's bytes need on the wire.
 *
 *	opening PORT		LCDd.conf and lcdexec.conf name PORT
 */

#include "rivals.h"

#define TRIES		40
#define SPEED		19200L
#define BITS_PER_BYTE	10

/* The key @opens leads from a screen that shows @before to the menu, and @closes leads back. */
static void time_openings(const char *name, const char *before, char opens, char closes)
{
	unsigned int seed = 1;

	for (int i = 0; i < TRIES; i++) {
		long pressed, bytes;

		await_text(name, before);
		restart_counters(&rig);
		usleep(REST_US + rig_random(&seed, SPREAD_US));
		pressed = timed_key(opens);
		await_text(name, "Reboot");
		printf("@ %s %ld\n", name, emu_times(&rig).glass_changed - pressed);
		bytes = 1 + emu_number(&rig, "rx_bytes");
		if (!strcmp(name, "mtxorb"))
			printf("@ wire %ld\n", bytes * BITS_PER_BYTE * 1000000 / SPEED);
		if (strstr(emu(&rig, "get text"), "value"))
			rig_fail("a value came before the time was read, so the host is too busy");
		timed_key(closes);
	}
}

/* LCDd's key opens its own menu, which has lcdexec's as an item. Only the last key is timed. */
static void through_lcdd(void)
{
	pid_t server = start_rival("LCDd -f -r 1 -c LCDd.conf"), client;

	close(connect_to_lcdd());
	client = spawn((char *[]){ "lcdexec", "-f", "-c", "lcdexec.conf", NULL });
	emu_await(&rig, "autotransmit", "1");
	timed_key('A');
	if (!EVENTUALLY(timed_key('H') && strstr(emu(&rig, "get text"), ">Gateway")))
		rig_fail("LCDd never showed lcdexec's item, but %s", emu(&rig, "get text"));
	time_openings("LCDd", ">Gateway", 'E', 'A');
	stop_program(client);
	stop_rival(server);
}

static void through_driver(void)
{
	pid_t menu;

	rig_prepare(&rig, NULL, "LK204-25");
	tool_attach(&rig, "--no-w1");
	attr_set(&rig, "refresh_ms", "0");
	put(rig.node, "\fgateway up 12 days\nload 0.08 0.03 0.01\nmemory 41%\n192.168.1.2");
	menu = spawn((char *[]){ "mtxorbctl", "menu", "--file", "menu.conf", "--wait", NULL });
	if (!EVENTUALLY(timed_key('A') && strstr(emu(&rig, "get text"), "Reboot")))
		rig_fail("the menu never opened");
	timed_key('G');
	time_openings("mtxorb", "memory", 'A', 'G');
	stop_program(menu);
	tool_detach(&rig);
}

int main(int argc, char **argv)
{
	if (argc != 2)
		rig_fail("usage: opening PORT");

	lcdd_port = strtol(argv[1], NULL, 10);
	through_driver();
	through_lcdd();

	return 0;
}
