/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Connects the firmware to the outside: the serial and I2C ports with their timing, buffers and
 * injected faults, and the file that holds the EEPROM.
 */
#ifndef EMU_LINK_H
#define EMU_LINK_H

#include <limits.h>

#include "../../firmware/firmware.h"

enum {
	LINK_QUEUE = 4096,
	LINK_INPUT_BUFFER = 80,
	LINK_BACKPACK_BUFFER = 63,
	LINK_I2C_BUFFER = 16,
	LINK_LOG = 65536,
};

enum byte_fault { FAULT_LOSE, FAULT_DOUBLE, FAULT_CORRUPT, BYTE_FAULTS };

/*
 * The faults that are armed. A countdown is 0 when its fault is disarmed, and 1 when the fault will
 * hit the next byte.
 */
struct faults {
	unsigned int in[BYTE_FAULTS];
	unsigned int out[BYTE_FAULTS];
	unsigned int nak;
	unsigned int nak_after_loss;
	bool nak_owed;
	bool cut;
	bool restart_in_search;
	unsigned int late_replies;
	uint64_t late_by;
	uint64_t late_until;
	uint64_t silent_until;
};

struct link_byte {
	uint64_t time;		/* when the byte was received, or when it is due to leave */
	uint64_t earliest;	/* the earliest time at which the host may have sent it */
	uint32_t speeds[2];	/* the byte was sent at one of these two speeds */
	enum emu_port port;
	bool garbled;		/* the panel's UART made the byte out of input at a wrong speed */
	bool lost;		/* the byte takes its time on the I2C bus, but does not arrive */
	bool whole;		/* the byte was written under i2c-transfers=whole */
	uint8_t value;
};

struct link_queue {
	struct link_byte bytes[LINK_QUEUE];
	unsigned int head, count;
};

struct uart_frame {
	uint64_t start;
	uint32_t speed;
	uint8_t value;
};

struct uart {
	struct uart_frame sent;		/* the sender's latest frame */
	struct uart_frame seen;		/* the frame that the receiver takes to be on the line */
	bool receiving;
	unsigned int bit;		/* the bit of @seen to sample next; 0 is the start bit */
	uint64_t watched_until;
};

/* One direction of the serial cable. The byte on the line stays in its queue until it ends. */
struct serial_line {
	bool busy;		/* a byte is on the line */
	bool intact;		/* that byte will arrive as it was sent, and bypasses @receiver */
	struct uart receiver;
};

struct link_counters {
	uint64_t rx_bytes;
	uint64_t tx_bytes;
	uint64_t overruns;
	uint64_t misframed;
	uint64_t naks;
	/* Each of these times is 0 until its event has happened. */
	uint64_t first_byte_at;		/* when the first serial byte entered the wire */
	uint64_t last_byte_at;		/* when the latest serial byte left the wire */
	uint64_t glass_changed_at;	/* when a byte last changed a cell's character code */
	uint8_t log[LINK_LOG];
};

struct link {
	struct emu_panel panel;
	struct faults faults;
	struct link_counters counters;
	uint64_t seed;
	uint64_t now;

	bool any_speed;
	uint32_t host_speed;
	uint8_t recent[3];	/* the last bytes from the host */

	struct link_queue wire;		/* bytes on their way to the panel */
	struct link_queue input;	/* bytes waiting for the firmware */
	struct link_queue output;	/* bytes on their way to the host */
	struct serial_line to_panel, to_host;
	bool command_garbled;		/* the unfinished command includes a garbled byte */
	uint64_t wire_free_at;
	uint64_t earliest_arrival;
	uint64_t firmware_free_at;
	uint64_t eeprom_free_at;
	uint64_t last_departure;
	uint64_t restart_at;
	uint64_t replug_at;

	struct link_queue bus;		/* what is left of the latest I2C write */
	uint64_t bus_free_at;		/* when the bus is free for the next byte */
	bool transfer_ended;		/* the firmware has yet to drop an unfinished command */
	uint8_t i2c_buffer[LINK_I2C_BUFFER];
	unsigned int i2c_count;

	/* Bytes that have reached the host. The caller writes them out and clears the count. */
	uint8_t sent[LINK_QUEUE];
	unsigned int sent_count;
};

struct eeprom_file {
	char path[PATH_MAX];	/* empty if there is no file */
	struct emu_eeprom written;
	bool failed;		/* the last save failed, so the file is out of date */
};

/* link.c. link_advance() moves link->now forward. The other functions act at link->now. */
void link_fit(struct link *link, const struct emu_panel *panel);
void link_reset_counters(struct link *link);
void link_power(struct link *link, bool on);
void link_receive(struct link *link, const uint8_t *bytes, size_t size, uint64_t since,
		  uint32_t former_speed);
void link_send_keys(struct link *link);
void link_noise_in(struct link *link, unsigned int count);
void link_noise_out(struct link *link, unsigned int count);
void link_advance(struct link *link, uint64_t now);
uint64_t link_next_event(const struct link *link);
bool link_idle(const struct link *link);

/*
 * i2c.c. Both functions return false if the panel does not acknowledge (a NAK). If an earlier write
 * is still on the bus, they first move link->now forward to the end of that write.
 */
bool i2c_write(struct link *link, unsigned int address, const uint8_t *bytes, size_t size);
bool i2c_read(struct link *link, unsigned int address, uint8_t *bytes, size_t size);

/* faults.c */
bool fault_pending(const struct faults *faults, uint64_t now);

/* eeprom-file.c */
bool eeprom_file_open(struct eeprom_file *file, const char *path, struct emu_panel *panel);
void eeprom_file_sync(struct eeprom_file *file, const struct emu_panel *panel, bool retry);

#endif
