# SPDX-License-Identifier: GPL-2.0
"""list, info, get, detect, keys and sensors."""

import json

from rig.guest.i2c_bridge import Expander
from ways import EVERY_WAY, Attached, Bound, Bus, Port, booted_guest, on


@on(*EVERY_WAY)
class Look:
    def test_info_list_and_get_say_what_it_is(self):
        self.plug("LK162A-4T")
        info = json.loads(self.ctl("info --json"))
        self.assertEqual(json.loads(self.ctl("list --json")), [info])
        self.assertIn(info.pop("port"), self.ctl("list"))
        self.assertEqual(info, {
            "model": "LK162A-4T", "firmware": "8.4", "columns": 16, "rows": 2, "rom": "european",
            "gpos": 2, "leds": 3, "speed": None if self.i2c else 19200, "online": True,
            "address": "0x28" if self.i2c else None, "screens": 0 if self.driver else None,
            "device": "/dev/mtxorb0" if self.driver else None})
        self.assertIn("model     LK162A-4T\nfirmware  8.4\n", self.ctl("info"))
        self.assertEqual(self.ctl("get Columns"), "16\n")
        self.assertIn("\nrows=2\n", self.ctl("get"))
        self.refused("sensors", "not available on the LK162A-4T")
        if not self.driver:
            self.assertEqual(self.rows(), [" Matrix Orbital", "   LK162A-4T"])
            self.refused("get contrast", "needs the kernel driver", 1)

    def test_late_answers_are_not_taken_for_each_other(self):
        # This firmware's byte is the type of another model.
        self.plug("LK202-25")
        for delay in (220,) if self.driver else (85, 220, 310):
            self.disconnect()
            self.emu.do(f"fault late {delay} 99")
            self.connect()
            self.assertIn("LK202-25, firmware 5.7", self.ctl("list"), delay)
            self.emu.do("fault none")

    def test_keys_are_named_and_learnt(self):
        self.plug("LK204-7T-1U", "feed fe4f")
        self.start("keys --count 2", "Press keys")
        self.emu.do("tap B")
        self.emu.do("tap E")
        self.assertEqual(self.result(), "B KEY_UP down\nB KEY_UP up\nE KEY_OK down\nE KEY_OK up\n")

        for name, keymap in (
                ("hwdb", "evdev:name:Matrix Orbital LK204-7T-1U keypad:*\n"
                         " KEYBOARD_KEY_41=f1\n KEYBOARD_KEY_48=select\n"),
                ("overlay", "linux,keymap = <0x0000003b> /* KEY_F1 */,\n"
                            "\t<0x01020161> /* KEY_SELECT */;\n")):
            self.start(f"keys --learn --format {name} select up KEY_F1",
                       "KEY_SELECT")
            for letter in "HHA":
                self.emu.do(f"tap {letter}")
            self.assertEqual(self.result(), keymap)

    def test_sensors_are_listed_with_their_temperatures(self):
        self.plug("LK202-25", "w1 add ds18b20 000000000002", "w1 temp 000000000002 -10125",
                  "w1 add ds18b20 000000000001", "w1 add ds2401 0000000000aa")
        self.assertEqual(self.ctl("sensors"), "01-0000000000aa\n28-000000000001 25.000 C\n"
                                              "28-000000000002 -10.125 C\n")


@on(Attached, Bound)
class ThroughTheDriver:
    def test_naming_its_port_goes_through_the_driver(self):
        self.plug()
        where = "--i2c 0:0x28" if self.i2c else "--port /dev/ttyS1"
        self.ctl(f"print {where} one")
        self.ctl("print --device /dev/lcd --at 5,1 two")
        self.assertEqual(self.sh("head -n 1 /dev/mtxorb0").rstrip(), "one two")
        self.assertIn("/dev/mtxorb0: LK204-7T-1U", self.ctl(f"detect {where}"))
        self.refused("info --device /dev/null", "not one of the driver's panels")
        self.refused("clear --model LK202-25", "as an LK204-7T-1U")


