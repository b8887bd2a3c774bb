# SPDX-License-Identifier: GPL-2.0
"""The rig passes over one leak of gpiolib's own, and over nothing else in a kernel's log."""

import unittest

from rig.guest.qemu import first_complaint

BOOT = "[    0.000000] Booting Linux\n"


def leak(*functions):
    return ("unreferenced object 0xffff000006f9b700 (size 32):\n  backtrace (crc 7ff222d9):\n"
            + "".join(f"    {function}+0x30/0x40\n" for function in functions))


LABEL = leak("kmemleak_alloc", "desc_set_label", "gpiod_request", "linereq_create", "gpio_ioctl")


class Complaints(unittest.TestCase):
    def test_the_label_of_a_line_that_a_program_held_is_no_complaint(self):
        self.assertEqual(first_complaint(LABEL + LABEL + BOOT), "")

    def test_nor_is_the_label_of_a_line_that_an_led_held(self):
        label = leak("desc_set_label", "gpiod_set_consumer_name", "gpio_led_probe")
        self.assertEqual(first_complaint(label + BOOT), "")

    def test_any_other_complaint_beside_it_is_found(self):
        for other in (leak("kmemleak_alloc", "mtxorb_gpio_register"),
                      leak("desc_set_label", "gpiod_request", "mtxorb_gpio_register"),
                      "[    1.000000] WARNING: CPU: 0\n"):
            for log in LABEL + other, other + LABEL:
                self.assertEqual(first_complaint(log + BOOT), other + BOOT)
