/* SPDX-License-Identifier: GPL-2.0 */
/* mtxorb-status shows facts and files in pages. It uses mtxorbctl's folders below commands/. */
#ifndef STATUS_H
#define STATUS_H

#include <dirent.h>
#include <sys/types.h>

#include "../mtxorbctl/batch/batch.h"
#include "../lib/widgets/widgets.h"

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
char *start_of(const char *path);
PRINTF(1, 2) const char *first_line(const char *format, ...);
bool matches_any(const char *name, const char * const *patterns);

/* addresses.c, disks.c, temperature.c and traffic.c. A source is empty if none is named. */
void addresses_add(struct book *book, const char *source);
void disk_add(struct book *book, const char *source);
void disks_add(struct book *book);
void temperature_add(struct book *book, const char *source);
void traffic_add(struct book *book, const char *source);

/* keeper.c */
pid_t keeper_start(const char * const *argv, int output);
void keeper_stop(pid_t keeper);

/* files.c */
void files_add(struct book *book, const char *directory, bool trusted);

/* A page's text on its way from a file or a program */
struct reading {
	int fd;			/* -1 when there is nothing more to wait for */
	pid_t program;		/* its keeper, or 0 */
	s64 deadline;		/* as now_ms() */
	const char *problem;	/* to show if there is no text */
	size_t length;
	char bytes[PAGE_BYTES];
};

void reading_start(struct reading *reading, const struct page *page);
void reading_run(struct reading *reading, const char * const *argv, int limit_ms);
void reading_finish(struct reading *reading);
void reading_continue(struct reading *reading);
void reading_stop(struct reading *reading);

/* draw.c */
int page_draw(const struct page *page, const struct reading *reading, struct mtxorb_screen *draft);

/* display.c */
struct display {
	struct batch batch;	/* has the panel */
	int node;		/* each of these two is -1 if it is not open */
	int keys;
	const char *trouble;	/* what was logged last */
};

bool display_open(struct display *display);
void display_close(struct display *display);
int display_take_keys(const struct display *display, bool *pressed);
int display_show(struct display *display, const struct page *page, const struct reading *reading);

#endif
