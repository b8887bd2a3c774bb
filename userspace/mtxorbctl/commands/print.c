// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl print */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "commands.h"

#define MAX_TEXT	(1 << 20)
#define MAX_STEP_MS	60000

static const char *at, *file, *escapes, *wrap, *scroll, *once, *step, *align, *width;

/* What the last build() laid out, from which the scrolling starts */
static struct canvas canvas;
static struct block block;

/* Joins the arguments with spaces, as echo does. */
static const char *join(char **args)
{
	static char *text;
	char *bytes;
	size_t size;
	FILE *out;

	if (text)
		return text;

	out = open_memstream(&bytes, &size);
	for (int i = 0; out && args[i]; i++)
		fprintf(out, "%s%s", i ? " " : "", args[i]);
	if (!out || fclose(out))
		err(EXIT_FAILURE, NULL);
	if (size > MAX_TEXT)
		refuse("the text is too large (over 1 MiB)");

	text = decode_text(bytes, size);
	free(bytes);
	if (!text)
		refuse("the text is neither UTF-8 nor Latin-1");

	return text;
}

static enum align parse_align(void)
{
	static const char * const names[] = {
		[ALIGN_LEFT] = "left", [ALIGN_CENTRE] = "centre", [ALIGN_RIGHT] = "right",
	};

	return parse_choice("--align", align ?: "left", names, ARRAY_SIZE(names));
}

static void warn_of_cut(const struct batch *batch, unsigned int rows, unsigned int columns)
{
	batch_warn(batch, "the text is cut off at %u row%s of %u characters%s", rows,
		   rows == 1 ? "" : "s", columns,
		   scroll ? "" : wrap ? "; try --scroll" : "; try --wrap or --scroll");
}

/* Lays the text out as the driver would, so that its escape sequences can place and erase text. */
static void draw_stream(const struct batch *batch, const char *text, unsigned int x, unsigned int y)
{
	struct mtxorb_screen *screen = &canvas.screen;

	mtxorb_screen_goto(screen, x, y);
	if (!layout_stream(screen, text, escapes, canvas.written))
		warn_of_cut(batch, screen->rows, screen->columns);
	warn_of_unshown(batch, screen);
}

static void draw_block(const struct batch *batch, const char *text, unsigned int x, unsigned int y)
{
	const struct mtxorb_screen *screen = &canvas.screen;
	struct field field = { x, screen->columns - x, parse_align() };

	if (width)
		field.width = batch_number(batch, "--width", width, 1, field.width);

	block_free(&block);
	block = (struct block){ .field = field, .y = y };
	if (!block_read(&block, screen, text, escapes, wrap) ||
	    (!scroll && block_is_too_wide(&block)))
		warn_of_cut(batch, screen->rows - y, field.width);
	block_draw(&block, &canvas);

	for (const struct line *row = block.rows; row < block.rows + block.count; row++) {
		size_t shown = scroll || row->length < field.width ? row->length : field.width;

		if (batch->rehearsal || warn_of_unshown_cells(screen->rom, row->cells, shown))
			break;
	}
}

static void build(struct batch *batch, char **args)
{
	const char *text = *args ? join(args) : file_text(file_read(file ?: "-"));
	unsigned int x, y;

	batch->takes_turns = scroll;
	batch_place(batch, at, &x, &y);
	canvas_init(&canvas, &batch->panel, !at);
	if (wrap || scroll || align || width)
		draw_block(batch, text, x, y);
	else
		draw_stream(batch, text, x, y);
	canvas_paint(&canvas, batch);
}

static void run(char **args)
{
	unsigned int step_ms = step ? parse_number("--step", step, 1, MAX_STEP_MS) : SCROLL_STEP_MS;
	struct batch *batch;

	if (file && *args)
		refuse("give text or --file, but not both");
	if (wrap && scroll)
		refuse("give --wrap or --scroll, but not both");
	if (!scroll && (once || step))
		refuse("--once and --step need --scroll");
	/* Refuse a bad name before waiting for the standard input. */
	parse_align();

	batch = batch_run(build, args);
	if (scroll && block_is_too_wide(&block))
		block_scroll(&block, &canvas, batch, step_ms, once);
}

const struct command print_command = {
	"print", "[TEXT]...", "show text, by default from the standard input", 0, ANY,
	{ { "at", "COLUMN,ROW", &at, "start here, without clearing; the top left is 1,1" },
	  { "file", "FILE", &file, "read the text from FILE" },
	  { "escapes", NULL, &escapes, "\\n is a new row, and \\0 to \\7 are the glyphs" },
	  { "width", "N", &width, "use a field of N cells in each row, and blank its rest" },
	  { "align", "NAME", &align, "place the text in the field: left, centre or right" },
	  { "wrap", NULL, &wrap, "break long lines between words" },
	  { "scroll", NULL, &scroll, "move each row that is too long, until ended" },
	  { "once", NULL, &once, "scroll through the text once, and exit" },
	  { "step", "MS", &step, "the time for each step of scrolling (default: 300)" } },
	.build = build, .run = run,
};
