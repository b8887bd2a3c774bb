// SPDX-License-Identifier: GPL-2.0
/* The part of mtxorbctl selftest that listens to what the panel sends. */

#include <unistd.h>

#include "selftest.h"

#define KEY_MS		200
#define KEYS		4
#define MAX_BYTES	32
#define LONG_PAUSE_US	1500000

/* Sends a question in two parts. A panel that has dropped the first shows the second as text. */
static bool answers_across_pause(struct selftest *test, unsigned int pause_us)
{
	struct mtxorb_port *port = &panel.port;
	struct mtxorb_reply reply = { .fence = port->id.firmware };
	bool answered;

	selftest_send(test, BYTES(MTXORB_PREFIX));
	usleep(pause_us);
	answered = !mtxorb_ask(port, BYTES(MTXORB_OP_READ_VERSION), &reply);
	must(panel_finish(&panel));

	return answered;
}

static const char *transfers_reading(const struct selftest *test, bool whole)
{
	if (!panel.port.bytewise)
		return whole ? "whole" : "any";
	if (test->always_bytewise)
		return "unknown";

	return panel.port.drops_bytes ? "lossy" : "single";
}

void selftest_framing(struct selftest *test)
{
	struct mtxorb_port *port = &panel.port;
	bool whole = port->i2c && !port->bytewise && !answers_across_pause(test, 0);

	if (port->i2c)
		selftest_report(test, "i2c-transfers", "%s", transfers_reading(test, whole));
	if (!whole)
		selftest_report(test, "unfinished-command", "%s",
				answers_across_pause(test, LONG_PAUSE_US) ? "waits" : "expires");
}

/* Collects the bytes that the panel sends unasked, or has waiting on I2C. Returns their number. */
static int hear_bytes(struct selftest *test, u8 *bytes, int room)
{
	int byte, count = 0;

	while (count < room && (byte = mtxorb_hear(&panel.port, KEY_MS)) > 0)
		bytes[count++] = byte;

	return count;
}

static void report_bytes(struct selftest *test, const char *name, const u8 *bytes, int count)
{
	char hex[3 * MAX_BYTES + 1];

	for (size_t i = 0; i < (size_t)count; i++)
		sprintf(hex + 3 * i, " %02x", bytes[i]);
	selftest_report(test, name, "%s", count ? hex + 1 : "nothing");
}

static int poll_keys(struct selftest *test, u8 *codes, int room)
{
	int count = 0;

	do
		SELFTEST_SEND(test, "\376&");
	while (hear_bytes(test, &codes[count], 1) && ++count < room);

	return count;
}

/*
 * Finds the flag for "more keys" in @codes, which were all waiting together. If all that may have
 * a flag in bit 0 are odd, the keys are pressed again singly, which gives their true codes.
 */
static const char *find_more_bit(struct selftest *test, const u8 *codes, int count)
{
	if (count < 2)
		return "unknown";
	if (codes[0] & MTXORB_KEY_MORE)
		return "yes";
	for (int i = 0; i < count - 1; i++)
		if (!panel.port.i2c || !(codes[i] & 1))
			return "no";

	for (int i = 0; i < count - 1 && i < KEYS; i++) {
		char instruction[64];
		u8 again[KEYS];

		snprintf(instruction, sizeof(instruction), "Press only key %d of those four again.",
			 i + 1);
		if (!selftest_confirm(instruction))
			return "skipped";
		if (poll_keys(test, again, KEYS) == 1 && again[0] == codes[i] - 1)
			return "low";
	}

	return "unknown";
}

void selftest_keys(struct selftest *test)
{
	bool i2c = panel.port.i2c;
	int count, flushed = 0;
	u8 codes[MAX_BYTES];

	SELFTEST_SEND(test, "\376O\376`\376E");
	if (!selftest_confirm("Press four different keys, from the top left."))
		return;

	/* On I2C, a read may return a key even without the poll command. */
	count = i2c ? hear_bytes(test, codes, 1) : 0;
	if (i2c)
		selftest_report(test, "i2c-keys", "%s", count ? "bare" : "poll");
	count = count ?: poll_keys(test, codes, 1);
	if (count && !i2c) {
		SELFTEST_SEND(test, "\376A");
		flushed = hear_bytes(test, codes + count, MTXORB_KEY_BUFFER);
		selftest_report(test, "key-flush", "%s", flushed ? "yes" : "no");
	}
	count += flushed;
	count += poll_keys(test, codes + count, MTXORB_KEY_BUFFER);

	report_bytes(test, "keys", codes, count);
	selftest_report(test, "key-more-bit", "%s", find_more_bit(test, codes, count));
}

void selftest_one_wire(struct selftest *test)
{
	static const u8 read[] = { MTXORB_PREFIX, MTXORB_OP_W1, MTXORB_W1_TRANSACTION, 1, 0, 8 };
	static const u8 reset[] = { MTXORB_PREFIX, MTXORB_OP_W1, MTXORB_W1_TRANSACTION, 1, 0, 0 };
	struct mtxorb_packet packet;
	struct mtxorb_reply first = {
		.expect = MTXORB_PACKETS_MAYBE, .packets = &packet, .max_packets = 1,
	}, second = first;

	if (mtxorb_exchange(&panel.port, read, sizeof(read), &first) || !first.count) {
		selftest_report(test, "w1", "no answer");
		return;
	}

	if (packet.data[0] == MTXORB_W1_OK)
		selftest_report(test, "w1-crc", "%s", packet.length > 2 ? "yes" : "no");
	else
		selftest_report(test, "w1-empty", "%s", packet.length > 1 ? "full" : "short");
	selftest_report(test, "w1-write-reply", "%s",
			!mtxorb_exchange(&panel.port, reset, sizeof(reset), &second) &&
			second.count ? "yes" : "no");
}

void selftest_power(struct selftest *test)
{
	u8 bytes[MAX_BYTES];

	if (!panel.port.i2c &&
	    selftest_confirm("Switch the panel's own power supply off and on. Skip on USB."))
		report_bytes(test, "after-power-on", bytes, hear_bytes(test, bytes, MAX_BYTES));
}
