// SPDX-License-Identifier: GPL-2.0
/* Moves bytes over a serial port or an I2C bus, for the conversations in the driver's protocol/. */

#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <fcntl.h>
#include <i2c/smbus.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/serial.h>
#include <linux/serial_core.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "port.h"

#define REPLY_MS	1000
#define SERIAL_BITS	10
#define I2C_BYTE_US	1000

struct port_keys port_keys;

static struct panel *panel_of(struct mtxorb_port *port)
{
	return (struct panel *)((char *)port - offsetof(struct panel, port));
}

/* Sets raw 8N1 without flow control, whatever the last program left. termios2 takes any speed. */
static int set_speed(struct mtxorb_port *port, int fd, unsigned int speed)
{
	struct serial_struct serial;
	struct termios2 mode;

	if (ioctl(fd, TCGETS2, &mode))
		return -errno;

	mode = (struct termios2){
		.c_iflag = IGNBRK | IGNPAR | INPCK,
		.c_cflag = BOTHER | CS8 | CREAD | CLOCAL | (mode.c_cflag & HUPCL),
		.c_cc[VMIN] = 1, .c_ispeed = speed, .c_ospeed = speed,
	};
	if (ioctl(fd, TCSETS2, &mode) || ioctl(fd, TCGETS2, &mode) || ioctl(fd, TCXONC, TCOON) ||
	    ioctl(fd, TCFLSH, TCIFLUSH))
		return -errno;

	/* The PL011's divisor has a fraction. */
	port->baud_base = ioctl(fd, TIOCGSERIAL, &serial) || serial.type == PORT_AMBA ?
			  0 : serial.baud_base;

	return mtxorb_speeds_agree(mode.c_ospeed, speed) ? 0 : -ERANGE;
}

/* Memory chips use these addresses, and some treat any write as a write-protect command. */
bool is_memory_address(unsigned int address)
{
	return (address & ~7U) == 0x30 || (address & ~7U) == 0x50;
}

/*
 * To most other chips a lone byte only selects a register, while a longer transfer writes one. So
 * at an address where a memory chip is likelier than a panel, bytes are only sent singly.
 */
int port_move(struct mtxorb_port *port, unsigned int speed_or_address)
{
	int fd = panel_of(port)->fd;
	unsigned long functions = 0;

	port->speed_or_address = speed_or_address;
	if (!port->i2c)
		return set_speed(port, fd, speed_or_address);

	ioctl(fd, I2C_FUNCS, &functions);
	port->bytewise |= !(functions & I2C_FUNC_I2C) || is_memory_address(speed_or_address);

	return ioctl(fd, I2C_SLAVE, (unsigned long)speed_or_address) ? -errno : 0;
}

/* The writes are short and paced, so a working port takes each whole. No command is split. */
static int write_paced(struct mtxorb_port *port, const u8 *bytes, size_t count)
{
	unsigned int byte_us = port->i2c ? I2C_BYTE_US :
					   SERIAL_BITS * 1000000 / port->speed_or_address + 1;
	bool whole = port->i2c && count && *bytes == MTXORB_PREFIX;
	size_t piece = whole ? count : 16;
	const struct mtxorb_model *model = panel_of(port)->model;
	int fd = panel_of(port)->fd;

	if (port->bytewise)
		piece = 1;
	if (model && byte_us < mtxorb_character_us(model->features))
		byte_us = mtxorb_character_us(model->features);

	for (; count; bytes += piece, count -= piece) {
		piece = min(piece, count);
		if (port->i2c && piece == 1 ? i2c_smbus_write_byte(fd, *bytes) :
					      write(fd, bytes, piece) != (ssize_t)piece)
			return -EIO;
		usleep(piece * byte_us);
	}

	return 0;
}

/*
 * No signal may end the program in the middle of a command. A question can be sent as two single
 * bytes, so after a lone prefix the signals stay blocked until the next call. An I2C panel that
 * refuses a question may have taken its prefix, so the same holds after a refusal.
 */
static int port_send(struct mtxorb_port *port, const u8 *bytes, size_t count)
{
	static sigset_t before;
	static bool blocked;
	sigset_t all;
	int ret;

	sigfillset(&all);
	if (!blocked)
		sigprocmask(SIG_BLOCK, &all, &before);
	ret = write_paced(port, bytes, count);
	if (!count || *bytes != MTXORB_PREFIX)
		blocked = false;
	else if (!ret)
		blocked = count == 1;
	else
		/* A second refusal in a row means that nobody is listening. */
		blocked = port->i2c && count > 1 && !blocked;
	if (!blocked)
		sigprocmask(SIG_SETMASK, &before, NULL);

	return ret;
}

/*
 * Sends a command that must not be cut short, since the panel would take whatever comes next for
 * the rest of it. Signals are blocked, and the sender is a child process, which survives a SIGKILL.
 */
int port_send_whole(struct mtxorb_port *port, const u8 *bytes, size_t count, bool slowly)
{
	sigset_t all, before;
	int status = 1;
	pid_t child;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	signal(SIGCHLD, SIG_DFL);
	child = fork();
	if (!child) {
		setsid();
		_exit(!!(slowly ? mtxorb_port_send_slowly(port, bytes, count) :
				  port_send(port, bytes, count)));
	}
	if (child > 0)
		waitpid(child, &status, 0);
	sigprocmask(SIG_SETMASK, &before, NULL);

	return status ? -EIO : 0;
}

static int port_send_store(struct mtxorb_port *port, const u8 *bytes, size_t count)
{
	return port_send_whole(port, bytes, count, true);
}

static int port_listen(struct mtxorb_port *port, u8 *bytes, size_t count, unsigned int ms)
{
	struct pollfd ready = { panel_of(port)->fd, POLLIN, 0 };
	int byte;

	if (!port->i2c && !poll(&ready, 1, ms))
		return 0;
	if (!port->i2c)
		return read(ready.fd, bytes, 1) == 1 ? 1 : -EIO;

	byte = i2c_smbus_read_byte(ready.fd);
	*bytes = byte;

	return byte < 0 ? -EIO : 1;
}

static void port_pause(struct mtxorb_port *port, unsigned int us)
{
	usleep(us);
}

static unsigned int port_now_ms(struct mtxorb_port *port)
{
	return now_ms();
}

static void port_key(struct mtxorb_port *port, u8 code)
{
	if (mtxorb_is_key(code) && port_keys.count < sizeof(port_keys.codes))
		port_keys.codes[port_keys.count++] = code;
}

/* The caller sets the speed or the address afterwards, with port_move(). */
int port_open(struct panel *panel)
{
	static const struct mtxorb_port_ops ops = {
		port_send, port_send_store, port_listen, port_pause, port_now_ms, port_move,
		port_key,
	};
	const char *name = panel->port_name;
	int ldisc = 0;

	panel->port.ops = &ops;
	panel->port.reply_ms = REPLY_MS;
	panel->fd = open(name, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (panel->fd < 0 && panel->port.i2c && errno == ENOENT)
		return failure(ENOENT, "there is no %s; check the bus, and try 'modprobe i2c-dev'",
			       name);
	if (panel->fd < 0)
		return system_failure(name);
	if (!panel->port.i2c && ioctl(panel->fd, TIOCGETD, &ldisc))
		return failure(ENOTTY, "%s is not a serial port", name);
	if (ldisc)
		return failure(EBUSY, "%s is in use by line discipline %d", name, ldisc);

	return claim_file(panel->fd, name);
}
