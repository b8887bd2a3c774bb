/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of mtxorbctl print share */
#ifndef MTXORBCTL_PRINT_H
#define MTXORBCTL_PRINT_H

#include "commands.h"

/* Text in a field, as the options describe it */
struct layout {
	bool backslashes;
	bool wrap;
	bool scroll;
	bool once;
	s64 step_ms;
	unsigned int height;	/* the rows that the text may use */
	struct block block;
	struct roll roll;	/* with both wrap and scroll, this is drawn if it is too long */
};

/* layout.c */
bool layout_moves(const struct layout *layout);
bool layout_draw(struct layout *layout, u64 step);
void layout_send(void);
void layout_take_rows(struct layout *layout);
bool layout_keep_rows(struct layout *layout);
void layout_leave_rows(const struct layout *layout);
void layout_keep_scrolling(struct layout *layout);

/* follow.c */
int follow_open(const char *name);
void follow(struct layout *layout, int fd);

#endif