@on(Attached)
class Several:
    def test_one_must_be_named(self):
        self.plug()
        self.addCleanup(Bound.disconnect, self)
        Bound.connect(self)
        self.assertEqual(len(json.loads(self.ctl("list --json"))), 2)
        self.refused("clear", "--device")
        self.assertIn("/dev/i2c-0 at 0x28", self.ctl("list --device /dev/mtxorb1"))


@on(Port)
class Speeds:
    def test_a_panel_at_9600_is_found_and_moved_to_115200(self):
        self.plug("LK204-25 speed=9600")
        self.refused("info", "try 'mtxorbctl detect'", 1)
        self.assertEqual(self.ctl("detect"), "LK204-25, firmware 5.4, on port.pty at 9600 baud\n")
        self.assertIn("speed=115200", self.store("--speed 9600 speed 115200", 1))
        self.power_cycle()
        self.assertEqual(self.ctl("--speed 115200 get model"), "LK204-25\n")

    def test_the_factory_speed_is_tried_first(self):
        self.plug()
        self.assertIn("at 19200 baud", self.ctl("detect"))
        self.expect(misframed=0)

    def test_one_that_replies_to_i2c_or_has_an_odd_speed_is_found(self):
        self.plug("LK202-25 speed=38400", "feed fea000")
        self.assertIn("at 38400 baud", self.ctl("detect"))
        self.plug("LK202-25 speed=100000")
        self.assertRegex(self.ctl("detect --all"), r"at (9[7-9]|10[0-3])\d\d\d baud")

    def test_one_that_was_left_in_mid_command_or_remembering_answers(self):
        self.plug("LK202-25", "feed fe9301fe4e0001")
        self.emu.do("feed " + "00" * 6)
        self.ctl("set contrast 9")
        # The one write is Remember itself, which this firmware stores.
        self.expect(contrast=9, remember=0, eeprom_writes=1)
        self.take_stores(1, after_garbage=True)


@on(Bus)
class Addresses:
    def test_only_the_factorys_address_is_written_to_and_other_candidates_are_listed(self):
        chips = {0x20: Expander(), 0x21: Expander(pins=0xff), 0x50: Expander()}
        booted_guest().bus.expanders.update(chips)
        self.addCleanup(booted_guest().bus.expanders.clear)
        self.plug("LK404-25")
        self.assertIn("LK404-25, firmware 7.3, on /dev/i2c-0 at 0x28", self.ctl("detect --i2c 0"))

        self.plug("LK404-25 address=3e")
        self.refused("detect --i2c 0", "no answer at 0x28, but these addresses read like an idle "
                                       "panel: 0x20 0x3e\n", 1)
        self.refused("detect --i2c 0 --all", "panel: 0x20 0x3e 0x50\n", 1)
        self.refused("detect --i2c 0:0x21", "run 'mtxorbctl detect --i2c 0:ADDRESS'", 1)
        self.assertEqual([chip.written for chip in chips.values()], [b""] * 3)
        self.expect(rx_bytes=0)

        # The mock does notice a question, which the user has asked for here.
        self.refused("detect --i2c 0:0x20", "no answer at 0x20", 1)
        self.assertIn(0xfe, chips[0x20].written)

    def test_an_address_is_found_and_the_manuals_form_explained(self):
        self.plug("LK404-25 address=3e")
        self.assertEqual(self.ctl("detect --i2c 0:0x3e"),
                         "LK404-25, firmware 7.3, on /dev/i2c-0 at 0x3e\n")
        self.refused("info --i2c 0:0x50", "the manuals' 0x50 is 0x28", 1)
        self.refused("info --i2c 7:0x28", "there is no /dev/i2c-7", 1)
        self.plug("LK404-25", "power off")
        self.refused("detect --i2c 0", "no answer", 1)
