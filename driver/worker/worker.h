/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The worker is an ordered workqueue, one for each panel, and it alone uses the wire. It sends the
 * difference between the wanted state and what the panel shows, one short chunk at a time. Between
 * two chunks it runs requests, which are functions that other threads wait for.
 */
#ifndef MTXORB_WORKER_H
#define MTXORB_WORKER_H

#include <linux/completion.h>
#include <linux/kfifo.h>
#include <linux/ktime.h>
#include <linux/wait.h>

#include "../state/state.h"

/* No function of a transport may take longer than this. */
#define MTXORB_BUS_TIMEOUT	HZ

/*
 * At most this many bytes are on their way to the panel, so an LED command waits behind no more.
 * The same limit applies to the bytes that reach a busy panel, whose buffer may hold only 80.
 */
#define MTXORB_MAX_AHEAD	32

enum mtxorb_status { MTXORB_OFFLINE, MTXORB_ONLINE, MTXORB_SUSPENDED, MTXORB_GONE };

enum mtxorb_statistic {
	MTXORB_STAT_TX_BYTES,
	MTXORB_STAT_RX_BYTES,
	MTXORB_STAT_RETRIES,
	MTXORB_STAT_RESYNCS,
	MTXORB_STAT_EEPROM_WRITES,
	MTXORB_STATS
};

/**
 * struct mtxorb_transport - moves bytes; only the worker calls these functions
 * @bustype: BUS_* for the input device
 * @single_bytes: the bus moves only one byte in each transfer
 * @write: queues all of the bytes, or fails
 * @drain: waits until the queued bytes have left; optional
 * @queued: returns how many bytes have not left yet; optional
 * @read: fetches bytes from I2C. A serial transport calls mtxorb_receive() instead.
 * @move: changes to another serial speed, or to another 7-bit I2C address
 * @baud_base: returns the port's figure for mtxorb_uart_can_make(); optional
 */
struct mtxorb_transport {
	u16 bustype;
	bool single_bytes;
	int (*write)(void *bus, const u8 *bytes, size_t count);
	int (*drain)(void *bus);
	unsigned int (*queued)(void *bus);
	int (*read)(void *bus, u8 *bytes, size_t count);
	int (*move)(void *bus, unsigned int speed_or_address);
	unsigned int (*baud_base)(void *bus);
};

/**
 * struct mtxorb_link - the transport, and the bytes that it has received
 * @transport: moves the bytes
 * @bus: the argument for the transport's functions
 * @may_lose_opcode: if one of the last bytes was lost, the next byte would become an opcode
 * @may_lose_number: the next byte could become the number of an output in the same way
 * @exclusive: the conversation must not be interrupted, even for an output that is owed
 * @wire_free: when the last byte that was written should have left
 * @panel_ready: when the panel should have carried that byte out
 * @undrained: how many bytes have been written since the last drain, up to a limit
 * @key_read: a conversation has read a key since the last poll was scheduled
 * @wait: the worker waits here for @input
 * @lock: guards the members below
 * @queueing: received bytes go to @input; otherwise they are reported as keys
 * @line_error: a byte has been dropped for a line error since @queueing was set
 * @input: the bytes that a conversation has not read yet
 */
struct mtxorb_link {
	const struct mtxorb_transport *transport;
	void *bus;
	bool may_lose_opcode;
	bool may_lose_number;
	bool exclusive;
	ktime_t wire_free;
	ktime_t panel_ready;
	unsigned int undrained;
	bool key_read;
	wait_queue_head_t wait;
	struct mutex lock; /* guards the received bytes, and the state of the keypad */
	bool queueing;
	bool line_error;

	DECLARE_KFIFO(input, u8, 1024);
};

