// SPDX-License-Identifier: GPL-2.0
/* Ends the program after an error, and parses the values that only mtxorbctl takes. */

#include "ctl.h"

#define BLANKS		" \t\n\r,"

const char * const led_colours[LED_COLOURS] = {
	"off", [MTXORB_LED_GREEN] = "green", [MTXORB_LED_RED] = "red", "yellow",
};

/* @error comes from the library, which has its text. */
void quit(int error)
{
	errx(exit_status_of(error), "%s", error_text());
}

/* Passes on the result of one of the library's functions, unless that is an error. */
int must(int ret)
{
	if (ret < 0)
		quit(ret);

	return ret;
}

/* Like calloc(), but exits if there is no memory. */
void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	if (!memory)
		err(EXIT_FAILURE, NULL);

	return memory;
}

/* Returns milliseconds, or -1 if @text is NULL. */
int parse_seconds(const char *what, const char *text)
{
	double seconds;
	char *end;

	if (!text)
		return -1;

	seconds = strtod(text, &end);
	if (text[strspn(text, "0123456789.")] || *end || seconds < 0.001 || seconds > MAX_SECONDS)
		refuse("%s: '%.60s' is not a number of seconds from 0.001 to %d", what, text,
		       MAX_SECONDS);

	return (int)(seconds * 1000 + 0.5);
}

u8 parse_address(const char *what, const char *text)
{
	if (!is_number(text, MTXORB_MIN_ADDRESS, MTXORB_MAX_ADDRESS))
		refuse("%s: '%.60s' is not a 7-bit address from 0x%02x to 0x%02x; %s", what, text,
		       MTXORB_MIN_ADDRESS, MTXORB_MAX_ADDRESS,
		       "halve the 8-bit addresses of the manuals");

	return must(parse_number(what, text, 0, UINT8_MAX));
}

/* Parses one byte. Returns the rest of @text, or NULL if @text does not start with a byte. */
static const char *take_byte(const char *text, u8 *byte)
{
	if (*text == '/') {
		size_t digits = strspn(text + 1, "0123456789");
		unsigned long value = strtoul(text + 1, NULL, 10);

		*byte = value;
		return digits && text[1 + digits] == '/' && value <= UINT8_MAX ?
		       text + digits + 2 : NULL;
	}

	if (!strncasecmp(text, "0x", 2))
		text += 2;
	if (hex_to_bin(text[0]) < 0 || hex_to_bin(text[1]) < 0)
		return NULL;
	*byte = hex_to_bin(text[0]) * 16 + hex_to_bin(text[1]);

	return text + 2;
}

/* Parses pairs of hex digits, or the vendor's notation /254/ /88/. Returns the byte count. */
size_t parse_bytes(const char *what, const char *text, u8 *bytes, size_t room)
{
	size_t count = 0;

	while (*(text += strspn(text, BLANKS))) {
		const char *next;

		if (count == room)
			refuse("%s: more than %zu bytes", what, room);
		next = take_byte(text, &bytes[count++]);
		if (!next)
			refuse("%s: '%.20s' is neither two hex digits nor /0/ to /255/", what,
			       text);
		text = next;
	}

	return count;
}

/* Takes what other programs print, such as " 38", "38.5%" or, in some locales, "38,5". */
double parse_amount(const char *what, const char *text)
{
	char number[64], *comma, *end;
	const char *rest = split(text + strspn(text, " "), "%", number, sizeof(number));
	double amount;

	comma = strchr(number, ',');
	if (comma)
		*comma = '.';
	amount = strtod(number, &end);
	if (!(isdigit((unsigned char)*number) || *number == '.') || *end || (rest && *rest))
		refuse("%s: '%.60s' is not a number of 0 or more", what, text);

	return amount;
}
