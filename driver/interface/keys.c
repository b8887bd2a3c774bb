// SPDX-License-Identifier: GPL-2.0
/*
 * Turns the panel's key codes into presses and releases, for the readers and the input device. In
 * hold mode (MTXORB_REPEAT_HOLD) the panel sends an upper-case letter when a key is pressed, and
 * the lower-case letter when it is released.
 *
 * The panel cannot be asked which keys are down, so a lost release would leave a key repeating for
 * ever. The driver therefore releases a key itself after a time limit. The codes have no checksum
 * either, so any byte that makes no sense may be a damaged release, and it releases keys at once.
 */

#include <linux/input.h>

#include "../mtxorb.h"

#define WATCH_MS	1000

static void mtxorb_key_tell_input(struct mtxorb_keypad *keypad, unsigned int key, bool down)
{
	__assign_bit(key, &keypad->down_in_input, down);
	input_event(keypad->input, EV_MSC, MSC_SCAN, MTXORB_KEY_FIRST + key);
	input_report_key(keypad->input, keypad->codes[key], down);
	input_sync(keypad->input);
}

static bool mtxorb_input_is_grabbed(const struct mtxorb_keypad *keypad)
{
	return rcu_access_pointer(keypad->input->grab);
}

/* The readers' keys repeat as the input device's do. @which is REP_DELAY or REP_PERIOD. */
static void mtxorb_schedule_repeat(struct mtxorb *mo, unsigned int which)
{
	struct mtxorb_keypad *keypad = &mo->interfaces.keypad;
	const int *ms = keypad->input->rep;

	if (READ_ONCE(ms[REP_DELAY]) && READ_ONCE(ms[REP_PERIOD]))
		mod_delayed_work(mo->worker, &keypad->repeat,
				 msecs_to_jiffies(READ_ONCE(ms[which])));
}

static void mtxorb_keypad_repeat(struct work_struct *work)
{
	struct mtxorb *mo = container_of(work, struct mtxorb, interfaces.keypad.repeat.work);
	struct mtxorb_keypad *keypad = &mo->interfaces.keypad;
	unsigned int key;

	mutex_lock(&mo->link.lock);
	key = keypad->last_pressed;
	/* If the work is pending again, this run was for an earlier press. */
	if (test_bit(key, &keypad->down) && !delayed_work_pending(&keypad->repeat) &&
	    mtxorb_readers_repeat(mo, key, keypad->codes[key], mtxorb_input_is_grabbed(keypad)))
		mtxorb_schedule_repeat(mo, REP_PERIOD);
	mutex_unlock(&mo->link.lock);
}

static void mtxorb_key_report_down(struct mtxorb *mo, unsigned int key)
{
	struct mtxorb_keypad *keypad = &mo->interfaces.keypad;

	__set_bit(key, &keypad->down);
	keypad->since[key] = jiffies;
	keypad->codes[key] = mtxorb_key_code(keypad, key);
	keypad->last_pressed = key;
	if (mtxorb_readers_press(mo, key, keypad->codes[key], mtxorb_input_is_grabbed(keypad)))
		mtxorb_key_tell_input(keypad, key, true);
	mtxorb_schedule_repeat(mo, REP_DELAY);
}

static void mtxorb_key_report_up(struct mtxorb *mo, unsigned int key)
{
	struct mtxorb_keypad *keypad = &mo->interfaces.keypad;

	__clear_bit(key, &keypad->down);
	mtxorb_readers_release(mo, key, keypad->codes[key]);
	if (test_bit(key, &keypad->down_in_input))
		mtxorb_key_tell_input(keypad, key, false);
}

/* Returns how long a key may stay down, in jiffies: 1.5 refresh periods, or 0 for no limit. */
static unsigned long mtxorb_hold_limit(const struct mtxorb *mo)
{
	return msecs_to_jiffies(READ_ONCE(mo->health.refresh_ms) / 2 * 3);
}

static void mtxorb_schedule_watch(struct mtxorb *mo)
{
	unsigned long delay = msecs_to_jiffies(WATCH_MS);

	queue_delayed_work(mo->worker, &mo->interfaces.keypad.watch,
			   min_not_zero(delay, mtxorb_hold_limit(mo) / 12));
}

static void mtxorb_key_press(struct mtxorb *mo, unsigned int key)
{
	__set_bit(key, &mo->interfaces.keypad.held);
	if (!mtxorb_lights_key_pressed(mo))
		mtxorb_key_report_down(mo, key);
}

static void mtxorb_key_release(struct mtxorb *mo, unsigned int key)
{
	__clear_bit(key, &mo->interfaces.keypad.held);
	if (test_bit(key, &mo->interfaces.keypad.down))
		mtxorb_key_report_up(mo, key);
}

