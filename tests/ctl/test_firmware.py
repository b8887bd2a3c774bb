# SPDX-License-Identifier: GPL-2.0
"""Panels whose firmware is old, or is particular about I2C."""

from ways import Attached, Bound, Bus, Port, on


@on(Bus, Bound)
class OnI2c:
    def check_transfers(self, reading):
        self.plug("LK204-25", f"reading i2c-transfers {reading}", "feed fe58")
        self.ctl("print 'a line of 20 letters'")
        self.assertEqual(self.rows(), ["a line of 20 letters", "", "", ""])
        self.expect(violation="", eeprom_writes=0)

        self.start("keys --count 2", "Press keys")
        self.emu.do("tap B")
        self.emu.do("tap E")
        self.assertEqual(self.result(), "B KEY_MACRO2 down\nB KEY_MACRO2 up\n"
                                        "E KEY_MACRO5 down\nE KEY_MACRO5 up\n")

        self.store("customer --store 0123456789abcdef", 1)
        self.expect(customer=b"0123456789abcdef".hex())
        self.assertEqual(self.ctl("customer"), "0123456789abcdef\n")

    def test_a_panel_that_takes_one_byte_in_each_transfer(self):
        self.check_transfers("single")

    def test_a_panel_that_wants_each_command_in_one_transfer(self):
        self.check_transfers("whole")

    def test_a_panel_that_acknowledges_bytes_and_drops_them(self):
        self.plug("LK204-25", "reading i2c-transfers lossy")
        self.ctl("print 'a line of 20 letters'")
        self.assertEqual(self.rows(), ["a line of 20 letters", "", "", ""])
        self.emu.do("reset-counters")
        self.ctl("customer --store 0123456789abcdef")
        self.expect(customer=b"0123456789abcdef".hex())
        self.take_stores(1, after_garbage=True)

    def test_a_flag_in_bit_0_does_not_turn_b_into_c(self):
        self.plug("LK204-25", "reading key-more-bit low")
        self.start("keys --count 1", "Press keys")
        self.emu.do("tap B")
        self.assertEqual(self.result(), "B KEY_MACRO2 down\nB KEY_MACRO2 up\n")


@on(Port, Attached)
class OnSerial:
    def test_old_firmware_keeps_its_speed(self):
        self.plug("LK202-25 firmware=4.9")
        self.refused("speed 9600", "cannot do this with firmware 4.9")
        self.expect(speed=19200)
        self.assertEqual(self.emu.do("count 39"), "0")
