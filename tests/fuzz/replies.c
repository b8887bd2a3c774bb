// SPDX-License-Identifier: GPL-2.0
/* Replies and 1-Wire packets, and a search on a bus that answers anything. */

#include "fuzz.h"
#include "protocol/protocol.h"

struct bus {
	const uint8_t *next;
	const uint8_t *end;
};

static int transfer(void *context, const struct mtxorb_w1_transfer *what)
{
	u8 question[MTXORB_W1_QUESTION_MAX];
	struct bus *bus = context;
	struct mtxorb_packet packet = { .length = 2 };

	REQUIRE(mtxorb_w1_question(what, question) <= sizeof(question));
	if (bus->next == bus->end)
		return -EIO;
	packet.data[1] = *bus->next++;

	return mtxorb_w1_answer(what, &packet);
}

static void use_packets(const struct mtxorb_reply *reply)
{
	for (unsigned int i = 0; i < reply->count; i++) {
		u8 in[MTXORB_W1_IN_MAX];
		u64 id;

		mtxorb_w1_packet_id(&reply->packets[i], &id);
		for (unsigned int bits = 0; bits <= 8 * sizeof(in); bits += 4)
			mtxorb_w1_answer(&(struct mtxorb_w1_transfer){ .in = in, .in_bits = bits },
					 &reply->packets[i]);
	}
}

static void read_reply(u8 kind, u8 fence, const uint8_t *data, size_t size)
{
	struct mtxorb_repeated_reply twice = { };
	struct mtxorb_packet packets[3];
	u8 bare[MTXORB_CUSTOMER_SIZE];
	struct mtxorb_reply reply = {
		.repeated = kind == 3 ? &twice : NULL, .bare = bare,
		.bare_size = kind == 4 ? sizeof(bare) : 0, .expect = kind % 3,
		.packets = packets, .max_packets = ARRAY_SIZE(packets), .fence = fence,
	};

	for (size_t i = 0; i < size; i++) {
		bool over = reply.state == MTXORB_REPLY_OVER;
		enum mtxorb_reply_event event;

		REQUIRE(over || mtxorb_reply_missing(&reply));
		event = mtxorb_reply_feed(&reply, data[i]);
		REQUIRE(!over || event == MTXORB_REPLY_STRAY);
		if (event == MTXORB_REPLY_DONE && kind == 3)
			REQUIRE(twice.length == i + 1 - 2 * (MTXORB_CUSTOMER_SIZE + 1));
		if (event == MTXORB_REPLY_DONE && kind < 3)
			use_packets(&reply);
	}
}

static void guard(const uint8_t *data, size_t size)
{
	struct mtxorb_w1_guard state = { };
	struct mtxorb_w1_ids found = { };

	for (size_t i = 0; i + 16 < size; i += 1 + data[i] % 16) {
		uint8_t bytes[16];

		memcpy(bytes, data + i + 1, sizeof(bytes));
		if (data[i] & 0x10)
			mtxorb_w1_guard_reset(&state);
		if (data[i] & 0x20)
			mtxorb_w1_ids_add(&found, mtxorb_w1_id(data + i + 2));
		if (data[i] & 0x40)
			mtxorb_w1_guard_found(&state, &found);
		if (data[i] & 0x80)
			mtxorb_w1_guard_read(&state, bytes, data[i] % 16);
		else
			mtxorb_w1_guard_write(&state, bytes, data[i] % 16);
	}
}

/* The first byte chooses the parser, and the second is the fence. */
int fuzz_one(const uint8_t *data, size_t size)
{
	struct mtxorb_w1_walk walk = { };
	struct bus bus = { data + 2, data + size };

	if (size < 2)
		return 0;

	if (*data % 7 < 5)
		read_reply(*data % 7, data[1], data + 2, size - 2);
	else if (*data % 7 == 5)
		guard(data + 2, size - 2);
	else
		while (mtxorb_w1_walk(&walk, MTXORB_W1_SEARCH_ROM, transfer, &bus) > 0)
			;

	return 0;
}
