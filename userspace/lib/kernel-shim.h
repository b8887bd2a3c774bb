/* SPDX-License-Identifier: GPL-2.0 */
/* The few kernel helpers that the driver's plain files use, for building them as a program. */
#ifndef MTXORB_KERNEL_SHIM_H
#define MTXORB_KERNEL_SHIM_H

#include <ctype.h>
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

typedef int8_t s8;
typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;
typedef int64_t s64;

#define BIT(n)			(1U << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define GENMASK(high, low)	((2U << (high)) - BIT(low))
#define FIELD_GET(mask, word)	(((word) & (mask)) >> __builtin_ctz(mask))
#define FIELD_PREP(mask, value)	(((u32)(value) << __builtin_ctz(mask)) & (mask))
#define DIV_ROUND_UP(n, d)	({ typeof(d) d_ = (d); ((n) + d_ - 1) / d_; })
#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#endif
#define min(a, b)		({ typeof(a) a_ = (a); typeof(b) b_ = (b); a_ < b_ ? a_ : b_; })

static inline int fls64(u64 word)
{
	return word ? 64 - __builtin_clzll(word) : 0;
}

static inline int hex_to_bin(unsigned char digit)
{
	if (!isxdigit(digit))
		return -1;

	return isdigit(digit) ? digit - '0' : tolower(digit) - 'a' + 10;
}

#endif
