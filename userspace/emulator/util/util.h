/* SPDX-License-Identifier: GPL-2.0 */
/* Small helpers for the folders above: parsing, printing, the clock and signals. */
#ifndef EMU_UTIL_H
#define EMU_UTIL_H

#include <stdio.h>
#include <sys/types.h>

#include "../../lib/lib.h"

struct emu_model;
struct emu_panel;

/* text.c */
bool print_error(const char *format, ...) PRINTF(1, 2);
bool parse_integer(const char *text, int base, long long min, long long max, long long *value);
bool parse_firmware(const char *text, uint8_t *firmware);
bool parse_size(const char *text, struct emu_panel *panel);
ssize_t parse_hex(const char *text, uint8_t *bytes, size_t room);
void print_hex(FILE *out, const uint8_t *bytes, size_t size);
void print_models(FILE *out);
void print_bad_size(FILE *out, const struct emu_model *model);
void print_reading_values(FILE *out, int reading);
void print_bad_reading(FILE *out, const char *name);

/* clock.c */
uint64_t clock_now(void);

/* signals.c */
int signals_open(void);
int signals_next(int fd);

#endif
