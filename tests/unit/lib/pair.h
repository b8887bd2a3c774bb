/* SPDX-License-Identifier: GPL-2.0 */
/* The driver's text path, wired straight to an emulated panel. */
#ifndef PAIR_H
#define PAIR_H

#include "firmware/firmware.h"

#include "screen/screen.h"

struct pair {
	struct mtxorb_screen screen;
	struct mtxorb_parser parser;
	struct mtxorb_frame frame;
	struct mtxorb_shown shown;
	struct mtxorb_plan plan;
	struct emu_panel panel;
	bool exposed;
	bool outrun;		/* at the highest speed, the firmware fell behind */
	u8 sent[1 << 15];	/* the first bytes that updates took */
	size_t sent_count;
};

void pair_fit(struct pair *pair, const struct mtxorb_model *model);
void pair_init(struct pair *pair, const char *model);
void pair_write(struct pair *pair, const void *bytes, size_t count);
uint64_t pair_feed(struct pair *pair, const void *bytes, size_t count);
unsigned int pair_update(struct pair *pair);
unsigned int pair_show(struct pair *pair, const char *text);
const char *pair_row(const struct pair *pair);
const char *pair_fault(const struct pair *pair);

unsigned int exact_cost(const struct mtxorb_shown *shown, const struct mtxorb_frame *wanted,
			unsigned int bound);
long first_harmful_loss(const char *model, const u8 *stream, size_t size);

#endif
