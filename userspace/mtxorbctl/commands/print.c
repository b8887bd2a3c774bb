// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl print */

#include "print.h"

#define MAX_STEP_MS	60000

static const char *at, *file, *escapes, *wrap, *scroll, *once, *step, *align, *width, *follows,
	*height;

/* What the last build() laid out, from which the scrolling starts */
static struct layout layout;

static void warn_of_cut(const struct batch *batch, unsigned int rows, unsigned int columns)
{
	const char *advice = wrap ? "; try --scroll" : "; try --wrap or --scroll";

	batch_warn(batch, "the text is cut off at %u row%s of %u characters%s", rows,
		   rows == 1 ? "" : "s", columns, scroll ? "" : advice);
}

/* Lays the text out as the driver would, so that its escape sequences can place and erase text. */
static void draw_stream(const struct batch *batch, struct reader *reader)
{
	struct mtxorb_screen *draft = &layout.canvas.draft;
	bool fits = stream_draw(reader, draft);

	/* Even blanks on a cleared screen are sent, so that the cursor ends after the text. */
	memset(layout.canvas.known, 0, sizeof(layout.canvas.known));
	refuse_bad_backslash(reader);
	if (!fits)
		warn_of_cut(batch, draft->rows, draft->columns);
	warn_of_unshown(batch, draft->cells, mtxorb_screen_size(draft));
}

static void place_field(const struct batch *batch)
{
	const struct mtxorb_screen *draft = &layout.canvas.draft;
	struct field field = { draft->x, draft->columns - draft->x, parse_align(align) };

	layout.height = draft->rows - draft->y;
	if (width)
		field.width = batch_number(batch, "--width", width, 1, field.width);
	if (height)
		layout.height = batch_number(batch, "--rows", height, 1, layout.height);
	layout.block = (struct block){ .field = field, .y = draft->y };
	layout.roll = (struct roll){ field, draft->y, layout.height };
}

static void draw_block(const struct batch *batch, struct reader *reader)
{
	struct block *block = &layout.block;
	struct reader again = *reader;
	bool fits = block_read(block, reader, block->y + layout.height, wrap);

	if (!fits && wrap && scroll) {
		roll_read(&layout.roll, &again);
		refuse_bad_backslash(&again);
		layout_draw(&layout, 0);
		warn_of_unshown(batch, layout.roll.text.cells, layout.roll.text.length);
		return;
	}

	refuse_bad_backslash(reader);
	if (!fits || (!scroll && block_is_too_wide(block)))
		warn_of_cut(batch, layout.height, block->field.width);
	layout_draw(&layout, 0);

	for (const struct line *row = block->rows; row < block->rows + block->count; row++)
		if (warn_of_unshown(batch, row->cells,
				    scroll ? row->length :
					     min(row->length, (size_t)block->field.width)))
			break;
}

static void take_rows(struct batch *batch)
{
	layout_take_rows(&layout, batch);
}

static void draw_text(const struct batch *batch, char **args)
{
	const char *text = *args ? text_of_arguments(args) : file_text(file_read(file ?: "-"));
	struct reader reader = reader_of(text, strlen(text), escapes);

	if (wrap || scroll || align || width || height)
		draw_block(batch, &reader);
	else
		draw_stream(batch, &reader);
}

static void build(struct batch *batch, char **args)
{
	struct canvas *canvas = &layout.canvas;

	batch->before_sending = scroll ? take_rows : NULL;
	canvas_init(canvas, &batch->panel, !at);
	batch_place(batch, at, &canvas->draft.x, &canvas->draft.y);
	place_field(batch);
	if (follows)
		layout.block.count = layout.height;
	else
		draw_text(batch, args);
	batch->lasts = follows || layout_moves(&layout);
	canvas_paint(canvas, batch);
}

static void run(char **args)
{
	struct batch *batch;
	int input;

	layout = (struct layout){ escapes, wrap, scroll, once };
	layout.step_ms = wrap ? ROLL_STEP_MS : SCROLL_STEP_MS;
	if (step)
		layout.step_ms = parse_number("--step", step, 1, MAX_STEP_MS);
	if (*args && (file || follows))
		refuse("give text or %s, but not both", file ? "--file" : "--follow");
	if (!scroll && (once || step))
		refuse("--once and --step need --scroll");
	/* Refuse a bad name before waiting for the standard input. */
	parse_align(align);

	input = follows ? follow_open(file ?: "-") : -1;
	batch = batch_run(build, args);
	if (follows)
		follow(&layout, batch, input);
	else if (layout_moves(&layout))
		layout_keep_scrolling(&layout, batch);
}

const struct command print_command = {
	"print", "[TEXT]...", "show text, by default from the standard input", 0, ANY,
	{ { "at", "COLUMN,ROW", &at, "start here, without clearing; the top left is 1,1" },
	  { "file", "FILE", &file, "read the text from FILE" },
	  { "follow", NULL, &follows, "show each line as it arrives, with the newest last" },
	  { "escapes", NULL, &escapes, "\\n is a new row, and \\0 to \\7 are the glyphs" },
	  { "width", "N", &width, "use a field of N cells in each row, and blank its rest" },
	  { "rows", "N", &height, "use at most N rows" },
	  { "align", "NAME", &align, "place the text in the field: left, centre or right" },
	  { "wrap", NULL, &wrap, "break long lines between words" },
	  { "scroll", NULL, &scroll, "move what is too long, until ended; with --wrap, upward" },
	  { "once", NULL, &once, "scroll through the text once, and exit" },
	  { "step", "MS", &step, "the time for each step (default: 300; upward: 1000)" } },
	.build = build, .run = run,
};