/**
 * struct mtxorb_health - finding the panel, and refreshing it
 * @listener: starts a search when the panel goes offline
 * @connect: makes one attempt to find the panel
 * @refresh: checks that the panel answers, and sends everything again
 * @refresh_ms: the sysfs attribute of that name
 * @attempts: how many attempts have failed since the panel last answered
 * @rejections: how many of those have heard noise or an unfit panel, up to a limit
 * @search: what one attempt passes on to the next
 * @announced: MTXORB_EVENT_MODEL has been sent
 * @was_online: the panel has been online before
 * @complained: the log says that the panel is missing
 * @first_search: completed once the panel has answered, or FAIR_ATTEMPTS attempts have failed
 * @error: why the panel is not online
 */
struct mtxorb_health {
	struct notifier_block listener;
	struct delayed_work connect;
	struct delayed_work refresh;
	unsigned int refresh_ms;
	unsigned int attempts;
	unsigned int rejections;
	struct mtxorb_search search;
	bool announced;
	bool was_online;
	bool complained;
	struct completion first_search;
	int error;
};

/**
 * struct mtxorb_update - what the panel shows, and the bytes that are on their way to it
 * @changes: counts changes to the wanted screen. display.lock guards this and the next five.
 * @taken: @changes when the latest frame was taken
 * @hurry: somebody is waiting for the screen to be drawn
 * @finished: the last change does not look like half of a redraw
 * @first_change: jiffies at the first change since the latest frame
 * @last_change: jiffies at the last change
 * @drawn: @taken of the latest frame that has been sent completely
 * @wait: woken when @drawn, the status or a data lock changes
 * @listener: wakes the worker when the wanted state changes
 * @work: sends the next chunk. Only the worker uses the members from here on.
 * @settle: starts @work once the writer has paused
 * @frame: the latest frame, which is a snapshot of the wanted screen in the panel's own codes
 * @shown: what the panel will show after @plan
 * @plan: the bytes that draw @frame
 * @sent: how many chunks of @plan have been sent
 * @empty_at: jiffies when the last frame was taken that changed nothing
 * @awaited: somebody waits for @frame, so the transport is drained after it
 * @stale: @shown has been forgotten since @plan was made
 * @forget_due: @shown is to be forgotten once @plan has been sent
 * @refresh: what earlier refreshes have sent
 * @darkened: "backlight off" has been sent
 */
struct mtxorb_update {
	unsigned long changes;
	unsigned long taken;
	bool hurry;
	bool finished;
	unsigned long first_change;
	unsigned long last_change;
	unsigned long drawn;
	wait_queue_head_t wait;
	struct notifier_block listener;

	struct work_struct work;
	struct delayed_work settle;
	struct mtxorb_frame frame;
	struct mtxorb_shown shown;
	struct mtxorb_plan plan;
	unsigned int sent;
	unsigned long empty_at;
	bool awaited;
	bool stale;
	bool forget_due;
	struct mtxorb_refresh refresh;
	bool darkened;
};

/**
 * struct mtxorb_delivery - getting the outputs' commands to the panel
 * @listener: hears of new commands, and of the panel's return
 * @confirm: confirms the commands for which nobody waits
 * @sent_at: jiffies when the owed outputs were last sent in the middle of a conversation
 */
struct mtxorb_delivery {
	struct notifier_block listener;
	struct delayed_work confirm;
	unsigned long sent_at;
};

/* request.c */
typedef int (*mtxorb_request_fn)(struct mtxorb *mo, void *arg);

int mtxorb_can_command(const struct mtxorb *mo);
bool mtxorb_on_worker(const struct mtxorb *mo);
#define mtxorb_assert_worker(mo)	lockdep_assert(mtxorb_on_worker(mo))
int mtxorb_call(struct mtxorb *mo, mtxorb_request_fn fn, void *arg);
void mtxorb_call_uninterruptible(struct mtxorb *mo, mtxorb_request_fn fn);
int mtxorb_request(struct mtxorb *mo, mtxorb_request_fn fn, void *arg);

