/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A guest's view of the rig: slots, each with an emulator on the host and a
 * link to the driver. A helper that cannot do its job fails the test.
 * Returned strings last for the next few calls.
 */
#ifndef RIG_H
#define RIG_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

#include "uapi/mtxorb.h"

#define RIG_LDISC	29
#define RIG_PATIENCE_MS	20000

/* The 1-Wire transaction that tells a thermometer to measure, as the emulator's log shows it */
#define W1_CONVERT	"fec80100080044"

struct rig {
	char slot[16];
	char device[32];
	const char *bus;		/* in sysfs; NULL for a tty */
	bool i2c;
	struct mtxorb_attach attach;
	int tty;
	int uevents;			/* from a bind until rig_open_node(), or -1 */
	int index;
	int node;
	int columns;
	int rows;
};

void rig_fail(const char *format, ...) __attribute__((noreturn, format(printf, 1, 2)));
const char *str(const char *format, ...) __attribute__((format(printf, 1, 2)));
long now_ms(void);
bool rig_keep_waiting(long since);
int repetitions(int usually, int in_a_soak);
unsigned int rig_random(unsigned int *seed, unsigned int below);

/* Is true as soon as @condition is, and false if it never comes to be. */
#define EVENTUALLY(condition) ({				\
	long since_ = now_ms();					\
	bool held_;						\
								\
	do {							\
		held_ = (condition);				\
	} while (!held_ && rig_keep_waiting(since_));		\
	held_;							\
})

#define MUST_CHECK	__attribute__((warn_unused_result))

/* Files. A "set" that is refused fails the test. A "try" returns 0 or an errno. */
const char *file_get(const char *path);
void file_set(const char *path, const char *value);
int file_try(const char *path, const char *value) MUST_CHECK;
bool exists(const char *path);
const char *find(const char *pattern);
const char *attr_path(const struct rig *rig, const char *name);
const char *attr(const struct rig *rig, const char *name);
long attr_number(const struct rig *rig, const char *name);
void attr_set(const struct rig *rig, const char *name, const char *value);
int attr_try(const struct rig *rig, const char *name, const char *value) MUST_CHECK;
int count_kernel_messages(const char *text);
void suspend_and_resume(void);

/* The emulator */
const char *emu(const struct rig *rig, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
long emu_number(const struct rig *rig, const char *name);
long emu_count(const struct rig *rig, const char *opcode);
const char *emu_await(const struct rig *rig, const char *name, const char *expected);
long emu_edge_us(const struct rig *rig, int output, bool on);

/*
 * Only these restart the emulator's counters, so that no store goes unseen. take_stores() returns
 * the number of EEPROM writes so far, and fails the test if the panel has been sent anything
 * forbidden. After a fault that may have cut a command short, use take_stores_after_fault().
 */
long take_stores(const struct rig *rig) MUST_CHECK;
long take_stores_after_fault(const struct rig *rig) MUST_CHECK;
void restart_counters(const struct rig *rig);
void emu_preset(const struct rig *rig, const char *hex);

/* The link. @slot NULL is the one in $RIG_SLOT; @model may carry the emulator's options. */
void rig_prepare(struct rig *rig, const char *slot, const char *model);
int rig_try_connect(struct rig *rig);
void rig_open_node(struct rig *rig);
void rig_connect(struct rig *rig);
void rig_start(struct rig *rig, const char *slot, const char *model);
void rig_disconnect(struct rig *rig);
void rig_reconnect(struct rig *rig);

/* The screen. As a string it is the rows without their last blanks, joined by '|'. */
void put(int fd, const char *text);
void put_bytes(int fd, const void *bytes, size_t count);
void put_lcd(const char *text);
void put_megabytes(const struct rig *rig, int megabytes);
void settle(const struct rig *rig);
void await_a_refresh(const struct rig *rig);
const char *glass(const struct rig *rig);
const char *glass_await(const struct rig *rig, const char *expected);
const char *glass_codes(const struct rig *rig, int count);
const char *screen(const struct rig *rig);

/* The other subsystems. A key's scan code is its letter; value is -1 if none came. */
struct key {
	int scan;
	int code;
	int value;
};

int keypad_open(const struct rig *rig);
struct key key_next(int fd);
const char *keys_next(int fd, int count);
const char *led_path(const struct rig *rig, const char *led, const char *name);
void led_set(const struct rig *rig, const char *led, const char *name, const char *value);
int gpio_chip(const struct rig *rig);
int gpio_request(const struct rig *rig, int line, int value);
int gpio_set(int fd, int value);
int gpio_get(int fd);
const char *nvmem_path(const struct rig *rig);
void w1_search(const struct rig *rig);
void w1_stop_searching(const struct rig *rig);
bool w1_has(const struct rig *rig, const char *device);
const char *thermometer(const char *serial);
void thermometer_await(const struct rig *rig, const char *serial);

/* How the trace's name for a panel's workqueue begins */
#define PANELS_QUEUE	"workqueue=mtxorb-"

/* Tracing. @events are names, separated by blanks. */
void trace_start(const char *events);
void trace_mark(const char *text);
const char *trace_peek(void);
const char *trace_read(void);
bool trace_is_own(const char *line);

/* Runs @job over and over in a child, until stop_job(). */
pid_t start_job(void (*job)(struct rig *rig), struct rig *rig);
void stop_job(pid_t pid);
bool blocks_in(pid_t pid, int system_call);
void job_flood(struct rig *rig);

#endif
