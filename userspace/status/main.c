// SPDX-License-Identifier: GPL-2.0
/* mtxorb-status: the options, and turning the pages. */

#include <err.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "status.h"

#define USUAL_FACTS	"host address load disk temperature"
#define OWN_PAGES	SYSCONFDIR "/mtxorb/pages"
#define OPEN_PAGES	"/run/mtxorb/pages"
#define MOST_SECONDS	2000000U

/* How often to look for a panel that is missing */
#define SEARCH_MS	1000

static const char usage[] =
	"usage: [MTXORB_STATUS_SECONDS=N] mtxorb-status [OPTION]... [/dev/mtxorbN]\n"
	"Show the machine's facts, and the files in " OWN_PAGES " and\n"
	OPEN_PAGES ", in pages. They turn every N seconds (default: 5), or at a key.\n"
	"\n"
	"  --config FILE  read FILE instead of " CONFIG_FILE "\n"
	"  --pages DIR    use DIR instead of " OWN_PAGES "\n"
	"  --print 20x4   print every page at this size and exit; needs no panel\n"
	"  --help         print this help\n"
	"  --version      print the version\n";

static const char *own_pages = OWN_PAGES;
static struct fact facts[MAX_FACTS];
static unsigned int fact_count;

static struct book book;
static struct reading reading = { .fd = -1 };

static void prepare(const struct config *config, unsigned int columns, unsigned int rows)
{
	fact_count = parse_facts(config_value(config, FACT_LIST) ?: USUAL_FACTS, facts);
	book.columns = columns;
	book.rows = rows;
	export_size(columns, rows);
}

static void gather(void)
{
	bool warned = book.overflowed;

	book.overflowed = false;
	book.count = 0;
	book.free_rows = 0;
	for (unsigned int i = 0; i < fact_count; i++)
		facts_add(&book, &facts[i]);
	files_add(&book, own_pages, true);
	files_add(&book, OPEN_PAGES, false);
	if (!book.count)
		book_add_fact(&book, "Pages", "none", NO_BAR);
	if (book.overflowed && !warned)
		warnx("only the first %d pages are shown", MAX_PAGES);
}

static int ms_until(s64 time)
{
	s64 left = time - now_ms();

	return left < 0 ? 0 : left;
}

static void print_pages(const char *size_text)
{
	struct mtxorb_model_options size;
	struct config config;

	if (!mtxorb_parse_size(size_text, &size))
		refuse("--print: '%.60s' is not a size such as 20x4", size_text);
	config_read(&config, target.config, "", -1);
	prepare(&config, size.columns, size.rows);
	gather();

	for (const struct page *page = book.pages; page < book.pages + book.count; page++) {
		struct mtxorb_screen draft = { .columns = book.columns, .rows = book.rows };

		reading_start(&reading, page);
		reading_finish(&reading);
		page_draw(page, &reading, &draft);
		for (unsigned int i = 0; i < mtxorb_screen_size(&draft); i++) {
			utf8_put(draft.cells[i] & MTXORB_CELL_ROM ? '?' : draft.cells[i]);
			if ((i + 1) % draft.columns == 0)
				putchar('\n');
		}
		putchar('\n');
	}
}

/* The times are those of now_ms(). */
struct show {
	struct display display;
	s64 period_ms;
	unsigned int page;
	s64 turn_at;
	s64 redraw_at;		/* INT64_MAX while the page needs no drawing */
};

static void turn(struct show *show, int pages)
{
	int count = book.count;

	show->page = ((int)show->page + pages % count + count) % count;
	show->turn_at = now_ms() + show->period_ms;
	show->redraw_at = 0;
	reading_start(&reading, &book.pages[show->page]);
}

/* The facts are gathered only when time turns a page, so that keys act at once. */
static void advance(struct show *show)
{
	struct display *display = &show->display;
	bool pressed = false;
	int pages;

	if (display_open(display)) {
		const struct panel *panel = &display->batch.panel;
		struct config config;

		panel_read_config(panel, &config);
		prepare(&config, panel->model->columns, panel->model->rows);
		gather();
		turn(show, 0);
	}
	if (display->node < 0)
		return;

	pages = display_take_keys(display, &pressed);
	if (pressed) {
		turn(show, pages);
	} else if (reading.fd < 0 && now_ms() >= show->turn_at) {
		gather();
		turn(show, 1);
	}

	if (reading.fd >= 0)
		reading_continue(&reading);
	if (reading.fd < 0 && now_ms() >= show->redraw_at) {
		int lasts_ms = display_show(display, &book.pages[show->page], &reading);

		/* A slow program's page gets its whole time too. */
		if (!show->redraw_at)
			show->turn_at = now_ms() + show->period_ms;
		show->redraw_at = lasts_ms < 0 ? INT64_MAX : now_ms() + lasts_ms;
	}
}

/* Returns false if a signal asks the program to end. */
static bool await_work(struct show *show, int signal_fd)
{
	struct display *display = &show->display;
	struct pollfd events[] = {
		{ signal_fd, POLLIN, 0 }, { display->node, 0, 0 }, { display->keys, POLLIN, 0 },
		{ reading.fd, POLLIN, 0 },
	};
	int wait_ms = ms_until(reading.fd >= 0 ? reading.deadline :
						 min(show->turn_at, show->redraw_at));

	poll(events, ARRAY_SIZE(events), display->node < 0 ? SEARCH_MS : wait_ms);
	if (events[1].revents || (events[2].revents & ~POLLIN)) {
		display_close(display);
		reading_stop(&reading);
	}

	return !events[0].revents;
}

static void show_pages(const char *node)
{
	const char *seconds = getenv("MTXORB_STATUS_SECONDS");
	static struct show show = { .display = { .node = -1, .keys = -1 } };
	int signal_fd;

	if (!seconds || !*seconds)
		seconds = "5";
	if (!is_number(seconds, 1, UINT_MAX))
		refuse("%.*s", (int)strcspn(usage, "\n"), usage);
	show.period_ms = 1000L * min(parse_number("seconds", seconds, 1, UINT_MAX), MOST_SECONDS);

	/* A panel that is missing or forbidden at the start is an error, unlike later. */
	target.device = node;
	panel_connect(&show.display.batch.panel);
	close(show.display.batch.panel.fd);

	signal_fd = defer_signals(NULL);
	do {
		advance(&show);
	} while (await_work(&show, signal_fd));
	reading_stop(&reading);
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "config", required_argument, NULL, 'c' },
		{ "pages", required_argument, NULL, 'p' },
		{ "print", required_argument, NULL, 's' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'v' },
		{ }
	};
	const char *size = NULL;
	int option;

	fill_standard_descriptors();
	while ((option = getopt_long(argc, argv, "h", options, NULL)) != -1 && option != '?') {
		if (option == 'h' || option == 'v') {
			fputs(option == 'h' ? usage : "mtxorb-status " VERSION "\n", stdout);
			return EXIT_SUCCESS;
		}
		if (option == 'c')
			target.config = optarg;
		else if (option == 'p')
			own_pages = optarg;
		else
			size = optarg;
	}
	if (option == '?' || argc - optind > !size)
		refuse("%.*s", (int)strcspn(usage, "\n"), usage);

	if (size)
		print_pages(size);
	else
		show_pages(argv[optind] ?: "/dev/mtxorb0");
	if (fflush(stdout))
		err(EXIT_FAILURE, "cannot write to standard output");

	return EXIT_SUCCESS;
}
