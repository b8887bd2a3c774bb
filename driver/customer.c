// SPDX-License-Identifier: GPL-2.0
/*
 * The 16 bytes of customer data; for the worker alone.
 *
 * They come back bare, and may look like keys. So keys are kept out of the way
 * meanwhile, and since nothing checks the bytes they are read twice.
 */

#include <linux/delay.h>

#include "mtxorb.h"

/* Longer than a reply has been seen to take on USB */
#define SETTLE_MS	40

/* For a reply that is late */
#define BUS_PATIENCE_US	300000

bool mtxorb_has_customer_data(const struct mtxorb *mo)
{
	u8 firmware = READ_ONCE(mo->firmware);

	return !firmware || firmware >= MTXORB_CUSTOMER_FIRMWARE;
}

static int mtxorb_customer_ask(struct mtxorb *mo, u8 *data, unsigned int delay_us)
{
	static const u8 question[] = { MTXORB_PREFIX, MTXORB_OP_READ_CUSTOMER };
	struct mtxorb_reply reply = { .bare = data, .bare_size = MTXORB_CUSTOMER_SIZE };

	return mtxorb_await(mo, question, sizeof(question), &reply, delay_us, MTXORB_REPLY_MS);
}

/*
 * The data fills the module's output buffer, so no fence can follow it. A read
 * that comes too early ends in zeros; if this one does, the second takes care.
 */
static int mtxorb_customer_from_bus(struct mtxorb *mo, u8 *first, u8 *second)
{
	return mtxorb_check(mo) ?: mtxorb_customer_ask(mo, first, 0) ?:
	       mtxorb_customer_ask(mo, second,
				   first[MTXORB_CUSTOMER_SIZE - 1] ? 0 : BUS_PATIENCE_US);
}

static int mtxorb_customer_from_line(struct mtxorb *mo, u8 *first, u8 *second)
{
	static const u8 hold[] = {
		MTXORB_PREFIX, MTXORB_OP_CLEAR_KEYS, MTXORB_PREFIX, MTXORB_OP_HOLD_KEYS,
	};
	struct mtxorb_reply reply = { };
	int ret;

	ret = mtxorb_exchange(mo, hold, sizeof(hold), &reply);
	if (ret)
		return ret;

	/* If a key was taken for the fence, the fence is yet to come as that key. */
	if (mtxorb_is_key(mo->link.fence_answer))
		msleep(SETTLE_MS);

	mtxorb_link_set_in_step(mo, false);
	ret = mtxorb_customer_ask(mo, first, 0) ?: mtxorb_customer_ask(mo, second, 0) ?:
	      mtxorb_check(mo);
	if (ret)
		return ret;
	mtxorb_link_set_in_step(mo, true);

	return mtxorb_resume_keys(mo);
}

int mtxorb_customer_read(struct mtxorb *mo, void *data)
{
	u8 again[MTXORB_CUSTOMER_SIZE];
	int ret;

	if (!mtxorb_has_customer_data(mo))
		return -EOPNOTSUPP;

	ret = mtxorb_is_polled(mo) ? mtxorb_customer_from_bus(mo, data, again) :
				     mtxorb_customer_from_line(mo, data, again);
	if (!ret && !memcmp(data, again, sizeof(again)))
		return 0;

	mtxorb_lost(mo);

	return -EIO;
}

/* Replaces @count bytes at @offset. Stores nothing if they are there already. */
int mtxorb_customer_write(struct mtxorb *mo, unsigned int offset, const u8 *bytes, size_t count)
{
	u8 command[2 + MTXORB_CUSTOMER_SIZE] = { MTXORB_PREFIX, MTXORB_OP_STORE_CUSTOMER };
	u8 stored[MTXORB_CUSTOMER_SIZE], *data = command + 2;
	int ret;

	ret = mtxorb_customer_read(mo, data);
	if (ret || !memcmp(data + offset, bytes, count))
		return ret;
	if (mtxorb_locked(mo, MTXORB_LOCK_SETTING))
		return -EPERM;

	memcpy(data + offset, bytes, count);
	ret = mtxorb_store(mo, command, sizeof(command)) ?: mtxorb_customer_read(mo, stored);

	return ret || memcmp(data, stored, sizeof(stored)) ? -EIO : 0;
}
