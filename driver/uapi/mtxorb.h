/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/* The driver's ioctls. Documentation/ioctl.md describes them. */
#ifndef _UAPI_MTXORB_H
#define _UAPI_MTXORB_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define MTXORB_IOC_TYPE			0xfe

#define MTXORB_ATTACH_ROM_JAPANESE	0x01
#define MTXORB_ATTACH_ROM_EUROPEAN	0x02
#define MTXORB_ATTACH_LED_NORMAL	0x04
#define MTXORB_ATTACH_LED_INVERTED	0x08
#define MTXORB_ATTACH_RGB		0x10
#define MTXORB_ATTACH_NO_W1		0x20
#define MTXORB_ATTACH_WRITE_ONLY	0x40
#define MTXORB_ATTACH_KEEP_SCREEN	0x80
#define MTXORB_ATTACH_VFD_BRIGHTEST_0	0x100
#define MTXORB_ATTACH_VFD_BRIGHTEST_3	0x200
#define MTXORB_ATTACH_SIZE(columns, rows)	((__u32)(columns) << 16 | (__u32)(rows) << 24)

/**
 * struct mtxorb_attach - describes the panel on a serial port
 * @model: the model's name, or an empty string to detect the model
 * @speed: the speed in bits per second, or 0 to try 19200 and then the other standard speeds
 * @flags: MTXORB_ATTACH_* flags, for properties that the driver cannot detect
 */
struct mtxorb_attach {
	char model[24];
	__u32 speed;
	__u32 flags;
};

/* Attaches a panel to a tty with the driver's line discipline. Returns the N of /dev/mtxorbN. */
#define MTXORB_IOC_ATTACH	_IOW(MTXORB_IOC_TYPE, 0x01, struct mtxorb_attach)

#define MTXORB_MESSAGE_REMEMBER		0x01
#define MTXORB_MESSAGE_CODES		0x02
#define MTXORB_MESSAGE_UNTIL_CLOSE	0x04
#define MTXORB_MESSAGE_REST		0x08

/**
 * struct mtxorb_message - one panel command, as described in the vendor's manuals
 * @flags: MTXORB_MESSAGE_REMEMBER also stores the setting that the command
 *	makes. With MTXORB_MESSAGE_CODES, @bytes are ROM codes to show instead.
 *	With MTXORB_MESSAGE_UNTIL_CLOSE, the command lasts until the file closes.
 *	With MTXORB_MESSAGE_REST, the command names an output's resting state.
 * @length: the number of bytes used in @bytes
 * @bytes: 0xfe, the opcode and its arguments
 * @reply: receives the panel's reply
 */
struct mtxorb_message {
	__u32 flags;
	__u32 length;
	__u8 bytes[168];
	__u8 reply[16];
};

/* Runs a command. /dev/mtxorbN must be open for writing. Returns the length of the reply. */
#define MTXORB_IOC_COMMAND	_IOWR(MTXORB_IOC_TYPE, 0x02, struct mtxorb_message)

#define MTXORB_MIN_PRIORITY	1
#define MTXORB_MAX_PRIORITY	100
#define MTXORB_MAX_SCREENS	64

/* Gives the open file a screen of its own, with the priority that the argument points to. */
#define MTXORB_IOC_SCREEN	_IOW(MTXORB_IOC_TYPE, 0x03, __u32)

/* Gets the CLOCK_MONOTONIC nanoseconds since when the file's screen is shown, or 0 if covered. */
#define MTXORB_IOC_SHOWN	_IOR(MTXORB_IOC_TYPE, 0x04, __u64)

/**
 * struct mtxorb_pulse - switches an output for a while
 * @output: the output's number, from 1
 * @on: the state during the pulse, 0 or 1. Afterwards the output has the other state.
 * @ms: the duration in milliseconds, at least 1
 */
struct mtxorb_pulse {
	__u32 output;
	__u32 on;
	__u32 ms;
};

/* Begins a pulse, which the driver ends on time, or sooner if the file closes. */
#define MTXORB_IOC_PULSE	_IOW(MTXORB_IOC_TYPE, 0x05, struct mtxorb_pulse)

#define MTXORB_KEY_RELEASED	0
#define MTXORB_KEY_PRESSED	1
#define MTXORB_KEY_REPEATED	2

/**
 * struct mtxorb_key - one record of the descriptor that MTXORB_IOC_KEYS returns
 * @letter: the panel's name for the key, from 'A' to 'Y'
 * @state: MTXORB_KEY_RELEASED, MTXORB_KEY_PRESSED or MTXORB_KEY_REPEATED
 * @code: the KEY_* code that the keymap gives the key
 */
struct mtxorb_key {
	__u8 letter;
	__u8 state;
	__u16 code;
};

#define MTXORB_KEYS_SECRET	0x01
#define MTXORB_KEYS_GRAB	0x02

/*
 * Returns a new descriptor, from which the keys of the file's screen are read. The argument points
 * to the MTXORB_KEYS_* flags.
 */
#define MTXORB_IOC_KEYS		_IOW(MTXORB_IOC_TYPE, 0x06, __u32)

/**
 * struct mtxorb_keymap - what the keys report
 * @codes: the KEY_* code of each key, from 'A' to 'Y'
 */
struct mtxorb_keymap {
	__u16 codes[25];
};

#define MTXORB_IOC_KEYMAP	_IOR(MTXORB_IOC_TYPE, 0x07, struct mtxorb_keymap)

#endif
