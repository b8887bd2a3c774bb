// SPDX-License-Identifier: GPL-2.0
/* Commands for the speed, the I2C address, reset, data locks, customer data and identification. */
#include <string.h>

#include "internal.h"

#define CRYSTAL_HZ 16000000
#define RESTART_TIME (200 * EMU_MS)

static bool set_speed(struct emu_panel *panel, uint32_t speed)
{
	if (panel->parser.port == EMU_PORT_I2C)
		return emu_reject(panel, "the speed cannot be set over I2C");
	emu_set(panel, EMU_SPEED, speed);
	return true;
}

static bool set_legacy_speed(struct emu_panel *panel, uint8_t code)
{
	static const struct {
		uint32_t speed;
		uint8_t code;
	} speeds[] = { { 1200, 0xff }, { 2400, 0x81 }, { 9600, 0x20 }, { 19200, 0x0f } };

	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++)
		if (speeds[i].code == code)
			return set_speed(panel, speeds[i].speed);
	if (!set_speed(panel, EMU_CUT_OFF_SPEED))
		return false;
	emu_violation(panel, "FE 39: code %02X cuts this firmware off until the override", code);
	return true;
}

bool emu_do_speed(struct emu_panel *panel, const uint8_t *args)
{
	static const struct {
		uint32_t speed;
		uint8_t code;
		uint8_t since;
	} speeds[] = {
		{ 1200, 83, 0 }, { 2400, 41, 0 }, { 4800, 207, 0 }, { 9600, 103, 0 },
		{ 19200, 51, 0 }, { 28800, 34, 0 }, { 38400, 25, 0 }, { 57600, 16, 0 },
		{ 76800, 12, 0x52 }, { 115200, 8, 0x52 },
	};

	if (emu_is_legacy(panel))
		return set_legacy_speed(panel, args[0]);
	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++)
		if (speeds[i].code == args[0] &&
		    (panel->firmware >= speeds[i].since || emu_has(panel, EMU_BACKPACK)) &&
		    !(speeds[i].speed == 76800 && emu_has(panel, EMU_OLD_MANUAL | EMU_BACKPACK)))
			return set_speed(panel, speeds[i].speed);
	return emu_reject(panel, "this firmware has no such speed code");
}

bool emu_do_divisor(struct emu_panel *panel, const uint8_t *args)
{
	unsigned int divisor = args[0] | args[1] << 8;

	return emu_in_range(panel, "divisor", divisor, 12, 2047) &&
	       set_speed(panel, CRYSTAL_HZ / (8 * (divisor + 1)));
}

bool emu_do_address(struct emu_panel *panel, const uint8_t *args)
{
	if (args[0] & 1)
		return emu_reject(panel, "the I2C write address must be even");
	emu_set(panel, EMU_ADDRESS, args[0] >> 1);
	return true;
}

bool emu_do_reset(struct emu_panel *panel, const uint8_t *args)
{
	static const uint8_t key[] = { 0x4d, 0x4f, 0x75, 0x6e };
	static const uint8_t done[] = { 0xfe, 0xd4 };

	if (memcmp(args, key, sizeof(key)) != 0)
		return emu_reject(panel, "the arguments must be 4D 4F 75 6E");
	emu_power_on(panel, panel->now);
	panel->parser.cost = RESTART_TIME;
	panel->restarted_at = panel->now - panel->time_slack + RESTART_TIME;
	emu_send(panel, done, sizeof(done));
	return true;
}

bool emu_do_data_lock(struct emu_panel *panel, const uint8_t *args)
{
	if (args[0] != 0xf5 || args[1] != 0xa0)
		return emu_reject(panel, "the first two arguments must be F5 A0");
	if (args[2] & ~EMU_DATA_LOCK_ALL)
		return emu_reject(panel, "a reserved data lock bit is set");
	emu_set(panel, EMU_DATA_LOCK, args[2]);
	return true;
}

/* Before firmware 5.0, the customer data commands wrote and read a two-byte serial number. */
unsigned int emu_customer_length(const struct emu_panel *panel)
{
	return panel->firmware < 0x50 ? 2 : EMU_CUSTOMER_SIZE;
}

bool emu_do_write_customer(struct emu_panel *panel, const uint8_t *args)
{
	memcpy(panel->eeprom.customer, args, emu_customer_length(panel));
	return true;
}

bool emu_do_read_customer(struct emu_panel *panel, const uint8_t *args)
{
	(void)args;
	emu_send(panel, panel->eeprom.customer, emu_customer_length(panel));
	return true;
}

bool emu_do_version(struct emu_panel *panel, const uint8_t *args)
{
	(void)args;
	emu_send(panel, &panel->firmware, 1);
	return true;
}

bool emu_do_type(struct emu_panel *panel, const uint8_t *args)
{
	(void)args;
	emu_send(panel, &panel->type, 1);
	return true;
}
