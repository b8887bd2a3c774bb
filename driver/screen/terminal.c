// SPDX-License-Identifier: GPL-2.0
/*
 * The escape sequences of a terminal that mean something on a character display: moving, showing
 * and hiding the cursor, erasing, inserting and scrolling. Documentation/text.md lists them.
 */

#include "screen.h"

/* DEC's private modes */
#define MODE_REVERSE_VIDEO	5
#define MODE_CURSOR		25

/* The terminfo entry's own private modes, which are named after its capabilities */
#define MODE_SMCUP		8800
#define MODE_SMKX		8801

#define TAB_WIDTH		8

/* Moves the cursor to the cell that is nearest to column @x of row @y. */
static void mtxorb_terminal_goto(struct mtxorb_screen *screen, int x, int y)
{
	mtxorb_screen_goto(screen, x < 0 ? 0 : min(x, (int)screen->columns - 1),
			   y < 0 ? 0 : min(y, (int)screen->rows - 1));
}

static void mtxorb_terminal_move(struct mtxorb_screen *screen, u8 final, int count)
{
	int x = min(screen->x, screen->columns - 1);
	int y = min(screen->y, screen->rows - 1);

	switch (final) {
	case 'A':
		y -= count;
		break;
	case 'B':
	case 'e':
		y += count;
		break;
	case 'C':
	case 'a':
		x += count;
		break;
	case 'D':
		x -= count;
		break;
	case 'E':
		x = 0;
		y += count;
		break;
	case 'F':
		x = 0;
		y -= count;
		break;
	case 'G':
	case '`':
		x = count - 1;
		break;
	case 'd':
		y = count - 1;
		break;
	}
	mtxorb_terminal_goto(screen, x, y);
}

/* Erases a part of the cells from @start to @end, which is chosen by @part. */
static void mtxorb_terminal_erase(struct mtxorb_screen *screen, unsigned int part,
				  unsigned int start, unsigned int cursor, unsigned int end)
{
	if (part == 0)
		mtxorb_screen_blank(screen, cursor, end);
	else if (part == 1)
		mtxorb_screen_blank(screen, start, cursor);
	else if (part == 2)
		mtxorb_screen_blank(screen, start, end);
}

/*
 * A cursor that is past the end of its row is on no cell. So the "erase to the end of the row" that
 * ls and grep send after a colour does not take the last character of a full row.
 */
static void mtxorb_terminal_edit(struct mtxorb_screen *screen, u8 final, unsigned int parameter)
{
	unsigned int size = mtxorb_screen_size(screen);
	unsigned int row = min(screen->y * screen->columns, size);
	unsigned int end = min(row + screen->columns, size);
	unsigned int cursor = min(row + screen->x, end);
	unsigned int count = parameter ?: 1;

	switch (final) {
	case 'J':
	case 'K':
		/* Erasing up to the cursor includes the cursor's cell. */
		if (parameter == 1)
			cursor = min(cursor + 1, end);
		mtxorb_terminal_erase(screen, parameter, final == 'J' ? 0 : row, cursor,
				      final == 'J' ? size : end);
		break;
	case 'X':
		mtxorb_screen_blank(screen, cursor, min(cursor + count, end));
		break;
	case '@':
		mtxorb_screen_insert(screen, cursor, end, count);
		break;
	case 'P':
		mtxorb_screen_delete(screen, cursor, end, count);
		break;
	case 'L':
		mtxorb_screen_insert(screen, row, size, count * screen->columns);
		screen->x = 0;
		break;
	case 'M':
		mtxorb_screen_delete(screen, row, size, count * screen->columns);
		screen->x = 0;
		break;
	case 'T':
		mtxorb_screen_insert(screen, 0, size, count * screen->columns);
		break;
	case 'S':
		mtxorb_screen_delete(screen, 0, size, count * screen->columns);
		break;
	}
}

/* Repeats the character that was written last, but no more often than fills the screen. */
static void mtxorb_terminal_repeat(struct mtxorb_screen *screen, struct mtxorb_writer *writer,
				   unsigned int count)
{
	unsigned int last = writer->count ? 0 : writer->joinable;
	u32 cell;

	mtxorb_text_end(screen, writer);
	if (!last)
		return;

	/* Another writer may have drawn a figure over the character. */
	cell = screen->cells[last - 1];
	if (cell & MTXORB_CELL_FIGURE)
		return;

	for (count = min(count, mtxorb_screen_size(screen)); count; count--)
		mtxorb_text_cell(screen, writer, cell);
}

static void mtxorb_terminal_show_cursor(struct mtxorb_screen *screen, bool show)
{
	if (!show) {
		screen->underline = false;
		screen->blink = false;
	} else if (!screen->blink) {
		screen->underline = true;
	}
}

/*
 * Most full-screen programs send smcup, and may send rmkx while they still draw. top sends only
 * smkx, and its last newline comes after rmkx.
 */
static void mtxorb_terminal_set_controls(struct mtxorb_parser *parser, unsigned int mode, bool on)
{
	if (mode == MODE_SMCUP)
		parser->controls = on ? MTXORB_CONTROLS_SMCUP : MTXORB_CONTROLS_CHARLCD;
	else if (on && parser->controls != MTXORB_CONTROLS_SMCUP)
		parser->controls = MTXORB_CONTROLS_SMKX;
	else if (!on && parser->controls == MTXORB_CONTROLS_SMKX)
		parser->controls = MTXORB_CONTROLS_ONE_MORE;

	parser->return_x = 0;
	parser->after_return = false;
}

