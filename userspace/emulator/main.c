// SPDX-License-Identifier: GPL-2.0
/* mtxorb-emu: start-up, the event loop and the exit status. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "control/control.h"
#include "options.h"
#include "util/util.h"
#include "view/view.h"

/* The link runs each event at its own simulated time, so there is no need to wake for each byte. */
#define SHORTEST_SLEEP	EMU_MS
#define FRAME_TIME	(40 * EMU_MS)

enum status { STATUS_CLEAN, STATUS_VIOLATIONS, STATUS_TROUBLE };
enum { FD_PTY, FD_SIGNALS, FD_TERMINAL, FD_SERVER };

static struct emulator emu;
static struct server server;

/*
 * Redraws the terminal, unless the last frame is too recent. Returns the time at which to call
 * again if the redraw was skipped, or else EMU_NEVER.
 */
static uint64_t update_terminal(void)
{
	static uint64_t next_frame;
	char request[] = "dump";
	char *reply;

	if (emu.link.now < next_frame)
		return next_frame;
	next_frame = emu.link.now + FRAME_TIME;
	reply = emulator_request(&emu, request);
	if (reply)
		terminal_show(reply);
	free(reply);
	return EMU_NEVER;
}

static void take_keys(void)
{
	int key;

	for (key = terminal_key(); key > 0; key = terminal_key()) {
		char request[] = "tap ?";

		request[4] = key;
		free(emulator_request(&emu, request));
	}
	emu.quit |= key == TERMINAL_QUIT;
}

static void sleep_until(struct pollfd *fds, unsigned int count, uint64_t deadline)
{
	uint64_t now = clock_now(), time;
	struct timespec timeout;

	deadline = min(deadline, emulator_next_turn(&emu));
	time = deadline > now + SHORTEST_SLEEP ? deadline - now : SHORTEST_SLEEP;
	timeout.tv_sec = time / EMU_SECOND;
	timeout.tv_nsec = time % EMU_SECOND;
	ppoll(fds, count, deadline == EMU_NEVER ? NULL : &timeout, NULL);
}

static void loop(int signal_fd, bool drawing)
{
	while (!emu.quit) {
		struct pollfd fds[FD_SERVER + SERVER_FDS];
		uint64_t deadline = drawing ? update_terminal() : EMU_NEVER;
		/*
		 * While the wire's queue is long, do not poll the pty: the timer wakes us in time.
		 */
		bool wire_has_room = emu.link.wire.count < LINK_QUEUE / 2;
		int signo;

		fds[FD_PTY] = (struct pollfd){ wire_has_room ? emu.pty.events : -1, POLLIN, 0 };
		fds[FD_SIGNALS] = (struct pollfd){ signal_fd, POLLIN, 0 };
		fds[FD_TERMINAL] = (struct pollfd){ drawing ? STDIN_FILENO : -1, POLLIN, 0 };
		sleep_until(fds, FD_SERVER + server_poll_fds(&server, &fds[FD_SERVER]), deadline);

		emulator_service(&emu);
		server_serve(&server, &fds[FD_SERVER], &emu);

		signo = fds[FD_SIGNALS].revents ? signals_next(signal_fd) : 0;
		if (signo == SIGWINCH && drawing)
			terminal_resize();
		if ((signo && signo != SIGWINCH) || (fds[FD_TERMINAL].revents & ~POLLIN))
			emu.quit = true;
		else if (fds[FD_TERMINAL].revents)
			take_keys();
	}
}

static bool save_picture(const char *path)
{
	char request[] = "svg";
	char *reply = emulator_request(&emu, request);
	bool saved = svg_file_save(path, reply);

	free(reply);
	return saved;
}

/* Saves the picture and the EEPROM, reports what went wrong, and returns the exit status. */
static enum status finish(const struct options *options)
{
	const struct emu_counters *counters = &emu.link.panel.counters;
	bool picture_failed = options->svg && !save_picture(options->svg);

	eeprom_file_sync(&emu.file, &emu.link.panel, true);
	if (counters->violations)
		print_error("violations of the manuals: %ju; the first was: %s",
			    (uintmax_t)counters->violations, counters->violation);
	if (emu.file.failed || picture_failed)
		return STATUS_TROUBLE;
	return counters->violations ? STATUS_VIOLATIONS : STATUS_CLEAN;
}

static void print_warning(const char *text)
{
	print_error("%s", text);
}

static bool open_pty(const char *symlink_path)
{
	return !pty_open(&emu.pty, symlink_path) || print_error("%s", error_text());
}

static enum status run(struct options *options, int signal_fd)
{
	bool drawing = !options->headless && isatty(STDIN_FILENO) && isatty(STDOUT_FILENO);

	/*
	 * Bind the socket first, so that a second emulator on the same socket stops before it
	 * touches the first emulator's symlink. Listen last, because clients take that as the sign
	 * that the emulator is ready.
	 */
	if ((options->control && !server_bind(&server, options->control)) ||
	    (options->eeprom && !eeprom_file_open(&emu.file, options->eeprom, &options->panel)) ||
	    (options->svg && !svg_file_check(options->svg)) ||
	    !open_pty(options->pty) || !server_listen(&server) ||
	    (drawing && !terminal_open(!options->no_dots)))
		return STATUS_TROUBLE;

	emu.link.now = clock_now();
	emu.harsh = options->harsh;
	emu.link.seed = options->seed;
	emu.any_speed = options->any_speed;
	emulator_fit(&emu, &options->panel);
	emulator_service(&emu);
	if (!drawing) {
		puts(emu.pty.path);
		fflush(stdout);
	}

	loop(signal_fd, drawing);
	if (drawing)
		terminal_close();
	return finish(options);
}

int main(int argc, char **argv)
{
	static struct options options;
	enum status status;
	int signal_fd;

	on_warning = print_warning;
	fill_standard_descriptors();
	if (!options_parse(&options, argc, argv))
		return STATUS_TROUBLE;
	if (options.help) {
		options_help();
		return STATUS_CLEAN;
	}

	if (options.view && options.svg)
		return svg_file_fetch(options.svg, options.view) ? STATUS_CLEAN : STATUS_TROUBLE;

	signal_fd = signals_open();
	if (signal_fd < 0) {
		print_error("cannot set up signal handling: %s", strerror(errno));
		return STATUS_TROUBLE;
	}
	if (options.view)
		return remote_view_run(options.view, !options.no_dots, signal_fd) ?
		       STATUS_CLEAN : STATUS_TROUBLE;

	status = run(&options, signal_fd);
	pty_close(&emu.pty);
	server_close(&server);
	return status;
}
