// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl keycodes */

#include "commands.h"

static const char *hex_flag, *factory;

static void parse_codes(const char *what, const char *text, bool hex, u8 *codes)
{
	const struct mtxorb_model *model = panel.model;
	size_t count = hex ? parse_bytes(what, text, codes, MTXORB_KEYS) : strlen(text);

	if (count != model->key_codes)
		refuse("%s: %zu codes, but the %s takes %u", what, count, model->name,
		       model->key_codes);
	for (size_t i = 0; !hex && i < count; i++)
		codes[i] = text[i];

	/* Firmware that takes fewer codes would show the rest as text. */
	if (memchr(codes, MTXORB_PREFIX, count))
		refuse("%s: the code fe is not allowed, because it starts a command", what);
}

void keycodes_add(const char *down, const char *up, bool hex)
{
	unsigned int count = open_panel()->key_codes;
	u8 codes[2 * MTXORB_KEYS] = { };

	must(panel_require(&panel, MTXORB_HAS_STORES, "the key codes"));
	parse_codes("down", down, hex, codes);
	parse_codes("up", up, hex, codes + count);
	batch_add("the key codes", MTXORB_OP_STORE_KEY_CODES, codes, 2 * count);
	for (unsigned int i = 0; i < 2 * count; i++) {
		bool marked_up = codes[i] & MTXORB_KEY_UP, listed_up = i >= count;

		if (!mtxorb_is_key(codes[i]) || marked_up != listed_up) {
			warnx("%s; to rename keys, put a keymap in %s instead",
			      "the driver and this tool ignore keys with such codes", CONFIG_FILE);
			break;
		}
	}
}

static void run(char **args)
{
	char down[MTXORB_KEYS + 1] = "", up[MTXORB_KEYS + 1] = "";

	if (factory ? !!args[0] : !args[0] || !args[1])
		refuse("give the codes for DOWN and for UP, or --factory");

	if (!factory) {
		keycodes_add(args[0], args[1], hex_flag);
		return;
	}

	for (int i = 0; i < open_panel()->key_codes; i++) {
		down[i] = MTXORB_KEY_FIRST + i;
		up[i] = down[i] | MTXORB_KEY_UP;
	}
	keycodes_add(down, up, false);
}

const struct command keycodes_command = {
	"keycodes", "DOWN UP", "store the codes that the keys send, one character per key", 0, 2,
	{ { "hex", NULL, &hex_flag, "the codes are in hex" },
	  { "factory", NULL, &factory, "store the codes from A and a, which the driver needs" } },
	.run = run,
};
