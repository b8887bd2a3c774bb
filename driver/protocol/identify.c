// SPDX-License-Identifier: GPL-2.0
/*
 * Getting in sync with a panel in any state, and asking what it is.
 *
 * The panel may be waiting for the rest of a command, at worst for the 160 bytes of a start-up
 * screen. It may send its replies to its other port. Keys and the replies to earlier questions may
 * be on their way. Its Remember mode may be on, in which every setting is stored.
 */

#include "protocol.h"

#define FEWEST_PROBES	2
#define QUIET_MS	50U
/* Late answers come as far apart as the probes were sent. This outlasts the longest such gap. */
#define LONG_QUIET_MS	(3U * MTXORB_PROBE_ANSWER_MS)
#define NOISY_MS	1500
#define ASK_ROUNDS	3

/* The questions in one I2C transfer that show whether the panel drops bytes */
#define BURST		8
#define BURST_ROUNDS	2

/* A held key repeats five times a second, unless the panel is in hold mode. */
#define REPEAT_GAP_MS	300
#define MOST_REPEATS	4

/*
 * One model's firmware byte is another model's type, so answers that lag behind their questions
 * must not be accepted. In this order, lagging answers fail mtxorb_identity_agrees(), unless all
 * five are equal. Each byte is asked for more than once, since an answer is not corrupted in the
 * same way twice.
 */
const u8 mtxorb_identity_questions[MTXORB_IDENTITY_QUESTIONS] = {
	MTXORB_OP_READ_TYPE, MTXORB_OP_READ_VERSION, MTXORB_OP_READ_VERSION,
	MTXORB_OP_READ_TYPE, MTXORB_OP_READ_TYPE,
};

/* Five equal answers agree too. Only a long silence afterwards shows that they were not stale. */
bool mtxorb_identity_agrees(const u8 *answers)
{
	return answers[0] == answers[3] && answers[0] == answers[4] && answers[1] == answers[2];
}

/*
 * An I2C panel that refuses a probe but takes its second byte alone is sent its bytes singly from
 * then on. A panel that has just been powered up, or a glitch, can look the same once, so the panel
 * has to do it twice in a row.
 */
static int mtxorb_send_probe(struct mtxorb_port *port)
{
	static const u8 probe[] = { MTXORB_PREFIX, MTXORB_OP_READ_VERSION };
	unsigned int tries;
	int ret;

	for (tries = 0; tries < 2; tries++) {
		ret = mtxorb_port_send_slowly(port, probe, sizeof(probe));
		if (!ret || !port->i2c || port->bytewise)
			return ret;

		ret = mtxorb_port_send_slowly(port, &probe[1], 1);
		if (ret)
			return ret;
	}
	port->bytewise = true;

	return 0;
}

/*
 * Asks for the version until any byte is heard, and waits @last_ms after the last try. The bytes
 * go at the EEPROM's pace, because the panel may take them for the rest of a storing command.
 */
int mtxorb_probe(struct mtxorb_port *port, unsigned int probes, int last_ms)
{
	int ret = -ETIMEDOUT;

	while (ret == -ETIMEDOUT && probes--)
		ret = mtxorb_send_probe(port) ?: mtxorb_hear(port, probes ? 0 : last_ms);

	return min(ret, 0);
}

/* Like mtxorb_hear(), but passes over a few repeats of the key @held, unless that is 0. */
static int mtxorb_hear_past(struct mtxorb_port *port, int ms, u8 held)
{
	unsigned int repeats = 0;
	int ret;

	do {
		ret = mtxorb_hear(port, ms);
	} while (ret == held && ++repeats < MOST_REPEATS);

	return ret;
}

/* Discards input until there has been none but @held for @ms. Returns how many were not @held. */
static int mtxorb_discard_until_quiet(struct mtxorb_port *port, unsigned int ms, u8 held)
{
	unsigned int now = port->ops->now_ms(port), start = now, quiet_since = now;
	int ret, count = 0;

	while ((ret = mtxorb_hear(port, ms)) > 0) {
		now = port->ops->now_ms(port);
		if (now - start >= NOISY_MS)
			break;
		if (ret != held) {
			quiet_since = now;
			count++;
		} else if (now - quiet_since >= ms) {
			return count;
		}
	}

	if (ret == -ETIMEDOUT)
		return count;
	/* The line has not fallen quiet in time. */
	if (ret > 0)
		return -EPROTO;

	return ret;
}

