// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl customer */

#include "commands.h"

#define WHAT	"the customer data"

static const char *hex_flag, *store, *json;

/* Data shorter than 16 bytes is padded with zeros. */
struct mtxorb_message customer_message(const char *text, bool hex)
{
	u8 data[MTXORB_CUSTOMER_SIZE] = { };

	if (hex)
		parse_bytes(WHAT, text, data, sizeof(data));
	else if (strlen(text) <= sizeof(data))
		memcpy(data, text, strnlen(text, sizeof(data)));
	else
		refuse(WHAT ": more than %zu bytes", sizeof(data));

	return message_of(MTXORB_OP_STORE_CUSTOMER, data, sizeof(data));
}

static void show(void)
{
	struct mtxorb_message message = message_of(MTXORB_OP_READ_CUSTOMER, NO_BYTES);
	char hex[2 * sizeof(message.reply) + 1] = "";
	const u8 *data = message.reply;
	size_t length;

	open_panel();
	length = must(panel_send(&panel, WHAT, &message));
	for (size_t i = 0; i < length; i++)
		sprintf(hex + 2 * i, "%02x", data[i]);
	while (length && !data[length - 1])
		length--;

	if (json) {
		json_print(json_of("text", json_bytes((const char *)data, length), "hex",
				   json_text(hex), NULL));
	} else if (hex_flag) {
		puts(hex);
	} else {
		for (size_t i = 0; i < length; i++)
			putchar(iscntrl(data[i]) ? '.' : data[i]);
		putchar('\n');
	}
}

static void run(char **args)
{
	if (store && json)
		refuse("--json is for printing the data, and cannot be given with --store");

	if (store)
		batch_push(WHAT, customer_message(store, hex_flag));
	else
		show();
}

const struct command customer_command = {
	"customer", "", "print or store the 16 bytes of customer data", 0, 0,
	{ { "store", "DATA", &store, "store DATA instead of printing" },
	  { "hex", NULL, &hex_flag, "the data is in hex" },
	  { "json", NULL, &json, "print a JSON object, with the data as text and in hex" } },
	.run = run,
};
