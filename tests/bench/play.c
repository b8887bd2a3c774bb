// SPDX-License-Identifier: GPL-2.0
/*
 * The benchmark's part in a guest. Each result is a line that starts with '@'.
 *
 *	play WORKLOAD...	for each node: the bytes after the first frame, and all bytes in hex
 *	play			for 1 and 10 MB: milliseconds, and the change in kernel memory
 */

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "../selftests/lib/rig.h"
#include "workload.h"

static struct rig rig;

/* Nothing hurries the driver: the program writes, and looks at the glass. */
static void show(int fd, const char *frame)
{
	char wanted[FRAME_BYTES];

	snprintf(wanted, sizeof(wanted), "%.*s", FRAME_BYTES - 1, frame + 1);
	for (char *c = wanted; *c; c++)
		*c = *c == '\n' ? '|' : *c;

	put(fd, frame);
	if (strcmp(emu_await(&rig, "text", wanted), wanted) != 0)
		rig_fail("the glass never showed %s", wanted);
}

static void play(const char *path, const char *node)
{
	static char frames[FRAMES][FRAME_BYTES + 2];
	int fd = open(node, O_WRONLY);
	long first;

	workload_read(path, frames);
	put(fd, "\f");
	settle(&rig);
	emu(&rig, "reset-counters");
	show(fd, frames[0]);
	settle(&rig);
	first = emu_number(&rig, "rx_bytes");

	for (int i = 1; i < FRAMES; i++)
		show(fd, frames[i]);
	settle(&rig);
	close(fd);

	printf("@ %s %s %ld ", path, node, emu_number(&rig, "rx_bytes") - first);
	fflush(stdout);
	if (system("emu log"))
		rig_fail("cannot get the stream");
}

static long kernel_kib(void)
{
	return strtol(strstr(file_get("/proc/meminfo"), "SUnreclaim:") + 11, NULL, 10);
}

static void flood(int megabytes)
{
	long before = kernel_kib(), start = now_ms();

	put_megabytes(&rig, megabytes);
	printf("@ %d %ld %ld\n", megabytes, now_ms() - start, kernel_kib() - before);
	settle(&rig);
}

int main(int argc, char **argv)
{
	rig_prepare(&rig, NULL, "LK204-25");
	rig.attach.flags = MTXORB_ATTACH_NO_W1;
	rig_connect(&rig);
	attr_set(&rig, "refresh_ms", "0");

	for (int i = 1; i < argc; i++) {
		play(argv[i], "/dev/mtxorb0");
		play(argv[i], "/dev/lcd");
	}
	if (argc == 1) {
		put_megabytes(&rig, 1);
		flood(1);
		flood(10);
	}
	rig_disconnect(&rig);

	return 0;
}
