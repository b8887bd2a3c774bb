// SPDX-License-Identifier: GPL-2.0
/*
 * Ends pulses on time. A pulse is the loan of an output; see loans.c. The timer is an hrtimer,
 * because an ordinary timer may be late by an eighth of its time.
 */

#include "../mtxorb.h"

static ktime_t mtxorb_pulses_first_end(const struct mtxorb_settings *settings)
{
	const struct mtxorb_loan *pulse;
	ktime_t first = KTIME_MAX;
	unsigned int output;

	for (output = 0; output < MTXORB_GPOS; output++)
		list_for_each_entry(pulse, &settings->loans[output], node)
			first = min(first, pulse->ends_at);

	return first;
}

/* The timer is not stopped for a pulse that ends early. It then fires, and finds nothing to do. */
static void mtxorb_pulses_schedule(struct mtxorb_settings *settings)
{
	ktime_t first = mtxorb_pulses_first_end(settings);

	if (first != KTIME_MAX)
		hrtimer_start(&settings->pulse_timer, first, HRTIMER_MODE_ABS);
}

void mtxorb_pulse_set_end(struct mtxorb *mo, struct mtxorb_loan *pulse, ktime_t ends_at)
{
	spin_lock_irq(&mo->settings.lock);
	pulse->ends_at = ends_at;
	mtxorb_pulses_schedule(&mo->settings);
	spin_unlock_irq(&mo->settings.lock);
}

/* Returns KTIME_MAX if no pulse has a time. */
ktime_t mtxorb_pulses_next_end(struct mtxorb *mo)
{
	ktime_t first;

	spin_lock_irq(&mo->settings.lock);
	first = mtxorb_pulses_first_end(&mo->settings);
	spin_unlock_irq(&mo->settings.lock);

	return first;
}

/* Ends the pulses that are due by @until. KTIME_MAX ends all. This may be called in any context. */
void mtxorb_pulses_end(struct mtxorb *mo, ktime_t until)
{
	struct mtxorb_settings *settings = &mo->settings;
	struct mtxorb_loan *pulse, *next;
	unsigned int output;
	unsigned long flags;

	spin_lock_irqsave(&settings->lock, flags);
	for (output = 0; output < MTXORB_GPOS; output++)
		list_for_each_entry_safe(pulse, next, &settings->loans[output], node)
			if (pulse->ends_at <= until)
				mtxorb_loan_end(mo, output, pulse);
	mtxorb_pulses_schedule(settings);
	spin_unlock_irqrestore(&settings->lock, flags);
}

static enum hrtimer_restart mtxorb_pulse_timer_fired(struct hrtimer *timer)
{
	mtxorb_pulses_end(container_of(timer, struct mtxorb, settings.pulse_timer), ktime_get());

	return HRTIMER_NORESTART;
}

void mtxorb_pulses_init(struct mtxorb *mo)
{
	mtxorb_hrtimer_setup(&mo->settings.pulse_timer, mtxorb_pulse_timer_fired);
}
