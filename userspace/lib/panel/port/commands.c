// SPDX-License-Identifier: GPL-2.0
/* Carries out a message without the kernel driver, in the same way as MTXORB_IOC_COMMAND. */

#include <unistd.h>

#include "port.h"

#define RESTART_TRIES	3

/* The firmware needs at most this long for a command that draws. */
#define DRAW_US		10000

/* On I2C a read that comes too early returns 0, which can also be the answer. */
#define I2C_REPLY_US	20000

/* Leaves the model NULL if the panel's type is unknown. */
int port_ask_model(struct panel *panel, enum mtxorb_effort effort)
{
	int ret = mtxorb_identify(&panel->port, effort, &panel->port.id);

	if (!ret)
		panel->model = target.model ?: mtxorb_model_by_type(panel->port.id.type);

	return ret;
}

/* After a reset the stored settings apply, and they may send the replies to the other port. */
static int restart(struct panel *panel, const struct mtxorb_message *message)
{
	int ret = port_send_whole(&panel->port, message->bytes, message->length, true);

	/* The panel accepts no input until it has answered the reset. */
	if (!ret)
		mtxorb_hear(&panel->port, MTXORB_RESET_MS);
	panel->port.remember_is_off = false;
	for (int tries = 0; !ret && tries < RESTART_TRIES; tries++)
		if (!port_ask_model(panel, MTXORB_EFFORT_REDIRECT))
			return 0;

	return ret ?: port_ask_model(panel, MTXORB_EFFORT_THOROUGH);
}

/* A panel that had a data lock until now may have ignored "Remember off". */
static int set_data_locks(struct mtxorb_port *port, const struct mtxorb_message *message)
{
	int ret = message->bytes[1] == MTXORB_OP_LOCK ? mtxorb_remember_off(port) : 0;

	port->data_locks = message->bytes[4];
	port->remember_is_off = false;

	return ret ?: port_send_whole(port, message->bytes, message->length, true);
}

/* The message's reply has room for the contents of one packet. */
static int ask_one_wire(struct mtxorb_port *port, struct mtxorb_message *message)
{
	struct mtxorb_packet packets[MTXORB_W1_IDS];
	struct mtxorb_reply reply = {
		.expect = MTXORB_PACKETS_MAYBE, .packets = packets, .max_packets = MTXORB_W1_IDS,
	};
	int ret = mtxorb_exchange(port, message->bytes, message->length, &reply);

	if (ret || !reply.count)
		return ret;
	if (reply.count > 1)
		warning("only the first of %u packets is shown; see 'mtxorbctl sensors'",
			reply.count);
	memcpy(message->reply, packets[0].data, packets[0].length);

	return packets[0].length;
}

static int send_command(struct panel *panel, struct mtxorb_message *message)
{
	struct mtxorb_port *port = &panel->port;
	const struct mtxorb_command *command = mtxorb_command_find(message->bytes[1]);
	struct mtxorb_reply reply = { .bare = message->reply, .bare_size = 1 };
	/* Some of the manuals say that Remember also stores glyphs. */
	bool may_store = (command->flags & MTXORB_REMEMBERED) || command->opcode == MTXORB_OP_GLYPH;
	struct mtxorb_message own = *message;
	int ret;

	if (mtxorb_message_stores(message))
		return mtxorb_store(port, panel->model, message);
	if (command->reply)
		return mtxorb_port_send(port, message->bytes, 2, port->i2c ? I2C_REPLY_US : 0) ?:
		       mtxorb_ask(port, NULL, 0, &reply) ?: 1;

	own.length = mtxorb_command_translate(panel->model, own.bytes, own.length);
	may_store &= panel_has(panel, MTXORB_HAS_REMEMBER);
	ret = (may_store ? mtxorb_remember_off(port) : 0) ?:
	      port_send_whole(port, own.bytes, own.length, false);
	if (command->flags & MTXORB_DRAWS)
		usleep(DRAW_US);

	if (ret || command->opcode != MTXORB_OP_REPLY_PORT)
		return ret;

	return mtxorb_redirect_replies(port);
}

/* A missing LED command is made up for with the outputs, as the driver does. */
static int set_led(struct panel *panel, unsigned int number, u8 colour)
{
	unsigned int outputs = led_outputs(panel, number, colour), first = 2 * number;

	return port_switch_output(panel, first + 1, outputs & BIT(first), false) ?:
	       port_switch_output(panel, first + 2, outputs & BIT(first + 1), false);
}

/* The firmware of the model with arrow keys may show part of this command as text. */
static int store_key_codes(struct panel *panel, struct mtxorb_message *message)
{
	struct mtxorb_message clear = message_of(MTXORB_OP_CLEAR, NO_BYTES);
	int ret = send_command(panel, message);

	return ret || !panel_has(panel, MTXORB_HAS_ARROW_KEYS) ? ret : send_command(panel, &clear);
}

int port_send_message(struct panel *panel, struct mtxorb_message *message)
{
	struct mtxorb_port *port = &panel->port;

	if (message->flags & MTXORB_MESSAGE_CODES)
		return mtxorb_port_send(port, message->bytes, message->length, 0);

	if (message->bytes[1] == MTXORB_OP_LED && !panel_has(panel, MTXORB_HAS_LED_COMMAND))
		return set_led(panel, message->bytes[2], message->bytes[3]);

	switch (message->bytes[1]) {
	case MTXORB_OP_READ_CUSTOMER:
		return mtxorb_customer_read(port, message->reply) ?: MTXORB_CUSTOMER_SIZE;
	case MTXORB_OP_GPO_ON:
	case MTXORB_OP_GPO_OFF:
		return port_switch_output(panel, message->bytes[2],
					  message->bytes[1] == MTXORB_OP_GPO_ON, false);
	case MTXORB_OP_RESET:
		return restart(panel, message);
	case MTXORB_OP_LOCK:
	case MTXORB_OP_STORE_LOCK:
		return set_data_locks(port, message);
	case MTXORB_OP_STORE_KEY_CODES:
		return store_key_codes(panel, message);
	case MTXORB_OP_W1:
		return ask_one_wire(port, message);
	default:
		return send_command(panel, message);
	}
}
