// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl apply. Documentation/mtxorbctl.md has the format. */

#include <limits.h>

#include "commands.h"

#define FORMAT	1

enum section { MODULE, SETTINGS, SCREEN, GPO, LED, KEYS, GLYPHS, SECTIONS = GLYPHS + MTXORB_BANKS };

enum module_key {
	KEY_FORMAT, KEY_MODEL, CUSTOMER, CUSTOMER_HEX, ADDRESS, SPEED, LOCK, MODULE_KEYS
};

enum keys_key { DOWN, UP, DOWN_HEX, UP_HEX, KEYS_KEYS };

static const char * const section_names[SECTIONS] = {
	"module", "settings", "screen", "gpo", "led", "keys", "glyphs",
	"bank1", "bank2", "bank3", "bank4",
};

static const char * const module_names[MODULE_KEYS] = {
	"format", "model", "customer", "customer_hex", "address", "speed", "lock",
};

static const char * const keys_names[KEYS_KEYS] = { "down", "up", "down_hex", "up_hex" };

static const char * const row_names[] = { "row1", "row2", "row3", "row4" };

static const char *dry_run;
static struct ini_file ini;

/* What each entry says, as far as that can be known without the panel */
static struct item {
	enum section section;
	unsigned int which;	/* the index of the setting, row, LED or slot */
	unsigned int value;
	u8 rows[MTXORB_GLYPH_ROWS];
} items[INI_ENTRIES];

/* A row, the customer data, the key codes and a glyph's drawing may hold any character. */
static enum ini_kind kind_of(const struct ini_entry *entry)
{
	int section = parse_choice("section", entry->section, section_names, SECTIONS);
	bool is_text = section == SCREEN || section >= GLYPHS;

	if (section == MODULE)
		is_text = same_name(entry->name, "customer");
	if (section == KEYS)
		is_text = same_name(entry->name, "down") || same_name(entry->name, "up");

	return is_text ? INI_TEXT : INI_PLAIN;
}

/* Returns the entry's value, and makes later errors point to the entry's line. */
static const char *value_of(const struct ini_entry *entry)
{
	set_error_location(ini.name, entry->line);

	return entry->value;
}

static enum section section_of(const struct ini_entry *entry)
{
	value_of(entry);

	return must(parse_choice("section", entry->section, section_names, SECTIONS));
}

/* Puts each entry of @section into @found, at the index that its name has in @names. */
static void collect(enum section section, const char * const *names, unsigned int count,
		    const struct ini_entry **found)
{
	for (const struct ini_entry *entry = ini.entries; entry < ini.entries + ini.count; entry++)
		if (section_of(entry) == section)
			found[must(parse_choice(section_names[section], entry->name, names,
						count))] = entry;
}

/* A later format may have sections that are unknown here, so the format is checked first. */
static void check_format(void)
{
	for (const struct ini_entry *entry = ini.entries; entry < ini.entries + ini.count; entry++)
		if (same_name(entry->section, "module") && same_name(entry->name, "format") &&
		    !is_number(value_of(entry), FORMAT, FORMAT))
			refuse("format '%.20s' is unknown; this mtxorbctl reads format %d",
			       entry->value, FORMAT);
}

/* A relative file name starts from the directory of the INI file. */
static void read_glyph(const struct ini_entry *entry, u8 *rows)
{
	const char *value = entry->value, *slash = *value == '/' ? NULL : strrchr(ini.name, '/');
	/* Behind a file's name, "#" is no dot, and starts a comment. */
	const char *end = (entry->quoted ? NULL : strstr(value, " #")) ?: value + strlen(value);
	char path[PATH_MAX];

	if (picture_is_inline(value)) {
		picture_parse_inline(value, rows);
		return;
	}

	while (!entry->quoted && end > value && end[-1] == ' ')
		end--;
	snprintf(path, sizeof(path), "%.*s%.*s", slash ? (int)(slash + 1 - ini.name) : 0, ini.name,
		 (int)(end - value), value);
	picture_read(path, rows);
}

static void parse_item(const struct ini_entry *entry, struct item *item)
{
	const char *name = entry->name, *value = entry->value;

	item->section = section_of(entry);
	if (item->section == SETTINGS) {
		item->which = must(setting_find("setting", name, FOR_STORE));
		item->value = must(setting_parse(&settings[item->which], value));
	} else if (item->section == SCREEN) {
		item->which = must(parse_choice("screen", name, row_names, ARRAY_SIZE(row_names)));
		refuse_bad_backslash(value);
		if (!entry->quoted && strstr(value, " #"))
			warning("'#' and what follows are stored as text; %s",
				"start a comment with ';', or put the row in quotes");
	} else if (item->section == GPO) {
		item->value = must(parse_switch("state", value));
	} else if (item->section == LED) {
		item->which = led_parse_number(name);
		item->value = led_parse_colour(value);
	} else if (item->section >= GLYPHS) {
		item->which = must(parse_number("slot", name, 0, MTXORB_GLYPHS - 1));
		read_glyph(entry, item->rows);
	}
}

/* A dry run needs no panel if the file or --model names the model. */
static void find_panel(const struct ini_entry *entry)
{
	const struct mtxorb_model *model = NULL;

	if (entry)
		must(parse_model("model", value_of(entry), &model));
	set_error_location(NULL, 0);
	if (dry_run && (target.model || model)) {
		target.model = target.model ?: model;
		imagine_panel();
	} else if (dry_run && !locate_panel()) {
		refuse("--dry-run: no panel found; name the model with --model");
	}

	if (model && model->name != open_panel()->name) {
		value_of(entry);
		refuse("the file is for an %s, but the panel is an %s", model->name,
		       panel.model->name);
	}
}

