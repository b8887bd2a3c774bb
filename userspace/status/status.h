/* SPDX-License-Identifier: GPL-2.0 */
/* mtxorb-status shows facts and files in pages. */
#ifndef STATUS_H
#define STATUS_H

#include "panel/panel.h"
#include "widgets/widgets.h"

#define MAX_PAGES	256
#define PAGE_BYTES	4096

enum page_kind { PAGE_OF_FACTS, PAGE_CLOCK, PAGE_FILE, PAGE_PROGRAM };

struct page {
	enum page_kind kind;
	union {
		u32 cells[MTXORB_MAX_CELLS];	/* of a page of facts, where 0 is a blank */
		char path[sizeof(u32) * MTXORB_MAX_CELLS];
	};
	bool untrusted;		/* the file may be anybody's, so a symbolic link is not followed */
};

/* All pages, in their order. Those beyond MAX_PAGES are left out. */
struct book {
	unsigned int columns;
	unsigned int rows;
	unsigned int count;
	unsigned int free_rows;	/* on the last page, if that is a page of facts */
	bool overflowed;	/* a page has been left out */
	struct page pages[MAX_PAGES];
};

/* book.c. A negative @percent means that the fact has no bar. */
#define NO_BAR	(-1)

struct page *book_add_page(struct book *book, enum page_kind kind);
void book_add_fact(struct book *book, const char *label, const char *value, int percent);

/* facts.c */
void facts_add(struct book *book, const struct fact *fact);

/* gather.c */
PRINTF(4, 5) void fact_add(struct book *book, const char *label, int percent,
			   const char *format, ...);
bool is_new(void **seen, const char *name);
bool matches_any(const char *name, const char * const *patterns);

/* addresses.c, disks.c, temperature.c and traffic.c. A source is empty if none is named. */
void addresses_add(struct book *book, const char *source);
void disk_add(struct book *book, const char *source);
void disks_add(struct book *book);
void temperature_add(struct book *book, const char *source);
void traffic_add(struct book *book, const char *source);

/* files.c. The text of a file or a program is the output of a job. */
void files_add(struct book *book, const char *directory, bool trusted);
void page_fetch(const struct page *page, struct job *text);

/* draw.c */
s64 page_draw(const struct page *page, const struct job *text, struct mtxorb_screen *draft);

#endif
