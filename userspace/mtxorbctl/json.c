// SPDX-License-Identifier: GPL-2.0
/* Makes and prints the values for the option --json. NULL stands for JSON's null. */

#include "ctl.h"

/* JSON is UTF-8, so each byte that is no part of a character becomes a question mark. */
json_object *json_bytes(const char *bytes, size_t count)
{
	char *copy = memcpy(allocate(count + 1, 1), bytes, count);
	json_object *string;

	text_mend(copy, count);
	string = json_object_new_string_len(copy, count);
	free(copy);

	return string;
}

json_object *json_text(const char *text)
{
	return text ? json_bytes(text, strlen(text)) : NULL;
}

/* Makes a short string, such as "0x28". */
json_object *json_format(const char *format, ...)
{
	char text[32];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	return json_text(text);
}

/* The number is printed without the noise of its binary fraction. */
json_object *json_decimal(double number)
{
	char digits[32];

	snprintf(digits, sizeof(digits), "%.10g", number);

	return json_object_new_double_s(number, digits);
}

/* Makes an object of pairs of a name and a value. A NULL name ends them. */
json_object *json_of(const char *name, ...)
{
	json_object *object = json_object_new_object();
	va_list args;

	va_start(args, name);
	for (; name; name = va_arg(args, const char *))
		json_object_object_add(object, name, va_arg(args, json_object *));
	va_end(args);

	return object;
}

/* Prints @value on one line, and frees it. */
void json_print(json_object *value)
{
	puts(json_object_to_json_string_ext(value, JSON_C_TO_STRING_SPACED |
						   JSON_C_TO_STRING_NOSLASHESCAPE));
	json_object_put(value);
}
