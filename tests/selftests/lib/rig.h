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

struct rig {
	char slot[16];
	char device[32];
	const char *bus;		/* in sysfs; NULL for a tty */
	bool i2c;
	struct mtxorb_attach attach;
	int tty;
	int index;
	int node;
	int columns;
	int rows;
};

void rig_fail(const char *format, ...) __attribute__((noreturn, format(printf, 1, 2)));
const char *str(const char *format, ...) __attribute__((format(printf, 1, 2)));
long now_ms(void);
bool rig_keep_waiting(long since);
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

/* Files. The setters return 0 or an errno. */
const char *file_get(const char *path);
int file_set(const char *path, const char *value);
bool exists(const char *path);
const char *find(const char *pattern);
const char *attr_path(const struct rig *rig, const char *name);
const char *attr(const struct rig *rig, const char *name);
long attr_number(const struct rig *rig, const char *name);
int attr_set(const struct rig *rig, const char *name, const char *value);
int count_kernel_messages(const char *text);

/* The emulator */
const char *emu(const struct rig *rig, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
long emu_number(const struct rig *rig, const char *name);
long emu_count(const struct rig *rig, const char *opcode);
const char *emu_await(const struct rig *rig, const char *name, const char *expected);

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
bool w1_has(const struct rig *rig, const char *device);
const char *thermometer(const char *serial);
void thermometer_await(const struct rig *rig, const char *serial);

/* Tracing. @events are names, separated by blanks. */
void trace_start(const char *events);
void trace_mark(const char *text);
const char *trace_read(void);

/* Runs @job over and over in a child, until stop_job(). */
pid_t start_job(void (*job)(struct rig *rig), struct rig *rig);
void stop_job(pid_t pid);
void job_flood(struct rig *rig);

#endif
