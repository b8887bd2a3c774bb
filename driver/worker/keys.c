// SPDX-License-Identifier: GPL-2.0
/* Fetching keys. A serial panel sends them by itself; an I2C panel is polled while in use. */

#include "../mtxorb.h"

#define QUICK_POLL_MS	50
#define QUICK_FOR_MS	5000

/* The panel buffers ten events, which is more than a hand can make in this time. */
#define IDLE_POLL_MS	130

static unsigned int mtxorb_keys_next_poll_ms(struct mtxorb *mo)
{
	/* One key is usually followed by more, so the polls stay quick for a while. */
	if (mo->link.key_read)
		mo->quick_polls = QUICK_FOR_MS / QUICK_POLL_MS;
	mo->link.key_read = false;

	if (mo->config.poll_ms)
		return mo->config.poll_ms;
	if (!mo->quick_polls)
		return IDLE_POLL_MS;

	mo->quick_polls--;

	return QUICK_POLL_MS;
}

static bool mtxorb_keys_are_in_use(const struct mtxorb *mo)
{
	return READ_ONCE(mo->keys_open) || !list_empty(&mo->display.readers) ||
	       READ_ONCE(mo->settings.auto_backlight);
}

static void mtxorb_keys_poll(struct work_struct *work)
{
	struct mtxorb *mo = container_of(work, struct mtxorb, key_poll.work);

	if (!mtxorb_is(mo, MTXORB_ONLINE) || !mtxorb_keys_are_in_use(mo))
		return;

	if (!mtxorb_can_command(mo))
		mtxorb_end_conversation(mo, mtxorb_poll_keys(&mo->port));
	queue_delayed_work(mo->worker, &mo->key_poll,
			   msecs_to_jiffies(mtxorb_keys_next_poll_ms(mo)));
}

/* Runs when the panel comes online or its keys come into use. The keys in its buffer are stale. */
int mtxorb_keys_start(struct mtxorb *mo, void *arg)
{
	mtxorb_assert_worker(mo);
	if (delayed_work_pending(&mo->key_poll) || !mtxorb_is(mo, MTXORB_ONLINE) ||
	    !mtxorb_has(mo, MTXORB_HAS_KEYPAD))
		return 0;

	if (mo->port.i2c) {
		mtxorb_discard_keys(mo);
		queue_delayed_work(mo->worker, &mo->key_poll, 0);
	}

	return mtxorb_can_command(mo) ? 0 : mtxorb_send_opcode(mo, MTXORB_OP_CLEAR_KEYS);
}

/* Call this when keys come into use. For an offline panel, polling starts when it is back. */
void mtxorb_keys_wanted(struct mtxorb *mo)
{
	if (mo->port.i2c && mtxorb_is(mo, MTXORB_ONLINE) &&
	    mtxorb_call(mo, mtxorb_keys_start, NULL))
		queue_delayed_work(mo->worker, &mo->key_poll, 0);
}

void mtxorb_keys_init(struct mtxorb *mo)
{
	INIT_DELAYED_WORK(&mo->key_poll, mtxorb_keys_poll);
}
