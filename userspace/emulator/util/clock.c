// SPDX-License-Identifier: GPL-2.0
/* The monotonic clock, in nanoseconds. */
#include <time.h>

#include "../../firmware/firmware.h"
#include "util.h"

uint64_t clock_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * EMU_SECOND + now.tv_nsec;
}
