// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl print */

#include "print.h"

#define MAX_STEP_MS	60000

static const char *at, *file, *escapes, *wrap, *scroll, *once, *step, *align, *width, *follows,
	*height;

static struct layout layout;

static void warn_of_cut(unsigned int rows, unsigned int columns)
{
	const char *advice = wrap ? "; try --scroll" : "; try --wrap or --scroll";

	warnx("the text is cut off at %u row%s of %u characters%s", rows,
	      rows == 1 ? "" : "s", columns, scroll ? "" : advice);
}

/* Lays the text out as the driver would, so that its escape sequences can place and erase text. */
static void draw_stream(struct reader *reader)
{
	struct mtxorb_screen *draft = &panel.canvas.draft;
	bool fits = stream_draw(reader, draft);

	panel.canvas.sends_blanks = true;
	if (!fits)
		warn_of_cut(draft->rows, draft->columns);
	warn_of_unshown(draft->cells, mtxorb_screen_size(draft));
}

static void place_field(void)
{
	const struct mtxorb_screen *draft = &panel.canvas.draft;
	struct field field = { draft->x, draft->columns - draft->x, parse_align(align) };

	layout.height = draft->rows - draft->y;
	if (width)
		field.width = must(parse_number("--width", width, 1, field.width));
	if (height)
		layout.height = must(parse_number("--rows", height, 1, layout.height));
	layout.block = (struct block){ .field = field, .y = draft->y };
	layout.roll = (struct roll){ field, draft->y, layout.height };
}

static void draw_block(struct reader *reader)
{
	struct block *block = &layout.block;
	struct reader again = *reader;
	bool fits = block_read(block, reader, block->y + layout.height, wrap);

	if (!fits && wrap && scroll) {
		roll_read(&layout.roll, &again);
		layout_draw(&layout, 0);
		warn_of_unshown(layout.roll.text.cells, layout.roll.text.length);
		return;
	}

	if (!fits || (!scroll && block_is_too_wide(block)))
		warn_of_cut(layout.height, block->field.width);
	layout_draw(&layout, 0);

	for (const struct line *row = block->rows; row < block->rows + block->count; row++)
		if (warn_of_unshown(row->cells,
				    scroll ? row->length :
					     min(row->length, (size_t)block->field.width)))
			break;
}

/* A bad byte in a stream is a question mark, but a file in another encoding is a mistake. */
static const char *read_text(char **args)
{
	static char *text;

	if (file && strcmp(file, "-") != 0)
		return text_of_file(file);
	free(text);
	if (*args) {
		text = text_of_arguments(args);
	} else {
		int size = must(file_read("-", &text));

		text_clean(text, size);
	}

	return text;
}

static void draw_text(const char *text)
{
	struct reader reader = reader_of(text, strlen(text), escapes);

	if (wrap || scroll || align || width || height)
		draw_block(&reader);
	else
		draw_stream(&reader);
}

static void run(char **args)
{
	struct mtxorb_screen *draft;
	const char *text;
	int input;

	layout = (struct layout){ escapes, wrap, scroll, once };
	layout.step_ms = wrap ? ROLL_STEP_MS : SCROLL_STEP_MS;
	if (step)
		layout.step_ms = must(parse_number("--step", step, 1, MAX_STEP_MS));
	if (*args && (file || follows))
		refuse("give text or %s, but not both", file ? "--file" : "--follow");
	if (!scroll && (once || step))
		refuse("--once and --step need --scroll");
	/* Refuse a bad name before waiting for the standard input. */
	parse_align(align);

	input = follows ? follow_open(file ?: "-") : -1;
	text = follows ? "" : read_text(args);
	if (escapes)
		refuse_bad_backslash(text);

	open_panel();
	draft = panel_draft(&panel, !at);
	parse_place(at, &draft->x, &draft->y);
	place_field();
	if (follows)
		layout.block.count = layout.height;
	else
		draw_text(text);

	if (scroll)
		layout_take_rows(&layout);
	panel.lasts = follows || layout_moves(&layout);
	must(panel_paint(&panel));
	if (panel.lasts)
		must(panel_confirm(&panel));
	if (follows)
		follow(&layout, input);
	else if (panel.lasts)
		layout_keep_scrolling(&layout);
	must(panel_finish(&panel));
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
	.run = run,
};