/* Some manuals say that this command is itself stored, so it is not sent again without need. */
int mtxorb_remember_off(struct mtxorb_port *port)
{
	static const u8 command[] = { MTXORB_PREFIX, MTXORB_OP_REMEMBER, 0 };
	int ret;

	if (port->remember_is_off)
		return 0;

	ret = mtxorb_port_send(port, command, sizeof(command), MTXORB_STORE_BYTE_US);
	port->remember_is_off = !ret;

	return ret;
}

/* Tells the panel to reply on the host's port. Remember must be off, or this is stored. */
int mtxorb_redirect_replies(struct mtxorb_port *port)
{
	const u8 command[] = {
		MTXORB_PREFIX, MTXORB_OP_REPLY_PORT,
		port->i2c ? MTXORB_REPLY_TO_I2C : MTXORB_REPLY_TO_SERIAL,
	};

	return mtxorb_port_send(port, command, sizeof(command), 0);
}

/* Returns -EAGAIN if the answers cannot be trusted. @held is a key that is repeating, or 0. */
static int mtxorb_ask_identity_once(struct mtxorb_port *port, u8 held,
				    struct mtxorb_identity *found)
{
	u8 answers[MTXORB_IDENTITY_QUESTIONS];
	unsigned int i;
	bool doubtful;
	int ret;

	for (i = 0; i < sizeof(answers); i++) {
		const u8 question[] = { MTXORB_PREFIX, mtxorb_identity_questions[i] };

		ret = mtxorb_port_send(port, question, 2, port->i2c ? MTXORB_I2C_READ_US : 0) ?:
		      mtxorb_hear_past(port, port->reply_ms, held);
		if (ret < 0)
			return ret;
		answers[i] = ret;
	}

	/*
	 * If a key was taken for an answer, a byte is left over. So silence must follow. Answers
	 * that are alike or name no model may be the repeats of a held key at a wrong speed.
	 */
	doubtful = answers[0] == answers[1] || !mtxorb_model_by_type(answers[0]);
	ret = mtxorb_discard_until_quiet(port, doubtful ? REPEAT_GAP_MS : QUIET_MS, held);
	if (ret < 0)
		return ret;
	if (ret || !mtxorb_identity_agrees(answers) || (held && answers[0] == held))
		return -EAGAIN;

	*found = (struct mtxorb_identity){ .type = answers[0], .firmware = answers[1] };
	port->out_of_sync = false;

	return 0;
}

/* On a slow line the questions take so long that a held key always repeats among the answers. */
static int mtxorb_ask_identity_past_a_key(struct mtxorb_port *port, struct mtxorb_identity *found)
{
	int held = port->i2c ? 0 : mtxorb_hear(port, REPEAT_GAP_MS);

	if (held <= 0 || !mtxorb_is_key(held) || mtxorb_ask_identity_once(port, held, found))
		return -EPROTO;

	return 0;
}

/* The longer the panel has been probed since @start_ms, the later its last answers may come. */
static int mtxorb_ask_identity_in_rounds(struct mtxorb_port *port, unsigned int start_ms,
					 struct mtxorb_identity *found)
{
	unsigned int round, took = port->ops->now_ms(port) - start_ms;
	unsigned int quiet_ms = took < QUIET_MS ? QUIET_MS : min(took, LONG_QUIET_MS);
	int ret = mtxorb_discard_until_quiet(port, quiet_ms, 0);

	for (round = 0; ret >= 0 && round < ASK_ROUNDS; round++) {
		ret = mtxorb_ask_identity_once(port, 0, found);
		if (ret == -EPROTO)
			return mtxorb_ask_identity_past_a_key(port, found);
		if (ret != -EAGAIN)
			return ret;
		ret = 0;
	}

	return ret ?: mtxorb_ask_identity_past_a_key(port, found);
}

void mtxorb_assume_drops(struct mtxorb_port *port, bool drops)
{
	port->drops_bytes = drops;
	port->bytewise = drops;
}

/* Returns whether a search that has ended with @error is worth repeating with single bytes. */
bool mtxorb_may_drop(const struct mtxorb_port *port, int error)
{
	return port->i2c && !port->bytewise && (error == -ETIMEDOUT || error == -EPROTO);
}

