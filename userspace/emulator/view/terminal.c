// SPDX-License-Identifier: GPL-2.0
/*
 * Draws the panel in a terminal with ncurses. The only input is the reply to the "dump" request, so
 * a local and a remote emulator look the same. The lines are drawn in order of importance, because
 * a small terminal cuts off the last ones.
 */
#include <ctype.h>
#include <curses.h>
#include <langinfo.h>
#include <locale.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "../../firmware/firmware.h"
#include "../util/util.h"
#include "view.h"

#define BRAILLE 0x2800

enum pair { PAIR_LIT = 1, PAIR_RED, PAIR_GREEN, PAIR_YELLOW };

enum {
	/* The terminal cells that one cell of the panel takes when it is drawn dot by dot. */
	DOTS_WIDTH = 3,
	DOTS_HEIGHT = 2,
	FRAME = 2,
	/* The lines for the title, the outputs, the lights and the keys. */
	CAPTION_LINES = 4,
};

/* How the glass is drawn. The lengths are in terminal cells. */
struct layout {
	bool dots, framed, titled;
	int column_step, row_step;
	int width, height;
};

static bool dots_wanted;
static char state[4096];
static uint8_t glyphs[EMU_BANK_SIZE];

/* Returns the value called @name in the latest dump. The result is valid until the next call. */
static const char *field(const char *name)
{
	static char value[2 * EMU_MAX_CELLS + 1];
	const char *start;
	char key[32];
	bool quoted;

	snprintf(key, sizeof(key), "\"%s\":", name);
	start = strstr(state, key);
	if (!start)
		return "";
	start += strlen(key);
	quoted = *start == '"';
	start += quoted;
	snprintf(value, sizeof(value), "%.*s", (int)strcspn(start, quoted ? "\"" : ",}"), start);
	return value;
}

static int number(const char *name)
{
	return strtol(field(name), NULL, 10);
}

static void put(int y, int x, wchar_t code, attr_t attributes)
{
	const wchar_t text[] = { code, 0 };

	attrset(attributes);
	mvaddnwstr(y, x, text, 1);
	attrset(A_NORMAL);
}

/* Prints text, clipped at the right edge and not wrapped. Returns the column after the text. */
static __attribute__((format(printf, 3, 4)))
int print_at(int y, int x, const char *format, ...)
{
	char text[256];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	if (x < COLS)
		mvaddnstr(y, x, text, COLS - x);
	return x + strlen(text);
}

static bool pixel(int glyph, int x, int y)
{
	return x < EMU_GLYPH_WIDTH && (glyphs[glyph * EMU_GLYPH_ROWS + y] & (0x10 >> x));
}

static int braille_dot(int x, int y)
{
	return y < 3 ? 1 << (3 * x + y) : 0x40 << x;
}

/* Returns one character for a glyph: a block element for a bar, or else an outline in braille. */
static wchar_t glyph_as_character(int glyph)
{
	static const wchar_t from_left[] = L" ▎▍▋▊█";
	static const wchar_t from_below[] = L" ▁▂▃▄▅▆▇█";
	static const uint8_t upper_half[EMU_GLYPH_ROWS] = { 0x1f, 0x1f, 0x1f, 0x1f };
	const uint8_t *rows = &glyphs[glyph * EMU_GLYPH_ROWS];
	int dots = 0, top = 0;
	bool even;

	while (top < EMU_GLYPH_ROWS && !rows[top])
		top++;
	if (top == EMU_GLYPH_ROWS)
		return L' ';
	if (!memcmp(rows, upper_half, sizeof(upper_half)))
		return L'▀';
	even = !memcmp(rows + top, rows + top + 1, EMU_GLYPH_ROWS - 1 - top);
	if (even && rows[top] == 0x1f)
		return from_below[EMU_GLYPH_ROWS - top];
	for (int width = 1; even && !top && width < EMU_GLYPH_WIDTH; width++)
		if (rows[0] == (0x1f & ~(0x1f >> width)))
			return from_left[width];

	for (int y = 0; y < EMU_GLYPH_ROWS; y++)
		for (int x = 0; x < EMU_GLYPH_WIDTH; x++)
			if (pixel(glyph, x, y))
				dots |= braille_dot(x > 2, y / 2);
	return BRAILLE + dots;
}

static void draw_frame(int top, int columns, int rows)
{
	for (int x = 1; x <= columns; x++) {
		put(top, x, L'─', A_NORMAL);
		put(top + rows + 1, x, L'─', A_NORMAL);
	}
	for (int y = 0; y <= rows + 1; y++) {
		int part = y == 0 ? 0 : 1 + (y > rows);

		put(top + y, 0, L"┌│└"[part], A_NORMAL);
		put(top + y, columns + 1, L"┐│┘"[part], A_NORMAL);
	}
}

