// SPDX-License-Identifier: GPL-2.0
/*
 * --forward: passes what a program draws on the pty to the kernel driver, and passes the real
 * panel's keys back.
 *
 * The emulated panel interprets the program's bytes, so the program's quirks and mistakes never
 * reach the driver. The driver gets the resulting screen, and the commands for lights and outputs.
 * No command that stores is passed on.
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/input.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "../../../driver/uapi/mtxorb.h"
#include "../util/util.h"
#include "view.h"

enum {
	OP_GOTO = 0x47,
	OP_GLYPH = 0x4e,
	OP_OUTPUT_OFF = 0x56,
	OP_OUTPUT_ON = 0x57,
	OP_VFD_BRIGHTNESS = 0x59,
	OP_LED = 0x5a,
	OP_STORE_VFD_BRIGHTNESS = 0x91,
	OP_BRIGHTNESS = 0x99,
};

/* For each command that is forwarded with unchanged arguments, the opcode to send the driver. */
static const uint8_t forwarded_as[256] = {
	[0x42] = 0x42, [0x46] = 0x46, [0x4a] = 0x4a, [0x4b] = 0x4b, [0x50] = 0x50, [0x53] = 0x53,
	[0x54] = 0x54, [0x55] = 0x55, [0x82] = 0x82, [0x91] = 0x50, [0x98] = 0x99, [0x99] = 0x99,
	[0x9b] = 0x9b, [0x9c] = 0x9c, [0xd0] = 0x82,
};

static bool deliver(struct forward *forward, struct mtxorb_message *message)
{
	if (!ioctl(forward->node, MTXORB_IOC_COMMAND, message))
		return true;
	forward->gone |= errno == ENODEV;
	return false;
}

static bool command(struct forward *forward, uint8_t opcode, const uint8_t *args,
		    unsigned int count)
{
	struct mtxorb_message message = { .length = 2 + count, .bytes = { EMU_PREFIX, opcode } };

	memcpy(message.bytes + 2, args, count);
	return deliver(forward, &message);
}

/* Call this after the driver has refused to set an output or an LED. @number counts from 1. */
static void report_if_busy(struct forward *forward, const char *kind, unsigned int number)
{
	if (errno != EBUSY || forward->reported_busy)
		return;
	forward->reported_busy = true;
	print_error("%s: %s %u is in use as a GPIO; commands for such outputs and LEDs are ignored",
		    forward->path, kind, number);
}

/*
 * The driver drops a setting that changes nothing, but it sends every command for an output. LCDd
 * switches all outputs in each frame, so repeats are dropped here. @output counts from 1.
 */
static void switch_output(struct forward *forward, uint8_t output, bool on)
{
	unsigned int mask = 1U << (output - 1), state = on ? mask : 0;

	if ((forward->known_outputs & mask) && (forward->outputs_on & mask) == state)
		return;

	if (command(forward, on ? OP_OUTPUT_ON : OP_OUTPUT_OFF, &output, 1)) {
		forward->known_outputs |= mask;
		forward->outputs_on = (forward->outputs_on & ~mask) | state;
	} else {
		forward->known_outputs &= ~mask;
		report_if_busy(forward, "output", output);
	}
}

/* @args are the LED, counted from 0, and its colour. Setting an LED switches a pair of outputs. */
static void set_led(struct forward *forward, const uint8_t *args)
{
	forward->known_outputs &= ~(3U << 2 * args[0]);
	if (!command(forward, OP_LED, args, 2))
		report_if_busy(forward, "LED", args[0] + 1);
}

/*
 * The driver takes each command in one form for all models, and translates it for the panel. In
 * that form, a brightness is 0 to 255, and even a model's only output has a number.
 */
static void forward_command(void *context, uint8_t opcode, const uint8_t *args, unsigned int count)
{
	struct forward *forward = context;
	uint8_t brightness = forward->panel->setting[EMU_BRIGHTNESS];

	if (emu_has(forward->panel, EMU_HAS_VFD_DIMMING) &&
	    (opcode == OP_VFD_BRIGHTNESS || opcode == OP_STORE_VFD_BRIGHTNESS))
		command(forward, OP_BRIGHTNESS, &brightness, 1);
	else if (opcode == OP_OUTPUT_OFF || opcode == OP_OUTPUT_ON)
		switch_output(forward, count ? args[0] : 1, opcode == OP_OUTPUT_ON);
	else if (opcode == OP_LED)
		set_led(forward, args);
	else if (forwarded_as[opcode])
		command(forward, forwarded_as[opcode], args, count);
}

/* Others may switch an output between two programs, so no program's first command is a repeat. */
void forward_follow_pty(struct forward *forward, const struct pty *pty)
{
	if (!pty->in_use)
		forward->known_outputs = 0;
}

static bool read_attribute(const char *directory, const char *name, char *value, int room)
{
	char path[128];
	FILE *file;
	bool good;

	snprintf(path, sizeof(path), "%s/%s", directory, name);
	file = fopen(path, "re");
	good = file && fgets(value, room, file);
	if (good)
		value[strcspn(value, "\n")] = '\0';
	if (file)
		fclose(file);
	return good;
}

static bool copy_size(const char *directory, struct emu_panel *panel)
{
	char columns[8], rows[8], size[16];

	if (!read_attribute(directory, "columns", columns, sizeof(columns)) ||
	    !read_attribute(directory, "rows", rows, sizeof(rows)))
		return false;
	snprintf(size, sizeof(size), "%sx%s", columns, rows);
	return parse_size(size, panel);
}

