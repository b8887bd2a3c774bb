/* SPDX-License-Identifier: GPL-2.0 */
#ifndef FUZZ_H
#define FUZZ_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int fuzz_one(const uint8_t *data, size_t size) __asm__("LLVMFuzzerTestOneInput");

/* Besides what the sanitizers find, this is a finding. */
#define REQUIRE(condition) do {						\
	if (!(condition)) {						\
		printf("%s:%d: %s\n", __FILE__, __LINE__, #condition);	\
		fflush(stdout);						\
		abort();						\
	}								\
} while (0)

#endif
