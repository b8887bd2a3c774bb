// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl startup */

#include "commands.h"

static const char *escapes, *blank;

/* Puts the first line of @text in row @y, and returns the rest. Refuses too long a line. */
const char *startup_add_row(struct mtxorb_screen *screen, unsigned int y,
			    const char *text, bool backslashes)
{
	struct reader reader = reader_of(text, strcspn(text, "\n"), backslashes);
	struct line line;

	reader.shows_sequences = true;
	line = line_read(&reader);
	line_trim(&line, 0);
	if (line.length && (line.length > screen->columns || y >= screen->rows))
		refuse("the text does not fit: the %s has %u rows of %u characters",
		       panel.model->name, screen->rows, screen->columns);
	for (size_t x = 0; x < line.length; x++)
		screen->cells[y * screen->columns + x] = line.cells[x];

	return reader.next;
}

/* Also stores the glyphs that @screen defines, and those for characters that the ROM lacks. */
void startup_add(struct mtxorb_screen *screen)
{
	unsigned int size = mtxorb_screen_size(screen), replaced = 0;
	u8 codes[MTXORB_MAX_CELLS];
	struct mtxorb_frame frame;

	screen->keep_glyphs = true;
	mtxorb_render(screen, &frame, false);
	for (unsigned int slot = 0; slot < MTXORB_GLYPHS; slot++)
		if (frame.needed_glyphs & BIT(slot))
			glyph_add_stored(0, slot, frame.glyphs[slot]);

	for (unsigned int i = 0; i < size; i++) {
		codes[i] = frame.cells[i];
		replaced += !(screen->cells[i] & MTXORB_CELL_ROM) &&
			    screen->cells[i] != frame.chars[i] && frame.chars[i] != '?';
	}
	warn_of_unshown(screen->cells, size);
	if (replaced)
		warnx("no glyph is available for %u character(s); using similar ones",
		      replaced);

	batch_add("the start-up screen", MTXORB_OP_STORE_SCREEN, codes, size);
}

/* An empty file is most likely the output of a command that failed. */
static const char *read_text(const char *name)
{
	const char *text = text_of_file(name);

	if (!text[strspn(text, "\n")])
		refuse("%s: the file is empty; to store a blank screen, use '%s'", name,
		       "mtxorbctl startup --blank");

	return text;
}

static void run(char **args)
{
	struct mtxorb_screen screen;
	const char *text;

	if (!*args == !blank)
		refuse("usage: mtxorbctl startup [OPTION]... FILE, or mtxorbctl startup --blank");
	text = *args ? read_text(*args) : "";
	set_error_location(*args, 0);
	if (escapes)
		refuse_bad_backslash(text);

	open_panel();
	screen_init(&screen, &panel);
	for (unsigned int y = 0; *text; y++) {
		set_error_location(*args, y + 1);
		text = startup_add_row(&screen, y, text, escapes);
	}
	set_error_location(NULL, 0);
	startup_add(&screen);
}

const struct command startup_command = {
	"startup", "[FILE]", "store the start-up screen", 0, 1,
	{ { "escapes", NULL, &escapes, "\\0 to \\7 are the glyphs of bank 0" },
	  { "blank", NULL, &blank, "store a blank screen instead of a file" } },
	.run = run,
};
