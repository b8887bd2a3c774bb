// SPDX-License-Identifier: GPL-2.0
/* Rehearses a batch, builds it again for the real panel, and sends it. */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "batch.h"

static const struct mtxorb_model any_model = {
	.name = "panel", .columns = MTXORB_MAX_COLUMNS, .rows = 4,
	.gpos = MTXORB_GPOS, .key_codes = MTXORB_KEYS, .features = MTXORB_HAS_EVERYTHING,
};

static void rehearse(struct batch *batch, batch_builder build, char **args)
{
	/* The driver may know a size that the command line does not give. */
	bool known = target.model && (target.model->columns || target.model_options.columns);
	const struct mtxorb_model *model = known ? options_apply(target.model) : &any_model;
	jmp_buf rehearsal;

	batch->panel = (struct panel){
		.backend = &port_backend,
		.model = model,
		.port.id.firmware = UINT8_MAX,
		.rom = target.rom < 0 ? model->rom : (enum mtxorb_rom)target.rom,
		.polarity = target.polarity < 0 ? model->polarity :
						  (enum mtxorb_polarity)target.polarity,
		.port.i2c = target.bus >= 0,
		.index = -1,
	};
	batch->count = 0;
	batch->rehearsal = &rehearsal;
	if (!setjmp(rehearsal))
		build(batch, args);
	batch->rehearsal = NULL;
	set_error_location(NULL, 0);
}

static void print_hex(const u8 *bytes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		printf("%s%02x", i ? " " : "", bytes[i]);
	putchar('\n');
}

static void print_steps(const struct batch *batch)
{
	for (const struct step *step = batch->steps; step < batch->steps + batch->count; step++) {
		printf("%s%s: ", step->what, step->message.flags ? ", with Remember" : "");
		print_hex(step->message.bytes, step->message.length);
	}
}

/* The driver uses a new speed or address only until the panel is next bound or attached. */
static void report_new_location(const struct panel *panel, const struct mtxorb_message *message)
{
	unsigned int speed = panel->port.speed_or_address, address = message->bytes[2] / 2;

	if (message->flags || !(mtxorb_command_find(message->bytes[1])->flags & MTXORB_MOVES_LINK))
		return;

	if (message->bytes[1] != MTXORB_OP_STORE_ADDRESS) {
		printf("The panel answers at %u baud. Put speed=%u in the overlay's line\n",
		       speed, speed);
		printf("in config.txt or in " CONFIG_FILE ", or give --speed %u.\n", speed);
		return;
	}

	printf("The panel %s at 0x%02x. ",
	       panel->port.i2c ? "answers" : "cannot be checked over this link, but should be",
	       address);
	printf("Put addr=0x%02x in the overlay's line in config.txt.\n", address);
}

static void send_steps(struct batch *batch)
{
	struct step *step, *end = batch->steps + batch->count;
	unsigned int stores = 0, begun = 0;

	for (step = batch->steps; step < end; step++)
		stores += mtxorb_message_stores(&step->message);

	for (step = batch->steps; step < end; step++) {
		int length;

		if (mtxorb_message_stores(&step->message))
			fprintf(stderr, "[%u/%u] storing %s\n", ++begun, stores, step->what);
		length = panel_send(&batch->panel, step->what, &step->message);
		if (length)
			print_hex(step->message.reply, length);
		report_new_location(&batch->panel, &step->message);
		fflush(stdout);
	}
}

/* Sends the steps and the text, and empties the batch. This does not wait for the panel. */
void batch_send(struct batch *batch)
{
	const struct panel *panel = &batch->panel;

	send_steps(batch);
	if (*batch->text && write(panel->fd, batch->text, strlen(batch->text)) < 0)
		errx(EXIT_FAILURE, "%s: %s", panel_name(panel),
		     errno == EPERM ? "blocked by a data lock; run 'mtxorbctl unlock'" :
				      strerror(errno));

	batch->count = 0;
	*batch->text = '\0';
}

/* Returns the batch, whose panel stays open, for a command that has more to send. */
struct batch *batch_run(batch_builder build, char **args)
{
	static struct batch batch;
	struct panel *panel = &batch.panel, located;
	const struct mtxorb_model *model = target.model;

	rehearse(&batch, build, args);
	/* A file may have named the model. */
	if (target.model != model)
		rehearse(&batch, build, args);

	if (batch.dry_run && target.model) {
		options_apply(target.model);
		print_steps(&batch);
		return &batch;
	}
	if (batch.dry_run && !panel_locate(&located))
		refuse("--dry-run: no panel found; name the model with --model");

	/* Forget the file's model, so that it is compared with the model the panel reports. */
	target.model = model;
	panel_open(panel);
	batch.count = 0;
	*batch.text = '\0';
	build(&batch, args);
	set_error_location(NULL, 0);
	if (batch.dry_run) {
		print_steps(&batch);
		return &batch;
	}

	if (batch.before_sending)
		batch.before_sending(&batch);
	batch_send(&batch);
	batch.sent_at = now_ms();
	if (batch.lasts)
		panel_catch_up(panel);
	else
		panel_finish(panel);

	return &batch;
}