/* The panel stores its start-up screen only as a whole, and the old one cannot be read back. */
static void warn_of_missing_rows(unsigned int given_rows)
{
	char list[MTXORB_MAX_ROWS * sizeof(", row1")];
	size_t length = 0;

	for (unsigned int y = 0; y < panel.model->rows; y++)
		if (!(given_rows & BIT(y)))
			length += snprintf(list + length, sizeof(list) - length, "%srow%u",
					   length ? ", " : "", y + 1);
	if (length)
		warnx("%s: the start-up screen is stored whole, %s: %s", ini.name,
		      "so rows that are not given are erased", list);
}

static void add_items(void)
{
	struct mtxorb_screen screen;
	unsigned int given_rows = 0;

	open_panel();
	screen_init(&screen, &panel);
	for (unsigned int i = 0; i < ini.count; i++) {
		const char *value = value_of(&ini.entries[i]);
		const struct item *item = &items[i];

		if (item->section == SETTINGS)
			setting_store(&settings[item->which], item->value);
		else if (item->section == SCREEN &&
			 *startup_add_row(&screen, item->which, value, true))
			refuse("a row is one line");
		else if (item->section == SCREEN)
			given_rows |= BIT(item->which);
		else if (item->section == GPO)
			gpo_add(ini.entries[i].name, item->value, true);
		else if (item->section == LED)
			led_add(item->which, item->value, true);
		else if (item->section == GLYPHS)
			mtxorb_screen_define(&screen, item->which, item->rows, sizeof(item->rows));
		else if (item->section > GLYPHS)
			glyph_add_stored(item->section - GLYPHS, item->which, item->rows);
	}

	if (given_rows) {
		startup_add(&screen);
		warn_of_missing_rows(given_rows);
	}
	for (unsigned int slot = 0; !given_rows && slot < MTXORB_GLYPHS; slot++)
		if (screen.user_glyphs & BIT(slot))
			glyph_add_stored(0, slot, screen.glyphs[slot]);
}

static void parse_keys(const struct ini_entry **keys)
{
	const struct ini_entry *any;
	bool plain, hex;

	collect(KEYS, keys_names, KEYS_KEYS, keys);
	any = keys[DOWN] ?: keys[UP] ?: keys[DOWN_HEX] ?: keys[UP_HEX];
	plain = keys[DOWN] && keys[UP] && !keys[DOWN_HEX] && !keys[UP_HEX];
	hex = keys[DOWN_HEX] && keys[UP_HEX] && !keys[DOWN] && !keys[UP];
	if (any && !plain && !hex) {
		value_of(any);
		refuse("give down and up, or down_hex and up_hex");
	}
}

static struct mtxorb_message parse_module_value(enum module_key key, const char *text)
{
	switch (key) {
	case ADDRESS:
		return address_message(text);
	case SPEED:
		return speed_message(text);
	case LOCK:
		return lock_message(lock_parse(text), true);
	default:
		return customer_message(text, key == CUSTOMER_HEX);
	}
}

static void run(char **args)
{
	static const char * const what[MODULE_KEYS] = {
		[CUSTOMER] = "the customer data", "the customer data", "the address", "the speed",
		"the lock",
	};
	const struct ini_entry *module[MODULE_KEYS] = { }, *keys[KEYS_KEYS] = { };
	struct mtxorb_message messages[MODULE_KEYS];

	ini.kind_of = kind_of;
	must(ini_file_read(&ini, *args));
	if (ini.mistakes)
		exit(EXIT_USAGE);
	if (!ini.count)
		refuse("%s: nothing to store; expected sections such as [settings]", ini.name);
	check_format();
	collect(MODULE, module_names, MODULE_KEYS, module);
	parse_keys(keys);
	for (unsigned int i = 0; i < ini.count; i++)
		parse_item(&ini.entries[i], &items[i]);
	for (enum module_key key = CUSTOMER; key < MODULE_KEYS; key++)
		if (module[key])
			messages[key] = parse_module_value(key, value_of(module[key]));
	if (module[CUSTOMER] && module[CUSTOMER_HEX] && value_of(module[CUSTOMER_HEX]))
		refuse("give customer or customer_hex, but not both");

	batch.dry_run = dry_run;
	find_panel(module[KEY_MODEL]);
	/* Lift the data locks first, because the same file may have been applied before. */
	if (module[LOCK] && value_of(module[LOCK]))
		batch_push("unlock", lock_message(0, false));
	add_items();
	if (keys[DOWN] || keys[DOWN_HEX])
		keycodes_add(value_of(keys[DOWN] ?: keys[DOWN_HEX]),
			     (keys[UP] ?: keys[UP_HEX])->value,
			     keys[DOWN_HEX]);
	/* The address, speed and data locks come last, as they could cut us off from the panel. */
	for (enum module_key key = CUSTOMER; key < MODULE_KEYS; key++)
		if (module[key] && value_of(module[key]))
			batch_push(what[key], messages[key]);
}

const struct command apply_command = {
	"apply", "FILE", "store a whole configuration from an INI file", 1, 1,
	{ { "dry-run", NULL, &dry_run, "only check the file, and print what would be sent" } },
	.run = run,
};
