// SPDX-License-Identifier: GPL-2.0
/* Rescue brings back a panel from any speed and any data locks, and keeps what its owner stored. */

#include "lib/harness.h"
#include "lib/wire.h"
#include "lib/panel/port/rescue.h"

#define GRAPHIC_TYPE	0x24

/* What else may be against the rescue; each test runs every combination. */
enum {
	LOCK_STORED	= BIT(0),
	REMEMBER_STORED	= BIT(1),
	REMEMBER_ON	= BIT(2),
	OTHER_PORT	= BIT(3),
	TROUBLES	= BIT(4),
};

static struct wire wire;
static struct emu_panel *const panel = &wire.link.panel;
static struct emu_eeprom owners;

static void fill(void *data, size_t size, u8 mask)
{
	for (size_t i = 0; i < size; i++)
		((u8 *)data)[i] = (7 * i + 33) & mask;
}

/* A panel whose last owner has stored something everywhere. @speed is 0 for I2C. */
static void fit(const char *model, unsigned int speed, u8 locks, unsigned int troubles)
{
	struct emu_eeprom *eeprom = &panel->eeprom;
	bool i2c = !speed;

	wire_init(&wire, model, i2c);
	emu_set_reading(panel, "lock-stored", troubles & LOCK_STORED ? "yes" : "no");
	emu_set_reading(panel, "remember-stored", troubles & REMEMBER_STORED ? "yes" : "no");
	emu_set_reading(panel, "setting-lock", "all");
	fill(eeprom->screen, sizeof(eeprom->screen), 0x7f);
	fill(eeprom->bank, sizeof(eeprom->bank), 0x1f);
	fill(eeprom->customer, sizeof(eeprom->customer), 0xff);
	for (const char *key = emu_keys(panel); *key; key++) {
		eeprom->key_down[*key - 'A'] = '1';
		eeprom->key_up[*key - 'A'] = '0';
	}
	eeprom->setting[EMU_OUTPUT1 + 1] = 1;
	eeprom->setting[EMU_BRIGHTNESS] = 99;
	eeprom->setting[EMU_CONTRAST] = 3;
	eeprom->setting[EMU_SPEED] = speed ?: 9600;
	eeprom->setting[EMU_DATA_LOCK] = locks;
	eeprom->setting[EMU_REMEMBER] = !!(troubles & REMEMBER_ON);
	eeprom->setting[EMU_SERIAL] = troubles & OTHER_PORT ? i2c : !i2c;
	owners = *eeprom;
	link_power(&wire.link, true);
	memset(&panel->counters, 0, sizeof(panel->counters));
}

static bool an_output_has_moved(void)
{
	for (int i = 0; i < EMU_MAX_OUTPUTS; i++)
		if (panel->counters.output_edges[i])
			return true;

	return false;
}

/* Rescues the panel, and returns what is wrong afterwards, or an empty string. */
static const char *rescue(unsigned int troubles)
{
	struct emu_eeprom wanted = owners;

	if (rescue_find(&wire.port))
		return "not found";
	if (rescue_restore(&wire.port))
		return "not restored";
	wire_wait(&wire, EMU_SECOND);

	wanted.setting[EMU_DATA_LOCK] = 0;
	wanted.setting[EMU_CONTRAST] = 128;
	if (!wire.port.i2c)
		wanted.setting[EMU_SPEED] = 19200;
	if (troubles & REMEMBER_STORED)
		wanted.setting[EMU_REMEMBER] = 0;
	for (const char *key = emu_keys(panel); *key; key++) {
		wanted.key_down[*key - 'A'] = *key;
		wanted.key_up[*key - 'A'] = tolower(*key);
	}
	if (memcmp(&wanted, &panel->eeprom, sizeof(wanted)) != 0)
		return "other contents of the EEPROM";
	if (an_output_has_moved())
		return "an output moved";
	if (panel->setting[EMU_DATA_LOCK] || panel->setting[EMU_REMEMBER])
		return "a data lock, or Remember";
	for (unsigned int i = 0; i < emu_screen_cells(panel); i++)
		if (panel->glass[i] != ' ')
			return "stray characters";

	/* The driver must find it, at the factory's speed, after the next power cycle. */
	link_power(&wire.link, true);
	wire.port.remember_is_off = false;
	if (!wire.port.i2c && wire.port.speed_or_address != 19200)
		return "the port is at another speed";

	return wire_connect(&wire) ? "no answer after a power cycle" : "";
}

