// SPDX-License-Identifier: GPL-2.0
/*
 * Suspend, resume and shutdown. The class device has these callbacks, because a line discipline
 * gets none. A serdev or I2C device has them too, because a panel that has not been found yet has
 * no class device. Both have the struct mtxorb as their driver data, and a second call is harmless.
 */

#include <linux/pm.h>

#include "core.h"

static int mtxorb_run_suspend(struct mtxorb *mo, void *arg)
{
	mtxorb_outputs_come_to_rest(mo);
	if (mtxorb_is(mo, MTXORB_ONLINE))
		mtxorb_update_now(mo);
	if (!mtxorb_is(mo, MTXORB_GONE))
		mtxorb_set_status(mo, MTXORB_SUSPENDED);

	return 0;
}

/* The panel may have lost power during the suspend, so it is searched for again. */
static int mtxorb_run_resume(struct mtxorb *mo, void *arg)
{
	if (mtxorb_is(mo, MTXORB_SUSPENDED))
		mtxorb_set_status(mo, MTXORB_OFFLINE);

	return 0;
}

static int mtxorb_suspend(struct device *dev)
{
	mtxorb_call_uninterruptible(dev_get_drvdata(dev), mtxorb_run_suspend);

	return 0;
}

/* The second callback must not queue up behind the search that the first has started. */
static int mtxorb_resume(struct device *dev)
{
	struct mtxorb *mo = dev_get_drvdata(dev);

	if (mtxorb_is(mo, MTXORB_SUSPENDED))
		mtxorb_call_uninterruptible(mo, mtxorb_run_resume);

	return 0;
}

DEFINE_SIMPLE_DEV_PM_OPS(mtxorb_pm_ops, mtxorb_suspend, mtxorb_resume);

static int mtxorb_run_shutdown(struct mtxorb *mo, void *arg)
{
	mtxorb_stack_remove_all(mo);
	mtxorb_loans_end_all(mo);

	/* The next driver could not even identify a panel that is left locked. */
	mtxorb_data_locks_lift(mo);
	mtxorb_outputs_come_to_rest(mo);
	if (mtxorb_is(mo, MTXORB_ONLINE))
		mtxorb_update_now(mo);
	mtxorb_set_status(mo, MTXORB_GONE);
	wake_up_interruptible(&mo->display.restacked);

	return 0;
}

/* Once this returns, the transport is not called again. */
int mtxorb_shutdown(struct device *dev)
{
	struct mtxorb *mo = dev_get_drvdata(dev);

	WRITE_ONCE(mo->stopping, true);
	mtxorb_call_uninterruptible(mo, mtxorb_run_shutdown);

	return 0;
}
