// SPDX-License-Identifier: GPL-2.0
/* Reads the panel's keys from its port. */

#include <unistd.h>

#include "port.h"

#define POLL_MS		30

/* A held key repeats as with the driver, and for no longer, in case its release has been lost. */
#define REPEAT_DELAY_MS	250
#define HELD_MOST_MS	15000

static void command(struct panel *panel, u8 opcode, const u8 *arguments, size_t count)
{
	struct mtxorb_message message = message_of(opcode, arguments, count);

	panel_send(panel, "keys", &message);
}

/* The port has been claimed, so no other program gets the keys whatever @flags say. */
void port_take_keys(struct keypad *keypad, u32 flags)
{
	struct panel *panel = keypad->panel;

	if (panel_has(panel, MTXORB_HAS_KEY_RELEASE))
		command(panel, MTXORB_OP_REPEAT_MODE, BYTES(MTXORB_REPEAT_HOLD));
	command(panel, MTXORB_OP_CLEAR_KEYS, NO_BYTES);
	command(panel, panel->port.i2c ? MTXORB_OP_HOLD_KEYS : MTXORB_OP_SEND_KEYS, NO_BYTES);
	panel_finish(panel);
	panel->key_count = 0;
	panel->port.keys.count = 0;
}

void port_read_keymap(struct keypad *keypad)
{
	const struct mtxorb_model *model = keypad->panel->model;

	for (unsigned int i = 0; i < MTXORB_KEYS; i++)
		keypad->keymap.codes[i] = mtxorb_model_key(model, MTXORB_KEY_FIRST + i);
	parse_keymap(target.keymap ?: "", model, keypad->keymap.codes);
}

static struct key key_of(const struct keypad *keypad, u8 letter, bool down, bool repeat)
{
	u16 code = keypad->keymap.codes[letter - MTXORB_KEY_FIRST];

	return (struct key){ letter, code, down, repeat };
}

/* Returns 0 for the release of a key whose press went to an earlier program. */
static int report(struct keypad *keypad, struct key *key, u8 code)
{
	u8 letter = code & ~MTXORB_KEY_UP;
	u32 bit = BIT(letter - MTXORB_KEY_FIRST);
	bool down = code == letter;

	if (!down && !(keypad->down & bit))
		return 0;

	keypad->down = down ? keypad->down | bit : keypad->down & ~bit;
	keypad->held_letter = down ? letter : 0;
	keypad->pressed_at = now_ms();
	*key = key_of(keypad, letter, down, false);

	return 1;
}

static int repeat_held_key(struct keypad *keypad, struct key *key)
{
	s64 held_ms = now_ms() - keypad->pressed_at;

	if (!keypad->repeats || !keypad->held_letter || held_ms < REPEAT_DELAY_MS ||
	    held_ms > HELD_MOST_MS)
		return 0;
	*key = key_of(keypad, keypad->held_letter, true, true);

	return 1;
}

int port_next_key(struct keypad *keypad, struct key *key, int wait_ms)
{
	struct panel *panel = keypad->panel;
	struct mtxorb_port *port = &panel->port;
	int byte, ret = 0;

	wait_ms = wait_ms < 0 ? POLL_MS : min(wait_ms, POLL_MS);
	if (!panel->key_count && port->i2c) {
		usleep(wait_ms * 1000);
		ret = mtxorb_poll_keys(port);
	} else if (!panel->key_count) {
		ret = mtxorb_hear(port, wait_ms);
		if (ret > 0)
			mtxorb_key_received(port, ret);
	}
	if (!panel->key_count && ret < 0 && ret != -ETIMEDOUT)
		return ret;
	if (!panel->key_count)
		return wait_ms == POLL_MS ? repeat_held_key(keypad, key) : 0;

	/* A panel that reports no releases gets one after each press, as with the driver. */
	byte = panel->keys[0];
	if (!panel_has(panel, MTXORB_HAS_KEY_RELEASE) && !(byte & MTXORB_KEY_UP))
		panel->keys[0] |= MTXORB_KEY_UP;
	else
		memmove(panel->keys, panel->keys + 1, --panel->key_count);

	return report(keypad, key, byte);
}
