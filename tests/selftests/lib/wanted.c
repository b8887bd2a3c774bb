// SPDX-License-Identifier: GPL-2.0
/* A state for every part of an LK204-7T-1U, and whether the panel has it. */

#include <linux/input.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "wanted.h"

#define OUTPUTS	9

/* The driver sends the levels up to this one exactly, and moves some higher ones by a step. */
#define EXACT_LEVELS	50

static unsigned int below(struct wanted *wanted, unsigned int limit)
{
	return rig_random(&wanted->seed, limit);
}

/* A log that scrolls, full of the characters that would store as opcodes. */
void wanted_change_screen(struct wanted *wanted)
{
	static const char letters[] = "0123456789@349 :abcVW";
	char line[21] = "";

	for (int i = below(wanted, 20); i >= 0; i--)
		line[i] = letters[below(wanted, sizeof(letters) - 1)];
	if (!below(wanted, 8))
		wanted->glyph = below(wanted, 32);
	wanted->column = below(wanted, 20);
	wanted->row = below(wanted, 4);

	put(wanted->rig->node,
	    str("%s\033[Lx0y3;\n%s\033[LG1%02x;\033[Lx9y1;\001\033[LC\033[Lx%dy%d;",
		below(wanted, 10) ? "" : "\f", line, wanted->glyph, wanted->column, wanted->row));
}

static void change(struct wanted *wanted, int output)
{
	const struct rig *rig = wanted->rig;
	int level = 1 + below(wanted, EXACT_LEVELS), error = 0;

	if (output < 6) {
		wanted->gpos[output] = '0' + level % 2;
		error = gpio_set(wanted->lines[output], level % 2);
	} else if (output == 6) {
		wanted->contrast = level;
		attr_set(rig, "contrast", str("%d", level));
	} else if (output == 7) {
		wanted->brightness = level;
		attr_set(rig, "brightness", str("%d", level));
	} else {
		wanted->keypad = level;
		led_set(rig, ":keypad", "brightness", str("%d", level));
	}
	if (error)
		rig_fail("cannot set output %d: %s", output, strerror(error));
}

void wanted_change_output(struct wanted *wanted)
{
	change(wanted, below(wanted, OUTPUTS));
}

void wanted_start(struct wanted *wanted, const struct rig *rig, unsigned int seed)
{
	*wanted = (struct wanted){ .rig = rig, .seed = seed, .keys = keypad_open(rig) };
	attr_set(rig, "autoscroll", "1");
	attr_set(rig, "debounce_ms", "20");
	for (int line = 0; line < 6; line++)
		wanted->lines[line] = gpio_request(rig, line, 0);
	for (int output = 0; output < OUTPUTS; output++)
		change(wanted, output);
	wanted_change_screen(wanted);
}

void wanted_end(struct wanted *wanted)
{
	close(wanted->keys);
	for (int line = 0; line < 6; line++)
		close(wanted->lines[line]);
}

static bool a_key_is_down(int keys)
{
	static const char none[KEY_CNT / 8];
	char down[sizeof(none)] = { };

	return ioctl(keys, EVIOCGKEY(sizeof(down)), down) < 0 ||
	       memcmp(down, none, sizeof(none)) != 0;
}

static const char *text_field(const struct rig *rig)
{
	char text[256] = "";
	ssize_t length = pread(rig->node, text, sizeof(text) - 1, 0);

	for (ssize_t i = 0; i < length; i++)
		if (text[i] == '\n')
			text[i] = i + 1 < length ? '|' : '"';

	return str("\"text\":\"%s", text);
}

/* Returns the first thing that the panel lacks, or an empty string. */
const char *wanted_lack(const struct wanted *wanted)
{
	const struct rig *rig = wanted->rig;
	const char *glyph = str("%02x%014d", wanted->glyph, 0);
	const char *state = emu(rig, "dump");
	const char * const fields[] = {
		text_field(rig), str("\"gpos\":\"%s\"", wanted->gpos),
		str("\"contrast\":%d,", wanted->contrast),
		str("\"brightness\":%d,", wanted->brightness),
		str("\"keypad_brightness\":%d,", wanted->keypad),
		str("\"cursor\":\"%d %d\"", wanted->column + 1, wanted->row + 1),
		str("\"autotransmit\":%d", !rig->i2c),
		str("\"protocol\":\"%c", rig->i2c ? 'i' : 's'),
		"\"underline\":1", "\"block\":0", "\"wrap\":1", "\"remember\":0", "\"debounce\":3,",
		"\"backlight\":1", "\"backlight_minutes\":0", "\"keypad_light\":1",
		"\"lock\":\"00\"", "\"repeat\":\"hold\"", "\"midcommand\":0",
	};

	for (size_t i = 0; i < sizeof(fields) / sizeof(*fields); i++)
		if (!strstr(state, fields[i]))
			return str("%s in %s", fields[i], state);
	if (strncmp(strstr(state, "\"glyphs\":\"") + 26, glyph, strlen(glyph)) != 0)
		return "the glyph";
	if (a_key_is_down(wanted->keys))
		return "a key's release";

	return strcmp(attr(rig, "online"), "1") ? "being online" : "";
}

/*
 * Returns the first thing that the panel lacks, or an empty string. If the panel lacks something,
 * this saves the description in last_lack, and sleeps so that the driver gets time to run.
 */
static const char *look_and_pause(struct wanted *wanted)
{
	const char *lack = wanted_lack(wanted);

	if (*lack) {
		snprintf(wanted->last_lack, sizeof(wanted->last_lack), "%s", lack);
		usleep(40000);
	}

	return lack;
}

/* Leaves the driver to get there by itself. Returns as wanted_lack() does. */
const char *wanted_await(struct wanted *wanted)
{
	const char *lack;

	wanted->last_lack[0] = '\0';
	(void)EVENTUALLY(!*(lack = look_and_pause(wanted)));

	return lack;
}
