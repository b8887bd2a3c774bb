// SPDX-License-Identifier: GPL-2.0
/*
 * A 1-Wire bus and its devices, simulated one time slot at a time.
 *
 * The bus is a wired AND. In each slot, the master and every device either pull the line low or
 * release it, and then all of them see the resulting level.
 */
#include <string.h>

#include "internal.h"

enum rom_command {
	READ_ROM = 0x33,
	OLD_READ_ROM = 0x0f,
	MATCH_ROM = 0x55,
	SKIP_ROM = 0xcc,
	ALARM_SEARCH = 0xec,
};

enum function {
	CONVERT_T = 0x44,
	COPY_PAD = 0x48,
	WRITE_PAD = 0x4e,
	RECALL = 0xb8,
	READ_PAD = 0xbe,
};

enum pad { PAD_LSB, PAD_MSB, PAD_HIGH, PAD_LOW, PAD_CONFIG, PAD_REMAIN = 6, PAD_CRC = 8 };

/* The time at 9 bits of resolution. Each further bit doubles it. The data sheet allows 93.75 ms. */
#define CONVERSION_TIME (93 * EMU_MS)

/* A search takes three slots per address bit: the bit, its complement and the master's choice. */
#define SEARCH_SLOTS 3

uint8_t emu_crc8(const uint8_t *bytes, size_t size)
{
	uint8_t crc = 0;

	for (size_t i = 0; i < size; i++) {
		crc ^= bytes[i];
		for (int bit = 0; bit < 8; bit++)
			crc = crc & 1 ? (crc >> 1) ^ 0x8c : crc >> 1;
	}
	return crc;
}

static bool bit_of(const uint8_t *bytes, unsigned int bit)
{
	return (bytes[bit / 8] >> (bit % 8)) & 1;
}

static void enter(struct emu_w1_device *device, enum emu_w1_state state)
{
	device->state = state;
	device->slot = 0;
}

static void power_on(struct emu_w1_device *device)
{
	static const uint8_t at_85_degrees[] = { 0x50, 0x05, 0, 0, 0, 0xff, 0x0c, 0x10, 0 };

	memcpy(device->pad, at_85_degrees, sizeof(device->pad));
	memcpy(&device->pad[PAD_HIGH], device->stored, sizeof(device->stored));
	device->converting = false;
	device->alarm = false;
	enter(device, EMU_W1_IDLE);
}

void emu_w1_power_on(struct emu_w1_bus *bus)
{
	for (unsigned int i = 0; i < bus->count; i++)
		power_on(&bus->devices[i]);
}

struct emu_w1_device *emu_w1_find(struct emu_w1_bus *bus, uint64_t serial)
{
	for (unsigned int i = 0; i < bus->count; i++)
		if (bus->devices[i].serial == serial)
			return &bus->devices[i];
	return NULL;
}

/* Returns false if the bus is full. */
bool emu_w1_add(struct emu_w1_bus *bus, enum emu_w1_family family, uint64_t serial)
{
	struct emu_w1_device *device;

	if (bus->count == EMU_W1_DEVICES)
		return false;
	device = &bus->devices[bus->count++];
	*device = (struct emu_w1_device) {
		.serial = serial,
		.rom = { family },
		.millidegrees = 25000,
		.stored = { 75, 70, 0x7f },
	};
	for (int i = 0; i < 6; i++)
		device->rom[1 + i] = serial >> (8 * i);
	device->rom[7] = emu_crc8(device->rom, 7);
	power_on(device);
	return true;
}

void emu_w1_remove(struct emu_w1_bus *bus, struct emu_w1_device *device)
{
	*device = bus->devices[--bus->count];
}

static void start_conversion(const struct emu_w1_bus *bus, struct emu_w1_device *device)
{
	unsigned int extra_bits = (device->pad[PAD_CONFIG] >> 5) & 3;
	uint64_t time = CONVERSION_TIME << extra_bits;
	uint64_t head_start = bus->time_slack < time / 2 ? bus->time_slack : time / 2;
	int scaled = device->millidegrees * 16;

	device->sample = (scaled + (scaled < 0 ? -500 : 500)) / 1000;
	device->sample &= ~(7 >> extra_bits);
	device->converting = true;
	device->ready_at = bus->now + time - head_start;
}

static void finish_conversion(struct emu_w1_device *device)
{
	int degrees = device->sample >> 4;

	device->converting = false;
	device->pad[PAD_LSB] = device->sample;
	device->pad[PAD_MSB] = device->sample >> 8;
	/* Linux uses this byte to tell a measured 85 degrees from the power-on value. */
	device->pad[PAD_REMAIN] = 0x10 - (device->sample & 0x0f);
	device->alarm = degrees >= (int8_t)device->pad[PAD_HIGH] ||
			degrees <= (int8_t)device->pad[PAD_LOW];
}

static enum emu_w1_state selected(const struct emu_w1_device *device)
{
	return device->rom[0] == EMU_DS18B20 ? EMU_W1_FUNCTION : EMU_W1_IDLE;
}

