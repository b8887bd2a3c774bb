// SPDX-License-Identifier: GPL-2.0
/*
 * Reads an INI file into a list of entries. A line with a mistake is named in a warning and
 * skipped.
 *
 * inih takes each line apart by itself, so an indented line continues no value. It cuts lines and
 * the names of sections short, and knows no quotes. So the section and the end of a value are
 * taken from the whole line.
 */

#include <ini.h>
#include <stdio.h>
#include <stdlib.h>

#include "config.h"

#define NO_BREAK_SPACE	"\xc2\xa0"
#define BLANKS		" \t"

/* A line as the file has it, and a copy in which no-break spaces are two blanks */
struct line {
	char *raw;
	char *plain;
	char name[64];
};

/* Reports the last error, and counts it. */
void ini_file_mistake(struct ini_file *ini)
{
	if (on_warning)
		on_warning(error_text());
	ini->mistakes++;
}

/* Ends the string at @length, less any blanks before that. */
static char *cut(char *text, size_t length)
{
	while (length && strchr(BLANKS, text[length - 1]))
		length--;
	text[length] = '\0';

	return text;
}

static bool is_comment(const char *text)
{
	return strchr("#;", text[strspn(text, BLANKS)]);
}

/* Quotes preserve blanks, and the characters that would start a comment. */
static int unquote(struct ini_entry *entry, char *value, const char *plain)
{
	size_t end = 0;

	do {
		end += 1 + strcspn(plain + end + 1, "\"");
		if (!plain[end])
			return refusal("the closing quote is missing");
	} while (!is_comment(plain + end + 1));

	value[end] = '\0';
	entry->value = value + 1;

	return 0;
}

static int read_value(const struct ini_file *ini, struct ini_entry *entry, const struct line *line)
{
	size_t after = strcspn(line->plain, "=:") + 1, length;
	enum ini_kind kind = ini->kind_of ? ini->kind_of(entry) : INI_PLAIN;
	bool is_text = kind == INI_TEXT;
	size_t start = after + strspn((is_text ? line->raw : line->plain) + after, BLANKS);
	char *value = line->raw + start, *plain = line->plain + start;

	entry->quoted = *value == '"';
	if (entry->quoted && kind != INI_COMMAND)
		return unquote(entry, value, plain);

	if (kind == INI_COMMAND) {
		length = strlen(cut(plain, strlen(plain)));
	} else if (is_text) {
		for (length = 0; value[length]; length++)
			if (value[length] == ';' && strchr(BLANKS, *(value + length - 1)))
				break;
	} else {
		/* A colour may be written as #RRGGBB. */
		length = *plain == '#' && strspn(plain + 1, "0123456789abcdefABCDEF") == 6;
		length += strcspn(plain + length, "#;");
		while (kind == INI_TITLE && plain[length] == '#' &&
		       (isdigit((u8)plain[length + 1]) || !strchr(BLANKS, *(plain + length - 1))))
			length += 1 + strcspn(plain + length + 1, "#;");
		memcpy(value, plain, length);
	}
	entry->commented = plain[length];
	entry->value = cut(value, length);

	return 0;
}

static int take_name(void *user, const char *section, const char *name, const char *value)
{
	struct line *line = user;

	return snprintf(line->name, sizeof(line->name), "%s", name) > 0;
}

static int add_entry(struct ini_file *ini, struct ini_entry *entry, struct line *line)
{
	const struct ini_entry *end = ini->entries + ini->count;
	int ret;

	/* The name is no longer than what comes before the value, so it fits there. */
	entry->name = line->name;
	entry->value = "";
	ret = read_value(ini, entry, line);
	if (ret)
		return ret;
	entry->name = memcpy(line->raw, line->name, strlen(line->name) + 1);

	if (text_mend((char *)entry->value, strlen(entry->value)))
		return text_refuse_encoding(ini->name, "", 0);
	if (ini->take)
		return ini->take(entry);
	for (const struct ini_entry *other = ini->entries; other < end; other++)
		if (same_name(other->section, entry->section) &&
		    same_name(other->name, entry->name))
			return refusal("%s was already set on line %u", entry->name, other->line);
	if (ini->count == INI_ENTRIES)
		return refusal("the file has more than %d values", INI_ENTRIES);
	ini->entries[ini->count++] = *entry;

	return 0;
}

/* After a broken heading the section is NULL, so that its entries go to no other section. */
static int read_section(struct ini_file *ini, struct ini_entry *entry, const struct line *line)
{
	const char *name = strchr(line->plain, '[') + 1, *end = strchr(name, ']');
	int ret;

	name += strspn(name, BLANKS);
	entry->section = end ? cut(memcpy(line->raw, name, end - name), end - name) : NULL;
	if (!end)
		return refusal("the ] after the name of the section is missing");
	entry->name = NULL;
	ret = ini->take ? ini->take(entry) : 0;
	if (ret || is_comment(end + 1))
		return ret;

	return refusal("'%.60s' needs a line of its own", end + 1 + strspn(end + 1, BLANKS));
}

static int read_line(struct ini_file *ini, struct ini_entry *entry, struct line *line)
{
	char start[INI_MAX_LINE - 3];

	for (char *c = line->plain; (c = strstr(c, NO_BREAK_SPACE));)
		memset(c, ' ', strlen(NO_BREAK_SPACE));
	snprintf(start, sizeof(start), "%s", line->plain + strspn(line->plain, BLANKS));

	if (*start == '[')
		return read_section(ini, entry, line);
	if (ini_parse_string(start, take_name, line))
		return refusal("expected [section], name = value, or a comment");

	return *line->name && entry->section ? add_entry(ini, entry, line) : 0;
}

/* Fails only if the file cannot be read at all. Otherwise the caller looks at @ini->mistakes. */
int ini_file_read(struct ini_file *ini, const char *name)
{
	struct ini_entry entry = { .section = "" };
	int ret, mistake = 0;
	char *next;

	free(ini->bytes);
	ret = file_read(name, &ini->bytes);
	next = ini->bytes;
	ini->name = name;
	ini->count = 0;
	ini->mistakes = 0;
	set_error_location(name, 0);
	if (ret > 0 && memchr(next, 0, ret))
		ret = text_refuse_encoding(name, next, ret);
	if (ret > 0 && !strncmp(next, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)))
		next += strlen(BYTE_ORDER_MARK);

	while (ret > 0 && *next && mistake != -E2BIG) {
		size_t length = strcspn(next, "\r\n");
		struct line line = { next, strndup(next, length) };

		next += length + (strncmp(next + length, "\r\n", 2) ? !!next[length] : 2);
		line.raw[length] = '\0';
		set_error_location(name, ++entry.line);
		entry.commented = false;
		mistake = line.plain ? read_line(ini, &entry, &line) : system_failure("a line");
		if (mistake)
			ini_file_mistake(ini);
		free(line.plain);
	}
	set_error_location(NULL, 0);

	return min(ret, 0);
}
