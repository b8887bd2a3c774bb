// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl customer */

#include <stdio.h>

#include "commands.h"
#include "json.h"

#define WHAT	"the customer data"

static const char *hex_flag, *store, *json;

/* Data shorter than 16 bytes is padded with zeros. */
void customer_add(struct batch *batch, const char *text, bool hex)
{
	u8 data[MTXORB_CUSTOMER_SIZE] = { };

	if (hex)
		parse_bytes(WHAT, text, data, sizeof(data));
	else if (strlen(text) <= sizeof(data))
		memcpy(data, text, strnlen(text, sizeof(data)));
	else
		refuse(WHAT ": more than %zu bytes", sizeof(data));

	batch_add(batch, WHAT, MTXORB_OP_STORE_CUSTOMER, data, sizeof(data));
}

static void build(struct batch *batch, char **args)
{
	customer_add(batch, store, hex_flag);
}

/* Returns the length of @data without the zeros that pad it. */
static int text_length(const u8 *data, int length)
{
	while (length && !data[length - 1])
		length--;

	return length;
}

static void show(void)
{
	static struct batch batch;
	struct mtxorb_message *message = &batch.steps[0].message;
	char hex[2 * sizeof(message->reply) + 1] = "";
	const u8 *data = message->reply;
	int length;

	panel_open(&batch.panel);
	batch_add(&batch, WHAT, MTXORB_OP_READ_CUSTOMER, NO_BYTES);
	length = panel_send(&batch.panel, WHAT, message);
	for (size_t i = 0; i < (size_t)length; i++)
		sprintf(hex + 2 * i, "%02x", data[i]);
	length = text_length(data, length);

	if (json) {
		json_begin_object(NULL);
		json_bytes("text", data, length);
		json_string("hex", hex);
		json_end_object();
	} else if (hex_flag) {
		puts(hex);
	} else {
		for (int i = 0; i < length; i++)
			putchar(iscntrl(data[i]) ? '.' : data[i]);
		putchar('\n');
	}
}

static void run(char **args)
{
	if (store && json)
		refuse("--json is for printing the data, and cannot be given with --store");

	if (store)
		batch_run(build, args);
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
