# SPDX-License-Identifier: GPL-2.0
"""input, and the keymap in /etc/mtxorb.conf. tests/unit/editors.c has the editors' details."""

from rig.emulator import wait_for
from ways import Attached, Port, on

UP, DOWN, LEFT, RIGHT, OK, BACK = "BHDCEG"

# The letters of a 4x4 keypad's keys
LETTERS = str.maketrans("123A456B789C*0#D", "ABCDFGHIKLMNPQRS")


class Asking:
    def ask(self, arguments, *rows):
        self.start(f"input {arguments}", "")
        self.addCleanup(self.sh, "[ -e ended ] || kill $(cat pid)")
        self.await_rows(*rows)

    def use_keymap(self, value):
        self.put("conf", f"[default]\nkeymap = {value}\n")
        self.options = self.options.replace("/dev/null", "conf")
        if self.driver:
            self.ctl("--config conf configure")


@on(Port, Attached)
class Input(Asking):
    def test_a_number_an_address_and_a_text_with_arrows(self):
        self.plug()
        self.ask("--title Contrast --number 0..255 --default 99", "Contrast", " 99", "  ^")
        wait_for(lambda: self.emu.get("cursor") == "3 2", "the cursor")
        self.expect(underline=1)
        self.tap(UP, LEFT, LEFT, UP, OK)
        self.assertEqual(self.outcome(), (0, "200\n"))
        self.expect(underline=0)

        self.ask("--ip --default 192.168.1.23/24", "192.168.001.023/24", "^")
        self.tap(DOWN, RIGHT * 13, DOWN, OK)
        self.assertEqual(self.outcome(), (0, "92.168.1.23/23\n"))

        self.ask("--title Name --default Köln", "Name")
        self.tap(UP, UP, RIGHT, DOWN, OK)
        self.assertEqual(self.outcome(), (0, "Kölnb9\n"))

        self.ask("--number -5..5", "+0")
        self.tap(BACK)
        self.assertEqual(self.outcome(), (3, ""))
        self.assertEqual(self.attempt("input --timeout 0.1"), (3, "", ""))

    def test_digits_steps_decimals_and_a_line_for_each_change(self):
        self.plug()
        for arguments, row, keys, output in (
                ("--digits --default 07", "07", UP + RIGHT + DOWN + OK, "0709\n"),
                ("--secret --number 0..9999 --default 0042", "****", OK, "0042\n"),
                ("--number 0.0..5.0 --default 0.9", "0.9", UP + LEFT + UP + OK, "2.0\n"),
                ("--number -1..0.25 --step 0.5", "+0.00", DOWN + OK, "-0.50\n"),
                ("--number 0..100 --step 30 --default 50", " 50", UP * 3 + LEFT + DOWN + OK,
                 "70\n")):
            self.ask(f"--priority 70 {arguments}")
            wait_for(lambda: self.emu.get("text").startswith(row), row)
            self.tap(keys)
            self.assertEqual(self.outcome(), (0, output), arguments)

        self.ask("--number 0..9 --live", "0")
        for output in "1\n", "1\n2\n":
            self.tap(UP)
            wait_for(lambda: self.sh("cat output") == output, "a line")
        self.tap(OK)
        self.assertEqual(self.outcome(), (0, "1\n2\n2\n"))

    def test_a_menu_takes_its_items_from_the_standard_input(self):
        self.plug()
        self.put("items", b"\xef\xbb\xbfone\r\n\r\n two \r\nthree")
        for options, output in ("--priority 70", " two \n"), ("--index", "2\n"):
            self.start(f"menu {options} <items", "")
            self.await_rows("> one", "   two", "  three")
            self.tap(DOWN, OK)
            self.assertEqual(self.outcome(), (0, output))

    def test_a_pin_from_a_numeric_keypad_never_reaches_the_wire(self):
        self.plug("LK204-25")
        self.use_keymap('"123A 456B 789C *0#D" # a membrane keypad')
        self.ask("--secret --title PIN", "PIN")
        self.emu.settle()
        self.take_stores(0)
        self.tap("0799*5".translate(LETTERS))
        wait_for(lambda: "|****" in self.emu.get("text"), "four stars")
        self.tap("#".translate(LETTERS))
        self.assertEqual(self.outcome(), (0, "0795\n"))
        self.assertFalse(set(b"09") & set(bytes.fromhex(self.emu.do("log"))))

    def test_a_keymap_takes_names_and_keys_repeats_a_held_key(self):
        self.plug("LK204-25")
        self.use_keymap("-,KEY_UP - 7")
        self.start("keys --repeat --count 3", "Press keys")
        self.tap("AK")
        self.emu.do("press B")
        wait_for(lambda: "repeat" in self.sh("cat output"), "a repeat")
        self.emu.do("release B")
        self.assertRegex(self.result(), r"\AA KEY_MACRO1 down\n.*\nK KEY_7 down\n.*\n"
                                        r"B KEY_UP down\n(B KEY_UP repeat\n)+B KEY_UP up\n\Z")


