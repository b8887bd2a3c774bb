/* SPDX-License-Identifier: GPL-2.0 */
/* Every difference between the kernels that the driver supports, 6.1 and up. */
#ifndef MTXORB_COMPAT_H
#define MTXORB_COMPAT_H

#include <linux/types.h>
#include <linux/version.h>

#define MTXORB_SINCE(major, minor)	(KERNEL_VERSION(major, minor, 0) <= LINUX_VERSION_CODE)

#if MTXORB_SINCE(6, 4)
#include <linux/hex.h>
#endif

/* What serdev's receive_buf() returns */
#if MTXORB_SINCE(6, 9)
#define mtxorb_serdev_count_t	size_t
#elif MTXORB_SINCE(6, 8)
#define mtxorb_serdev_count_t	ssize_t
#else
#define mtxorb_serdev_count_t	int
#endif

/* What a line discipline's receive_buf() takes */
#if MTXORB_SINCE(6, 6)
#define mtxorb_tty_flag_t	u8
#define mtxorb_tty_count_t	size_t
#else
#define mtxorb_tty_flag_t	char
#define mtxorb_tty_count_t	int
#endif

/* The member of struct i2c_driver that takes the client alone */
#if MTXORB_SINCE(6, 3)
#define mtxorb_i2c_probe_member	probe
#else
#define mtxorb_i2c_probe_member	probe_new
#endif

/* What a gpiochip's set() returns */
#if MTXORB_SINCE(6, 17)
#define mtxorb_gpio_set_t	int
#else
#define mtxorb_gpio_set_t	void
#endif

#endif
