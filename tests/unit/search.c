// SPDX-License-Identifier: GPL-2.0
/* The search finds a panel at any speed, and harms none, however long it goes on. */

#include "lib/harness.h"
#include "lib/wire.h"

#define GRAPHIC_TYPE	0x24

static const unsigned int speeds[] = {
	1200, 2400, 4800, 9600, 19200, 28800, 38400, 57600, 76800, 115200,
};

static struct wire wire;
static struct emu_panel *const panel = &wire.link.panel;

/* The pause of driver/worker/health.c after so many attempts that have met silence */
static void back_off(unsigned int attempts)
{
	wire_wait(&wire, min(50U << min(attempts - 1, 8U), 300U) * EMU_MS);
}

static void fit_at_speed(const struct mtxorb_model *model, bool named, unsigned int speed)
{
	wire_init(&wire, model->name, false);
	panel->eeprom.setting[EMU_SPEED] = speed;
	link_power(&wire.link, true);
	wire.search.model = named ? model : NULL;
	wire.search.find_speed = true;
}

/* Returns what has been done to a panel that had @speed, or an empty string. */
static const char *harm(unsigned int speed)
{
	wire_wait(&wire, EMU_SECOND);

	if (panel->counters.violations)
		return panel->counters.violation;
	if (panel->counters.eeprom_writes || emu_store_remaining(panel))
		return "an EEPROM write";
	for (int i = 0; i < EMU_MAX_OUTPUTS; i++)
		if (panel->counters.output_edges[i])
			return "an output moved";
	if (panel->setting[EMU_DATA_LOCK] || panel->setting[EMU_REMEMBER])
		return "a data lock, or Remember";
	if (panel->setting[EMU_CONTRAST] != 128 || panel->setting[EMU_BRIGHTNESS] != 255)
		return "another contrast or brightness";
	if (panel->setting[EMU_ADDRESS] != 0x28 || panel->setting[EMU_SPEED] != speed)
		return "another address or speed";

	return "";
}

/* A divisor can give each of these models each speed, even one that it has no speed code for. */
FIXTURE(speed) { const struct mtxorb_model *model; };
FIXTURE_VARIANT(speed) { const char *model; };
FIXTURE_VARIANT_ADD(speed, lk204_7t_1u) { "LK204-7T-1U" };
FIXTURE_VARIANT_ADD(speed, lk162a_4t) { "LK162A-4T" };
FIXTURE_VARIANT_ADD(speed, lk202_25) { "LK202-25" };
FIXTURE_VARIANT_ADD(speed, lk204_25) { "LK204-25" };
FIXTURE_VARIANT_ADD(speed, lk404_25) { "LK404-25" };

FIXTURE_SETUP(speed)
{
	self->model = mtxorb_model_by_name(variant->model);
}

FIXTURE_TEARDOWN(speed)
{
}

/* Returns how many milliseconds it took. */
static unsigned int find(const struct mtxorb_model *model, bool named, unsigned int speed,
			 unsigned int percent)
{
	unsigned int actual = speed * percent / 100, ms;
	struct mtxorb_identity found = { };

	fit_at_speed(model, named, actual);
	EXPECT_EQ(0, wire_search(&wire, &found))
		TH_LOG("at %u baud", actual);
	ms = wire.link.now / EMU_MS;

	EXPECT_EQ(speed, wire.port.speed_or_address);
	EXPECT_EQ(panel->type, found.type);
	EXPECT_EQ(panel->firmware, found.firmware);
	EXPECT_STREQ("", harm(actual))
		TH_LOG("at %u baud", actual);
	if (speed == MTXORB_DEFAULT_SPEED)
		EXPECT_EQ(0, wire.link.counters.misframed);

	return ms;
}

TEST_F(speed, one_search_finds_each_in_four_seconds_and_does_no_harm)
{
	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++) {
		unsigned int longest = 0;

		for (unsigned int percent = 98; percent <= 102; percent += 2) {
			for (int named = 0; named < 2; named++) {
				unsigned int ms = find(self->model, named, speeds[i], percent);

				longest = ms > longest ? ms : longest;
			}
		}
		TH_LOG("%s at %u baud: %u ms", variant->model, speeds[i], longest);
		EXPECT_LE(longest, 4000);
	}
}

static void miss(const struct mtxorb_model *model, bool named, unsigned int actual)
{
	struct mtxorb_identity found;

	fit_at_speed(model, named, actual);
	emu_set_reading(panel, "replies", "cut");
	for (unsigned int attempt = 1; attempt <= 3; attempt++) {
		EXPECT_EQ(-ETIMEDOUT, wire_search(&wire, &found));
		EXPECT_EQ(MTXORB_DEFAULT_SPEED, wire.port.speed_or_address);
		back_off(attempt);
	}
	EXPECT_STREQ("", harm(actual))
		TH_LOG("at %u baud", actual);
}

