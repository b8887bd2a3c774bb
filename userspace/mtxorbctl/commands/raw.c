// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl raw: splits bytes into the manuals' commands, and checks them like any others. */

#include "commands.h"

#define RAW_MAX		4096
#define REPLY_GAP_MS	250

static const char *force;

static size_t add_codes(const u8 *bytes, size_t count)
{
	struct mtxorb_message message = { .flags = MTXORB_MESSAGE_CODES };

	while (message.length < min(count, sizeof(message.bytes)) && *bytes != MTXORB_PREFIX)
		message.bytes[message.length++] = *bytes++;
	batch_push("text", message);

	return message.length;
}

/* Remember is switched on and off around each command, so that it is never left on. */
static size_t add_command(const u8 *bytes, size_t count, bool *remember)
{
	const struct mtxorb_command *command = count < 2 ? NULL : mtxorb_command_find(bytes[1]);
	const struct mtxorb_model *model = target.model ?: mtxorb_model_at(0);
	struct mtxorb_message message;
	char what[16];
	size_t length;

	if (!command)
		refuse("fe is not followed by a known command, and cannot be sent as text");
	snprintf(what, sizeof(what), "fe %02x", command->opcode);

	/* Only the lengths of these two depend on the model. */
	if (command->opcode == MTXORB_OP_STORE_SCREEN ||
	    command->opcode == MTXORB_OP_STORE_KEY_CODES)
		model = open_panel();
	length = mtxorb_command_length(model, bytes, count);
	if (length > count)
		refuse("%s needs %zu more bytes, but %zu follow", what, length - 2, count - 2);

	if (command->opcode == MTXORB_OP_REMEMBER) {
		if (bytes[2] > 1)
			refuse("%s must be followed by 00 or 01", what);
		*remember = bytes[2];
		return length;
	}
	if (*remember && (command->opcode == MTXORB_OP_GPO_ON ||
			  command->opcode == MTXORB_OP_GPO_OFF ||
			  command->opcode == MTXORB_OP_GLYPH))
		refuse("%s: Remember stores this only on some models; use fe c3 or fe c2", what);

	message = message_of(command->opcode, bytes + 2, length - 2);
	if (*remember && (command->flags & MTXORB_REMEMBERED))
		message.flags = MTXORB_MESSAGE_REMEMBER;
	batch_push(what, message);

	return length;
}

static size_t parse_arguments(char **args, u8 bytes[RAW_MAX])
{
	size_t count = 0;

	for (; *args; args++)
		count += parse_bytes("raw", *args, bytes + count, RAW_MAX - count);

	return count;
}

static void send_checked(char **args)
{
	u8 bytes[RAW_MAX];
	size_t count = parse_arguments(args, bytes), done = 0;
	bool remember = false;

	while (done < count)
		done += bytes[done] == MTXORB_PREFIX ?
			add_command(bytes + done, count - done, &remember) :
			add_codes(bytes + done, count - done);

	if (remember)
		refuse("Remember would stay on and wear the EEPROM out; end with fe 93 00");

	/* Adafruit's backpack stores some commands without being asked to remember. */
	for (struct step *step = batch.steps; step < batch.steps + batch.count; step++) {
		u8 opcode = step->message.bytes[1];

		if (!step->message.flags && mtxorb_backpack_stores(open_panel(), opcode) &&
		    (mtxorb_command_find(opcode)->flags & MTXORB_REMEMBERED))
			step->message.flags = MTXORB_MESSAGE_REMEMBER;
	}
}

/* Any of the bytes may be stored, so all go at the EEPROM's pace. */
static void send_unchecked(char **args)
{
	u8 bytes[RAW_MAX], byte;
	size_t count = parse_arguments(args, bytes);
	struct mtxorb_port *port;

	must(panel_connect(&panel));
	if (panel_has_driver(&panel))
		refuse("--force: the driver has this panel; run 'mtxorbctl detach' first");
	must(panel_identify(&panel));

	port = &panel.port;
	if (port->ops->send_store(port, bytes, count))
		quit(panel_no_answer(&panel));

	/* An I2C panel gives a byte for every read, so its answer is as long as its buffer. */
	for (count = 0; count < (port->i2c ? MTXORB_I2C_BUFFER : RAW_MAX) &&
	     port->ops->listen(port, &byte, 1, REPLY_GAP_MS) > 0; count++)
		printf("%s%02x", count ? " " : "", byte);
	if (count)
		putchar('\n');
}

static void run(char **args)
{
	if (force)
		send_unchecked(args);
	else
		send_checked(args);
}

const struct command raw_command = {
	"raw", "BYTES...", "send commands as hex or as /254/ /88/, and print the replies", 1, ANY,
	{ { "force", NULL, &force, "without the driver, send the bytes unchecked" } },
	.run = run,
};
