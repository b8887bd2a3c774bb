// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps the simulation up to date with the clock and the pty, and the EEPROM file with the panel.
 */
#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <sys/ioctl.h>

#include "../util/util.h"
#include "control.h"

/*
 * For WATCH_TIME after any traffic, check the pty every WATCH_PERIOD. A longer gap between two
 * checks then shows that this process was descheduled, and for how long.
 */
#define WATCH_PERIOD	(10 * EMU_MS)
#define WATCH_TIME	(100 * EMU_MS)

/* Connects a copy of @panel. The backpack's USB port works at any speed. */
void emulator_fit(struct emulator *emu, const struct emu_panel *panel)
{
	emu->link.any_speed = emu->any_speed || emu_has(panel, EMU_BACKPACK);
	link_fit(&emu->link, panel);
}

static uint32_t host_speed(const struct pty *pty)
{
	struct termios2 mode;

	return ioctl(pty->master, TCGETS2, &mode) ? 0 : mode.c_ospeed;
}

void emulator_service(struct emulator *emu)
{
	uint64_t now = clock_now();
	uint64_t since = emu->seen_empty < emu->watch_until ? emu->seen_empty : now;
	uint32_t former_speed = emu->speed_when_empty;
	struct link *link = &emu->link;
	uint8_t bytes[LINK_QUEUE];
	size_t size;

	emu->speed_when_empty = host_speed(&emu->pty);
	size = pty_read(&emu->pty, bytes, LINK_QUEUE - link->wire.count);
	emu->seen_empty = now;
	/* Get the speed after the read, so that it is never older than the bytes just read. */
	link->host_speed = host_speed(&emu->pty);

	link_advance(link, now);
	if (size) {
		link_receive(link, bytes, size, since, former_speed);
		emu->watch_until = now + WATCH_TIME;
	}
	pty_write(&emu->pty, link->sent, link->sent_count);
	link->sent_count = 0;
	eeprom_file_sync(&emu->file, &link->panel, false);
}

/* Returns when emulator_service() is due, even if the pty stays quiet. */
uint64_t emulator_next_turn(const struct emulator *emu)
{
	uint64_t next = emu->link.sent_count ? 0 : link_next_event(&emu->link);

	if (emu->seen_empty < emu->watch_until)
		return min(next, emu->seen_empty + WATCH_PERIOD);
	return next;
}
