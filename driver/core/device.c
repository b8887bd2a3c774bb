// SPDX-License-Identifier: GPL-2.0
/*
 * A panel's life: a transport creates it, it is published once its model is known, it is stopped
 * before the transport goes away, and it is freed when the last file is closed.
 */

#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "core.h"

#define MAX_DEVICES	64

static DEFINE_IDA(mtxorb_ida);
static dev_t mtxorb_devt;

static const struct {
	const char *name;
	int (*add)(struct mtxorb *mo);
	void (*remove)(struct mtxorb *mo);
} mtxorb_interfaces[] = {
	{ "/dev/lcd", mtxorb_lcd_register, mtxorb_lcd_unregister },
	{ "the keypad", mtxorb_keypad_register, mtxorb_keypad_unregister },
#if IS_ENABLED(CONFIG_LEDS_CLASS)
	{ "the LEDs", mtxorb_leds_register, mtxorb_leds_unregister },
#endif
#if IS_ENABLED(CONFIG_GPIOLIB)
	{ "the outputs", mtxorb_gpio_register, mtxorb_gpio_unregister },
#endif
#if IS_ENABLED(CONFIG_NVMEM)
	{ "the customer data", mtxorb_nvmem_register, mtxorb_nvmem_unregister },
#endif
#if IS_ENABLED(CONFIG_W1)
	{ "the 1-Wire port", mtxorb_w1_register, mtxorb_w1_unregister },
#endif
};

static void mtxorb_release(struct device *dev)
{
	struct mtxorb *mo = to_mtxorb(dev);

	/* The panel is gone or was never started, so none of these work items can queue another. */
	hrtimer_cancel(&mo->settings.pulse_timer);
	cancel_delayed_work_sync(&mo->delivery.confirm);
	cancel_delayed_work_sync(&mo->health.connect);
	cancel_delayed_work_sync(&mo->health.refresh);
	cancel_delayed_work_sync(&mo->key_poll);
	cancel_delayed_work_sync(&mo->interfaces.keypad.watch);
	cancel_delayed_work_sync(&mo->interfaces.keypad.repeat);
	cancel_delayed_work_sync(&mo->settings.sleep);
	cancel_delayed_work_sync(&mo->settings.flash);
	cancel_delayed_work_sync(&mo->update.settle);
	if (mo->worker)
		destroy_workqueue(mo->worker);
	kvfree(mo);
}

static const struct attribute_group *mtxorb_groups[] = {
	&mtxorb_panel_group, &mtxorb_settings_group, &mtxorb_statistics_group, NULL
};

static struct class mtxorb_class = {
	.name = KBUILD_MODNAME,
	.dev_groups = mtxorb_groups,
	.dev_release = mtxorb_release,
	.shutdown_pre = mtxorb_shutdown,
	.pm = pm_sleep_ptr(&mtxorb_pm_ops),
};

static void mtxorb_publish(struct work_struct *work)
{
	struct mtxorb *mo = container_of(work, struct mtxorb, publish);
	const char *what = "the device";
	int ret;

	/* Programs start when udev announces the panel, and they expect /dev/lcd and the keypad. */
	dev_set_uevent_suppress(&mo->dev, true);
	ret = cdev_device_add(&mo->cdev, &mo->dev);
	if (!ret)
		/* Pairs with the acquire in mtxorb_core_event(). */
		smp_store_release(&mo->published, true);

	while (!ret && mo->interfaces.count < ARRAY_SIZE(mtxorb_interfaces)) {
		what = mtxorb_interfaces[mo->interfaces.count].name;
		ret = mtxorb_interfaces[mo->interfaces.count].add(mo);
		if (!ret)
			mo->interfaces.count++;
	}

	dev_set_uevent_suppress(&mo->dev, false);
	if (mo->published)
		kobject_uevent(&mo->dev.kobj, KOBJ_ADD);

	mo->publish_error = ret;
	if (ret) {
		dev_err(&mo->dev, "cannot register %s: %pe\n", what, ERR_PTR(ret));
		return;
	}

	dev_info(&mo->dev, "%s on %s\n", mo->model->name, mo->port_name);
	kobject_uevent(&mo->dev.kobj, KOBJ_CHANGE);
}

/* Renaming is safe here: so far only the worker logs with the name, and this runs on the worker. */
static void mtxorb_start_publishing(struct mtxorb *mo)
{
	mo->index = ida_alloc_max(&mtxorb_ida, MAX_DEVICES - 1, GFP_KERNEL);
	if (mo->index < 0)
		mo->publish_error = mo->index;
	else
		mo->publish_error = dev_set_name(&mo->dev, "mtxorb%d", mo->index);
	mo->dev.devt = mtxorb_devt + mo->index;
	if (mo->publish_error)
		dev_err(&mo->dev, "cannot number the panel: %pe\n", ERR_PTR(mo->publish_error));
	else
		queue_work(system_long_wq, &mo->publish);
}

static int mtxorb_core_event(struct notifier_block *listener, unsigned long event, void *value)
{
	struct mtxorb *mo = container_of(listener, struct mtxorb, listener);
	bool online = mtxorb_is(mo, MTXORB_ONLINE);
	char *env[2] = { online ? "ONLINE=1" : "ONLINE=0" };

	if (event == MTXORB_EVENT_MODEL) {
		mtxorb_debts_inherit(mo);
		mtxorb_start_publishing(mo);
	}

	if (event == MTXORB_EVENT_STATUS && online != (*(unsigned long *)value == MTXORB_ONLINE) &&
	    /* Pairs with the release in mtxorb_publish(). */
	    !mtxorb_is(mo, MTXORB_GONE) && smp_load_acquire(&mo->published)) {
		sysfs_notify(&mo->dev.kobj, NULL, "online");
		kobject_uevent_env(&mo->dev.kobj, KOBJ_CHANGE, env);
	}

	return NOTIFY_OK;
}

