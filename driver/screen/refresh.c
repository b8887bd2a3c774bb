// SPDX-License-Identifier: GPL-2.0
/* Decides what a periodic refresh sends again. The text and the glyphs are always sent. */

#include "screen.h"

/* The cursor commands have upset a real panel, so a refresh seldom repeats "no cursor". */
#define CURSOR_REFRESHES	30

/* Forgets the parts of @shown that are due. Returns whether the settings are due too. */
bool mtxorb_refresh_forget(struct mtxorb_refresh *refresh, struct mtxorb_shown *shown,
			   unsigned int features, u64 now_s)
{
	bool due = mtxorb_is_well_known(features) ||
		   now_s - refresh->settings_sent_s > MTXORB_SELDOM_S;
	int scroll = shown->scroll, underline = shown->underline, blink = shown->blink;

	mtxorb_shown_forget(shown, true);
	if (due)
		refresh->settings_sent_s = now_s;
	else
		shown->scroll = scroll;

	if (!due || (!underline && !blink && ++refresh->without_cursor % CURSOR_REFRESHES)) {
		shown->underline = underline;
		shown->blink = blink;
	}

	return due;
}
