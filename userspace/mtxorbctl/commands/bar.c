// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl bar */

#include "figures.h"

static const char *at, *direction, *narrow, *width, *most_text, *as_text, *builtin;
static double most;

static enum bar_style parse_style(void)
{
	static const char * const names[] = {
		[BAR_RIGHT] = "right", [BAR_LEFT] = "left", [BAR_UP] = "up",
	};
	enum bar_style style = must(parse_choice("--direction", direction ?: "right", names,
						 ARRAY_SIZE(names)));

	if (style == BAR_UP ? !!width : !!narrow)
		refuse("--narrow is for --direction up, and --width for the others");

	return narrow ? BAR_UP_NARROW : style;
}

/* @dots is the length of a full bar. */
static unsigned int parse_length(const char *text, unsigned int dots)
{
	if (strchr(text, '%'))
		return bar_scale(parse_amount("length", text), 100, dots);
	if (most_text)
		return bar_scale(parse_amount("length", text), most, dots);

	return must(parse_number("length", text, 0, dots));
}

/* Returns the cells of the bar that follows @before others. */
static struct mtxorb_area area_of(enum bar_style style,
				  unsigned int before)
{
	const struct mtxorb_model *model = panel.model;
	unsigned int x, y, room;

	parse_place(at, &x, &y);
	if (style == BAR_LEFT && !at)
		x = model->columns - 1;
	if (style >= BAR_UP ? x + before >= model->columns : y + before >= model->rows)
		refuse("too many bars for %u rows of %u characters", model->rows,
		       model->columns);
	if (style >= BAR_UP)
		return (struct mtxorb_area){ x + before, 0, 1, model->rows };

	room = style == BAR_LEFT ? x + 1 : model->columns - x;
	if (width)
		room = must(parse_number("--width", width, 1, room));

	return (struct mtxorb_area){ style == BAR_LEFT ? x + 1 - room : x, y + before, room, 1 };
}

/* The manuals do not say that a bar erases the rest of a longer one, so spaces are sent too. */
static void add_builtin(const struct mtxorb_area *area, enum bar_style style,
			unsigned int dots)
{
	unsigned int cells = DIV_ROUND_UP(dots, MTXORB_GLYPH_COLUMNS);
	bool left = style == BAR_LEFT;
	u8 blanks[MTXORB_MAX_COLUMNS];

	if (style >= BAR_UP) {
		batch_add("bar", MTXORB_OP_VBAR, BYTES(area->x + 1, dots));
		return;
	}

	memset(blanks, ' ', sizeof(blanks));
	batch_add("bar", MTXORB_OP_HBAR,
		  BYTES(area->x + (left ? area->width : 1), area->y + 1, left, dots));
	batch_codes(area->x + (left ? 0 : cells), area->y, blanks, area->width - cells);
}

static void draw(char **args)
{
	static const u8 initialise[] = {
		[BAR_RIGHT] = MTXORB_OP_INIT_HBAR, [BAR_LEFT] = MTXORB_OP_INIT_HBAR,
		[BAR_UP] = MTXORB_OP_INIT_VBAR_WIDE, [BAR_UP_NARROW] = MTXORB_OP_INIT_VBAR_NARROW,
	};
	enum bar_style style = parse_style();
	struct mtxorb_screen *draft;

	open_panel();
	draft = panel_draft(&panel, false);
	if (builtin)
		batch_add("--builtin", initialise[style], NO_BYTES);

	for (unsigned int i = 0; args[i]; i++) {
		struct mtxorb_area area = area_of(style, i);
		unsigned int dots = parse_length(args[i], bar_most_dots(&area, style));

		if (builtin)
			add_builtin(&area, style, dots);
		else
			bar_draw(draft, &area, style, dots);
	}
	if (builtin)
		figures_send();
	else
		figures_paint();
}

static unsigned int text_width(void)
{
	const char *columns = getenv("COLUMNS");

	if (width)
		return must(parse_number("--width", width, 1, MTXORB_MAX_COLUMNS));
	if (columns && is_number(columns, 1, MTXORB_MAX_COLUMNS))
		return must(parse_number("COLUMNS", columns, 1, MTXORB_MAX_COLUMNS));
	must(panel_look(&panel));

	return panel.model->columns;
}

/* Horizontal bars get a line each. Upward bars are one row high, and share a line. */
static void print_as_text(char **args)
{
	enum bar_style style = parse_style();
	struct mtxorb_area area = { .width = style >= BAR_UP ? 1 : text_width(), .height = 1 };
	struct mtxorb_screen draft = { .columns = area.width, .rows = 1 };

	if (at || builtin)
		refuse("--at and --builtin do not go with --text");
	for (char **length = args; *length; length++)
		parse_length(*length, bar_most_dots(&area, style));

	for (; *args; args++) {
		bar_draw(&draft, &area, style, parse_length(*args, bar_most_dots(&area, style)));
		fputs(text_of_characters(draft.cells, area.width), stdout);
		if (style < BAR_UP || !args[1])
			putchar('\n');
	}
}

static void run(char **args)
{
	most = most_text ? parse_amount("--max", most_text) : 1;
	if (!(most > 0 && most <= 1e18))
		refuse("--max: '%.60s' is not a number above 0 and up to 1e18", most_text);
	/* Only a length in dots has a limit that depends on the panel. */
	for (char **length = args; *length; length++)
		parse_amount("length", *length);

	if (as_text)
		print_as_text(args);
	else
		draw(args);
}

const struct command bar_command = {
	"bar", "LENGTH[%]...", "draw bars side by side, with lengths in dots or percent", 1, ANY,
	{ { "at", "COLUMN,ROW", &at, "where the first bar starts; the top left is 1,1" },
	  { "direction", "NAME", &direction, "right (default), left or up" },
	  { "narrow", NULL, &narrow, "make upward bars two dots wide instead of five" },
	  { "width", "CELLS", &width, "a full horizontal bar (default: to the edge)" },
	  { "max", "N", &most_text, "a length of N is a full bar" },
	  { "text", NULL, &as_text, "print the bars as block characters; do not draw" },
	  { "builtin", NULL, &builtin, "use the firmware's own bars" } },
	.run = run, .more_help = figures_help,
};
