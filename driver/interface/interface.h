/* SPDX-License-Identifier: GPL-2.0 */
/* The user-visible interfaces of a panel, with one file for each kernel subsystem. */
#ifndef MTXORB_INTERFACE_H
#define MTXORB_INTERFACE_H

#include "../state/state.h"

/**
 * struct mtxorb_keypad - the keys that are down, and the input device
 * @listener: receives the key events
 * @watch: runs on the worker while keys are down, to release stuck keys and ping the panel
 * @repeat: runs on the worker to repeat the last key that was pressed, for the readers
 * @name: the input device's name
 * @phys: the input device's physical path
 * @keymap: the KEY_* code for each scan code
 * @input: the input device, or NULL before it is registered; guarded by link.lock
 * @held: mask of the keys whose release the panel still owes; guarded by link.lock. Besides @down,
 *	these are a key that only switched the lights on, and keys held past the time limit.
 * @second_press: the last code if it pressed a key in @held again, else 0; guarded by link.lock
 * @down: mask of the keys that are reported as down; guarded by link.lock
 * @down_in_input: mask of those whose press the input device has got; guarded by link.lock
 * @last_pressed: the index of the key that repeats while it is down; guarded by link.lock
 * @since: for each key, the time of its press in jiffies; guarded by link.lock
 * @codes: for each key, the code of its press, which a new keymap leaves; guarded by link.lock
 */
struct mtxorb_keypad {
	struct notifier_block listener;
	struct delayed_work watch;
	struct delayed_work repeat;
	char name[48];
	char phys[24];
	u16 keymap[MTXORB_SCAN_CODES];
	struct input_dev *input;
	unsigned long held;
	u8 second_press;
	unsigned long down;
	unsigned long down_in_input;
	unsigned int last_pressed;
	unsigned long since[MTXORB_KEYS];
	u16 codes[MTXORB_KEYS];
};

/* Returns the KEY_* code of @key, which counts from 0. EVIOCSKEYCODE may change it any time. */
static inline u16 mtxorb_key_code(const struct mtxorb_keypad *keypad, unsigned int key)
{
	return READ_ONCE(keypad->keymap[MTXORB_KEY_FIRST + key]);
}

/**
 * struct mtxorb_interfaces - a panel's interfaces; the pointer to an absent one is NULL
 * @count: how many entries of mtxorb_interfaces[] in core/device.c are registered
 * @keypad: the input device
 * @leds: the LED class devices, once all are registered; guarded by mtxorb_leds_lock
 * @rgb: the LED of a tri-colour backlight; guarded by settings.lock
 * @rgb_listener: copies changes of the backlight to @rgb
 * @charlcd_listener: copies changes of the cursor, modes and backlight to the kernel's charlcd
 * @gpio: the gpiochip
 * @w1: the 1-Wire master
 * @nvmem: the nvmem device for the customer data in the panel's EEPROM
 */
struct mtxorb_interfaces {
	unsigned int count;
	struct mtxorb_keypad keypad;
	struct mtxorb_leds *leds;
	struct led_classdev_mc *rgb;
	struct notifier_block rgb_listener;
	struct notifier_block charlcd_listener;
	struct gpio_chip *gpio;
	struct mtxorb_w1 *w1;
	struct nvmem_device *nvmem;
};

/* Each register function registers only the features that the panel's model has. */
int mtxorb_lcd_register(struct mtxorb *mo);
void mtxorb_lcd_unregister(struct mtxorb *mo);
int mtxorb_keypad_register(struct mtxorb *mo);
void mtxorb_keypad_unregister(struct mtxorb *mo);
int mtxorb_leds_register(struct mtxorb *mo);
void mtxorb_leds_unregister(struct mtxorb *mo);
int mtxorb_gpio_register(struct mtxorb *mo);
void mtxorb_gpio_unregister(struct mtxorb *mo);
int mtxorb_w1_register(struct mtxorb *mo);
void mtxorb_w1_unregister(struct mtxorb *mo);
int mtxorb_nvmem_register(struct mtxorb *mo);
void mtxorb_nvmem_unregister(struct mtxorb *mo);
int mtxorb_charlcd_register(struct mtxorb *mo);
void mtxorb_charlcd_unregister(struct mtxorb *mo);

/* keys.c */
void mtxorb_keypad_init(struct mtxorb *mo);

/* key-file.c */
int mtxorb_ioctl_keys(struct mtxorb *mo, struct mtxorb_borrower *borrower, struct file *node,
		      const u32 __user *user);
int mtxorb_ioctl_keymap(struct mtxorb *mo, struct mtxorb_keymap __user *user);

/* lcd-misc.c */
bool mtxorb_lcd_misc_is_registered(void);
int mtxorb_lcd_misc_register(void);
void mtxorb_lcd_misc_set_panel(struct mtxorb *mo);
void mtxorb_lcd_misc_exit(void);

/* w1-slaves.c */
struct w1_master;

void mtxorb_w1_remove_therm_files(struct w1_master *master);

#if IS_ENABLED(CONFIG_LEDS_CLASS)
void mtxorb_leds_follow_holds(struct mtxorb *mo);
#else
static inline void mtxorb_leds_follow_holds(struct mtxorb *mo) { }
#endif

/* chardev.c and ioctl.c */
extern const struct file_operations mtxorb_fops;
int mtxorb_ioctl_command(struct mtxorb *mo, struct mtxorb_borrower *borrower,
			 struct mtxorb_message __user *user);

/* stream.c */
struct mtxorb_stream *mtxorb_stream_alloc(struct mtxorb_borrower *borrower);
ssize_t mtxorb_stream_write(struct mtxorb *mo, struct mtxorb_stream *stream,
			    const char __user *buf, size_t count, bool flow);
void mtxorb_stream_free(struct mtxorb *mo, struct mtxorb_stream *stream);

/* sysfs/ */
extern const struct attribute_group mtxorb_panel_group;
extern const struct attribute_group mtxorb_settings_group;
extern const struct attribute_group mtxorb_statistics_group;

#endif
