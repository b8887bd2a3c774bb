// SPDX-License-Identifier: GPL-2.0
/* Reads a menu's file into a tree of items, and names each mistake with its line. */

#include "menu.h"

static const char * const field_names[FIELDS] = {
	"title", "open", "keys", "timeout", "run", "get", "set", "choices", "type", "range", "step",
	"live", "confirm", "pin",
};

static const char * const type_names[TYPE_NONE] = {
	"switch", "number", "choice", "ip", "text", "secret",
};

static struct ini_file ini;
static struct item *top;
static unsigned int total;

/* The item of the last heading, or NULL if that heading has a mistake */
static struct item *current;

static bool is_command(int field)
{
	return field >= RUN && field <= CHOICES;
}

static enum ini_kind kind_of(const struct ini_entry *entry)
{
	int field = parse_choice("key", entry->name, field_names, FIELDS);

	if (field == TITLE)
		return INI_TITLE;

	return is_command(field) ? INI_COMMAND : INI_PLAIN;
}

static char *trimmed(const char *text, size_t length)
{
	for (; length && isblank((unsigned char)*text); length--)
		text++;
	while (length && isblank((unsigned char)text[length - 1]))
		length--;

	return memcpy(allocate(length + 1, 1), text, length);
}

/* Takes over @label. Returns NULL if the menu is full. */
static struct item *child_of(struct item *parent, char *label)
{
	struct item *child;

	for (unsigned int i = 0; i < parent->count; i++) {
		if (!strcasecmp(parent->children[i]->label, label)) {
			free(label);
			return parent->children[i];
		}
	}

	child = allocate(1, sizeof(*child));
	*child = (struct item){ label, parent, .type = TYPE_NONE };
	parent->children = reallocarray(parent->children, parent->count + 1, sizeof(void *));
	if (!parent->children)
		err(EXIT_FAILURE, NULL);
	parent->children[parent->count++] = child;

	return ++total > MENU_MAX_ITEMS ? NULL : child;
}

static int take_heading(const struct ini_entry *entry)
{
	const char *path = entry->section;
	struct item *item = top;

	current = NULL;
	if (text_mend((char *)path, strlen(path)))
		return text_refuse_encoding(ini.name, "", 0);

	for (unsigned int depth = 1; path; depth++) {
		size_t length = strcspn(path, "/");

		if (strspn(path, " \t") >= length)
			return refusal("a label is empty; a slash goes between two labels");
		if (depth > MENU_MAX_DEPTH)
			return refusal("a menu has at most %d levels", MENU_MAX_DEPTH);
		item = child_of(item, trimmed(path, length));
		if (!item)
			return failure(E2BIG, "a menu has at most %d items", MENU_MAX_ITEMS);
		path = path[length] ? path + length + 1 : NULL;
	}
	if (item->line)
		return refusal("this item was already on line %u", item->line);

	item->line = entry->line;
	current = item;

	return 0;
}

/* Whether sh would take the whole command, blanks and all, for the name of a program */
static bool is_all_in_quotes(const char *command)
{
	const char *end = strchr("\"'", *command) ? strchr(command + 1, *command) : NULL;

	return end && strchr("#;", end[1 + strspn(end + 1, " \t")]) &&
	       memchr(command, ' ', end - command);
}

static int take(const struct ini_entry *entry)
{
	bool is_top = current == top;
	int field;

	if (!entry->name)
		return take_heading(entry);
	field = parse_choice("key", entry->name, field_names, FIELDS);
	if (field < 0 || !current)
		return min(field, 0);

	if (is_top ? field >= RUN : field < RUN)
		return refusal("%s belongs %s", entry->name,
			       is_top ? "below an item's [label]" : "before the first [label]");
	if (current->lines[field])
		return refusal("%s was already set on line %u", entry->name, current->lines[field]);
	if (!*entry->value || (is_command(field) && *entry->value == '#'))
		return refusal("%s needs a value", entry->name);
	if (is_command(field) && is_all_in_quotes(entry->value))
		return refusal("a command is the rest of its line, so leave the quotes out");

	current->fields[field] = entry->value;
	current->lines[field] = entry->line;

	return 0;
}

/* Returns the field's value, and makes later errors point to its line, or to the heading. */
static const char *field_of(const struct item *item, enum field_name field)
{
	set_error_location(ini.name, item->lines[field] ?: item->line);

	return item->fields[field];
}

int menu_prepare_number(const struct item *item, struct editor *editor)
{
	int ret = value_parse_range(editor, "range", field_of(item, RANGE));

	if (!ret && field_of(item, STEP))
		ret = value_parse_step(editor, "step", item->fields[STEP]);
	set_error_location(NULL, 0);

	return ret;
}

static int parse_fields(struct item *item)
{
	int type = TYPE_NONE, live, confirm;

	if (field_of(item, TYPE))
		type = parse_choice("type", item->fields[TYPE], type_names, TYPE_NONE);
	if (type < 0)
		return type;
	live = parse_switch("live", field_of(item, LIVE) ?: "no");
	if (live < 0)
		return live;
	confirm = parse_switch("confirm", field_of(item, CONFIRM) ?: "no");

	item->type = type;
	item->live = live;
	item->confirm = confirm > 0;

	return min(confirm, 0);
}

