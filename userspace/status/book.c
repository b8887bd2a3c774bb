// SPDX-License-Identifier: GPL-2.0
/* Lays facts out in pages. A fact is a label at the left and a value at the right. */

#include "status.h"

/* The narrowest bar that still says something */
#define LEAST_BAR	3
#define FACT_BYTES	256

/* Returns NULL if the book is full. */
struct page *book_add_page(struct book *book, enum page_kind kind)
{
	if (book->count == MAX_PAGES) {
		book->overflowed = true;
		return NULL;
	}

	book->free_rows = kind == PAGE_OF_FACTS ? book->rows : 0;
	book->pages[book->count] = (struct page){ kind };

	return &book->pages[book->count++];
}

/* Takes the first row of @draft. */
static void add_row(struct book *book, const struct mtxorb_screen *draft)
{
	unsigned int y;

	if (!book->free_rows && !book_add_page(book, PAGE_OF_FACTS))
		return;

	y = book->rows - book->free_rows--;
	memcpy(&book->pages[book->count - 1].cells[y * book->columns], draft->cells,
	       book->columns * sizeof(*draft->cells));
}

static void add_line(struct book *book, struct line line)
{
	struct mtxorb_screen draft = { .columns = book->columns, .rows = 1 };

	line_draw(&line, &draft, &(struct field){ 0, book->columns }, 0, 0);
	add_row(book, &draft);
}

/* A name may hold anything. Its control characters and escape sequences are shown as text. */
static struct line line_of(const char *bytes, u32 *cells)
{
	size_t length = strnlen(bytes, FACT_BYTES);
	char text[FACT_BYTES + 1] = "";

	for (size_t i = 0; i < length; i++)
		text[i] = bytes[i] == '\n' ? '?' : bytes[i];
	text_mend(text, length);

	return line_read(&(struct reader){ text, cells, .shows_sequences = true });
}

/* A long value goes below its label, and is kept on one page if it can be. */
static void add_long_fact(struct book *book, struct line label, struct line value)
{
	unsigned int height = DIV_ROUND_UP(value.length, book->columns);
	bool labelled = height != book->rows;

	if (book->free_rows < labelled + height)
		book->free_rows = 0;
	if (labelled)
		add_line(book, label);
	for (size_t start = 0; start < value.length; start += book->columns)
		add_line(book, (struct line){ value.cells + start, value.length - start });
}

void book_add_fact(struct book *book, const char *label_text, const char *value_text, int percent)
{
	static u32 cells[2][FACT_BYTES + 1];
	struct line label = line_of(label_text, cells[0]), value = line_of(value_text, cells[1]);
	struct mtxorb_screen draft = { .columns = book->columns, .rows = 1 };
	/* Bars start in the same column if their labels allow that, and leave room for "100%". */
	unsigned int bar_start = (label.length > 4 ? label.length : 4) + 1;
	unsigned int bar_end = book->columns - min(book->columns, 4U);

	if (label.length + 1 + value.length > book->columns) {
		add_long_fact(book, label, value);
		return;
	}

	line_draw(&value, &draft, &(struct field){ 0, book->columns, ALIGN_RIGHT }, 0, 0);
	memcpy(draft.cells, label.cells, label.length * sizeof(*label.cells));
	if (percent >= 0 && bar_start + LEAST_BAR <= bar_end) {
		struct mtxorb_area area = { bar_start, 0, bar_end - bar_start, 1 };

		bar_draw(&draft, &area, BAR_RIGHT,
			 bar_scale(percent, 100, bar_most_dots(&area, BAR_RIGHT)));
	}
	add_row(book, &draft);
}
