// SPDX-License-Identifier: GPL-2.0
/*
 * The keys of an I2C panel, which has to be polled for them.
 *
 * A code has a flag if more codes are waiting. The flag should be bit 7, but some firmware has no
 * flag, and some sets bit 0, which turns B into C. An odd letter that is followed by another code
 * is therefore in doubt. So the codes are collected until the panel has no more, and a doubtful one
 * is settled by pairing each press with its release.
 */

#include "protocol.h"

/* The fault with bit 0 was reported for this firmware, and the vendor then fixed it. */
#define LAST_FAULTY_FIRMWARE	0x56

static u32 mtxorb_key_bit(u8 code)
{
	return BIT((code & ~MTXORB_KEY_UP) - MTXORB_KEY_FIRST);
}

/* Returns the code that the panel meant, or 0 if that cannot be told. */
static u8 mtxorb_key_settle(struct mtxorb_port *port, unsigned int index)
{
	struct mtxorb_keys *keys = &port->keys;
	u8 code = keys->codes[index], even = code - 1;
	unsigned int later;

	if (keys->flags_bit_7 || index + 1 == keys->count || !(code & 1) || !mtxorb_is_key(even))
		return code;

	if (code & MTXORB_KEY_UP)
		return keys->down & mtxorb_key_bit(even) && !(keys->down & mtxorb_key_bit(code)) ?
		       even : code;

	for (later = index + 1; later < keys->count; later++) {
		u8 next = keys->codes[later];

		if (next == (even | MTXORB_KEY_UP) && !(keys->down & mtxorb_key_bit(even)))
			return even;
		if (next == (code | MTXORB_KEY_UP) && later + 1 == keys->count)
			return code;
		if ((next & ~MTXORB_KEY_UP) == even || (next & ~MTXORB_KEY_UP) == code)
			break;
	}

	/* On a panel that has shown the fault, a lost press does less harm than a wrong one. */
	return keys->flags_bit_0 && port->id.firmware <= LAST_FAULTY_FIRMWARE ? 0 : code;
}

/*
 * Clears bit 7, the flag for more keys. On the last code that bit can only be damage, so there it
 * does not prove that this panel uses bit 7 as the flag.
 */
static void mtxorb_keys_strip_flags(struct mtxorb_keys *keys)
{
	unsigned int i;

	for (i = 0; i < keys->count; i++) {
		if (i + 1 < keys->count && mtxorb_is_key(keys->codes[i] ^ MTXORB_KEY_MORE))
			keys->flags_bit_7 = true;
		keys->codes[i] &= ~MTXORB_KEY_MORE;
	}
}

/* An invalid code may be a damaged release, so forget every key, as the input device does. */
static void mtxorb_keys_track(struct mtxorb_keys *keys, u8 code)
{
	if (!mtxorb_is_key(code) || (code & MTXORB_KEY_UP && !(keys->down & mtxorb_key_bit(code))))
		keys->down = 0;
	else
		keys->down ^= mtxorb_key_bit(code);
}

/* Call this when the panel has no more codes. */
void mtxorb_keys_pass_on(struct mtxorb_port *port)
{
	struct mtxorb_keys *keys = &port->keys;
	unsigned int i;

	mtxorb_keys_strip_flags(keys);
	for (i = 0; i < keys->count; i++) {
		u8 code = mtxorb_key_settle(port, i);

		if (!code)
			continue;
		keys->flags_bit_0 |= code != keys->codes[i];
		mtxorb_keys_track(keys, code);
		port->ops->key(port, code);
	}
	keys->count = 0;
}

/* Takes a byte that is no part of a reply. On I2C, the next poll passes it on. */
void mtxorb_key_received(struct mtxorb_port *port, u8 code)
{
	struct mtxorb_keys *keys = &port->keys;

	if (!port->i2c) {
		port->ops->key(port, code);
	} else if (code) {
		if (keys->count == sizeof(keys->codes))
			mtxorb_keys_pass_on(port);
		keys->codes[keys->count++] = code;
	}
}
