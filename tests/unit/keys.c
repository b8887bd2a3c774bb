// SPDX-License-Identifier: GPL-2.0
/* Polled keys arrive as they were pressed, wherever the firmware puts its flag for "more keys". */

#include "lib/harness.h"
#include "lib/wire.h"

#define UP	MTXORB_KEY_UP

static struct wire wire;
static struct emu_panel *const panel = &wire.link.panel;

static void connect_keypad(const char *flag, const char *reads)
{
	wire_init(&wire, "LK204-25", true);
	ASSERT_TRUE(emu_set_reading(panel, "key-more-bit", flag));
	ASSERT_TRUE(emu_set_reading(panel, "i2c-keys", reads));
	ASSERT_EQ(0, wire_connect(&wire));
}

/* Plays @events on the keypad. One poll must then report exactly those. */
static void check_poll(const char *events)
{
	for (const char *event = events; *event; event++)
		wire_key(&wire, *event);
	wire_wait(&wire, 20 * EMU_MS);

	ASSERT_EQ(0, mtxorb_poll_keys(&wire.port));
	ASSERT_STREQ(events, wire_take_keys(&wire));
	ASSERT_STREQ("", panel->counters.violation);
}

#define CHECK_POLL(...)	check_poll((const char[]){ __VA_ARGS__, '\0' })

FIXTURE(keys) { int unused; };
FIXTURE_VARIANT(keys) { const char *flag, *reads; };
FIXTURE_VARIANT_ADD(keys, bit_7_bare) { "yes", "bare" };
FIXTURE_VARIANT_ADD(keys, bit_7_poll) { "yes", "poll" };
FIXTURE_VARIANT_ADD(keys, no_flag_bare) { "no", "bare" };
FIXTURE_VARIANT_ADD(keys, no_flag_poll) { "no", "poll" };
FIXTURE_VARIANT_ADD(keys, bit_0_bare) { "low", "bare" };
FIXTURE_VARIANT_ADD(keys, bit_0_poll) { "low", "poll" };

FIXTURE_SETUP(keys)
{
	connect_keypad(variant->flag, variant->reads);
}

FIXTURE_TEARDOWN(keys)
{
	check_poll("");
}

/* The driver learns where the flag is. So each case runs before it knows, and after a tap of B. */
static void start_case(bool experienced)
{
	wire.port.keys = (struct mtxorb_keys){ };
	if (experienced)
		check_poll("Bb");
}

TEST_F(keys, a_tap_between_two_polls)
{
	for (int experienced = 0; experienced < 2; experienced++) {
		for (int key = 'A'; key <= 'Y'; key++) {
			start_case(experienced);
			CHECK_POLL(key, key | UP);
		}
	}
}

TEST_F(keys, a_hold_across_polls)
{
	for (int experienced = 0; experienced < 2; experienced++) {
		for (int key = 'A'; key <= 'Y'; key++) {
			start_case(experienced);
			CHECK_POLL(key);
			wire_wait(&wire, 2 * EMU_SECOND);
			check_poll("");
			CHECK_POLL(key | UP);
		}
	}
}

TEST_F(keys, a_release_and_the_next_press_in_one_poll)
{
	for (int experienced = 0; experienced < 2; experienced++) {
		for (int key = 'A'; key <= 'Y'; key++) {
			for (int next = 'A'; next <= 'Y'; next++) {
				start_case(experienced);
				CHECK_POLL(key);
				CHECK_POLL(key | UP, next);
				CHECK_POLL(next | UP);
			}
		}
	}
}

TEST_F(keys, a_damaged_release_does_not_spoil_the_next_tap)
{
	for (int bit = 0; bit < 8; bit++) {
		start_case(false);
		emu_emit(panel, 'B');
		ASSERT_EQ(0, mtxorb_poll_keys(&wire.port));
		emu_emit(panel, 'b' ^ 1 << bit);
		ASSERT_EQ(0, mtxorb_poll_keys(&wire.port));
		wire_take_keys(&wire);
		check_poll("Bb");
	}
}

/* A flag in bit 0 destroys information, so only the other firmware can be exact in a burst. */
FIXTURE(bursts) { int unused; };
FIXTURE_VARIANT(bursts) { const char *flag, *reads; };
FIXTURE_VARIANT_ADD(bursts, bit_7_bare) { "yes", "bare" };
FIXTURE_VARIANT_ADD(bursts, bit_7_poll) { "yes", "poll" };
FIXTURE_VARIANT_ADD(bursts, no_flag_bare) { "no", "bare" };
FIXTURE_VARIANT_ADD(bursts, no_flag_poll) { "no", "poll" };

FIXTURE_SETUP(bursts)
{
	connect_keypad(variant->flag, variant->reads);
}

FIXTURE_TEARDOWN(bursts)
{
}

TEST_F(bursts, random_presses_and_releases_are_exact)
{
	bool down[MTXORB_KEYS] = { };
	unsigned int seed = 1;

	for (int burst = 0; burst < 5000; burst++) {
		/* Neighbours are the keys that can be mistaken for each other. */
		int range = burst % 2 ? MTXORB_KEYS : 4;
		int first = rand_r(&seed) % (MTXORB_KEYS - range + 1);
		int count = 1 + rand_r(&seed) % MTXORB_KEY_BUFFER;
		char events[MTXORB_KEY_BUFFER + 1] = "";

		for (int i = 0; i < count; i++) {
			int key = first + rand_r(&seed) % range;

			events[i] = (down[key] ? 'a' : 'A') + key;
			down[key] = !down[key];
		}
		check_poll(events);
	}
}

TEST_HARNESS_MAIN
