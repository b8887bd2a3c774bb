/* SPDX-License-Identifier: GPL-2.0 */
/* The benchmark's screens: frames of four rows of 20 characters, each row with a newline. */
#ifndef WORKLOAD_H
#define WORKLOAD_H

#include <stdio.h>
#include <stdlib.h>

#define FRAMES		120
#define FRAME_BYTES	(4 * 21)

/* Each frame as a simple program writes it: a form feed, and then all of it. */
static inline void workload_read(const char *path, char frames[FRAMES][FRAME_BYTES + 2])
{
	FILE *file = fopen(path, "r");

	for (int i = 0; i < FRAMES; i++) {
		frames[i][0] = '\f';
		frames[i][FRAME_BYTES + 1] = '\0';
		if (!file || fread(frames[i] + 1, FRAME_BYTES, 1, file) != 1) {
			fprintf(stderr, "%s: expected %d frames\n", path, FRAMES);
			exit(1);
		}
	}
	fclose(file);
}

#endif
