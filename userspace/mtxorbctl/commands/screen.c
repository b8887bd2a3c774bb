// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl screen */

#include <signal.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <unistd.h>

#include "commands.h"

/* A shell's statuses for a program that cannot be run, is not found, or is ended by a signal */
#define EXIT_CANNOT_RUN	126
#define EXIT_NOT_FOUND	127
#define EXIT_SIGNALLED	128

#define CHILD_POLL_MS	20

static const char *priority_text;

static noreturn void fail_to_start(const char *name, int error)
{
	errx(error == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN, "%s: %s", name, strerror(error));
}

/* Has the port only while it draws, so that the program can run mtxorbctl in between. */
static void draw_changes(const struct mtxorb_screen *wanted)
{
	struct canvas *canvas = &panel.canvas;

	must(claim_file(panel.fd, panel.port_name));
	for (unsigned int i = 0; i < mtxorb_screen_size(wanted); i++)
		if (wanted->cells[i] != (canvas->painted[i] ?: ' '))
			canvas->draft.cells[i] = wanted->cells[i];
	must(panel_paint(&panel));
	flock(panel.fd, LOCK_UN);
}

/* Draws the bytes from @output with the driver's parser, until they end or a signal comes. */
static void draw_output(int output)
{
	struct pollfd ready = { output, POLLIN, 0 };
	struct mtxorb_parser parser = { };
	struct mtxorb_screen wanted;
	struct mtxorb_key none;
	u8 bytes[65536];
	ssize_t count = 0;

	screen_init(&wanted, &panel);
	panel_draft(&panel, true);
	do {
		for (ssize_t i = 0; i < count; i++)
			mtxorb_parse(&wanted, &parser, bytes[i]);
		draw_changes(&wanted);
		if (must(panel_await(&panel, &ready, 1, -1, &none)) == WAKE_SIGNAL)
			return;
		count = read(output, bytes, sizeof(bytes));
	} while (count > 0);
}

static noreturn void run_without_driver(char **args)
{
	int output, status = 0, child;
	struct mtxorb_key none;

	warnx("without the driver, other programs can draw over this screen, %s",
	      "and the earlier text cannot come back");
	child = spawn((const char * const *)args, 0, &output);
	if (child < 0)
		fail_to_start(*args, -child);

	draw_output(output);
	close(output);
	/* The program may outlive its output. Giving back lets a signal that has come end us. */
	while (!waitpid(child, &status, WNOHANG)) {
		if (must(panel_wait(&panel, NULL, 0, CHILD_POLL_MS, &none)) == WAKE_SIGNAL) {
			kill(child, SIGTERM);
			break;
		}
	}
	must(claim_file(panel.fd, panel.port_name) ?: panel_give_back(&panel));
	exit(WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_SIGNALLED + WTERMSIG(status));
}

static void run(char **args)
{
	unsigned int priority = parse_priority(priority_text);
	sigset_t signals;

	open_panel();
	export_size(panel.model->columns, panel.model->rows);
	setenv("TERM", "mtxorb", 1);
	sigprocmask(SIG_SETMASK, NULL, &signals);
	borrow_screen(priority, USUAL_PRIORITY);
	if (!panel_has_driver(&panel))
		run_without_driver(args);

	/* The driver takes the screen back however the program ends, so it may have its signals. */
	must(driver_hand_down_screen(&panel));
	sigprocmask(SIG_SETMASK, &signals, NULL);
	execvp(*args, args);
	fail_to_start(*args, errno);
}

static void more_help(void)
{
	puts("\nThe screen cannot follow a replug, because COMMAND holds the old panel's file.");
}

const struct command screen_command = {
	"screen", "COMMAND [ARGUMENT]...", "run a program on a screen of its own", 1, ANY,
	{ { "priority", "N", &priority_text, "1 to 100; the highest is shown (default: 50)" } },
	.run = run, .more_help = more_help, .starts_program = true,
};