static void mtxorb_terminal_set_modes(struct mtxorb_screen *screen, struct mtxorb_parser *parser,
				      bool on)
{
	unsigned int i, mode;

	for (i = 0; i < MTXORB_PARAMETERS; i++) {
		mode = parser->csi.parameters[i];
		switch (mode) {
		case MODE_CURSOR:
			mtxorb_terminal_show_cursor(screen, on);
			break;
		case MODE_REVERSE_VIDEO:
			/* "tput flash" times this with NULs, which elsewhere are glyph 0. */
			parser->padding = on;
			break;
		case MODE_SMCUP:
		case MODE_SMKX:
			mtxorb_terminal_set_controls(parser, mode, on);
			break;
		}
	}
}

/* A terminal has scrolled already where this screen puts scrolling off, so catch up with it. */
static void mtxorb_terminal_prepare(struct mtxorb_screen *screen, struct mtxorb_parser *parser)
{
	mtxorb_text_end(screen, &parser->writer);
	mtxorb_screen_scroll_if_due(screen);

	/* A full-screen program expects that the cursor never leaves the last column. */
	if (parser->controls != MTXORB_CONTROLS_CHARLCD)
		screen->x = min(screen->x, screen->columns - 1);
}

/* Carries out ESC followed by @final. Returns false if that leaves the cells and cursor alone. */
bool mtxorb_terminal_escape(struct mtxorb_screen *screen, struct mtxorb_parser *parser, u8 final)
{
	if (!strchr("78cDEM", final))
		return false;

	mtxorb_terminal_prepare(screen, parser);

	switch (final) {
	case '7':
		screen->saved_x = screen->x;
		screen->saved_y = screen->y;
		break;
	case '8':
		mtxorb_screen_goto(screen, screen->saved_x, screen->saved_y);
		break;
	case 'c':
		/* A terminal starts with its cursor shown, but this screen starts without one. */
		mtxorb_screen_reset(screen);
		mtxorb_terminal_show_cursor(screen, false);
		screen->saved_x = 0;
		screen->saved_y = 0;
		parser->controls = MTXORB_CONTROLS_CHARLCD;
		break;
	case 'D':
	case 'E':
		if (screen->y == screen->rows - 1)
			mtxorb_terminal_edit(screen, 'S', 1);
		mtxorb_terminal_move(screen, final == 'D' ? 'B' : 'E', 1);
		break;
	case 'M':
		if (!screen->y)
			mtxorb_terminal_edit(screen, 'T', 1);
		mtxorb_terminal_move(screen, 'A', 1);
		break;
	}

	return true;
}

/* Carries out @byte if it is a control character with a terminal's meaning, and returns true. */
bool mtxorb_terminal_control(struct mtxorb_screen *screen, struct mtxorb_parser *parser, u8 byte)
{
	if (parser->controls == MTXORB_CONTROLS_CHARLCD)
		return false;
	if (parser->controls == MTXORB_CONTROLS_ONE_MORE)
		parser->controls = MTXORB_CONTROLS_CHARLCD;
	if (!byte || !strchr("\a\b\t\n\r", byte))
		return false;

	mtxorb_terminal_prepare(screen, parser);

	switch (byte) {
	case '\b':
		mtxorb_terminal_move(screen, 'D', 1);
		break;
	case '\t':
		mtxorb_terminal_move(screen, 'C', TAB_WIDTH - screen->x % TAB_WIDTH);
		break;
	case '\n':
		/* Programs count on a tty to add the carriage return, and there is no tty here. */
		mtxorb_terminal_escape(screen, parser, 'E');
		break;
	case '\r':
		screen->x = 0;
		break;
	}

	return true;
}

/* Carries out the control sequence that @final ends. Returns as mtxorb_terminal_escape() does. */
bool mtxorb_terminal_csi(struct mtxorb_screen *screen, struct mtxorb_parser *parser, u8 final)
{
	const struct mtxorb_csi *csi = &parser->csi;
	unsigned int first = csi->parameters[0];

	if (csi->unsupported)
		return false;

	if (csi->dec_private) {
		if (final == 'h' || final == 'l')
			mtxorb_terminal_set_modes(screen, parser, final == 'h');
		return false;
	}

	/* "[3J" erases a terminal's scrollback, and "[s" with parameters sets its margins. */
	if ((final == 'J' && first > 2) || (final == 's' && (first || csi->index)))
		return false;

	if (final == 'H' || final == 'f') {
		mtxorb_text_end(screen, &parser->writer);
		mtxorb_terminal_goto(screen, csi->parameters[1] - 1, csi->parameters[0] - 1);
	} else if (final == 'J' && first == 2) {
		/* Unlike a terminal, charlcd also moves the cursor home. */
		mtxorb_text_end(screen, &parser->writer);
		mtxorb_screen_clear(screen);
	} else if (final == 's' || final == 'u') {
		mtxorb_terminal_escape(screen, parser, final == 's' ? '7' : '8');
	} else if (final == 'b') {
		mtxorb_terminal_repeat(screen, &parser->writer, first ?: 1);
	} else if (strchr("ABCDEFG`ade", final)) {
		mtxorb_terminal_prepare(screen, parser);
		mtxorb_terminal_move(screen, final, first ?: 1);
	} else if (strchr("JKX@PLMST", final)) {
		mtxorb_terminal_prepare(screen, parser);
		mtxorb_terminal_edit(screen, final, first);
	} else {
		return false;
	}

	return true;
}
