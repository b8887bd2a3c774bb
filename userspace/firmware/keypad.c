// SPDX-License-Identifier: GPL-2.0
/* Keys, their codes, repeats and the key buffer. */
#include <string.h>

#include "internal.h"

#define REPEAT_PERIOD (200 * EMU_MS)

enum {
	MORE_KEYS = 0x80,
	KEEP_CODE = 0xff,
};

const char *emu_keys(const struct emu_panel *panel)
{
	return panel->model->keys ? panel->model->keys : emu_reading(panel, EMU_R_KEYS_4T);
}

static bool transmitting(const struct emu_panel *panel)
{
	return panel->setting[EMU_SERIAL] && panel->setting[EMU_AUTOTRANSMIT];
}

static void report(struct emu_panel *panel, uint8_t code)
{
	struct emu_keypad *keypad = &panel->keypad;

	if (transmitting(panel))
		emu_send(panel, &code, 1);
	else if (keypad->buffered < EMU_KEY_BUFFER)
		keypad->buffer[keypad->buffered++] = code;
	else
		panel->counters.keys_dropped++;
}

/* Reports @code as if a key had produced it. */
void emu_emit(struct emu_panel *panel, uint8_t code)
{
	emu_begin_call(panel, panel->now);
	if (panel->powered)
		report(panel, code);
}

static void press(struct emu_panel *panel, unsigned int key)
{
	struct emu_keypad *keypad = &panel->keypad;

	keypad->omitted[key] = emu_wake_lights(panel);
	if (keypad->omitted[key])
		return;
	report(panel, panel->eeprom.key_down[key]);
	keypad->repeating = key;
	keypad->repeat_at = panel->now +
			    (emu_has(panel, EMU_OLD_MANUAL) ? EMU_SECOND / 2 : EMU_SECOND);
}

static void release(struct emu_panel *panel, unsigned int key)
{
	if (panel->keypad.repeating == key)
		panel->keypad.repeat_at = EMU_NEVER;
	if (panel->setting[EMU_REPEAT] == EMU_HOLD && !panel->keypad.omitted[key])
		report(panel, panel->eeprom.key_up[key]);
}

/* Returns false if the model has no such key. */
bool emu_key(struct emu_panel *panel, char letter, bool down, uint64_t now)
{
	unsigned int key = letter - 'A';

	emu_begin_call(panel, now);
	if (!letter || !strchr(emu_keys(panel), letter))
		return false;
	if (!panel->powered || panel->keypad.down[key] == down)
		return true;
	panel->keypad.down[key] = down;
	if (down)
		press(panel, key);
	else
		release(panel, key);
	return true;
}

void emu_repeat_key(struct emu_panel *panel)
{
	/* The older manuals say that keys do not repeat while they are polled. */
	if (panel->setting[EMU_REPEAT] != EMU_TYPEMATIC ||
	    (emu_has(panel, EMU_OLD_MANUAL) && !transmitting(panel))) {
		panel->keypad.repeat_at = EMU_NEVER;
		return;
	}
	report(panel, panel->eeprom.key_down[panel->keypad.repeating]);
	panel->keypad.repeat_at = panel->now + REPEAT_PERIOD;
}

/* Removes the oldest key from the buffer and returns its code, or 0 if the buffer is empty. */
uint8_t emu_next_key(struct emu_panel *panel, enum emu_port port)
{
	struct emu_keypad *keypad = &panel->keypad;
	uint8_t code = keypad->buffer[0];

	if (!keypad->buffered)
		return 0;
	memmove(keypad->buffer, keypad->buffer + 1, --keypad->buffered);
	if (!keypad->buffered || emu_reading_is(panel, EMU_R_KEY_MORE_BIT, "no"))
		return code;
	if (port == EMU_PORT_I2C && emu_reading_is(panel, EMU_R_KEY_MORE_BIT, "low"))
		return code | 1;
	return code | MORE_KEYS;
}

bool emu_do_autotransmit(struct emu_panel *panel, const uint8_t *args)
{
	(void)args;
	emu_set(panel, EMU_AUTOTRANSMIT, 1);
	if (transmitting(panel) && emu_reading_is(panel, EMU_R_KEY_FLUSH, "yes")) {
		emu_send(panel, panel->keypad.buffer, panel->keypad.buffered);
		panel->keypad.buffered = 0;
	}
	return true;
}

bool emu_do_poll(struct emu_panel *panel, const uint8_t *args)
{
	uint8_t code;

	(void)args;
	if (panel->parser.port == EMU_PORT_I2C && emu_reading_is(panel, EMU_R_I2C_KEYS, "bare"))
		return true;
	code = emu_next_key(panel, panel->parser.port);
	emu_send(panel, &code, 1);
	return true;
}

bool emu_do_clear_keys(struct emu_panel *panel, const uint8_t *args)
{
	(void)args;
	panel->keypad.buffered = 0;
	return true;
}

bool emu_do_repeat(struct emu_panel *panel, const uint8_t *args)
{
	if (!emu_in_range(panel, "mode", args[0], EMU_TYPEMATIC, EMU_HOLD))
		return false;
	emu_set(panel, EMU_REPEAT, args[0]);
	return true;
}

unsigned int emu_keymap_length(const struct emu_panel *panel)
{
	unsigned int keys = strlen(emu_keys(panel));

	/* The seven keys sit in a matrix with gaps, and the key map has codes for the gaps too. */
	if (keys == 7)
		keys = emu_reading_is(panel, EMU_R_KEYMAP_7T, "9") ? 9 : EMU_KEYS;
	return 2 * keys;
}

bool emu_do_keymap(struct emu_panel *panel, const uint8_t *args)
{
	unsigned int count = emu_keymap_length(panel) / 2;

	for (unsigned int i = 0; i < count; i++) {
		unsigned int key = panel->model->keys ? i :
				   (unsigned int)(emu_keys(panel)[i] - 'A');

		if (args[i] != KEEP_CODE)
			panel->eeprom.key_down[key] = args[i];
		if (args[count + i] != KEEP_CODE)
			panel->eeprom.key_up[key] = args[count + i];
	}
	return true;
}