/* Steps through all combinations of the data locks, and returns 0 after the last. */
static u8 next_locks(u8 locks)
{
	return (locks - MTXORB_LOCK_ALL) & MTXORB_LOCK_ALL;
}

FIXTURE(model) { int unused; };
FIXTURE_VARIANT(model) { const char *name; };
FIXTURE_VARIANT_ADD(model, lk204_7t_1u) { "LK204-7T-1U" };
FIXTURE_VARIANT_ADD(model, lk162a_4t) { "LK162A-4T" };
FIXTURE_VARIANT_ADD(model, lk202_25) { "LK202-25" };
FIXTURE_VARIANT_ADD(model, lk204_25) { "LK204-25" };
FIXTURE_VARIANT_ADD(model, lk404_25) { "LK404-25" };

FIXTURE_SETUP(model)
{
}

FIXTURE_TEARDOWN(model)
{
}

static void rescue_from_all_locks(const char *model, unsigned int speed, const char *transfers)
{
	u8 locks = 0;

	do {
		for (unsigned int troubles = 0; troubles < TROUBLES; troubles++) {
			fit(model, speed, locks, troubles);
			ASSERT_TRUE(emu_set_reading(panel, "i2c-transfers", transfers));
			wire.link.seed = locks + troubles;
			ASSERT_STREQ("", rescue(troubles))
				TH_LOG("%u baud, locks %#x, troubles %#x", speed, locks, troubles);
		}
		locks = next_locks(locks);
	} while (locks);
}

/* A divisor can give each of these models each speed, even one that it has no speed code for. */
TEST_F(model, comes_back_from_each_speed_with_any_locks)
{
	for (size_t i = 0; i < MTXORB_SPEEDS; i++)
		rescue_from_all_locks(variant->name, mtxorb_likely_speeds[i], "any");
}

TEST_F(model, comes_back_on_i2c_with_any_locks)
{
	const char * const *transfers = emu_readings[EMU_R_I2C_TRANSFERS].values;

	while (*transfers)
		rescue_from_all_locks(variant->name, 0, *transfers++);
}

static const char *harm_since(const struct emu_panel *before)
{
	wire_wait(&wire, EMU_SECOND);
	if (panel->counters.eeprom_writes || emu_store_remaining(panel))
		return "an EEPROM write";
	if (an_output_has_moved())
		return "an output moved";

	return memcmp(before->setting, panel->setting, sizeof(before->setting)) ? "a setting" : "";
}

static const struct mtxorb_port_ops *wire_ops;
static unsigned int avoided;

static int move_elsewhere(struct mtxorb_port *port, unsigned int speed)
{
	return speed == avoided ? -ERANGE : wire_ops->move(port, speed);
}

/*
 * Lets the port try every speed but the panel's, beginning with @first. The panel is easy to harm:
 * it has no data lock, and Remember is on. Returns the harm, or an empty string.
 */
static const char *miss(const char *model, unsigned int speed, unsigned int percent,
			unsigned int first, const char *unknown_opcode)
{
	struct mtxorb_port_ops ops;
	struct emu_panel before;

	fit(model, speed * percent / 100, 0, LOCK_STORED | REMEMBER_STORED | REMEMBER_ON);
	emu_set_reading(panel, "unknown-opcode", unknown_opcode);
	before = *panel;
	avoided = speed;
	wire_ops = wire.port.ops;
	ops = *wire_ops;
	ops.move = move_elsewhere;
	wire.port.ops = &ops;
	ops.move(&wire.port, first);

	if (rescue_find(&wire.port) != -ETIMEDOUT || wire.port.speed_or_address != first)
		return "an answer, or the port is at another speed";

	return harm_since(&before);
}

TEST_F(model, nothing_at_a_wrong_speed_stores)
{
	static const char * const readings[] = { "dropped", "restarts" };

	for (size_t pair = 0; pair < MTXORB_SPEEDS * MTXORB_SPEEDS; pair++) {
		unsigned int speed = mtxorb_likely_speeds[pair / MTXORB_SPEEDS];
		unsigned int first = mtxorb_likely_speeds[pair % MTXORB_SPEEDS];

		for (unsigned int percent = 97; first != speed && percent <= 103; percent++)
			for (size_t i = 0; i < ARRAY_SIZE(readings); i++)
				EXPECT_STREQ("", miss(variant->name, speed, percent, first,
						      readings[i]))
					TH_LOG("%u%% of %u baud, from %u", percent, speed, first);
	}
}

