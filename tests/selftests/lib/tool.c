// SPDX-License-Identifier: GPL-2.0
/* Attaching with mtxorbctl, as a user does, and panels that are emulated inside the guest. */

#include <fcntl.h>
#include <pty.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tool.h"

#define NODE_PREFIX	"/dev/mtxorb"
#define INNER_SLOT	"inner"

static pid_t attached;

/* Returns 0 in a child that dies with its parent. */
static pid_t fork_child(void)
{
	pid_t pid = fork();

	if (pid < 0)
		rig_fail("fork: %m");
	if (!pid)
		prctl(PR_SET_PDEATHSIG, SIGKILL);

	return pid;
}

/* Starts @command, whose words are separated by blanks, with its output on @output. */
pid_t tool_spawn(const char *command, int output)
{
	pid_t pid = fork_child();
	char *words[16] = { };
	size_t count = 0;

	if (pid)
		return pid;

	for (char *rest = strdupa(command), *word; count < 15 && (word = strsep(&rest, " "));)
		if (*word)
			words[count++] = word;
	dup2(output, STDOUT_FILENO);
	dup2(output, STDERR_FILENO);
	if (count)
		execvp(words[0], words);
	rig_fail("%s: %m", command);
}

const char *tool_try_attach(struct rig *rig, const char *options)
{
	char said[1024] = "";
	int ends[2];
	FILE *output;

	if (pipe2(ends, O_CLOEXEC))
		rig_fail("pipe: %m");
	attached = tool_spawn(str("mtxorbctl attach --foreground %s %s", options, rig->device),
			      ends[1]);
	close(ends[1]);
	output = fdopen(ends[0], "r");
	if (!output || !fgets(said, sizeof(said), output))
		rig_fail("mtxorbctl attach said nothing");

	if (!strncmp(said, NODE_PREFIX, strlen(NODE_PREFIX))) {
		rig->index = strtol(said + strlen(NODE_PREFIX), NULL, 10);
		rig->node = open(str(NODE_PREFIX "%d", rig->index), O_RDWR | O_CLOEXEC);
		if (rig->node < 0)
			rig_fail("cannot open the node: %m");
		*said = '\0';
	} else {
		(void)!fread(strchr(said, 0), 1, sizeof(said) - strlen(said) - 1, output);
		tool_detach(rig);
	}
	fclose(output);

	return str("%s", said);
}

void tool_attach(struct rig *rig, const char *options)
{
	const char *said = tool_try_attach(rig, options);

	if (*said)
		rig_fail("%s", said);
}

/* Also unbinds a panel that is on a bus. */
void tool_detach(struct rig *rig)
{
	rig_disconnect(rig);
	if (attached) {
		kill(attached, SIGTERM);
		waitpid(attached, NULL, 0);
	}
	attached = 0;

	/* The emulator holds its pty open, which would keep the line discipline on it. */
	if (!strcmp(rig->slot, INNER_SLOT)) {
		int fd = open(rig->device, O_RDWR | O_NOCTTY | O_NONBLOCK), ldisc = N_TTY;

		if (ioctl(fd, TIOCSETD, &ldisc))
			rig_fail("cannot detach %s: %m", rig->device);
		close(fd);
	}
}

/* emu() opens a port and not a socket, so a pty stands in for the port. */
static void relay_requests(const struct sockaddr_un *address)
{
	int control = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0), master, slave;
	struct termios raw = { };
	char line[4096];
	FILE *replies;

	cfmakeraw(&raw);
	unlink("/dev/emu/" INNER_SLOT);
	if (!EVENTUALLY(!connect(control, (const struct sockaddr *)address, sizeof(*address))) ||
	    openpty(&master, &slave, line, &raw, NULL) || symlink(line, "/dev/emu/" INNER_SLOT))
		rig_fail("cannot reach the emulator in the guest: %m");
	if (fork_child()) {
		close(control);
		close(master);
		close(slave);
		return;
	}

	replies = fdopen(control, "r");
	for (ssize_t got; replies && (got = read(master, line, sizeof(line))) > 0;) {
		put_bytes(control, line, got);
		if (line[got - 1] != '\n')
			continue;
		if (!fgets(line, sizeof(line), replies))
			break;
		put(master, line);
	}
	_exit(0);
}

/* Starts an emulator that lasts as long as the caller. Only amd64 guests have the program. */
static void prepare_inner(struct rig *rig, const char *model)
{
	static int serial;
	struct sockaddr_un address = { AF_UNIX };
	int null = open("/dev/null", O_WRONLY | O_CLOEXEC);

	*rig = (struct rig){
		.slot = INNER_SLOT, .tty = -1, .uevents = -1, .node = -1, .index = -1,
	};
	snprintf(rig->device, sizeof(rig->device), "/tmp/pty-%d-%d", getpid(), serial++);
	snprintf(address.sun_path, sizeof(address.sun_path), "%s.control", rig->device);
	tool_spawn(str("mtxorb-emu --headless --harsh --pty %s --control %s", rig->device,
		       address.sun_path), null);
	close(null);
	relay_requests(&address);

	emu(rig, "model %s", model);
	rig->columns = emu_number(rig, "columns");
	rig->rows = emu_number(rig, "rows");
}

/* Like rig_prepare(). QEMU rounds 28800 and 76800 up, so those panels are inside the guest. */
void prepare_at_speed(struct rig *rig, const char *model, int speed)
{
	char panel[64];

	snprintf(panel, sizeof(panel), "%s speed=%d", model, speed);
	if (speed == 28800 || speed == 76800)
		prepare_inner(rig, panel);
	else
		rig_prepare(rig, NULL, panel);
}

/* A cycle in mid-command would be a violation. The refresh and 1-Wire searches stay off. */
void power_cycle_while_idle(const struct rig *rig)
{
	attr_set(rig, "refresh_ms", "0");
	if (*find("/sys/bus/w1/devices/w1_bus_master*"))
		w1_stop_searching(rig);
	settle(rig);
	emu(rig, "power cycle");
}
