// SPDX-License-Identifier: GPL-2.0
/*
 * The wanted state of the outputs, and of the indicator LEDs that are wired to them. Counting from
 * 0, indicator n is red if only output 2n is on, and green if only output 2n + 1 is on. With both
 * outputs on, the polarity decides whether the indicator is yellow or dark.
 */

#include "../mtxorb.h"

/* An indicator's two outputs, as bits of the result of mtxorb_pair_of() */
#define FIRST_OUTPUT	BIT(0)
#define SECOND_OUTPUT	BIT(1)

/* Picks the outputs of indicator @number from a mask of all outputs. */
static unsigned long mtxorb_pair_of(unsigned long outputs, unsigned int number)
{
	return (outputs >> (2 * number)) & (FIRST_OUTPUT | SECOND_OUTPUT);
}

/* Returns red if @pair has the output @red, and green if it has the other output. */
static u8 mtxorb_pair_colours(unsigned long pair, unsigned long red)
{
	return (pair & red ? MTXORB_LED_RED : 0) | (pair & ~red ? MTXORB_LED_GREEN : 0);
}

/* An indicator that nobody has set counts as dark. */
static u8 mtxorb_indicator_colour(const struct mtxorb_settings *settings, unsigned int number)
{
	unsigned long pair = mtxorb_pair_of(settings->outputs, number);

	if (!(settings->coloured & BIT(number)) && !mtxorb_pair_of(settings->set, number))
		return 0;

	return mtxorb_apply_polarity(settings->polarity, mtxorb_pair_colours(pair, FIRST_OUTPUT));
}

/* Returns the mask of the outputs that are on, given the indicators' loans. */
unsigned long mtxorb_outputs_in_effect(const struct mtxorb_settings *settings)
{
	unsigned long outputs = settings->outputs, own = settings->held | settings->overriding;
	const struct mtxorb_loan *loan;
	unsigned int number;
	u8 pair;

	for (number = 0; number < MTXORB_INDICATORS; number++) {
		loan = mtxorb_top_loan(settings, MTXORB_SETTING_INDICATOR + number);
		if (!loan)
			continue;

		pair = mtxorb_apply_polarity(settings->polarity, loan->value);
		__assign_bit(2 * number, &outputs, pair & MTXORB_LED_RED);
		__assign_bit(2 * number + 1, &outputs, pair & MTXORB_LED_GREEN);
	}

	return (outputs & ~own) | (settings->outputs & own);
}

u8 mtxorb_indicator_in_effect(const struct mtxorb_settings *settings, unsigned int number)
{
	unsigned long pair = mtxorb_pair_of(mtxorb_outputs_in_effect(settings), number);

	return mtxorb_apply_polarity(settings->polarity, mtxorb_pair_colours(pair, FIRST_OUTPUT));
}

/* An output may have been set both by itself and as part of an indicator. Then both are resent. */
static void mtxorb_output_assign(struct mtxorb_settings *settings, unsigned int output, bool on)
{
	struct mtxorb_loan *loan, *next;

	if (test_bit(output, &settings->outputs) == on)
		return;

	/* A pulse that is cut short is over, and must not return when a newer pulse ends. */
	list_for_each_entry_safe(loan, next, &settings->loans[MTXORB_SETTING_OUTPUT + output], node)
		if (loan->value != on)
			list_del_init(&loan->node);

	__change_bit(output, &settings->outputs);
	__clear_bit(output, &settings->owed);
	settings->dirty |= settings->set & (BIT(MTXORB_SETTING_OUTPUT + output) |
					    BIT(MTXORB_SETTING_INDICATOR + output / 2));
}

/* Has the worker send the command for @output, and confirm it. See worker/outputs.c. */
static void mtxorb_output_demand(struct mtxorb_settings *settings, unsigned int output, bool owed)
{
	__set_bit(output, &settings->dirty);
	__set_bit(output, &settings->unconfirmed);
	__clear_bit(output, &settings->confirming);
	if (owed) {
		__set_bit(output, &settings->owed);
		settings->repeats = 0;
	}
}

/*
 * The command is sent even if @output, which counts from 0, seems to be in that state already.
 * Returns -EBUSY if the output is held, unless the caller is its holder.
 */
int mtxorb_output_set_locked(struct mtxorb *mo, unsigned int output, bool on,
			     enum mtxorb_switching why)
{
	struct mtxorb_settings *settings = &mo->settings;

	if (why != MTXORB_SWITCH_HOLDER && test_bit(output, &settings->held))
		return -EBUSY;

	if (why == MTXORB_SWITCH_REST)
		__assign_bit(output, &settings->rest, on);
	__set_bit(output, &settings->overriding);
	mtxorb_output_assign(settings, output, on);
	mtxorb_output_demand(settings, output, why == MTXORB_SWITCH_OWED ||
			     on == test_bit(output, &settings->rest));
	mtxorb_setting_changed(mo, MTXORB_SETTING_OUTPUT + output, true);

	return 0;
}

int mtxorb_output_set(struct mtxorb *mo, unsigned int output, bool on, enum mtxorb_switching why)
{
	int ret;

	spin_lock_irq(&mo->settings.lock);
	ret = mtxorb_output_set_locked(mo, output, on, why);
	spin_unlock_irq(&mo->settings.lock);

	return ret;
}

/*
 * Returns the mask of an indicator's colours that cannot be changed without changing a held output.
 * With normal polarity red is the first output. With inverted polarity red means that the second
 * output is off.
 */
