// SPDX-License-Identifier: GPL-2.0
/*
 * Sends the difference between the wanted state and what the panel shows. Each turn sends the
 * settings that have changed, and then one chunk of the current frame. A frame is always finished
 * before the next is taken. So under a flood of writes every row still gets drawn, and the screens
 * that came and went in between cost nothing.
 */

#include "../mtxorb.h"

/*
 * A frame is normally taken as soon as a write ends. But a program may clear the screen in one
 * write and fill it in the next, and charlcd passes a write on a byte at a time. Such a screen is
 * not finished. It is taken when the writing pauses, or at the latest when it is overdue.
 */
#define SETTLE_JIFFIES	(msecs_to_jiffies(10) + 1)
#define OVERDUE_JIFFIES	msecs_to_jiffies(50)

/* Makes the worker look at the wanted state. This may be called in any context. */
void mtxorb_update(struct mtxorb *mo)
{
	queue_work(mo->worker, &mo->update.work);
}

static void mtxorb_note_change(struct mtxorb *mo, bool complete)
{
	struct mtxorb_update *update = &mo->update;
	bool first = update->changes++ == update->taken;

	update->finished = complete &&
			   !mtxorb_looks_half_drawn(mtxorb_top_screen(mo), &update->frame);
	update->last_change = jiffies;
	if (first)
		update->first_change = update->last_change;

	if (update->finished)
		mtxorb_update(mo);
	else if (first)
		queue_delayed_work(mo->worker, &update->settle, SETTLE_JIFFIES);
}

static int mtxorb_update_event(struct notifier_block *listener, unsigned long event, void *value)
{
	struct mtxorb *mo = container_of(listener, struct mtxorb, update.listener);
	struct mtxorb_update *update = &mo->update;

	if (event == MTXORB_EVENT_SCREEN)
		mtxorb_note_change(mo, *(unsigned long *)value);
	else if (event == MTXORB_EVENT_SETTING && mo->settings.dirty)
		mtxorb_update(mo);
	else if (event == MTXORB_EVENT_STATUS)
		wake_up_all(&update->wait);

	return NOTIFY_OK;
}

/* Call this after forgetting some of update.shown. With @settings, all settings are sent again. */
static void mtxorb_resend(struct mtxorb *mo, bool settings)
{
	struct mtxorb_update *update = &mo->update;

	update->sent = update->plan.count;
	update->stale = true;
	update->forget_due = false;

	spin_lock_irq(&mo->settings.lock);
	if (settings)
		mo->settings.dirty = mo->settings.set | mo->settings.unconfirmed;
	spin_unlock_irq(&mo->settings.lock);
	mtxorb_update(mo);
}

/* Forgets what the panel shows, so that all is sent again. @no_clear avoids clearing the screen. */
void mtxorb_forget(struct mtxorb *mo, bool no_clear)
{
	mtxorb_assert_worker(mo);
	mtxorb_shown_forget(&mo->update.shown, no_clear);
	mo->update.refresh.settings_sent_s = ktime_get_seconds();
	mtxorb_resend(mo, true);
}

static bool mtxorb_frame_is_due(struct mtxorb *mo)
{
	struct mtxorb_update *update = &mo->update;
	long left;

	if (update->changes == update->taken)
		return update->stale;

	left = min((long)(update->last_change + SETTLE_JIFFIES - jiffies),
		   (long)(update->first_change + OVERDUE_JIFFIES - jiffies));
	if (update->hurry || left <= 0)
		return true;

	/*
	 * A frame that changes nothing sends no byte, so the wire does not slow such frames down.
	 * Take at most one in each jiffy, in case a program rewrites the same text in a loop.
	 */
	if (update->finished && !time_in_range(jiffies, update->empty_at, update->empty_at))
		return true;

	queue_delayed_work(mo->worker, &update->settle, left);

	return false;
}

/* Plans the next frame. Returns false if nothing has changed, or the writer has not paused yet. */
static bool mtxorb_take_frame(struct mtxorb *mo)
{
	bool text_only = mtxorb_data_locked(mo, MTXORB_LOCK_COMMAND);
	struct mtxorb_update *update = &mo->update;
	bool due, keep_startup;

	if (mtxorb_data_locked(mo, MTXORB_LOCK_DISPLAY))
		return false;

	mutex_lock(&mo->display.lock);
	keep_startup = mo->display.keep_startup;
	due = mtxorb_frame_is_due(mo);
	if (due) {
		struct mtxorb_screen *top = mtxorb_top_screen(mo);

		mtxorb_render(top, &update->frame, text_only);
		memset(top->erased, 0, sizeof(top->erased));
		update->taken = update->changes;
		update->awaited |= update->hurry;
		update->hurry = false;
	}
	mutex_unlock(&mo->display.lock);
	if (!due)
		return false;

	if (keep_startup)
		update->plan.count = 0;
	else if (text_only)
		mtxorb_plan_text_only(&update->plan, &update->shown, &update->frame);
	else
		mtxorb_plan(&update->plan, &update->shown, &update->frame);
	if (!update->plan.count && !update->awaited)
		update->empty_at = jiffies;
	update->sent = 0;
	update->stale = false;

	return true;
}

/* Returns true if @guard must go before @chunk, in case one of the last bytes has been lost. */
static bool mtxorb_needs_guard(struct mtxorb *mo, const struct mtxorb_chunk *chunk,
			       struct mtxorb_chunk *guard)
{
	bool harmful = mtxorb_plan_guard(chunk, guard);

	if (mtxorb_data_locked(mo, MTXORB_LOCK_COMMAND))
		return false;

