// SPDX-License-Identifier: GPL-2.0
/*
 * The stack of screens. An open file may have a screen of its own, and the shared screen lies below
 * all of those. The worker draws whichever screen is on top, so nothing is saved or restored.
 */

#include "../mtxorb.h"

/* Returns the borrower whose screen is shown, or NULL for the shared screen. */
struct mtxorb_borrower *mtxorb_stack_top(struct mtxorb *mo)
{
	return list_first_entry_or_null(&mo->display.stack, struct mtxorb_borrower, node);
}

/* Returns the screen on which @borrower draws. A NULL @borrower draws on the shared screen. */
struct mtxorb_screen *mtxorb_screen_of(struct mtxorb *mo, struct mtxorb_borrower *borrower)
{
	struct mtxorb_screen *shared = &mo->display.screen;

	lockdep_assert_held(&mo->display.lock);
	if (!borrower || !borrower->priority)
		return shared;

	/* These belong to the panel, and the shared screen has their current values. */
	borrower->screen.rom = shared->rom;
	borrower->screen.encoding = shared->encoding;
	borrower->screen.keep_glyphs = shared->keep_glyphs;

	return &borrower->screen;
}

/*
 * Keeps other writers off the screen on which @borrower draws. A writer can sleep in a page fault
 * for any length of time, so it must hold no lock that the writers of another screen need.
 *
 * The file may get a screen of its own during the write, but it never goes back to the shared one.
 * So its own lock is always taken. Pass @shared on to mtxorb_write_end().
 */
int mtxorb_write_begin(struct mtxorb *mo, struct mtxorb_borrower *borrower, bool *shared)
{
	if (borrower && mutex_lock_killable(&borrower->write_lock))
		return -EINTR;

	*shared = !borrower || !READ_ONCE(borrower->priority);
	if (*shared && mutex_lock_killable(&mo->display.write_lock)) {
		mtxorb_write_end(mo, borrower, false);
		return -EINTR;
	}

	return 0;
}

void mtxorb_write_end(struct mtxorb *mo, struct mtxorb_borrower *borrower, bool shared)
{
	if (shared)
		mutex_unlock(&mo->display.write_lock);
	if (borrower)
		mutex_unlock(&borrower->write_lock);
}

struct mtxorb_screen *mtxorb_top_screen(struct mtxorb *mo)
{
	return mtxorb_screen_of(mo, mtxorb_stack_top(mo));
}

/* @complete says that a write has ended, and not in the middle of an escape or a character. */
void mtxorb_screen_changed(struct mtxorb *mo, const struct mtxorb_screen *screen, bool complete)
{
	if (screen == &mo->display.screen)
		mtxorb_notify(mo, MTXORB_EVENT_SHARED_SCREEN, 0);
	if (screen == mtxorb_top_screen(mo)) {
		mo->display.keep_startup = false;
		mtxorb_notify(mo, MTXORB_EVENT_SCREEN, complete);
	}
}

static void mtxorb_stack_tell(struct mtxorb_borrower *borrower, u64 shown_since)
{
	if (!borrower)
		return;

	borrower->shown_since = shown_since;
	WRITE_ONCE(borrower->news, true);
}

/* Call this after changing the stack, with the borrower that was on top before. */
static void mtxorb_stack_changed(struct mtxorb *mo, struct mtxorb_borrower *before, bool complete)
{
	struct mtxorb_screen *top = mtxorb_top_screen(mo);

	if (mtxorb_stack_top(mo) == before)
		return;

	mtxorb_stack_tell(before, 0);
	mtxorb_stack_tell(mtxorb_stack_top(mo), ktime_get_ns());
	wake_up_interruptible(&mo->display.restacked);

	/* Other screens have used the glyph slots since this screen was last drawn. */
	top->cached_glyphs = 0;
	mtxorb_screen_changed(mo, top, complete);
}

static void mtxorb_stack_insert(struct mtxorb *mo, struct mtxorb_borrower *borrower,
				unsigned int priority)
{
	struct list_head *place = &mo->display.stack;
	struct mtxorb_borrower *other;

	if (!borrower->priority) {
		mtxorb_screen_init(&borrower->screen, mo->model);
		WRITE_ONCE(mo->display.stack_size, mo->display.stack_size + 1);
	}
	WRITE_ONCE(borrower->priority, priority);

	list_del(&borrower->node);
	list_for_each_entry(other, &mo->display.stack, node)
		if (other->priority > priority)
			place = &other->node;
	list_add(&borrower->node, place);
}

/* Puts the borrower's screen above all others of at most @priority. A new screen is blank. */
int mtxorb_stack_add(struct mtxorb *mo, struct mtxorb_borrower *borrower, unsigned int priority)
{
	struct mtxorb_borrower *before;
	int ret = 0;

	mutex_lock(&mo->display.lock);
	before = mtxorb_stack_top(mo);
	if (READ_ONCE(mo->stopping))
		ret = -ENODEV;
	else if (!borrower->priority && mo->display.stack_size == MTXORB_MAX_SCREENS)
		ret = -ENOSPC;
	else
		mtxorb_stack_insert(mo, borrower, priority);
	/* The borrower is about to write, so do not hurry to show its blank screen. */
	mtxorb_stack_changed(mo, before, false);
	mutex_unlock(&mo->display.lock);

	return ret;
}

static void mtxorb_stack_remove_locked(struct mtxorb *mo, struct mtxorb_borrower *borrower)
{
	struct mtxorb_borrower *before = mtxorb_stack_top(mo);

	if (list_empty(&borrower->node))
		return;

	list_del_init(&borrower->node);
	WRITE_ONCE(mo->display.stack_size, mo->display.stack_size - 1);
	mtxorb_stack_changed(mo, before, true);
}

void mtxorb_stack_remove(struct mtxorb *mo, struct mtxorb_borrower *borrower)
{
	mutex_lock(&mo->display.lock);
	mtxorb_stack_remove_locked(mo, borrower);
	mutex_unlock(&mo->display.lock);
}

/* The panel is left with the shared screen, because no file that closes later could uncover it. */
void mtxorb_stack_remove_all(struct mtxorb *mo)
{
	mutex_lock(&mo->display.lock);
	while (mtxorb_stack_top(mo))
		mtxorb_stack_remove_locked(mo, mtxorb_stack_top(mo));
	mutex_unlock(&mo->display.lock);
}

/* Returns -ENODATA if @borrower has no screen of its own. */
int mtxorb_stack_shown_since(struct mtxorb *mo, struct mtxorb_borrower *borrower, u64 *since)
{
	int ret;

	mutex_lock(&mo->display.lock);
	*since = borrower->shown_since;
	WRITE_ONCE(borrower->news, false);
	ret = borrower->priority ? 0 : -ENODATA;
	mutex_unlock(&mo->display.lock);

	return ret;
}