TEST_F(speed, a_panel_that_never_answers_comes_to_no_harm)
{
	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++) {
		for (unsigned int percent = 98; percent <= 102; percent += 2) {
			miss(self->model, false, speeds[i] * percent / 100);
			miss(self->model, true, speeds[i] * percent / 100);
		}
	}
}

TEST_F(speed, a_held_key_does_not_hide_the_panel)
{
	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++) {
		/* The key's repeats fall at other points of the search each time. */
		for (unsigned int ms = 1000; ms < 1200; ms += 20) {
			struct mtxorb_identity found = { };

			fit_at_speed(self->model, false, speeds[i]);
			wire_key(&wire, 'B');
			wire_wait(&wire, ms * EMU_MS);
			ASSERT_EQ(0, wire_search(&wire, &found))
				TH_LOG("at %u baud, after %u ms", speeds[i], ms);
			EXPECT_EQ(panel->type, found.type);
			EXPECT_EQ(speeds[i], wire.port.speed_or_address);
			EXPECT_STREQ("", harm(speeds[i]))
				TH_LOG("at %u baud", speeds[i]);
		}
	}
}

TEST_F(speed, a_panel_that_is_wired_for_sending_only_is_left_blank)
{
	struct mtxorb_identity found;

	fit_at_speed(self->model, true, MTXORB_DEFAULT_SPEED);
	ASSERT_TRUE(emu_set_reading(panel, "replies", "cut"));
	for (int attempt = 0; attempt < 2; attempt++)
		EXPECT_EQ(-ETIMEDOUT, wire_search(&wire, &found));
	for (unsigned int i = 0; i < emu_screen_cells(panel); i++)
		ASSERT_EQ(' ', panel->glass[i]);
}

FIXTURE(retries) { int unused; };
FIXTURE_VARIANT(retries) { bool i2c, remember; };
FIXTURE_VARIANT_ADD(retries, serial) { false, false };
FIXTURE_VARIANT_ADD(retries, serial_remembering) { false, true };
FIXTURE_VARIANT_ADD(retries, i2c) { true, false };
FIXTURE_VARIANT_ADD(retries, i2c_remembering) { true, true };

FIXTURE_SETUP(retries)
{
}

FIXTURE_TEARDOWN(retries)
{
}

/* Each attempt must return @result. Only "Remember off" may write, and only if Remember was on. */
static void retry_for_ten_minutes(int result)
{
	const uint64_t *commands = panel->counters.commands;
	bool remember = panel->setting[EMU_REMEMBER];
	unsigned int attempts = 0;

	wire.search.find_speed = true;
	while (wire.link.now < 600 * EMU_SECOND) {
		struct mtxorb_identity found = { };

		ASSERT_EQ(result, wire_search(&wire, &found));
		ASSERT_EQ(result ? 0 : GRAPHIC_TYPE, found.type);
		back_off(++attempts);
	}

	EXPECT_GT(attempts, 100);
	EXPECT_EQ(0, wire.stores);
	for (int opcode = 0; opcode <= UINT8_MAX; opcode++) {
		const struct mtxorb_command *command = mtxorb_command_find(opcode);

		if (command && (command->flags & MTXORB_STORES) && opcode != MTXORB_OP_REMEMBER)
			EXPECT_EQ(0, commands[opcode]);
	}
	EXPECT_LE(commands[MTXORB_OP_REMEMBER], wire.port.i2c ? 2 : 1);
	EXPECT_EQ(remember && commands[MTXORB_OP_REMEMBER], panel->counters.eeprom_writes);
	EXPECT_STREQ("", panel->counters.violation);
}

static void fit_remembering(unsigned int model, bool i2c, bool remember)
{
	wire_init(&wire, mtxorb_model_at(model)->name, i2c);
	panel->eeprom.setting[EMU_REMEMBER] = remember;
	link_power(&wire.link, true);
}

TEST_F(retries, a_rejected_panel_keeps_its_eeprom)
{
	ASSERT_EQ(NULL, mtxorb_model_by_type(GRAPHIC_TYPE));
	for (unsigned int model = 0; model < MANUAL_MODELS; model++) {
		fit_remembering(model, variant->i2c, variant->remember);
		panel->type = GRAPHIC_TYPE;
		retry_for_ten_minutes(0);
	}
}

TEST_F(retries, a_silent_panel_keeps_its_eeprom)
{
	for (unsigned int model = 0; model < MANUAL_MODELS; model++) {
		fit_remembering(model, variant->i2c, variant->remember);
		emu_set_reading(panel, "replies", "cut");
		retry_for_ten_minutes(-ETIMEDOUT);
	}
}

TEST_HARNESS_MAIN
