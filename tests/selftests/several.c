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

TEST_HARNESS_MAIN
