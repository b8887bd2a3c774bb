// SPDX-License-Identifier: GPL-2.0
/* iconv() does the decoding, because unlike mbrtowc() it needs no locale to be installed. */

#include <iconv.h>

#include "lib.h"

#define LAST_CHARACTER	0x10ffff

/* Returns how many of the @size bytes it has converted. It stops at a bad one, or a full @out. */
static size_t convert(bool decode, const void *bytes, size_t size, void *out, size_t room)
{
	static iconv_t converters[2];
	char *in = (char *)bytes, *next = out;
	size_t left = size;

	if (!converters[decode])
		converters[decode] = decode ? iconv_open("WCHAR_T", "UTF-8") :
					      iconv_open("UTF-8", "WCHAR_T");
	if ((intptr_t)converters[decode] != -1)
		iconv(converters[decode], &in, &left, &next, &room);

	return size - left;
}

/* Turns each byte that is no part of a character into "?". Returns whether there was one. */
bool text_mend(char *bytes, size_t size)
{
	bool mended = false;

	for (size_t done = 0; done < size;) {
		u32 ch = 0;
		size_t length = 1;

		if (bytes[done] & 0x80)
			length = convert(true, bytes + done, size - done, &ch, sizeof(ch));
		/* glibc also decodes the numbers beyond the end of Unicode. */
		if (length && ch <= LAST_CHARACTER) {
			done += length;
		} else {
			bytes[done++] = '?';
			mended = true;
		}
	}

	return mended;
}

/* Returns false if @text is not UTF-8, or has more than @room characters. */
bool text_to_characters(const char *text, u32 *characters, size_t room)
{
	return convert(true, text, strlen(text), characters, room * sizeof(*characters)) ==
	       strlen(text);
}

/* Takes at most 256 characters. The next call overwrites the result. */
const char *text_of_characters(const u32 *characters, size_t count)
{
	static char text[4 * 256 + 1];

	memset(text, 0, sizeof(text));
	convert(false, characters, count * sizeof(*characters), text, sizeof(text) - 1);

	return text;
}