u8 mtxorb_indicator_held_colours(const struct mtxorb_settings *settings, unsigned int number)
{
	unsigned long held = mtxorb_pair_of(settings->held, number);
	unsigned long known = mtxorb_pair_of(settings->set, number);
	bool normal = settings->polarity == MTXORB_POLARITY_NORMAL;

	lockdep_assert_held(&settings->lock);

	/* An indicator's command sets both outputs, so it would disturb one of unknown state. */
	if (held & ~known && !(settings->set & BIT(MTXORB_SETTING_INDICATOR + number)))
		return MTXORB_LED_YELLOW;

	return mtxorb_pair_colours(held, normal ? FIRST_OUTPUT : SECOND_OUTPUT);
}

static void mtxorb_indicator_assign(struct mtxorb *mo, unsigned int number, u8 colour)
{
	u8 pair = mtxorb_apply_polarity(mo->settings.polarity, colour);

	mtxorb_output_assign(&mo->settings, 2 * number, pair & MTXORB_LED_RED);
	mtxorb_output_assign(&mo->settings, 2 * number + 1, pair & MTXORB_LED_GREEN);
	__set_bit(number, &mo->settings.coloured);
	mtxorb_setting_changed(mo, MTXORB_SETTING_INDICATOR + number, false);
}

/*
 * Call this when a new loan gets the indicator. Only a pulse keeps its output.
 *
 * An indicator that nobody has set will be dark afterwards, unless its outputs are on the header.
 * There they may drive relays, so they will be off, which is yellow with inverted polarity.
 */
void mtxorb_indicator_lend(struct mtxorb *mo, unsigned int number)
{
	struct mtxorb_settings *settings = &mo->settings;
	unsigned int output;

	for (output = 2 * number; output < 2 * number + 2; output++)
		__assign_bit(output, &settings->overriding, mtxorb_top_loan(settings, output));
	if (2 * number >= mo->model->gpos)
		mtxorb_indicator_assign(mo, number, mtxorb_indicator_colour(settings, number));
}

/* Call this when the indicator's loans change. */
void mtxorb_indicator_resend(struct mtxorb *mo, unsigned int number)
{
	struct mtxorb_settings *settings = &mo->settings;

	settings->dirty |= settings->set & ((FIRST_OUTPUT | SECOND_OUTPUT) << (2 * number));
	mtxorb_setting_changed(mo, MTXORB_SETTING_INDICATOR + number, true);
}

/* Call this when the last loan has ended. Like a pulse, the loan owes its outputs their return. */
void mtxorb_indicator_give_back(struct mtxorb *mo, unsigned int number)
{
	struct mtxorb_settings *settings = &mo->settings;
	unsigned int output;

	for (output = 2 * number; output < 2 * number + 2 && output < mo->model->gpos; output++)
		if (!test_bit(output, &settings->overriding))
			mtxorb_output_demand(settings, output, true);
	mtxorb_indicator_resend(mo, number);
}

/*
 * While an output is held as a GPIO line, only its holder may change it. That would keep a pulse
 * from ending, so this returns -EBUSY during a pulse.
 */
int mtxorb_output_hold(struct mtxorb *mo, unsigned int output, bool held)
{
	unsigned int number = output / 2;
	int ret = 0;

	spin_lock_irq(&mo->settings.lock);
	if (held && mtxorb_top_loan(&mo->settings, MTXORB_SETTING_OUTPUT + output)) {
		ret = -EBUSY;
	} else {
		__assign_bit(output, &mo->settings.held, held);
		if (number < MTXORB_INDICATORS &&
		    mtxorb_top_loan(&mo->settings, MTXORB_SETTING_INDICATOR + number))
			mtxorb_indicator_resend(mo, number);
	}
	spin_unlock_irq(&mo->settings.lock);

	return ret;
}

u8 mtxorb_indicator_get(struct mtxorb *mo, unsigned int number)
{
	unsigned long flags;
	u8 colour;

	spin_lock_irqsave(&mo->settings.lock, flags);
	colour = mtxorb_indicator_colour(&mo->settings, number);
	spin_unlock_irqrestore(&mo->settings.lock, flags);

	return colour;
}

/*
 * Changes only the colours in the mask @which. Returns -EBUSY if one of them depends on a held
 * output. This may be called in any context.
 */
int mtxorb_indicator_set(struct mtxorb *mo, unsigned int number, u8 which, u8 colour)
{
	unsigned long flags;
	int ret = -EBUSY;

	spin_lock_irqsave(&mo->settings.lock, flags);
	if (!(which & mtxorb_indicator_held_colours(&mo->settings, number))) {
		colour |= mtxorb_indicator_colour(&mo->settings, number) & ~which;
		mtxorb_indicator_assign(mo, number, colour);
		ret = 0;
	}
	spin_unlock_irqrestore(&mo->settings.lock, flags);

	return ret;
}

/* Indicators that have been given a colour keep it. Returns -EBUSY if one has a held output. */
int mtxorb_set_polarity(struct mtxorb *mo, enum mtxorb_polarity polarity)
{
	struct mtxorb_settings *settings = &mo->settings;
	unsigned long coloured;
	u8 colours[MTXORB_INDICATORS];
	unsigned int i;
	int ret = 0;

	spin_lock_irq(&settings->lock);
	coloured = settings->coloured;
	for_each_set_bit(i, &coloured, MTXORB_INDICATORS) {
		colours[i] = mtxorb_indicator_colour(settings, i);
		if (polarity != settings->polarity && mtxorb_indicator_held_colours(settings, i))
			ret = -EBUSY;
	}
	if (!ret) {
		settings->polarity = polarity;
		for_each_set_bit(i, &coloured, MTXORB_INDICATORS)
			mtxorb_indicator_assign(mo, i, colours[i]);
	}
	spin_unlock_irq(&settings->lock);

	return ret;
}
