/* SPDX-License-Identifier: GPL-2.0 */
/* A panel's life, power management and options, for the transports. */
#ifndef MTXORB_CORE_H
#define MTXORB_CORE_H

#include <linux/mod_devicetable.h>

#include "../mtxorb.h"

/* device.c. A transport creates a panel, opens its port and starts it; then it does the reverse. */
int mtxorb_core_init(void);
void mtxorb_core_exit(void);
struct mtxorb *mtxorb_create(struct device *parent, const char *port_name,
			     const struct mtxorb_transport *transport, void *bus,
			     const struct mtxorb_config *config);
int mtxorb_start(struct mtxorb *mo, unsigned long timeout);
void mtxorb_stop(struct mtxorb *mo);
struct mtxorb *devm_mtxorb_create(struct device *parent, const struct mtxorb_transport *transport,
				  void *bus, const struct mtxorb_config *config);
int devm_mtxorb_start(struct device *parent, struct mtxorb *mo);

/* debts.c */
void mtxorb_debts_identify(struct mtxorb *mo);
void mtxorb_debts_leave(struct mtxorb *mo);
void mtxorb_debts_inherit(struct mtxorb *mo);

/* power.c */
extern const struct dev_pm_ops mtxorb_pm_ops;
int mtxorb_shutdown(struct device *dev);

/* consumers.c, which is built only with CONFIG_OF */
bool mtxorb_outputs_have_consumers(struct device *dev);

/* attach.c */
int mtxorb_read_attach(const void __user *from, struct mtxorb_config *config);

/* properties.c */
extern const struct of_device_id mtxorb_of_match[];
int mtxorb_read_properties(struct device *dev, struct mtxorb_config *config);

#endif
