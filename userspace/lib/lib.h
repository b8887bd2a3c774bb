/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The private library under the programs. It never prints or exits. A function that can fail
 * returns a negative errno, and error_text() then says what went wrong and what to try.
 */
#ifndef MTXORB_LIB_H
#define MTXORB_LIB_H

#include <signal.h>
#include <stdarg.h>

#include "protocol/protocol.h"

#define PRINTF(format_at, first)	__attribute__((format(printf, format_at, first)))
#define MUST_CHECK			__attribute__((warn_unused_result))

/* error.c */
#define EXIT_USAGE	2

/* The program sets this to hear of trouble that is no error. */
extern void (*on_warning)(const char *text);

void set_error_location(const char *file, unsigned int line);
int vreport(int error, const char *format, va_list args) PRINTF(2, 0);
int failure(int error, const char *format, ...) PRINTF(2, 3);
int system_failure(const char *what);
void warning(const char *format, ...) PRINTF(1, 2);
const char *error_text(void);
int exit_status_of(int error);

/* The user's input is wrong, or asks for what this panel lacks. */
#define refusal(...)	failure(EDOM, __VA_ARGS__)
#define lack(...)	failure(EOPNOTSUPP, __VA_ARGS__)

/* text.c. The file "-" is the standard input. */
#define MAX_TEXT	(1 << 20)
#define BYTE_ORDER_MARK	"\xef\xbb\xbf"

int file_read(const char *name, char **bytes) MUST_CHECK;
bool text_mend(char *bytes, size_t size);
bool text_clean(char *bytes, size_t size);
int text_refuse_encoding(const char *name, const char *bytes, size_t size);
int text_read(const char *name, char **text) MUST_CHECK;
bool text_to_characters(const char *text, u32 *characters, size_t room);
const char *text_of_characters(const u32 *characters, size_t count);
const char *small_file(const char *format, ...) PRINTF(1, 2);

/* process.c */
s64 now_ms(void);
int ms_until(s64 time);
void fill_standard_descriptors(void);
int defer_signals(sigset_t *old_mask);
void export_size(unsigned int columns, unsigned int rows);

enum spawn_flag {
	SPAWN_QUIET = BIT(0),		/* its input and its messages are /dev/null */
	SPAWN_SESSION = BIT(1),		/* it leads a session and a process group of its own */
};

int spawn(const char * const *words, unsigned int flags, int *output) MUST_CHECK;

#endif
