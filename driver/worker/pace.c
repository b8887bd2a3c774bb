// SPDX-License-Identifier: GPL-2.0
/*
 * Works out when the next bytes may be sent. The panel has no flow control, so the driver keeps an
 * account of when the wire will be free and when the firmware will have caught up.
 *
 * A serial port is kept a little ahead, so that the wire does not run dry while the worker sleeps
 * or plans. An I2C panel gets its full pauses.
 */

#include <linux/delay.h>

#include "../mtxorb.h"

#define SERIAL_BITS	10

/*
 * These are the LK202-25 manual's pauses. The pause between bytes is kept only on average, because
 * the vendor's own programs send whole strings at once.
 */
#define I2C_BYTE_US	625
#define I2C_TRANSFER_US	375

u64 mtxorb_wire_ns(const struct mtxorb *mo, unsigned int count)
{
	if (mo->port.i2c)
		return (u64)(count * I2C_BYTE_US + I2C_TRANSFER_US) * NSEC_PER_USEC;

	return (u64)count * SERIAL_BITS * DIV_ROUND_UP(NSEC_PER_SEC, mo->port.speed_or_address);
}

void mtxorb_pause(s64 us)
{
	if (us > 0)
		usleep_range(us, us + 100);
}

static void mtxorb_pause_until(ktime_t time)
{
	mtxorb_pause(ktime_us_delta(time, ktime_get()));
}

/* Waits until the panel should have carried out all that it has been sent. */
void mtxorb_pace_wait_idle(struct mtxorb *mo)
{
	mtxorb_pause_until(mo->link.panel_ready);
}

/* If @count more bytes would make the end of a pulse late, waits for that end. */
void mtxorb_pace_yield_to_pulse(struct mtxorb *mo, unsigned int count)
{
	ktime_t start = max(mo->link.panel_ready, ktime_get()), end = mtxorb_pulses_next_end(mo);

	if (ktime_after(end, ktime_add_ns(start, mtxorb_wire_ns(mo, count))))
		return;

	mtxorb_pause_until(end);
	mtxorb_pulses_end(mo, end);
}

/* Waits until @count more bytes may be written. */
void mtxorb_pace_wait(struct mtxorb *mo, unsigned int count)
{
	const struct mtxorb_link *link = &mo->link;
	ktime_t room, nearly_ready;

	if (mo->port.i2c || count >= MTXORB_MAX_AHEAD) {
		mtxorb_pace_wait_idle(mo);
		return;
	}

	/* Wait until the bytes fit behind those in flight, and the panel is about to catch up. */
	room = ktime_sub_ns(link->wire_free, mtxorb_wire_ns(mo, MTXORB_MAX_AHEAD - count));
	nearly_ready = ktime_sub_ns(link->panel_ready, mtxorb_wire_ns(mo, MTXORB_MAX_AHEAD));
	mtxorb_pause_until(max(room, nearly_ready));
}

/* Records a write of @count bytes that began at @start, after which the panel needs @busy_us. */
void mtxorb_pace_note(struct mtxorb *mo, ktime_t start, unsigned int count, unsigned int busy_us)
{
	unsigned int byte_us = mtxorb_character_us(mo->model ? mo->model->features : 0);
	struct mtxorb_link *link = &mo->link;
	ktime_t caught_up = ktime_add_us(max(link->panel_ready, start), count * byte_us);

	link->wire_free = ktime_add_ns(max(link->wire_free, start), mtxorb_wire_ns(mo, count));
	/* A write that blocks, as on I2C, may have taken longer than that. */
	link->wire_free = max(link->wire_free, ktime_get());
	link->panel_ready = ktime_add_us(max(link->wire_free, caught_up), busy_us);
}

/* Records a read from I2C, after which the panel needs a pause too. */
void mtxorb_pace_note_read(struct mtxorb *mo)
{
	mtxorb_pace_note(mo, ktime_get(), 0, 0);
}
