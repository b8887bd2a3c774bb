// SPDX-License-Identifier: GPL-2.0
/* More than one module, in the guest that has every slot. */

#include "lib/fixture.h"

TEST(two_modules_work_at_once_and_lcd_stays_with_the_first)
{
	struct rig first, second;

	rig_start(&first, "tty", "LK162A-4T");
	rig_start(&second, "i2c", "LK404-25");
	put_lcd("first");
	put(second.node, "second");
	EXPECT_EQ(0, attr_set(&second, "contrast", "7"));
	EXPECT_TEXT("first", glass(&first));
	EXPECT_TEXT("second", glass(&second));
	EXPECT_EQ(128, emu_number(&first, "contrast"));
	EXPECT_EQ(7, emu_number(&second, "contrast"));

	rig_disconnect(&first);
	put_lcd("\fnowhere");
	EXPECT_TEXT("second", glass(&second));
	rig_connect(&first);
	put_lcd("again");
	EXPECT_TEXT("again", glass(&first));

	rig_disconnect(&first);
	rig_disconnect(&second);
}

/* tests/guest/virt-suite.dtsi has an LK202-25 there, at 115200, with the Japanese ROM. */
TEST(the_device_tree_names_the_model_the_speed_and_the_rom)
{
	struct rig rig;

	rig_start(&rig, "serdev2", "LK202-25 type=3d speed=115200");
	EXPECT_TEXT("LK202-25", attr(&rig, "model"));
	put(rig.node, "ä");
	EXPECT_TEXT("e1", glass_codes(&rig, 1));
	rig_disconnect(&rig);
}

TEST(a_named_model_has_its_nodes_before_it_answers)
{
	struct rig rig;

	rig_prepare(&rig, "serdev2", "LK202-25 speed=115200");
	emu(&rig, "power off");
	rig_connect(&rig);
	EXPECT_TEXT("0", attr(&rig, "online"));
	put(rig.node, "early");
	EXPECT_ERRNO(EIO, fsync(rig.node));

	emu(&rig, "power on");
	EXPECT_TEXT("early", glass_await(&rig, "early"));
	rig_disconnect(&rig);
}

TEST_HARNESS_MAIN
