// SPDX-License-Identifier: GPL-2.0
/* The general-purpose outputs as a gpiochip. */

#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "mtxorb.h"

static const char * const mtxorb_gpio_names[MTXORB_GPOS] = {
	"GPO1", "GPO2", "GPO3", "GPO4", "GPO5", "GPO6",
};

static int mtxorb_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int mtxorb_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	struct mtxorb *mo = gpiochip_get_data(chip);

	return test_bit(line, &mo->outputs.gpos);
}

static int mtxorb_gpio_send(struct mtxorb *mo, void *arg)
{
	return mtxorb_outputs_send(mo);
}

/* A module that is away gets the value when it is back, so that is no failure. */
static int mtxorb_gpio_output(struct gpio_chip *chip, unsigned int line, int value)
{
	struct mtxorb *mo = gpiochip_get_data(chip);
	int ret = mtxorb_can_command(mo);

	if (ret && ret != -EIO)
		return ret;

	mtxorb_gpo_set(mo, line, value);
	ret = mtxorb_request(mo, mtxorb_gpio_send, NULL);

	return ret == -EINTR || ret == -ENODEV ? ret : 0;
}

static mtxorb_gpio_set_t mtxorb_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	return (mtxorb_gpio_set_t)mtxorb_gpio_output(chip, line, value);
}

int mtxorb_gpio_register(struct mtxorb *mo)
{
	struct device *parent = mo->dev.parent;
	struct gpio_chip *chip;
	int ret;

	chip = kzalloc(sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->label = dev_name(&mo->dev);
	chip->parent = &mo->dev;
	if (parent && device_property_present(parent, "gpio-controller"))
		chip->fwnode = dev_fwnode(parent);
	chip->owner = THIS_MODULE;
	chip->base = -1;
	chip->ngpio = mo->model->gpos;
	chip->names = mtxorb_gpio_names;
	chip->can_sleep = true;
	chip->get_direction = mtxorb_gpio_get_direction;
	chip->direction_output = mtxorb_gpio_output;
	chip->get = mtxorb_gpio_get;
	chip->set = mtxorb_gpio_set;

	ret = gpiochip_add_data(chip, mo);
	if (ret)
		kfree(chip);
	else
		mo->gpio = chip;

	return ret;
}

void mtxorb_gpio_unregister(struct mtxorb *mo)
{
	gpiochip_remove(mo->gpio);
	kfree(mo->gpio);
}
