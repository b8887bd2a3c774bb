// SPDX-License-Identifier: GPL-2.0
/* Holds the minor of /dev/lcd, as another display's driver would. */

#include <linux/fs.h>
#include <linux/miscdevice.h>
#include <linux/module.h>

static const struct file_operations squatter_fops = {
	.owner = THIS_MODULE,
};

static struct miscdevice squatter = {
	.minor = LCD_MINOR,
	.name = "lcd",
	.fops = &squatter_fops,
};
module_misc_device(squatter);

MODULE_DESCRIPTION("Another owner of /dev/lcd, for tests");
MODULE_LICENSE("GPL");
