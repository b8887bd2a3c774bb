// SPDX-License-Identifier: GPL-2.0
/*
 * One attempt of the driver to find its panel. Attempts repeat for as long as the panel is missing
 * or of the wrong model, so they must never wear out its EEPROM. A panel that answers is only asked
 * questions until its model is known. "Remember off", which may itself be stored, goes out once,
 * and on I2C once more in single bytes.
 */

#include "protocol.h"

/* The first attempt may be spent on completing a half-sent command. Later attempts are brief. */
#define THOROUGH_ATTEMPTS	2
#define REDIRECTING_ATTEMPTS	8

/* An I2C panel that keeps refusing long transfers is too slow or too busy for them. */
#define MANY_REFUSALS		3

/* The first probe at a new speed may only complete what the bytes at wrong speeds have begun. */
#define SPEED_PROBES		3

/* At a wrong speed the panel receives garbage, so the likeliest speeds come first. */
const unsigned int mtxorb_likely_speeds[MTXORB_SPEEDS] = {
	19200, 115200, 9600, 57600, 38400, 76800, 28800, 4800, 2400, 1200,
};

static bool mtxorb_may_have(const struct mtxorb_search *search, enum mtxorb_feature feature)
{
	return !search->model || (search->model->features & feature);
}

/* This must come before any setting, which would be stored if the panel were in Remember mode. */
static int mtxorb_search_remember_off(struct mtxorb_port *port, struct mtxorb_search *search)
{
	if (search->remember_sent || !mtxorb_may_have(search, MTXORB_HAS_REMEMBER))
		return 0;
	search->remember_sent = true;

	return mtxorb_remember_off(port);
}

/*
 * Tells a silent panel where to reply. The panel may lack this command, so after the first attempts
 * it goes out only at each power of two. On I2C it is worth trying on any model.
 */
static int mtxorb_search_redirect(struct mtxorb_port *port, struct mtxorb_search *search)
{
	bool power_of_2 = !(search->attempts & (search->attempts - 1));

	if (!(port->i2c || mtxorb_may_have(search, MTXORB_HAS_REPLY_PORT)) ||
	    (search->attempts > REDIRECTING_ATTEMPTS && !power_of_2))
		return 0;

	return mtxorb_search_remember_off(port, search) ?: mtxorb_redirect_replies(port);
}

/* People press the keys of a panel that seems dead, and then the line never falls quiet. */
static int mtxorb_ask_with_keys_muted(struct mtxorb_port *port, struct mtxorb_search *search,
				      unsigned int start_ms, struct mtxorb_identity *found)
{
	static const u8 hold[] = { MTXORB_PREFIX, MTXORB_OP_REPEAT_MODE, MTXORB_REPEAT_HOLD };
	static const u8 mute[] = { MTXORB_PREFIX, MTXORB_OP_HOLD_KEYS };
	static const u8 unmute[] = {
		MTXORB_PREFIX, MTXORB_OP_CLEAR_KEYS, MTXORB_PREFIX, MTXORB_OP_SEND_KEYS,
	};
	int unmuted, ret = mtxorb_search_remember_off(port, search);

	/* On I2C the byte that was heard may have been a key, and not an answer. */
	if (!ret && port->i2c && mtxorb_may_have(search, MTXORB_HAS_REPLY_PORT))
		ret = mtxorb_search_redirect(port, search);
	/* In hold mode a key that is down does not repeat. */
	if (!ret && mtxorb_may_have(search, MTXORB_HAS_KEY_RELEASE))
		ret = mtxorb_port_send(port, hold, sizeof(hold), 0);
	ret = ret ?: mtxorb_port_send(port, mute, sizeof(mute), 0);
	if (ret)
		return ret;

	ret = mtxorb_ask_identity(port, start_ms, found);
	unmuted = port->i2c ? 0 : mtxorb_port_send(port, unmute, sizeof(unmute), 0);

	return ret ?: unmuted;
}

static int mtxorb_search_try(struct mtxorb_port *port, struct mtxorb_search *search,
			     unsigned int probes, int last_ms, struct mtxorb_identity *found)
{
	bool keys = mtxorb_may_have(search, MTXORB_HAS_KEYPAD);
	unsigned int start = port->ops->now_ms(port);
	int ret = mtxorb_probe(port, probes, last_ms);

	if (ret)
		return ret;

	/*
	 * A panel of unknown model is muted only when keys have spoilt its answers, and only after
	 * the other speeds have been tried. At a wrong speed, the commands can become a store.
	 */
	ret = keys && search->seen ? -EPROTO : mtxorb_ask_identity(port, start, found);
	if (keys && ret == -EPROTO && (search->seen || port->i2c || !search->find_speed))
		ret = mtxorb_ask_with_keys_muted(port, search, start, found);

	return ret;
}

