// SPDX-License-Identifier: GPL-2.0
/* Draws an alert, and keeps its time. */

#include "alerts.h"

#define OUTAGE_POLL_MS	1000

static struct roll roll;
static s64 drawn;	/* the step of the roll that is on the screen, or -1 */
static bool confirmed;	/* the panel is known to have the alert */

void alert_lay_out(const struct alert *alert)
{
	struct mtxorb_screen *draft = panel_draft(&panel, true);
	struct reader reader = reader_of(alert->text, strlen(alert->text), false);

	roll = (struct roll){ .field.width = draft->columns, .height = draft->rows };
	if (alert->percent >= 0 && roll.height > 1) {
		struct mtxorb_area last_row = { 0, --roll.height, draft->columns, 1 };

		bar_draw(draft, &last_row, BAR_RIGHT,
			 bar_scale(alert->percent, 100, bar_most_dots(&last_row, BAR_RIGHT)));
	}
	roll_read(&roll, &reader);
	drawn = -1;
	confirmed = false;
}

void alert_warn_of_unshown(void)
{
	warn_of_unshown(roll.text.cells, roll.text.length);
}

static int draw(s64 step)
{
	if (drawn >= 0 && (drawn == step || roll.count <= roll.height))
		return 0;
	if (drawn < 0 && step)
		roll_draw(&roll, &panel.canvas.draft, 0, false);
	roll_draw(&roll, &panel.canvas.draft, step, false);
	drawn = step;

	return panel_paint(&panel);
}

/*
 * Shows the alert that was laid out for up to @limit_ms, or for ever if that is negative. Returns
 * an enum wakeup, of which WAKE_KEY is a press. The time, which this adds to *@spent_ms, runs only
 * while the panel is known to have the alert, so that an outage cannot swallow it.
 */
int alert_show(struct pollfd *bell, int limit_ms, s64 *spent_ms)
{
	s64 end = limit_ms < 0 ? INT64_MAX : *spent_ms + limit_ms;
	int why = WAKE_TIME;

	while (why == WAKE_TIME && *spent_ms < end) {
		s64 wait_ms = limit_ms < 0 ? -1 : end - *spent_ms, start = now_ms();
		s64 step_ms = ROLL_STEP_MS - *spent_ms % ROLL_STEP_MS;
		struct mtxorb_key key;

		why = draw(*spent_ms / ROLL_STEP_MS);
		if (!why && !confirmed) {
			why = panel_confirm(&panel);
			confirmed = why > 0;
			start = now_ms();
		}
		if (why < 0)
			return why;
		if (roll.count > roll.height && (wait_ms < 0 || step_ms < wait_ms))
			wait_ms = step_ms;

		why = panel_wait(&panel, bell, !!bell, confirmed ? wait_ms : OUTAGE_POLL_MS, &key);
		if (why == WAKE_KEY && key.state != MTXORB_KEY_PRESSED)
			why = WAKE_TIME;
		*spent_ms += confirmed ? now_ms() - start : 0;
		confirmed = confirmed && panel.fd >= 0;
	}

	return why;
}