static void open_keys(struct forward *forward, const char *directory, bool expected)
{
	char path[128];
	glob_t found;

	snprintf(path, sizeof(path), "%s/input*/event*", directory);
	if (!glob(path, 0, NULL, &found))
		snprintf(path, sizeof(path), "/dev/input%s", strrchr(found.gl_pathv[0], '/'));
	globfree(&found);

	forward->keys = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (forward->keys < 0 && expected)
		print_error("cannot open %s, so keys are not forwarded: %s", path, strerror(errno));
}

/* Opens the driver's node at @path, and sets up @panel to match the real panel there. */
bool forward_open(struct forward *forward, const char *path, struct emu_panel *panel)
{
	const struct emu_model *model;
	char directory[64], value[32];
	struct stat node;

	forward->path = path;
	forward->node = open(path, O_WRONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (forward->node < 0 || fstat(forward->node, &node))
		return print_error("--forward %s: %s", path, strerror(errno));

	snprintf(directory, sizeof(directory), "/sys/dev/char/%u:%u", major(node.st_rdev),
		 minor(node.st_rdev));
	if (!read_attribute(directory, "model", value, sizeof(value)))
		return print_error("--forward %s: expected the driver's node, such as /dev/mtxorb0",
				   path);

	/* For a model that only the driver knows, the MOS will do: it comes in any size. */
	model = emu_find_model(value);
	emu_init(panel, model ? model : emu_find_model("MOS"));
	if (model)
		panel->type = emu_find_type(value);
	if (emu_has(panel, EMU_ANY_SIZE) && !copy_size(directory, panel))
		return print_error("--forward %s: cannot emulate the size of this %s", path, value);
	memset(panel->eeprom.screen, ' ', sizeof(panel->eeprom.screen));
	if (read_attribute(directory, "firmware", value, sizeof(value)) && value[0] != '0')
		parse_firmware(value, &panel->firmware);
	if (read_attribute(directory, "rom", value, sizeof(value)))
		emu_set_reading(panel, "rom", value);
	panel->listener = forward_command;
	panel->listener_context = forward;
	open_keys(forward, directory, *emu_keys(panel));
	return true;
}

/* Gives the pty the node's group, so that a group that may write to the node may use the pty. */
bool forward_share_pty(const struct forward *forward, const struct pty *pty)
{
	struct stat node;

	return (!fstat(forward->node, &node) && !chown(pty->path, -1, node.st_gid) &&
		!chmod(pty->path, 0600 | (node.st_mode & 0020 ? 0060 : 0))) ||
	       print_error("cannot share %s with the group of %s: %s", pty->path, forward->path,
			   strerror(errno));
}

/* Sends only the glyphs that are on the screen, because the driver can use the free slots. */
static void send_glyphs(struct forward *forward, const struct emu_panel *panel)
{
	for (unsigned int i = 0; i < emu_screen_cells(panel); i++) {
		uint8_t slot = panel->glass[i] % EMU_GLYPHS, args[1 + EMU_GLYPH_ROWS] = { slot };
		uint8_t *sent = &forward->glyphs[slot * EMU_GLYPH_ROWS];

		memcpy(args + 1, &panel->glyphs[slot * EMU_GLYPH_ROWS], EMU_GLYPH_ROWS);
		if (panel->glass[i] >= 2 * EMU_GLYPHS ||
		    ((forward->known_glyphs & 1 << slot) &&
		     !memcmp(sent, args + 1, EMU_GLYPH_ROWS)))
			continue;

		if (command(forward, OP_GLYPH, args, sizeof(args))) {
			memcpy(sent, args + 1, EMU_GLYPH_ROWS);
			forward->known_glyphs |= 1 << slot;
		}
	}
}

static bool go_to(struct forward *forward, unsigned int column, unsigned int row)
{
	forward->column = column;
	forward->row = row;
	return command(forward, OP_GOTO, (const uint8_t[]){ column + 1, row + 1 }, 2);
}

/* Leaves the real panel's screen unchanged until the program has sent its first byte. */
void forward_screen(struct forward *forward, const struct link *link)
{
	const struct emu_panel *panel = &link->panel;
	unsigned int columns = panel->columns;
	bool good = true;

	if (!link->counters.rx_bytes)
		return;

	send_glyphs(forward, panel);
	for (unsigned int row = 0; row < panel->rows; row++) {
		struct mtxorb_message codes = { .flags = MTXORB_MESSAGE_CODES, .length = columns };

		memcpy(codes.bytes, &panel->glass[row * columns], columns);
		if (forward->known && !memcmp(codes.bytes, &forward->glass[row * columns], columns))
			continue;
		good = good && go_to(forward, 0, row) && deliver(forward, &codes);
		forward->column = columns;
	}
	memcpy(forward->glass, panel->glass, sizeof(forward->glass));
	forward->known = good;

	if ((panel->setting[EMU_UNDERLINE] || panel->setting[EMU_BLOCK]) &&
	    (panel->column != forward->column || panel->row != forward->row))
		go_to(forward, panel->column, panel->row);
}

/*
 * The scan code is the key's letter. Repeat events are skipped: the emulated panel makes its own.
 */
void forward_keys(struct forward *forward, struct link *link)
{
	struct input_event event;

	while (read(forward->keys, &event, sizeof(event)) == sizeof(event)) {
		if (event.type == EV_MSC)
			forward->scan = event.value;
		if (event.type != EV_KEY || event.value > 1)
			continue;

		if (!emu_key(&link->panel, forward->scan, event.value, link->now) && event.value)
			emu_emit(&link->panel, forward->scan);
		link_send_keys(link);
	}
	forward->gone |= errno == ENODEV;
}