static enum emu_w1_state rom_command(const struct emu_w1_device *device)
{
	switch (device->shift) {
	case READ_ROM:
		return EMU_W1_READ_ROM;
	case OLD_READ_ROM:
		return device->rom[0] == EMU_DS2401 ? EMU_W1_READ_ROM : EMU_W1_IDLE;
	case MATCH_ROM:
		return EMU_W1_MATCH_ROM;
	case SKIP_ROM:
		return selected(device);
	case EMU_W1_SEARCH_ROM:
		return EMU_W1_SEARCH;
	case ALARM_SEARCH:
		return device->alarm ? EMU_W1_SEARCH : EMU_W1_IDLE;
	default:
		return EMU_W1_IDLE;
	}
}

/* An idle device reads as ones. That means "done", or "external" after Read Power Supply. */
static enum emu_w1_state function(const struct emu_w1_bus *bus, struct emu_w1_device *device)
{
	switch (device->shift) {
	case CONVERT_T:
		start_conversion(bus, device);
		return EMU_W1_CONVERTING;
	case READ_PAD:
		return EMU_W1_READ_PAD;
	case WRITE_PAD:
		return EMU_W1_WRITE_PAD;
	case COPY_PAD:
		memcpy(device->stored, &device->pad[PAD_HIGH], sizeof(device->stored));
		return EMU_W1_IDLE;
	case RECALL:
		memcpy(&device->pad[PAD_HIGH], device->stored, sizeof(device->stored));
		return EMU_W1_IDLE;
	default:
		return EMU_W1_IDLE;
	}
}

static bool drive(struct emu_w1_device *device)
{
	unsigned int slot = device->slot;

	switch (device->state) {
	case EMU_W1_READ_ROM:
		return bit_of(device->rom, slot);
	case EMU_W1_SEARCH:
		return slot % SEARCH_SLOTS == 2 ||
		       bit_of(device->rom, slot / SEARCH_SLOTS) != (slot % SEARCH_SLOTS == 1);
	case EMU_W1_CONVERTING:
		return !device->converting;
	case EMU_W1_READ_PAD:
		if (slot == 8 * PAD_CRC)
			device->pad[PAD_CRC] = emu_crc8(device->pad, PAD_CRC);
		return bit_of(device->pad, slot);
	default:
		return true;
	}
}

static void write_pad(struct emu_w1_device *device, unsigned int index)
{
	device->pad[index] = device->shift;
	if (index == PAD_CONFIG) {
		device->pad[index] = (device->shift & 0x60) | 0x1f;
		enter(device, EMU_W1_IDLE);
	}
}

static void sample(const struct emu_w1_bus *bus, struct emu_w1_device *device, bool level)
{
	unsigned int slot = device->slot++;

	device->shift = device->shift >> 1 | level << 7;
	switch (device->state) {
	case EMU_W1_ROM_COMMAND:
		if (slot == 7)
			enter(device, rom_command(device));
		break;
	case EMU_W1_READ_ROM:
	case EMU_W1_MATCH_ROM:
		if (device->state == EMU_W1_MATCH_ROM && level != bit_of(device->rom, slot))
			enter(device, EMU_W1_IDLE);
		else if (device->slot == EMU_W1_ROM_BITS)
			enter(device, selected(device));
		break;
	case EMU_W1_SEARCH:
		if (slot % SEARCH_SLOTS == 2 && level != bit_of(device->rom, slot / SEARCH_SLOTS))
			enter(device, EMU_W1_IDLE);
		else if (device->slot == SEARCH_SLOTS * EMU_W1_ROM_BITS)
			enter(device, selected(device));
		break;
	case EMU_W1_FUNCTION:
		if (slot == 7)
			enter(device, function(bus, device));
		break;
	case EMU_W1_READ_PAD:
		if (device->slot == 8 * sizeof(device->pad))
			enter(device, EMU_W1_IDLE);
		break;
	case EMU_W1_WRITE_PAD:
		if (slot % 8 == 7)
			write_pad(device, PAD_HIGH + slot / 8);
		break;
	default:
		break;
	}
}

/* Returns whether any device answered with a presence pulse. */
bool emu_w1_reset(struct emu_w1_bus *bus)
{
	bus->now += 960 * EMU_US;
	for (unsigned int i = 0; i < bus->count; i++)
		enter(&bus->devices[i], EMU_W1_ROM_COMMAND);
	return bus->count;
}

/* Writes @bit and returns the level on the bus. To read a bit, write a 1. */
bool emu_w1_slot(struct emu_w1_bus *bus, bool bit)
{
	bus->now += 70 * EMU_US;
	for (unsigned int i = 0; i < bus->count; i++) {
		struct emu_w1_device *device = &bus->devices[i];

		/* Do not update the scratchpad while the master is reading it. */
		if (device->converting && bus->now >= device->ready_at &&
		    device->state != EMU_W1_READ_PAD)
			finish_conversion(device);
		bit &= drive(device);
	}
	for (unsigned int i = 0; i < bus->count; i++)
		sample(bus, &bus->devices[i], bit);
	return bit;
}

/* Returns how many address bits the search in progress has decided, or 0 if there is no search. */
unsigned int emu_w1_search_depth(const struct emu_w1_bus *bus)
{
	for (unsigned int i = 0; i < bus->count; i++)
		if (bus->devices[i].state == EMU_W1_SEARCH)
			return bus->devices[i].slot / SEARCH_SLOTS;
	return 0;
}
