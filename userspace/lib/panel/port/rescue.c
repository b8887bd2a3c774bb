// SPDX-License-Identifier: GPL-2.0
/*
 * Brings back a panel in an unknown state.
 *
 * Under the command lock a panel answers nothing, so it has to be unlocked blindly, at each speed.
 * At a wrong speed it receives other bytes than were sent. Here every byte is followed by an idle
 * line, so what the panel makes of it depends only on the two speeds. tests/unit/rescue.c shows for
 * each pair of speeds that the result stores nothing. The storing commands are sent only after the
 * panel has said what it is.
 */

#include "rescue.h"

/* The first probe at a new speed may only complete what the bytes at wrong speeds have begun. */
#define PROBES	3

static int ask(struct mtxorb_port *port)
{
	unsigned int start = port->ops->now_ms(port);

	return mtxorb_probe(port, PROBES, MTXORB_PROBE_ANSWER_MS + port->reply_ms / 10) ?:
	       mtxorb_ask_identity(port, start, &port->id);
}

/* These commands are not meant to be stored. They go out as stores do for the sake of the pace. */
static int unlock_and_ask(struct mtxorb_port *port)
{
	static const u8 unlock[] = {
		MTXORB_PREFIX, MTXORB_OP_LOCK, MTXORB_LOCK_KEY_1, MTXORB_LOCK_KEY_2, 0,
	};
	static const u8 remember_off[] = { MTXORB_PREFIX, MTXORB_OP_REMEMBER, 0 };
	const u8 reply_here[] = {
		MTXORB_PREFIX, MTXORB_OP_REPLY_PORT,
		port->i2c ? MTXORB_REPLY_TO_I2C : MTXORB_REPLY_TO_SERIAL,
	};
	/* Even if the panel does not answer them, the probes complete a half-sent command. */
	int ret = mtxorb_probe(port, MTXORB_FEW_PROBES, 0);

	if (ret && ret != -ETIMEDOUT)
		return ret;

	return port->ops->send_store(port, unlock, sizeof(unlock)) ?:
	       port->ops->send_store(port, remember_off, sizeof(remember_off)) ?:
	       port->ops->send_store(port, reply_here, sizeof(reply_here)) ?: ask(port);
}

static bool unanswered(int error)
{
	return error == -ETIMEDOUT || error == -EPROTO;
}

/* Begins with the port's own speed, and returns to it if no speed works. */
static int at_each_speed(struct mtxorb_port *port, int (*attempt)(struct mtxorb_port *port))
{
	unsigned int first = port->speed_or_address;
	int ret = attempt(port);

	for (size_t i = 0; !port->i2c && unanswered(ret) && i < MTXORB_SPEEDS; i++) {
		unsigned int speed = mtxorb_likely_speeds[i];

		if (speed != first && !port->ops->move(port, speed) &&
		    mtxorb_uart_can_make(port->baud_base, speed))
			ret = attempt(port);
	}

	if (!unanswered(ret))
		return ret;

	return port->ops->move(port, first) ?: -ETIMEDOUT;
}

/* Like rescue_find(), but sends nothing except questions, so it may be repeated for ever. */
int rescue_ask(struct mtxorb_port *port)
{
	return at_each_speed(port, ask);
}

/*
 * Leaves @port at the panel's speed, with its identity filled in. On I2C only the port's address is
 * tried. Returns -ETIMEDOUT if no panel has answered, or the port's error.
 */
int rescue_find(struct mtxorb_port *port)
{
	/* A panel that answers may be of a model without data locks, so asking comes first. */
	int ret = rescue_ask(port);

	/* An I2C panel may drop some bytes of a longer transfer, which could set other locks. */
	if (ret == -ETIMEDOUT && port->i2c && !port->bytewise) {
		port->bytewise = true;
		ret = at_each_speed(port, unlock_and_ask);
		port->bytewise = !ret;
	}

	return ret == -ETIMEDOUT ? at_each_speed(port, unlock_and_ask) : ret;
}

static struct mtxorb_message factory_key_codes(unsigned int count)
{
	struct mtxorb_message message = {
		.length = 2 + 2 * count, .bytes = { MTXORB_PREFIX, MTXORB_OP_STORE_KEY_CODES },
	};

	for (unsigned int i = 0; i < count; i++) {
		message.bytes[2 + i] = MTXORB_KEY_FIRST + i;
		message.bytes[2 + count + i] = (MTXORB_KEY_FIRST + i) | MTXORB_KEY_UP;
	}

	return message;
}

/* This is stored even if it seems to change nothing, since the manual override may be in force. */
static struct mtxorb_message speed_or_address(const struct mtxorb_port *port)
{
	u8 opcode = port->i2c ? MTXORB_OP_STORE_ADDRESS : MTXORB_OP_STORE_SPEED;
	u8 value = port->i2c ? 2 * (int)port->speed_or_address :
			       mtxorb_speed_code(MTXORB_DEFAULT_SPEED);

	return (struct mtxorb_message){ .length = 3, .bytes = { MTXORB_PREFIX, opcode, value } };
}

static int restore_model(struct mtxorb_port *port, const struct mtxorb_model *model)
{
	static const u8 clear[] = { MTXORB_PREFIX, MTXORB_OP_CLEAR };
	const struct mtxorb_message steps[] = {
		{ .length = 5, .bytes = { MTXORB_PREFIX, MTXORB_OP_STORE_LOCK, MTXORB_LOCK_KEY_1,
					  MTXORB_LOCK_KEY_2, 0 } },
		factory_key_codes(model->key_codes),
		{ .length = 3, .bytes = { MTXORB_PREFIX, MTXORB_OP_STORE_CONTRAST,
					  MTXORB_DEFAULT_CONTRAST } },
		speed_or_address(port),
	};
	int ret = 0;

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++)
		if (mtxorb_message_check(model, port->id.firmware, port->i2c, &steps[i]))
			return -EOPNOTSUPP;

	/* "Remember off" goes out once, after the first step has lifted the data locks. */
	port->remember_is_off = false;
	for (size_t i = 0; !ret && i < ARRAY_SIZE(steps); i++)
		ret = mtxorb_store(port, model, &steps[i]) ?: mtxorb_remember_off(port);

	/* The bytes at wrong speeds have left stray characters. */
	return ret ?: mtxorb_port_send(port, clear, sizeof(clear), 0) ?: mtxorb_ping(port);
}

/*
 * Stores what makes the panel that rescue_find() has found usable, and follows it to its new speed.
 * Returns -EOPNOTSUPP, with nothing sent, if no manual says how this panel stores.
 */
int rescue_restore(struct mtxorb_port *port)
{
	const struct mtxorb_model *model = mtxorb_model_by_type(port->id.type);

	return model ? restore_model(port, model) : -EOPNOTSUPP;
}
