// SPDX-License-Identifier: GPL-2.0
/* The table of control requests, and the shorter handlers. A refused request changes nothing. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "../util/util.h"
#include "internal.h"

#define BLANKS " \t\r"
#define MODEL_OPTIONS "[firmware=X.Y] [usb] [size=CxR] [type=HH] [address=HH] [speed=N]"

enum {
	MAX_WORDS = 8,
	MAX_BYTES = 65536,
};

static uint8_t bytes[MAX_BYTES];

/* Parses @text into bytes[]. Returns the number of bytes, or -1 after printing an error. */
static ssize_t take_hex(const char *text, size_t room, FILE *out)
{
	ssize_t size = parse_hex(text ? text : "", bytes, room);

	if (size < 0)
		fprintf(out, "expected pairs of hex digits, %zu pairs at most", room);
	return size;
}

static bool powered(const struct emulator *emu, FILE *out)
{
	return emu->link.panel.powered || control_fail(out, "the power is off");
}

static bool do_count(struct emulator *emu, char *const *args, FILE *out)
{
	long long op;

	if (!strcasecmp(args[0], "c801"))
		op = EMU_OP_W1_TRANSACTION;
	else if (!strcasecmp(args[0], "c802"))
		op = EMU_OP_W1_SEARCH;
	else if (!control_number(out, "the opcode", args[0], 16, 0, 0xff, &op))
		return false;
	fprintf(out, "%ju", (uintmax_t)emu->link.panel.counters.commands[op]);
	return true;
}

static bool do_log(struct emulator *emu, char *const *args, FILE *out)
{
	const struct link_counters *counters = &emu->link.counters;
	size_t size = counters->rx_bytes < LINK_LOG ? counters->rx_bytes : LINK_LOG;

	(void)args;
	print_hex(out, counters->log, size);
	return true;
}

static bool do_times(struct emulator *emu, char *const *args, FILE *out)
{
	const struct link_counters *counters = &emu->link.counters;
	const uint64_t times[] = {
		emu->link.now, counters->first_byte_at, counters->last_byte_at,
		counters->glass_changed_at,
	};

	(void)args;
	for (size_t i = 0; i < ARRAY_SIZE(times); i++)
		fprintf(out, "%s%ju", i ? " " : "", (uintmax_t)(times[i] / EMU_US));
	return true;
}

static bool do_edges(struct emulator *emu, char *const *args, FILE *out)
{
	const struct emu_panel *panel = &emu->link.panel;
	const uint64_t *at;
	long long output;

	if (!control_number(out, "the output", args[0], 10, 1, EMU_MAX_OUTPUTS, &output))
		return false;
	at = panel->counters.output_edge_at[output - 1];
	fprintf(out, "%ju %ju", (uintmax_t)(at[1] / EMU_US), (uintmax_t)(at[0] / EMU_US));
	return true;
}

static bool do_reset_counters(struct emulator *emu, char *const *args, FILE *out)
{
	(void)args;
	(void)out;
	link_reset_counters(&emu->link);
	return true;
}

static bool model_option(struct emu_panel *panel, char *option, FILE *out)
{
	const char *name = strsep(&option, "=");
	long long value;

	if (!strcmp(name, "usb") && !option) {
		panel->type = panel->model->types[EMU_USB];
		if (!panel->type)
			return control_fail(out, "the %s has no USB variant", panel->model->name);
	} else if (!strcmp(name, "size")) {
		if (!option || !parse_size(option, panel)) {
			print_bad_size(out, panel->model);
			return false;
		}
	} else if (!strcmp(name, "firmware")) {
		if (!option || !parse_firmware(option, &panel->firmware))
			return control_fail(out, "firmware must be X.Y, such as 8.4");
	} else if (!strcmp(name, "type")) {
		if (!control_number(out, name, option, 16, 0, 0xff, &value))
			return false;
		panel->type = value;
	} else if (!strcmp(name, "address")) {
		if (!control_number(out, name, option, 16, 1, 0x7f, &value))
			return false;
		panel->eeprom.setting[EMU_ADDRESS] = value;
	} else if (!strcmp(name, "speed")) {
		if (!control_number(out, name, option, 10, EMU_MIN_SPEED, EMU_MAX_SPEED, &value))
			return false;
		panel->eeprom.setting[EMU_SPEED] = value;
	} else {
		return control_fail(out, "the options are " MODEL_OPTIONS);
	}
	return true;
}

