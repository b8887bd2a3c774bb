// SPDX-License-Identifier: GPL-2.0
/*
 * Commands that last until their file closes. The loan of an indicator or of the backlight hides
 * the value that other programs set, and leaves that value alone. The loan of an output is a pulse:
 * it switches the output as any command does, so that another program can cut the pulse short.
 */

#include "../mtxorb.h"

static bool mtxorb_is_output(enum mtxorb_setting setting)
{
	return setting < MTXORB_SETTING_INDICATOR;
}

/* Call this when the loans of an indicator or of the backlight have changed. */
static void mtxorb_loans_apply(struct mtxorb *mo, enum mtxorb_setting setting)
{
	if (setting == MTXORB_SETTING_BACKLIGHT)
		mtxorb_setting_changed(mo, setting, true);
	else if (mtxorb_top_loan(&mo->settings, setting))
		mtxorb_indicator_resend(mo, setting - MTXORB_SETTING_INDICATOR);
	else
		mtxorb_indicator_give_back(mo, setting - MTXORB_SETTING_INDICATOR);
}

static bool mtxorb_loan_is_blocked(const struct mtxorb_settings *settings,
				   enum mtxorb_setting setting)
{
	if (setting == MTXORB_SETTING_BACKLIGHT)
		return false;
	if (mtxorb_is_output(setting))
		return settings->held & BIT(setting);

	return mtxorb_indicator_held_colours(settings, setting - MTXORB_SETTING_INDICATOR);
}

/* Puts the borrower's loan before all others of at most the priority of the borrower's screen. */
static void mtxorb_loan_insert(struct mtxorb *mo, struct mtxorb_borrower *borrower,
			       enum mtxorb_setting setting)
{
	struct mtxorb_loan *other, *loan = &borrower->loans[setting];
	struct list_head *place = &mo->settings.loans[setting];

	loan->priority = READ_ONCE(borrower->priority);
	list_del(&loan->node);
	list_for_each_entry(other, &mo->settings.loans[setting], node)
		if (other->priority > loan->priority)
			place = &other->node;
	list_add(&loan->node, place);
}

static void mtxorb_loan_take_effect(struct mtxorb *mo, enum mtxorb_setting setting,
				    const struct mtxorb_loan *loan)
{
	if (mtxorb_is_output(setting)) {
		mtxorb_output_set_locked(mo, setting, loan->value, MTXORB_SWITCH_COMMAND);
	} else if (loan == mtxorb_top_loan(&mo->settings, setting)) {
		if (setting != MTXORB_SETTING_BACKLIGHT)
			mtxorb_indicator_lend(mo, setting - MTXORB_SETTING_INDICATOR);
		mtxorb_loans_apply(mo, setting);
	}
}

/* @setting is an output, an indicator or the backlight. Returns -EBUSY if a held line is needed. */
int mtxorb_loan_begin(struct mtxorb *mo, struct mtxorb_borrower *borrower,
		      enum mtxorb_setting setting, u8 value)
{
	struct mtxorb_loan *loan = &borrower->loans[setting];
	int ret = 0;

	spin_lock_irq(&mo->settings.lock);
	if (READ_ONCE(mo->stopping)) {
		ret = -ENODEV;
	} else if (mtxorb_loan_is_blocked(&mo->settings, setting)) {
		ret = -EBUSY;
	} else {
		loan->value = value;
		loan->ends_at = KTIME_MAX;
		mtxorb_loan_insert(mo, borrower, setting);
		mtxorb_loan_take_effect(mo, setting, loan);
	}
	spin_unlock_irq(&mo->settings.lock);

	return ret;
}

/* Call this when the borrower's screen has got a new priority. */
void mtxorb_loans_follow_priority(struct mtxorb *mo, struct mtxorb_borrower *borrower)
{
	enum mtxorb_setting setting;

	spin_lock_irq(&mo->settings.lock);
	for (setting = MTXORB_SETTING_INDICATOR; setting < MTXORB_SETTINGS; setting++) {
		if (list_empty(&borrower->loans[setting].node))
			continue;
		mtxorb_loan_insert(mo, borrower, setting);
		mtxorb_loans_apply(mo, setting);
	}
	spin_unlock_irq(&mo->settings.lock);
}

/* Pulses that overlap have the same value, so an output stays switched until the last has ended. */
void mtxorb_loan_end(struct mtxorb *mo, enum mtxorb_setting setting, struct mtxorb_loan *loan)
{
	bool was_top = loan == mtxorb_top_loan(&mo->settings, setting);

	lockdep_assert_held(&mo->settings.lock);

	list_del_init(&loan->node);
	if (!was_top)
		return;

	if (!mtxorb_is_output(setting))
		mtxorb_loans_apply(mo, setting);
	else if (!mtxorb_top_loan(&mo->settings, setting))
		mtxorb_output_set_locked(mo, setting, !loan->value, MTXORB_SWITCH_OWED);
}

void mtxorb_loans_end(struct mtxorb *mo, struct mtxorb_borrower *borrower)
{
	enum mtxorb_setting setting;

	spin_lock_irq(&mo->settings.lock);
	for (setting = 0; setting < MTXORB_SETTINGS; setting++)
		mtxorb_loan_end(mo, setting, &borrower->loans[setting]);
	spin_unlock_irq(&mo->settings.lock);
}

/* A file that closes after the driver has let the panel go could not end its loans. */
void mtxorb_loans_end_all(struct mtxorb *mo)
{
	struct mtxorb_loan *loan, *next;
	enum mtxorb_setting setting;

	spin_lock_irq(&mo->settings.lock);
	for (setting = 0; setting < MTXORB_SETTINGS; setting++)
		list_for_each_entry_safe_reverse(loan, next, &mo->settings.loans[setting], node)
			mtxorb_loan_end(mo, setting, loan);
	spin_unlock_irq(&mo->settings.lock);
}
