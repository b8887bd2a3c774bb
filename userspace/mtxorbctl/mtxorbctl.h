/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MTXORBCTL_H
#define MTXORBCTL_H

#include <stdnoreturn.h>

#include "models.h"

#define EXIT_USAGE	2

/* util.c */
noreturn void usage_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
unsigned int parse_number(const char *what, const char *text, unsigned int low, unsigned int high);
unsigned int parse_choice(const char *what, const char *text, const char * const *names,
			  unsigned int count);
const struct mtxorb_model *parse_model(const char *what, const char *text);

int attach_main(int argc, char **argv);

#endif