/* receive.c */
void mtxorb_receive(struct mtxorb *mo, const u8 *bytes, size_t count);
void mtxorb_receive_error(struct mtxorb *mo);
void mtxorb_receive_key(struct mtxorb *mo, u8 code);
void mtxorb_queue_input(struct mtxorb *mo, bool queueing);
void mtxorb_discard_input(struct mtxorb *mo);
void mtxorb_discard_keys(struct mtxorb *mo);

/* status.c */
void mtxorb_set_status(struct mtxorb *mo, enum mtxorb_status status);
int mtxorb_end_conversation(struct mtxorb *mo, int result);

/* pace.c */
void mtxorb_pause(s64 us);
u64 mtxorb_wire_ns(const struct mtxorb *mo, unsigned int count);
void mtxorb_pace_yield_to_pulse(struct mtxorb *mo, unsigned int count);
void mtxorb_pace_wait(struct mtxorb *mo, unsigned int count);
void mtxorb_pace_wait_idle(struct mtxorb *mo);
void mtxorb_pace_note(struct mtxorb *mo, ktime_t start, unsigned int count, unsigned int busy_us);
void mtxorb_pace_note_read(struct mtxorb *mo);

/* owed.c */
#define MTXORB_OUTPUT_COMMAND	3

u8 *mtxorb_put_output(const struct mtxorb *mo, unsigned int output, u8 *next);
bool mtxorb_owed_may_be_sent(const struct mtxorb *mo);
unsigned long mtxorb_owed_due(const struct mtxorb *mo);
size_t mtxorb_owed_take(struct mtxorb *mo, u8 bytes[MTXORB_GPOS * MTXORB_OUTPUT_COMMAND]);

/* link.c */
unsigned int mtxorb_reply_ms(void);
void mtxorb_link_init(struct mtxorb *mo, const struct mtxorb_transport *transport, void *bus);
int mtxorb_send_no_reply(struct mtxorb *mo, const u8 *bytes, size_t count, unsigned int busy_us);
int mtxorb_drain(struct mtxorb *mo);
int mtxorb_send_opcode(struct mtxorb *mo, u8 opcode);

/* settings.c */
int mtxorb_settings_send(struct mtxorb *mo, unsigned long which);

/* outputs.c */
void mtxorb_delivery_init(struct mtxorb *mo);
int mtxorb_output_command(struct mtxorb *mo, unsigned int output, bool on);
int mtxorb_output_drive(struct mtxorb *mo, unsigned int output, bool on);
int mtxorb_output_pulse(struct mtxorb *mo, struct mtxorb_borrower *borrower, unsigned int output,
			bool on, u32 ms);
int mtxorb_outputs_flush(struct mtxorb *mo);
int mtxorb_outputs_come_to_rest(struct mtxorb *mo);

/* update.c */
void mtxorb_update_init(struct mtxorb *mo);
void mtxorb_update(struct mtxorb *mo);
void mtxorb_forget(struct mtxorb *mo, bool no_clear);
int mtxorb_update_now(struct mtxorb *mo);
int mtxorb_flush(struct mtxorb *mo);

/* keys.c */
void mtxorb_keys_init(struct mtxorb *mo);
int mtxorb_keys_start(struct mtxorb *mo, void *arg);
void mtxorb_keys_wanted(struct mtxorb *mo);

/* data-locks.c */
int mtxorb_data_locks_send(struct mtxorb *mo, u8 locks, bool store);
void mtxorb_data_locks_note(struct mtxorb *mo, u8 locks);
void mtxorb_data_locks_lift(struct mtxorb *mo);

/* eeprom.c */
int mtxorb_eeprom_store(struct mtxorb *mo, const struct mtxorb_message *message);
int mtxorb_eeprom_read_customer(struct mtxorb *mo, u8 *data);
int mtxorb_eeprom_write_customer(struct mtxorb *mo, unsigned int offset, const u8 *bytes,
				 size_t count);

/* health.c */
void mtxorb_health_init(struct mtxorb *mo);
void mtxorb_schedule_refresh(struct mtxorb *mo);

#endif
