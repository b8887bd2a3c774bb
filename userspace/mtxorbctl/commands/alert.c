// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl alert */

#include <err.h>
#include <stdlib.h>

#include "commands.h"

#define ALERT_PRIORITY	80
#define ALERT_SECONDS	"5"
#define OUTAGE_POLL_MS	1000

static const char *seconds, *until_key, *priority_text, *percent, *leds[MTXORB_INDICATORS + 1];

/* What the last build() has laid out */
static struct canvas canvas;
static struct roll roll;
static char led_numbers[MTXORB_INDICATORS][16];
static unsigned int priority;

static struct keypad keypad;

static void begin(struct batch *batch)
{
	int signal_fd;

	if (!panel_has_driver(&batch->panel))
		warnx("without the driver, the earlier text and lights cannot come back");
	if (until_key)
		keypad_open(&keypad, &batch->panel);
	signal_fd = borrow_begin(batch, priority);
	if (until_key)
		keypad_take_keys(&keypad, 0, signal_fd);
}

/*
 * On a model without indicators, --led is left out and is not an error. One monitoring hook may
 * serve several models, and its text must show on all of them.
 */
static bool lights_leds(const struct batch *batch)
{
	return panel_has(&batch->panel, MTXORB_HAS_INDICATORS);
}

static void add_lights(struct batch *batch)
{
	for (unsigned int i = 0; leds[i]; i++) {
		const char *colour = split(leds[i], "=", led_numbers[i], sizeof(led_numbers[i]));

		if (!colour)
			refuse("--led: '%.60s' is not N=COLOUR, such as 1=red", leds[i]);
		if (lights_leds(batch))
			led_add_until_close(batch, led_numbers[i], colour);
	}
	if (*leds && !lights_leds(batch))
		batch_warn(batch, "--led is left out, because the %s has no indicators",
			   batch->panel.model->name);

	/* A command lock refuses the light, and the text matters more. */
	if (!panel_has_driver(&batch->panel))
		setting_add(batch, setting_find("setting", "backlight", FOR_SET), "on", false);
	else if (!strstr(panel_get(&batch->panel, "lock") ?: "", "command"))
		batch_add_until_close(batch, "backlight", MTXORB_OP_BACKLIGHT_ON, BYTES(0));
}

static void build(struct batch *batch, char **args)
{
	const char *text = text_of_arguments(args);
	struct reader reader = reader_of(text, strlen(text), false);
	unsigned int columns = batch->panel.model->columns, rows = batch->panel.model->rows;

	priority = dialog_priority(&batch->panel, priority_text, ALERT_PRIORITY);
	canvas_init(&canvas, &batch->panel, true);
	if (percent && rows == 1) {
		batch_refuse(batch, "--bar: a single row has no room for both text and a bar");
	} else if (percent) {
		struct mtxorb_area last_row = { 0, --rows, columns, 1 };

		bar_draw(&canvas.draft, &last_row, BAR_RIGHT,
			 bar_scale(parse_amount("--bar", percent), 100,
				   bar_most_dots(&last_row, BAR_RIGHT)));
	}

	roll = (struct roll){ .field.width = columns, .height = rows };
	roll_read(&roll, &reader);
	roll_draw(&roll, &canvas.draft, 0, false);
	warn_of_unshown(batch, roll.text.cells, roll.text.length);

	add_lights(batch);
	canvas_paint(&canvas, batch);
	batch->before_sending = begin;
	batch->lasts = true;
}

enum outcome { GOES_ON, PRESSED, TIME_IS_OVER, SIGNALLED };

static enum outcome wait_a_while(int wait_ms)
{
	struct key key;

	if (!until_key)
		return borrow_wait(wait_ms) ? GOES_ON : SIGNALLED;
	if (!keypad_next(&keypad, &key, wait_ms) || !key.down)
		return keypad_is_cancelled(&keypad) ? SIGNALLED : GOES_ON;

	return PRESSED;
}

/* The time of an alert begins only when the panel has it, so that an outage cannot swallow it. */
static enum outcome await_panel(struct batch *batch)
{
	enum outcome outcome = GOES_ON;

	while (outcome == GOES_ON && !panel_confirm(&batch->panel)) {
		outcome = wait_a_while(OUTAGE_POLL_MS);
		batch->sent_at = now_ms();
	}

	return outcome;
}

/* A negative @alert_ms has no end. */
static enum outcome show(struct batch *batch, s64 alert_ms)
{
	bool moves = roll.count > roll.height;
	enum outcome outcome = await_panel(batch);

	for (u64 drawn = 0; outcome == GOES_ON;) {
		s64 spent = now_ms() - batch->sent_at;
		s64 wait_ms = alert_ms < 0 ? -1 : alert_ms - spent;
		s64 step_ms = ROLL_STEP_MS - spent % ROLL_STEP_MS;

		if (alert_ms >= 0 && wait_ms <= 0)
			return TIME_IS_OVER;
		if (moves && drawn != (u64)spent / ROLL_STEP_MS) {
			drawn = spent / ROLL_STEP_MS;
			roll_draw(&roll, &canvas.draft, drawn, false);
			canvas_paint(&canvas, batch);
			batch_send(batch);
		}
		if (moves && (wait_ms < 0 || step_ms < wait_ms))
			wait_ms = step_ms;
		outcome = wait_a_while(wait_ms);
	}

	return outcome;
}

static void run(char **args)
{
	const char *usual_seconds = until_key ? NULL : ALERT_SECONDS;
	s64 alert_ms = parse_seconds("--for", seconds ?: usual_seconds);
	struct batch *batch = batch_run(build, args);
	enum outcome outcome = show(batch, alert_ms);

	for (unsigned int i = 0; leds[i]; i++)
		if (lights_leds(batch) && !panel_has_driver(&batch->panel))
			led_add(batch, led_numbers[i], "off", false);
	borrow_end(batch);
	if (until_key && outcome != PRESSED)
		exit(EXIT_NO_KEY);
}

const struct command alert_command = {
	"alert", "TEXT...", "show a message above everything else, for a while", 1, ANY,
	{ { "for", "S", &seconds, "end after S seconds (default: " ALERT_SECONDS ")" },
	  { "until-key", NULL, &until_key, "wait for a key; status 3 if --for is over first" },
	  { "priority", "N", &priority_text, "1 to 100; the highest is shown (default: 80)" },
	  { "led", "N=COLOUR", leds, "light an indicator meanwhile, such as 1=red; may be repeated",
	    MTXORB_INDICATORS },
	  { "bar", "PERCENT", &percent, "draw a bar in the last row" } },
	.run = run,
};