/* Sends nothing but questions. If no speed works, the port is left at the speed that it had. */
static int mtxorb_search_speeds(struct mtxorb_port *port, int patience_ms,
				struct mtxorb_identity *found)
{
	unsigned int i, start, first = port->speed_or_address;

	for (i = 0; i < MTXORB_SPEEDS; i++) {
		start = port->ops->now_ms(port);
		if (mtxorb_likely_speeds[i] != first &&
		    !port->ops->move(port, mtxorb_likely_speeds[i]) &&
		    !mtxorb_probe(port, SPEED_PROBES, patience_ms) &&
		    !mtxorb_ask_identity(port, start, found))
			return 0;
	}

	return port->ops->move(port, first) ?: -ETIMEDOUT;
}

static int mtxorb_search_steps(struct mtxorb_port *port, struct mtxorb_search *search,
			       struct mtxorb_identity *found)
{
	bool find_speed = search->find_speed && !port->i2c, was_off = port->remember_is_off;
	int patience_ms = MTXORB_PROBE_ANSWER_MS;
	int ret;

	ret = mtxorb_search_try(port, search, MTXORB_FEW_PROBES, patience_ms, found);
	/* At a wrong speed, a held key is heard as noise. */
	if (ret != -ETIMEDOUT && !(ret == -EPROTO && find_speed))
		return ret;

	/* Each speed gets only one chance, so wait longer at each. */
	if (find_speed)
		patience_ms += port->reply_ms / 10;
	if (ret == -ETIMEDOUT)
		ret = mtxorb_search_redirect(port, search) ?:
		      mtxorb_search_try(port, search, MTXORB_FEW_PROBES, patience_ms, found);
	if (!ret)
		return 0;

	/* The panel was absent, in a long command or at another speed, and missed the commands. */
	port->remember_is_off = was_off;
	if (find_speed && (ret == -ETIMEDOUT || ret == -EPROTO))
		ret = mtxorb_search_speeds(port, patience_ms, found);
	search->find_speed = false;
	if (ret != -ETIMEDOUT || search->attempts >= THOROUGH_ATTEMPTS)
		return ret;

	return mtxorb_search_try(port, search, MTXORB_MANY_PROBES, MTXORB_PROBE_ANSWER_MS, found);
}

/*
 * An I2C panel that drops bytes may have had no whole command yet. Single bytes come second,
 * because a panel that wants each command in one transfer shows them as text.
 */
static int mtxorb_search_singly(struct mtxorb_port *port, struct mtxorb_search *search,
				struct mtxorb_identity *found)
{
	int ret;

	if (!search->tried_singly) {
		search->tried_singly = true;
		search->remember_sent = false;
		port->remember_is_off = false;
	}

	mtxorb_assume_drops(port, true);
	ret = mtxorb_search_steps(port, search, found);
	if (ret)
		mtxorb_assume_drops(port, false);

	return ret;
}

/*
 * Returns 0 and fills in @found if a panel has answered, -ETIMEDOUT for silence, -EPROTO for noise,
 * or the port's error. A write-only panel counts as found as soon as its port takes a byte.
 */
int mtxorb_search(struct mtxorb_port *port, struct mtxorb_search *search,
		  struct mtxorb_identity *found)
{
	/*
	 * After a fault, the first byte may complete a command that nobody meant. This byte is
	 * harmless: as an opcode it only asks a question, as a data lock it leaves commands
	 * unlocked, and it is neither a valid speed nor a valid address. A panel that is in no
	 * command shows the byte as text.
	 */
	static const u8 greeting = MTXORB_OP_READ_TYPE;
	static const u8 clear[] = { MTXORB_PREFIX, MTXORB_OP_CLEAR };
	bool greet = !search->attempts && !search->keep_screen;
	bool leaves_text = greet || search->find_speed;
	int ret = greet ? mtxorb_port_send_slowly(port, &greeting, 1) : 0;

	port->bytewise = search->single_bytes || port->drops_bytes ||
			 search->refusals >= MANY_REFUSALS;
	if (!ret && (!search->model || !(search->model->features & MTXORB_IS_WRITE_ONLY))) {
		ret = mtxorb_search_steps(port, search, found);
		if (mtxorb_may_drop(port, ret))
			ret = mtxorb_search_singly(port, search, found);
	}
	if (ret)
		search->refusals = 0;
	/* A panel that hears but cannot answer shows the greeting, and the wrong speeds. */
	if (ret == -ETIMEDOUT && !search->seen && leaves_text)
		ret = mtxorb_port_send(port, clear, sizeof(clear), 0) ?: ret;

	search->find_speed = false;
	/* After a port's error, such as an I2C NAK, the panel may come back freshly powered. */
	if (!ret || ret == -ETIMEDOUT || ret == -EPROTO)
		search->attempts++;
	else
		search->attempts = 0;

	return ret;
}
