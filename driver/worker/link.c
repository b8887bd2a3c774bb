// SPDX-License-Identifier: GPL-2.0
/*
 * Sends at the panel's pace, and is the port for the conversations in protocol/. A serial port's
 * own buffer could hold seconds of text in front of an LED command, so pace.c says when to write.
 */

#include <linux/moduleparam.h>

#include "../mtxorb.h"
#include "trace.h"

/* A transport that cannot tell how much it has queued is drained after this many bytes. */
#define DRAIN_BYTES	1024

/* A reply takes 25 ms or more on USB; the default leaves room for a busy host. */
static unsigned int reply_ms = 500;
module_param(reply_ms, uint, 0644);
MODULE_PARM_DESC(reply_ms, "how long a panel may take to answer, 100 to 5000 (default: 500)");

#define port_to_mtxorb(p)	container_of(p, struct mtxorb, port)

static int mtxorb_transport_result(struct mtxorb *mo, int ret)
{
	/* Some of the bytes may have arrived, so sending them again is no cure. */
	if (ret)
		mo->port.out_of_sync = true;

	/* To a conversation, -ETIMEDOUT means a working port and a silent panel. */
	return ret == -ETIMEDOUT ? -EIO : ret;
}

static int mtxorb_link_drain(struct mtxorb *mo)
{
	struct mtxorb_link *link = &mo->link;
	bool needed = link->undrained && link->transport->drain;

	mtxorb_assert_worker(mo);
	mtxorb_pace_wait_idle(mo);
	link->undrained = 0;

	return needed ? mtxorb_transport_result(mo, link->transport->drain(link->bus)) : 0;
}

/* Whether the port must be drained, in case it is stuck or slower than its speed says */
static bool mtxorb_link_may_lag(const struct mtxorb_link *link)
{
	if (link->transport->queued)
		return link->transport->queued(link->bus) > MTXORB_MAX_AHEAD;

	return link->transport->drain && link->undrained >= DRAIN_BYTES;
}

/* Makes one write to the transport, as soon as the pace allows. */
static int mtxorb_write_paced(struct mtxorb *mo, const u8 *bytes, size_t count,
			      unsigned int busy_us)
{
	struct mtxorb_link *link = &mo->link;
	ktime_t start;
	int ret;

	mtxorb_assert_worker(mo);
	mtxorb_pace_wait(mo, count);
	start = ktime_get();
	trace_mtxorb_tx(mo, bytes, count);
	link->may_lose_opcode = true;
	link->may_lose_number = false;

	ret = link->transport->write(link->bus, bytes, count);
	if (ret)
		return mtxorb_transport_result(mo, ret);

	atomic64_add(count, &mo->statistics[MTXORB_STAT_TX_BYTES]);
	mtxorb_pace_note(mo, start, count, busy_us);
	link->undrained = min_t(size_t, link->undrained + count, DRAIN_BYTES);
	if (!mtxorb_link_may_lag(link))
		return 0;

	/* The panel may only now have received the bytes, so its busy time starts again. */
	ret = mtxorb_link_drain(mo);
	mtxorb_pace_note(mo, ktime_get(), 0, busy_us);

	return ret;
}

/* Writes @bytes at once, or singly if the panel needs that. It needs @busy_us after the last. */
static int mtxorb_write_in_pieces(struct mtxorb *mo, const u8 *bytes, size_t count,
				  unsigned int busy_us)
{
	size_t done, piece = mo->port.bytewise ? 1 : count;
	int ret = 0;

	for (done = 0; !ret && done < count; done += piece) {
		bool last = done + piece == count;

		ret = mtxorb_write_paced(mo, bytes + done, piece, last ? busy_us : 0);
	}
	if (ret && mo->port.i2c && piece > 1 && mtxorb_is(mo, MTXORB_ONLINE))
		mo->health.search.refusals++;

	return ret;
}

/* Returns when @bytes have left, and a further @busy_us have passed. */
static int mtxorb_write_and_wait(struct mtxorb *mo, const u8 *bytes, size_t count,
				 unsigned int busy_us)
{
	int ret = mtxorb_write_in_pieces(mo, bytes, count, 0) ?: mtxorb_link_drain(mo);

	if (!ret)
		mtxorb_pause(busy_us);

	return ret;
}

/* Returns how long a panel may take to answer. The module parameter can change at any time. */
unsigned int mtxorb_reply_ms(void)
{
	return clamp(READ_ONCE(reply_ms), 100U, 5000U);
}

static int mtxorb_port_op_send(struct mtxorb_port *port, const u8 *bytes, size_t count)
{
	port->reply_ms = mtxorb_reply_ms();
	mtxorb_queue_input(port_to_mtxorb(port), true);

	return mtxorb_write_and_wait(port_to_mtxorb(port), bytes, count, 0);
}

/* A store can take seconds and has no reply, so keys are reported meanwhile. */
static int mtxorb_port_op_send_store(struct mtxorb_port *port, const u8 *bytes, size_t count)
{
	struct mtxorb *mo = port_to_mtxorb(port);
	size_t done, piece = mtxorb_slow_piece(port, count);
	int ret = 0;

	atomic64_inc(&mo->statistics[MTXORB_STAT_EEPROM_WRITES]);
	mtxorb_queue_input(mo, false);
	for (done = 0; !ret && done < count; done += piece)
		ret = mtxorb_write_and_wait(mo, bytes + done, piece, piece * MTXORB_STORE_BYTE_US);

	return ret;
}

