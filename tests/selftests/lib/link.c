// SPDX-License-Identifier: GPL-2.0
/* The emulator in a slot, and binding or attaching the driver to it. */

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <linux/netlink.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "rig.h"

#define CONTROL_PORT	"/dev/emu/%s"
#define RESET_COUNTERS	"reset-counters"

static int open_soon(const char *path)
{
	int fd;

	(void)EVENTUALLY((fd = open(path, O_RDWR | O_CLOEXEC)) >= 0);
	if (fd < 0)
		rig_fail("%s: %m", path);

	return fd;
}

static const char *ask_emulator(const struct rig *rig, const char *request)
{
	char reply[4096];
	size_t length;
	ssize_t got;
	int fd;

	/* The port takes one opener at a time, which keeps requests apart. */
	fd = open_soon(str(CONTROL_PORT, rig->slot));
	length = snprintf(reply, sizeof(reply), "%s\n", request);
	if (write(fd, reply, length) != (ssize_t)length)
		rig_fail("cannot reach the emulator on %s: %m", rig->slot);

	for (length = 0; !length || reply[length - 1] != '\n'; length += got) {
		got = read(fd, reply + length, sizeof(reply) - length);
		if (got <= 0)
			rig_fail("no answer to '%s'", request);
	}
	close(fd);
	reply[length - 1] = '\0';

	if (strncmp(reply, "ok", 2) != 0)
		rig_fail("%s: %s", request, reply);

	return str("%s", reply + (reply[2] ? 3 : 2));
}

const char *emu(const struct rig *rig, const char *format, ...)
{
	char request[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(request, sizeof(request), format, args);
	va_end(args);
	if (!strcmp(request, RESET_COUNTERS))
		rig_fail("%s would hide a store; use take_stores()", request);

	return ask_emulator(rig, request);
}

long emu_number(const struct rig *rig, const char *name)
{
	return strtol(emu(rig, "get %s", name), NULL, 10);
}

long emu_count(const struct rig *rig, const char *opcode)
{
	return strtol(emu(rig, "count %s", opcode), NULL, 10);
}

/* Returns when @output, which counts from 1, last went on or off, on the emulator's clock. */
long emu_edge_us(const struct rig *rig, int output, bool on)
{
	const char *times = emu(rig, "edges %d", output);

	return strtol(on ? times : strchrnul(times, ' '), NULL, 10);
}

/* Returns the value once it is @expected, or the last one seen. */
const char *emu_await(const struct rig *rig, const char *name, const char *expected)
{
	char wanted[1024];
	const char *value;

	snprintf(wanted, sizeof(wanted), "%s", expected);
	(void)EVENTUALLY(!strcmp(value = emu(rig, "get %s", name), wanted));

	return value;
}

long take_stores_after_fault(const struct rig *rig)
{
	long stores = emu_number(rig, "eeprom_writes");

	ask_emulator(rig, RESET_COUNTERS);

	return stores;
}

long take_stores(const struct rig *rig)
{
	if (emu_number(rig, "violations"))
		rig_fail("the panel was sent what is forbidden: %s", emu(rig, "get violation"));

	return take_stores_after_fault(rig);
}

/* For a test that counts bytes or commands from here on */
void restart_counters(const struct rig *rig)
{
	if (take_stores(rig))
		rig_fail("the EEPROM has been written");
}

/* Gives the panel the bytes that an earlier owner sent. What those bytes store is not counted. */
void emu_preset(const struct rig *rig, const char *hex)
{
	restart_counters(rig);
	emu(rig, "feed %s", hex);
	ask_emulator(rig, RESET_COUNTERS);
}

static void rig_find_slot(struct rig *rig, const char *slot)
{
	FILE *slots = fopen("/etc/rig/slots", "r");

	if (!slot)
		slot = getenv("RIG_SLOT");
	do {
		if (!slots || !slot || fscanf(slots, "%15s %31s", rig->slot, rig->device) != 2)
			rig_fail("this guest has no slot %s", slot ?: "in $RIG_SLOT");
	} while (strcmp(rig->slot, slot) != 0);
	fclose(slots);

	rig->i2c = !strncmp(slot, "i2c", 3);
	if (rig->i2c)
		rig->bus = "i2c";
	else
		rig->bus = strncmp(slot, "serdev", 6) ? NULL : "serial";
}

static int rig_bind(const struct rig *rig, const char *how)
{
	return file_try(str("/sys/bus/%s/drivers/mtxorb/%s", rig->bus, how), rig->device);
}

/* Puts a factory-fresh panel in the slot, with no driver on it. */
void rig_prepare(struct rig *rig, const char *slot, const char *model)
{
	*rig = (struct rig){ .tty = -1, .uevents = -1, .node = -1, .index = -1 };
	rig_find_slot(rig, slot);
	rig_disconnect(rig);

	emu_await(rig, "idle", "1");
	emu(rig, "model %s%s%s%s", model, strcmp(rig->slot, "usb") ? "" : " usb",
	    rig->i2c ? " address=" : "", rig->i2c ? rig->device + 4 : "");
	rig->columns = emu_number(rig, "columns");
	rig->rows = emu_number(rig, "rows");
}

static void listen_to_uevents(struct rig *rig)
{
	struct sockaddr_nl kernel = { .nl_family = AF_NETLINK, .nl_groups = 1 };

	close(rig->uevents);
	rig->uevents = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC, NETLINK_KOBJECT_UEVENT);
	if (rig->uevents < 0 || bind(rig->uevents, (struct sockaddr *)&kernel, sizeof(kernel)))
		rig_fail("cannot listen to uevents: %m");
}

