// SPDX-License-Identifier: GPL-2.0
/* Sends commands to a panel through its back end, and says why that has failed. */

#include <stdio.h>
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

const char *panel_location(const struct panel *panel)
{
	static char text[sizeof(panel->port_name) + 32];

	snprintf(text, sizeof(text), panel->port.i2c ? "%s at 0x%02x" : "%s at %u baud",
		 panel->port_name, panel->port.speed_or_address);

	return text;
}

const char *panel_name(const struct panel *panel)
{
	return *panel->node ? panel->node : panel_location(panel);
}

int panel_no_answer(const struct panel *panel)
{
	unsigned int address = panel->port.i2c ? panel->port.speed_or_address : 0;
	char hint[80] = "";

	if (address % 2 == 0 && address >= 2 * MTXORB_DEFAULT_ADDRESS)
		snprintf(hint, sizeof(hint),
			 "; addresses are 7-bit here: the manuals' 0x%02x is 0x%02x",
			 address, address / 2);

	return failure(EIO,
		       "%s: no answer: check the %s, the wiring and the protocol jumpers; try 'mtxorbctl detect', or 'mtxorbctl rescue' for a panel that is locked; a panel that cannot answer needs --write-only and --model%s",
		       panel_name(panel), panel->port.i2c ? "address" : "speed", hint);
}

bool is_silence(int error)
{
	return error == -EIO || error == -ETIMEDOUT || error == -EPROTO;
}

/* Gives a text to the negative @error, with which the command @opcode has failed. */
int panel_explain(const struct panel *panel, const char *what, u8 opcode, int error)
{
	const char *why = strerror(-error);

	if (error == -EACCES)
		why = "this needs root";
	else if (error == -EPERM || error == -EROFS)
		why = strcmp(panel_get(panel, "lock") ?: "none", "none") != 0 ?
		      "blocked by a data lock; run 'mtxorbctl unlock'" :
		      "ignored, perhaps because of a stored data lock; try 'mtxorbctl unlock'";
	else if (error == -EIO && (opcode == MTXORB_OP_GPO_ON || opcode == MTXORB_OP_GPO_OFF))
		why = "no answer, so the output goes to rest; check the connection";
	else if (is_silence(error))
		why = "no answer, or the panel ignored the command; check the connection";
	else if (error == -ENODEV)
		why = "the panel is gone";
	else if (error == -EBUSY && opcode == MTXORB_OP_STORE_ADDRESS)
		why = "that I2C address is in use; choose another";
	else if (error == -EBUSY)
		why = "this would switch an output that is in use as a GPIO line; see gpioinfo";
	else if (error == -ERANGE)
		why = "the port cannot make that speed, so nothing was stored";
	else if (error == -ENODATA)
		why = "the glyphs for this bar or digit have not been loaded";

	return failure(-error, "%s: %s: %s", panel_name(panel), what, why);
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
