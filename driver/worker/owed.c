// SPDX-License-Identifier: GPL-2.0
/*
 * Decides when the outputs that are owed go to a panel that is not answering. Such a panel may
 * still hear, as when only its return wire is cut. link.c sends the bytes.
 */

#include "../mtxorb.h"

#define REPEAT_JIFFIES	msecs_to_jiffies(300)

/* A panel that may store each command gets this many quick repeats, and then seldom ones. */
#define QUICK_REPEATS	3

/* Returns the end of the command that it has written. The caller holds settings.lock. */
u8 *mtxorb_put_output(const struct mtxorb *mo, unsigned int output, u8 *next)
{
	bool on = mtxorb_outputs_in_effect(&mo->settings) & BIT(output);

	next[0] = MTXORB_PREFIX;
	next[1] = on ? MTXORB_OP_GPO_ON : MTXORB_OP_GPO_OFF;
	next[2] = output + 1;

	return next + mtxorb_command_translate(mo->model, next, MTXORB_OUTPUT_COMMAND);
}

/* Until the panel has answered once, its speed may be wrong. Another model is owed nothing. */
bool mtxorb_owed_may_be_sent(const struct mtxorb *mo)
{
	return mo->health.was_online && mo->health.error != -EMEDIUMTYPE && !mo->link.exclusive &&
	       !mtxorb_data_locked(mo, MTXORB_LOCK_COMMAND) &&
	       (mtxorb_is(mo, MTXORB_ONLINE) || mtxorb_is(mo, MTXORB_OFFLINE));
}

static bool mtxorb_repeat_is_due(const struct mtxorb *mo)
{
	bool quick = mtxorb_is_well_known(mo->model->features) ||
		     READ_ONCE(mo->settings.repeats) < QUICK_REPEATS;
	unsigned long period = quick ? REPEAT_JIFFIES : MTXORB_SELDOM_S * HZ;

	return mtxorb_is(mo, MTXORB_OFFLINE) && jiffies - mo->delivery.sent_at >= period;
}

/* Returns the mask of the outputs that cannot wait for the end of a conversation. */
unsigned long mtxorb_owed_due(const struct mtxorb *mo)
{
	unsigned long owed = READ_ONCE(mo->settings.owed);

	if (!owed || !mtxorb_owed_may_be_sent(mo))
		return 0;

	return mtxorb_repeat_is_due(mo) ? owed : owed & READ_ONCE(mo->settings.dirty);
}

/* Fills in the commands that are due, which the caller must send. Returns their length. */
size_t mtxorb_owed_take(struct mtxorb *mo, u8 bytes[MTXORB_GPOS * MTXORB_OUTPUT_COMMAND])
{
	struct mtxorb_settings *settings = &mo->settings;
	unsigned int output;
	unsigned long due;
	u8 *end = bytes;

	spin_lock_irq(&settings->lock);
	due = mtxorb_owed_due(mo);
	if (due)
		mo->delivery.sent_at = jiffies;
	if (due & ~settings->dirty)
		settings->repeats++;
	settings->dirty &= ~due;
	for_each_set_bit(output, &due, MTXORB_GPOS)
		end = mtxorb_put_output(mo, output, end);
	spin_unlock_irq(&settings->lock);

	return end - bytes;
}
