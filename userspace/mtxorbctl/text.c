// SPDX-License-Identifier: GPL-2.0
/* Hands a user's text to the widgets, and tells the user what is wrong with the text. */

#include "ctl.h"

#define FIRST_AFTER_CONTROLS	0xa0

/* Joins the arguments with spaces, as echo does. The caller frees the text. */
char *text_of_arguments(char **args)
{
	char *text;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	for (int i = 0; out && args[i]; i++)
		fprintf(out, "%s%s", i ? " " : "", args[i]);
	if (!out || fclose(out))
		err(EXIT_FAILURE, NULL);
	if (size > MAX_TEXT)
		refuse("the text is too large (over 1 MiB)");
	text_clean(text, size);

	return text;
}

/* Refuses a file that is not UTF-8. The text lasts until the next call. */
const char *text_of_file(const char *name)
{
	static char *text;

	free(text);
	must(text_read(name, &text));

	return text;
}

/* @text is the value of --align, or NULL. */
enum align parse_align(const char *text)
{
	static const char * const names[] = {
		[ALIGN_LEFT] = "left", [ALIGN_CENTRE] = "centre", [ALIGN_RIGHT] = "right",
	};

	return must(parse_choice("--align", text ?: "left", names, ARRAY_SIZE(names)));
}

/* The reader has cells for the first @length bytes of @text. They last until the next call. */
struct reader reader_of(const char *text, size_t length, bool backslashes)
{
	static u32 *cells;

	free(cells);
	cells = allocate(length + 1, sizeof(*cells));

	return (struct reader){ text, cells, .backslashes = backslashes };
}

void refuse_bad_backslash(const char *text)
{
	struct reader reader = { text, .backslashes = true };
	bool glyph;

	while (*reader.next && !reader.bad_backslash)
		reader_next_byte(&reader, &glyph);
	if (reader.bad_backslash)
		refuse("a backslash must be followed by 0 to 7, n or a backslash");
}

static void warn_of_character(enum mtxorb_rom rom, u32 ch)
{
	enum mtxorb_rom other = rom == MTXORB_ROM_JAPANESE ? MTXORB_ROM_EUROPEAN :
							     MTXORB_ROM_JAPANESE;
	char name[32], text[4] = "", hint[64] = "";

	if (ch >= FIRST_AFTER_CONTROLS && ch <= UINT16_MAX) {
		mtxorb_text_encode(ch, text);
		snprintf(name, sizeof(name), "'%s' (U+%04X)", text, ch);
	} else {
		snprintf(name, sizeof(name), "U+%04X", ch);
	}

	if (mtxorb_can_show(other, ch))
		snprintf(hint, sizeof(hint), "; only a panel with the %s ROM has it",
			 mtxorb_rom_names[other]);

	warnx("the panel cannot show %s, so it appears as '?'%s", name, hint);
}

/* Names the first of @cells that the panel can only show as "?", and returns true if one is. */
bool warn_of_unshown(const u32 *cells, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		if (cells[i] && cells[i] != '\n' &&
		    !(cells[i] & (MTXORB_CELL_ROM | MTXORB_CELL_FIGURE)) &&
		    !mtxorb_can_show(panel.rom, cells[i])) {
			warn_of_character(panel.rom, cells[i]);
			return true;
		}
	}

	return false;
}
