/* SPDX-License-Identifier: GPL-2.0 */
/* What the files in control/ share. No other folder includes this header. */
#ifndef EMU_CONTROL_INTERNAL_H
#define EMU_CONTROL_INTERNAL_H

#include "control.h"

/* errors.c */
bool control_fail(FILE *out, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool control_number(FILE *out, const char *what, const char *text, int base,
		    long long min, long long max, long long *value);

/* request-*.c. @args ends with NULL, and the caller has checked the number of arguments. */
bool control_get(struct emulator *emu, char *const *args, FILE *out);
bool control_dump(struct emulator *emu, char *const *args, FILE *out);
bool control_dots(struct emulator *emu, char *const *args, FILE *out);
bool control_svg(struct emulator *emu, char *const *args, FILE *out);
bool control_fault(struct emulator *emu, char *const *args, FILE *out);
bool control_w1(struct emulator *emu, char *const *args, FILE *out);

#endif
