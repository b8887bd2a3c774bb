// SPDX-License-Identifier: GPL-2.0
/* Uses a panel through its back end. If that fails, these functions say why and exit. */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

#include "access.h"

/* Another mtxorbctl may be storing, so wait longer than the longest store takes. */
#define FLOCK_MS	5000

/* On a 32-bit system, a long would overflow after 25 days of uptime. */
s64 now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return (s64)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* Keeps other instances of mtxorbctl off a port or a node until @fd is closed. */
void claim_file(int fd, const char *name)
{
	s64 start = now_ms();

	while (flock(fd, LOCK_EX | LOCK_NB)) {
		if (now_ms() - start > FLOCK_MS)
			errx(EXIT_FAILURE, "%s is in use by another program", name);
		usleep(10000);
	}
}

struct mtxorb_message message_of(u8 opcode, const u8 *arguments, size_t count)
{
	struct mtxorb_message message = { .length = 2 + count, .bytes = { MTXORB_PREFIX, opcode } };

	if (count)
		memcpy(message.bytes + 2, arguments, count);

	return message;
}

const char *panel_location(const struct panel *panel)
{
	static char text[sizeof(panel->port_name) + 32];

	snprintf(text, sizeof(text), panel->port.i2c ? "%s at 0x%02x" : "%s at %u baud",
		 panel->port_name, panel->port.speed_or_address);

	return text;
}

const char *panel_name(const struct panel *panel)
{
	return *panel->node ? panel->node : panel_location(panel);
}

void panel_fail_no_answer(const struct panel *panel)
{
	const struct mtxorb_port *port = &panel->port;
	unsigned int address = port->i2c ? port->speed_or_address : 0;

	warnx("%s: no answer: check the %s, the wiring and the protocol jumpers",
	      panel_name(panel), port->i2c ? "address" : "speed");
	warnx("try 'mtxorbctl detect', or 'mtxorbctl rescue' for a panel that may be locked");
	warnx("a panel that cannot answer needs --write-only and --model");
	if (address % 2 == 0 && address >= 2 * MTXORB_DEFAULT_ADDRESS)
		warnx("addresses are 7-bit here: the manuals' 0x%02x is 0x%02x", address,
		      address / 2);
	exit(EXIT_FAILURE);
}

void panel_identify(struct panel *panel)
{
	panel->backend->identify(panel);
	if (target.rom >= 0)
		panel->rom = target.rom;
	if (target.polarity >= 0)
		panel->polarity = target.polarity;
}

const char *panel_get(const struct panel *panel, const char *attribute)
{
	return panel->backend->get(panel, attribute);
}

/* The field is @count cells from index @first on. Returns false if the caller has lost it. */
bool panel_hold_field(const struct panel *panel, enum field_step step, unsigned int first,
		      unsigned int count)
{
	return !panel->backend->hold_field || panel->backend->hold_field(panel, step, first, count);
}

bool is_silence(int error)
{
	return error == EIO || error == ETIMEDOUT || error == EPROTO;
}

static noreturn void fail(const struct panel *panel, const char *what, u8 opcode, int error)
{
	const char *why = strerror(error);

	if (error == EACCES)
		why = "this needs root";
	else if (error == EPERM || error == EROFS)
		why = strcmp(panel_get(panel, "lock") ?: "none", "none") != 0 ?
		      "blocked by a data lock; run 'mtxorbctl unlock'" :
		      "ignored, perhaps because of a stored data lock; try 'mtxorbctl unlock'";
	else if (error == EIO && (opcode == MTXORB_OP_GPO_ON || opcode == MTXORB_OP_GPO_OFF))
		why = "no answer, so the output goes to rest; check the connection";
	else if (is_silence(error))
		why = "no answer, or the panel ignored the command; check the connection";
	else if (error == ENODEV)
		why = "the panel is gone";
	else if (error == EBUSY && opcode == MTXORB_OP_STORE_ADDRESS)
		why = "that I2C address is in use; choose another";
	else if (error == EBUSY)
		why = "this would switch an output that is in use as a GPIO line; see gpioinfo";
	else if (error == ERANGE)
		why = "the port cannot make that speed, so nothing was stored";
	else if (error == ENODATA)
		why = "the glyphs for this bar or digit have not been loaded";
	errx(EXIT_FAILURE, "%s: %s: %s", panel_name(panel), what, why);
}

int panel_send(struct panel *panel, const char *what, struct mtxorb_message *message)
{
	int ret = panel->backend->send(panel, message);

	if (ret < 0)
		fail(panel, what, message->bytes[1], -ret);

	return ret;
}

void panel_pulse(struct panel *panel, const char *what, const struct mtxorb_pulse *pulse)
{
	int ret = panel->backend->pulse(panel, pulse);

	if (ret)
		fail(panel, what, MTXORB_OP_GPO_ON, -ret);
}

/* Waits until the panel has received everything that was sent. */
void panel_finish(struct panel *panel)
{
	if (panel->backend->finish(panel))
		panel_fail_no_answer(panel);
}