/*
 * The worker may wait for a silent panel for seconds, and the end of a pulse cannot. An output's
 * command has no reply, so it can go out whenever the worker is about to listen.
 */
static int mtxorb_interject_owed(struct mtxorb *mo)
{
	u8 bytes[MTXORB_GPOS * MTXORB_OUTPUT_COMMAND];
	size_t count = mtxorb_owed_take(mo, bytes);
	int ret;

	if (!count)
		return 0;

	ret = mtxorb_write_in_pieces(mo, bytes, count, 0);
	mo->link.may_lose_number = true;

	return ret;
}

static int mtxorb_port_op_listen(struct mtxorb_port *port, u8 *bytes, size_t count, unsigned int ms)
{
	struct mtxorb *mo = port_to_mtxorb(port);
	struct mtxorb_link *link = &mo->link;
	int ret;

	mtxorb_assert_worker(mo);
	if (READ_ONCE(mo->stopping) && !mtxorb_is(mo, MTXORB_ONLINE))
		return -ENODEV;

	ret = mtxorb_interject_owed(mo);
	if (ret)
		return ret;

	if (!port->i2c) {
		wait_event_timeout(link->wait, !kfifo_is_empty(&link->input) || mtxorb_owed_due(mo),
				   msecs_to_jiffies(ms));
		mutex_lock(&link->lock);
		ret = kfifo_out(&link->input, bytes, count);
		mutex_unlock(&link->lock);
		return ret;
	}

	mtxorb_pace_wait_idle(mo);
	ret = link->transport->read(link->bus, bytes, count);
	if (ret)
		return ret;
	trace_mtxorb_rx(mo, bytes, count);
	atomic64_add(count, &mo->statistics[MTXORB_STAT_RX_BYTES]);
	mtxorb_pace_note_read(mo);

	return count;
}

static void mtxorb_port_op_pause(struct mtxorb_port *port, unsigned int us)
{
	mtxorb_pause(us);
}

static unsigned int mtxorb_port_op_now_ms(struct mtxorb_port *port)
{
	return ktime_to_ms(ktime_get());
}

static int mtxorb_port_op_move(struct mtxorb_port *port, unsigned int speed_or_address)
{
	struct mtxorb *mo = port_to_mtxorb(port);
	int ret = mtxorb_link_drain(mo) ?: mo->link.transport->move(mo->link.bus, speed_or_address);

	if (ret)
		return ret;

	WRITE_ONCE(port->speed_or_address, speed_or_address);
	/* Some UARTs change their clock with the speed. */
	if (mo->link.transport->baud_base)
		port->baud_base = mo->link.transport->baud_base(mo->link.bus);

	return 0;
}

static void mtxorb_port_op_key(struct mtxorb_port *port, u8 code)
{
	port_to_mtxorb(port)->link.key_read |= mtxorb_is_key(code);
	mtxorb_receive_key(port_to_mtxorb(port), code);
}

static const struct mtxorb_port_ops mtxorb_port_ops = {
	.send = mtxorb_port_op_send,
	.send_store = mtxorb_port_op_send_store,
	.listen = mtxorb_port_op_listen,
	.pause = mtxorb_port_op_pause,
	.now_ms = mtxorb_port_op_now_ms,
	.move = mtxorb_port_op_move,
	.key = mtxorb_port_op_key,
};

/*
 * Sends bytes that have no reply, after which the panel needs @busy_us. They may still be on their
 * way when this returns. An error takes the panel offline.
 */
int mtxorb_send_no_reply(struct mtxorb *mo, const u8 *bytes, size_t count, unsigned int busy_us)
{
	int ret = mtxorb_write_in_pieces(mo, bytes, count, busy_us);

	return ret ? mtxorb_end_conversation(mo, ret) : 0;
}

/* Waits until all bytes have left. An error takes the panel offline. */
int mtxorb_drain(struct mtxorb *mo)
{
	int ret = mtxorb_link_drain(mo);

	return ret ? mtxorb_end_conversation(mo, ret) : 0;
}

int mtxorb_send_opcode(struct mtxorb *mo, u8 opcode)
{
	const u8 command[] = { MTXORB_PREFIX, opcode };

	return mtxorb_send_no_reply(mo, command, sizeof(command), 0) ?: mtxorb_drain(mo);
}

void mtxorb_link_init(struct mtxorb *mo, const struct mtxorb_transport *transport, void *bus)
{
	mo->port.ops = &mtxorb_port_ops;
	mo->port.i2c = transport->read;
	mo->port.speed_or_address = mo->config.speed_or_address;
	mo->health.search.single_bytes = transport->single_bytes;
	mo->link.transport = transport;
	mo->link.bus = bus;
	mo->link.queueing = true;
	mutex_init(&mo->link.lock);
	init_waitqueue_head(&mo->link.wait);
	INIT_KFIFO(mo->link.input);
}
