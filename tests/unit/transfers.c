// SPDX-License-Identifier: GPL-2.0
/* Conversations work whether an I2C panel wants single bytes, whole commands, or takes either. */

#include "lib/harness.h"
#include "lib/wire.h"

static struct wire wire;
static struct emu_panel *const panel = &wire.link.panel;

/* The LK404-25 has the longest start-up screen, which is twice its input buffer. */
FIXTURE(transfers) { int unused; };
FIXTURE_VARIANT(transfers) { const char *model, *reading; };
FIXTURE_VARIANT_ADD(transfers, any_16x2) { "LK162A-4T", "any" };
FIXTURE_VARIANT_ADD(transfers, any_20x4) { "LK204-25", "any" };
FIXTURE_VARIANT_ADD(transfers, any_40x4) { "LK404-25", "any" };
FIXTURE_VARIANT_ADD(transfers, single_16x2) { "LK162A-4T", "single" };
FIXTURE_VARIANT_ADD(transfers, single_20x4) { "LK204-25", "single" };
FIXTURE_VARIANT_ADD(transfers, single_40x4) { "LK404-25", "single" };
FIXTURE_VARIANT_ADD(transfers, whole_16x2) { "LK162A-4T", "whole" };
FIXTURE_VARIANT_ADD(transfers, whole_20x4) { "LK204-25", "whole" };
FIXTURE_VARIANT_ADD(transfers, whole_40x4) { "LK404-25", "whole" };

FIXTURE_SETUP(transfers)
{
	wire_init(&wire, variant->model, true);
	ASSERT_TRUE(emu_set_reading(panel, "i2c-transfers", variant->reading));
}

FIXTURE_TEARDOWN(transfers)
{
	EXPECT_STREQ("", panel->counters.violation);
	EXPECT_FALSE(emu_midcommand(panel));
	EXPECT_FALSE(wire.port.out_of_sync);
	EXPECT_EQ(!strcmp(variant->reading, "single"), wire.port.bytewise);
}

TEST_F(transfers, one_search_finds_the_panel)
{
	struct mtxorb_identity found = { };

	ASSERT_EQ(0, wire_search(&wire, &found));
	EXPECT_EQ(panel->type, found.type);
	EXPECT_EQ(panel->firmware, found.firmware);
	EXPECT_EQ(0, panel->counters.eeprom_writes);
}

/* The teardown checks that only a panel that needs single bytes is sent them. */
TEST_F(transfers, one_refused_probe_says_nothing_about_the_panel)
{
	struct mtxorb_identity found = { };

	ASSERT_EQ(0, wire_connect(&wire));
	/* Each search starts with whole transfers. */
	wire.port.bytewise = false;
	wire.link.faults.nak = 1;
	ASSERT_EQ(0, mtxorb_identify(&wire.port, MTXORB_EFFORT_REDIRECT, &found));
	EXPECT_EQ(0, wire.link.faults.nak);
	EXPECT_EQ(panel->type, found.type);
}

TEST_F(transfers, the_panel_is_identified)
{
	struct mtxorb_identity found = { };

	ASSERT_EQ(0, mtxorb_identify(&wire.port, MTXORB_EFFORT_REDIRECT, &found));
	EXPECT_EQ(panel->type, found.type);
	EXPECT_EQ(panel->firmware, found.firmware);
	EXPECT_EQ(0, panel->counters.eeprom_writes);
}

TEST_F(transfers, a_start_up_screen_is_stored)
{
	u8 command[MTXORB_COMMAND_MAX] = { MTXORB_PREFIX, MTXORB_OP_STORE_SCREEN };
	unsigned int cells = emu_screen_cells(panel);

	for (unsigned int i = 0; i < cells; i++)
		command[2 + i] = '!' + i % 90;

	ASSERT_EQ(0, wire_connect(&wire));
	ASSERT_EQ(0, wire_store(&wire, 0, command, 2 + cells));
	EXPECT_EQ(0, memcmp(command + 2, panel->eeprom.screen, cells));
	EXPECT_EQ(1, panel->counters.eeprom_writes);
}

