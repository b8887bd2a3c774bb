// SPDX-License-Identifier: GPL-2.0
/* The sysfs attributes, and the locks. */

#include "lib/fixture.h"

RIG_FIXTURE(attributes, rig_start);
RIG_ALL_MODELS(attributes);

/* For what no model does differently */
RIG_FIXTURE(any, rig_start);
RIG_MODEL(any, lk204_7t_1u, "LK204-7T-1U");

TEST_F(attributes, they_describe_the_panel_and_start_at_their_defaults)
{
	EXPECT_TEXT(variant->model, attr(RIG, "model"));
	EXPECT_TEXT(emu(RIG, "get firmware"), attr(RIG, "firmware"));
	EXPECT_EQ(RIG->columns, attr_number(RIG, "columns"));
	EXPECT_EQ(RIG->rows, attr_number(RIG, "rows"));
	EXPECT_TEXT(strcmp(variant->model, "LK204-7T-1U") ? "european" : "japanese",
		    attr(RIG, "rom"));
	EXPECT_TEXT("utf-8", attr(RIG, "encoding"));
	EXPECT_TEXT("none", attr(RIG, "lock"));
	EXPECT_TEXT("0", attr(RIG, "wrap"));
	EXPECT_TEXT("0", attr(RIG, "autoscroll"));
	EXPECT_TEXT("1", attr(RIG, "online"));
	EXPECT_TEXT("10000", attr(RIG, "refresh_ms"));
	EXPECT_TEXT(RIG->i2c ? "0x28" : "19200", attr(RIG, RIG->i2c ? "address" : "speed"));
	EXPECT_FALSE(exists(attr_path(RIG, RIG->i2c ? "speed" : "address")));
}

TEST_F(any, stored_levels_stand_until_the_first_write)
{
	rig_disconnect(RIG);
	emu_preset(RIG, "fe9164fe9850");
	rig_reconnect(RIG);
	put_lcd("text");
	EXPECT_TEXT("text", glass(RIG));
	EXPECT_EMU("brightness", "80");

	/* Some firmware needs a brightness to relight, and the stored one cannot be read. */
	put_lcd("\033[L-");
	EXPECT_EMU("backlight", "0");
	put_lcd("\033[L+");
	EXPECT_EMU("backlight", "1");
	EXPECT_EMU("brightness", "255");
	EXPECT_EMU("contrast", "100");
	EXPECT_TEXT("128", attr(RIG, "contrast"));
	EXPECT_TEXT("255", attr(RIG, "brightness"));

	attr_set(RIG, "contrast", "128\n");
	attr_set(RIG, "brightness", "255\n");
	EXPECT_EMU("contrast", "128");
	EXPECT_EMU("brightness", "255");

	/* Without its opcode, 64 would be the command that stores the start-up screen. */
	attr_set(RIG, "contrast", "64");
	EXPECT_EMU("contrast", "65");
	EXPECT_TEXT("64", attr(RIG, "contrast"));
}

TEST_F(any, a_bad_value_changes_nothing)
{
	static const char * const names[] = {
		"contrast", "brightness", "lock", "encoding", "rom", "wrap", "autoscroll",
		"refresh_ms", "backlight_timeout", "debounce_ms",
	};
	static const char * const values[] = {
		"-1", "4294967296", "\n", "1x", "yes", "none display", "displays", "display x",
	};

	for (size_t n = 0; n < ARRAY_SIZE(names); n++) {
		char before[32];

		snprintf(before, sizeof(before), "%s", attr(RIG, names[n]));
		for (size_t v = 0; v < ARRAY_SIZE(values); v++) {
			EXPECT_EQ(EINVAL, attr_try(RIG, names[n], values[v]))
				TH_LOG("%s took '%s'", names[n], values[v]);
		}
		EXPECT_TEXT(before, attr(RIG, names[n]));
	}
	EXPECT_EQ(EINVAL, attr_try(RIG, "contrast", "256"));
	EXPECT_EQ(EINVAL, attr_try(RIG, "wrap", "2"));
	EXPECT_EQ(EINVAL, attr_try(RIG, "refresh_ms", "99"));
	settle(RIG);
	EXPECT_EMU("contrast", "128");
	EXPECT_EMU("lock", "00");
}

TEST_F(attributes, the_rom_decides_the_codes)
{
	put(NODE, "ä");
	attr_set(RIG, "rom", "japanese\n");
	EXPECT_TEXT("e1", glass_codes(RIG, 1));
	attr_set(RIG, "rom", "european\n");
	EXPECT_TEXT("84", glass_codes(RIG, 1));
}

TEST_F(any, text_waits_for_the_display_lock)
{
	put_lcd("before");
	attr_set(RIG, "lock", "display address\n");
	EXPECT_TEXT("address display", attr(RIG, "lock"));
	EXPECT_EMU("lock", "88");

	EXPECT_ERRNO(EPERM, write(NODE, "x", 1));
	put_lcd("\fafter");
	EXPECT_ERRNO(EPERM, fsync(NODE));
	attr_set(RIG, "contrast", "90");
	EXPECT_EMU("contrast", "90");
	EXPECT_SOON("before");

	attr_set(RIG, "lock", "none");
	EXPECT_SOON("after");
	EXPECT_EMU("ignored", "0");
}

TEST_F(any, the_command_lock_leaves_text_and_ends_with_the_driver)
{
	put(NODE, "first\nsecond");
	attr_set(RIG, "lock", "command setting");
	EXPECT_EMU("lock", "50");
	EXPECT_EQ(EPERM, attr_try(RIG, "contrast", "1"));
	EXPECT_EQ(EPERM, attr_try(RIG, "brightness", "1"));
	EXPECT_TEXT("128", attr(RIG, "contrast"));

	put_lcd("\fnew\033[L-");
	EXPECT_TEXT("new", glass(RIG));
	EXPECT_EMU("backlight", "1");

	rig_disconnect(RIG);
	EXPECT_EMU("lock", "00");
	EXPECT_EMU("backlight", "0");
}

/* The display lock keeps the worker from taking a frame, so only read() could give Ł a slot. */
TEST_F(any, reading_the_screen_changes_nothing)
{
	attr_set(RIG, "lock", "display");
	put_lcd("Ł");
	EXPECT_TEXT("Ł", screen(RIG));
	put_lcd("\f");
	attr_set(RIG, "lock", "command");
	put_lcd("Ł");
	EXPECT_SOON("L");
}

TEST_HARNESS_MAIN
