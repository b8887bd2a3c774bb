// SPDX-License-Identifier: GPL-2.0
/*
 * A line discipline from outside the kernel's tree has no number of its own, so another driver may
 * have the same one. tty_register_ldisc() would replace that driver without a word, and the tty
 * core says which numbers are taken only through /proc.
 */

#include <linux/fs.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "transport.h"

/* Returns false if the number is free, or if /proc is not there to ask. */
bool mtxorb_ldisc_number_is_taken(int number)
{
	struct file *file = filp_open("/proc/tty/ldiscs", O_RDONLY, 0);
	char *list, line_end[16];
	bool taken;
	loff_t pos = 0;

	if (IS_ERR(file))
		return false;

	/* Each line is a name, blanks and a number. */
	snprintf(line_end, sizeof(line_end), " %d\n", number);
	list = kzalloc(PAGE_SIZE, GFP_KERNEL);
	taken = list && kernel_read(file, list, PAGE_SIZE - 1, &pos) > 0 && strstr(list, line_end);
	kfree(list);
	filp_close(file, NULL);

	return taken;
}
