// SPDX-License-Identifier: GPL-2.0
/* The driver's text path, wired straight to an emulated module. */

#include "pair.h"

/* Ends with a blank screen that the driver knows of. */
void pair_init(struct pair *pair, const char *model)
{
	memset(pair, 0, sizeof(*pair));
	emu_init(&pair->module, emu_find_model(model));
	mtxorb_screen_init(&pair->screen, mtxorb_model_by_name(model));
	mtxorb_shown_forget(&pair->shown, false);
	pair_update(pair);
}

void pair_write(struct pair *pair, const void *bytes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		mtxorb_parse(&pair->screen, &pair->parser, ((const u8 *)bytes)[i]);
}

/* Straight to the module */
void pair_feed(struct pair *pair, const void *bytes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		emu_feed(&pair->module, ((const u8 *)bytes)[i], EMU_PORT_SERIAL, 0);
}

/* Returns the bytes that it took. */
unsigned int pair_update(struct pair *pair)
{
	unsigned int cost = 0;

	mtxorb_render(&pair->screen, &pair->frame, false);
	mtxorb_plan(&pair->plan, &pair->shown, &pair->frame);
	for (unsigned int i = 0; i < pair->plan.count; i++) {
		pair_feed(pair, pair->plan.chunks[i].bytes, pair->plan.chunks[i].length);
		cost += pair->plan.chunks[i].length;
	}

	return cost;
}

unsigned int pair_show(struct pair *pair, const char *text)
{
	pair_write(pair, text, strlen(text));

	return pair_update(pair);
}

/* The first row as the driver reads it back, without its last blanks */
const char *pair_row(const struct pair *pair)
{
	static char text[MTXORB_FRAME_TEXT_MAX];
	char *end = memchr(text, '\n', mtxorb_frame_text(&pair->frame, text));

	while (end > text && end[-1] == ' ')
		end--;
	*end = '\0';

	return text;
}

static bool pair_only_drew(const struct pair *pair)
{
	static const char drawing[] = "GHJKLMNQRSTX#=hmnosv|\xc0";

	for (int opcode = 1; opcode < EMU_OPS; opcode++)
		if (pair->module.counters.commands[opcode] && !strchr(drawing, opcode))
			return false;

	return true;
}

/* Returns how the module differs from the last frame, or an empty string. */
const char *pair_fault(const struct pair *pair)
{
	const struct emu_module *module = &pair->module;
	const struct mtxorb_frame *frame = &pair->frame;

	if (module->counters.violations)
		return module->counters.violation;
	if (emu_midcommand(module) || module->counters.eeprom_writes || !pair_only_drew(pair))
		return "a command that does not draw";

	for (unsigned int i = 0; i < frame->columns * frame->rows; i++)
		if (!(frame->cells[i] & MTXORB_CELL_FIGURE) && frame->cells[i] != module->glass[i])
			return "a wrong cell";
	for (int slot = 0; slot < MTXORB_GLYPHS; slot++)
		if ((frame->needed_glyphs & BIT(slot)) &&
		    memcmp(frame->glyphs[slot], &module->glyphs[slot * EMU_GLYPH_ROWS],
			   EMU_GLYPH_ROWS) != 0)
			return "a wrong glyph";

	if (module->setting[EMU_UNDERLINE] != frame->underline ||
	    module->setting[EMU_BLOCK] != frame->blink ||
	    ((frame->underline || frame->blink) &&
	     module->row * frame->columns + module->column != frame->cursor))
		return "a wrong cursor";

	return "";
}
