// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl keys */

#include <libevdev/libevdev.h>
#include <limits.h>
#include <signal.h>
#include <unistd.h>

#include "commands.h"

#define MATRIX_SIDE	5

enum format { HWDB, OVERLAY };

static const char *count_text, *timeout, *json, *learn, *format_text, *grab, *repeat;

static const char *key_name(unsigned int code)
{
	return libevdev_event_code_get_name(EV_KEY, code) ?: "unnamed";
}

static void print_key(const struct mtxorb_key *key)
{
	static const char * const states[] = {
		[MTXORB_KEY_RELEASED] = "up", [MTXORB_KEY_PRESSED] = "down",
		[MTXORB_KEY_REPEATED] = "repeat",
	};
	const char *name = key_name(key->code), *state = states[key->state];

	if (json)
		json_print(json_of("letter", json_format("%c", key->letter), "key", json_text(name),
				   "code", json_number(key->code), "state", json_text(state),
				   NULL));
	else
		printf("%c %s %s\n", key->letter, name, state);
}

static void watch(unsigned int count, int timeout_ms)
{
	/* Losing the reader is a normal end, whether poll() or write() tells of it first. */
	struct pollfd reader = { .fd = STDOUT_FILENO };
	struct mtxorb_key key;
	bool any = false;
	enum wakeup why;

	signal(SIGPIPE, SIG_IGN);
	fputs("Press keys on the panel. Press Ctrl-C to stop.\n", stderr);
	while ((why = must(panel_await(&panel, &reader, 1, timeout_ms, &key))) != WAKE_TIME) {
		if (reader.revents)
			return;
		if (why != WAKE_KEY || (key.state == MTXORB_KEY_REPEATED && !repeat))
			continue;

		any = true;
		print_key(&key);
		if (fflush(stdout) && errno == EPIPE)
			exit(EXIT_SUCCESS);
		if (ferror(stdout) || (key.state == MTXORB_KEY_RELEASED && count && !--count))
			return;
	}
	if (!any)
		exit(EXIT_NO_KEY);
}

static void print_keymap(const unsigned int *keymap, enum format format)
{
	bool first = true;

	if (format == HWDB)
		printf("evdev:name:Matrix Orbital %s keypad:*\n", panel.model->name);

	for (unsigned int i = 0; i < MTXORB_KEYS; i++) {
		if (!keymap[i])
			continue;

		if (format == HWDB) {
			printf(" KEYBOARD_KEY_%x=", MTXORB_KEY_FIRST + i);
			for (const char *c = key_name(keymap[i]) + strlen("KEY_"); *c; c++)
				putchar(tolower((unsigned char)*c));
			putchar('\n');
		} else {
			/* Plain numbers, so that dtc needs no header. */
			printf("%s<0x%02x%02x%04x> /* %s */", first ? "linux,keymap = " : ",\n\t",
			       i / MATRIX_SIDE, i % MATRIX_SIDE, keymap[i], key_name(keymap[i]));
		}
		first = false;
	}

	if (format == OVERLAY)
		puts(";");
}

static void learn_keymap(const unsigned int *codes, unsigned int *keymap)
{
	for (; *codes; codes++) {
		struct mtxorb_key key;

		fprintf(stderr, "Press the key for %s, or an already assigned key to skip it.\n",
			key_name(*codes));
		while (must(panel_wait(&panel, NULL, 0, -1, &key)) != WAKE_KEY ||
		       key.state != MTXORB_KEY_PRESSED)
			;
		if (!keymap[key.letter - MTXORB_KEY_FIRST])
			keymap[key.letter - MTXORB_KEY_FIRST] = *codes;
	}
}

static void run(char **args)
{
	static const char * const formats[] = { [HWDB] = "hwdb", [OVERLAY] = "overlay" };
	enum format format = must(parse_choice("--format", format_text ?: "hwdb", formats,
					  ARRAY_SIZE(formats)));
	unsigned int count = count_text ? must(parse_number("--count", count_text, 1, INT_MAX)) : 0;
	unsigned int codes[MTXORB_KEYS + 1] = {
		KEY_UP, KEY_DOWN, KEY_LEFT, KEY_RIGHT, KEY_OK, KEY_MENU, KEY_BACK,
	};
	unsigned int keymap[MTXORB_KEYS] = { };
	int timeout_ms = parse_seconds("--timeout", timeout);

	if (!learn && (*args || format_text))
		refuse("key names and --format need --learn");
	if (learn && (timeout || json))
		refuse("--timeout and --json do not go with --learn");
	for (int i = 0; args[i]; i++) {
		codes[i] = must(parse_key(args[i]));
		codes[i + 1] = 0;
	}

	open_panel();
	must(panel_require_keys(&panel) ?: panel_take_keys(&panel, grab ? MTXORB_KEYS_GRAB : 0));
	if (learn) {
		learn_keymap(codes, keymap);
		print_keymap(keymap, format);
	} else {
		watch(count, timeout_ms);
	}
}

const struct command keys_command = {
	"keys", "[KEY]...", "show keys as they are pressed, or learn a keymap", 0, MTXORB_KEYS,
	{ { "count", "N", &count_text, "exit after N keys" },
	  { "timeout", "S", &timeout, "exit after S seconds without a key; status 3 if none came" },
	  { "json", NULL, &json, "print one JSON object for each press and release" },
	  { "grab", NULL, &grab, "keep the keys from other programs, except dialogs" },
	  { "repeat", NULL, &repeat, "also print a line for each repeat of a held key" },
	  { "learn", NULL, &learn, "ask for each KEY (default: the arrows, ok, menu and back)" },
	  { "format", "NAME", &format_text, "the keymap's format: hwdb (default) or overlay" } },
	.run = run,
};
