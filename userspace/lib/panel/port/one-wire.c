// SPDX-License-Identifier: GPL-2.0
/* Lists the devices on the panel's 1-Wire port, and reads the thermometers among them. */

#include <stdio.h>
#include <unistd.h>

#include "port.h"

#define CONVERT_US	750000

static int transfer(void *port, const struct mtxorb_w1_transfer *what)
{
	u8 question[MTXORB_W1_QUESTION_MAX];
	struct mtxorb_packet packet;
	struct mtxorb_reply reply = {
		.expect = what->in_bits ? MTXORB_PACKETS_SOME : MTXORB_PACKETS_MAYBE,
		.packets = &packet, .max_packets = 1,
	};
	int ret = mtxorb_exchange(port, question, mtxorb_w1_question(what, question), &reply);

	return ret || !reply.count ? ret : mtxorb_w1_answer(what, &packet);
}

static bool measure(struct panel *panel, u64 id, long *millidegrees)
{
	u8 bytes[10] = { MTXORB_W1_MATCH_ROM, [9] = MTXORB_W1_READ_SCRATCHPAD };
	u8 pad[MTXORB_W1_SCRATCHPAD] = { };
	struct mtxorb_w1_transfer read = { true, bytes, 8 * sizeof(bytes), pad, 8 * sizeof(pad) };

	for (int i = 0; i < 8; i++)
		bytes[1 + i] = id >> 8 * i;

	/* The configuration byte is never 0, and all zeros would pass the CRC. */
	if (transfer(&panel->port, &read) || mtxorb_w1_crc(pad, sizeof(pad)) || !pad[4] ||
	    mtxorb_w1_is_unconverted(pad))
		return false;
	*millidegrees = (int16_t)(pad[0] | pad[1] << 8) * 1000L / 16;

	return true;
}

int port_scan_one_wire(struct panel *panel, struct sensor *sensors)
{
	static const u8 bytes[] = { MTXORB_W1_SKIP_ROM, MTXORB_W1_CONVERT };
	struct mtxorb_w1_transfer convert = { true, bytes, 8 * sizeof(bytes), NULL, 0 };
	struct mtxorb_w1_walk walk = { };
	u64 ids[MAX_SENSORS];
	int ret = 0, count = 0;

	while (count < MAX_SENSORS &&
	       (ret = mtxorb_w1_walk(&walk, MTXORB_W1_SEARCH_ROM, transfer, &panel->port)) > 0)
		ids[count++] = walk.id;
	if (ret < 0)
		return failure(EIO, "%s: the 1-Wire port does not answer", panel_name(panel));
	if (!count)
		return 0;

	ret = transfer(&panel->port, &convert);
	usleep(CONVERT_US);

	for (int i = 0; i < count; i++) {
		struct sensor *sensor = &sensors[i];

		snprintf(sensor->name, sizeof(sensor->name), "%02x-%012jx", (u8)ids[i],
			 (uintmax_t)(ids[i] << 8 >> 16));
		sensor->thermometer = mtxorb_w1_is_thermometer(ids[i]);
		sensor->failed = sensor->thermometer &&
				 (ret || !measure(panel, ids[i], &sensor->millidegrees));
	}

	return count;
}
