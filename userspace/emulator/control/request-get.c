// SPDX-License-Identifier: GPL-2.0
/* The requests "get" and "dump". "get" prints one value, and "dump" prints all of them as JSON. */
#include <stdarg.h>
#include <string.h>

#include "../../firmware/firmware.h"
#include "../util/util.h"
#include "internal.h"

struct report {
	FILE *out;
	const char *only;	/* the name that "get" asks for; NULL for "dump" */
	unsigned int printed;
};

static bool begin(struct report *r, const char *name)
{
	if (r->only && strcmp(r->only, name) != 0)
		return false;
	if (!r->only)
		fprintf(r->out, "%c\"%s\":", r->printed ? ',' : '{', name);
	r->printed++;
	return true;
}

static void quote(const struct report *r)
{
	if (!r->only)
		fputc('"', r->out);
}

static void number(struct report *r, const char *name, uint64_t value)
{
	if (begin(r, name))
		fprintf(r->out, "%ju", (uintmax_t)value);
}

/* Use this only for text that needs no escaping in JSON. */
static __attribute__((format(printf, 3, 4)))
void string(struct report *r, const char *name, const char *format, ...)
{
	va_list args;

	if (!begin(r, name))
		return;
	quote(r);
	va_start(args, format);
	vfprintf(r->out, format, args);
	va_end(args);
	quote(r);
}

static void hex(struct report *r, const char *name, const uint8_t *bytes, size_t size)
{
	if (!begin(r, name))
		return;
	quote(r);
	print_hex(r->out, bytes, size);
	quote(r);
}

static void report_text(struct report *r, const struct emu_panel *panel)
{
	if (!begin(r, "text"))
		return;
	quote(r);
	for (unsigned int i = 0; i < emu_screen_cells(panel); i++) {
		uint32_t code = emu_unicode(emu_japanese(panel), panel->glass[i]);

		if (i && i % panel->columns == 0)
			fputc('|', r->out);
		if (!r->only && (code == '"' || code == '\\'))
			fputc('\\', r->out);
		fputs(text_of_characters(&code, 1), r->out);
	}
	quote(r);
}

static void report_executed(struct report *r, const struct emu_panel *panel)
{
	const char *gap = "";

	if (!begin(r, "executed"))
		return;
	quote(r);
	for (unsigned int op = 0; op < EMU_OPS; op++) {
		if (!panel->executed[op] || op == 0xc8)
			continue;
		fprintf(r->out, "%s%02x", gap,
			op < EMU_OP_W1_TRANSACTION ? op : 0xc801 + op - EMU_OP_W1_TRANSACTION);
		gap = " ";
	}
	quote(r);
}

static void report_screen(struct report *r, const struct emu_panel *panel)
{
	static const char *const banks[] = {
		"0", "1", "2", "3", "4", "hbar", "vbar-narrow", "vbar-wide", "medium", "large",
		"none",
	};
	unsigned int columns = panel->columns;

	number(r, "columns", columns);
	number(r, "rows", panel->rows);
	string(r, "rom", "%s", emu_japanese(panel) ? "japanese" : "european");
	hex(r, "glass", panel->glass, emu_screen_cells(panel));
	hex(r, "glyphs", panel->glyphs, sizeof(panel->glyphs));
	string(r, "bank", "%s", banks[panel->bank]);
	string(r, "cursor", "%u %u", panel->column < columns ? panel->column + 1 : columns,
	       panel->row + 1);
}

