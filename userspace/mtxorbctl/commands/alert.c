// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl alert */

#include <time.h>

#include "../alerts/alerts.h"
#include "commands.h"

#define ALERT_PRIORITY	80
#define ALERT_SECONDS	"5"

static const char *seconds, *until_key, *priority_text, *percent, *leds[MTXORB_INDICATORS + 1];
static const char *name, *clear, *list, *json, *serve;

static struct alert parse_alert(char **args, const char *usual_seconds)
{
	static struct alert alert;

	alert.for_ms = parse_seconds("--for", seconds ?: usual_seconds);
	alert.percent = percent ? min(parse_amount("--bar", percent), 100.0) : -1;
	alert.priority = parse_priority(priority_text);
	alert.text = text_of_arguments(args);
	for (unsigned int i = 0; leds[i]; i++) {
		char number[16];
		const char *colour = split(leds[i], "=", number, sizeof(number));

		if (!colour)
			refuse("--led: '%.60s' is not N=COLOUR, such as 1=red", leds[i]);
		alert.leds[led_parse_number(number)] = 1 + led_parse_colour(colour);
	}

	return alert;
}

/* One monitoring hook may serve several models, and its text must show on all of them. */
static bool warn_of_missing_leds(void)
{
	if (!*leds || panel_has(&panel, MTXORB_HAS_INDICATORS))
		return false;
	warnx("--led is left out, because the %s has no indicators", panel.model->name);

	return true;
}

static void show_until_it_ends(char **args)
{
	struct alert alert = parse_alert(args, until_key ? NULL : ALERT_SECONDS);
	enum wakeup why;

	if (open_panel()->rows == 1 && percent)
		refuse("--bar: a single row has no room for both text and a bar");
	if (until_key)
		must(panel_require_keys(&panel));
	if (!warn_of_missing_leds())
		memcpy(panel.held.leds, alert.leds, sizeof(alert.leds));
	panel.held.backlight = true;
	alert_lay_out(&alert);
	alert_warn_of_unshown();

	borrow_screen(alert.priority, ALERT_PRIORITY);
	if (until_key)
		must(panel_take_keys(&panel, 0));
	for (;;) {
		s64 left_ms = alert.for_ms - min(alert.spent_ms, alert.for_ms);

		why = must(alert_show(NULL, alert.for_ms < 0 ? -1 : left_ms, &alert.spent_ms));
		if (why != WAKE_RETURN)
			break;
		alert_lay_out(&alert);
	}
	must(panel_give_back(&panel));
	if (until_key && why != WAKE_KEY)
		exit(EXIT_NO_KEY);
}

static void check_name(const char *text)
{
	u32 characters[ALERT_NAME_BYTES];
	bool good = *text && strlen(text) <= ALERT_NAME_BYTES &&
		    text_to_characters(text, characters, ARRAY_SIZE(characters));

	for (; *text; text++)
		good = good && !iscntrl((unsigned char)*text);
	if (!good)
		refuse("an alert's name has 1 to %d bytes of UTF-8, and no control character",
		       ALERT_NAME_BYTES);
}

/* No two alerts get the same number, even if the first has been cleared in between. */
static s64 next_serial(void)
{
	struct timespec now;
	s64 serial;

	clock_gettime(CLOCK_BOOTTIME, &now);
	serial = now.tv_sec * 1000000000LL + now.tv_nsec;
	for (unsigned int i = 0; i < store.count; i++)
		if (serial <= store.alerts[i].serial)
			serial = store.alerts[i].serial + 1;

	return serial;
}

static void raise_by_name(char **args)
{
	struct alert alert = parse_alert(args, NULL), *old;

	check_name(name);
	if (until_key)
		refuse("--until-key does not go with --name, since the command returns at once");
	if (strlen(alert.text) > ALERT_TEXT_BYTES)
		refuse("the text of an alert with a name has at most %d bytes", ALERT_TEXT_BYTES);
	alert.name = name;
	alert.priority = alert.priority ?: ALERT_PRIORITY;

	store_open();
	store_lock();
	old = store_find(name, NULL);
	if (!old && store.count == MAX_ALERTS)
		refuse("there are %d alerts already; see 'mtxorbctl alert --list'", MAX_ALERTS);
	alert.hidden = old && old->hidden && !seconds && !strcmp(old->text, alert.text);
	alert.serial = next_serial();
	store_write(&alert);
	for (; old; old = store_find(name, old))
		store_remove(old);
	alerts_announce(true);
	store_unlock();

	if (!panel.model) {
		warnx("there is no %s now; the alert will show when there is", panel.node);
		return;
	}
	warn_of_missing_leds();
	alert_lay_out(&alert);
	alert_warn_of_unshown();
}

static void clear_by_name(void)
{
	unsigned int left;

	check_name(clear);
	store_open();
	store_lock();
	left = store.count;
	for (struct alert *old = store_find(clear, NULL); old; old = store_find(clear, old), left--)
		store_remove(old);
	alerts_announce(left);
	store_unlock();
}

static const char *state_of(const struct alert *alert)
{
	if (alert->hidden)
		return "hidden";

	return alert->for_ms < 0 ? "raised" : "timed";
}

/* Each alert is one line, which no terminal would obey. */
static void print_column(const char *text, char end)
{
	for (; *text; text++)
		putchar(iscntrl((unsigned char)*text) ? ' ' : *text);
	putchar(end);
}

static void print_list(void)
{
	json_object *all = json ? json_object_new_array() : NULL;

	store_open();
	store_lock();
	store_unlock();
	for (const struct alert *alert = store.alerts; alert < store_end(); alert++) {
		if (json) {
			json_object_array_add(all, alert_json(alert));
			continue;
		}
		print_column(alert->name, '\t');
		print_column(state_of(alert), '\t');
		print_column(alert->text, '\n');
	}
	if (json)
		json_print(all);
}

static void run(char **args)
{
	bool describes = *args || name || seconds || until_key || priority_text || percent || *leds;

	if (describes + !!clear + !!list + !!serve != 1 || (describes && !*args) || (json && !list))
		refuse("usage: mtxorbctl alert [OPTION]... TEXT..., --clear NAME, or --list");

	if (clear) {
		clear_by_name();
	} else if (list) {
		print_list();
	} else if (serve) {
		store_open();
		alerts_serve();
	} else if (name) {
		raise_by_name(args);
	} else {
		show_until_it_ends(args);
	}
}

const struct command alert_command = {
	"alert", "TEXT...", "show a message above everything else", 0, ANY,
	{ { "name", "NAME", &name, "return at once; the alert lasts until it is cleared" },
	  { "for", "S", &seconds, "end after S seconds (default without a name: 5)" },
	  { "until-key", NULL, &until_key, "wait for a key; status 3 if --for is over first" },
	  { "priority", "N", &priority_text, "1 to 100; the highest is shown (default: 80)" },
	  { "led", "N=COLOUR", leds, "light an indicator meanwhile, such as 1=red; may be repeated",
	    MTXORB_INDICATORS },
	  { "bar", "PERCENT", &percent, "draw a bar in the last row" },
	  { "clear", "NAME", &clear, "end the alert with that name, if there is one" },
	  { "list", NULL, &list, "print the alerts that have a name" },
	  { "json", NULL, &json, "with --list, print a JSON array" },
	  { "serve", NULL, &serve, "show the named alerts until ended, as mtxorb-alerts@ does" } },
	.run = run,
};
