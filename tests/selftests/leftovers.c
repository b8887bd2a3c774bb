// SPDX-License-Identifier: GPL-2.0
/* The driver starts from whatever the last program left behind. */

#include <sys/ioctl.h>
#include <termios.h>

#include "lib/fixture.h"

RIG_FIXTURE(leftovers, rig_prepare);
RIG_ALL_MODELS(leftovers);

/* Fills the last cell too, which a panel left scrolling or not wrapping would get wrong. */
static void expect_it_works(struct __test_metadata *_metadata, struct rig *rig)
{
	const char *full = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMN";
	char expected[256] = "";

	EXPECT_TEXT("", glass(rig));
	for (int row = 0; row < rig->rows; row++) {
		put(rig->node, str("%s\n", full));
		sprintf(strchr(expected, 0), "%s%.*s", row ? "|" : "", rig->columns, full);
	}
	EXPECT_TEXT(expected, glass(rig));
}

TEST_F(leftovers, stored_modes_are_overridden_and_stay_stored)
{
	/* Wrap off, cursors on, keys held, no repeat, replies to the other port */
	emu_preset(RIG, str("fe9301fe44fe4afe53fe4ffe60fea0%s", RIG->i2c ? "01" : "00"));
	rig_connect(RIG);
	expect_it_works(_metadata, RIG);
	EXPECT_EMU("remember", "0");
	EXPECT_EMU("underline", "0");
	EXPECT_EMU("block", "0");
	EXPECT_EMU("repeat", "hold");
	EXPECT_TEXT("1", emu(RIG, "count 93"));
	/* Switching Remember off is itself stored, and cannot be avoided. */
	EXPECT_EQ(1, take_stores(RIG));

	rig_disconnect(RIG);
	emu(RIG, "power cycle");
	EXPECT_EMU("wrap", "0");
}

RIG_FIXTURE(any, rig_prepare);
RIG_MODEL(any, lk404_25, "LK404-25");

TEST_F(any, a_command_left_half_sent_is_completed)
{
	static const char * const halves[] = { "fe", "fe47", "fe4e0001", "fecaf5a0", "fe40" };

	for (size_t i = 0; i < ARRAY_SIZE(halves); i++) {
		emu(RIG, "power cycle");
		emu(RIG, "feed %s", halves[i]);
		rig_connect(RIG);
		expect_it_works(_metadata, RIG);
		rig_disconnect(RIG);
		/* Whatever completes FE 40 becomes the start-up screen. */
		EXPECT_EQ(!strcmp(halves[i], "fe40"), take_stores_after_fault(RIG));
	}
}

TEST_F(any, keys_pressed_beforehand_do_not_confuse_it)
{
	emu(RIG, "tap U");
	emu(RIG, "tap W");
	emu(RIG, "press S");
	rig_connect(RIG);
	EXPECT_TEXT("LK404-25", attr(RIG, "model"));
	EXPECT_TEXT("7.3", attr(RIG, "firmware"));
}

TEST_F(any, the_port_may_be_cooked_stopped_and_at_another_speed)
{
	int fd = RIG->bus ? -1 : open(RIG->device, O_RDWR | O_NOCTTY | O_NONBLOCK);
	struct termios termios;

	if (!RIG->bus) {
		ASSERT_EQ(0, tcgetattr(fd, &termios));
		termios.c_iflag = ICRNL | IXON | IXOFF | ISTRIP;
		termios.c_oflag = OPOST | ONLCR;
		termios.c_lflag = ICANON | ECHO | ISIG;
		termios.c_cflag = CS7 | PARENB | CSTOPB | CRTSCTS | CREAD;
		cfsetspeed(&termios, B2400);
		ASSERT_EQ(0, tcsetattr(fd, TCSANOW, &termios));
		ASSERT_EQ(0, tcflow(fd, TCOOFF));
	}
	rig_connect(RIG);
	expect_it_works(_metadata, RIG);
	EXPECT_EMU("misframed", "0");
	close(fd);
}

TEST_F(any, silence_gets_one_message_and_a_bounded_wait)
{
	const char *causes = RIG->i2c ? "0x28 here), the bus speed and the I2C jumpers" :
					"the port's address and wiring, and the protocol jumpers";
	int before = count_kernel_messages(causes);

	emu(RIG, "power off");
	EXPECT_EQ(RIG->bus ? 0 : ETIMEDOUT, rig_try_connect(RIG));
	EXPECT_TRUE(EVENTUALLY(count_kernel_messages(causes) > before));
	EXPECT_FALSE(exists("/dev/mtxorb0"));

	/* A wired-in panel is still looked for. */
	emu(RIG, "power on");
	if (RIG->bus)
		rig_open_node(RIG);
	else
		rig_connect(RIG);
	expect_it_works(_metadata, RIG);
	EXPECT_EQ(before + 1, count_kernel_messages(causes));

	/* It may have come to life in the middle of a command. */
	EXPECT_EQ(0, take_stores_after_fault(RIG));
}

TEST_HARNESS_MAIN
