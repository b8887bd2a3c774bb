/* SPDX-License-Identifier: GPL-2.0 */
/* Warnings from the builder of a batch */
#ifndef MTXORBCTL_WARN_H
#define MTXORBCTL_WARN_H

#include "batch.h"

bool batch_is_final(const struct batch *batch);
void batch_warn(const struct batch *batch, const char *format, ...) PRINTF(2, 3);

#endif
