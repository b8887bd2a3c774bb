# SPDX-License-Identifier: GPL-2.0
"""mtxorbctl without the driver, on models beyond the five. Way checks for violations and stores."""

from ways import Port, on


@on(Port)
class Family:
    def test_a_vfd_dims_in_its_own_direction_and_relights(self):
        for model in "VK204-25", "VK202-25":
            self.plug(model)
            self.ctl("set brightness 0")
            self.expect(backlight=0)
            self.ctl("set brightness 100")
            self.expect(backlight=1, brightness=127)
        self.ctl("--vfd-brightest 0 set brightness 255")
        self.expect(brightness=63)

    def test_the_single_output_takes_no_number(self):
        self.plug("LCD2041")
        self.ctl("gpo 1 on")
        self.assertEqual(self.state()["gpos"][0], "1")

    def test_what_a_model_is_not_known_to_have_is_refused(self):
        self.plug("OLED2041")
        self.refused("gpo 1 on", "not known to have outputs")
        self.refused("unlock", "not known to have data locks")
        for arguments in "set contrast 9", "store wrap on", "bar --builtin 50%", "speed 9600":
            self.refused(arguments, "OLED2041")

    def test_a_size_is_asked_for_and_used(self):
        self.plug("MOS size=16x2")
        self.refused("print x", "--size 20x4")
        self.ctl("--size 16x2 print --at 16,2 x")
        self.assertEqual(self.rows()[1][15], "x")
        self.refused("--size 16x9 clear", "COLUMNSxROWS")
        self.refused("--model LK202-25 --size 16x2 clear", "the LK202-25 is 20x2")

    def test_the_backpack_is_drawn_on_without_a_question_or_a_store(self):
        self.plug("adafruit-backpack size=16x2")
        options = "--model adafruit-backpack --size 16x2"
        self.ctl(f"{options} print --escapes 'one\\n0123456789abcdef'")
        self.assertEqual(self.rows(), ["one", "0123456789abcde"])
        self.refused(f"{options} set autoscroll off", "would store it")
        self.refused(f"{options} detect", "write-only")
        self.expect(ignored=0)

        for arguments in "store autoscroll off", "raw fe 52":
            self.store(f"{options} {arguments}", 1)
        self.ctl(f"{options} print --at 16,2 Z")
        self.assertEqual(self.rows(), ["one", "0123456789abcdeZ"])

    def test_a_bar_in_the_backpacks_last_row_scrolls_nothing_and_erases_the_last_cell(self):
        self.plug("adafruit-backpack")
        options = "--model adafruit-backpack --size 20x4"
        self.ctl(f"{options} print first")
        self.ctl(f"{options} bar --at 1,4 30%")
        self.assertEqual([len(row) for row in self.rows()], [5, 0, 0, 6])

        self.store(f"{options} store autoscroll off", 1)
        for percent, cells in (100, 20), (30, 6):
            self.ctl(f"{options} bar --at 1,4 {percent}%")
            self.assertEqual([len(row) for row in self.rows()], [5, 0, 0, cells])

    def test_the_backpack_stores_its_size_contrast_and_colour(self):
        self.plug("adafruit-backpack size=16x2")
        options = "--model adafruit-backpack --size 20x4"
        for setting in "size 20x4", "contrast 200", "colour 255,128,0":
            self.store(f"{options} store {setting}", 1)
        self.refused(f"{options} store size 40x2", "outside")
        self.power_cycle()
        self.expect(contrast=200, colour="255 128 0")
        self.ctl(f"{options} print --escapes 'one\\ntwo\\nthree\\nfour'")
        self.assertEqual(self.rows(), ["one", "two", "three", "four"])

    def test_the_backpacks_ttl_pin_is_paced(self):
        self.plug("adafruit-backpack speed=115200")
        self.ctl(f"--model adafruit-backpack --size 20x4 --speed 115200 raw fe52 {'41' * 1000}")
        self.expect(overruns=0)
        self.take_stores(1)

    def test_only_the_backpack_stores_a_size(self):
        self.plug()
        self.refused("store size 20x4", "only Adafruit's backpack")

    def test_a_fan_can_run_from_power_up(self):
        for arguments in "gpo --store 1 on", "raw fe c3 01 ff", "raw --force fe c3 01 ff":
            self.plug("LK202-24-USB")
            self.ctl(arguments)
            self.assertIn("fec301ff", self.emu.do("log"))
            self.take_stores(1)
            self.power_cycle()
            self.expect(gpos="100000")

    def test_force_sends_what_the_model_is_not_known_to_have(self):
        self.plug("LK202-24-USB")
        self.refused("raw fe c0 01", "LK202-24-USB")
        self.assertEqual(self.ctl("raw --force fe c0 01 80 fe c1 01"), "23 2a 03 52 01 0c 35\n")

    def test_a_relative_that_was_left_remembering_stores_no_setting(self):
        for model in "VK204-25", "LCD2041":
            self.plug(model, "feed fe9301", "reading remember-stored no")
            self.ctl("set brightness 100")
            self.expect(remember=0, eeprom_writes=0)

    def test_write_only_needs_a_model_and_stores_nothing(self):
        self.plug("LK202-25", "reading replies cut")
        self.refused("print x", "--write-only", 1)
        self.refused("--write-only print x", "needs --model")
        self.ctl("--write-only --model LK202-25 print hello")
        self.assertEqual(self.rows(), ["hello", ""])
        self.refused("--write-only --model LK202-25 store contrast 9", "write-only")
