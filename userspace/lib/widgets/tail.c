// SPDX-License-Identifier: GPL-2.0
/* Keeps the last lines of a text of any length, in constant memory. */

#include "widgets.h"

static char *open_line(struct tail *tail)
{
	return tail->lines[tail->ended % ARRAY_SIZE(tail->lines)];
}

static void end_line(struct tail *tail)
{
	open_line(tail)[min(tail->length, sizeof(tail->lines[0]) - 1)] = '\0';
	tail->ended++;
	tail->length = 0;
}

/* A line may go over its limit by the rest of a character, so that no character is cut in two. */
static void add_byte(struct tail *tail, char byte)
{
	bool continues = (byte & 0xc0) == 0x80 && tail->length < sizeof(tail->lines[0]) - 1;

	if (tail->length >= TAIL_LINE_BYTES && !continues && tail->splits)
		end_line(tail);
	if (tail->length < TAIL_LINE_BYTES || continues) {
		open_line(tail)[tail->length++] = byte ?: '?';
	} else if (tail->length < sizeof(tail->lines[0])) {
		open_line(tail)[tail->length] = '\0';
		tail->length = sizeof(tail->lines[0]);
	}
}

/* A line ends with LF, CR or both. */
void tail_add(struct tail *tail, const char *bytes, size_t count)
{
	for (; count--; bytes++) {
		if (*bytes == '\r' || (*bytes == '\n' && !tail->after_return))
			end_line(tail);
		else if (*bytes != '\n')
			add_byte(tail, *bytes);
		tail->after_return = *bytes == '\r';
	}
}

/* Ends a last line that has no line ending. */
void tail_end(struct tail *tail)
{
	if (tail->length)
		end_line(tail);
}

/* The newest line has the @age 0. Returns NULL if no line of that age is kept. */
const char *tail_line(const struct tail *tail, unsigned int age)
{
	if (age >= tail->ended || age >= MTXORB_MAX_ROWS)
		return NULL;

	return tail->lines[(tail->ended - 1 - age) % ARRAY_SIZE(tail->lines)];
}