static bool do_model(struct emulator *emu, char *const *args, FILE *out)
{
	const struct emu_model *model = emu_find_model(args[0]);
	struct emu_panel panel;

	if (!model) {
		fputs("the models are ", out);
		print_models(out);
		return false;
	}
	emu_init(&panel, model);
	panel.type = emu_find_type(args[0]);
	if (emu->harsh)
		emu_set_harsh(&panel);
	while (*++args)
		if (!model_option(&panel, *args, out))
			return false;

	/* The file holds the old panel's EEPROM, so save it one last time and stop using it. */
	eeprom_file_sync(&emu->file, &emu->link.panel, true);
	emu->file.path[0] = '\0';
	emulator_fit(emu, &panel);
	return true;
}

static bool do_models(struct emulator *emu, char *const *args, FILE *out)
{
	(void)emu;
	(void)args;
	for (const struct emu_model *model = emu_models; model->name; model++) {
		const uint8_t *types = model->types;

		fprintf(out, "%s%s=", model == emu_models ? "" : " ", model->name);
		if (types[EMU_PLAIN])
			fprintf(out, "%02x", types[EMU_PLAIN]);
		else
			fputs("--", out);
		for (int i = EMU_USB; i < EMU_VARIANTS; i++)
			if (types[i] && types[i] != types[EMU_PLAIN])
				fprintf(out, " %s%s=%02x", model->name, emu_suffixes[i], types[i]);
	}
	return true;
}

static bool do_reading(struct emulator *emu, char *const *args, FILE *out)
{
	int reading = emu_find_reading(args[0]);

	if (!args[1] && reading >= 0) {
		fputs(emu_reading(&emu->link.panel, reading), out);
		return true;
	}
	if (args[1] && emu_set_reading(&emu->link.panel, args[0], args[1]))
		return true;
	print_bad_reading(out, args[0]);
	return false;
}

static bool do_readings(struct emulator *emu, char *const *args, FILE *out)
{
	(void)emu;
	(void)args;
	for (int i = 0; i < EMU_READINGS; i++) {
		fputs(i ? " " : "", out);
		print_reading_values(out, i);
	}
	return true;
}

static bool do_feed(struct emulator *emu, char *const *args, FILE *out)
{
	ssize_t size = take_hex(args[0], MAX_BYTES, out);
	struct emu_panel *panel = &emu->link.panel;
	uint32_t serial = panel->setting[EMU_SERIAL];
	bool executed[EMU_OPS];

	if (size < 0 || !powered(emu, out))
		return false;
	memcpy(executed, panel->executed, sizeof(executed));
	for (ssize_t i = 0; i < size; i++)
		emu_feed(panel, bytes[i], EMU_PORT_SERIAL, emu->link.now);
	memcpy(panel->executed, executed, sizeof(executed));
	/* These bytes came through no port, so they must not draw the keys away from I2C. */
	if (!emu_has(panel, EMU_FULL_SET))
		panel->setting[EMU_SERIAL] = serial;
	return true;
}

static bool do_power(struct emulator *emu, char *const *args, FILE *out)
{
	bool on = !strcmp(args[0], "on");

	if (!strcmp(args[0], "off"))
		link_power(&emu->link, false);
	else if (!strcmp(args[0], "cycle") || (on && !emu->link.panel.powered))
		link_power(&emu->link, true);
	else if (!on)
		return control_fail(out, "usage: power cycle|off|on");
	return true;
}

static bool do_override(struct emulator *emu, char *const *args, FILE *out)
{
	(void)args;
	(void)out;
	link_power(&emu->link, false);
	emu_override(&emu->link.panel, emu->link.now);
	return true;
}

static bool move_key(struct link *link, const char *key, bool down, FILE *out)
{
	struct emu_panel *panel = &link->panel;

	if (!*emu_keys(panel))
		return control_fail(out, "the %s has no keys", panel->model->name);
	if (key[1] || !emu_key(panel, toupper((unsigned char)key[0]), down, link->now))
		return control_fail(out, "the keys of the %s are %s", panel->model->name,
				    emu_keys(panel));
	link_send_keys(link);
	return true;
}

static bool do_press(struct emulator *emu, char *const *args, FILE *out)
{
	return move_key(&emu->link, args[0], true, out);
}

static bool do_release(struct emulator *emu, char *const *args, FILE *out)
{
	return move_key(&emu->link, args[0], false, out);
}

static bool do_tap(struct emulator *emu, char *const *args, FILE *out)
{
	return do_press(emu, args, out) && do_release(emu, args, out);
}

static bool do_emit(struct emulator *emu, char *const *args, FILE *out)
{
	ssize_t size = take_hex(args[0], LINK_QUEUE - emu->link.output.count, out);

	if (size < 0 || !powered(emu, out))
		return false;
	for (ssize_t i = 0; i < size; i++) {
		emu_emit(&emu->link.panel, bytes[i]);
		link_send_keys(&emu->link);
	}
	return true;
}

