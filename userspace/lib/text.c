// SPDX-License-Identifier: GPL-2.0
/* Reads files and text. Text is UTF-8, with or without a byte-order mark, with any line ending. */

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib.h"

/* Returns the size. The caller frees *@bytes, which has a zero after that many bytes. */
int file_read(const char *name, char **bytes)
{
	FILE *stream = strcmp(name, "-") ? fopen(name, "re") : stdin;
	int size = -EDOM;

	*bytes = calloc(MAX_TEXT + 1, 1);
	if (stream && *bytes)
		size = fread(*bytes, 1, MAX_TEXT + 1, stream);
	if (size < 0 || ferror(stream) || size > MAX_TEXT) {
		refusal("%s: %s", name,
			size > MAX_TEXT ? "the file is too large (over 1 MiB)" : strerror(errno));
		size = -EDOM;
	}
	if (stream)
		fclose(stream);

	return size;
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
