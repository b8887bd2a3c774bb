// SPDX-License-Identifier: GPL-2.0
/* Text, control characters and the cursor. */
#include <string.h>

#include "internal.h"

#define CLEAR_COST (1640 * EMU_US)

enum { NO_ROW = -1 };

/*
 * With wrapping off, the cursor visits the rows in the order of the controller's memory: 1, 3, 2,
 * 4. A two-row model does the same, and so passes through rows that it cannot show. The order on
 * more than four rows is unknown, so those rows are visited from top to bottom.
 */
static bool in_memory_order(const struct emu_panel *panel)
{
	return !panel->setting[EMU_WRAP] && panel->rows <= 4;
}

static int row_after(const struct emu_panel *panel)
{
	static const int unwrapped[] = { 2, 3, 1, NO_ROW };

	if (in_memory_order(panel))
		return unwrapped[panel->row];
	return panel->row + 1 < panel->rows ? (int)panel->row + 1 : NO_ROW;
}

static unsigned int row_before(const struct emu_panel *panel)
{
	static const unsigned int unwrapped[] = { 3, 2, 0, 1 };

	if (in_memory_order(panel))
		return unwrapped[panel->row];
	return (panel->row ? panel->row : panel->rows) - 1;
}

/* Ignores a cell that is outside the screen. */
void emu_put_cell(struct emu_panel *panel, unsigned int column, unsigned int row, uint8_t code)
{
	if (column >= panel->columns || row >= panel->rows)
		return;
	panel->glass[row * panel->columns + column] = code;
	panel->written[row * panel->columns + column] = true;
}

static void blank(struct emu_panel *panel, unsigned int column, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++)
		emu_put_cell(panel, column + i, panel->row, ' ');
}

static void scroll(struct emu_panel *panel)
{
	unsigned int columns = panel->columns;

	memmove(panel->glass, panel->glass + columns, emu_screen_cells(panel) - columns);
	memset(panel->written, true, sizeof(panel->written));
	panel->row = panel->rows - 1;
	if (emu_reading_is(panel, EMU_R_SCROLL_ROW, "blank"))
		blank(panel, 0, columns);
	panel->parser.cost += emu_screen_cells(panel) * emu_byte_cost(panel);
}

static void new_row(struct emu_panel *panel, int row)
{
	panel->column = 0;
	panel->miscount = 0;
	if (row != NO_ROW)
		panel->row = row;
	else if (panel->setting[EMU_SCROLL])
		scroll(panel);
	else
		panel->row = 0;
}

static void put(struct emu_panel *panel, uint8_t code)
{
	unsigned int columns = panel->columns;

	if (panel->column == columns)
		new_row(panel, row_after(panel));
	emu_put_cell(panel, panel->column, panel->row, code);
	panel->column++;
	if ((int)panel->column + panel->miscount < (int)columns) {
		/* With a counter that lags, the text runs on in the controller's memory. */
		if (panel->column == columns)
			new_row(panel, (panel->row + 2) % panel->rows);
		return;
	}
	if (!panel->miscount && row_after(panel) == NO_ROW && panel->setting[EMU_SCROLL] &&
	    emu_reading_is(panel, EMU_R_SCROLL, "lazy"))
		return;
	new_row(panel, row_after(panel));
}

static void back(struct emu_panel *panel)
{
	if (!panel->column) {
		panel->row = row_before(panel);
		panel->column = panel->columns;
	}
	panel->column--;
}

static void forward(struct emu_panel *panel)
{
	int row = row_after(panel);

	if (++panel->column < panel->columns)
		return;
	panel->column = 0;
	panel->row = row == NO_ROW ? 0 : row;
}

static void line_down(struct emu_panel *panel)
{
	new_row(panel, panel->row + 1 < panel->rows ? (int)panel->row + 1 : NO_ROW);
}

static void line_feed(struct emu_panel *panel)
{
	unsigned int column = panel->column % panel->columns;

	line_down(panel);
	if (emu_reading_is(panel, EMU_R_LINE_FEED, "blanks"))
		blank(panel, 0, panel->columns);
	else if (emu_reading_is(panel, EMU_R_LINE_FEED, "down"))
		panel->column = column;
}

