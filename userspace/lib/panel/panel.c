// SPDX-License-Identifier: GPL-2.0
/* Sends commands to a panel through its back end. */

#include <sys/file.h>
#include <unistd.h>

#include "panel.h"

/* Another mtxorbctl may be storing, so wait longer than the longest store takes. */
#define FLOCK_MS	5000

/* Keeps other instances of mtxorbctl off a port or a node until @fd is closed. */
int claim_file(int fd, const char *name)
{
	s64 start = now_ms();

	while (flock(fd, LOCK_EX | LOCK_NB)) {
		if (now_ms() - start > FLOCK_MS)
			return failure(EBUSY, "%s is in use by another program", name);
		usleep(10000);
	}

	return 0;
}

int panel_identify(struct panel *panel)
{
	int ret = panel->backend->identify(panel);

	if (target.rom >= 0)
		panel->rom = target.rom;
	if (target.polarity >= 0)
		panel->polarity = target.polarity;

	return ret;
}

/* Checks @message and sends it. Returns the length of the reply. @what names it in an error. */
int panel_send(struct panel *panel, const char *what, struct mtxorb_message *message)
{
	int ret = panel_check(panel, what, message);

	if (ret)
		return ret;
	ret = panel->backend->send(panel, message);

	return ret < 0 ? panel_explain(panel, what, message->bytes[1], ret) : ret;
}

int panel_command(struct panel *panel, const char *what, u8 opcode, const u8 *arguments,
		  size_t count)
{
	struct mtxorb_message message = message_of(opcode, arguments, count);

	return panel_send(panel, what, &message);
}

/* Shows ROM codes at @x, @y. The caller ensures that they are safe as text and fit the row. */
int panel_show_codes(struct panel *panel, unsigned int x, unsigned int y, const u8 *codes,
		     size_t count)
{
	struct mtxorb_message message = { .flags = MTXORB_MESSAGE_CODES, .length = count };
	bool is_last = y + 1 == panel->model->rows && x + count == panel->model->columns;
	int ret = 0;

	if (!count)
		return 0;

	/* The last cell would scroll. The driver sees to that, and the backpack would store. */
	if (is_last && !panel_has_driver(panel) && !panel_has(panel, MTXORB_IS_BACKPACK))
		ret = panel_command(panel, "text", MTXORB_OP_SCROLL_OFF, NO_BYTES);
	memcpy(message.bytes, codes, count);

	return ret ?: panel_command(panel, "text", MTXORB_OP_GOTO, BYTES(x + 1, y + 1)) ?:
	       panel_send(panel, "text", &message);
}

/* Waits until the panel has received everything that was sent. */
int panel_finish(struct panel *panel)
{
	return panel->backend->finish(panel) ? panel_no_answer(panel) : 0;
}
