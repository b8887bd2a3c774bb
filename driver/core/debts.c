// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps the outputs that are still owed to a panel which has gone, until that panel is back. A USB
 * adapter can drop off the bus while the panel keeps its power, and with it a closed relay.
 */

#include <linux/usb.h>

#include "core.h"

/* A panel that never returns must not cost memory for ever, so the oldest debt makes room. */
#define MAX_DEBTS	32

struct mtxorb_debt {
	char identity[MTXORB_IDENTITY_SIZE];
	const char *model_name;
	unsigned long owed;	/* mask of outputs; 0 if this entry is free */
	unsigned long on;
};

static DEFINE_MUTEX(mtxorb_debts_lock);	/* guards the two variables below */
static struct mtxorb_debt mtxorb_debts[MAX_DEBTS];
static unsigned int mtxorb_next_debt;

/*
 * A USB port may return under another name, and in another socket. So behind USB a panel is known
 * by the adapter's serial number, or failing that by the socket.
 */
void mtxorb_debts_identify(struct mtxorb *mo)
{
	struct device *dev = mo->dev.parent;
	struct usb_device *usb;

	while (dev && !(dev->type && dev->type->name && !strcmp(dev->type->name, "usb_interface")))
		dev = dev->parent;
	if (!dev) {
		strscpy(mo->identity, mo->port_name, sizeof(mo->identity));
		return;
	}

	/* One adapter may have several interfaces, whose names end in ":1.0", ":1.1" and so on. */
	usb = interface_to_usbdev(to_usb_interface(dev));
	snprintf(mo->identity, sizeof(mo->identity), "%s:%x:%s", strchrnul(dev_name(dev), ':'),
		 mo->port.i2c ? mo->port.speed_or_address : 0, usb->serial ?: dev_name(&usb->dev));
}

/* Call this once the panel is gone. */
void mtxorb_debts_leave(struct mtxorb *mo)
{
	struct mtxorb_debt debt = { };

	spin_lock_irq(&mo->settings.lock);
	debt.owed = mo->settings.owed;
	debt.on = mo->settings.outputs;
	spin_unlock_irq(&mo->settings.lock);
	if (!debt.owed)
		return;

	strscpy(debt.identity, mo->identity, sizeof(debt.identity));
	debt.model_name = mo->model->name;

	mutex_lock(&mtxorb_debts_lock);
	mtxorb_debts[mtxorb_next_debt++ % MAX_DEBTS] = debt;
	mutex_unlock(&mtxorb_debts_lock);
}

/* Call this once the model is known. A debt to another model in the same place stays. */
void mtxorb_debts_inherit(struct mtxorb *mo)
{
	struct mtxorb_debt *debt;
	unsigned int output;

	mutex_lock(&mtxorb_debts_lock);
	for (debt = mtxorb_debts; debt < mtxorb_debts + MAX_DEBTS; debt++) {
		if (debt->model_name != mo->model->name || strcmp(debt->identity, mo->identity))
			continue;

		for_each_set_bit(output, &debt->owed, MTXORB_GPOS)
			mtxorb_output_set(mo, output, test_bit(output, &debt->on),
					  MTXORB_SWITCH_OWED);
		debt->owed = 0;
	}
	mutex_unlock(&mtxorb_debts_lock);
}