/* The driver announces a panel once all its interfaces exist. That may be after a slow probe. */
static bool was_announced(const struct rig *rig)
{
	char event[512] = "";

	while (recv(rig->uevents, event, sizeof(event) - 1, MSG_DONTWAIT) > 0)
		if (!fnmatch("add@*/mtxorb/mtxorb[0-9]", event, 0))
			return true;

	return false;
}

/* Returns 0 or an errno. Binding also succeeds if there is no panel. */
int rig_try_connect(struct rig *rig)
{
	int ldisc = RIG_LDISC, error;

	if (rig->bus) {
		listen_to_uevents(rig);
		return rig_bind(rig, "bind");
	}

	rig->tty = open(rig->device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (rig->tty >= 0 && !ioctl(rig->tty, TIOCSETD, &ldisc) &&
	    ioctl(rig->tty, MTXORB_IOC_ATTACH, &rig->attach) >= 0)
		return 0;

	error = errno;
	rig_disconnect(rig);

	return error;
}

static const char *rig_class_device(const struct rig *rig)
{
	return find(rig->bus ? str("/sys/bus/%s/devices/%s/mtxorb/*", rig->bus, rig->device) :
			       str("/sys/class/tty/%s/mtxorb*", rig->device + strlen("/dev/")));
}

void rig_open_node(struct rig *rig)
{
	if (!EVENTUALLY(rig->uevents >= 0 ? was_announced(rig) : !!*rig_class_device(rig)))
		rig_fail("no device appeared on %s", rig->slot);
	close(rig->uevents);
	rig->uevents = -1;

	rig->index = strtol(strrchr(rig_class_device(rig), 'b') + 1, NULL, 10);
	rig->node = open_soon(str("/dev/mtxorb%d", rig->index));
}

void rig_connect(struct rig *rig)
{
	int error = rig_try_connect(rig);

	if (error)
		rig_fail("cannot connect %s: %s", rig->slot, strerror(error));
	rig_open_node(rig);
}

void rig_start(struct rig *rig, const char *slot, const char *model)
{
	rig_prepare(rig, slot, model);
	rig_connect(rig);
	settle(rig);
}

void rig_disconnect(struct rig *rig)
{
	close(rig->node);
	close(rig->tty);
	rig->node = -1;
	rig->tty = -1;
	if (rig->bus)
		rig_bind(rig, "unbind");
}

void rig_reconnect(struct rig *rig)
{
	rig_disconnect(rig);
	rig_connect(rig);
	settle(rig);
}
