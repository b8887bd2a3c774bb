/* SPDX-License-Identifier: GPL-2.0 */
/* A state for every part of an LK204-7T-1U, and whether the panel has it. */
#ifndef WANTED_H
#define WANTED_H

#include "rig.h"

#define WANTED_MODEL	"LK204-7T-1U"

struct wanted {
	const struct rig *rig;
	unsigned int seed;
	int keys;
	int lines[6];

	char gpos[7];
	int contrast;
	int brightness;
	int keypad;
	int glyph;
	int column;
	int row;

	char last_lack[32];	/* what wanted_await() last had to wait for */
};

void wanted_start(struct wanted *wanted, const struct rig *rig, unsigned int seed);
void wanted_change_screen(struct wanted *wanted);
void wanted_change_output(struct wanted *wanted);
const char *wanted_lack(const struct wanted *wanted);
const char *wanted_await(struct wanted *wanted);
void wanted_end(struct wanted *wanted);

#endif
