// SPDX-License-Identifier: GPL-2.0
/*
 * Makes sure that the panel has had each command for an output, which may drive a relay.
 *
 * An output cannot be read back. An answered ping proves too little as well: a command that has
 * lost its prefix is shown as text, and the panel stays in sync. So a command counts as confirmed
 * once it has been sent twice, with an answered ping after each copy. No single lost byte spoils
 * both copies, and a panel that answers in between has been listening.
 *
 * A command that cannot be confirmed leaves its output at rest. One that leads away from rest is
 * withdrawn. One that leads to rest, as the end of a pulse does, stays owed; see owed.c.
 */

#include "../mtxorb.h"

/* A confirmation for which nobody waits leaves time for the other edge of a short GPIO pulse. */
#define CONFIRM_JIFFIES		msecs_to_jiffies(50)

/* Without a ping between them, a copy that has lost its last byte spoils the next copy too. */
#define UNANSWERED_COPIES	3

struct mtxorb_switch {
	unsigned int output;
	bool on;
	struct mtxorb_borrower *borrower;	/* these two are for a pulse */
	u32 ms;
};

/* Sends the outputs in *@mask again. The mask is a member of the settings, and may shrink. */
static int mtxorb_outputs_send_again(struct mtxorb *mo, const unsigned long *mask)
{
	unsigned long outputs;

	spin_lock_irq(&mo->settings.lock);
	outputs = *mask;
	mo->settings.dirty |= outputs;
	spin_unlock_irq(&mo->settings.lock);

	return mtxorb_settings_send(mo, outputs);
}

static int mtxorb_outputs_send_blindly(struct mtxorb *mo, const unsigned long *mask,
				       unsigned int copies)
{
	int ret = 0;

	while (!ret && copies--)
		ret = mtxorb_outputs_send_again(mo, mask);

	return ret ?: mtxorb_drain(mo);
}

static int mtxorb_outputs_ping(struct mtxorb *mo)
{
	return mtxorb_end_conversation(mo, mtxorb_ping(&mo->port));
}

/* Returns 0 or -EIO. An output that gets a new command meanwhile stays unconfirmed. */
static int mtxorb_outputs_confirm(struct mtxorb *mo, void *arg)
{
	struct mtxorb_settings *settings = &mo->settings;
	unsigned long outputs;
	int ret;

	spin_lock_irq(&settings->lock);
	outputs = settings->unconfirmed;
	settings->confirming = outputs;
	spin_unlock_irq(&settings->lock);
	if (!outputs)
		return 0;

	ret = mtxorb_settings_send(mo, outputs);
	if (mtxorb_has(mo, MTXORB_IS_WRITE_ONLY))
		ret = ret ?: mtxorb_outputs_send_blindly(mo, &settings->confirming,
							 UNANSWERED_COPIES - 1);
	else
		ret = ret ?: mtxorb_outputs_ping(mo) ?:
		      mtxorb_outputs_send_again(mo, &settings->confirming) ?:
		      mtxorb_outputs_ping(mo);
	if (ret)
		return -EIO;

	spin_lock_irq(&settings->lock);
	settings->unconfirmed &= ~settings->confirming;
	settings->owed &= ~settings->confirming;
	spin_unlock_irq(&settings->lock);

	return 0;
}

/* An alert's LED may end under the command lock. Its outputs then wait until that is lifted. */
static bool mtxorb_outputs_need_confirming(const struct mtxorb *mo)
{
	return READ_ONCE(mo->settings.unconfirmed) && !mtxorb_data_locked(mo, MTXORB_LOCK_COMMAND);
}

/* Waits until the outputs' commands are confirmed. */
int mtxorb_outputs_flush(struct mtxorb *mo)
{
	if (!mtxorb_outputs_need_confirming(mo))
		return 0;

	return mtxorb_request(mo, mtxorb_outputs_confirm, NULL);
}

/*
 * Ends every pulse, because the driver will not be able to for a while. What the panel does not
 * confirm is sent blindly and stays owed, and the result is then -EIO.
 */
int mtxorb_outputs_come_to_rest(struct mtxorb *mo)
{
	mtxorb_assert_worker(mo);
	mtxorb_pulses_end(mo, KTIME_MAX);
	if (!mtxorb_outputs_need_confirming(mo))
		return 0;
	if (mtxorb_is(mo, MTXORB_ONLINE) && !mtxorb_outputs_confirm(mo, NULL))
		return 0;

	if (mtxorb_owed_may_be_sent(mo))
		mtxorb_outputs_send_blindly(mo, &mo->settings.owed, UNANSWERED_COPIES);

	return -EIO;
}