/* Whichever bytes of these questions are lost, the rest can only be shown as text. */
static bool mtxorb_answers_burst(struct mtxorb_port *port, u8 type)
{
	unsigned int i, answers = 0;
	u8 questions[2 * BURST];
	int ret;

	for (i = 0; i < sizeof(questions); i++)
		questions[i] = i % 2 ? MTXORB_OP_READ_TYPE : MTXORB_PREFIX;
	ret = mtxorb_port_send(port, questions, sizeof(questions), MTXORB_I2C_READ_US);

	/* Keys may come among the answers. */
	for (i = 0; ret >= 0 && answers < BURST && i < BURST + MTXORB_KEY_BUFFER; i++) {
		ret = mtxorb_hear(port, answers ? MTXORB_PROBE_ANSWER_MS : port->reply_ms);
		answers += ret == type;
	}

	return answers == BURST;
}

/*
 * An I2C panel may acknowledge every byte and still lose some of those that come close together.
 * Only missing answers show that. A glitch looks the same once, so it has to happen twice.
 */
static int mtxorb_check_for_drops(struct mtxorb_port *port, struct mtxorb_identity *found)
{
	bool sent_singly = port->bytewise;
	unsigned int round, start;
	int ret = 0;

	for (round = 0; !ret && round < BURST_ROUNDS; round++) {
		mtxorb_assume_drops(port, false);
		if (mtxorb_answers_burst(port, found->type))
			return 0;

		mtxorb_assume_drops(port, true);
		start = port->ops->now_ms(port);
		ret = mtxorb_probe(port, MTXORB_FEW_PROBES, port->reply_ms) ?:
		      mtxorb_ask_identity_in_rounds(port, start, found);
	}
	mtxorb_assume_drops(port, !ret);
	/* "Remember off" may have lost a byte too. */
	if (!sent_singly)
		port->remember_is_off = false;

	return ret;
}

/* Asks a panel that has answered a probe what it is, and on I2C finds out how to send to it. */
int mtxorb_ask_identity(struct mtxorb_port *port, unsigned int start_ms,
			struct mtxorb_identity *found)
{
	int ret = mtxorb_ask_identity_in_rounds(port, start_ms, found);

	if (ret || !port->i2c || (port->bytewise && !port->drops_bytes))
		return ret;

	return mtxorb_check_for_drops(port, found);
}

/* A panel in mid-command may swallow "Remember off", so that does not count as sent afterwards. */
static int mtxorb_probe_redirected(struct mtxorb_port *port, unsigned int probes)
{
	int ret = mtxorb_remember_off(port) ?: mtxorb_redirect_replies(port) ?:
		  mtxorb_probe(port, probes, MTXORB_PROBE_ANSWER_MS);

	port->remember_is_off = false;

	return ret;
}

static int mtxorb_identify_steps(struct mtxorb_port *port, enum mtxorb_effort effort,
				 struct mtxorb_identity *found)
{
	bool thorough = effort == MTXORB_EFFORT_THOROUGH;
	unsigned int probes = thorough ? MTXORB_FEW_PROBES : FEWEST_PROBES;
	unsigned int start = port->ops->now_ms(port);
	int ret = mtxorb_probe(port, probes, MTXORB_PROBE_ANSWER_MS);

	/* On I2C the byte may have been a key, from a panel that replies on its serial port. */
	if (!ret && port->i2c)
		ret = min(mtxorb_discard_until_quiet(port, QUIET_MS, 0), 0) ?:
		      mtxorb_probe(port, 1, MTXORB_PROBE_ANSWER_MS);
	if (ret == -ETIMEDOUT && effort != MTXORB_EFFORT_ASK)
		ret = mtxorb_probe_redirected(port, probes);
	if (ret == -ETIMEDOUT && thorough) {
		ret = mtxorb_probe(port, MTXORB_MANY_PROBES, MTXORB_PROBE_ANSWER_MS);
		if (ret == -ETIMEDOUT)
			ret = mtxorb_probe_redirected(port, probes);
	}

	return ret ?: mtxorb_ask_identity(port, start, found);
}

/* A panel that answers gets nothing but questions, so its screen and its modes stay as they are. */
int mtxorb_identify(struct mtxorb_port *port, enum mtxorb_effort effort,
		    struct mtxorb_identity *found)
{
	int ret = mtxorb_identify_steps(port, effort, found);

	if (!mtxorb_may_drop(port, ret))
		return ret;

	mtxorb_assume_drops(port, true);
	ret = mtxorb_identify_steps(port, effort, found);
	if (ret)
		mtxorb_assume_drops(port, false);

	return ret;
}
