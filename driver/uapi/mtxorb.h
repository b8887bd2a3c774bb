/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/* The driver's ioctls. Documentation/ioctl.md describes them. */
#ifndef _UAPI_MTXORB_H
#define _UAPI_MTXORB_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define MTXORB_IOC_TYPE			0xfe

#define MTXORB_ATTACH_ROM_JAPANESE	(1U << 0)
#define MTXORB_ATTACH_ROM_EUROPEAN	(1U << 1)
#define MTXORB_ATTACH_LED_NORMAL	(1U << 2)
#define MTXORB_ATTACH_LED_INVERTED	(1U << 3)
#define MTXORB_ATTACH_RGB		(1U << 4)
#define MTXORB_ATTACH_NO_W1		(1U << 5)

/**
 * struct mtxorb_attach - the module on a serial port
 * @model: its name, or empty to go by what it answers
 * @speed: in bits a second, or 0 for 19200
 * @flags: MTXORB_ATTACH_*: what cannot be detected
 */
struct mtxorb_attach {
	char model[24];
	__u32 speed;
	__u32 flags;
};

/* On a tty that has the driver's line discipline. Returns the N of /dev/mtxorbN. */
#define MTXORB_IOC_ATTACH	_IOW(MTXORB_IOC_TYPE, 0x01, struct mtxorb_attach)

#endif
