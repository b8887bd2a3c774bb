// SPDX-License-Identifier: GPL-2.0
/*
 * Keys go with the screen. Each press is routed before the input core sees it:
 *
 * 1. If the top screen has readers, only they get the key.
 * 2. Otherwise, if any screen is secret, nobody gets it. It may be a digit of that screen's PIN.
 * 3. Otherwise the input device gets it, and so do the listeners, which are the readers without a
 *    screen. A grab of a listener or of the input device shuts the others out.
 *
 * A release goes where its press went.
 */

#include "../mtxorb.h"

/* Who gets a key that is pressed now */
struct mtxorb_route {
	const struct mtxorb_borrower *screen;	/* the readers of this screen */
	const struct mtxorb_reader *grabber;	/* this listener */
	bool listeners;
	bool input;
};

static const struct mtxorb_reader *mtxorb_find_grabber(struct mtxorb *mo)
{
	const struct mtxorb_reader *reader;

	list_for_each_entry(reader, &mo->display.readers, node)
		if (reader->grabs && !reader->borrower->priority)
			return reader;

	return NULL;
}

static struct mtxorb_route mtxorb_find_route(struct mtxorb *mo, bool input_grabbed)
{
	const struct mtxorb_borrower *borrower, *top = mtxorb_stack_top(mo);
	const struct mtxorb_reader *reader;

	/* A panel that is being stopped has lost its screens, and one of those may be secret. */
	if (READ_ONCE(mo->stopping))
		return (struct mtxorb_route){ };

	list_for_each_entry(reader, &mo->display.readers, node)
		if (reader->borrower == top)
			return (struct mtxorb_route){ .screen = top };

	list_for_each_entry(borrower, &mo->display.stack, node)
		if (borrower->secret)
			return (struct mtxorb_route){ };

	reader = mtxorb_find_grabber(mo);
	if (reader)
		return (struct mtxorb_route){ .grabber = reader };

	return (struct mtxorb_route){ .listeners = !input_grabbed, .input = true };
}

static bool mtxorb_route_has(const struct mtxorb_route *route, const struct mtxorb_reader *reader)
{
	return reader->borrower == route->screen || reader == route->grabber ||
	       (route->listeners && !reader->borrower->priority);
}

static void mtxorb_reader_put(struct mtxorb *mo, struct mtxorb_reader *reader, unsigned int key,
			      u16 code, u8 state)
{
	struct mtxorb_key record = { MTXORB_KEY_FIRST + key, state, code };

	kfifo_put(&reader->queue, record);
	wake_up_interruptible(&mo->display.key_wait);
}

/* Returns whether the input device is to get the press. @input_grabbed: it has an EVIOCGRAB. */
bool mtxorb_readers_press(struct mtxorb *mo, unsigned int key, u16 code, bool input_grabbed)
{
	struct mtxorb_reader *reader;
	struct mtxorb_route route;

	mutex_lock(&mo->display.lock);
	route = mtxorb_find_route(mo, input_grabbed);
	list_for_each_entry(reader, &mo->display.readers, node) {
		/* A queue always keeps room for the release of every key. */
		if (!mtxorb_route_has(&route, reader) || kfifo_avail(&reader->queue) <= MTXORB_KEYS)
			continue;
		__set_bit(key, &reader->down);
		mtxorb_reader_put(mo, reader, key, code, MTXORB_KEY_PRESSED);
	}
	if (route.screen)
		mtxorb_lights_wake(mo);
	mutex_unlock(&mo->display.lock);

	return route.input;
}

/*
 * A key repeats neither on a covered screen, nor into the queue of a program that is stopped.
 * Returns whether any reader has the key down.
 */
bool mtxorb_readers_repeat(struct mtxorb *mo, unsigned int key, u16 code, bool input_grabbed)
{
	struct mtxorb_reader *reader;
	struct mtxorb_route route;
	bool down = false;

	mutex_lock(&mo->display.lock);
	route = mtxorb_find_route(mo, input_grabbed);
	list_for_each_entry(reader, &mo->display.readers, node) {
		if (!test_bit(key, &reader->down))
			continue;
		down = true;
		if (mtxorb_route_has(&route, reader) && kfifo_is_empty(&reader->queue))
			mtxorb_reader_put(mo, reader, key, code, MTXORB_KEY_REPEATED);
	}
	mutex_unlock(&mo->display.lock);

	return down;
}

void mtxorb_readers_release(struct mtxorb *mo, unsigned int key, u16 code)
{
	struct mtxorb_reader *reader;

	mutex_lock(&mo->display.lock);
	list_for_each_entry(reader, &mo->display.readers, node)
		if (__test_and_clear_bit(key, &reader->down))
			mtxorb_reader_put(mo, reader, key, code, MTXORB_KEY_RELEASED);
	mutex_unlock(&mo->display.lock);
}

/* Call this when the panel is gone and its keys are up, so that no reader ends with a key down. */
void mtxorb_readers_hang_up(struct mtxorb *mo)
{
	mutex_lock(&mo->display.lock);
	WRITE_ONCE(mo->display.keys_ended, true);
	mutex_unlock(&mo->display.lock);
	wake_up_interruptible(&mo->display.key_wait);
}

/* The caller has set the reader's borrower. @flags are MTXORB_KEYS_*. */
int mtxorb_reader_add(struct mtxorb *mo, struct mtxorb_reader *reader, u32 flags)
{
	struct mtxorb_borrower *borrower = reader->borrower;
	int ret = 0;

	INIT_KFIFO(reader->queue);
	reader->grabs = flags & MTXORB_KEYS_GRAB;

	mutex_lock(&mo->display.lock);
	if (READ_ONCE(mo->stopping)) {
		ret = -ENODEV;
	} else if (!borrower->priority && (flags & MTXORB_KEYS_SECRET)) {
		ret = -ENODATA;
	} else if (!borrower->priority && reader->grabs && mtxorb_find_grabber(mo)) {
		ret = -EBUSY;
	} else {
		borrower->secret |= !!(flags & MTXORB_KEYS_SECRET);
		list_add(&reader->node, &mo->display.readers);
		if (borrower == mtxorb_stack_top(mo))
			mtxorb_lights_wake(mo);
	}
	mutex_unlock(&mo->display.lock);

	return ret;
}

void mtxorb_reader_remove(struct mtxorb *mo, struct mtxorb_reader *reader)
{
	mutex_lock(&mo->display.lock);
	list_del(&reader->node);
	mutex_unlock(&mo->display.lock);
}
