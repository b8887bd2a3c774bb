// SPDX-License-Identifier: GPL-2.0
/*
 * The panel's data locks, which make it ignore certain commands. They cannot be read back. Some
 * manuals say that even a temporary data lock is stored, so a refresh does not resend it: that
 * could wear out the EEPROM.
 */

#include "../mtxorb.h"

/* While one of these is set, the panel may not be in the wanted state. */
#define BLOCKS_UPDATES	(MTXORB_LOCK_SETTING | MTXORB_LOCK_COMMAND | MTXORB_LOCK_DISPLAY)

/* Under the command lock no glyph can be sent, so lent slots must be given back beforehand. */
static void mtxorb_keep_glyphs(struct mtxorb *mo, bool keep)
{
	mutex_lock(&mo->display.lock);
	mo->display.screen.keep_glyphs = keep;
	mutex_unlock(&mo->display.lock);
}

void mtxorb_data_locks_note(struct mtxorb *mo, u8 locks)
{
	mtxorb_assert_worker(mo);
	WRITE_ONCE(mo->port.data_locks, locks);
	mtxorb_keep_glyphs(mo, locks & MTXORB_LOCK_COMMAND);
	wake_up_all(&mo->update.wait);
}

/* Under the command lock the cursor cannot be moved. Text has to wrap round to reach a cell. */
static int mtxorb_prepare_text_only(struct mtxorb *mo)
{
	struct mtxorb_shown *shown = &mo->update.shown;
	int ret = mtxorb_send_opcode(mo, MTXORB_OP_SCROLL_OFF);

	shown->scroll = false;
	if (!ret && shown->cursor == MTXORB_UNKNOWN) {
		ret = mtxorb_send_opcode(mo, MTXORB_OP_HOME);
		shown->cursor = 0;
	}

	return ret;
}

/* Unlocking is sent even to a panel that is offline, since the command lock silences a panel. */
int mtxorb_data_locks_send(struct mtxorb *mo, u8 locks, bool store)
{
	const u8 command[] = {
		MTXORB_PREFIX, store ? MTXORB_OP_STORE_LOCK : MTXORB_OP_LOCK,
		MTXORB_LOCK_KEY_1, MTXORB_LOCK_KEY_2, locks,
	};
	u8 lifted = mo->port.data_locks & ~locks, added = locks & ~mo->port.data_locks;
	bool online = mtxorb_is(mo, MTXORB_ONLINE);
	int ret;

	mtxorb_assert_worker(mo);
	if (mtxorb_is(mo, MTXORB_GONE))
		return -ENODEV;
	if (mtxorb_is(mo, MTXORB_SUSPENDED) || (!online && locks))
		return -EIO;

	/* The panel would ignore the end of a pulse. */
	if ((added & (MTXORB_LOCK_COMMAND | MTXORB_LOCK_SETTING)) &&
	    mtxorb_outputs_come_to_rest(mo))
		return -EIO;

	/* Text that was written before the lock is still shown. */
	if (added & MTXORB_LOCK_COMMAND)
		mtxorb_keep_glyphs(mo, true);
	ret = online ? mtxorb_update_now(mo) : 0;
	if (!ret && (added & MTXORB_LOCK_COMMAND))
		ret = mtxorb_prepare_text_only(mo);
	ret = ret ?: mtxorb_port_send_slowly(&mo->port, command, sizeof(command));
	if (mtxorb_end_conversation(mo, ret)) {
		mtxorb_keep_glyphs(mo, mtxorb_data_locked(mo, MTXORB_LOCK_COMMAND));
		return ret;
	}

	if (store)
		atomic64_inc(&mo->statistics[MTXORB_STAT_EEPROM_WRITES]);
	mo->data_locks_stored = store;
	mtxorb_data_locks_note(mo, locks);

	/* Unlocking may also have lifted a stored data lock that the driver did not know of. */
	if (online && !(locks & MTXORB_LOCK_COMMAND) && (!locks || (lifted & BLOCKS_UPDATES)))
		mtxorb_forget(mo, true);
	else
		mtxorb_update(mo);
	if (lifted & MTXORB_LOCK_COMMAND)
		queue_delayed_work(mo->worker, &mo->delivery.confirm, 0);
	/* The panel may answer now, so start the search again without waiting. */
	if (mtxorb_is(mo, MTXORB_OFFLINE) && store)
		mtxorb_set_status(mo, MTXORB_OFFLINE);

	return 0;
}

/* Lifts the temporary data locks, if there are any. */
void mtxorb_data_locks_lift(struct mtxorb *mo)
{
	if (mo->port.data_locks && !mo->data_locks_stored)
		mtxorb_data_locks_send(mo, 0, false);
}