static void mtxorb_keypad_release_all(struct mtxorb *mo)
{
	struct mtxorb_keypad *keypad = &mo->interfaces.keypad;
	unsigned int key;

	for_each_set_bit(key, &keypad->held, MTXORB_KEYS)
		mtxorb_key_release(mo, key);
	keypad->second_press = 0;
}

static void mtxorb_key_tap(struct mtxorb *mo, unsigned int key)
{
	mtxorb_key_press(mo, key);
	mtxorb_key_release(mo, key);
}

static void mtxorb_keypad_receive(struct mtxorb *mo, u8 code)
{
	unsigned int key = (code & ~MTXORB_KEY_UP) - MTXORB_KEY_FIRST;
	struct mtxorb_keypad *keypad = &mo->interfaces.keypad;
	u8 second_press = keypad->second_press;

	lockdep_assert_held(&mo->link.lock);

	if (!keypad->input)
		return;
	keypad->second_press = 0;

	if (!mtxorb_is_key(code)) {
		mtxorb_keypad_release_all(mo);
	} else if (code & MTXORB_KEY_UP) {
		if (test_bit(key, &keypad->held))
			mtxorb_key_release(mo, key);
		else if (code == (second_press | MTXORB_KEY_UP))
			mtxorb_key_tap(mo, key);
		else
			mtxorb_keypad_release_all(mo);
	} else if (test_bit(key, &keypad->held)) {
		/*
		 * A second press is either the release with one bit flipped, or a real press after
		 * a lost release. It counts as a press only if the next code is its own release.
		 * The panel may also have restarted and left hold mode, which a refresh cures.
		 */
		mtxorb_key_release(mo, key);
		keypad->second_press = code;
		mod_delayed_work(mo->worker, &mo->health.refresh, 0);
	} else if (mtxorb_has(mo, MTXORB_HAS_KEY_RELEASE)) {
		mtxorb_key_press(mo, key);
		mtxorb_schedule_watch(mo);
	} else {
		mtxorb_key_tap(mo, key);
	}
}

static void mtxorb_keymap_init(struct mtxorb *mo)
{
	u16 *codes = mo->interfaces.keypad.keymap + MTXORB_KEY_FIRST;
	unsigned int key;

	for (key = 0; key < MTXORB_KEYS; key++)
		codes[key] = test_bit(key, &mo->config.remapped) ? mo->config.keymap[key] :
			     mtxorb_model_key(mo->model, MTXORB_KEY_FIRST + key);
}

static int mtxorb_keypad_event(struct notifier_block *listener, unsigned long event, void *value)
{
	struct mtxorb *mo = container_of(listener, struct mtxorb, interfaces.keypad.listener);

	if (event == MTXORB_EVENT_KEY) {
		mtxorb_keypad_receive(mo, *(unsigned long *)value);
	} else if (event == MTXORB_EVENT_KEYS_LOST) {
		mutex_lock(&mo->link.lock);
		mtxorb_keypad_release_all(mo);
		mutex_unlock(&mo->link.lock);
	} else if (event == MTXORB_EVENT_MODEL) {
		mtxorb_keymap_init(mo);
	} else if (event == MTXORB_EVENT_STATUS && mtxorb_is(mo, MTXORB_GONE)) {
		mtxorb_readers_hang_up(mo);
	}

	return NOTIFY_OK;
}

/* Runs while keys are down. Releases keys held past the limit, and checks the panel is there. */
static void mtxorb_keypad_watch(struct work_struct *work)
{
	struct mtxorb *mo = container_of(work, struct mtxorb, interfaces.keypad.watch.work);
	unsigned long limit = mtxorb_hold_limit(mo);
	struct mtxorb_keypad *keypad = &mo->interfaces.keypad;
	bool held_long = false;
	unsigned int key;

	mtxorb_assert_worker(mo);
	mutex_lock(&mo->link.lock);
	for_each_set_bit(key, &keypad->down, MTXORB_KEYS) {
		unsigned long held = jiffies - keypad->since[key];

		if (limit && held >= limit)
			mtxorb_key_report_up(mo, key);
		else if (held >= msecs_to_jiffies(WATCH_MS))
			held_long = true;
	}
	if (keypad->down)
		mtxorb_schedule_watch(mo);
	mutex_unlock(&mo->link.lock);

	if (held_long && !mtxorb_can_command(mo))
		mtxorb_end_conversation(mo, mtxorb_ping(&mo->port));
}

void mtxorb_keypad_init(struct mtxorb *mo)
{
	mtxorb_subscribe(mo, &mo->interfaces.keypad.listener, mtxorb_keypad_event);
	INIT_DELAYED_WORK(&mo->interfaces.keypad.watch, mtxorb_keypad_watch);
	INIT_DELAYED_WORK(&mo->interfaces.keypad.repeat, mtxorb_keypad_repeat);
}
