// SPDX-License-Identifier: GPL-2.0
/*
 * A writer sleeps in a page fault in the middle of its write(), for as long as the test likes.
 * This needs userfaultfd, which the stock kernels have and the debug kernel lacks.
 */

#include <linux/userfaultfd.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "lib/fixture.h"

#define PAGE	((size_t)getpagesize())

struct stall {
	pid_t writer;
	int release;	/* closing this lets the write go on */
};

RIG_FIXTURE(stalls, rig_start);
RIG_MODEL(stalls, lk204_7t_1u, "LK204-7T-1U");

/* A @priority of 0 gives the shared screen. */
static int open_screen(const struct rig *rig, __u32 priority)
{
	int fd = open(str("/dev/mtxorb%d", rig->index), O_WRONLY);

	if (fd < 0 || (priority && ioctl(fd, MTXORB_IOC_SCREEN, &priority)))
		rig_fail("no screen: %m");

	return fd;
}

static bool succeeds(pid_t pid)
{
	int status = -1;

	return EVENTUALLY(waitpid(pid, &status, WNOHANG)) && !status;
}

/* Tells @stalled when @faults reports a fault, and supplies the missing page when @release ends. */
static void serve_fault(int faults, const char *missing, int stalled, int release)
{
	static char page[1 << 16] = "b";
	struct uffdio_copy copy = {
		.dst = (uintptr_t)missing, .src = (uintptr_t)page, .len = PAGE,
	};
	struct uffd_msg message;

	_exit(read(faults, &message, sizeof(message)) <= 0 || write(stalled, "", 1) != 1 ||
	      read(release, &message, 1) || ioctl(faults, UFFDIO_COPY, &copy));
}

/* Writes a page that leaves "a" on the screen, and then a "b" from a page that is missing. */
static void write_slowly(int fd, int stalled, int release)
{
	char *text = mmap(NULL, 2 * PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS,
			  -1, 0);
	struct uffdio_register area = {
		.range = { (uintptr_t)text + PAGE, PAGE },
		.mode = UFFDIO_REGISTER_MODE_MISSING,
	};
	struct uffdio_api api = { .api = UFFD_API };
	int faults = syscall(SYS_userfaultfd, 0);

	if (ioctl(faults, UFFDIO_API, &api) || ioctl(faults, UFFDIO_REGISTER, &area))
		_exit(1);
	memset(text, '\f', PAGE);
	text[PAGE - 1] = 'a';

	if (!fork()) {
		close(fd);
		serve_fault(faults, text + PAGE, stalled, release);
	}
	_exit(write(fd, text, PAGE + 1) != (ssize_t)PAGE + 1);
}

static struct stall stall_on(int fd)
{
	int stalled[2], release[2];
	pid_t writer = pipe(stalled) || pipe(release) ? -1 : fork();
	char byte;

	if (writer < 0)
		rig_fail("cannot start the writer: %m");
	if (!writer) {
		close(release[1]);
		write_slowly(fd, stalled[1], release[0]);
	}
	close(stalled[1]);
	close(release[0]);
	if (read(stalled[0], &byte, 1) != 1)
		rig_fail("the writer has not stalled; does the kernel have userfaultfd?");
	close(stalled[0]);

	return (struct stall){ writer, release[1] };
}

static pid_t start_write(const struct stall *stall, int fd, const char *text)
{
	pid_t pid = fork();

	if (!pid) {
		close(stall->release);
		_exit(write(fd, text, strlen(text)) < 0);
	}
	if (pid < 0)
		rig_fail("cannot start a writer: %m");

	return pid;
}

TEST_F(stalls, a_stalled_writer_holds_up_no_other_screen)
{
	static const __u32 priorities[][2] = { { 0, 100 }, { 1, 100 }, { 1, 0 } };

	for (size_t i = 0; i < ARRAY_SIZE(priorities); i++) {
		int slow = open_screen(RIG, priorities[i][0]);
		struct stall stall = stall_on(slow);
		int other = open_screen(RIG, priorities[i][1]);

		EXPECT_TRUE(succeeds(start_write(&stall, other, "\falert")));
		EXPECT_SOON(priorities[i][1] ? "alert" : "a");
		close(stall.release);
		EXPECT_TRUE(succeeds(stall.writer));
		close(other);
		EXPECT_SOON("ab");
		close(slow);
	}
	EXPECT_SOON("alert");
}

TEST_F(stalls, two_writes_to_one_screen_do_not_mix)
{
	for (__u32 priority = 0; priority < 2; priority++) {
		int fd = open_screen(RIG, priority);
		struct stall stall = stall_on(fd);
		pid_t second = start_write(&stall, priority ? fd : NODE, "c");

		EXPECT_TRUE(EVENTUALLY(blocks_in(second, SYS_write)));
		EXPECT_SOON("a");
		close(stall.release);
		EXPECT_TRUE(succeeds(stall.writer));
		EXPECT_TRUE(succeeds(second));
		EXPECT_SOON("abc");
		close(fd);
	}
}

TEST_HARNESS_MAIN
