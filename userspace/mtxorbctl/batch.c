// SPDX-License-Identifier: GPL-2.0
/* Collects the panel's commands, and checks them all against the model before it sends any. */

#include "ctl.h"

struct panel panel;
struct batch batch;
static bool identified;

/* Sends nothing. Returns false if no option names a panel and the driver has none. */
bool locate_panel(void)
{
	int ret = panel_locate(&panel);

	return ret != -ENODEV && !must(ret);
}

/* Opens and identifies the panel when it is first needed. */
const struct mtxorb_model *open_panel(void)
{
	struct location location = error_location;

	set_error_location(NULL, 0);
	if (!identified)
		must(panel_open(&panel));
	identified = true;
	error_location = location;

	return panel.model;
}

/* For a dry run: takes the model that the options name in place of a panel. */
void imagine_panel(void)
{
	must(panel_imagine(&panel));
	identified = true;
}

/* @text is the value of --at, which counts from 1, or NULL. @x and @y count from 0. */
void parse_place(const char *text, unsigned int *x, unsigned int *y)
{
	char column[32];
	const char *row = split(text ?: "1", ",", column, sizeof(column));

	*x = must(parse_number("--at: column", column, 1, open_panel()->columns)) - 1;
	*y = must(parse_number("--at: row", row ?: "1", 1, panel.model->rows)) - 1;
}

void batch_push(const char *what, struct mtxorb_message message)
{
	struct step *step = &batch.steps[batch.count];

	if (batch.count++ == BATCH_STEPS)
		refuse("cannot send more than %d commands at once", BATCH_STEPS);
	*step = (struct step){ .location = error_location, .message = message, .cell = -1 };
	snprintf(step->what, sizeof(step->what), "%s", what);
}

void batch_add(const char *what, u8 opcode, const u8 *arguments, size_t count)
{
	batch_push(what, message_of(opcode, arguments, count));
}

/* Shows @codes at @x, @y. The caller ensures that the codes are safe as text and fit the row. */
void batch_codes(unsigned int x, unsigned int y, const u8 *codes, size_t count)
{
	struct mtxorb_message message = { .flags = MTXORB_MESSAGE_CODES, .length = count };

	if (!count)
		return;
	memcpy(message.bytes, codes, count);
	batch_push("text", message);
	batch.steps[batch.count - 1].cell = y * panel.model->columns + x;
}

static void print_hex(const u8 *bytes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		printf("%s%02x", i ? " " : "", bytes[i]);
	putchar('\n');
}

/* The driver uses a new speed or address only until the panel is next bound or attached. */
static void report_new_location(const struct mtxorb_message *message)
{
	unsigned int speed = panel.port.speed_or_address, address = message->bytes[2] / 2;

	if (message->flags || !(mtxorb_command_find(message->bytes[1])->flags & MTXORB_MOVES_LINK))
		return;

	if (message->bytes[1] != MTXORB_OP_STORE_ADDRESS) {
		printf("The panel answers at %u baud. Put speed=%u in the overlay's line\n",
		       speed, speed);
		printf("in config.txt or in " CONFIG_FILE ", or give --speed %u.\n", speed);
		return;
	}

	printf("The panel %s at 0x%02x. ",
	       panel.port.i2c ? "answers" : "cannot be checked over this link, but should be",
	       address);
	printf("Put addr=0x%02x in the overlay's line in config.txt.\n", address);
}

static void send_step(struct step *step)
{
	struct mtxorb_message *message = &step->message;
	int columns = panel.model->columns, length;

	if (step->cell < 0)
		length = must(panel_send(&panel, step->what, message));
	else
		length = must(panel_show_codes(&panel, step->cell % columns, step->cell / columns,
					       message->bytes, message->length));
	if (length)
		print_hex(message->reply, length);
	report_new_location(message);
	fflush(stdout);
}

/* Empties the batch, and waits until the panel has it. A dry run prints the steps instead. */
void batch_send(void)
{
	struct step *step, *end = batch.steps + batch.count;
	unsigned int stores = 0, begun = 0;

	open_panel();
	for (step = batch.steps; step < end; step++) {
		error_location = step->location;
		must(panel_check(&panel, step->what, &step->message));
		stores += mtxorb_message_stores(&step->message);
	}
	set_error_location(NULL, 0);

	for (step = batch.steps; step < end; step++) {
		if (batch.dry_run) {
			printf("%s%s: ", step->what, step->message.flags ? ", with Remember" : "");
			print_hex(step->message.bytes, step->message.length);
			continue;
		}
		if (mtxorb_message_stores(&step->message))
			fprintf(stderr, "[%u/%u] storing %s\n", ++begun, stores, step->what);
		send_step(step);
	}

	batch.count = 0;
	if (!batch.dry_run)
		must(panel_finish(&panel));
}