static void report_settings(struct report *r, const struct emu_panel *panel)
{
	static const enum emu_setting plain[] = {
		EMU_UNDERLINE, EMU_BLOCK, EMU_SCROLL, EMU_WRAP, EMU_REMEMBER, EMU_AUTOTRANSMIT,
		EMU_DEBOUNCE, EMU_CONTRAST, EMU_BRIGHTNESS, EMU_BACKLIGHT, EMU_BACKLIGHT_MINUTES,
		EMU_KEYPAD_BRIGHTNESS, EMU_AUTO_BACKLIGHT, EMU_SPEED,
	};
	static const char *const repeats[] = { "typematic", "hold", "off" };
	const uint32_t *setting = panel->setting;

	for (size_t i = 0; i < ARRAY_SIZE(plain); i++)
		number(r, emu_settings[plain[i]].name, setting[plain[i]]);
	string(r, "repeat", "%s", repeats[setting[EMU_REPEAT]]);
	string(r, "colour", "%u %u %u", setting[EMU_RED], setting[EMU_GREEN], setting[EMU_BLUE]);
	string(r, "lock", "%02x", setting[EMU_DATA_LOCK]);
	string(r, "address", "%02x", setting[EMU_ADDRESS]);
	string(r, "protocol", "%s", setting[EMU_SERIAL] ? "serial" : "i2c");
	hex(r, "customer", panel->eeprom.customer, EMU_CUSTOMER_SIZE);
}

static void report_outputs(struct report *r, const struct emu_panel *panel)
{
	static const char *const colours[] = { "off", "green", "red", "yellow" };
	unsigned int count = panel->model->outputs > EMU_OUTPUTS ? EMU_MAX_OUTPUTS : EMU_OUTPUTS;
	char states[EMU_MAX_OUTPUTS + 1] = "", edges[EMU_MAX_OUTPUTS * 24];
	size_t length = 0;

	for (unsigned int i = 0; i < count; i++) {
		states[i] = '0' + panel->setting[emu_output(i)];
		length += snprintf(edges + length, sizeof(edges) - length, "%s%ju", i ? " " : "",
				   (uintmax_t)panel->counters.output_edges[i]);
	}
	number(r, "keypad_light", panel->keypad_light);
	string(r, "gpos", "%s", states);
	string(r, "gpo_edges", "%s", edges);
	string(r, "leds", "%s %s %s", colours[emu_led(panel, 0)], colours[emu_led(panel, 1)],
	       colours[emu_led(panel, 2)]);
}

static void report_link(struct report *r, const struct link *link)
{
	number(r, "idle", link_idle(link));
	number(r, "fault_pending", fault_pending(&link->faults, link->now) ||
	       link->restart_at != EMU_NEVER || link->replug_at != EMU_NEVER);
	number(r, "rx_bytes", link->counters.rx_bytes);
	number(r, "tx_bytes", link->counters.tx_bytes);
	number(r, "overruns", link->counters.overruns);
	number(r, "misframed", link->counters.misframed);
	number(r, "naks", link->counters.naks);
}

static void report(struct report *r, const struct emulator *emu)
{
	const struct emu_panel *panel = &emu->link.panel;

	string(r, "model", "%s", panel->model->name);
	if (emu_has(panel, EMU_BACKPACK))
		string(r, "type", "--");
	else
		string(r, "type", "%02x", panel->type);
	string(r, "firmware", "%x.%x", panel->firmware >> 4, panel->firmware & 0xf);
	string(r, "pty", "%s", emu->pty.path);
	number(r, "power", panel->powered);
	report_screen(r, panel);
	report_settings(r, panel);
	report_outputs(r, panel);
	string(r, "keys", "%s", emu_keys(panel));
	number(r, "keys_buffered", panel->keypad.buffered);
	number(r, "keys_dropped", panel->counters.keys_dropped);
	number(r, "midcommand", emu_midcommand(panel));
	report_link(r, &emu->link);
	number(r, "eeprom_writes", panel->counters.eeprom_writes);
	number(r, "ignored", panel->counters.ignored);
	number(r, "violations", panel->counters.violations);
	string(r, "violation", "%s", panel->counters.violation);
	report_executed(r, panel);
	/*
	 * The screen's text comes last. A client that simply searches the reply for a name then
	 * finds the real value first, even if the screen shows the same name.
	 */
	report_text(r, panel);
}

bool control_get(struct emulator *emu, char *const *args, FILE *out)
{
	struct report r = { .out = out, .only = args[0] };

	report(&r, emu);
	return r.printed ||
	       control_fail(out, "no value is called %.40s; dump lists the names", args[0]);
}

bool control_dump(struct emulator *emu, char *const *args, FILE *out)
{
	struct report r = { .out = out };

	(void)args;
	report(&r, emu);
	fputc('}', out);
	return true;
}