static int mtxorb_run_leave_rest(struct mtxorb *mo, void *arg)
{
	const struct mtxorb_switch *wish = arg;
	struct mtxorb_settings *settings = &mo->settings;
	bool changes;
	int ret;

	spin_lock_irq(&settings->lock);
	changes = test_bit(wish->output, &settings->outputs) != wish->on;
	ret = mtxorb_output_set_locked(mo, wish->output, wish->on, MTXORB_SWITCH_COMMAND);
	spin_unlock_irq(&settings->lock);
	if (ret)
		return ret;

	ret = mtxorb_outputs_confirm(mo, NULL);
	if (ret && changes)
		mtxorb_output_set(mo, wish->output, !wish->on, MTXORB_SWITCH_OWED);

	return ret;
}

/* Returns 0 once the panel has confirmed the command. @output counts from 0. */
int mtxorb_output_command(struct mtxorb *mo, unsigned int output, bool on)
{
	struct mtxorb_switch wish = { output, on };

	if (on != test_bit(output, &mo->settings.rest))
		return mtxorb_request(mo, mtxorb_run_leave_rest, &wish);

	return mtxorb_output_set(mo, output, on, MTXORB_SWITCH_OWED) ?: mtxorb_outputs_flush(mo);
}

static int mtxorb_run_pulse(struct mtxorb *mo, void *arg)
{
	const struct mtxorb_switch *wish = arg;
	struct mtxorb_loan *pulse = &wish->borrower->loans[wish->output];
	ktime_t start;
	int ret;

	ret = mtxorb_loan_begin(mo, wish->borrower, wish->output, wish->on);
	if (ret)
		return ret;

	/* The time counts from when the command gets the wire, which may be behind some text. */
	ret = mtxorb_settings_send(mo, BIT(wish->output));
	start = ktime_sub_ns(mo->link.wire_free, mtxorb_wire_ns(mo, MTXORB_OUTPUT_COMMAND));
	if (wish->ms)
		mtxorb_pulse_set_end(mo, pulse, ktime_add_ms(start, wish->ms));
	if (!ret && !mtxorb_outputs_confirm(mo, NULL))
		return 0;

	spin_lock_irq(&mo->settings.lock);
	mtxorb_loan_end(mo, wish->output, pulse);
	spin_unlock_irq(&mo->settings.lock);

	return -EIO;
}

/* Returns 0 once the panel has confirmed the start. With 0 @ms the pulse has no time. */
int mtxorb_output_pulse(struct mtxorb *mo, struct mtxorb_borrower *borrower, unsigned int output,
			bool on, u32 ms)
{
	struct mtxorb_switch wish = { output, on, borrower, ms };

	return mtxorb_request(mo, mtxorb_run_pulse, &wish);
}

static int mtxorb_run_drive(struct mtxorb *mo, void *arg)
{
	return mtxorb_settings_send(mo, ~0UL) ?: mtxorb_drain(mo);
}

/*
 * Sets a GPIO line, and waits until the command is on the wire. A line holds a level, and before
 * Linux 6.17 setting it cannot fail. So an offline panel gets the level when it is back.
 */
int mtxorb_output_drive(struct mtxorb *mo, unsigned int output, bool on)
{
	int ret = mtxorb_can_command(mo);

	if (ret && ret != -EIO)
		return ret;

	mtxorb_output_set(mo, output, on, MTXORB_SWITCH_HOLDER);
	ret = mtxorb_request(mo, mtxorb_run_drive, NULL);

	return ret == -EINTR || ret == -ENODEV ? ret : 0;
}

static void mtxorb_confirm_work(struct work_struct *work)
{
	struct mtxorb *mo = container_of(work, struct mtxorb, delivery.confirm.work);

	if (!mtxorb_can_command(mo))
		mtxorb_outputs_confirm(mo, NULL);
}

static int mtxorb_delivery_event(struct notifier_block *listener, unsigned long event, void *value)
{
	struct mtxorb *mo = container_of(listener, struct mtxorb, delivery.listener);

	if ((event != MTXORB_EVENT_SETTING && event != MTXORB_EVENT_STATUS) ||
	    !READ_ONCE(mo->settings.unconfirmed))
		return NOTIFY_OK;

	/* The worker may be waiting for an answer. */
	wake_up(&mo->link.wait);
	if (mtxorb_is(mo, MTXORB_ONLINE))
		queue_delayed_work(mo->worker, &mo->delivery.confirm, CONFIRM_JIFFIES);
	else if (event == MTXORB_EVENT_SETTING && mtxorb_owed_due(mo))
		mod_delayed_work(mo->worker, &mo->health.connect, 0);

	return NOTIFY_OK;
}

void mtxorb_delivery_init(struct mtxorb *mo)
{
	mtxorb_subscribe(mo, &mo->delivery.listener, mtxorb_delivery_event);
	INIT_DELAYED_WORK(&mo->delivery.confirm, mtxorb_confirm_work);
}
