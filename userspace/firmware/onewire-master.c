// SPDX-License-Identifier: GPL-2.0
/*
 * The firmware's 1-Wire master, command FE C8. The master replies in packets. A packet is 23 2A, a
 * size byte, 31, an error code and the data. Bit 7 of the size byte is set if another packet
 * follows.
 */
#include <string.h>

#include "internal.h"

enum subcommand { TRANSACTION = 1, SEARCH = 2 };
enum argument { ARG_SUBCOMMAND, ARG_FLAGS, ARG_SEND_BITS, ARG_RECEIVE_BITS, ARG_DATA };
enum flag { RESET_FIRST = 0x01, CHECK_CRC = 0x02, ADD_CRC = 0x08 };
enum error { SUCCESS, UNKNOWN_COMMAND, NO_DEVICES, FATAL };

enum {
	MORE_PACKETS = 0x80,
	MAX_DATA = 32,
	/* A search packet holds the error code, the address and the result of its CRC check. */
	SEARCH_PACKET = 1 + EMU_W1_ROM_SIZE + 1,
};

static unsigned int bytes_for(unsigned int bits)
{
	return (bits + 7) / 8;
}

unsigned int emu_onewire_length(const struct emu_panel *panel)
{
	const struct emu_parser *parser = &panel->parser;

	if (!parser->count || parser->args[ARG_SUBCOMMAND] != TRANSACTION)
		return 1;
	if (parser->count < ARG_DATA)
		return ARG_DATA;
	return ARG_DATA + bytes_for(parser->args[ARG_SEND_BITS]);
}

static void send_packet(struct emu_panel *panel, const uint8_t *data, unsigned int size, bool more)
{
	const uint8_t header[] = { 0x23, 0x2a, size | (more ? MORE_PACKETS : 0), 0x31 };

	emu_send(panel, header, sizeof(header));
	emu_send(panel, data, size);
}

static void write_bits(struct emu_w1_bus *bus, const uint8_t *bytes, unsigned int bits)
{
	for (unsigned int i = 0; i < bits; i++)
		emu_w1_slot(bus, (bytes[i / 8] >> (i % 8)) & 1);
}

static void transaction(struct emu_panel *panel, const uint8_t *args)
{
	unsigned int flags = args[ARG_FLAGS];
	unsigned int received = bytes_for(args[ARG_RECEIVE_BITS]);
	uint8_t crc = emu_crc8(&args[ARG_DATA], bytes_for(args[ARG_SEND_BITS]));
	uint8_t packet[1 + MAX_DATA + 1] = { SUCCESS };
	uint8_t *data = packet + 1;

	if ((flags & RESET_FIRST) && !emu_w1_reset(&panel->w1)) {
		packet[0] = NO_DEVICES;
		if (emu_reading_is(panel, EMU_R_W1_EMPTY, "short"))
			received = 0;
		memset(data, 0xff, received);
	} else {
		write_bits(&panel->w1, &args[ARG_DATA], args[ARG_SEND_BITS]);
		if (flags & ADD_CRC)
			write_bits(&panel->w1, &crc, 8);
		for (unsigned int i = 0; i < args[ARG_RECEIVE_BITS]; i++)
			data[i / 8] |= emu_w1_slot(&panel->w1, true) << (i % 8);
		/* The manuals have no error code for a bad CRC, and FATAL is the closest. */
		if ((flags & CHECK_CRC) && emu_crc8(data, received))
			packet[0] = FATAL;
	}

	if (!args[ARG_RECEIVE_BITS] && emu_reading_is(panel, EMU_R_W1_WRITE_REPLY, "no"))
		return;
	if (emu_reading_is(panel, EMU_R_W1_CRC, "yes")) {
		data[received] = emu_crc8(data, received);
		received++;
	}
	send_packet(panel, packet, 1 + received, false);
}

/*
 * Finds one device by walking down the tree of addresses. The walk follows the previous address in
 * @rom up to bit @branch, takes the 1 there, and prefers 0 from then on. Returns the deepest bit
 * whose 1 branch is still unexplored, or -1 if there is none.
 */
static int descend(struct emu_w1_bus *bus, uint8_t *rom, int branch)
{
	static const uint8_t command = EMU_W1_SEARCH_ROM;
	int unexplored = -1;

	write_bits(bus, &command, 8);
	for (int i = 0; i < EMU_W1_ROM_BITS; i++) {
		uint8_t mask = 1 << (i % 8);
		bool bit = emu_w1_slot(bus, true);
		bool complement = emu_w1_slot(bus, true);

		if (!bit && !complement) {
			bit = i < branch ? rom[i / 8] & mask : i == branch;
			if (!bit)
				unexplored = i;
		}
		rom[i / 8] = bit ? rom[i / 8] | mask : rom[i / 8] & ~mask;
		emu_w1_slot(bus, bit);
	}
	return unexplored;
}

static void search(struct emu_panel *panel)
{
	uint8_t packet[SEARCH_PACKET] = { SUCCESS };
	uint8_t *rom = packet + 1;
	int branch = -1;

	do {
		panel->search_packets++;
		if (!emu_w1_reset(&panel->w1)) {
			bool full = emu_reading_is(panel, EMU_R_W1_EMPTY, "full");

			packet[0] = NO_DEVICES;
			send_packet(panel, packet, full ? SEARCH_PACKET : 1, false);
			return;
		}
		branch = descend(&panel->w1, rom, branch);
		rom[EMU_W1_ROM_SIZE] = emu_crc8(rom, EMU_W1_ROM_SIZE);
		send_packet(panel, packet, SEARCH_PACKET, branch >= 0);
	} while (branch >= 0);
}

bool emu_do_onewire(struct emu_panel *panel, const uint8_t *args)
{
	static const uint8_t unknown = UNKNOWN_COMMAND;
	unsigned int op;

	panel->w1.now = panel->now;
	panel->w1.time_slack = panel->time_slack;
	switch (args[ARG_SUBCOMMAND]) {
	case TRANSACTION:
		if (args[ARG_FLAGS] & ~(RESET_FIRST | CHECK_CRC | ADD_CRC))
			return emu_reject(panel, "a reserved flag is set");
		op = EMU_OP_W1_TRANSACTION;
		transaction(panel, args);
		break;
	case SEARCH:
		op = EMU_OP_W1_SEARCH;
		search(panel);
		break;
	default:
		send_packet(panel, &unknown, 1, false);
		return emu_reject(panel, "unknown 1-Wire command");
	}
	panel->parser.cost += panel->w1.now - panel->now;
	panel->counters.commands[op]++;
	panel->executed[op] = true;
	return true;
}
