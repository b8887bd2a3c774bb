// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl digits */

#include "figures.h"

static const char *at, *large, *width, *align, *builtin;

/*
 * The firmware has only digits. The marks and blanks are taken from @draft, which has the same
 * number drawn.
 */
static void add_builtin(const struct mtxorb_screen *draft,
			const struct field *field, unsigned int y, const char *text)
{
	unsigned int x = field->x + field_indent(field, digits_width(text, large));
	bool is_digit[MTXORB_MAX_COLUMNS] = { };

	batch_add(large ? "--large" : "--builtin",
		  large ? MTXORB_OP_INIT_LARGE : MTXORB_OP_INIT_MEDIUM, NO_BYTES);
	for (; *text; x += digits_advance(text++, large)) {
		if (!isdigit((unsigned char)*text))
			continue;

		memset(is_digit + x, true, digits_width("0", large));
		if (large)
			batch_add("digits", MTXORB_OP_LARGE_DIGIT,
				  BYTES(x + 1, *text - '0'));
		else
			batch_add("digits", MTXORB_OP_MEDIUM_DIGIT,
				  BYTES(y + 1, x + 1, *text - '0'));
	}

	for (unsigned int i = 0; i < mtxorb_screen_size(draft); i++)
		if (draft->cells[i] && !is_digit[i % draft->columns])
			batch_codes(i % draft->columns, i / draft->columns,
				    BYTES(draft->cells[i]));
	figures_send();
}

static void run(char **args)
{
	struct field field = { .align = parse_align(align) };
	const char *text = *args;
	unsigned int y, room;

	if (text[strspn(text, DIGITS_CHARACTERS)])
		refuse("'%.60s' may contain only digits, spaces, ':', '.' and '-'", text);
	parse_place(at, &field.x, &y);
	room = panel.model->columns - field.x;
	if (width)
		room = must(parse_number("--width", width, 1, room));
	if (digits_width(text, large) > room ||
	    y + (large ? LARGE_ROWS : MEDIUM_ROWS) > panel.model->rows)
		refuse("the digits do not fit there, in %u rows of %u characters",
		       panel.model->rows - y, room);
	field.width = width || align ? room : digits_width(text, large);

	digits_draw(panel_draft(&panel, false), &field, y, text, large);
	if (builtin)
		add_builtin(&panel.canvas.draft, &field, y, text);
	else
		figures_paint();
}

const struct command digits_command = {
	"digits", "NUMBER", "draw digits two rows high, with : . and - between them", 1, 1,
	{ { "at", "COLUMN,ROW", &at, "where the digits start; the top left is 1,1" },
	  { "large", NULL, &large, "make the digits four rows high" },
	  { "width", "N", &width, "use a field of N cells in each row, and blank its rest" },
	  { "align", "NAME", &align, "place the digits in the field: left, centre or right" },
	  { "builtin", NULL, &builtin, "use the firmware's own digits" } },
	.run = run, .more_help = figures_help,
};
