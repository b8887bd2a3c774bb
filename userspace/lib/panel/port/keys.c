// SPDX-License-Identifier: GPL-2.0
/* Reads the panel's keys from its port. */

#include "port.h"

#define POLL_MS		30

/* A held key repeats as with the driver, and for no longer, in case its release has been lost. */
#define REPEAT_DELAY_MS	250
#define HELD_MOST_MS	15000

static struct mtxorb_keymap keymap;
static u32 down;	/* the mask of the keys that are down */
static u8 held_letter;	/* the last of them to go down, or 0 */
static s64 pressed_at;

int port_read_keymap(const struct panel *panel, struct mtxorb_keymap *result)
{
	for (unsigned int i = 0; i < MTXORB_KEYS; i++)
		result->codes[i] = mtxorb_model_key(panel->model, MTXORB_KEY_FIRST + i);

	return parse_keymap(target.keymap ?: "", panel->model, result->codes);
}

/* The port has been claimed, so no other program gets the keys whatever the flags say. */
int port_take_keys(struct panel *panel)
{
	u8 mode = panel->port.i2c ? MTXORB_OP_HOLD_KEYS : MTXORB_OP_SEND_KEYS;
	int ret = port_read_keymap(panel, &keymap);

	if (!ret && panel_has(panel, MTXORB_HAS_KEY_RELEASE))
		ret = panel_command(panel, "keys", MTXORB_OP_REPEAT_MODE,
				    BYTES(MTXORB_REPEAT_HOLD));
	ret = ret ?: panel_command(panel, "keys", MTXORB_OP_CLEAR_KEYS, NO_BYTES) ?:
	      panel_command(panel, "keys", mode, NO_BYTES) ?: panel_finish(panel);
	port_keys.count = 0;
	panel->port.keys.count = 0;

	return ret;
}

static int report(struct mtxorb_key *key, u8 letter, u8 state)
{
	*key = (struct mtxorb_key){ letter, state, keymap.codes[letter - MTXORB_KEY_FIRST] };

	return WAKE_KEY;
}

static int take_code(const struct panel *panel, struct mtxorb_key *key)
{
	u8 code = port_keys.codes[0], letter = code & ~MTXORB_KEY_UP;
	u32 bit = BIT(letter - MTXORB_KEY_FIRST);

	/* A panel that reports no releases gets one after each press, as with the driver. */
	if (code == letter && !panel_has(panel, MTXORB_HAS_KEY_RELEASE))
		port_keys.codes[0] |= MTXORB_KEY_UP;
	else
		memmove(port_keys.codes, port_keys.codes + 1, --port_keys.count);

	if (code == letter) {
		down |= bit;
		held_letter = letter;
		pressed_at = now_ms();
		return report(key, letter, MTXORB_KEY_PRESSED);
	}

	/* The press may have gone to an earlier program. */
	if (!(down & bit))
		return WAKE_TIME;
	down &= ~bit;
	held_letter = 0;

	return report(key, letter, MTXORB_KEY_RELEASED);
}

static int fetch_codes(struct panel *panel)
{
	int ret = panel->port.i2c ? mtxorb_poll_keys(&panel->port) : mtxorb_hear(&panel->port, 0);

	if (ret > 0)
		mtxorb_key_received(&panel->port, ret);
	if (ret >= 0 || ret == -ETIMEDOUT || port_keys.count)
		return 0;

	return failure(EIO, "%s: cannot read the keys; check the panel's connection",
		       panel_name(panel));
}

int port_wait(struct panel *panel, struct pollfd *fds, unsigned int count, int timeout_ms,
	      struct mtxorb_key *key)
{
	bool full_round = timeout_ms < 0 || timeout_ms >= POLL_MS, idle;
	s64 held_ms;
	int ret;

	if (!panel->held.keys) {
		poll(fds, count, timeout_ms);
		return WAKE_TIME;
	}
	if (port_keys.count)
		return take_code(panel, key);

	fds[count] = (struct pollfd){ panel->port.i2c ? -1 : panel->fd, POLLIN, 0 };
	idle = !poll(fds, count + 1, full_round ? POLL_MS : timeout_ms);
	ret = fetch_codes(panel);
	if (ret || port_keys.count)
		return ret ?: take_code(panel, key);

	held_ms = now_ms() - pressed_at;
	if (idle && full_round && held_letter && held_ms >= REPEAT_DELAY_MS &&
	    held_ms <= HELD_MOST_MS)
		return report(key, held_letter, MTXORB_KEY_REPEATED);

	return WAKE_TIME;
}