/* Draws one cell of the panel as Braille characters, each of which has 2x4 dots. */
static void draw_dots(int top, int left, const struct emu_dots *dots, attr_t attributes)
{
	for (int part = 0; part < DOTS_WIDTH * DOTS_HEIGHT; part++) {
		int x = part % DOTS_WIDTH, y = part / DOTS_WIDTH, pattern = 0;

		for (int dx = 0; dx < 2; dx++)
			for (int dy = 0; dy < 4; dy++)
				if (emu_dot(dots, 2 * x + dx, 4 * y + dy))
					pattern |= braille_dot(dx, dy);
		/* Some fonts show the empty Braille pattern as eight rings. */
		put(top + y, left + x, pattern ? BRAILLE + pattern : L' ', attributes);
	}
}

static void draw_cell(int top, int left, uint8_t code, bool as_dots, attr_t attributes)
{
	bool japanese = !strcmp(field("rom"), "japanese");
	uint32_t unicode = emu_unicode(japanese, code);

	if (as_dots) {
		struct emu_dots dots = emu_code_dots(japanese, glyphs, code);

		if (attributes & A_UNDERLINE)
			emu_underline(&dots);
		draw_dots(top, left, &dots, attributes & ~A_UNDERLINE);
	} else if (unicode - EMU_USER_GLYPH < EMU_GLYPHS) {
		put(top, left, glyph_as_character(unicode - EMU_USER_GLYPH), attributes);
	} else {
		put(top, left, unicode, attributes);
	}
}

static void draw_glass(int top, int left, const struct layout *layout)
{
	bool lit = number("backlight") && number("brightness");
	attr_t paper = lit ? COLOR_PAIR(PAIR_LIT) : A_DIM;
	int columns = number("columns"), rows = number("rows");
	uint8_t glass[EMU_MAX_CELLS];
	attr_t cursor = A_NORMAL;
	long cursor_x, cursor_y;
	char *rest;

	if (parse_hex(field("glass"), glass, sizeof(glass)) != columns * rows)
		return;
	if (number("underline"))
		cursor |= A_UNDERLINE;
	if (number("block"))
		cursor |= A_REVERSE | A_BLINK;
	cursor_x = strtol(field("cursor"), &rest, 10) - 1;
	cursor_y = strtol(rest, NULL, 10) - 1;

	for (int y = 0; y < layout->height; y++)
		mvhline(top + y, left, ' ' | paper, layout->width);
	for (int y = 0; y < rows; y++) {
		for (int x = 0; x < columns; x++) {
			bool at_cursor = x == cursor_x && y == cursor_y;

			draw_cell(top + y * layout->row_step, left + x * layout->column_step,
				  glass[y * columns + x], layout->dots,
				  paper | (at_cursor ? cursor : A_NORMAL));
		}
	}
}

static void draw_outputs(int y)
{
	const struct emu_model *model = emu_find_model(field("model"));
	const char *colour = field("leds");
	int x = 0;

	if (model && (model->features & EMU_HAS_LEDS)) {
		x = print_at(y, x, "LEDs ");
		for (int led = 0; led < EMU_LEDS && *colour; led++) {
			const char *initials = "rgy", *lit = strchr(initials, *colour);
			int length = strcspn(colour, " ");

			put(y, x, lit ? L'●' : L'○',
			    lit ? COLOR_PAIR(PAIR_RED + (lit - initials)) : A_DIM);
			x = print_at(y, x + 1, " %.*s ", length, colour);
			colour += length + (colour[length] == ' ');
		}
	}
	print_at(y, x, "outputs %s", field("gpos"));
}

static void draw_lights(int y)
{
	const struct emu_model *model = emu_find_model(field("model"));
	int x;

	if (number("backlight"))
		x = print_at(y, 0, "backlight %d", number("brightness"));
	else
		x = print_at(y, 0, "backlight off");
	x = print_at(y, x, "  contrast %d", number("contrast"));
	if (model && (model->features & EMU_HAS_KEYPAD_LIGHT))
		x = print_at(y, x, "  keypad %s",
			     number("keypad_light") ? field("keypad_brightness") : "off");
	if (model && (model->features & EMU_HAS_COLOUR))
		print_at(y, x, "  colour %s", field("colour"));
}

/* Draws every pixel of the eight glyphs, in half blocks if there is room or else in braille. */
static int draw_glyphs(int top)
{
	bool wide = getmaxx(stdscr) >= EMU_GLYPHS * (EMU_GLYPH_WIDTH + 1);
	int dots_x = wide ? 1 : 2, dots_y = wide ? 2 : 4;
	int width = (EMU_GLYPH_WIDTH + dots_x - 1) / dots_x;
	int height = EMU_GLYPH_ROWS / dots_y;

	for (int glyph = 0; glyph < EMU_GLYPHS; glyph++) {
		int left = glyph * (width + 1);

		print_at(top, left, "%d", glyph);
		for (int cell = 0; cell < width * height; cell++) {
			int x = cell % width, y = cell / width, dots = 0;

			for (int dx = 0; dx < dots_x; dx++)
				for (int dy = 0; dy < dots_y; dy++)
					if (pixel(glyph, x * dots_x + dx, y * dots_y + dy))
						dots |= braille_dot(dx, dy);
			put(top + 1 + y, left + x, wide ? L" ▀▄█"[dots] : BRAILLE + dots,
			    COLOR_PAIR(PAIR_LIT));
		}
	}
	return top + 1 + height;
}

