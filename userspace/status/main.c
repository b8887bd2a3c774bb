// SPDX-License-Identifier: GPL-2.0
/* mtxorb-status: the options, and turning the pages. */

#include <err.h>
#include <getopt.h>
#include <limits.h>
#include <linux/input-event-codes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>

#include "status.h"

#define USUAL_FACTS	"host address load disk temperature"
#define OWN_PAGES	SYSCONFDIR "/mtxorb/pages"
#define OPEN_PAGES	"/run/mtxorb/pages"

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
static struct job text = { .fd = -1 };

/* Logs a trouble once, however long it lasts. An empty text means that all is well again. */
static void complain(const char *trouble)
{
	static char last[2048];

	if (*trouble && strcmp(trouble, last) != 0)
		warnx("%s", trouble);
	snprintf(last, sizeof(last), "%s", trouble);
}

static int refuse_usage(void)
{
	return refusal("%.*s", (int)strcspn(usage, "\n"), usage);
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

static void prepare(const struct config *config, unsigned int columns, unsigned int rows)
{
	fact_count = parse_facts(config_value(config, FACT_LIST) ?: USUAL_FACTS, facts);
	book.columns = columns;
	book.rows = rows;
	export_size(columns, rows);
	gather();
}

static int print_pages(const char *size_text)
{
	struct mtxorb_model_options size;
	struct config config;
	int ret;

	if (!mtxorb_parse_size(size_text, &size))
		return refusal("--print: '%.60s' is not a size such as 20x4", size_text);
	ret = config_read(&config, "", -1);
	if (ret)
		return ret;
	prepare(&config, size.columns, size.rows);

	for (const struct page *page = book.pages; page < book.pages + book.count; page++) {
		struct mtxorb_screen draft = { .columns = book.columns, .rows = book.rows };

		page_fetch(page, &text);
		job_finish(&text);
		page_draw(page, &text, &draft);
		for (unsigned int i = 0; i < mtxorb_screen_size(&draft); i++)
			draft.cells[i] = draft.cells[i] & MTXORB_CELL_ROM ? '?' : draft.cells[i];
		for (size_t y = 0; y < draft.rows; y++)
			puts(text_of_characters(&draft.cells[y * draft.columns], draft.columns));
		putchar('\n');
	}

	return fflush(stdout) ? system_failure("cannot write to standard output") : 0;
}

/* The times are those of now_ms(). */
struct show {
	struct panel panel;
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
	page_fetch(&book.pages[show->page], &text);
}

/* A panel that returns may be another model, on another port. */
static void lay_out(struct show *show)
{
	struct config config;

	if (panel_read_config(&show->panel, &config))
		complain(error_text());
	prepare(&config, show->panel.model->columns, show->panel.model->rows);
	turn(show, 0);
}

static void draw(struct show *show)
{
	struct panel *panel = &show->panel;

	/* A slow program's page gets its whole time too. */
	if (!show->redraw_at)
		show->turn_at = now_ms() + show->period_ms;
	show->redraw_at = page_draw(&book.pages[show->page], &text, panel_draft(panel, true));

	/* A script keeps the pages off its text by holding this lock. */
	if (flock(panel->fd, LOCK_EX | LOCK_NB))
		return;
	if (panel_paint(panel))
		complain(error_text());
	else if (!strcmp(panel_get(panel, "online") ?: "", "0"))
		warning("%s: the panel does not answer; the driver keeps trying", panel->node);
	else
		complain("");
	flock(panel->fd, LOCK_UN);
}

/* Returns as panel_wait() does. Keys that have piled up make one turn, and so draw one page. */
static int await_work(struct show *show)
{
	s64 until = text.fd >= 0 ? text.deadline : min(show->turn_at, show->redraw_at);
	struct pollfd output = { text.fd, POLLIN, 0 };
	bool pressed = false;
	struct mtxorb_key key;
	int pages = 0, ret;

	while ((ret = panel_wait(&show->panel, &output, 1, pressed ? 0 : ms_until(until), &key)) ==
	       WAKE_KEY) {
		if (key.state != MTXORB_KEY_PRESSED)
			continue;
		pages += key.code == KEY_UP || key.code == KEY_LEFT ? -1 : 1;
		pressed = true;
	}
	if (pressed)
		turn(show, pages);

	return ret;
}

/* The facts are gathered only when time turns a page, so that keys act at once. */
static void advance(struct show *show)
{
	if (text.fd < 0 && now_ms() >= show->turn_at) {
		gather();
		turn(show, 1);
	}
	job_continue(&text);
	if (text.fd < 0 && now_ms() >= show->redraw_at)
		draw(show);
}

static int show_pages(const char *node)
{
	const char *seconds = getenv("MTXORB_STATUS_SECONDS");
	static struct show show;
	struct panel *panel = &show.panel;
	int ret;

	show.period_ms = 1000LL * parse_number("", seconds && *seconds ? seconds : "5", 1, INT_MAX);
	if (show.period_ms < 0)
		return refuse_usage();

	/* A panel that is missing or forbidden at the start is an error, unlike later. */
	target.device = node || getenv(SCREEN_VARIABLE) ? node : "/dev/mtxorb0";
	ret = config_check_name(target.config) ?: panel_connect(panel);
	if (ret)
		return ret;
	panel->signal_fd = defer_signals(NULL);

	/* Keys that cannot be had, or a data lock on a panel that returns, do not end the pages. */
	ret = panel_take_keys(panel, 0) ?: WAKE_RETURN;
	for (; ret != WAKE_SIGNAL && (ret >= 0 || panel->fd >= 0); ret = await_work(&show)) {
		if (ret < 0)
			complain(error_text());
		if (ret < 0 || ret == WAKE_RETURN)
			lay_out(&show);
		if (panel->fd >= 0)
			advance(&show);
		else
			job_stop(&text);
	}
	job_stop(&text);

	return min(ret, 0);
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
	int option, ret;

	on_warning = complain;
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
		ret = refuse_usage();
	else
		ret = size ? print_pages(size) : show_pages(argv[optind]);
	if (ret)
		errx(exit_status_of(ret), "%s", error_text());

	return EXIT_SUCCESS;
}
