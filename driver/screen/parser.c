// SPDX-License-Identifier: GPL-2.0
/*
 * Splits a stream into text, control characters and escape sequences. The sequences have the forms
 * that ECMA-48 gives them:
 *
 *	ESC, intermediate bytes, a final byte			an escape sequence
 *	ESC [, parameters, intermediate bytes, a final byte	a control sequence
 *	ESC and one of ] P X ^ _, any text, ESC \		a control string
 *
 * charlcd's sequences do not fit these forms: they go on after "ESC [ L", which is a terminal's
 * whole sequence for inserting a line. The next byte decides between the two meanings.
 *
 * This file finds where a sequence ends. escape.c and terminal.c carry the sequence out.
 */

#include "screen.h"

#define BEL	0x07
#define SO	0x0e
#define SI	0x0f
#define CAN	0x18
#define SUB	0x1a
#define ESC	0x1b
#define DEL	0x7f

/* The Linux console sets a colour with "ESC ] P" and seven hex digits, and has no terminator. */
#define PALETTE_LENGTH	9

static void mtxorb_parse_control(struct mtxorb_screen *screen, struct mtxorb_parser *parser,
				 u8 byte)
{
	/* Another writer may have moved the cursor since this stream's carriage return. */
	bool returned = parser->return_x && !screen->x && screen->y == parser->return_y;

	mtxorb_text_end(screen, &parser->writer);

	switch (byte) {
	case '\b':
		mtxorb_screen_step(screen, false);
		mtxorb_screen_put(screen, ' ');
		mtxorb_screen_step(screen, false);
		break;
	case '\f':
		mtxorb_screen_clear(screen);
		break;
	case '\n':
		/*
		 * A newline blanks the rest of the row, which after CR would be the whole row. A
		 * program that places the cursor like a terminal's means only to move with CR LF.
		 */
		if (returned)
			screen->x = parser->return_x;
		if (!(parser->placed && parser->after_return))
			mtxorb_screen_end_line(screen);
		mtxorb_screen_next_row(screen, parser->writer.autoscroll);
		break;
	default:
		if (!returned)
			parser->return_x = screen->x;
		parser->return_y = screen->y;
		parser->after_return = true;
		screen->x = 0;
		return;
	}
	parser->return_x = 0;
	parser->after_return = false;
}

static void mtxorb_parse_text(struct mtxorb_screen *screen, struct mtxorb_parser *parser, u8 byte)
{
	if (!byte && parser->padding)
		return;
	parser->padding = false;

	/* SO and SI switch a terminal's character set. In any other stream they are glyphs. */
	if ((byte == SO || byte == SI) && parser->terminal)
		return;

	if (byte != ESC && mtxorb_terminal_control(screen, parser, byte))
		return;

	if (byte == ESC) {
		parser->state = MTXORB_AFTER_ESC;
		parser->length = 0;
		memset(&parser->csi, 0, sizeof(parser->csi));
	} else if (byte == '\b' || byte == '\f' || byte == '\n' || byte == '\r') {
		mtxorb_parse_control(screen, parser, byte);
	} else {
		parser->return_x = 0;
		parser->after_return = false;
		parser->placed = false;
		mtxorb_text_put(screen, &parser->writer, byte == '\t' ? ' ' : byte);
	}
}

/* Ends a terminal's sequence. One without effect, such as a colour, may stand between CR and LF. */
static void mtxorb_parse_done(struct mtxorb_parser *parser, bool had_effect)
{
	parser->state = MTXORB_IN_TEXT;
	parser->terminal = true;
	if (had_effect) {
		parser->return_x = 0;
		parser->after_return = false;
		parser->placed = true;
	}
}

/* "ESC % G" selects UTF-8, and "ESC % @" goes back. Neither is a sign of terminal output. */
static void mtxorb_parse_intermediates(struct mtxorb_screen *screen, struct mtxorb_parser *parser,
				       u8 byte)
{
	if (byte < '0') {
		parser->state = MTXORB_IN_INTERMEDIATES;
		parser->selects_coding = byte == '%' && parser->length == 1;
	} else if (parser->selects_coding && (byte == 'G' || byte == '@')) {
		mtxorb_text_end(screen, &parser->writer);
		parser->writer.utf8 = byte == 'G';
		parser->state = MTXORB_IN_TEXT;
	} else {
		mtxorb_parse_done(parser, false);
	}
}

static void mtxorb_parse_escape(struct mtxorb_screen *screen, struct mtxorb_parser *parser, u8 byte)
{
	if (byte < '0' || parser->state == MTXORB_IN_INTERMEDIATES)
		mtxorb_parse_intermediates(screen, parser, byte);
	else if (byte == '[')
		parser->state = MTXORB_IN_CSI;
	else if (byte == ']')
		parser->state = MTXORB_AFTER_OSC;
	else if (strchr("PX^_", byte))
		parser->state = MTXORB_IN_STRING;
	else
		mtxorb_parse_done(parser, mtxorb_terminal_escape(screen, parser, byte));
}

static void mtxorb_parse_parameter(struct mtxorb_csi *csi, u8 byte, bool first)
{
	u16 *value;

	if (byte == ';') {
		csi->index++;
	} else if (byte == '?' && first) {
		csi->dec_private = true;
	} else if (!isdigit(byte)) {
		csi->unsupported = true;
	} else if (csi->index < MTXORB_PARAMETERS) {
		value = &csi->parameters[csi->index];
		*value = min(*value * 10UL + byte - '0', MTXORB_MAX_COORDINATE);
	}
}

