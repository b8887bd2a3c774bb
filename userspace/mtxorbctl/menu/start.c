// SPDX-License-Identifier: GPL-2.0
/* Opens the menu of a file: at once, or each time that its key is pressed. */

#include <libgen.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "menu.h"

/* Nobody may be there to close a menu that waits, or that has asked for a PIN. */
#define UNATTENDED_SECONDS	"60"

/* Calls @check for @path, and for each directory that is named in it. */
static void check_upwards(const char *name, const char *path,
			  void (*check)(const char *name, const char *path))
{
	char buffer[PATH_MAX], *rest = buffer;

	snprintf(buffer, sizeof(buffer), "%s", path);
	check(name, rest);
	while (rest[strspn(rest, "/")] && strcmp(rest, ".") != 0) {
		rest = dirname(rest);
		check(name, rest);
	}
}

static void check_one(const char *name, const char *path)
{
	struct stat file;
	bool is_open;

	if (lstat(path, &file))
		return;
	is_open = (file.st_mode & 0022) && !S_ISLNK(file.st_mode) &&
		  !(S_ISDIR(file.st_mode) && (file.st_mode & S_ISVTX));
	if (file.st_uid || is_open)
		refuse("%s: others than root can write to %s; %s", name, path,
		       "change that with 'chown root' and 'chmod go-w'");
}

static void check_with_target(const char *name, const char *path)
{
	char real[PATH_MAX];

	check_one(name, path);
	if (realpath(path, real))
		check_upwards(name, real, check_one);
}

/* Whoever can change the file, or a directory or a link on the way to it, can act as root. */
static void refuse_if_others_can_write(const char *name)
{
	check_upwards(name, name, check_with_target);
}

static bool has_pin(const struct item *item)
{
	return item->fields[PIN];
}

static bool is_secret(const struct item *item)
{
	return item->type == TYPE_SECRET || has_pin(item);
}

static bool has_unusable_pin(const struct item *item)
{
	return has_pin(item) && must(pin_check_file(item->fields[PIN]));
}

static bool has_foreign_pin(const struct item *item)
{
	if (has_pin(item))
		refuse_if_others_can_write(item->fields[PIN]);

	return false;
}

/* By default the menu opens at KEY_MENU, or on a keypad without that key at the key for OK. */
static unsigned int find_opening_key(const char *name)
{
	struct mtxorb_keymap keymap;
	unsigned int code, ok = 0;
	u8 letter;

	code = must(parse_key_or_letter(name ?: "KEY_MENU", &letter));
	must(panel.backend->read_keymap(&panel, &keymap));
	if (letter)
		code = keymap.codes[letter - MTXORB_KEY_FIRST];
	for (unsigned int i = 0; i < MTXORB_KEYS; i++) {
		if (code && keymap.codes[i] == code)
			return code;
		if (dialogs_action_of(keymap.codes[i]) == ACTION_OK)
			ok = keymap.codes[i];
	}
	if (name || !ok)
		refuse("open: the keypad has no key %s; give a letter that 'mtxorbctl keys' prints",
		       name ?: "KEY_MENU");

	return ok;
}

static void await_key(unsigned int code)
{
	struct mtxorb_key key;

	must(panel_take_keys(&panel, 0));
	while (!commands_await_key(&key) || key.code != code || key.state != MTXORB_KEY_PRESSED)
		;
}

static enum dialog_state show(struct item *top, const struct dialog_options *options, bool waits)
{
	enum dialog_state state;

	dialogs_take_screen(options);
	driver_name_panel_to_children(&panel);
	state = menu_walk(top);
	commands_drop_gets(NULL, 0);
	/* A signal looks like a timeout, and ends even a menu that waits. */
	if (!waits || state == DIALOG_TIMED_OUT)
		commands_finish();
	must(panel_give_back(&panel));

	return state;
}

/* The @options of the command line override the file's. */
void menu_run_file(const char *name, struct dialog_options *options, bool waits)
{
	bool is_guarded = waits && !geteuid();
	struct item menu, *top = &menu;

	if (is_guarded)
		refuse_if_others_can_write(name);
	menu_read(top, name);
	menu_has(top, has_unusable_pin);
	if (is_guarded)
		menu_has(top, has_foreign_pin);

	top->fields[TITLE] = options->title ?: top->fields[TITLE];
	options->keys = options->keys ?: top->fields[KEYS];
	options->timeout = options->timeout ?: top->fields[TIMEOUT];
	if (!options->timeout && (waits || menu_has(top, has_pin)))
		options->timeout = UNATTENDED_SECONDS;
	options->secret = menu_has(top, is_secret) ? "yes" : NULL;
	options->most_keys = NAMED_ACTIONS;
	options->form = "keys = [UP],DOWN,OK[,BACK[,LEFT,RIGHT]]";
	dialogs_prepare(options);
	export_size(panel.model->columns, panel.model->rows);

	if (!waits)
		exit(show(top, options, false) == DIALOG_LEFT ? EXIT_SUCCESS : EXIT_NO_KEY);
	for (unsigned int code = find_opening_key(top->fields[OPEN]);; show(top, options, true))
		await_key(code);
}
