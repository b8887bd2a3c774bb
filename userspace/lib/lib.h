/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The private library under the programs. It never prints or exits. A function that can fail
 * returns a negative errno, and error_text() then says what went wrong and what to try.
 */
#ifndef MTXORB_LIB_H
#define MTXORB_LIB_H

#include <signal.h>
#include <stdarg.h>

#include "kernel-shim.h"

#define PRINTF(format_at, first)	__attribute__((format(printf, format_at, first)))
#define MUST_CHECK			__attribute__((warn_unused_result))

/* error.c */
#define EXIT_USAGE	2

/* The program sets this to hear of trouble that is no error. */
extern void (*on_warning)(const char *text);

/* The place that an error is about. A NULL file is the command line, and line 0 the whole file. */
extern struct location {
	const char *file;
	unsigned int line;
} error_location;

void set_error_location(const char *file, unsigned int line);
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
bool text_clean(char *bytes, size_t size);
const char *shell_word(const char *name);
const char *text_likely_encoding(const char *bytes, size_t size);
int text_refuse_encoding(const char *name, const char *bytes, size_t size);
int text_read(const char *name, char **text) MUST_CHECK;
const char *small_file(const char *format, ...) PRINTF(1, 2);

/* utf8.c */
bool text_mend(char *bytes, size_t size);
bool text_to_characters(const char *text, u32 *characters, size_t room);
const char *text_of_characters(const u32 *characters, size_t count);

/* pty.c */
struct pty {
	int master;
	int events;		/* readable when it is time to call pty_read() */
	bool in_use;		/* a program had the slave open at the latest pty_read() */
	bool may_hold_input;	/* bytes were sent to the slave since its input was last dropped */
	char path[64];
	const char *symlink;
};

int pty_open(struct pty *pty, const char *symlink_path) MUST_CHECK;
void pty_close(struct pty *pty);
size_t pty_read(struct pty *pty, u8 *bytes, size_t room);
void pty_write(struct pty *pty, const u8 *bytes, size_t size);

/* process.c */
s64 now_ms(void);
int ms_until(s64 time);
void fill_standard_descriptors(void);
int defer_signals(sigset_t *old_mask);
void export_size(unsigned int columns, unsigned int rows);

enum spawn_flag {
	SPAWN_QUIET = BIT(0),		/* its input and its messages are /dev/null */
	SPAWN_MESSAGES = BIT(1),	/* its input is /dev/null, and its messages are output */
	SPAWN_SESSION = BIT(2),		/* it leads a session and a process group of its own */
};

int spawn(const char * const *words, unsigned int flags, int *output) MUST_CHECK;

/* job.c */
#define JOB_BYTES	32768
#define JOB_UNLIMITED	(-1)	/* as the time for job_start(): the job is an action */

/**
 * struct job - a program with a limited time and a limited output
 * @fd: is -1 while the job is at rest. Otherwise call job_continue() when it is readable,
 * @deadline: and at this time of now_ms().
 * @status: of a job that has ended: the exit status as a shell gives it, -ETIME, -EFBIG for too
 *	much output, -ECANCELED after job_stop(), or the errno with which it has failed to start
 * @length: of the output so far, which is one more than @most if there was too much
 * @most: the limit of the output, up to JOB_BYTES. That of an action is always JOB_BYTES.
 * @bytes: the output
 * @keeper: the process that is the program's parent
 * @status_fd: is where the keeper sends the status
 */
struct job {
	int fd;
	s64 deadline;
	int status;
	size_t length;
	size_t most;
	char bytes[JOB_BYTES + 1];
	pid_t keeper;
	int status_fd;
};

int job_start(struct job *job, const char * const *words, int limit_ms, size_t limit_bytes);
void job_continue(struct job *job);
void job_finish(struct job *job);
void job_stop(struct job *job);

#endif