TEST_F(transfers, a_setting_is_remembered)
{
	static const u8 command[] = { MTXORB_PREFIX, MTXORB_OP_DEBOUNCE, 21 };

	ASSERT_EQ(0, wire_connect(&wire));
	ASSERT_EQ(0, wire_store(&wire, MTXORB_MESSAGE_REMEMBER, command, sizeof(command)));
	EXPECT_EQ(21, panel->eeprom.setting[EMU_DEBOUNCE]);
	EXPECT_EQ(0, panel->setting[EMU_REMEMBER]);
	EXPECT_EQ(0, panel->eeprom.setting[EMU_REMEMBER]);
	/* This panel stores "Remember on" and "Remember off" too. */
	EXPECT_EQ(3, panel->counters.eeprom_writes);
}

TEST_F(transfers, customer_data_is_written_and_read)
{
	static const u8 data[MTXORB_CUSTOMER_SIZE] = "Aa\0\376@ rack 07 \377z";
	u8 back[MTXORB_CUSTOMER_SIZE] = { };

	ASSERT_EQ(0, wire_connect(&wire));
	ASSERT_EQ(0, mtxorb_customer_write(&wire.port, 0, data, sizeof(data)));
	EXPECT_EQ(0, memcmp(data, panel->eeprom.customer, sizeof(data)));
	ASSERT_EQ(0, mtxorb_customer_read(&wire.port, back));
	EXPECT_EQ(0, memcmp(data, back, sizeof(data)));
	EXPECT_EQ(1, panel->counters.eeprom_writes);

	ASSERT_EQ(0, mtxorb_poll_keys(&wire.port));
	EXPECT_STREQ("", wire_take_keys(&wire));
}

TEST_F(transfers, the_host_follows_to_a_new_address)
{
	static const u8 command[] = { MTXORB_PREFIX, MTXORB_OP_STORE_ADDRESS, 2 * 0x2e };

	ASSERT_EQ(0, wire_connect(&wire));
	ASSERT_EQ(0, wire_store(&wire, 0, command, sizeof(command)));
	EXPECT_EQ(0x2e, panel->eeprom.setting[EMU_ADDRESS]);
	EXPECT_EQ(0x2e, wire.port.speed_or_address);
	EXPECT_EQ(0, mtxorb_ping(&wire.port));
	EXPECT_EQ(1, panel->counters.eeprom_writes);
}

TEST(connecting_leaves_a_healthy_start_up_screen_alone)
{
	static const char * const readings[] = { "any", "whole" };

	for (size_t i = 0; i < ARRAY_SIZE(readings); i++) {
		wire_init(&wire, "LK204-25", true);
		ASSERT_TRUE(emu_set_reading(panel, "i2c-transfers", readings[i]));
		wire.search.keep_screen = true;
		ASSERT_EQ(0, wire_connect(&wire));
		TH_LOG("%s: %u ms", readings[i], (unsigned int)(wire.link.now / EMU_MS));
		EXPECT_EQ(0, memcmp(panel->glass, panel->eeprom.screen, emu_screen_cells(panel)));
		EXPECT_FALSE(wire.port.bytewise);
	}
}

/* Each seed loses other bytes. The panel replies on its serial port at first, or on I2C. */
TEST(a_panel_that_drops_bytes_is_noticed_and_sent_single_ones)
{
	for (unsigned int run = 0; run < 2000; run++) {
		bool driver = run & 1;

		wire_init(&wire, "LK204-25", true);
		ASSERT_TRUE(emu_set_reading(panel, "i2c-transfers", "lossy"));
		panel->setting[EMU_SERIAL] = !(run & 2);
		wire.link.seed = run;
		ASSERT_EQ(0, driver ? wire_connect(&wire) :
			  mtxorb_identify(&wire.port, MTXORB_EFFORT_THOROUGH, &wire.port.id))
			TH_LOG("run %u", run);
		ASSERT_TRUE(wire.port.bytewise)
			TH_LOG("run %u", run);
		EXPECT_EQ(panel->type, wire.port.id.type);
		EXPECT_EQ(0, mtxorb_ping(&wire.port));
		EXPECT_EQ(0, panel->counters.eeprom_writes);
		EXPECT_EQ(0, panel->setting[EMU_REMEMBER]);
	}
}

TEST(one_lost_byte_says_nothing_about_the_panel)
{
	for (unsigned int nth = 1; nth < 60; nth++) {
		wire_init(&wire, "LK204-25", true);
		wire.link.faults.in[FAULT_LOSE] = nth;
		ASSERT_EQ(0, wire_search(&wire, &wire.port.id));
		EXPECT_FALSE(wire.port.bytewise)
			TH_LOG("byte %u", nth);
	}
}

TEST_HARNESS_MAIN
