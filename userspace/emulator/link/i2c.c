// SPDX-License-Identifier: GPL-2.0
/*
 * The panel as an I2C target. The caller learns the result of a transfer at once, but the transfer
 * takes its time on the bus, and link.c gives the written bytes to the firmware one by one.
 */
#include <string.h>

#include "internal.h"

static bool nak(struct link *link)
{
	link->faults.nak_owed = false;
	link->counters.naks++;
	return false;
}

/*
 * Waits for the bus and sends the address. Returns whether the panel acknowledges. The result of a
 * transfer depends on the write before it, so the simulation runs on to the end of that write.
 */
static bool begin_transfer(struct link *link, unsigned int address)
{
	while (link->bus.count)
		link_advance(link, link_next_event(link));
	if (link->bus_free_at < link->now)
		link->bus_free_at = link->now;
	link->bus_free_at += I2C_BYTE_TIME;

	/* The panel ignores the general call, address 0. */
	if (!link->panel.powered || !address || address != link->panel.setting[EMU_ADDRESS])
		return false;
	return !link->faults.nak_owed || nak(link);
}

/* Returns how many bytes of a write the panel acknowledges. */
static size_t write_room(const struct link *link)
{
	size_t room = LINK_INPUT_BUFFER - link->input.count;

	if (emu_reading_is(&link->panel, EMU_R_I2C_TRANSFERS, "whole"))
		return LINK_QUEUE;
	if (emu_reading_is(&link->panel, EMU_R_I2C_TRANSFERS, "single") && room)
		return 1;
	return room;
}

/* With i2c-transfers=lossy, each byte of a write but the first has an even chance to be lost. */
static bool drops_byte(struct link *link, size_t index)
{
	return index && emu_reading_is(&link->panel, EMU_R_I2C_TRANSFERS, "lossy") &&
	       fault_random(&link->seed) >= 0x80;
}

bool i2c_write(struct link *link, unsigned int address, const uint8_t *bytes, size_t size)
{
	struct link_byte byte = { .time = link->now, .earliest = link->now, .port = EMU_PORT_I2C };
	struct faults *faults = &link->faults;
	size_t room;

	if (!begin_transfer(link, address))
		return false;
	if (link_silent(link)) {
		link->bus_free_at += size * I2C_BYTE_TIME;
		return true;
	}

	room = write_room(link);
	byte.whole = emu_reading_is(&link->panel, EMU_R_I2C_TRANSFERS, "whole");
	for (size_t i = 0; i < size; i++) {
		bool refused = i == room || faults->nak_owed || fault_fires(&faults->nak);

		byte.value = bytes[i];
		byte.lost = refused || fault_fires(&faults->nak_after_loss);
		faults->nak_owed = byte.lost;
		byte.lost |= drops_byte(link, i);
		link_push(&link->bus, byte);
		if (refused)
			return nak(link);
	}
	return true;
}

static uint8_t read_byte(struct link *link)
{
	struct emu_panel *panel = &link->panel;
	uint8_t byte;

	if (!link->i2c_count && panel->keypad.buffered &&
	    emu_reading_is(panel, EMU_R_I2C_KEYS, "bare")) {
		byte = emu_next_key(panel, EMU_PORT_I2C);
		for (unsigned int n = fault_apply(link->faults.out, &link->seed, &byte); n; n--)
			link_i2c_put(link, byte);
	}
	if (!link->i2c_count)
		return 0;
	byte = link->i2c_buffer[0];
	memmove(link->i2c_buffer, link->i2c_buffer + 1, --link->i2c_count);
	link->counters.tx_bytes++;
	return byte;
}

bool i2c_read(struct link *link, unsigned int address, uint8_t *bytes, size_t size)
{
	if (!begin_transfer(link, address))
		return false;
	link->bus_free_at += size * I2C_BYTE_TIME;
	for (size_t i = 0; i < size; i++)
		bytes[i] = link_silent(link) ? 0 : read_byte(link);
	if (emu_reading_is(&link->panel, EMU_R_REPLIES, "cut"))
		memset(bytes, 0, size);
	return true;
}
