// SPDX-License-Identifier: GPL-2.0
/*
 * Warns when a command spoils the bars, big digits or glyphs that are on the screen. They all share
 * the eight glyph slots. A panel cannot be asked what it shows, so this needs the driver, whose
 * screen is read before and after the command.
 */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "figures.h"

#define NEED_ALL_SLOTS	"bars and big digits need all eight glyph slots"

enum content { OTHER, FIGURE, GLYPH };

/* The contents of each cell */
struct snapshot {
	enum content cells[MTXORB_MAX_CELLS];
};

/* The command's own builder, the batch that was sent, and the screen before that */
static batch_builder builder;
static const struct batch *sent;
static struct snapshot before;

/* @text must be the start of a character, and end with a zero. */
static enum content content_of(const char *text)
{
	char character[4];

	if (!strncmp(text, character, mtxorb_text_encode(MTXORB_CHAR_UNKNOWN, character)))
		return FIGURE;
	for (unsigned int slot = 0; slot < MTXORB_GLYPHS; slot++)
		if (!strncmp(text, character,
			     mtxorb_text_encode(MTXORB_CHAR_GLYPH + slot, character)))
			return GLYPH;

	return OTHER;
}

/* Returns false without the driver, or if the user may not read the device node. */
static bool take_snapshot(const struct panel *panel, struct snapshot *snapshot)
{
	int fd = panel_has_driver(panel) ? open(panel_name(panel), O_RDONLY | O_CLOEXEC) : -1;
	char text[MTXORB_FRAME_TEXT_MAX + 1] = "";
	unsigned int count = 0;
	ssize_t length;

	*snapshot = (struct snapshot){ };
	if (fd < 0)
		return false;
	length = read(fd, text, sizeof(text) - 1);
	close(fd);

	/* The bytes 10xxxxxx continue a character of UTF-8. */
	for (ssize_t i = 0; i < length && count < MTXORB_MAX_CELLS; i++)
		if (text[i] != '\n' && (text[i] & 0xc0) != 0x80)
			snapshot->cells[count++] = content_of(text + i);

	return length > 0;
}

static bool shows(const struct snapshot *snapshot, enum content content)
{
	for (unsigned int i = 0; i < MTXORB_MAX_CELLS; i++)
		if (snapshot->cells[i] == content)
			return true;

	return false;
}

/* Whether @batch blanks cell @index on purpose: with text, or as the column of a vertical bar. */
static bool overwrites(const struct batch *batch, unsigned int index)
{
	unsigned int columns = batch->panel.model->columns, cursor = 0;

	for (unsigned int i = 0; i < batch->count; i++) {
		const struct mtxorb_message *message = &batch->steps[i].message;
		const u8 *bytes = message->bytes;

		if (message->flags & MTXORB_MESSAGE_CODES) {
			if (index >= cursor && index < cursor + message->length)
				return true;
		} else if (bytes[1] == MTXORB_OP_GOTO) {
			cursor = (bytes[3] - 1) * columns + bytes[2] - 1;
		} else if (bytes[1] == MTXORB_OP_VBAR && bytes[2] == index % columns + 1) {
			return true;
		}
	}

	return false;
}

static bool figure_vanished(const struct snapshot *after)
{
	for (unsigned int i = 0; i < MTXORB_MAX_CELLS; i++)
		if (before.cells[i] == FIGURE && after->cells[i] != FIGURE && !overwrites(sent, i))
			return true;

	return false;
}

static void build_and_look(struct batch *batch, char **args)
{
	builder(batch, args);
	sent = batch;
	take_snapshot(&batch->panel, &before);
}

/* Works like batch_run(), for a batch whose first step loads all the glyph slots. */
void figures_run(batch_builder build, char **args)
{
	struct snapshot after;

	builder = build;
	batch_run(build_and_look, args);
	if (!take_snapshot(&sent->panel, &after))
		return;

	if (figure_vanished(&after))
		warnx("an earlier bar or big digit has vanished: %s",
		      "the screen can show only one kind at a time, and they cannot overlap");
	/* To change the glyphs on the screen is the purpose of loading a bank. */
	if (shows(&after, GLYPH) && sent->steps[0].message.bytes[1] != MTXORB_OP_LOAD_BANK)
		warnx("the glyphs on the screen have lost their pictures: " NEED_ALL_SLOTS);
}

/* For the builder of a batch that defines the glyph in @slot */
void figures_warn_of_glyph(const struct batch *batch, unsigned int slot)
{
	struct snapshot now;

	if (take_snapshot(&batch->panel, &now) && shows(&now, FIGURE))
		warnx("glyph %u may spoil what is on the screen: " NEED_ALL_SLOTS, slot);
}

void figures_help(void)
{
	puts("\nEach kind of bar or big digit needs all eight glyph slots, so the screen\n"
	     "can show only one kind at a time. With the driver, the other kinds vanish,\n"
	     "and you get a warning. Without it, they turn into wrong shapes unnoticed.");
}
