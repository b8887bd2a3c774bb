/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Conversations with a panel: exchanges that take several steps and wait for replies. The driver
 * and mtxorbctl each supply a port, and share the conversations.
 */
#ifndef MTXORB_PORT_H
#define MTXORB_PORT_H

#include "commands.h"
#include "reply.h"

/* On I2C, the manual's pause before a read, and the size of the panel's output buffer */
#define MTXORB_I2C_READ_US	3000
#define MTXORB_I2C_BUFFER	16

struct mtxorb_port;

/**
 * struct mtxorb_port_ops - how conversations reach a panel; errors are negative
 * @send: sends bytes, and returns once they have left
 * @send_store: sends a storing command at the EEPROM's pace; a signal must not cut it short
 * @listen: returns how many bytes it received, at most @count. A serial port waits up to @ms for
 *	the first byte. An I2C port reads at once, and gets zeros if the panel has nothing to say.
 * @pause: sleeps
 * @now_ms: reads a clock, which may wrap round
 * @move: changes the host's side to another speed, or on I2C to another address
 * @key: takes a byte that arrived during a conversation and is no part of a reply
 */
struct mtxorb_port_ops {
	int (*send)(struct mtxorb_port *port, const u8 *bytes, size_t count);
	int (*send_store)(struct mtxorb_port *port, const u8 *bytes, size_t count);
	int (*listen)(struct mtxorb_port *port, u8 *bytes, size_t count, unsigned int ms);
	void (*pause)(struct mtxorb_port *port, unsigned int us);
	unsigned int (*now_ms)(struct mtxorb_port *port);
	int (*move)(struct mtxorb_port *port, unsigned int speed_or_address);
	void (*key)(struct mtxorb_port *port, u8 code);
};

/* A panel's answers to "read module type" and "read version number" */
struct mtxorb_identity {
	u8 type;
	u8 firmware;
};

/* The key codes that have been read from an I2C panel; see keys.c */
struct mtxorb_keys {
	u8 codes[3 * MTXORB_KEY_BUFFER];	/* those that have not been passed on yet */
	unsigned int count;
	u32 down;				/* mask of the keys that were passed on as down */
	bool flags_bit_7;			/* the firmware has shown where its flag is */
	bool flags_bit_0;
};

/* What an I2C panel makes of a command that is spread over several transfers */
enum mtxorb_splitting { MTXORB_SPLITTING_UNTRIED, MTXORB_SPLITTING_WORKS, MTXORB_SPLITTING_FAILS };

/**
 * struct mtxorb_port - the connection to one panel, and what conversations know about the panel
 * @ops: the owner's functions
 * @i2c: the panel is on I2C, where it sends nothing unless it is read
 * @speed_or_address: the serial speed in bits a second, or the 7-bit I2C address
 * @baud_base: for mtxorb_uart_can_make(); the owner sets this whenever it changes the speed
 * @reply_ms: how long the panel may take to answer
 * @id: the owner sets this once it has accepted the panel; zeros until then
 * @data_locks: mask of the MTXORB_LOCK_* that the owner has given the panel
 * @remember_is_off: "Remember off" has reached the panel, or is to be skipped
 * @out_of_sync: a transfer or a reply has failed, so the panel may be in mid-command
 * @customer_first: the first byte of the customer data as last read, or 0 if that is unknown
 * @bytewise: the I2C panel cannot take bytes in quick succession, so the owner sends them singly
 * @drops_bytes: the reason for @bytewise is that the panel acknowledges bytes and then loses them
 * @splitting: found out before the first long store on I2C
 * @keys: used on I2C only
 */
struct mtxorb_port {
	const struct mtxorb_port_ops *ops;
	bool i2c;
	unsigned int speed_or_address;
	unsigned int baud_base;
	unsigned int reply_ms;
	struct mtxorb_identity id;
	u8 data_locks;
	bool remember_is_off;
	bool out_of_sync;
	u8 customer_first;
	bool bytewise;
	bool drops_bytes;
	enum mtxorb_splitting splitting;
	struct mtxorb_keys keys;
};