static int check_item(struct item *item)
{
	const char * const *has = item->fields;
	int ret = parse_fields(item);
	enum item_type type = item->type;
	const struct {
		enum field_name field;
		bool is_wrong;
		const char *why;
	} rules[] = {
		{ RUN, !has[RUN] && !has[GET] && !has[SET], "give run, get or set" },
		{ SET, has[RUN] && has[SET], "give run or set, but not both" },
		{ SET, has[SET] && type == TYPE_NONE, "set needs a type" },
		{ TYPE, has[TYPE] && !has[SET] && !has[GET], "a type needs get or set" },
		{ TYPE, type == TYPE_SWITCH && !has[GET], "a switch needs get" },
		{ TYPE, type == TYPE_NUMBER && has[SET] && !has[RANGE], "a number needs a range" },
		{ TYPE, type == TYPE_CHOICE && has[SET] && !has[CHOICES], "choices is missing" },
		{ RANGE, has[RANGE] && type != TYPE_NUMBER, "range needs type = number" },
		{ STEP, has[STEP] && !has[RANGE], "step needs a range" },
		{ CHOICES, has[CHOICES] && type != TYPE_CHOICE, "choices needs type = choice" },
		{ LIVE, item->live && type != TYPE_NUMBER && type != TYPE_CHOICE,
		  "only a number or a choice can be live" },
		{ LIVE, item->live && !(has[GET] && has[SET]), "live needs get and set" },
		{ LIVE, item->live && item->confirm, "live would set before confirm has asked" },
		{ CONFIRM, item->confirm && !has[RUN] && !has[SET], "confirm needs run or set" },
	};
	struct editor editor = { };

	for (size_t i = 0; !ret && i < ARRAY_SIZE(rules); i++) {
		field_of(item, rules[i].field);
		if (rules[i].is_wrong)
			ret = refusal("%s: %s", item->label, rules[i].why);
	}

	return ret || !has[RANGE] ? ret : menu_prepare_number(item, &editor);
}

static int check_submenu(const struct item *item)
{
	for (enum field_name field = RUN; field < PIN; field++)
		if (field_of(item, field))
			return refusal("%s is a submenu, which takes only pin", item->label);

	return 0;
}

static int check_top(void)
{
	struct dialog_options options = {
		.keys = field_of(top, KEYS), .most_keys = NAMED_ACTIONS,
		.form = "keys = [UP],DOWN,OK[,BACK[,LEFT,RIGHT]]",
	};
	int ret = dialogs_parse_keys(&options);
	u8 letter;

	if (ret >= 0 && field_of(top, OPEN))
		ret = parse_key_or_letter(top->fields[OPEN], &letter);
	if (ret >= 0)
		parse_seconds("timeout", field_of(top, TIMEOUT));

	return min(ret, 0);
}

/* A relative name of a PIN's file starts from the directory of the menu's file. */
static void find_pin(struct item *item)
{
	const char *slash = strrchr(ini.name, '/'), *name = item->fields[PIN];
	char *path;

	if (!name || *name == '/')
		return;
	if (asprintf(&path, "%.*s/%s", slash ? (int)(slash - ini.name) : 1, slash ? ini.name : ".",
		     name) < 0)
		err(EXIT_FAILURE, NULL);
	item->fields[PIN] = path;
}

static void check_tree(struct item *item)
{
	find_pin(item);
	if (item->count ? check_submenu(item) : check_item(item))
		ini_file_mistake(&ini);
	for (unsigned int i = 0; i < item->count; i++)
		check_tree(item->children[i]);
}

/* Fills @menu, whose texts last until the next call. Exits if the file has a mistake. */
void menu_read(struct item *menu, const char *name)
{
	ini.kind_of = kind_of;
	ini.take = take;
	*menu = (struct item){ };
	total = 0;
	top = menu;
	current = top;
	must(ini_file_read(&ini, name));
	if (!ini.mistakes && !top->count)
		refuse("%s: there is no item, such as [label] with run = COMMAND below", name);

	/* A line that was skipped would only cause further complaints. */
	if (!ini.mistakes) {
		check_tree(top);
		must(check_top());
	}
	if (ini.mistakes)
		exit(EXIT_USAGE);
	set_error_location(NULL, 0);
}

/* Whether @test holds for @item or for any item below it. The caller's errors name a PIN's line. */
bool menu_has(const struct item *item, bool (*test)(const struct item *item))
{
	bool found;

	field_of(item, PIN);
	found = test(item);
	for (unsigned int i = 0; !found && i < item->count; i++)
		found = menu_has(item->children[i], test);
	set_error_location(NULL, 0);

	return found;
}

/* A terminal must not obey a label or a command. */
static void print_line(int depth, const char *name, const char *text, const char *end)
{
	printf("%*s%s%s", 2 * depth, "", name, *name ? " = " : "");
	for (; *text; text++)
		putchar(iscntrl((unsigned char)*text) ? '?' : *text);
	puts(end);
}

void menu_print(const struct item *item, int depth)
{
	if (item->label)
		print_line(depth++, "", item->label, item->count ? "/" : "");
	for (enum field_name field = 0; field < FIELDS; field++) {
		const char *text = item->fields[field];

		if (field == TYPE && text)
			text = type_names[item->type];
		if (field == LIVE)
			text = item->live ? "yes" : NULL;
		if (field == CONFIRM)
			text = item->confirm ? "yes" : NULL;
		if (text)
			print_line(depth, field_names[field], text, "");
	}
	for (unsigned int i = 0; i < item->count; i++)
		menu_print(item->children[i], depth);
}
