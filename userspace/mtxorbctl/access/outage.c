// SPDX-License-Identifier: GPL-2.0
/* Lets a command that lasts go on while the driver's panel does not answer. */

#include <err.h>

#include "access.h"

void panel_warn_of_outage(const struct panel *panel)
{
	static bool warned;

	if (!warned)
		warnx("%s: the panel does not answer; the driver keeps trying", panel_name(panel));
	warned = true;
}

/*
 * Does what panel_finish() does. The driver redraws a panel that comes back, so with the driver an
 * outage only makes this return false.
 */
bool panel_catch_up(struct panel *panel)
{
	int ret = panel->backend->finish(panel);

	if (ret == -EIO && panel_has_driver(panel))
		panel_warn_of_outage(panel);
	else if (ret)
		panel_fail_no_answer(panel);

	return !ret;
}

/*
 * Does what panel_catch_up() does, and then asks the panel. A serial port takes text even if the
 * panel is dead, and the driver would notice that only at its next refresh.
 */
bool panel_confirm(struct panel *panel)
{
	struct mtxorb_message question = message_of(MTXORB_OP_READ_VERSION, NULL, 0);
	int ret;

	if (!panel_catch_up(panel))
		return false;

	/* A write-only or locked panel refuses the question with another error. */
	ret = panel_has_driver(panel) ? panel->backend->send(panel, &question) : 0;
	if (!is_silence(-ret))
		return true;
	panel_warn_of_outage(panel);

	return false;
}
