/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Prints JSON on the standard output, for the option --json. @name is the name of an object's
 * member, or NULL for an element of an array and for the outermost value.
 */
#ifndef MTXORBCTL_JSON_H
#define MTXORBCTL_JSON_H

#include "../input/input.h"

void json_begin_object(const char *name);
void json_end_object(void);
void json_begin_array(const char *name);
void json_end_array(void);

void json_bytes(const char *name, const u8 *bytes, size_t count);
void json_string(const char *name, const char *text);
void json_hex(const char *name, u8 byte);
void json_number(const char *name, const char *format, ...) PRINTF(2, 3);
void json_bool(const char *name, bool value);
void json_null(const char *name);

#endif
