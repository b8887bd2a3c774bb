// SPDX-License-Identifier: GPL-2.0
/* After a fault everything returns by itself, and the driver says what happened. */

#include <linux/input.h>
#include <linux/netlink.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include "lib/fixture.h"
#include "lib/wanted.h"

RIG_FIXTURE(recovery, rig_start);
RIG_MODEL(recovery, lk204_7t_1u, WANTED_MODEL);

TEST_F(recovery, all_returns_after_a_power_cycle_without_a_clear)
{
	struct wanted wanted;

	wanted_start(&wanted, RIG, 1);
	EXPECT_TEXT("", wanted_await(&wanted));
	attr_set(RIG, "refresh_ms", "0");
	settle(RIG);
	emu(RIG, "power cycle");
	restart_counters(RIG);
	attr_set(RIG, "refresh_ms", "500");
	EXPECT_TEXT("", wanted_await(&wanted));
	EXPECT_EQ(0, emu_count(RIG, "58"));
	wanted_end(&wanted);
}

/* The driver starts its search with a request to the worker. Any later one waits for the search. */
TEST_F(recovery, resume_does_not_wait_for_a_silent_panel)
{
	int requests = 0;
	char *rest;

	emu(RIG, "fault silence 600000");
	trace_start("suspend_resume workqueue_queue_work");
	suspend_and_resume();
	rest = strstr(strdupa(trace_read()), "dpm_resume[");
	trace_start("");

	for (char *line; (line = strsep(&rest, "\n"));)
		requests += trace_is_own(line) && strstr(line, PANELS_QUEUE);
	EXPECT_EQ(1, requests);
}

TEST_F(recovery, all_returns_after_suspend_and_resume)
{
	struct wanted wanted;

	attr_set(RIG, "refresh_ms", "0");
	wanted_start(&wanted, RIG, 2);
	EXPECT_TEXT("", wanted_await(&wanted));
	wanted_end(&wanted);
	settle(RIG);
	emu(RIG, "power cycle");

	suspend_and_resume();

	ASSERT_TRUE(EVENTUALLY(attr_number(RIG, "online")));
	wanted.keys = keypad_open(RIG);
	EXPECT_TEXT("", wanted_await(&wanted));
	close(wanted.keys);
}

static bool uevent_comes(int events, const char *wanted)
{
	struct pollfd ready = { events, POLLIN, 0 };
	char message[1024];
	ssize_t length;

	while (poll(&ready, 1, RIG_PATIENCE_MS) == 1) {
		length = recv(events, message, sizeof(message), 0);
		if (length > 0 && memmem(message, length, wanted, strlen(wanted) + 1))
			return true;
	}

	return false;
}

TEST_F(recovery, an_absence_is_announced_counted_and_logged_once)
{
	struct sockaddr_nl kernel = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	int events = socket(AF_NETLINK, SOCK_DGRAM, NETLINK_KOBJECT_UEVENT);
	struct pollfd online = { open(attr_path(RIG, "online"), O_RDONLY), POLLPRI, 0 };
	int complaints = count_kernel_messages("no answer at");
	char value;

	ASSERT_EQ(0, bind(events, (struct sockaddr *)&kernel, sizeof(kernel)));
	ASSERT_EQ(1, read(online.fd, &value, 1));
	attr_set(RIG, "refresh_ms", "200");
	emu(RIG, "power off");

	EXPECT_EQ(1, poll(&online, 1, RIG_PATIENCE_MS));
	EXPECT_TRUE(uevent_comes(events, "ONLINE=0"));
	EXPECT_TEXT("0", attr(RIG, "online"));
	put(NODE, "meanwhile");
	EXPECT_ERRNO(EIO, fsync(NODE));
	EXPECT_TEXT("(EIO)", file_get(nvmem_path(RIG)));
	EXPECT_TRUE(EVENTUALLY(attr_number(RIG, "statistics/retries") >= 4));
	EXPECT_EQ(complaints + 1, count_kernel_messages("no answer at"));

	emu(RIG, "power on");
	EXPECT_TRUE(uevent_comes(events, "ONLINE=1"));
	EXPECT_SOON("meanwhile");
	EXPECT_TEXT("1", attr(RIG, "statistics/resyncs"));
	attr_set(RIG, "refresh_ms", "0");
	close(online.fd);
	close(events);
	/* The power may have come back in the middle of a command. */
	EXPECT_EQ(0, take_stores_after_fault(RIG));
}