#define BYTE_BITS	10

/* A round of rescue_ask() that meets silence sends three questions at each speed. */
#define ROUND_BITS	(MTXORB_SPEEDS * 3 * 2 * BYTE_BITS)

static int bits_until_power;

static int send_and_give_power(struct mtxorb_port *port, const u8 *bytes, size_t count)
{
	uint64_t bit_ns = EMU_SECOND / port->speed_or_address;
	int bit = bits_until_power;

	bits_until_power -= BYTE_BITS * count;
	if (bit < 0 || bits_until_power >= 0)
		return wire_ops->send(port, bytes, count);

	link_receive(&wire.link, bytes, count, wire.link.now, wire.link.host_speed);
	wire_wait(&wire, bit * bit_ns);
	link_power(&wire.link, true);
	/* The owner has stored an output as on. */
	memset(&panel->counters, 0, sizeof(panel->counters));
	wire_wait(&wire, -bits_until_power * bit_ns);

	return 0;
}

/* Asks as "attach --wait" does, while the panel gets its power at @bit. Returns what is wrong. */
static const char *come_late(const char *model, unsigned int speed, int bit, const char *reading)
{
	struct mtxorb_port_ops ops;
	struct emu_panel before;

	fit(model, speed, 0, LOCK_STORED | REMEMBER_STORED | REMEMBER_ON);
	emu_set_reading(panel, "unknown-opcode", reading);
	before = *panel;
	link_power(&wire.link, false);
	bits_until_power = bit;
	wire_ops = wire.port.ops;
	ops = *wire_ops;
	ops.send = send_and_give_power;
	wire.port.ops = &ops;

	for (int round = 1; rescue_ask(&wire.port); round++)
		if (round == 2)
			return "not found in the next round";
	if (wire.port.speed_or_address != speed || wire.port.id.type != panel->type)
		return "another speed or type";

	return harm_since(&before);
}

TEST_F(model, a_panel_that_gets_its_power_at_any_bit_is_found_and_stores_nothing)
{
	for (size_t i = 0; i < MTXORB_SPEEDS; i++)
		for (int bit = 0; bit < 2 * ROUND_BITS; bit++)
			ASSERT_STREQ("", come_late(variant->name, mtxorb_likely_speeds[i], bit / 2,
						   bit % 2 ? "dropped" : "restarts"))
				TH_LOG("%u baud, bit %d", mtxorb_likely_speeds[i], bit / 2);
}

/* Each round meets what the last one has begun. The speeds need not be standard ones. */
TEST_F(model, a_panel_that_never_answers_stores_nothing_at_any_speed)
{
	for (int speed = MTXORB_MIN_SPEED; speed <= MTXORB_MAX_SPEED; speed += speed / 50) {
		for (int restarts = 0; restarts < 2; restarts++) {
			struct emu_panel before;

			fit(variant->name, speed, 0, LOCK_STORED | REMEMBER_STORED | REMEMBER_ON);
			emu_set_reading(panel, "unknown-opcode", restarts ? "restarts" : "dropped");
			emu_set_reading(panel, "replies", "cut");
			before = *panel;
			for (int round = 0; round < 4; round++)
				ASSERT_EQ(-ETIMEDOUT, rescue_ask(&wire.port));
			EXPECT_STREQ("", harm_since(&before))
				TH_LOG("%d baud", speed);
		}
	}
}

TEST(a_panel_without_a_full_manual_is_only_asked)
{
	static const struct { u8 type, firmware; } panels[] = {
		{ GRAPHIC_TYPE, 0x80 }, { 0x34, 0x50 }, { 0x08, 0x40 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(panels); i++) {
		fit("LK202-25", 9600, 0, 0);
		panel->type = panels[i].type;
		panel->firmware = panels[i].firmware;
		ASSERT_EQ(0, rescue_find(&wire.port));
		EXPECT_EQ(-EOPNOTSUPP, rescue_restore(&wire.port));
		EXPECT_EQ(0, wire.stores);
		EXPECT_EQ(0, panel->counters.eeprom_writes);
	}
}

TEST_HARNESS_MAIN