static bool do_i2c(struct emulator *emu, char *const *args, FILE *out)
{
	long long address, size;

	if (!control_number(out, "the address", args[1], 16, 0, 0x7f, &address))
		return false;
	if (!strcmp(args[0], "write")) {
		size = take_hex(args[2], MAX_BYTES, out);
		return size >= 0 &&
		       (i2c_write(&emu->link, address, bytes, size) || control_fail(out, "nak"));
	}
	if (strcmp(args[0], "read") != 0)
		return control_fail(out, "expected read or write");
	if (!control_number(out, "the count", args[2], 10, 0, MAX_BYTES, &size))
		return false;
	if (!i2c_read(&emu->link, address, bytes, size))
		return control_fail(out, "nak");
	print_hex(out, bytes, size);
	return true;
}

static bool do_seed(struct emulator *emu, char *const *args, FILE *out)
{
	long long seed;

	if (!control_number(out, "the seed", args[0], 10, 0, LLONG_MAX, &seed))
		return false;
	emu->link.seed = seed;
	return true;
}

static bool do_quit(struct emulator *emu, char *const *args, FILE *out)
{
	(void)args;
	(void)out;
	emu->quit = true;
	return true;
}

static const struct request {
	const char *name;
	unsigned int min_args, max_args;
	const char *usage;
	bool (*run)(struct emulator *emu, char *const *args, FILE *out);
} requests[] = {
	{ "i2c", 2, 3, " write ADDR [HEX] | read ADDR COUNT", do_i2c },
	{ "get", 1, 1, " NAME", control_get },
	{ "dump", 0, 0, "", control_dump },
	{ "dots", 0, 0, "", control_dots },
	{ "svg", 0, 0, "", control_svg },
	{ "count", 1, 1, " OPCODE", do_count },
	{ "log", 0, 0, "", do_log },
	{ "times", 0, 0, "", do_times },
	{ "edges", 1, 1, " OUTPUT", do_edges },
	{ "reset-counters", 0, 0, "", do_reset_counters },
	{ "model", 1, 7, " NAME " MODEL_OPTIONS, do_model },
	{ "models", 0, 0, "", do_models },
	{ "reading", 1, 2, " NAME [VALUE]", do_reading },
	{ "readings", 0, 0, "", do_readings },
	{ "feed", 1, 1, " HEX", do_feed },
	{ "power", 1, 1, " cycle|off|on", do_power },
	{ "override", 0, 0, "", do_override },
	{ "press", 1, 1, " KEY", do_press },
	{ "release", 1, 1, " KEY", do_release },
	{ "tap", 1, 1, " KEY", do_tap },
	{ "emit", 1, 1, " HEX", do_emit },
	{ "w1", 1, 3, " add|remove|temp|clear ...", control_w1 },
	{ "fault", 1, 3, " KIND [ARG]...", control_fault },
	{ "seed", 1, 1, " N", do_seed },
	{ "quit", 0, 0, "", do_quit },
};

bool control_run(struct emulator *emu, char *line, FILE *out)
{
	char *args[MAX_WORDS + 1] = { }, *rest;
	const char *name = strtok_r(line, BLANKS, &rest);
	unsigned int count = 0;

	for (; name && count < MAX_WORDS; count++) {
		args[count] = strtok_r(NULL, BLANKS, &rest);
		if (!args[count])
			break;
	}

	for (size_t i = 0; name && i < ARRAY_SIZE(requests); i++) {
		const struct request *request = &requests[i];

		if (strcmp(request->name, name) != 0)
			continue;
		if (count < request->min_args || count > request->max_args)
			return control_fail(out, "usage: %s%s", name, request->usage);
		return request->run(emu, args, out);
	}

	fputs("the requests are", out);
	for (size_t i = 0; i < ARRAY_SIZE(requests); i++)
		fprintf(out, " %s", requests[i].name);
	return false;
}

/* Runs a request. Returns the reply line, which the caller frees, or NULL if memory ran out. */
char *emulator_request(struct emulator *emu, char *line)
{
	char *text = NULL, *reply = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);
	bool good;

	if (!out)
		return NULL;
	emulator_service(emu);
	good = control_run(emu, line, out);
	eeprom_file_sync(&emu->file, &emu->link.panel, false);

	if (fclose(out) ||
	    asprintf(&reply, "%s%s%s\n", good ? "ok" : "error", size ? " " : "", text) < 0)
		reply = NULL;
	free(text);
	return reply;
}
