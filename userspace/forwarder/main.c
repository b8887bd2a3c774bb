// SPDX-License-Identifier: GPL-2.0
/* mtxorb-forward: the options, the event loop and the exit status. */
#include <errno.h>
#include <getopt.h>
#include <signal.h>
#include <string.h>

#include "config.h"
#include "forward.h"

/* How often to look for a panel that is away, and for what udev has done to one that is there */
#define SEARCH_PERIOD	(200 * EMU_MS)
#define LOOK_PERIOD	EMU_SECOND

enum { STATUS_CLEAN = 0, STATUS_TROUBLE = 2 };
enum { LATIN1_PORT, PLAIN_PORT, PORTS };

/* The descriptors of one port */
enum { FD_PTY, FD_FORWARD, PORT_FDS = FD_FORWARD + FORWARD_FDS };

static const char usage[] =
	"Usage: mtxorb-forward [--latin1 LINK] NODE LINK\n"
	"Make LINK a virtual serial port for the panel at NODE, such as /dev/mtxorb0.\n"
	"\n"
	"  --latin1 LINK  make a second port, whose text is Latin-1 and not the ROM's codes;\n"
	"                 it switches only the outputs in the setting lcdproc_outputs\n"
	"  --help         print this help\n"
	"  --version      print the version\n";

static struct port {
	const char *symlink;	/* NULL if the port is not wanted */
	struct link link;
	struct pty pty;
	struct forward forward;
	uint64_t next_look;
} ports[PORTS];

/* The file's sections name panels, so each new panel may have other outputs for LCDd. */
static void read_config(struct forward *forward)
{
	if (forward->latin1)
		forward->lcdproc_outputs = config_lcdproc_outputs(forward->path);
}

static bool port_open(struct port *port, const char *node)
{
	static struct emu_panel panel;

	port->forward = (struct forward){
		.path = node, .link = &port->link, .pty = &port->pty,
		.latin1 = port == &ports[LATIN1_PORT],
	};
	forward_init(&port->forward, &panel);
	port->link.now = clock_now();
	link_fit(&port->link, &panel);
	if (!forward_connect(&port->forward))
		return false;
	read_config(&port->forward);
	if (!pty_open(&port->pty, port->symlink))
		return false;
	forward_look(&port->forward);
	return true;
}

static uint64_t sooner(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

/* Returns the time at which @port needs its next turn. */
static uint64_t port_poll_fds(const struct port *port, struct pollfd *fds)
{
	uint64_t next = sooner(link_next_event(&port->link), pty_next_check(&port->pty));

	forward_poll_fds(&port->forward, &fds[FD_FORWARD]);
	fds[FD_PTY] = (struct pollfd){ port->pty.events, POLLIN, 0 };
	return port->link.sent_count ? 0 : sooner(next, port->next_look);
}

static bool port_service(struct port *port, const struct pollfd *fds)
{
	struct forward *forward = &port->forward;
	uint64_t now = clock_now();

	/* A new panel may have another size, so find it before the program's bytes are laid out. */
	forward_notice_removal(forward, &fds[FD_FORWARD]);
	if (forward->node < 0) {
		if (!forward_connect(forward))
			return false;
		if (forward->node >= 0)
			read_config(forward);
	}

	pty_service(&port->pty, &port->link, now);
	forward_service(forward, &fds[FD_FORWARD]);
	if (now < port->next_look)
		return true;

	if (forward->node >= 0)
		forward_look(forward);
	port->next_look = now + (forward->node < 0 ? SEARCH_PERIOD : LOOK_PERIOD);
	return true;
}

static bool loop(struct port *first, int signal_fd)
{
	for (;;) {
		struct pollfd fds[1 + PORTS * PORT_FDS] = { { signal_fd, POLLIN, 0 } };
		size_t count = ports + PORTS - first;
		uint64_t next = EMU_NEVER, now = clock_now();

		for (size_t i = 0; i < count; i++)
			next = sooner(next, port_poll_fds(&first[i], &fds[1 + i * PORT_FDS]));
		poll(fds, 1 + count * PORT_FDS,
		     next > now ? (next - now + EMU_MS - 1) / EMU_MS : 0);

		for (size_t i = 0; i < count; i++)
			if (!port_service(&first[i], &fds[1 + i * PORT_FDS]))
				return false;
		if (fds[0].revents && signals_next(signal_fd) != SIGWINCH)
			return true;
	}
}

static bool run(const char *node)
{
	struct port *first = ports[LATIN1_PORT].symlink ? ports : ports + 1, *port = first;
	int signal_fd = signals_open();
	bool good = signal_fd >= 0 || print_error("cannot wait for signals: %s", strerror(errno));

	while (good && port < ports + PORTS)
		good = port_open(port++, node);
	good = good && loop(first, signal_fd);
	while (port > first)
		pty_close(&(--port)->pty);
	return good;
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "latin1", required_argument, NULL, 'l' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'v' },
		{ }
	};
	int option;

	fill_standard_descriptors();
	while ((option = getopt_long(argc, argv, "h", options, NULL)) == 'l')
		ports[LATIN1_PORT].symlink = optarg;
	if (option == 'h' || option == 'v') {
		fputs(option == 'h' ? usage : "mtxorb-forward " VERSION "\n", stdout);
		return STATUS_CLEAN;
	}
	if (option != -1 || argc - optind != 2) {
		print_error("give the driver's node and the name for the port; try --help");
		return STATUS_TROUBLE;
	}

	ports[PLAIN_PORT].symlink = argv[optind + 1];
	return run(argv[optind]) ? STATUS_CLEAN : STATUS_TROUBLE;
}
