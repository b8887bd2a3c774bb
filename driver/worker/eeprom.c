// SPDX-License-Identifier: GPL-2.0
/* Runs the conversations that write or read the EEPROM. */

#include "../mtxorb.h"

struct mtxorb_customer_change {
	unsigned int offset;
	const u8 *bytes;
	size_t count;
};

/* Users get -EIO for a store that the panel has ignored. */
static int mtxorb_eeprom_finish(struct mtxorb *mo, int result)
{
	mo->link.exclusive = false;

	/* The test for split commands has left a '6' on the screen. */
	if (mo->port.splitting == MTXORB_SPLITTING_FAILS)
		mtxorb_forget(mo, true);

	return mtxorb_end_conversation(mo, result == -EROFS ? -EIO : result);
}

int mtxorb_eeprom_store(struct mtxorb *mo, const struct mtxorb_message *message)
{
	int ret;

	/* A store may change the speed or the address, and may switch Remember on for a moment. */
	mo->link.exclusive = true;
	ret = mtxorb_eeprom_finish(mo, mtxorb_store(&mo->port, mo->model, message));

	/* The command may also have changed a mode, or the glyph bank that is in use. */
	if (message->bytes[1] != MTXORB_OP_STORE_CUSTOMER)
		mtxorb_forget(mo, true);

	return ret;
}

static int mtxorb_eeprom_run_read(struct mtxorb *mo, void *data)
{
	return mtxorb_end_conversation(mo, mtxorb_customer_read(&mo->port, data));
}

/*
 * Any user may read the customer data, and a read is slow. So readers queue on a mutex, where they
 * do not hold up the worker's other jobs.
 */
int mtxorb_eeprom_read_customer(struct mtxorb *mo, u8 *data)
{
	int ret;

	if (mutex_lock_interruptible(&mo->customer_lock))
		return -ERESTARTSYS;
	ret = mtxorb_request(mo, mtxorb_eeprom_run_read, data);
	mutex_unlock(&mo->customer_lock);

	return ret;
}

static int mtxorb_eeprom_run_write(struct mtxorb *mo, void *arg)
{
	const struct mtxorb_customer_change *change = arg;

	mo->link.exclusive = true;

	return mtxorb_eeprom_finish(mo, mtxorb_customer_write(&mo->port, change->offset,
							      change->bytes, change->count));
}

int mtxorb_eeprom_write_customer(struct mtxorb *mo, unsigned int offset, const u8 *bytes,
				 size_t count)
{
	struct mtxorb_customer_change change = { offset, bytes, count };

	return mtxorb_request(mo, mtxorb_eeprom_run_write, &change);
}
