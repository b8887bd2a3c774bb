// SPDX-License-Identifier: GPL-2.0
/*
 * Sends the driver the cells that the program has written, even if they have not changed: another
 * program may have overwritten them. All goes in one write(), so no other writer comes in between.
 */
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "forward.h"

/* These are described in Documentation/text.md. */
#define USE_UTF8	"\033%G"
#define MOVE_TO		"\033[Lx%uy%u;"
#define DEFINE_GLYPH	"\033[LG%u"
#define FIRST_ROM_CODE	0xf000

/* The driver carries out a write of this size in one step. Even a chequered screen needs less. */
#define ATOMIC_WRITE	2048

/*
 * LCDd takes these two codes from the ROM of the HD44780, for its icons and big digits. Its right
 * arrow is 0x7E, which cannot be told from a client's tilde and so stays one.
 */
enum { CODE_LEFT_ARROW = 0x7f, CODE_BLOCK = 0xff };

static u32 character_of(u8 code, bool latin1)
{
	if (!latin1 || code < ' ')
		return FIRST_ROM_CODE + code;
	if (code == CODE_LEFT_ARROW)
		return 0x2190;
	return code == CODE_BLOCK ? 0x2588 : code;
}

/* Defines only the glyphs that are on the screen, because the driver can use the free slots. */
static void print_glyphs(FILE *out, const struct emu_panel *panel)
{
	unsigned int shown = 0;

	for (unsigned int i = 0; i < emu_screen_cells(panel); i++)
		if (panel->glass[i] < 2 * EMU_GLYPHS)
			shown |= 1U << panel->glass[i] % EMU_GLYPHS;

	for (unsigned int slot = 0; slot < EMU_GLYPHS; slot++) {
		if (!(shown & 1U << slot))
			continue;
		fprintf(out, DEFINE_GLYPH, slot);
		for (unsigned int row = 0; row < EMU_GLYPH_ROWS; row++)
			fprintf(out, "%02x", panel->glyphs[slot * EMU_GLYPH_ROWS + row]);
		fputc(';', out);
	}
}

static bool cell_is_due(const struct port *port, unsigned int i)
{
	const struct emu_panel *panel = &port->emulated;

	return !port->known || panel->written[i] || panel->glass[i] != port->glass[i];
}

static void print_cells(FILE *out, const struct port *port)
{
	const struct emu_panel *panel = &port->emulated;
	bool latin1 = port->latin1 || !strcmp(panel_get(port->real, "encoding") ?: "", "latin1");

	for (unsigned int i = 0; i < emu_screen_cells(panel); i++) {
		u32 character = character_of(panel->glass[i], latin1);

		if (!cell_is_due(port, i))
			continue;
		if (!(i % panel->columns) || !cell_is_due(port, i - 1))
			fprintf(out, MOVE_TO, i % panel->columns, i / panel->columns);
		fputs(text_of_characters(&character, 1), out);
	}
}

static bool shows_cursor(const struct emu_panel *panel)
{
	return panel->setting[EMU_UNDERLINE] || panel->setting[EMU_BLOCK];
}

static bool is_due(const struct port *port)
{
	const struct emu_panel *panel = &port->emulated;

	for (unsigned int i = 0; i < emu_screen_cells(panel); i++)
		if (cell_is_due(port, i))
			return true;

	return memcmp(port->glyphs, panel->glyphs, sizeof(panel->glyphs)) != 0 ||
	       (shows_cursor(panel) &&
		(panel->column != port->column || panel->row != port->row));
}

/* Leaves the real panel's screen unchanged until the program has sent its first byte. */
void forward_screen(struct port *port)
{
	struct emu_panel *panel = &port->emulated;
	char text[ATOMIC_WRITE];
	FILE *out;
	long length;

	if (!port->has_drawn || !is_due(port))
		return;
	out = fmemopen(text, sizeof(text), "w");
	if (!out)
		return;

	fputs(USE_UTF8, out);
	print_glyphs(out, panel);
	print_cells(out, port);
	port->column = UINT_MAX;
	if (shows_cursor(panel)) {
		fprintf(out, MOVE_TO, panel->column, panel->row);
		port->column = panel->column;
		port->row = panel->row;
	}
	length = ftell(out);
	fclose(out);

	port->known = write(port->real->fd, text, length) == length;
	memcpy(port->glass, panel->glass, sizeof(port->glass));
	memcpy(port->glyphs, panel->glyphs, sizeof(port->glyphs));
	memset(panel->written, false, sizeof(panel->written));
}
