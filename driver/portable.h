/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All that the plain files may use. They hold no lock and do no I/O, so that
 * mtxorbctl, the unit tests and the fuzzers compile the very same code.
 */
#ifndef MTXORB_PORTABLE_H
#define MTXORB_PORTABLE_H

#ifdef __KERNEL__
#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/types.h>

#include "compat.h"
#else
#include <kernel-shim.h>
#endif

#endif
