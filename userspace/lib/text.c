// SPDX-License-Identifier: GPL-2.0
/*
 * Reads files and text. Text is UTF-8, with or without a byte-order mark and with any line ending.
 * iconv() does the decoding, because unlike mbrtowc() it needs no locale to be installed.
 */

#include <fcntl.h>
#include <iconv.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib.h"

#define LAST_CHARACTER	0x10ffff

/* Returns the size. The caller frees *@bytes, which has a zero after that many bytes. */
int file_read(const char *name, char **bytes)
{
	FILE *stream = strcmp(name, "-") ? fopen(name, "re") : stdin;
	int size = 0;

	*bytes = calloc(MAX_TEXT + 1, 1);
	if (stream && *bytes)
		size = fread(*bytes, 1, MAX_TEXT + 1, stream);
	if (!stream || !*bytes || ferror(stream))
		size = refusal("%s: %s", name, strerror(errno));
	else if (size > MAX_TEXT)
		size = refusal("%s: the file is too large (over 1 MiB)", name);
	if (stream)
		fclose(stream);

	return size;
}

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

/*
 * Makes a string of the @size bytes, which must have room for one more. Each line then ends with a
 * line feed, and the byte-order mark is gone. Returns whether a bad byte has become "?".
 */
bool text_clean(char *bytes, size_t size)
{
	bool mended = text_mend(bytes, size) || memchr(bytes, 0, size);
	const char *from = bytes, *end = bytes + size;

	if (size >= strlen(BYTE_ORDER_MARK) && !memcmp(from, BYTE_ORDER_MARK, 3))
		from += strlen(BYTE_ORDER_MARK);
	for (; from < end; from++)
		if (*from != '\r')
			*bytes++ = *from ?: '?';
		else if (from + 1 == end || from[1] != '\n')
			*bytes++ = '\n';
	*bytes = '\0';

	return mended;
}

/* Returns @name as one word for a shell. The next call overwrites the result. */
const char *shell_word(const char *name)
{
	static char word[400];
	char *next = stpcpy(word, *name == '-' ? "'./" : "'");

	/* A quote becomes four characters, and the word ends with a quote and a zero. */
	for (; *name && next < word + sizeof(word) - (4 + 2); name++)
		next = *name == '\'' ? stpcpy(next, "'\\''") : mempcpy(next, name, 1);
	stpcpy(next, "'");

	return word;
}

/* Returns iconv's name for the encoding to suggest for a text that is not UTF-8. */
const char *text_likely_encoding(const char *bytes, size_t size)
{
	if (size >= 2 && (!memcmp(bytes, "\xff\xfe", 2) || !memcmp(bytes, "\xfe\xff", 2)))
		return "UTF-16";
	if (memchr(bytes, 0, size))
		return *bytes ? "UTF-16LE" : "UTF-16BE";

	/* Files that are said to be Latin-1 are often in CP1252, its Windows superset. */
	return "CP1252";
}

/* Says how to convert the file @name, which starts with the @size bytes and is not UTF-8. */
int text_refuse_encoding(const char *name, const char *bytes, size_t size)
{
	const char *encoding = text_likely_encoding(bytes, size);

	if (!strcmp(name, "-"))
		return refusal("this is not text in UTF-8; pipe it through: iconv -f %s -t UTF-8",
			       encoding);

	return refusal("%s: iconv -f %s -t UTF-8 %s > %s.utf8",
		       "this is not text in UTF-8; to get a copy in UTF-8, run", encoding,
		       shell_word(name), shell_word(name));
}

/* The caller frees *@text, also after an error. */
int text_read(const char *name, char **text)
{
	int size = file_read(name, text), ret;

	if (size < 0)
		return size;

	set_error_location(name, 0);
	ret = text_refuse_encoding(name, *text, size);
	set_error_location(NULL, 0);

	return text_clean(*text, size) ? ret : 0;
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

/*
 * Returns the first 4 KiB of a file of the kernel's without the final newline, or NULL. The
 * arguments make its path. The next call overwrites the result.
 */
const char *small_file(const char *format, ...)
{
	static char text[4096];
	char path[PATH_MAX];
	ssize_t length;
	va_list args;
	int fd;

	va_start(args, format);
	vsnprintf(path, sizeof(path), format, args);
	va_end(args);

	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return NULL;
	length = read(fd, text, sizeof(text) - 1);
	close(fd);
	if (length < 0)
		return NULL;
	text[length - (length && text[length - 1] == '\n')] = '\0';

	return text;
}