@on(Attached)
class Privacy(Asking):
    def test_no_other_program_sees_the_keys(self):
        self.plug()
        self.sh(": >hint; mtxorbctl keys --count 1 >others 2>hint &")
        wait_for(lambda: self.sh("cat hint"), "keys to start")
        self.ask("--secret --default xyz --title Password", "Password")
        self.tap(LEFT, UP)
        self.await_rows("Password", "**A")
        self.tap(LEFT)
        self.await_rows("Password", "***")
        self.tap(OK)
        self.assertEqual(self.outcome(), (0, "xyA\n"))

        self.start("keys --grab --count 1", "Press keys")
        self.tap(DOWN)
        self.assertEqual(self.outcome(), (0, "H KEY_DOWN down\nH KEY_DOWN up\n"))
        self.tap(UP)
        wait_for(lambda: " up" in self.sh("cat others"), "a key afterwards")
        self.assertEqual(self.sh("cat others"), "B KEY_UP down\nB KEY_UP up\n")


@on(Port)
class Refusals(Asking):
    def test_bad_input_is_refused_before_anything_is_sent(self):
        self.plug()
        for arguments, words in (
                ("--number 5", "MIN..MAX"), ("--number 5..4", "MIN..MAX"), ("x", "usage"),
                ("--number 0..1000000000", "nine digits"), ("--number 0..9 --ip", "only one of"),
                ("--number 0..9 --default 10", "from 0 to 9"), ("--keys A,B", "three or four"),
                *((f"--ip --default {address}", "not an address")
                  for address in ("1.2.3", "1.2.3.256", "1.2.3.4/33", "1.2.3.4/", "1.2.3.4/8/8")),
                ("--step 1", "needs --number"), ("--number 0..9 --step 0", "above 0"),
                ("--number 0..5.0 --default 0.55", "from 0.0 to 5.0"), ("--number 1...2", "MIN"),
                ("--digits --default 1a", "only digits"), ("--live --secret", "a secret"),
                ("--pin /dev/null", "must hold a PIN"), ("--pin x --ip", "does not go with"),
                ("--priority 0", "from 1 to 100"),
                ("--default $(printf %0256d 0)", "at most 255"),
                ("--default $(printf 'a\\033b')", "no control character")):
            self.refused(f"input {arguments}", words)
        self.expect(rx_bytes=0)

    def test_a_bad_keymap_is_named_and_skipped(self):
        self.plug()
        for keymap, words in (("123A *0#D", "double quotes"), ("1234567", "at most 5 keys"),
                              ("1 2 3 4 5 6", "at most 5 rows"), ("1, 2", "after a comma"),
                              ("KEY_NOSUCH", "is not a key"), ("1?", "is not a key")):
            self.use_keymap(keymap)
            self.refused("keys --timeout 0.001", words, 3)

    def test_keycodes_warns_that_the_keys_will_be_silent(self):
        self.plug("LK204-25")
        self.assertIn("put a keymap in", self.attempt(f"keycodes {'1' * 25} {'a' * 25}")[2])
        self.assertNotIn("keymap", self.attempt("keycodes --factory")[2])
        self.take_stores(2)


@on(Port, Attached)
class Rows(Asking):
    def test_a_keymaps_rows_are_as_long_as_the_models(self):
        self.plug("LK202-24-USB")
        self.use_keymap("123456 7890")
        self.start("keys --count 2", "Press keys")
        self.tap("FG")
        self.assertEqual(self.result().splitlines()[::2], ["F KEY_6 down", "G KEY_7 down"])

        self.plug("LK202-25")
        self.refused("--config conf configure" if self.driver else "keys", "5 rows of 5 keys")


@on(Attached)
class Backlight(Asking):
    def await_backlight(self, state):
        wait_for(lambda: self.emu.get("backlight") == state, f"the backlight to be {state}")

    def test_a_dialog_and_its_keys_wake_a_backlight_that_has_timed_out(self):
        self.plug()
        self.ctl("set backlight_timeout 1")
        self.await_backlight("0")
        self.start("input --number 0..9", "")
        self.await_backlight("1")
        self.await_backlight("0")
        self.tap(UP)
        self.await_backlight("1")
        self.tap(OK)
        self.assertEqual(self.outcome(), (0, "1\n"))


@on(Port)
class Configuration:
    def test_a_named_file_must_exist(self):
        self.plug()
        self.refused("--config nosuch.conf print hello", "nosuch.conf: No such file")
        self.expect(rx_bytes=0)