static void mtxorb_parse_csi(struct mtxorb_screen *screen, struct mtxorb_parser *parser, u8 byte)
{
	bool first = parser->length == 2;
	bool terminal = parser->terminal;

	if (byte < '@') {
		mtxorb_parse_parameter(&parser->csi, byte, first);
	} else if (byte == 'L' && first) {
		parser->state = MTXORB_AFTER_CSI_L;
	} else {
		mtxorb_parse_done(parser, mtxorb_terminal_csi(screen, parser, byte));

		/* charlcd has "[H" and "[2J" too, so they are no sign of terminal output. */
		if ((byte == 'H' && first) ||
		    (byte == 'J' && parser->length == 3 && parser->csi.parameters[0] == 2))
			parser->terminal = terminal;
	}
}

/* The ESC of the terminator "ESC \" ends the string, and the rest is a sequence without effect. */
static void mtxorb_parse_string(struct mtxorb_parser *parser, u8 byte)
{
	if (byte == BEL || (parser->state == MTXORB_AFTER_OSC && byte == 'R'))
		mtxorb_parse_done(parser, false);
	else if (parser->state == MTXORB_AFTER_OSC && byte == 'P')
		parser->state = MTXORB_IN_PALETTE;
	else if (parser->state != MTXORB_IN_PALETTE || hex_to_bin(byte) < 0)
		parser->state = MTXORB_IN_STRING;
	else if (parser->length == PALETTE_LENGTH)
		mtxorb_parse_done(parser, false);
}

static enum mtxorb_light_request
mtxorb_parse_charlcd(struct mtxorb_screen *screen, struct mtxorb_parser *parser, u8 byte)
{
	enum mtxorb_light_request light = MTXORB_LIGHT_KEEP;
	unsigned int count = parser->length - strlen("[L");

	parser->escape[count - 1] = byte;
	parser->escape[count] = '\0';
	parser->return_x = 0;
	parser->after_return = false;

	if (mtxorb_escape_run(screen, parser, byte, &light) || parser->length == MTXORB_ESCAPE_MAX)
		parser->state = MTXORB_IN_TEXT;
	else
		parser->state = MTXORB_IN_CHARLCD;

	return light;
}

/* Whether @byte can be the next byte of the unfinished sequence */
static bool mtxorb_parser_accepts(const struct mtxorb_parser *parser, u8 byte)
{
	switch (parser->state) {
	case MTXORB_IN_TEXT:
		return false;
	case MTXORB_AFTER_CSI_L:
		return mtxorb_escape_is_known(byte);
	case MTXORB_IN_CHARLCD:
		return byte != '\n';
	case MTXORB_AFTER_OSC:
	case MTXORB_IN_PALETTE:
	case MTXORB_IN_STRING:
		return byte != ESC && byte != '\n' && byte != '\f';
	default:
		return (byte >= ' ' && byte <= DEL) || byte == CAN || byte == SUB;
	}
}

/* Leaves any unfinished sequence. Only "ESC [ L" means something as it stands. */
static void mtxorb_parse_break(struct mtxorb_screen *screen, struct mtxorb_parser *parser)
{
	if (parser->state == MTXORB_AFTER_CSI_L)
		mtxorb_parse_done(parser, mtxorb_terminal_csi(screen, parser, 'L'));
	parser->state = MTXORB_IN_TEXT;
}

static void mtxorb_parse_terminal(struct mtxorb_screen *screen, struct mtxorb_parser *parser,
				  u8 byte)
{
	bool string = parser->state == MTXORB_AFTER_OSC || parser->state == MTXORB_IN_PALETTE ||
		      parser->state == MTXORB_IN_STRING;

	if (byte == CAN || byte == SUB)
		parser->state = MTXORB_IN_TEXT;
	else if (string)
		mtxorb_parse_string(parser, byte);
	else if (byte != DEL && parser->state == MTXORB_IN_CSI)
		mtxorb_parse_csi(screen, parser, byte);
	else if (byte != DEL)
		mtxorb_parse_escape(screen, parser, byte);

	if (parser->length == (string ? MTXORB_STRING_MAX : MTXORB_SEQUENCE_MAX))
		parser->state = MTXORB_IN_TEXT;
}

enum mtxorb_light_request
mtxorb_parse(struct mtxorb_screen *screen, struct mtxorb_parser *parser, u8 byte)
{
	if (!mtxorb_parser_accepts(parser, byte)) {
		mtxorb_parse_break(screen, parser);
		mtxorb_parse_text(screen, parser, byte);
		return MTXORB_LIGHT_KEEP;
	}

	parser->length++;
	if (parser->state == MTXORB_AFTER_CSI_L || parser->state == MTXORB_IN_CHARLCD)
		return mtxorb_parse_charlcd(screen, parser, byte);

	mtxorb_parse_terminal(screen, parser, byte);

	return MTXORB_LIGHT_KEEP;
}

/* Ends any unfinished sequence or character, as at the end of the stream. */
void mtxorb_parse_end(struct mtxorb_screen *screen, struct mtxorb_parser *parser)
{
	mtxorb_parse_break(screen, parser);
	mtxorb_text_end(screen, &parser->writer);
}

/* Whether the stream has stopped inside an escape sequence or a character */
bool mtxorb_parser_is_midway(const struct mtxorb_parser *parser)
{
	return parser->state != MTXORB_IN_TEXT || parser->writer.count;
}
