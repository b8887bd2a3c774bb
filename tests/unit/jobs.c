// SPDX-License-Identifier: GPL-2.0
/* A job's status says how its program has ended. */

#include <poll.h>
#include <sys/wait.h>

#include "../../userspace/lib/lib.h"
#include "lib/harness.h"

#define LONG_MS	(2000 * HARNESS_SECONDS)

#define MOST_BYTES	4096

static struct job job;

static void start(const char *script, int limit_ms)
{
	ASSERT_EQ(0, job_start(&job, (const char *[]){ "sh", "-c", script, NULL }, limit_ms,
			       MOST_BYTES));
}

static int status_of(const char *script, int limit_ms)
{
	start(script, limit_ms);
	job_finish(&job);

	return job.status;
}

TEST(the_status_is_that_of_a_shell)
{
	EXPECT_EQ(0, status_of("echo out; echo message >&2; cat", LONG_MS));
	EXPECT_STREQ("out\n", job.bytes);
	EXPECT_EQ(7, status_of("exec >&-; sleep 0.1; exit 7", LONG_MS));
	EXPECT_EQ(128 + SIGTERM, status_of("kill $$", LONG_MS));
}

TEST(a_caller_that_ignores_its_children_gets_the_status_too)
{
	signal(SIGCHLD, SIG_IGN);
	EXPECT_EQ(7, status_of("exit 7", LONG_MS));
}

TEST(the_output_and_the_time_are_limited)
{
	EXPECT_EQ(0, status_of("head -c 4096 /dev/zero", LONG_MS));
	EXPECT_EQ((size_t)MOST_BYTES, job.length);
	EXPECT_EQ(-EFBIG, status_of("yes", LONG_MS));
	EXPECT_EQ(-ETIME, status_of("sleep 1000", 10));
}

TEST(a_program_that_cannot_start_gives_its_errno)
{
	ASSERT_EQ(0, job_start(&job, (const char *[]){ "/no/such/program", NULL }, LONG_MS,
			       MOST_BYTES));
	job_finish(&job);
	EXPECT_EQ(-ENOENT, job.status);
}

TEST(a_job_that_is_stopped_leaves_no_process)
{
	pid_t grandchild;

	start("setsid sleep 1000 & echo $!; wait", LONG_MS);
	ASSERT_EQ(1, poll(&(struct pollfd){ job.fd, POLLIN, 0 }, 1, -1));
	job_continue(&job);
	grandchild = strtol(job.bytes, NULL, 10);
	ASSERT_GT(grandchild, 0);

	job_stop(&job);
	waitpid(job.keeper, NULL, 0);
	EXPECT_EQ(-ECANCELED, job.status);
	EXPECT_EQ(-1, kill(grandchild, 0));
}

TEST_HARNESS_MAIN
