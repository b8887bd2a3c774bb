// SPDX-License-Identifier: GPL-2.0
/* Prints JSON. The output is valid UTF-8, whatever bytes the strings contain. */

#include <stdio.h>

#include "json.h"

/* The number of objects and arrays that are open, and whether the innermost is still empty */
static unsigned int depth;
static bool is_empty = true;

/* A byte that is not part of a UTF-8 character is taken for Latin-1. */
static void put_string(const u8 *bytes, size_t count)
{
	putchar('"');
	for (size_t i = 0; i < count;) {
		size_t length = utf8_sequence_length(bytes + i, count - i);

		if (length)
			fwrite(bytes + i, 1, length, stdout);
		else if (bytes[i] < ' ' || bytes[i] > '~' || bytes[i] == '"' || bytes[i] == '\\')
			printf("\\u%04x", bytes[i]);
		else
			putchar(bytes[i]);
		i += length ?: 1;
	}
	putchar('"');
}

/* Each element of an outermost array gets a line of its own. */
static void begin_value(const char *name)
{
	if (!is_empty)
		fputs(depth == 1 && !name ? ",\n " : ", ", stdout);
	is_empty = false;

	if (name) {
		put_string((const u8 *)name, strlen(name));
		fputs(": ", stdout);
	}
}

static void open_bracket(const char *name, char bracket)
{
	begin_value(name);
	putchar(bracket);
	depth++;
	is_empty = true;
}

static void close_bracket(char bracket)
{
	putchar(bracket);
	depth--;
	is_empty = !depth;
	if (!depth)
		putchar('\n');
}

void json_begin_object(const char *name)
{
	open_bracket(name, '{');
}

void json_end_object(void)
{
	close_bracket('}');
}

void json_begin_array(const char *name)
{
	open_bracket(name, '[');
}

void json_end_array(void)
{
	close_bracket(']');
}

/* Prints @bytes, which may include zeros, as a string. */
void json_bytes(const char *name, const u8 *bytes, size_t count)
{
	begin_value(name);
	put_string(bytes, count);
}

/* Prints null if @text is NULL. */
void json_string(const char *name, const char *text)
{
	if (text)
		json_bytes(name, (const u8 *)text, strlen(text));
	else
		json_null(name);
}

/* Prints a string such as "0x28", because JSON has no hexadecimal numbers. */
void json_hex(const char *name, u8 byte)
{
	begin_value(name);
	printf("\"0x%02x\"", byte);
}

void json_number(const char *name, const char *format, ...)
{
	va_list args;

	begin_value(name);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
}

void json_bool(const char *name, bool value)
{
	begin_value(name);
	fputs(value ? "true" : "false", stdout);
}

void json_null(const char *name)
{
	begin_value(name);
	fputs("null", stdout);
}
