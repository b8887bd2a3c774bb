// SPDX-License-Identifier: GPL-2.0
/* A wrapped text, which the keys scroll a row at a time */

#include "widgets.h"

/* On a screen with this many rows or fewer, a title gives way to a text that needs its row. */
#define FEW_ROWS	2

static void act(struct dialog *dialog, enum action action, s64 held_ms, s64 now)
{
	struct viewer *viewer = (struct viewer *)dialog;
	bool at_end = viewer->first + viewer->roll.height >= viewer->roll.count;

	if (action == ACTION_UP)
		viewer->first -= !!viewer->first;
	else if (action == ACTION_DOWN && !at_end)
		viewer->first++;
	else if (action == ACTION_DOWN && !held_ms && !dialog_has(dialog, ACTION_UP))
		viewer->first = 0;
	else if (action == ACTION_OK || action == ACTION_RIGHT)
		dialog->state = DIALOG_ACCEPTED;
	else if (action == ACTION_BACK || action == ACTION_LEFT)
		dialog->state = DIALOG_LEFT;
}

static int draw(struct dialog *dialog, struct mtxorb_screen *draft, s64 now)
{
	struct viewer *viewer = (struct viewer *)dialog;
	struct roll *roll = &viewer->roll;

	if (draft->rows <= FEW_ROWS && roll->count >= draft->rows)
		dialog->title = NULL;
	roll->y = dialog_first_row(dialog, draft);
	roll->height = draft->rows - roll->y;
	roll_draw_from(roll, draft, viewer->first);

	return -1;
}

void viewer_start(struct viewer *viewer, s64 now)
{
	viewer->dialog.act = act;
	viewer->dialog.draw = draw;
	viewer->dialog.key_at = now;
	viewer->first = 0;
}