/* How hard to try when a panel does not answer; each level includes those before it */
enum mtxorb_effort {
	MTXORB_EFFORT_ASK,		/* only ask, which changes nothing */
	MTXORB_EFFORT_REDIRECT,		/* tell the panel to reply on this port */
	MTXORB_EFFORT_THOROUGH,		/* complete even the longest command that it may be in */
};

/* port.c */
int mtxorb_port_send(struct mtxorb_port *port, const u8 *bytes, size_t count, unsigned int busy_us);
size_t mtxorb_slow_piece(const struct mtxorb_port *port, size_t count);
int mtxorb_port_send_slowly(struct mtxorb_port *port, const u8 *bytes, size_t count);
int mtxorb_hear(struct mtxorb_port *port, int ms);
int mtxorb_ask(struct mtxorb_port *port, const u8 *bytes, size_t count, struct mtxorb_reply *reply);
int mtxorb_exchange(struct mtxorb_port *port, const u8 *bytes, size_t count,
		    struct mtxorb_reply *reply);
int mtxorb_ping(struct mtxorb_port *port);
int mtxorb_send_store(struct mtxorb_port *port, const u8 *bytes, size_t count);
u8 mtxorb_fence_opcode(const struct mtxorb_port *port);
int mtxorb_poll_keys(struct mtxorb_port *port);

/* keys.c */
void mtxorb_key_received(struct mtxorb_port *port, u8 code);
void mtxorb_keys_pass_on(struct mtxorb_port *port);

/* identify.c */
#define MTXORB_IDENTITY_QUESTIONS	5
#define MTXORB_PROBE_ANSWER_MS		60

/*
 * A probe is a question of two bytes. MTXORB_FEW_PROBES supply the missing arguments of any command
 * except a store. Twice MTXORB_FEW_PROBES plus MTXORB_MANY_PROBES supply those of the longest
 * store.
 */
#define MTXORB_FEW_PROBES		6
#define MTXORB_MANY_PROBES		(MTXORB_COMMAND_MAX / 2 - 2 * MTXORB_FEW_PROBES)

extern const u8 mtxorb_identity_questions[MTXORB_IDENTITY_QUESTIONS];

bool mtxorb_identity_agrees(const u8 *answers);
void mtxorb_assume_drops(struct mtxorb_port *port, bool drops);
bool mtxorb_may_drop(const struct mtxorb_port *port, int error);
int mtxorb_probe(struct mtxorb_port *port, unsigned int probes, int last_ms);
int mtxorb_ask_identity(struct mtxorb_port *port, unsigned int start_ms,
			struct mtxorb_identity *found);
int mtxorb_remember_off(struct mtxorb_port *port);
int mtxorb_redirect_replies(struct mtxorb_port *port);
int mtxorb_identify(struct mtxorb_port *port, enum mtxorb_effort effort,
		    struct mtxorb_identity *found);

/* search.c */
#define MTXORB_SPEEDS	10

extern const unsigned int mtxorb_likely_speeds[MTXORB_SPEEDS];

/* The state of the driver's search for a panel, from one attempt to the next */
struct mtxorb_search {
	const struct mtxorb_model *model;	/* NULL if the panel may be of any model */
	bool seen;		/* the last panel that answered was of that model */
	bool find_speed;	/* the other standard speeds are still to be tried */
	bool keep_screen;	/* no fault has happened yet, and the screen must not change */
	bool single_bytes;	/* the bus moves only one byte in each transfer */
	bool remember_sent;	/* "Remember off" has been sent, perhaps unheard */
	bool tried_singly;	/* a silent I2C panel has been sought with single bytes */
	unsigned int refusals;	/* I2C transfers refused since the last good refresh */
	unsigned int attempts;	/* since the panel went missing, or its port last failed */
};

int mtxorb_search(struct mtxorb_port *port, struct mtxorb_search *search,
		  struct mtxorb_identity *found);

/* store.c */
int mtxorb_store(struct mtxorb_port *port, const struct mtxorb_model *model,
		 const struct mtxorb_message *message);

/* customer.c */
int mtxorb_customer_read(struct mtxorb_port *port, u8 *data);
int mtxorb_customer_write(struct mtxorb_port *port, unsigned int offset, const u8 *bytes,
			  size_t count);

#endif