TEST_F(recovery, it_returns_while_somebody_keeps_pressing_keys)
{
	attr_set(RIG, "refresh_ms", "200");
	emu(RIG, "reading i2c-keys poll");
	emu(RIG, "fault silence 600000");
	ASSERT_TRUE(EVENTUALLY(!attr_number(RIG, "online")));
	emu(RIG, "fault none");
	/* EVENTUALLY() slows down, and would leave the driver the silence that it wants. */
	for (long since = now_ms(); !attr_number(RIG, "online"); usleep(10000)) {
		ASSERT_LT(now_ms() - since, RIG_PATIENCE_MS);
		emu(RIG, "tap B");
	}
	attr_set(RIG, "refresh_ms", "0");
	/* The silence may have ended in the middle of a command. */
	EXPECT_EQ(0, take_stores_after_fault(RIG));
}

TEST_F(recovery, the_counters_and_the_tracepoints_show_the_bytes)
{
	long sent, received;
	const char *trace;

	attr_set(RIG, "refresh_ms", "0");
	w1_stop_searching(RIG);
	trace_start("mtxorb_tx mtxorb_rx");
	put(NODE, "hi");
	EXPECT_NE('(', *file_get(nvmem_path(RIG)));
	settle(RIG);
	trace = trace_read();
	EXPECT_NE(NULL, strstr(trace, ": 68 69"));
	EXPECT_NE(NULL, strstr(strstr(trace, "mtxorb_rx") ?: "", " 2b"));
	trace_start("");

	/* A bus is read whether or not the panel has anything to say, and is polled meanwhile. */
	EXPECT_TRUE(EVENTUALLY((sent = attr_number(RIG, "statistics/tx_bytes")) ==
			       emu_number(RIG, "rx_bytes")));
	received = emu_number(RIG, "tx_bytes");
	EXPECT_GE(attr_number(RIG, "statistics/rx_bytes"), received);
	EXPECT_TRUE(RIG->i2c || attr_number(RIG, "statistics/rx_bytes") == received);
	EXPECT_GT(sent, 20);
}

RIG_FIXTURE(slow, rig_start);
RIG_MODEL(slow, lk404_25, "LK404-25");

/* This model's type and firmware are both the code of a key's release, as is its data. */
TEST_F(slow, a_late_reply_is_no_key_and_no_answer_to_the_next_question)
{
	struct mtxorb_message version = { .length = 2, .bytes = { 0xfe, 0x36 } };
	int keys = keypad_open(RIG);

	/* S is held for seconds, and its repeats would overflow the event queue. */
	ASSERT_EQ(0, ioctl(keys, EVIOCSREP, (unsigned int[]){ 0, 0 }));
	emu_preset(RIG, "fe3441424344454647484142434445464748");
	for (int round = 0; round < 4; round++) {
		const char *data;

		emu(RIG, "press S");
		EXPECT_TEXT("S", keys_next(keys, 1));
		emu(RIG, "fault late %s", round < 2 ? "200 3" : "800 1");
		if (round % 2)
			ioctl(NODE, MTXORB_IOC_COMMAND, &version);
		data = file_get(nvmem_path(RIG));
		EXPECT_TRUE(!strcmp(data, "ABCDEFGHABCDEFGH") || (round >= 2 && *data == '('));

		emu(RIG, "fault none");
		ASSERT_TRUE(EVENTUALLY(*(data = file_get(nvmem_path(RIG))) != '('));
		EXPECT_TEXT("ABCDEFGHABCDEFGH", data);
		EXPECT_TEXT("7.3", attr(RIG, "firmware"));
		/* Only a panel that has gone offline has its keys released. */
		emu(RIG, "tap Y");
		emu(RIG, "release S");
		data = keys_next(keys, 3);
		EXPECT_TRUE(!strcmp(data, "Yys") || (round >= 2 && !strcmp(data, "sYy")))
			TH_LOG("round %d: %s", round, data);
	}
	close(keys);
}

TEST_F(slow, a_frame_that_takes_longer_than_a_refresh_period_ends)
{
	attr_set(RIG, "refresh_ms", "100");
	for (int slot = 0; slot < 8; slot++)
		put(NODE, str("\033[LG%d1f;", slot));
	for (int i = 0; i < 3; i++) {
		job_flood(RIG);
		EXPECT_EQ(0, fsync(NODE));
		EXPECT_SOON(screen(RIG));
	}
}

TEST_HARNESS_MAIN
