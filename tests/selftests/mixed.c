// SPDX-License-Identifier: GPL-2.0
/* Keys, among replies that look like them, while everything else is busy. */

#include "lib/fixture.h"

#define SERIAL		"4161232a4161"
#define CUSTOMER	"Aa#*AAaa#*1sSs*#"

/* The panel keeps ten codes between two polls. */
#define TAPS_AT_ONCE	4

/* On a fast host the taps outrun the readers, so the test goes on tapping, up to this limit. */
#define MOST_TAPS	10000

RIG_FIXTURE(mixed, rig_prepare);
RIG_MODEL(mixed, lk204_7t_1u, "LK204-7T-1U");
RIG_MODEL(mixed, also_lk404_25, "LK404-25");

/* The scratchpad holds "A" from the temperature, and "#" and "a" as the alarms. */
static void job_thermometer(struct rig *rig)
{
	const char *seen = thermometer(SERIAL);

	if (strcmp(seen, "20062") != 0)
		rig_fail("the thermometer read %s", seen);
}

static void job_customer(struct rig *rig)
{
	const char *seen = file_get(nvmem_path(rig));

	if (strcmp(seen, CUSTOMER) != 0)
		rig_fail("the customer data read %s", seen);
	usleep(200000);
}

/* Whether the keys have met several replies with customer data, and several from 1-Wire */
static bool replies_have_come(struct rig *rig)
{
	return emu_count(rig, "35") > 2 && emu_count(rig, "c801") > 2;
}

TEST_F_TIMEOUT(mixed, every_press_and_release_arrives_in_order, 1800)
{
	bool indicators = !strcmp(variant->model, "LK204-7T-1U");
	const char *led = indicators ? "green:indicator-1" : ":backlight";
	unsigned int seed = 1;
	char letters[32];
	pid_t jobs[3];
	int keys;

	emu(RIG, "w1 add ds18b20 " SERIAL);
	emu(RIG, "w1 temp " SERIAL " 20063");
	rig_connect(RIG);
	thermometer_await(RIG, SERIAL);
	file_set("/sys/bus/w1/devices/28-" SERIAL "/alarms", "35 97");
	file_set(nvmem_path(RIG), CUSTOMER);
	EXPECT_EQ(1, take_stores(RIG));
	snprintf(letters, sizeof(letters), "%s", emu(RIG, "get keys"));

	keys = keypad_open(RIG);
	led_set(RIG, led, "trigger", "timer");
	led_set(RIG, led, "delay_on", "50");
	led_set(RIG, led, "delay_off", "50");
	jobs[0] = start_job(job_flood, RIG);
	jobs[1] = start_job(job_thermometer, RIG);
	jobs[2] = start_job(job_customer, RIG);

	for (int taps = 0; taps < repetitions(100, 1000) || !replies_have_come(RIG);
	     taps += TAPS_AT_ONCE) {
		char expected[2 * TAPS_AT_ONCE + 1] = "";
		const char *seen;

		ASSERT_LT(taps, MOST_TAPS);
		for (int i = 0; i < 2 * TAPS_AT_ONCE; i += 2) {
			expected[i] = letters[rig_random(&seed, strlen(letters))];
			expected[i + 1] = expected[i] | 0x20;
			emu(RIG, "tap %c", expected[i]);
		}
		seen = keys_next(keys, 2 * TAPS_AT_ONCE);
		ASSERT_STREQ(expected, seen)
			TH_LOG("after %d taps", taps);
	}

	for (size_t i = 0; i < ARRAY_SIZE(jobs); i++)
		stop_job(jobs[i]);
	emu(RIG, "tap A");
	EXPECT_TEXT("Aa", keys_next(keys, 2));
	EXPECT_TEXT("0", attr(RIG, "statistics/resyncs"));
	close(keys);
}

TEST_HARNESS_MAIN
