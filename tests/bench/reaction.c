// SPDX-License-Identifier: GPL-2.0
/*
 * The benchmark's part in a guest that times a change of one cell, a key in a menu and an alert
 * until they show on the glass. Each try gives a line of '@', what was timed, the program and the
 * microseconds.
 *
 *	reaction PORT FILE	LCDd.conf has LCDd listen on PORT, and lcd4linux.conf reads FILE
 */

#include <sys/stat.h>

#include "rivals.h"

#define TRIES		100

/* A change is one write() of @before, a letter and @after. The first is not timed. */
static void time_changes(const char *name, int fd, const char *before, const char *after)
{
	unsigned int seed = 1;

	for (int i = 0; i <= TRIES; i++) {
		char letter[2] = { 'a' + i % 26 };
		struct stopwatch watch;

		/* Without this pause, the changes would fall into step with a program's timer. */
		usleep(rig_random(&seed, SPREAD_US));
		/* This rewinds lcd4linux's file. It does not matter to a socket or the driver. */
		lseek(fd, 0, SEEK_SET);
		watch = timed_put(&rig, fd, str("%s%s%s", before, letter, after));
		if (strcmp(glass_await(&rig, letter), letter) != 0)
			rig_fail("%s never showed '%s'", name, letter);
		if (i)
			printf("@ cell %s %ld\n", name,
			       emu_times(&rig).glass_changed - watch.start);
	}
}

/* Moves the mark of an open menu down and up again. @marked are its first two items, marked. */
static void time_keys(const char *name, const char *const marked[2])
{
	unsigned int seed = 1;

	await_text(name, marked[0]);
	for (int i = 1; i <= TRIES; i++) {
		long pressed;

		usleep(rig_random(&seed, SPREAD_US));
		pressed = timed_key(i % 2 ? 'H' : 'B');
		await_text(name, marked[i % 2]);
		printf("@ key %s %ld\n", name, emu_times(&rig).glass_changed - pressed);
	}
}

/* @show starts an alert, and returns what @end needs to end it. The screen below shows @below. */
static void time_alerts(const char *name, const char *below, int (*show)(void), void (*end)(int))
{
	unsigned int seed = 1;

	for (int i = 0; i < TRIES; i++) {
		struct stopwatch watch;
		int handle;

		await_text(name, below);
		usleep(rig_random(&seed, SPREAD_US));
		watch = stopwatch_start(&rig);
		handle = show();
		usleep(UNDISTURBED_US);
		await_text(name, "Alert");
		printf("@ alert %s %ld\n", name, emu_times(&rig).glass_changed - watch.start);
		end(handle);
	}
}

static int show_lcdd_alert(void)
{
	int fd = connect_to_lcdd();

	put(fd, "hello\nscreen_add a\nscreen_set a -priority alert\n");
	put(fd, "widget_add a w string\nwidget_set a w 1 1 Alert\n");

	return fd;
}

static void end_lcdd_alert(int fd)
{
	close(fd);
}

static void through_lcdd(void)
{
	pid_t pid = start_rival("LCDd -f -r 1 -c LCDd.conf");
	int fd = connect_to_lcdd();

	put(fd, "hello\nscreen_add s\nscreen_set s -priority foreground\nwidget_add s w string\n");
	time_changes("LCDd", fd, "widget_set s w 1 1 ", "\n");
	put(fd, "widget_set s w 1 1 below\n");
	time_alerts("LCDd", "below", show_lcdd_alert, end_lcdd_alert);

	/* LCDd gives no menu to a client without a name. */
	put(fd, "client_set -name Menu\n");
	put(fd, "menu_add_item {} a action first\nmenu_add_item {} b action second\n");
	put(fd, "menu_goto {}\n");
	time_keys("LCDd", (const char *[]){ ">first", ">second" });
	stop_rival(pid);
	close(fd);
}

static void through_lcd4linux(const char *path)
{
	int fd = open(path, O_WRONLY | O_CREAT, 0600);
	pid_t pid;

	/* lcd4linux refuses a configuration that other users can read. */
	if (fd < 0 || chmod("lcd4linux.conf", 0600))
		rig_fail("cannot prepare lcd4linux's files: %m");
	/* lcd4linux also needs a place for the port's lock file. */
	mkdir("/var", 0755);
	mkdir("/var/lock", 0755);
	put(fd, "-\n\n\n\n");
	pid = start_rival("lcd4linux -F -q -f lcd4linux.conf");
	/* As it starts, lcd4linux switches off more outputs than this model has. */
	if (strcmp(glass_await(&rig, "-"), "-") != 0)
		rig_fail("lcd4linux has drawn nothing");
	excuse_rival();
	time_changes("lcd4linux", fd, "", "");
	stop_rival(pid);
	close(fd);
}

static int show_alert(void)
{
	return spawn((char *[]){ "mtxorbctl", "alert", "--for", "1000", "Alert", NULL });
}

static void through_driver(void)
{
	pid_t menu;

	rig_prepare(&rig, NULL, "LK204-25");
	tool_attach(&rig, "--no-w1");
	attr_set(&rig, "refresh_ms", "0");
	put(rig.node, "\f");
	time_changes("mtxorb", rig.node, "\033[H", "");
	put(rig.node, "\fbelow");
	time_alerts("mtxorb", "below", show_alert, stop_program);

	menu = spawn((char *[]){
		"mtxorbctl", "menu", "--keys", "B,H,E", "--title", "Menu", "first", "second", NULL
	});
	time_keys("mtxorb", (const char *[]){ "> first", "> second" });
	stop_program(menu);
	tool_detach(&rig);
}

int main(int argc, char **argv)
{
	if (argc != 3)
		rig_fail("usage: reaction PORT FILE");

	lcdd_port = strtol(argv[1], NULL, 10);
	through_lcdd();
	through_lcd4linux(argv[2]);
	through_driver();

	return 0;
}
