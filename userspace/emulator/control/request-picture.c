// SPDX-License-Identifier: GPL-2.0
/* The requests "dots" and "svg", which give the panel as it looks. */
#include "../util/util.h"
#include "internal.h"

/* The picture's unit of length is the distance between two dots. */
enum {
	CELL_WIDTH = EMU_GLYPH_WIDTH + 1,
	CELL_HEIGHT = EMU_GLYPH_ROWS + 1,
	GLASS_MARGIN = 3,	/* around the dots */
	BEZEL = 4,		/* around the glass */
	LED_STRIP = 9,		/* to the left of the bezel */
	PIXELS_PER_UNIT = 4,
};

bool control_dots(struct emulator *emu, char *const *args, FILE *out)
{
	const struct emu_panel *panel = &emu->link.panel;

	(void)args;
	for (unsigned int i = 0; i < emu_screen_cells(panel); i++) {
		struct emu_dots dots = emu_cell_dots(panel, i % panel->columns, i / panel->columns);

		print_hex(out, dots.rows, sizeof(dots.rows));
	}
	return true;
}

/*
 * Returns the colour of the glass as 0xRRGGBB. The three-colour backlight is an option that the
 * firmware cannot detect, so a panel that is still at the factory's white is drawn yellow-green.
 */
static unsigned int glass_colour(const struct emu_panel *panel)
{
	static const unsigned int unlit[] = { 0x4c, 0x54, 0x48 };
	static const unsigned int yellow_green[] = { 0xa0, 0xf0, 0x00 };
	const uint32_t *setting = panel->setting, *chosen = &setting[EMU_RED];
	bool white = (chosen[0] & chosen[1] & chosen[2]) == UINT8_MAX;
	unsigned int level = setting[EMU_BRIGHTNESS], colour = 0;

	if (!panel->powered || !setting[EMU_BACKLIGHT])
		level = 0;
	for (size_t i = 0; i < ARRAY_SIZE(unlit); i++) {
		unsigned int light = (white ? yellow_green[i] : chosen[i]) * level / UINT8_MAX;

		colour = colour << 8 | (unlit[i] + (0xe8 - unlit[i]) * light / UINT8_MAX);
	}
	return colour;
}

static void print_leds(const struct emu_panel *panel, int height, FILE *out)
{
	static const char *const colours[] = {
		[EMU_LED_OFF] = "#444", [EMU_LED_GREEN] = "#3d4",
		[EMU_LED_RED] = "#f33", [EMU_LED_YELLOW] = "#fc2",
	};

	for (int led = 0; led < EMU_LEDS; led++)
		fprintf(out, "<circle cx=\"%d\" cy=\"%d\" r=\"2.2\" fill=\"%s\"/>",
			(LED_STRIP + BEZEL) / 2, height / 2 + (led - 1) * (height / 4),
			colours[panel->powered ? emu_led(panel, led) : EMU_LED_OFF]);
}

/* Prints a line for each run of dark dots in one row of a cell. */
static void print_runs(unsigned int left, unsigned int top, const struct emu_dots *dots, int y,
		       FILE *out)
{
	int length = 0;

	for (int x = 0; x <= EMU_GLYPH_WIDTH; x++) {
		if (emu_dot(dots, x, y)) {
			length++;
		} else if (length) {
			fprintf(out, "M%u %uh%d", left + x - length, top + y, length);
			length = 0;
		}
	}
}

/* Dots are the dashes of horizontal lines, which takes far fewer bytes than a square for each. */
static void print_dots(const struct emu_panel *panel, FILE *out)
{
	fputs("<path opacity=\".08\" stroke-dasharray=\".9 .1 .9 .1 .9 .1 .9 .1 .9 1.1\" d=\"",
	      out);
	for (int y = 0; y < panel->rows * CELL_HEIGHT; y++)
		if (y % CELL_HEIGHT < EMU_GLYPH_ROWS)
			fprintf(out, "M0 %dh%d", y, panel->columns * CELL_WIDTH - 1);

	fputs("\"/><path id=\"dots\" stroke-dasharray=\".9 .1\" d=\"", out);
	for (unsigned int i = 0; i < emu_screen_cells(panel); i++) {
		unsigned int column = i % panel->columns, row = i / panel->columns;
		struct emu_dots dots = emu_cell_dots(panel, column, row);

		for (int y = 0; y < EMU_GLYPH_ROWS; y++)
			print_runs(column * CELL_WIDTH, row * CELL_HEIGHT, &dots, y, out);
	}
	fputs("\"/>", out);
}

bool control_svg(struct emulator *emu, char *const *args, FILE *out)
{
	const struct emu_panel *panel = &emu->link.panel;
	bool has_leds = emu_has(panel, EMU_HAS_LEDS);
	int glass_width = panel->columns * CELL_WIDTH - 1 + 2 * GLASS_MARGIN;
	int glass_height = panel->rows * CELL_HEIGHT - 1 + 2 * GLASS_MARGIN;
	int glass_left = BEZEL + (has_leds ? LED_STRIP : 0);
	int width = glass_left + glass_width + BEZEL, height = glass_height + 2 * BEZEL;

	(void)args;
	fprintf(out, "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\"",
		width * PIXELS_PER_UNIT, height * PIXELS_PER_UNIT);
	fprintf(out, " viewBox=\"0 0 %d %d\"><title>An emulated %s</title>", width, height,
		panel->model->name);
	fprintf(out, "<rect width=\"%d\" height=\"%d\" rx=\"3\" fill=\"#222\"/>", width, height);
	if (has_leds)
		print_leds(panel, height, out);
	fprintf(out, "<rect id=\"glass\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"1\"",
		glass_left, BEZEL, glass_width, glass_height);
	fprintf(out, " fill=\"#%06x\"/>", glass_colour(panel));
	fprintf(out, "<g transform=\"translate(%d %d.5)\" stroke=\"#121\" stroke-width=\".9\">",
		glass_left + GLASS_MARGIN, BEZEL + GLASS_MARGIN);
	print_dots(panel, out);
	fputs("</g></svg>", out);
	return true;
}
