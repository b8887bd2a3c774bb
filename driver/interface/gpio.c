// SPDX-License-Identifier: GPL-2.0
/* Exposes the panel's general-purpose outputs as a gpiochip. */

#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "../mtxorb.h"

static const char * const mtxorb_gpio_names[MTXORB_GPOS] = {
	"GPO1", "GPO2", "GPO3", "GPO4", "GPO5", "GPO6",
};

static const struct property_entry mtxorb_gpio_properties[] = {
	PROPERTY_ENTRY_STRING_ARRAY("gpio-line-names", mtxorb_gpio_names),
	{ }
};

/*
 * Where possible, the line names come from a software node or from the overlay, because Linux 6.1
 * looks up gpio_chip.names in every other chip, and oopses on a chip that was unplugged while a
 * program holds it open.
 */
static const struct software_node mtxorb_gpio_node = { .properties = mtxorb_gpio_properties };

/* Serialises adding and removing the shared node, which the core looks up without a reference. */
static DEFINE_MUTEX(mtxorb_gpio_node_lock);

static int mtxorb_gpio_hold(struct gpio_chip *chip, unsigned int line, bool held)
{
	struct mtxorb *mo = gpiochip_get_data(chip);
	int ret;

	/* Linux 6.1 can free a line while the chip is being removed, and clears the data first. */
	if (!mo)
		return -ENODEV;

	ret = mtxorb_output_hold(mo, line, held);
	mtxorb_leds_follow_holds(mo);

	return ret;
}

static int mtxorb_gpio_request(struct gpio_chip *chip, unsigned int line)
{
	return mtxorb_gpio_hold(chip, line, true);
}

static void mtxorb_gpio_free(struct gpio_chip *chip, unsigned int line)
{
	mtxorb_gpio_hold(chip, line, false);
}

static int mtxorb_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int mtxorb_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	struct mtxorb *mo = gpiochip_get_data(chip);

	return test_bit(line, &mo->settings.outputs);
}

static int mtxorb_gpio_output(struct gpio_chip *chip, unsigned int line, int value)
{
	struct mtxorb *mo = gpiochip_get_data(chip);
	bool was_known = test_bit(MTXORB_SETTING_OUTPUT + line, &mo->settings.set);
	int ret = mtxorb_output_drive(mo, line, value);

	/* Now that this line's state is known, the LED on the neighbouring line is free again. */
	if (!was_known)
		mtxorb_leds_follow_holds(mo);

	return ret;
}

static mtxorb_gpio_set_t mtxorb_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	return (mtxorb_gpio_set_t)mtxorb_gpio_output(chip, line, value);
}

/* Whether the device tree lets other nodes use the outputs, through the panel's own node */
static bool mtxorb_gpio_is_described(struct mtxorb *mo)
{
	return mo->dev.parent && device_property_present(mo->dev.parent, "gpio-controller");
}

static void mtxorb_gpio_remove_node(struct mtxorb *mo)
{
	mutex_lock(&mtxorb_gpio_node_lock);
	device_remove_software_node(&mo->dev);
	mutex_unlock(&mtxorb_gpio_node_lock);
}

/*
 * The software node must not be added to the parent. The I2C core takes it off a client before it
 * unbinds the driver, and the gpiochip's reference to the node would then never be dropped.
 */
static int mtxorb_gpio_add_described(struct mtxorb *mo, struct gpio_chip *chip)
{
	chip->fwnode = dev_fwnode(mo->dev.parent);
	if (!device_property_present(mo->dev.parent, "gpio-line-names"))
		chip->names = mtxorb_gpio_names;

	return gpiochip_add_data(chip, mo);
}

static int mtxorb_gpio_add(struct mtxorb *mo, struct gpio_chip *chip)
{
	int ret;

	mutex_lock(&mtxorb_gpio_node_lock);
	ret = device_add_software_node(&mo->dev, &mtxorb_gpio_node);
	mutex_unlock(&mtxorb_gpio_node_lock);
	if (ret)
		return ret;

	chip->fwnode = dev_fwnode(&mo->dev);
	ret = gpiochip_add_data(chip, mo);
	if (ret)
		mtxorb_gpio_remove_node(mo);

	return ret;
}

int mtxorb_gpio_register(struct mtxorb *mo)
{
	struct gpio_chip *chip;
	int ret;

	if (!mo->model->gpos)
		return 0;

	chip = kzalloc(sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->label = dev_name(&mo->dev);
	chip->parent = &mo->dev;
	chip->owner = THIS_MODULE;
	chip->base = -1;
	chip->ngpio = mo->model->gpos;
	chip->can_sleep = true;
	chip->request = mtxorb_gpio_request;
	chip->free = mtxorb_gpio_free;
	chip->get_direction = mtxorb_gpio_get_direction;
	chip->direction_output = mtxorb_gpio_output;
	chip->get = mtxorb_gpio_get;
	chip->set = mtxorb_gpio_set;

	ret = mtxorb_gpio_is_described(mo) ? mtxorb_gpio_add_described(mo, chip) :
					     mtxorb_gpio_add(mo, chip);
	if (ret)
		kfree(chip);
	else
		mo->interfaces.gpio = chip;

	return ret;
}

void mtxorb_gpio_unregister(struct mtxorb *mo)
{
	if (!mo->interfaces.gpio)
		return;

	gpiochip_remove(mo->interfaces.gpio);
	mtxorb_gpio_remove_node(mo);
	kfree(mo->interfaces.gpio);
}
