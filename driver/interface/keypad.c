// SPDX-License-Identifier: GPL-2.0
/* The keypad as an input device. keys.c reports the keys, and a key's letter is its scan code. */

#include <linux/input.h>
#include <linux/moduleparam.h>

#include "../mtxorb.h"

#define VENDOR_ID	0x1b3d

/*
 * evdev gives each reader room for eight packets, and a tap is six events. A serial port can
 * deliver many keys before the reader gets to run, so claim a size that makes room for 340 taps.
 */
#define EVENTS_PER_PACKET	256

/* With console_keys, this code attracts the console whatever the keymap. Then it is withdrawn. */
#define CONSOLE_BAIT		KEY_UNKNOWN

static bool console_keys;
module_param(console_keys, bool, 0644);
MODULE_PARM_DESC(console_keys, "let a new panel's keys type on the text console (default: N)");

/*
 * A front panel must be no way into a console. The console binds to a device that has any code
 * below BTN_MISC when it is registered, and then types whatever the keys are remapped to. No flag
 * keeps it away, so those codes are declared only after the registration, or when the device is
 * opened if that comes first.
 */
static void mtxorb_keypad_declare(struct mtxorb *mo, struct input_dev *input, u16 lowest_code)
{
	unsigned int key;

	spin_lock_irq(&input->event_lock);
	__clear_bit(CONSOLE_BAIT, input->keybit);
	for (key = 0; key < MTXORB_KEYS; key++) {
		u16 code = mtxorb_key_code(&mo->interfaces.keypad, key);

		if (code != KEY_RESERVED && code >= lowest_code)
			__set_bit(code, input->keybit);
	}
	spin_unlock_irq(&input->event_lock);
}

static int mtxorb_keypad_open(struct input_dev *input)
{
	struct mtxorb *mo = input_get_drvdata(input);

	mtxorb_keypad_declare(mo, input, 0);
	WRITE_ONCE(mo->keys_open, true);
	mtxorb_keys_wanted(mo);

	return 0;
}

static void mtxorb_keypad_close(struct input_dev *input)
{
	struct mtxorb *mo = input_get_drvdata(input);

	WRITE_ONCE(mo->keys_open, false);
}

static void mtxorb_keypad_describe(struct mtxorb *mo, struct input_dev *input)
{
	struct mtxorb_keypad *keypad = &mo->interfaces.keypad;

	snprintf(keypad->name, sizeof(keypad->name), "Matrix Orbital %s keypad", mo->model->name);
	snprintf(keypad->phys, sizeof(keypad->phys), "mtxorb%d/input0", mo->index);
	input->name = keypad->name;
	input->phys = keypad->phys;
	input->id.bustype = mo->link.transport->bustype;
	input->id.vendor = VENDOR_ID;
	input->id.product = mo->model->types[0];
	input->dev.parent = &mo->dev;
	input->open = mtxorb_keypad_open;
	input->close = mtxorb_keypad_close;
	input->keycode = keypad->keymap;
	input->keycodesize = sizeof(keypad->keymap[0]);
	input->keycodemax = ARRAY_SIZE(keypad->keymap);
	input_set_drvdata(input, mo);

	input_set_events_per_packet(input, EVENTS_PER_PACKET);
	input_set_capability(input, EV_MSC, MSC_SCAN);
	__set_bit(EV_REP, input->evbit);
	__set_bit(EV_KEY, input->evbit);
	mtxorb_keypad_declare(mo, input, BTN_MISC);
	if (READ_ONCE(console_keys))
		__set_bit(CONSOLE_BAIT, input->keybit);
}

int mtxorb_keypad_register(struct mtxorb *mo)
{
	struct mtxorb_keypad *keypad = &mo->interfaces.keypad;
	struct input_dev *input;
	int ret;

	if (!mtxorb_has(mo, MTXORB_HAS_KEYPAD))
		return 0;

	input = input_allocate_device();
	if (!input)
		return -ENOMEM;
	mtxorb_keypad_describe(mo, input);

	/* Set the pointer before registering, so that the first reader misses no key. */
	mutex_lock(&mo->link.lock);
	keypad->input = input;
	mutex_unlock(&mo->link.lock);

	ret = input_register_device(input);
	if (!ret) {
		mtxorb_keypad_declare(mo, input, 0);
		return 0;
	}

	mutex_lock(&mo->link.lock);
	keypad->input = NULL;
	keypad->held = 0;
	keypad->down = 0;
	mutex_unlock(&mo->link.lock);
	input_free_device(input);

	return ret;
}

/* The panel is already gone, so no key is down and no more key events can arrive. */
void mtxorb_keypad_unregister(struct mtxorb *mo)
{
	if (mo->interfaces.keypad.input)
		input_unregister_device(mo->interfaces.keypad.input);
}