	/* The code of a glyph is also the number of an output. */
	return (mo->link.may_lose_opcode && harmful) ||
	       (mo->link.may_lose_number && chunk->bytes[0] < MTXORB_GLYPHS);
}

/* Waits until there is room for @chunk, and for the guard that may have to go before it. */
static void mtxorb_wait_for_room(struct mtxorb *mo, const struct mtxorb_chunk *chunk)
{
	struct mtxorb_chunk guard;
	unsigned int count = chunk->length + (mtxorb_plan_guard(chunk, &guard) ? guard.length : 0);

	mtxorb_pace_yield_to_pulse(mo, count);
	mtxorb_pace_wait(mo, count);
}

static int mtxorb_send_chunk(struct mtxorb *mo, const struct mtxorb_chunk *chunk)
{
	struct mtxorb_chunk guard;
	int ret = 0;

	if (mtxorb_needs_guard(mo, chunk, &guard))
		ret = mtxorb_send_no_reply(mo, guard.bytes, guard.length, 0);

	ret = ret ?: mtxorb_send_no_reply(mo, chunk->bytes, chunk->length, chunk->busy_us);
	mo->link.may_lose_opcode = ret || chunk->ends_bare;

	return ret;
}

/* Returns 1 if another turn may have more to send, 0 if not, or an error. */
static int mtxorb_update_turn(struct mtxorb *mo)
{
	struct mtxorb_update *update = &mo->update;
	bool drawing;
	int ret;

	if (update->forget_due && update->sent == update->plan.count)
		mtxorb_resend(mo, mtxorb_refresh_forget(&update->refresh, &update->shown,
							mo->model->features, ktime_get_seconds()));

	/* Take the frame first, so that a flush also covers the settings made before it. */
	drawing = update->sent < update->plan.count || mtxorb_take_frame(mo);

	/* Wait before looking at the settings, so that one made meanwhile overtakes the chunk. */
	if (update->sent < update->plan.count)
		mtxorb_wait_for_room(mo, &update->plan.chunks[update->sent]);

	ret = mtxorb_settings_send(mo, ~0UL);
	if (ret || !drawing)
		return ret;

	if (update->sent < update->plan.count) {
		ret = mtxorb_send_chunk(mo, &update->plan.chunks[update->sent++]);
		if (ret)
			return ret;
	}

	if (update->sent == update->plan.count) {
		ret = update->awaited ? mtxorb_drain(mo) : 0;
		if (ret)
			return ret;
		update->awaited = false;
		WRITE_ONCE(update->drawn, update->taken);
		wake_up_all(&update->wait);
	}

	return 1;
}

static void mtxorb_update_work(struct work_struct *work)
{
	struct mtxorb *mo = container_of(work, struct mtxorb, update.work);

	if (mtxorb_is(mo, MTXORB_ONLINE) && mtxorb_update_turn(mo) > 0)
		mtxorb_update(mo);
}

static void mtxorb_settled(struct work_struct *work)
{
	mtxorb_update(container_of(work, struct mtxorb, update.settle.work));
}

/* Asks for a frame at once. Returns the value that update.drawn has when that is sent. */
static unsigned long mtxorb_hurry(struct mtxorb *mo)
{
	struct mtxorb_update *update = &mo->update;
	unsigned long goal;

	mutex_lock(&mo->display.lock);
	update->hurry = true;
	goal = ++update->changes;
	mutex_unlock(&mo->display.lock);

	return goal;
}

static bool mtxorb_has_drawn(const struct mtxorb *mo, unsigned long goal)
{
	return (long)(READ_ONCE(mo->update.drawn) - goal) >= 0;
}

/* Sends all that is wanted at this moment, without giving requests a turn. */
int mtxorb_update_now(struct mtxorb *mo)
{
	unsigned long goal = mtxorb_hurry(mo);
	int ret;

	mtxorb_assert_worker(mo);
	do {
		ret = mtxorb_update_turn(mo);
	} while (ret > 0 && !mtxorb_has_drawn(mo, goal));

	/* Changes made meanwhile are left to the next turn. */
	mtxorb_update(mo);

	return ret < 0 ? ret : mtxorb_drain(mo);
}

static int mtxorb_flush_result(const struct mtxorb *mo, unsigned long goal)
{
	if (mtxorb_has_drawn(mo, goal))
		return 0;
	if (!mtxorb_is(mo, MTXORB_ONLINE))
		return -EIO;

	return mtxorb_data_locked(mo, MTXORB_LOCK_DISPLAY) ? -EPERM : -EINPROGRESS;
}

static bool mtxorb_flush_is_over(struct mtxorb *mo, unsigned long goal, int *result)
{
	*result = mtxorb_flush_result(mo, goal);

	return *result != -EINPROGRESS;
}

/* Waits until all that is wanted at this moment is on the wire. */
int mtxorb_flush(struct mtxorb *mo)
{
	unsigned long goal = mtxorb_hurry(mo);
	int result;

	mtxorb_update(mo);

	if (wait_event_killable(mo->update.wait, mtxorb_flush_is_over(mo, goal, &result)))
		return -ERESTARTSYS;

	return result;
}

void mtxorb_update_init(struct mtxorb *mo)
{
	mtxorb_subscribe(mo, &mo->update.listener, mtxorb_update_event);
	init_waitqueue_head(&mo->update.wait);
	INIT_WORK(&mo->update.work, mtxorb_update_work);
	INIT_DELAYED_WORK(&mo->update.settle, mtxorb_settled);
}
