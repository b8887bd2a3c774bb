// SPDX-License-Identifier: GPL-2.0
/* Prints a builder's warning once, although the builder runs several times. */

#include <err.h>

#include "batch.h"

/* Whether the builder will not run again. A dry run for a named model ends with a rehearsal. */
bool batch_is_final(const struct batch *batch)
{
	return !batch->rehearsal ||
	       (batch->dry_run && target.model && batch->panel.model->name == target.model->name);
}

void batch_warn(const struct batch *batch, const char *format, ...)
{
	va_list args;

	if (!batch_is_final(batch))
		return;

	va_start(args, format);
	vwarnx(format, args);
	va_end(args);
}