/* The caller drops its reference with put_device(&mo->dev). */
struct mtxorb *mtxorb_create(struct device *parent, const char *port_name,
			     const struct mtxorb_transport *transport, void *bus,
			     const struct mtxorb_config *config)
{
	struct mtxorb *mo;

	mo = kvzalloc(sizeof(*mo), GFP_KERNEL);
	if (!mo)
		return ERR_PTR(-ENOMEM);

	device_initialize(&mo->dev);
	mo->dev.class = &mtxorb_class;
	mo->dev.parent = parent;
	cdev_init(&mo->cdev, &mtxorb_fops);
	mo->cdev.owner = THIS_MODULE;
	mo->index = -1;
	strscpy(mo->port_name, port_name, sizeof(mo->port_name));
	mo->config = *config;
	mutex_init(&mo->customer_lock);
	dev_set_drvdata(&mo->dev, mo);
	INIT_WORK(&mo->publish, mtxorb_publish);
	mtxorb_state_init(mo);
	mtxorb_lights_init(mo);
	mtxorb_pulses_init(mo);
	mtxorb_link_init(mo, transport, bus);
	mtxorb_debts_identify(mo);
	mtxorb_delivery_init(mo);
	mtxorb_update_init(mo);
	mtxorb_keys_init(mo);
	mtxorb_health_init(mo);
	mtxorb_keypad_init(mo);
	mtxorb_subscribe(mo, &mo->listener, mtxorb_core_event);

	/* Messages name the port until the device has its number. */
	mo->worker = alloc_ordered_workqueue("mtxorb-%s", WQ_HIGHPRI, mo->port_name);
	if (!mo->worker || dev_set_name(&mo->dev, "%s", mo->port_name)) {
		put_device(&mo->dev);
		return ERR_PTR(-ENOMEM);
	}

	return mo;
}

/*
 * Gives the panel @timeout jiffies to answer, and returns the N of /dev/mtxorbN. If the panel is
 * silent, this returns an error, but the search goes on until mtxorb_stop().
 */
int mtxorb_start(struct mtxorb *mo, unsigned long timeout)
{
	long left;

	queue_delayed_work(mo->worker, &mo->health.connect, 0);
	left = wait_for_completion_killable_timeout(&mo->health.first_search, timeout);
	if (left <= 0)
		return left ?: -EINPROGRESS;

	flush_work(&mo->publish);
	if (mo->publish_error)
		return mo->publish_error;

	return READ_ONCE(mo->health.error) ?: mo->index;
}

void mtxorb_stop(struct mtxorb *mo)
{
	mtxorb_shutdown(&mo->dev);
	mtxorb_debts_leave(mo);
	cancel_work_sync(&mo->publish);

	while (mo->interfaces.count)
		mtxorb_interfaces[--mo->interfaces.count].remove(mo);
	if (mo->published)
		cdev_device_del(&mo->cdev, &mo->dev);
	if (mo->index >= 0)
		ida_free(&mtxorb_ida, mo->index);
}

static void mtxorb_put_action(void *dev)
{
	put_device(dev);
}

static void mtxorb_stop_action(void *mo)
{
	mtxorb_stop(mo);
}

struct mtxorb *devm_mtxorb_create(struct device *parent, const struct mtxorb_transport *transport,
				  void *bus, const struct mtxorb_config *config)
{
	struct mtxorb *mo = mtxorb_create(parent, dev_name(parent), transport, bus, config);
	int ret;

	if (IS_ERR(mo))
		return mo;

	dev_set_drvdata(parent, mo);
	ret = devm_add_action_or_reset(parent, mtxorb_put_action, &mo->dev);

	return ret ? ERR_PTR(ret) : mo;
}

/*
 * Silence is no failure here: a permanently wired panel may be powered up later. A silent panel
 * must not delay the boot either, so wait only as long as a working panel takes to answer.
 */
int devm_mtxorb_start(struct device *parent, struct mtxorb *mo)
{
	unsigned long patience = msecs_to_jiffies(2 * mtxorb_reply_ms());
	int ret;

	/* A device that waits for the gpiochip is retried only when a probe ends. */
	if (IS_ENABLED(CONFIG_OF) && mtxorb_outputs_have_consumers(parent))
		patience = MAX_SCHEDULE_TIMEOUT;

	ret = mtxorb_start(mo, patience);
	if (ret < 0 && ret == READ_ONCE(mo->publish_error)) {
		mtxorb_stop(mo);
		return ret;
	}

	return devm_add_action_or_reset(parent, mtxorb_stop_action, mo);
}

int mtxorb_core_init(void)
{
	int ret;

	ret = alloc_chrdev_region(&mtxorb_devt, 0, MAX_DEVICES, KBUILD_MODNAME);
	if (ret)
		return ret;

	ret = class_register(&mtxorb_class);
	if (ret)
		unregister_chrdev_region(mtxorb_devt, MAX_DEVICES);

	return ret;
}

void mtxorb_core_exit(void)
{
	mtxorb_lcd_misc_exit();
	class_unregister(&mtxorb_class);
	unregister_chrdev_region(mtxorb_devt, MAX_DEVICES);
	ida_destroy(&mtxorb_ida);
}
