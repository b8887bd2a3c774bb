// SPDX-License-Identifier: GPL-2.0
/* mtxorb-forward: the options, the event loop and the exit status. */
#include <err.h>
#include <fcntl.h>
#include <getopt.h>
#include <stdio.h>
#include <unistd.h>

#include "forward.h"

/* How often to look for what udev has done to the panel's node */
#define LOOK_MS		1000
#define MAX_PORTS	2

enum { STATUS_CLEAN = 0, STATUS_TROUBLE = 2 };

static const char usage[] =
	"Usage: mtxorb-forward [--latin1 LINK] NODE LINK\n"
	"Make LINK a virtual serial port for the panel at NODE, such as /dev/mtxorb0.\n"
	"\n"
	"  --latin1 LINK  make a second port, whose text is Latin-1 and not the ROM's codes;\n"
	"                 it switches only the outputs in the setting lcdproc_outputs\n"
	"  --help         print this help\n"
	"  --version      print the version\n";

static struct panel panel;
static struct port ports[MAX_PORTS];
static unsigned int port_count;

static void print_warning(const char *text)
{
	warnx("%s", text);
}

/* The file's sections name panels, so each new panel may have other outputs for LCDd. */
static void read_config(struct port *port)
{
	struct config config;

	if (port->latin1 &&
	    !(panel.fd < 0 ? config_read(&config, "", -1) : panel_read_config(&panel, &config)))
		port->lcdproc_outputs = parse_outputs(config_value(&config, OUTPUT_LIST) ?: "");
}

static int add_port(const char *symlink_path, bool latin1)
{
	struct port *port = &ports[port_count++];

	port->real = &panel;
	port->latin1 = latin1;
	read_config(port);

	return forward_open(port, symlink_path);
}

/* A node that is not there yet is waited for. One that is there must be the driver's. */
static int check_node(const char *node)
{
	int fd = open(node, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

	if (fd < 0 && (errno == ENOENT || errno == ENXIO || errno == ENODEV))
		return 0;
	if (fd < 0)
		return system_failure(node);
	close(fd);
	if (panel_locate(&panel))
		return refusal("%s: expected the driver's node, such as /dev/mtxorb0", node);

	return 0;
}

/* An unplugged panel is an everyday matter here, so the library's warnings of it are dropped. */
static int wait_quietly(struct mtxorb_key *key)
{
	s64 deadline = now_ms() + LOOK_MS;
	struct pollfd fds[MAX_PORTS];
	int ret;

	for (unsigned int i = 0; i < port_count; i++) {
		fds[i] = (struct pollfd){ ports[i].pty.events, POLLIN, 0 };
		deadline = min(deadline, (s64)(emu_next_timer(&ports[i].emulated) / EMU_MS));
	}
	on_warning = NULL;
	ret = panel_wait(&panel, fds, port_count, ms_until(deadline), key);
	on_warning = print_warning;

	return ret;
}

static void serve(struct port *port, enum wakeup wakeup, const struct mtxorb_key *key)
{
	if (wakeup == WAKE_RETURN) {
		read_config(port);
		forward_meet_panel(port);
	}
	forward_service(port);
	/* The emulated panel makes its own repeats. */
	if (wakeup == WAKE_KEY && key->state != MTXORB_KEY_REPEATED)
		forward_key(port, key->letter, key->state == MTXORB_KEY_PRESSED);
}

static void release_keys(struct port *port)
{
	for (int key = 0; key < EMU_KEYS; key++)
		forward_key(port, 'A' + key, false);
}

/* @wakeup is the result of the first look for the panel. */
static int loop(int wakeup)
{
	struct mtxorb_key key = { };
	bool was_there = false;

	for (; wakeup >= 0 && wakeup != WAKE_SIGNAL; wakeup = wait_quietly(&key)) {
		/* The next panel may have another size, so look for it before laying out text. */
		bool has_gone = was_there && panel.fd < 0;

		was_there = panel.fd >= 0;
		for (unsigned int i = 0; i < port_count; i++) {
			if (has_gone)
				release_keys(&ports[i]);
			else
				serve(&ports[i], wakeup, &key);
		}
	}

	return min(wakeup, 0);
}

/* The forwarder has no screen of its own, so it gets the keys that no dialog takes. */
static int run(const char *node, const char *plain_link, const char *latin1_link)
{
	struct mtxorb_key key;
	int ret, wakeup;

	target.device = node;
	ret = check_node(node);
	if (ret)
		return ret;

	panel_expect(&panel);
	panel.signal_fd = defer_signals(NULL);
	ret = panel.signal_fd < 0 ? panel.signal_fd : panel_take_keys(&panel, 0);
	if (ret)
		return ret;

	/* Whoever sees a port can rely on this: a panel that was there has been opened. */
	wakeup = wait_quietly(&key);
	if (latin1_link)
		ret = add_port(latin1_link, true);
	ret = ret ?: add_port(plain_link, false);

	return ret ?: loop(wakeup);
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "latin1", required_argument, NULL, 'l' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'v' },
		{ }
	};
	const char *latin1_link = NULL;
	int option, ret;

	signal(SIGPIPE, SIG_IGN);
	fill_standard_descriptors();
	while ((option = getopt_long(argc, argv, "h", options, NULL)) == 'l')
		latin1_link = optarg;
	if (option == 'h' || option == 'v') {
		fputs(option == 'h' ? usage : "mtxorb-forward " VERSION "\n", stdout);
		return STATUS_CLEAN;
	}
	if (option != -1 || argc - optind != 2)
		errx(STATUS_TROUBLE,
		     "give the driver's node and the name for the port; try --help");

	ret = run(argv[optind], argv[optind + 1], latin1_link);
	if (ret)
		print_warning(error_text());
	for (unsigned int i = 0; i < port_count; i++)
		pty_close(&ports[i].pty);

	return ret ? STATUS_TROUBLE : STATUS_CLEAN;
}
