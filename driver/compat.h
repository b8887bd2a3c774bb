/* SPDX-License-Identifier: GPL-2.0 */
/* Hides the API differences between the supported kernels, which are 6.1 and later. */
#ifndef MTXORB_COMPAT_H
#define MTXORB_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/types.h>
#include <linux/version.h>

#define MTXORB_SINCE(major, minor)	(KERNEL_VERSION(major, minor, 0) <= LINUX_VERSION_CODE)

#if MTXORB_SINCE(6, 4)
#include <linux/hex.h>
#endif

/* The return type of serdev's receive_buf() */
#if MTXORB_SINCE(6, 9)
#define mtxorb_serdev_count_t	size_t
#elif MTXORB_SINCE(6, 8)
#define mtxorb_serdev_count_t	ssize_t
#else
#define mtxorb_serdev_count_t	int
#endif

/* The types of the flag and count parameters of a line discipline's receive_buf() */
#if MTXORB_SINCE(6, 6)
#define mtxorb_tty_flag_t	u8
#define mtxorb_tty_count_t	size_t
#else
#define mtxorb_tty_flag_t	char
#define mtxorb_tty_count_t	int
#endif

/* The probe member of struct i2c_driver whose only parameter is the client */
#if MTXORB_SINCE(6, 3)
#define mtxorb_i2c_probe_member	probe
#else
#define mtxorb_i2c_probe_member	probe_new
#endif

/* The return type of a gpio_chip's set() */
#if MTXORB_SINCE(6, 17)
#define mtxorb_gpio_set_t	int
#else
#define mtxorb_gpio_set_t	void
#endif

/* Prepares a timer that takes absolute times of the monotonic clock. */
static inline void mtxorb_hrtimer_setup(struct hrtimer *timer,
					enum hrtimer_restart (*function)(struct hrtimer *timer))
{
#if MTXORB_SINCE(6, 13)
	hrtimer_setup(timer, function, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
#else
	hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	timer->function = function;
#endif
}

#endif
