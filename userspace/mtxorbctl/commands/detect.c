// SPDX-License-Identifier: GPL-2.0
/*
 * mtxorbctl detect. At a wrong speed the panel receives garbage, so the likely speeds are tried
 * first, each with as few bytes as possible.
 */

#include "../../lib/panel/port/port.h"
#include "commands.h"

/* The panel tolerates a speed error of 3%, so steps of this size miss no speed. */
#define STEP_PERCENT	4

/* An idle panel reads as zeros, but only after its reply buffer and key buffer are empty. */
#define STALE_BYTES	(16 + MTXORB_KEY_BUFFER)

static const char *all, *json;

static bool is_at(unsigned int place, enum mtxorb_effort effort)
{
	return !port_move(&panel.port, place) && !port_ask_model(&panel, effort);
}

static bool find_speed(enum mtxorb_effort effort)
{
	for (size_t i = 0; i < MTXORB_SPEEDS; i++)
		if (is_at(mtxorb_likely_speeds[i], effort))
			return true;

	return false;
}

static bool find_non_standard_speed(void)
{
	for (unsigned int speed = MTXORB_MAX_SPEED; speed >= MTXORB_MIN_SPEED;
	     speed -= speed * STEP_PERCENT / 100)
		if (is_at(speed, MTXORB_EFFORT_ASK))
			return true;

	return false;
}

/* This only reads. Other chips pass too, such as a port expander whose pins are all low. */
static bool reads_like_a_panel(unsigned int address)
{
	int byte = port_move(&panel.port, address) ?: 1;

	for (int i = 0; byte > 0 && i <= STALE_BYTES; i++)
		byte = mtxorb_hear(&panel.port, 0);

	return byte == -ETIMEDOUT;
}

/*
 * No byte is harmless to an unknown chip: a PCF8574 puts any byte on its pins. So the addresses
 * other than @asked are only read, and the user has to name the one that may be written to.
 */
static void list_candidates(unsigned int asked)
{
	char list[(MTXORB_MAX_ADDRESS + 1) * sizeof(" 0x00")];
	size_t length = 0;

	for (unsigned int address = MTXORB_MIN_ADDRESS; address <= MTXORB_MAX_ADDRESS; address++)
		if (address != asked && (all || !is_memory_address(address)) &&
		    reads_like_a_panel(address))
			length += snprintf(list + length, sizeof(list) - length, " 0x%02x",
					   address);
	if (!length)
		return;

	warnx("%s: no answer at 0x%02x, but these addresses read like an idle panel:%s",
	      panel.port_name, asked, list);
	warnx("they were not asked, because a question can switch the outputs of another chip");
	errx(EXIT_FAILURE, "if one is the panel's, run 'mtxorbctl detect --i2c %d:ADDRESS'",
	     target.bus);
}

/* Asks only at the address that the user has named, or else at the factory's. */
static bool find_address(void)
{
	unsigned int address = panel.port.speed_or_address;

	if (reads_like_a_panel(address) && is_at(address, MTXORB_EFFORT_REDIRECT) &&
	    panel.model)
		return true;
	list_candidates(address);

	return false;
}

static bool find(void)
{
	must(port_open(&panel));
	if (panel.port.i2c)
		return find_address();

	return find_speed(MTXORB_EFFORT_ASK) || find_speed(MTXORB_EFFORT_REDIRECT) ||
	       (all && find_non_standard_speed());
}

static void print_json(void)
{
	json_object *found = describe_json(false);

	json_object_object_add(found, "type",
			       *panel.node ? NULL : json_format("0x%02x", panel.port.id.type));
	json_print(found);
}

static void run(char **args)
{
	if (!target.port && target.bus < 0)
		refuse("detect needs a place to search: give --port TTY or --i2c BUS");

	if (target_is_write_only())
		refuse("detect needs answers, and a write-only panel gives none");

	locate_panel();
	if (!panel_has_driver(&panel) && !find())
		errx(EXIT_FAILURE,
		     "%s: no answer: check the wiring and the protocol jumpers; try --all, or 'mtxorbctl rescue' for a panel that may be locked",
		     panel.port_name);
	if (json)
		print_json();
	else
		describe_line();
}

const struct command detect_command = {
	"detect", "", "find the panel's speed on --port, or its address on --i2c BUS", 0, 0,
	{ { "all", NULL, &all, "also try non-standard speeds, or read memory chips' addresses" },
	  { "json", NULL, &json, "print a JSON object" } },
	.run = run,
};
