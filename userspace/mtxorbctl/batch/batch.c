// SPDX-License-Identifier: GPL-2.0
/* Adds steps to a batch, and checks each step against the panel's model and firmware. */

#include <err.h>
#include <stdio.h>

#include "batch.h"

/* Ends a rehearsal at a check that needs the real panel, unless the user named the model. */
void batch_need_panel(const struct batch *batch)
{
	if (batch->rehearsal &&
	    (!target.model || batch->panel.model->name != target.model->name))
		longjmp(*batch->rehearsal, 1);
}

/* Refuses input that does not suit this panel. With the dummy panel, only ends the rehearsal. */
void batch_refuse(const struct batch *batch, const char *format, ...)
{
	va_list args;

	batch_need_panel(batch);
	va_start(args, format);
	vrefuse(format, args);
}

void batch_require(const struct batch *batch, enum mtxorb_feature feature, const char *what)
{
	const struct panel *panel = &batch->panel;
	char others[128] = "";
	size_t length = 0;

	if (panel->model->features & feature)
		return;

	if (mtxorb_model_by_name(panel->model->name)->features & feature)
		batch_refuse(batch, "%s: not available on a write-only panel", what);
	if (!(panel->model->features & MTXORB_IS_DOCUMENTED))
		batch_refuse(batch, "%s: the %s is not known to have this", what,
			     panel->model->name);

	for (unsigned int i = 0; mtxorb_model_at(i); i++)
		if ((mtxorb_model_at(i)->features & feature) &&
		    (mtxorb_model_at(i)->features & MTXORB_IS_DOCUMENTED))
			length += snprintf(others + length, sizeof(others) - length, " %s",
					   mtxorb_model_at(i)->name);
	batch_refuse(batch, "%s: not available on the %s, only on:%s", what, panel->model->name,
		     others);
}

/* Parses a number whose limits depend on the model. */
unsigned int batch_number(const struct batch *batch, const char *what, const char *text,
			  unsigned int low, unsigned int high)
{
	if (!is_number(text, low, high))
		batch_need_panel(batch);

	return parse_number(what, text, low, high);
}

/* @text is the value of --at, which counts from 1, or NULL. @x and @y count from 0. */
void batch_place(const struct batch *batch, const char *text, unsigned int *x, unsigned int *y)
{
	const struct mtxorb_model *model = batch->panel.model;
	char column[32];
	const char *row = split(text ?: "1", ",", column, sizeof(column));

	*x = batch_number(batch, "--at: column", column, 1, model->columns) - 1;
	*y = batch_number(batch, "--at: row", row ?: "1", 1, model->rows) - 1;
}

static void check(const struct batch *batch, const char *what, const struct mtxorb_message *message)
{
	const struct panel *panel = &batch->panel;
	u8 firmware = panel->port.id.firmware;
	int ret = mtxorb_message_check(panel->model, firmware, panel->port.i2c, message);

	if (ret == -EOPNOTSUPP) {
		const struct mtxorb_command *command = mtxorb_command_find(message->bytes[1]);

		if (mtxorb_backpack_stores(panel->model, command->opcode))
			batch_refuse(batch, "%s: the %s would store it; use 'mtxorbctl store'",
				     what, panel->model->name);
		if (command->needs == MTXORB_IS_BACKPACK)
			batch_refuse(batch, "%s: only Adafruit's backpack has this", what);
		if (command->needs)
			batch_require(batch, command->needs, what);
		if (panel_has(panel, MTXORB_IS_WRITE_ONLY))
			batch_refuse(batch, "%s: not available on a write-only panel", what);
		batch_require(batch, MTXORB_HAS_STORES, what);
		if (panel->port.i2c && (command->flags & MTXORB_SERIAL_ONLY))
			batch_refuse(batch, "%s: this needs a serial link, not I2C", what);
		batch_refuse(batch, "%s: the %s cannot do this with firmware %x.%x", what,
			     panel->model->name, firmware >> 4, firmware & 0xf);
	}
	if (ret)
		batch_refuse(batch, "%s: an argument is outside what the manual allows", what);
	if (panel_has_driver(panel) && mtxorb_message_is_reserved(message))
		batch_refuse(batch, "%s: this command is reserved for the kernel driver", what);
}

void batch_push(struct batch *batch, const char *what, const struct mtxorb_message *message)
{
	struct step *step = &batch->steps[batch->count];

	check(batch, what, message);
	if (batch->count == BATCH_STEPS)
		refuse("cannot send more than %d commands at once", BATCH_STEPS);

	snprintf(step->what, sizeof(step->what), "%s", what);
	step->message = *message;
	batch->count++;
}

void batch_add(struct batch *batch, const char *what, u8 opcode, const u8 *arguments, size_t count)
{
	struct mtxorb_message message = message_of(opcode, arguments, count);

	batch_push(batch, what, &message);
}

/* Adds a command that makes up for a quirk of the firmware, unless the driver sees to that. */
void batch_add_workaround(struct batch *batch, const char *what, u8 opcode, const u8 *arguments,
			  size_t count)
{
	if (!panel_has_driver(&batch->panel))
		batch_add(batch, what, opcode, arguments, count);
}

/* The driver undoes this command at borrow_end(). Without the driver, the caller has to. */
void batch_add_until_close(struct batch *batch, const char *what, u8 opcode, const u8 *arguments,
			   size_t count)
{
	struct mtxorb_message message = message_of(opcode, arguments, count);

	if (panel_has_driver(&batch->panel))
		message.flags = MTXORB_MESSAGE_UNTIL_CLOSE;
	batch_push(batch, what, &message);
}

/* Shows @codes at @x, @y. The caller ensures that the codes are safe as text and fit the row. */
void batch_codes(struct batch *batch, unsigned int x, unsigned int y, const u8 *codes, size_t count)
{
	struct mtxorb_message message = { .flags = MTXORB_MESSAGE_CODES, .length = count };
	const struct mtxorb_model *model = batch->panel.model;

	if (!count)
		return;

	if (y + 1 == model->rows && x + count == model->columns &&
	    !(model->features & MTXORB_IS_BACKPACK))
		batch_add_workaround(batch, "text", MTXORB_OP_SCROLL_OFF, NO_BYTES);
	batch_add(batch, "text", MTXORB_OP_GOTO, BYTES(x + 1, y + 1));
	memcpy(message.bytes, codes, count);
	batch_push(batch, "text", &message);
}

/* Whether the builder will not run again. A dry run for a named model ends with a rehearsal. */
bool batch_is_final(const struct batch *batch)
{
	return !batch->rehearsal ||
	       (batch->dry_run && target.model && batch->panel.model->name == target.model->name);
}

/* Prints a builder's warning once, although the builder runs several times. */
void batch_warn(const struct batch *batch, const char *format, ...)
{
	va_list args;

	if (!batch_is_final(batch))
		return;

	va_start(args, format);
	vwarnx(format, args);
	va_end(args);
}
