/* SPDX-License-Identifier: GPL-2.0 */
/* The benchmark's screens. A frame is four lines of UTF-8, each of 20 characters. */
#ifndef WORKLOAD_H
#define WORKLOAD_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FRAMES		120
#define FRAME_ROWS	4
#define FRAME_COLUMNS	20
/* A row has up to four bytes for each character, and a newline. */
#define ROW_BYTES	(FRAME_COLUMNS * 4 + 1)
#define FRAME_SIZE	(sizeof("\f") + (size_t)FRAME_ROWS * ROW_BYTES)

static const char * const workload_names[] = {
	"clock", "status", "menu", "log", "marquee", "pages", "bars", "cyrillic",
};

/* Gives each frame as a simple program writes it: a form feed, and then every row. */
static inline void workload_read(const char *path, char frames[FRAMES][FRAME_SIZE])
{
	FILE *file = fopen(path, "r");

	for (int i = 0; i < FRAMES; i++) {
		char *end = stpcpy(frames[i], "\f");

		for (int row = 0; row < FRAME_ROWS; row++) {
			if (!file || !fgets(end, ROW_BYTES + 1, file) || !strchr(end, '\n')) {
				fprintf(stderr, "%s: expected %d frames\n", path, FRAMES);
				exit(1);
			}
			end += strlen(end);
		}
	}
	fclose(file);
}

static inline const char *workload_next_cell(const char *text)
{
	do {
		text++;
	} while ((*text & 0xc0) == 0x80);

	return text;
}

/*
 * Returns whether the emulator's text @seen agrees with the lines of @wanted, apart from the last
 * @ignored cells. A character beyond ASCII may be a drawn glyph or a similar letter of the ROM, so
 * its cell only has to be filled.
 */
static inline bool workload_agrees(const char *seen, const char *wanted, int ignored)
{
	for (int left = FRAME_ROWS * (FRAME_COLUMNS + 1) - 1 - ignored; left; left--) {
		int expected = *wanted == '\n' ? '|' : *wanted;

		if (!*seen || !*wanted)
			return false;
		if (*wanted & 0x80 ? *seen == ' ' : *seen != expected)
			return false;
		seen = workload_next_cell(seen);
		wanted = workload_next_cell(wanted);
	}

	return true;
}

#endif
