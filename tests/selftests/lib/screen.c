// SPDX-License-Identifier: GPL-2.0
/* Writing text, and looking at the glass and at the driver's copy of it. */

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "rig.h"

#define WRITE_SIZE	50000

void put_bytes(int fd, const void *bytes, size_t count)
{
	if (write(fd, bytes, count) != (ssize_t)count)
		rig_fail("write: %m");
}

void put(int fd, const char *text)
{
	put_bytes(fd, text, strlen(text));
}

void put_lcd(const char *text)
{
	int fd = open("/dev/lcd", O_WRONLY);

	if (fd < 0)
		rig_fail("/dev/lcd: %m");
	put(fd, text);
	close(fd);
}

/* Lines of letters, so that each write leaves another screen */
void put_megabytes(const struct rig *rig, int megabytes)
{
	static char text[WRITE_SIZE + 400];

	for (size_t i = 0; !text[sizeof(text) - 1]; i++)
		text[i] = i % 20 == 19 ? '\n' : 'a' + i * i / 7 % 26;
	for (int i = 0; i < 20 * megabytes; i++)
		put_bytes(rig->node, text + i % 20 * 20, WRITE_SIZE);
}

/* Returns once the panel has carried out all that is wanted. */
void settle(const struct rig *rig)
{
	if (fsync(rig->node))
		rig_fail("fsync: %m");
	emu_await(rig, "idle", "1");
}

/* Returns once a new refresh has begun. The contrast must have been set, since that is the sign. */
void await_a_refresh(const struct rig *rig)
{
	long contrasts;

	(void)EVENTUALLY(!fsync(rig->node));
	emu_await(rig, "idle", "1");
	contrasts = emu_count(rig, "50");
	if (!EVENTUALLY(emu_count(rig, "50") > contrasts))
		rig_fail("no refresh has come");
}

/* Takes rows that are each followed by one separator, except perhaps the last. */
static const char *trim(const struct rig *rig, const char *text)
{
	char out[1024];
	size_t length = 0, kept = 0;
	int row, column;

	for (row = 0; row < rig->rows; row++) {
		size_t row_end = length;

		for (column = 0; column < rig->columns && *text; column++) {
			bool blank = *text == ' ';

			do {
				out[length++] = *text++;
			} while ((*text & 0xc0) == 0x80);
			if (!blank) {
				row_end = length;
				kept = length;
			}
		}
		length = row_end;
		out[length++] = '|';
		text += !!*text;
	}

	return str("%.*s", (int)kept, out);
}

const char *glass(const struct rig *rig)
{
	settle(rig);

	return trim(rig, emu(rig, "get text"));
}

/* Leaves the driver to get there by itself. Returns the last glass seen. */
const char *glass_await(const struct rig *rig, const char *expected)
{
	char wanted[1024];
	const char *seen;

	snprintf(wanted, sizeof(wanted), "%s", expected);
	(void)EVENTUALLY(!strcmp(seen = trim(rig, emu(rig, "get text")), wanted));

	return seen;
}

/* The first @count cells, in hex */
const char *glass_codes(const struct rig *rig, int count)
{
	settle(rig);

	return str("%.*s", 2 * count, emu(rig, "get glass"));
}

const char *screen(const struct rig *rig)
{
	char text[1024] = "";

	if (pread(rig->node, text, sizeof(text) - 1, 0) < 0)
		rig_fail("read: %m");

	return trim(rig, text);
}

/* Changes every cell, faster than any wire could. Errors are for the caller's tests. */
void job_flood(struct rig *rig)
{
	static unsigned int frame;
	char text[256] = "\033[H";
	size_t length = strlen(text);
	int row, column;

	for (row = 0; row < rig->rows; row++) {
		for (column = 0; column < rig->columns; column++)
			text[length++] = '0' + (frame + column * 7 + row * row * frame) % 43;
		text[length++] = '\n';
	}
	frame++;
	(void)!write(rig->node, text, length);
	usleep(4000);
}
