// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl alert */

#include "commands.h"

#define ALERT_PRIORITY	80
#define ALERT_SECONDS	"5"
#define OUTAGE_POLL_MS	1000

static const char *seconds, *until_key, *priority_text, *percent, *leds[MTXORB_INDICATORS + 1];
static struct roll roll;

/* Fills @colours as struct holdings has them. */
static void parse_leds(u8 *colours)
{
	for (unsigned int i = 0; leds[i]; i++) {
		char number[16];
		const char *colour = split(leds[i], "=", number, sizeof(number));

		if (!colour)
			refuse("--led: '%.60s' is not N=COLOUR, such as 1=red", leds[i]);
		colours[led_parse_number(number)] = 1 + led_parse_colour(colour);
	}
}

static void lay_out(const char *text, double amount)
{
	struct mtxorb_screen *draft = panel_draft(&panel, true);
	struct reader reader = reader_of(text, strlen(text), false);

	roll = (struct roll){ .field.width = draft->columns, .height = draft->rows };
	if (percent && roll.height > 1) {
		struct mtxorb_area last_row = { 0, --roll.height, draft->columns, 1 };

		bar_draw(draft, &last_row, BAR_RIGHT,
			 bar_scale(amount, 100, bar_most_dots(&last_row, BAR_RIGHT)));
	}
	roll_read(&roll, &reader);
}

/*
 * Returns WAKE_TIME, WAKE_KEY or WAKE_SIGNAL. A negative @alert_ms has no end. The time runs only
 * while the panel is known to have the alert, so that an outage cannot swallow it.
 */
static enum wakeup show(const char *text, double amount, s64 alert_ms)
{
	s64 spent = 0, drawn = -1;
	bool shown = false;

	while (alert_ms < 0 || spent < alert_ms) {
		s64 wait_ms = alert_ms < 0 ? -1 : alert_ms - spent, start = now_ms();
		s64 step_ms = ROLL_STEP_MS - spent % ROLL_STEP_MS;
		bool moves = roll.count > roll.height;
		s64 step = moves ? spent / ROLL_STEP_MS : 0;
		struct mtxorb_key key;
		enum wakeup why;

		if (drawn != step) {
			drawn = step;
			roll_draw(&roll, &panel.canvas.draft, drawn, false);
			must(panel_paint(&panel));
		}
		if (!shown) {
			shown = must(panel_confirm(&panel));
			start = now_ms();
		}
		if (moves && (wait_ms < 0 || step_ms < wait_ms))
			wait_ms = step_ms;

		why = must(panel_wait(&panel, NULL, 0, shown ? wait_ms : OUTAGE_POLL_MS, &key));
		if (why == WAKE_SIGNAL || (why == WAKE_KEY && key.state == MTXORB_KEY_PRESSED))
			return why;
		if (why == WAKE_RETURN) {
			lay_out(text, amount);
			drawn = -1;
		}
		spent += shown ? now_ms() - start : 0;
		shown = shown && panel.fd >= 0;
	}

	return WAKE_TIME;
}

static void run(char **args)
{
	const char *usual_seconds = until_key ? NULL : ALERT_SECONDS;
	s64 alert_ms = parse_seconds("--for", seconds ?: usual_seconds);
	double amount = percent ? parse_amount("--bar", percent) : 0;
	unsigned int priority = parse_priority(priority_text);
	struct holdings lights = { .backlight = true };
	char *text = text_of_arguments(args);
	enum wakeup why;

	parse_leds(lights.leds);
	if (open_panel()->rows == 1 && percent)
		refuse("--bar: a single row has no room for both text and a bar");
	if (until_key)
		must(panel_require_keys(&panel));
	/* One monitoring hook may serve several models, and its text must show on all of them. */
	if (*leds && !panel_has(&panel, MTXORB_HAS_INDICATORS)) {
		warnx("--led is left out, because the %s has no indicators", panel.model->name);
		memset(lights.leds, 0, sizeof(lights.leds));
	}
	lay_out(text, amount);
	warn_of_unshown(roll.text.cells, roll.text.length);

	panel.held = lights;
	borrow_screen(priority, ALERT_PRIORITY);
	if (until_key)
		must(panel_take_keys(&panel, 0));
	why = show(text, amount, alert_ms);
	free(text);
	must(panel_give_back(&panel));
	if (until_key && why != WAKE_KEY)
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