/* Chooses dots if they fit, with a line between the panel's rows if that fits too. */
static struct layout choose_layout(int columns, int rows)
{
	struct layout layout = {
		.column_step = 1, .row_step = 1, .width = columns, .height = rows,
	};

	layout.dots = dots_wanted && columns * DOTS_WIDTH + FRAME <= COLS &&
		      rows * DOTS_HEIGHT + FRAME < LINES;
	if (layout.dots) {
		int gap = rows * (DOTS_HEIGHT + 1) - 1 + FRAME + CAPTION_LINES <= LINES;

		layout.column_step = DOTS_WIDTH;
		layout.row_step = DOTS_HEIGHT + gap;
		layout.width = columns * DOTS_WIDTH;
		layout.height = rows * layout.row_step - gap;
	}
	layout.framed = layout.width + FRAME <= COLS && layout.height + FRAME < LINES;
	/* If there is one line to spare beside the dots, the LEDs get it. */
	layout.titled = layout.framed && (!layout.dots || layout.height + FRAME + 1 < LINES);
	return layout;
}

static void draw(void)
{
	const struct layout layout = choose_layout(number("columns"), number("rows"));
	int y = 0, x;

	erase();
	parse_hex(field("glyphs"), glyphs, sizeof(glyphs));
	if (layout.titled) {
		x = print_at(y, 0, "%s  ", field("model"));
		x = print_at(y, x, "%s  ", field("pty"));
		print_at(y++, x, "%s", number("power") ? field("speed") : "power off");
	}
	if (layout.framed)
		draw_frame(y++, layout.width, layout.height);
	draw_glass(y, layout.framed, &layout);
	y += layout.height + layout.framed;

	if (number("violations")) {
		x = print_at(y, 0, "violations %d: ", number("violations"));
		print_at(y++, x, "%s", field("violation"));
	}
	draw_outputs(y++);
	draw_lights(y++);
	if (*field("keys"))
		print_at(y++, 0, "keys: arrows, Enter, %s", field("keys"));
	print_at(y++, 0, "quit: Ctrl-C");
	draw_glyphs(y + 1);
	refresh();
}

/* With @dots the panel is drawn dot by dot whenever the terminal is large enough. */
bool terminal_open(bool dots)
{
	dots_wanted = dots;
	/* The panel cannot be drawn in ASCII, and nearly every terminal takes UTF-8. */
	if (!setlocale(LC_CTYPE, "") || strcmp(nl_langinfo(CODESET), "UTF-8") != 0)
		setlocale(LC_CTYPE, "C.UTF-8");
	if (!newterm(NULL, stdout, stdin))
		return print_error("cannot draw on this terminal; check TERM");
	raw();
	noecho();
	nodelay(stdscr, TRUE);
	keypad(stdscr, TRUE);
	set_escdelay(25);
	curs_set(0);
	if (has_colors()) {
		start_color();
		use_default_colors();
		init_pair(PAIR_LIT, COLOR_BLACK, COLOR_GREEN);
		init_pair(PAIR_RED, COLOR_RED, -1);
		init_pair(PAIR_GREEN, COLOR_GREEN, -1);
		init_pair(PAIR_YELLOW, COLOR_YELLOW, -1);
	}
	return true;
}

void terminal_close(void)
{
	endwin();
}

void terminal_show(const char *dump)
{
	if (!strcmp(dump, state))
		return;
	snprintf(state, sizeof(state), "%s", dump);
	draw();
}

void terminal_resize(void)
{
	struct winsize size;

	if (!ioctl(STDOUT_FILENO, TIOCGWINSZ, &size))
		resizeterm(size.ws_row, size.ws_col);
	clearok(stdscr, TRUE);
	draw();
}

/* Returns the factory letter of the next key typed, TERMINAL_NO_KEY or TERMINAL_QUIT. */
int terminal_key(void)
{
	static const int arrows[] = { KEY_UP, KEY_RIGHT, KEY_LEFT, KEY_DOWN };

	for (int key = getch(); key != ERR; key = getch()) {
		const char *keys = field("keys");

		if (key == ('C' & 0x1f))
			return TERMINAL_QUIT;
		if (key == '\n' || key == '\r' || key == KEY_ENTER)
			return 'E';
		if (key < 0x80 && isalpha(key))
			return toupper(key);
		for (size_t i = 0; i < ARRAY_SIZE(arrows); i++)
			if (key == arrows[i])
				return strlen(keys) == ARRAY_SIZE(arrows) ? keys[i] : "BCDH"[i];
	}
	return TERMINAL_NO_KEY;
}