static void wipe(struct emu_panel *panel)
{
	memset(panel->glass, ' ', sizeof(panel->glass));
	memset(panel->written, true, sizeof(panel->written));
	panel->parser.cost += CLEAR_COST;
}

static void backpack_text(struct emu_panel *panel, uint8_t byte)
{
	if (byte == '\b') {
		back(panel);
		blank(panel, panel->column, 1);
	} else if (byte == '\r') {
		blank(panel, panel->column, panel->columns - panel->column);
		line_down(panel);
	} else if (byte != '\n') {
		put(panel, byte);
	}
}

void emu_text(struct emu_panel *panel, uint8_t byte)
{
	if (emu_has(panel, EMU_BACKPACK)) {
		backpack_text(panel, byte);
		return;
	}

	switch (byte) {
	case '\b':
		back(panel);
		if (emu_reading_is(panel, EMU_R_BACKSPACE, "erases"))
			blank(panel, panel->column, 1);
		break;
	case '\n':
		line_feed(panel);
		break;
	case '\f':
		wipe(panel);
		if (emu_reading_is(panel, EMU_R_FORM_FEED, "homes"))
			emu_do_home(panel, NULL);
		break;
	case '\r':
		if (emu_reading_is(panel, EMU_R_RETURN, "newline"))
			line_down(panel);
		panel->column = 0;
		break;
	default:
		put(panel, byte);
	}
}

/*
 * The display controller has one address counter for both glyphs and text, and writing a glyph adds
 * 8 to it. With the reading glyph-cursor=moves, this moves the cursor.
 */
void emu_disturb_cursor(struct emu_panel *panel)
{
	if (emu_reading_is(panel, EMU_R_GLYPH_CURSOR, "moves"))
		for (int i = 0; i < EMU_GLYPH_ROWS; i++)
			forward(panel);
}

bool emu_do_clear(struct emu_panel *panel, const uint8_t *args)
{
	wipe(panel);
	return emu_reading_is(panel, EMU_R_CLEAR, "stays") || emu_do_home(panel, args);
}

bool emu_do_goto(struct emu_panel *panel, const uint8_t *args)
{
	/* Only the older manuals define what happens for a column past the end of the row. */
	unsigned int last = emu_has(panel, EMU_OLD_MANUAL) ? UINT8_MAX : panel->columns;

	if (!emu_in_range(panel, "column", args[0], 1, last) ||
	    !emu_in_range(panel, "row", args[1], 1, panel->rows))
		return false;
	panel->miscount = 0;
	if (args[0] > panel->columns) {
		panel->column = 0;
		panel->row = args[1] % panel->rows;
	} else {
		panel->column = args[0] - 1;
		panel->row = args[1] - 1;
	}
	return true;
}

bool emu_do_home(struct emu_panel *panel, const uint8_t *args)
{
	(void)args;
	panel->miscount = 0;
	panel->column = 0;
	panel->row = 0;
	return true;
}

bool emu_do_back(struct emu_panel *panel, const uint8_t *args)
{
	(void)args;
	back(panel);
	panel->miscount += emu_reading_is(panel, EMU_R_CURSOR_BACK, "miscounts");
	return true;
}

bool emu_do_forward(struct emu_panel *panel, const uint8_t *args)
{
	(void)args;
	forward(panel);
	panel->miscount -= emu_reading_is(panel, EMU_R_CURSOR_BACK, "miscounts");
	return true;
}

bool emu_do_cursor_style(struct emu_panel *panel, const uint8_t *args)
{
	(void)args;
	emu_set(panel, panel->parser.command->setting, panel->parser.command->value);
	if (emu_reading_is(panel, EMU_R_CURSOR_COMMANDS, "blank"))
		put(panel, ' ');
	else if (emu_reading_is(panel, EMU_R_CURSOR_COMMANDS, "clear"))
		emu_do_clear(panel, NULL);
	return true;
}

unsigned int emu_screen_length(const struct emu_panel *panel)
{
	return emu_screen_cells(panel);
}

bool emu_do_startup_screen(struct emu_panel *panel, const uint8_t *args)
{
	memcpy(panel->eeprom.screen, args, emu_screen_cells(panel));
	return true;
}
