// SPDX-License-Identifier: GPL-2.0
/* Turns a page into cells. */

#include <stdio.h>
#include <time.h>

#include "status.h"

/* A name that ends with "~" is no page, and cp keeps the page's owner and mode. */
#define CONVERSION	"iconv -f %s -t UTF-8 %s > %s~ && cp %s~ %s"

/* Returns the time of now_ms() at which the next minute begins. */
static s64 draw_clock(struct mtxorb_screen *draft)
{
	const struct field centred = { 0, draft->columns, ALIGN_CENTRE };
	time_t now = time(NULL);
	char text[sizeof("00:00")] = "";
	struct tm local;
	bool large;

	tzset();
	localtime_r(&now, &local);
	strftime(text, sizeof(text), "%H:%M", &local);
	large = draft->rows >= LARGE_ROWS && digits_width(text, true) <= draft->columns;

	if (draft->rows >= MEDIUM_ROWS && digits_width(text, false) <= draft->columns) {
		digits_draw(draft, &centred, (draft->rows - (large ? LARGE_ROWS : MEDIUM_ROWS)) / 2,
			    text, large);
	} else {
		u32 cells[sizeof(text)];
		struct reader reader = { text, cells };
		struct line line = line_read(&reader);

		line_draw(&line, draft, &centred, 0, 0);
	}

	return now_ms() + 1000L * (60 - local.tm_sec % 60);
}

/* A bad byte becomes "?". For a file, the log says once how to convert it. */
static void decode(const struct page *page, const struct job *text, char string[PAGE_BYTES + 1])
{
	size_t length = text->length > PAGE_BYTES ? PAGE_BYTES : text->length;
	const char *encoding = text_likely_encoding(text->bytes, length);
	const char *file = shell_word(page->path);
	static void *reported;

	/* The limit may cut a character, which ends with up to three bytes like 10xxxxxx. */
	while (length < text->length && length > PAGE_BYTES - 3 &&
	       (text->bytes[length] & 0xc0) == 0x80)
		length--;
	memcpy(string, text->bytes, length);
	if (text_clean(string, length) && page->kind == PAGE_FILE && is_new(&reported, page->path))
		warning("a page is not valid UTF-8; if it is in %s, run: " CONVERSION,
			encoding, encoding, file, file, file, file);
}

static const char *why_no_text(const struct job *text)
{
	if (text->status == -ETIME)
		return "no answer";

	return text->status < 0 ? strerror(-text->status) : "no output";
}

/* A line of the text is a row. Escape sequences are left out, as in a field of mtxorbctl print. */
static void draw_text(const struct page *page, const struct job *text, struct mtxorb_screen *draft)
{
	static u32 cells[PAGE_BYTES + 1];
	struct block block = { .field.width = draft->columns };
	char string[PAGE_BYTES + 1];

	if (text->length) {
		decode(page, text, string);
	} else {
		snprintf(string, sizeof(string), "%s\n%s", basename(page->path), why_no_text(text));
		text_mend(string, strlen(string));
	}
	block_read(&block, &(struct reader){ string, cells }, draft->rows, false);
	block_draw(&block, draft, 0, false);
}

/* Draws every cell. Returns the time of now_ms() at which the page changes, or INT64_MAX. */
s64 page_draw(const struct page *page, const struct job *text, struct mtxorb_screen *draft)
{
	for (unsigned int i = 0; i < mtxorb_screen_size(draft); i++)
		draft->cells[i] = (page->kind == PAGE_OF_FACTS ? page->cells[i] : 0) ?: ' ';

	if (page->kind == PAGE_CLOCK)
		return draw_clock(draft);
	if (page->kind != PAGE_OF_FACTS)
		draw_text(page, text, draft);

	return INT64_MAX;
}
