// SPDX-License-Identifier: GPL-2.0
/*
 * The timing of the panel's ports, as a discrete-event simulation. link_advance() runs every event
 * that became due since the last call, in order and each at its own time. If the process wakes
 * late, the results are therefore delayed but not changed.
 *
 * The one thing that the emulator cannot know is when the host sent a byte. A correctly paced
 * stream looks like a burst if any process on the way was descheduled. So a byte takes effect no
 * sooner than the wire allows, but the firmware's work on the byte is counted from the earliest
 * time at which the host may have sent it. A sender loses bytes only if it is too fast even by that
 * measure.
 */
#include <string.h>

#include "internal.h"

/* The emulator cannot see a stall in the sender, so it always allows for one of this length. */
#define SENDER_SLACK		(40 * EMU_MS)
/* How far the bytes of a store may get ahead of the EEPROM's writing before they are dropped. */
#define STORE_SLACK	(6 * EMU_STORE_COST)

static uint64_t later(uint64_t a, uint64_t b)
{
	return a > b ? a : b;
}

static uint64_t sooner(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

void link_push(struct link_queue *queue, struct link_byte byte)
{
	if (queue->count < LINK_QUEUE)
		queue->bytes[(queue->head + queue->count++) % LINK_QUEUE] = byte;
}

static struct link_byte pop(struct link_queue *queue)
{
	struct link_byte byte = queue->bytes[queue->head];

	queue->head = (queue->head + 1) % LINK_QUEUE;
	queue->count--;
	return byte;
}

static uint64_t frame_time_at(uint32_t speed)
{
	return UART_FRAME_BITS * EMU_SECOND / speed;
}

static uint64_t frame_time(const struct link *link)
{
	return frame_time_at(link->panel.setting[EMU_SPEED]);
}

static bool speed_matches(const struct link *link, uint64_t speed)
{
	uint64_t own = link->panel.setting[EMU_SPEED];

	return link->any_speed || (later(own, speed) - sooner(own, speed)) * 100 <= speed * 3;
}

bool link_silent(const struct link *link)
{
	return link->now < link->faults.silent_until;
}

void link_reset_counters(struct link *link)
{
	memset(&link->counters, 0, sizeof(link->counters));
	memset(&link->panel.counters, 0, sizeof(link->panel.counters));
}

/* Switching on a panel that is already on is a power cycle. */
void link_power(struct link *link, bool on)
{
	link->input.count = 0;
	link->output.count = 0;
	link->to_host.busy = false;
	link->to_panel.receiver.receiving = false;
	link->command_garbled = false;
	link->bus.count = 0;
	link->transfer_ended = false;
	link->i2c_count = 0;
	link->firmware_free_at = 0;
	link->eeprom_free_at = 0;
	link->last_departure = 0;
	link->restart_at = EMU_NEVER;
	link->replug_at = EMU_NEVER;
	link->panel.now = link->now;
	if (on)
		emu_power_on(&link->panel, link->now);
	else
		emu_power_off(&link->panel);
}

/* Replaces the current panel with a copy of @panel, and switches the new panel on. */
void link_fit(struct link *link, const struct emu_panel *panel)
{
	bool executed[EMU_OPS];

	memcpy(executed, link->panel.executed, sizeof(executed));
	link->panel = *panel;
	memcpy(link->panel.executed, executed, sizeof(executed));
	memset(&link->faults, 0, sizeof(link->faults));
	memset(&link->to_panel, 0, sizeof(link->to_panel));
	memset(&link->to_host, 0, sizeof(link->to_host));
	link->wire.count = 0;
	link->wire_free_at = 0;
	link->bus_free_at = 0;
	link_power(link, true);
	link_reset_counters(link);
}

/* Returns whether the last byte of a speed command (FE 39 or FE A4) is among @bytes. */
static bool changes_speed(struct link *link, const uint8_t *bytes, size_t size)
{
	uint8_t *recent = link->recent;
	bool found = false;

	for (size_t i = 0; i < size; i++) {
		found |= recent[1] == EMU_PREFIX && recent[2] == 0x39;
		found |= recent[0] == EMU_PREFIX && recent[1] == 0xa4;
		memmove(recent, recent + 1, 2);
		recent[2] = bytes[i];
	}
	return found;
}

/*
 * Puts @bytes on the wire. The host sent them at some time after @since, and at @since its port was
 * set to @former_speed. A pty does not wait for its output to drain, so a host that sends a speed
 * command may already have switched to the new speed. Bytes that arrive with such a command are
 * therefore accepted at either speed.
 */
void link_receive(struct link *link, const uint8_t *bytes, size_t size, uint64_t since,
		  uint32_t former_speed)
{
	struct link_byte byte = {
		.time = link->now,
		.earliest = since,
		.speeds = { link->host_speed, link->host_speed },
		.port = EMU_PORT_SERIAL,
	};

	if (changes_speed(link, bytes, size))
		byte.speeds[1] = former_speed;
	for (size_t i = 0; i < size; i++) {
		byte.value = bytes[i];
		link_push(&link->wire, byte);
	}
}

void link_noise_in(struct link *link, unsigned int count)
{
	struct link_byte byte = {
		.time = link->now,
		.earliest = link->now,
		.speeds = { link->panel.setting[EMU_SPEED] },
		.port = EMU_PORT_SERIAL,
	};

	while (count--) {
		byte.value = fault_random(&link->seed);
		link_push(&link->wire, byte);
	}
}

/* Appends bytes to the output queue, for the port that replies currently go to. */
static void link_send(struct link *link, const uint8_t *bytes, unsigned int size, uint64_t ready)
{
	bool serial = link->panel.setting[EMU_SERIAL];
	struct link_byte byte = {
		.speeds = { link->panel.setting[EMU_SPEED] },
		.port = serial ? EMU_PORT_SERIAL : EMU_PORT_I2C,
	};

	if (link->output.count + size > LINK_QUEUE)
		return;
	for (unsigned int i = 0; i < size; i++) {
		byte.value = bytes[i];
		for (unsigned int n = fault_apply(link->faults.out, &link->seed, &byte.value);
		     n; n--) {
			byte.time = later(link->last_departure, ready);
			if (serial)
				byte.time += frame_time(link);
			link->last_departure = byte.time;
			link_push(&link->output, byte);
		}
	}
}

void link_send_keys(struct link *link)
{
	link_send(link, link->panel.reply, link->panel.reply_size, link->now);
}

void link_noise_out(struct link *link, unsigned int count)
{
	while (count--) {
		uint8_t byte = fault_random(&link->seed);

		link_send(link, &byte, 1, link->now);
	}
}

/*
 * Queues the reply, which took the firmware @work nanoseconds to produce, counted from @since. A
 * 1-Wire search sends the packet for each device as soon as that device is found.
 */
static void send_reply(struct link *link, uint64_t since, uint64_t work)
{
	const struct emu_panel *panel = &link->panel;
	struct faults *faults = &link->faults;
	unsigned int pieces = panel->search_packets ? panel->search_packets : 1;
	unsigned int piece = panel->reply_size / pieces;
	unsigned int size = panel->reply_size;
	bool restart = faults->restart_in_search && panel->search_packets;
	bool late = faults->late_replies;
	uint64_t start = since + (late ? faults->late_by : 0);

	if (faults->cut || restart)
		size /= 2;
	faults->cut = false;

	for (unsigned int i = 0; i * piece < size; i++)
		link_send(link, &panel->reply[i * piece], sooner(piece, size - i * piece),
			  later(link->now, start + work * (i + 1) / pieces));

	if (late) {
		faults->late_replies--;
		faults->late_until = link->last_departure;
	}
	if (restart) {
		faults->restart_in_search = false;
		link->restart_at = later(link->last_departure, link->now);
		link->firmware_free_at = link->restart_at;
	}
}

/*
 * Gives @byte to the firmware, and returns the cost. A command with a garbled byte in it runs like
 * any other, but is never a violation, because the host did not send that command.
 */
static uint64_t feed(struct link *link, struct link_byte byte)
{
	struct emu_panel *panel = &link->panel;
	uint64_t violations = panel->counters.violations;
	bool garbled = byte.garbled || (link->command_garbled && emu_midcommand(panel));
	uint8_t glass[sizeof(panel->glass)];
	uint64_t cost;

	memcpy(glass, panel->glass, sizeof(glass));
	cost = emu_feed(panel, byte.value, byte.port, link->now);
	if (memcmp(glass, panel->glass, sizeof(glass)) != 0)
		link->counters.glass_changed_at = link->now;

	if (garbled) {
		panel->counters.violations = violations;
		if (!violations)
			panel->counters.violation[0] = '\0';
	}
	link->command_garbled = garbled && emu_midcommand(panel);
	return cost;
}

/* With i2c-transfers=whole, a command does not outlast its transfer. */
static void drop_unfinished_command(struct link *link)
{
	struct emu_parser *parser = &link->panel.parser;

	link->transfer_ended = false;
	if (parser->port == EMU_PORT_I2C) {
		parser->prefixed = false;
		parser->command = NULL;
	}
}

static void run_firmware(struct link *link)
{
	struct emu_panel *panel = &link->panel;

	while (link->input.count && link->firmware_free_at <= link->now) {
		struct link_byte byte = pop(&link->input);
		uint64_t start = later(link->firmware_free_at, byte.earliest);
		uint64_t cost;

		panel->time_slack = link->now - start;
		cost = feed(link, byte);
		panel->time_slack = 0;
		link->firmware_free_at = start + cost;

		if (link->faults.restart_in_search &&
		    emu_w1_search_depth(&panel->w1) >= EMU_W1_ROM_BITS / 2) {
			link->faults.restart_in_search = false;
			link_power(link, true);
		} else if (panel->reply_size) {
			/*
			 * An I2C write returns at once, so the host's wait for the reply began
			 * before the bus time. Count the firmware's work from then as well.
			 */
			start = byte.port == EMU_PORT_I2C ? later(start, byte.time) : link->now;
			send_reply(link, start, cost - emu_byte_cost(panel));
		}
	}
	if (link->transfer_ended && !link->input.count)
		drop_unfinished_command(link);
}

/*
 * Returns whether a byte to be stored came faster than the EEPROM can be written. Only the sender's
 * pace counts, so that a backlog of other work in the firmware does not cause a violation.
 */
static bool too_fast_to_store(struct link *link, uint64_t earliest)
{
	if (emu_store_remaining(&link->panel) <= link->input.count)
		return false;
	if (link->eeprom_free_at > link->now + STORE_SLACK)
		return true;
	link->eeprom_free_at = later(link->eeprom_free_at, earliest) + EMU_STORE_COST;
	return false;
}

static void accept_byte(struct link *link, struct link_byte byte)
{
	struct link_counters *counters = &link->counters;
	unsigned int buffer = emu_has(&link->panel, EMU_BACKPACK) ? LINK_BACKPACK_BUFFER :
								    LINK_INPUT_BUFFER;
	const char *loss = NULL;

	if (counters->rx_bytes < LINK_LOG)
		counters->log[counters->rx_bytes] = byte.value;
	counters->rx_bytes++;

	if (link->now < link->panel.restarted_at) {
		loss = "a byte came before the reset was answered";
	} else if (!byte.whole && too_fast_to_store(link, byte.earliest)) {
		loss = "a byte to be stored came too fast and was dropped";
	} else if (link->input.count >= buffer) {
		counters->overruns++;
		loss = "the input buffer overran";
	} else {
		link_push(&link->input, byte);
		run_firmware(link);
	}
	if (loss && !byte.garbled && !link->command_garbled)
		emu_violation(&link->panel, "%s", loss);
}

/* Handles a byte that has fully arrived at the panel's pins. */
static void arrive(struct link *link, struct link_byte byte)
{
	byte.earliest = sooner(byte.earliest, byte.time - sooner(byte.time, SENDER_SLACK));
	if (byte.port == EMU_PORT_SERIAL) {
		byte.earliest = later(link->earliest_arrival, byte.earliest) + frame_time(link);
		byte.earliest = sooner(byte.earliest, link->now);
		link->earliest_arrival = byte.earliest;
	}
	if (!link->panel.powered || link_silent(link))
		return;
	for (unsigned int n = fault_apply(link->faults.in, &link->seed, &byte.value); n; n--)
		accept_byte(link, byte);
}

/* Even at the right speed, a byte is garbled if it begins while the receiver is in mid-frame. */
static void enter_wire(struct link *link)
{
	const struct link_byte *byte = &link->wire.bytes[link->wire.head];
	bool matches = speed_matches(link, byte->speeds[0]) || speed_matches(link, byte->speeds[1]);
	uint32_t speed = matches ? link->panel.setting[EMU_SPEED] : byte->speeds[0];
	struct serial_line *line = &link->to_panel;

	if (!link->counters.first_byte_at)
		link->counters.first_byte_at = link->now;
	link->counters.misframed += !matches;
	link->wire_free_at = link->now + (speed ? frame_time_at(speed) : 0);
	line->busy = true;
	line->intact = matches && !line->receiver.receiving;
	if (!line->intact)
		uart_begin_frame(&line->receiver, byte->value, speed, link->now);
}

static void leave_wire(struct link *link)
{
	struct link_byte byte = pop(&link->wire);

	link->counters.last_byte_at = link->now;
	link->to_panel.busy = false;
	if (link->to_panel.intact)
		arrive(link, byte);
}

/* The firmware of a small microcontroller ignores framing errors. */
static void run_panel_uart(struct link *link)
{
	struct uart *uart = &link->to_panel.receiver;
	struct link_byte byte = {
		.time = link->now,
		.earliest = link->now,
		.port = EMU_PORT_SERIAL,
		.garbled = true,
	};

	if (uart_step(uart, link->panel.setting[EMU_SPEED]) == UART_NOTHING)
		return;
	byte.value = uart->seen.value;
	arrive(link, byte);
}

static void leave_bus(struct link *link)
{
	struct link_byte byte = pop(&link->bus);

	link->bus_free_at = link->now;
	if (!byte.lost)
		arrive(link, byte);
	if (byte.whole && !link->bus.count) {
		link->transfer_ended = true;
		run_firmware(link);
	}
}

void link_i2c_put(struct link *link, uint8_t byte)
{
	if (link->i2c_count < LINK_I2C_BUFFER)
		link->i2c_buffer[link->i2c_count++] = byte;
}

static void reach_host(struct link *link, uint8_t byte)
{
	if (link->sent_count < sizeof(link->sent) &&
	    !emu_reading_is(&link->panel, EMU_R_REPLIES, "cut"))
		link->sent[link->sent_count++] = byte;
}

/* The host's termios settings drop a byte that has a framing error. */
static void run_host_uart(struct link *link)
{
	struct uart *uart = &link->to_host.receiver;

	if (uart_step(uart, link->host_speed) == UART_BYTE)
		reach_host(link, uart->seen.value);
}

static void begin_departure(struct link *link)
{
	const struct link_byte *byte = &link->output.bytes[link->output.head];
	struct serial_line *line = &link->to_host;

	line->busy = true;
	line->intact = speed_matches(link, link->host_speed) && !line->receiver.receiving;
	if (byte->port == EMU_PORT_SERIAL && !line->intact && !link_silent(link))
		uart_begin_frame(&line->receiver, byte->value, byte->speeds[0], link->now);
}

static void depart(struct link *link)
{
	struct link_byte byte = pop(&link->output);

	link->to_host.busy = false;
	if (link_silent(link))
		return;
	if (byte.port == EMU_PORT_I2C) {
		link_i2c_put(link, byte.value);
		return;
	}
	link->counters.tx_bytes++;
	if (link->to_host.intact)
		reach_host(link, byte.value);
}

/* Returns when the first byte of the output queue begins to leave or, if it has begun, ends. */
static uint64_t next_output_event(const struct link *link)
{
	const struct link_byte *byte = &link->output.bytes[link->output.head];

	if (!link->output.count)
		return EMU_NEVER;
	if (link->to_host.busy || byte->port == EMU_PORT_I2C)
		return byte->time;
	return byte->time - frame_time_at(byte->speeds[0]);
}

/* Returns when the host's next byte enters the wire or, if it has entered, leaves the wire. */
static uint64_t next_wire_event(const struct link *link)
{
	if (!link->wire.count)
		return EMU_NEVER;
	return later(link->wire_free_at, link->wire.bytes[link->wire.head].time);
}

/* With i2c-transfers=whole, the panel stretches the clock until the firmware is free. */
static uint64_t next_bus_event(const struct link *link)
{
	uint64_t due = link->bus_free_at + I2C_BYTE_TIME;

	if (!link->bus.count)
		return EMU_NEVER;
	return link->bus.bytes[link->bus.head].whole ? later(due, link->firmware_free_at) : due;
}

static uint64_t next_uart_event(const struct link *link)
{
	return sooner(uart_next_event(&link->to_panel.receiver),
		      uart_next_event(&link->to_host.receiver));
}

uint64_t link_next_event(const struct link *link)
{
	uint64_t next = sooner(next_wire_event(link), next_output_event(link));

	next = sooner(next, sooner(next_bus_event(link), next_uart_event(link)));
	if (link->input.count)
		next = sooner(next, link->firmware_free_at);
	next = sooner(next, sooner(link->restart_at, link->replug_at));
	return sooner(next, emu_next_timer(&link->panel));
}

void link_advance(struct link *link, uint64_t now)
{
	for (uint64_t next = link_next_event(link); next <= now; next = link_next_event(link)) {
		link->now = later(link->now, next);
		if (next_output_event(link) == next) {
			if (link->to_host.busy)
				depart(link);
			else
				begin_departure(link);
		} else if (link->restart_at == next || link->replug_at == next) {
			link_power(link, true);
		} else if (link->input.count && link->firmware_free_at == next) {
			run_firmware(link);
		} else if (next_wire_event(link) == next) {
			if (link->to_panel.busy)
				leave_wire(link);
			else
				enter_wire(link);
		} else if (next_bus_event(link) == next) {
			leave_bus(link);
		} else if (uart_next_event(&link->to_panel.receiver) == next) {
			run_panel_uart(link);
		} else if (uart_next_event(&link->to_host.receiver) == next) {
			run_host_uart(link);
		} else {
			emu_tick(&link->panel, link->now);
			link_send_keys(link);
		}
	}
	/* An I2C transfer may have moved link->now ahead of the caller's clock. */
	link->now = later(link->now, now);
}

bool link_idle(const struct link *link)
{
	return !link->wire.count && !link->input.count && !link->output.count &&
	       !link->sent_count && link->firmware_free_at <= link->now &&
	       !link->bus.count && next_uart_event(link) == EMU_NEVER;
}
