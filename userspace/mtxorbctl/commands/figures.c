// SPDX-License-Identifier: GPL-2.0
/*
 * Shares the eight glyph slots among bars, big digits and glyphs. The firmware's own figures take
 * all eight, so this file warns when a command spoils what is on the screen. A panel cannot be
 * asked what it shows, so that needs the driver, whose screen is read before and after the command.
 */

#include "figures.h"

#define NEED_ALL_SLOTS	"built-in bars and digits need all eight glyph slots"

/* These two take a cell from screen_read(). */
static bool cell_is_figure(u32 cell)
{
	return cell == MTXORB_CHAR_UNKNOWN;
}

static bool cell_is_glyph(u32 cell)
{
	return (cell ^ MTXORB_CELL_ROM) < MTXORB_GLYPHS;
}

static bool shows(const u32 *cells, bool (*is_wanted)(u32 cell))
{
	for (unsigned int i = 0; i < MTXORB_MAX_CELLS; i++)
		if (is_wanted(cells[i]))
			return true;

	return false;
}

/* Whether the batch blanks a cell on purpose: with text, or as the column of a vertical bar */
static bool overwrites(int cell)
{
	for (const struct step *step = batch.steps; step < batch.steps + batch.count; step++) {
		const u8 *bytes = step->message.bytes;
		int offset = cell - step->cell;

		if (step->cell >= 0 && offset >= 0 && offset < (int)step->message.length)
			return true;
		if (step->cell < 0 && bytes[1] == MTXORB_OP_VBAR &&
		    bytes[2] == cell % panel.model->columns + 1)
			return true;
	}

	return false;
}

/*
 * Without the driver, a command does not know what earlier ones have drawn. So each shape always
 * goes to the same slot, which is its index here. Two bars or two numbers then share a screen.
 */
static void fix_slots(struct mtxorb_screen *screen)
{
	static const u16 slots[][MTXORB_GLYPHS + 1] = {
		u"▏▍▋▊█▕▐\ue008", u"   \ue009 ▀",
		u"▁▂▃▅ ▆▄▇", u"⊓⊔⊏⊐▯",
		u"\ue010\ue011\ue012\ue013\ue014\ue015\ue016\ue017",
	};

	for (unsigned int i = 0; i < mtxorb_screen_size(screen); i++)
		for (size_t set = 0; set < ARRAY_SIZE(slots); set++)
			for (unsigned int slot = 0; slot < MTXORB_GLYPHS; slot++)
				if (slots[set][slot] == screen->cells[i] &&
				    mtxorb_font_draw(slots[set][slot], screen->cache[slot]))
					screen->cached_glyphs |= BIT(slot);
}

/* Sends the bars or digits that have been drawn on the draft. */
void figures_paint(void)
{
	panel.canvas.keep_cursor = true;
	fix_slots(&panel.canvas.draft);
	must(panel_paint(&panel) ?: panel_finish(&panel));
}

/* Sends a batch whose first step loads all the glyph slots. */
void figures_send(void)
{
	bool loads_bank = batch.steps[0].message.bytes[1] == MTXORB_OP_LOAD_BANK, vanished = false;
	struct mtxorb_screen to_stay, after;

	open_panel();
	screen_read(&to_stay, &panel);
	for (int i = 0; i < MTXORB_MAX_CELLS; i++)
		if (overwrites(i))
			to_stay.cells[i] = ' ';
	batch_send();
	if (!screen_read(&after, &panel))
		return;

	for (int i = 0; i < MTXORB_MAX_CELLS; i++)
		vanished |= cell_is_figure(to_stay.cells[i]) && !cell_is_figure(after.cells[i]);
	if (vanished)
		warnx("an earlier bar or big digit has vanished: %s",
		      "the screen can show only one kind at a time, and they cannot overlap");
	/* To change the glyphs on the screen is the purpose of loading a bank. */
	if (shows(after.cells, cell_is_glyph) && !loads_bank)
		warnx("the glyphs on the screen have lost their pictures: " NEED_ALL_SLOTS);
}

/* For a command that is about to define the glyph in @slot */
void figures_warn_of_glyph(unsigned int slot)
{
	struct mtxorb_screen now;

	open_panel();
	if (screen_read(&now, &panel) && shows(now.cells, cell_is_figure))
		warnx("glyph %u may spoil what is on the screen: " NEED_ALL_SLOTS, slot);
}

void figures_help(void)
{
	puts("\nWith --builtin, each kind of bar or big digit needs all eight glyph slots, so\n"
	     "the screen can show only one kind at a time. Without the driver, different\n"
	     "kinds may turn each other into wrong shapes even without --builtin.");
}
