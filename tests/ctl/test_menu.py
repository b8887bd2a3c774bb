# SPDX-License-Identifier: GPL-2.0
"""menu."""

import signal
import subprocess

from rig.emulator import wait_for
from rig.host import BUILD
from ways import EVERY_WAY, Attached, Port, on

UP, DOWN, LEFT, OK, BACK = "BHDEG"


class Menu:
    def open(self, arguments, *rows):
        self.start(f"menu {arguments}", "")
        self.addCleanup(self.sh, "[ -e ended ] || kill $(cat pid)")
        self.await_rows(*rows)


@on(*EVERY_WAY)
class Choosing(Menu):
    def test_a_long_list_scrolls_and_the_screen_comes_back(self):
        self.plug()
        self.ctl("print --escapes 'Köln\\n\\n\\n" + "x" * 20 + "'")
        self.open("--title Pick a b c d e", "Pick", "> a", "  b", "  c")
        self.tap(UP + DOWN * 5)
        self.await_rows("Pick", "  c", "  d", "> e")
        self.tap(UP * 3)
        self.await_rows("Pick", "> b", "  c", "  d")
        self.tap(OK)
        self.assertEqual(self.outcome(), (0, "b\n"))
        self.assertEqual(self.rows(), ["Köln", "", "", "x" * 20] if self.driver else [""] * 4)

    def test_200_quick_taps_lose_none(self):
        self.plug()
        self.open("$(seq 0 250)", "> 0")
        self.tap(DOWN * 200 + OK)
        self.assertEqual(self.outcome(), (0, "200\n"))
        self.assertEqual(self.sh("cat errors"), "")


@on(Port, Attached)
class Endings(Menu):
    def test_back_a_timeout_and_a_signal_choose_nothing(self):
        self.plug()
        self.ctl("print before")
        after = ["before" if self.driver else "", "", "", ""]
        for key in BACK, LEFT:
            self.open("a b", "> a")
            self.tap(key)
            self.assertEqual(self.outcome(), (3, ""))
        self.assertEqual(self.attempt("menu --timeout 0.1 a b"), (3, "", ""))
        self.assertEqual(self.rows(), after)

        for name, status in ("TERM", 143), ("HUP", 129):
            self.open("a b", "> a")
            self.sh(f"kill -{name} $(cat pid)")
            self.assertEqual(self.outcome(), (status, ""))
            self.assertEqual(self.rows(), after)

    def test_a_held_arrow_repeats(self):
        self.plug()
        self.open("a b c d", "> a")
        self.emu.do(f"press {DOWN}")
        self.await_rows("  a", "  b", "  c", "> d")
        self.emu.do(f"release {DOWN}")
        self.tap(OK)
        self.assertEqual(self.outcome(), (0, "d\n"))

    def test_items_and_the_title_stay_text(self):
        self.plug()
        item = "\x1b[2J$(b)\n'\"\\0\f\x1b[L-;`c`"
        self.put("title", "\x1b[4;4H\x1b[31m*\b\r\u00feX")
        self.put("item", item)
        self.open('--title "$(cat title)" -- -a "$(cat item)"')
        wait_for(lambda: "`c`" in self.emu.get("text"), "the menu")
        self.assertRegex("|".join(self.rows()), r"^\*\? .X\|> -a\|  \$\(b\) '\".0\?;`c`\|$")
        self.tap(DOWN + OK)
        self.assertEqual(self.outcome(), (0, item + "\n"))
        self.expect(backlight=1)

    def test_a_keypad_without_arrows_needs_its_keys_named(self):
        self.plug("LK202-25")
        self.refused("menu a b", "give --keys [UP],DOWN,OK[,BACK]")
        self.refused("menu --keys A,B,ok a b", "no such key for OK")
        self.refused("menu --keys A,macro1,C a b", "UP and DOWN are the same key")
        self.open("--keys a,KEY_MACRO2,C,macro4 --title T a b c", "T", "> a")
        self.tap("BBAEC")
        self.assertEqual(self.outcome(), (0, "b\n"))

    def test_next_enter_and_back_are_enough_and_the_mark_can_start_anywhere(self):
        self.plug("LK202-25")
        self.open("--keys ,A,B,C --default c a b c", "  b", "> c")
        self.tap("AAB")
        self.assertEqual(self.outcome(), (0, "b\n"))
        self.open("--keys A,B,C --cycle a b c", "> a")
        self.tap("AC")
        self.assertEqual(self.outcome(), (0, "c\n"))
        self.refused("menu --default d a b", "'d' is not one of the items")


@on(Port)
class Details(Menu):
    def test_the_marked_item_scrolls_if_it_is_too_long(self):
        self.plug("LK162A-4T")
        self.open("--keys A,B,C 0123456789abcdef ABCDEFGHIJKLMNOP")
        wait_for(lambda: "cdef" in self.emu.get("text"), "the end of the item")
        self.tap("B")
        self.await_rows("  0123456789abcd")
        self.tap("C")
        self.assertEqual(self.outcome(), (0, "ABCDEFGHIJKLMNOP\n"))

    def test_an_interrupt_clears_the_screen(self):
        # A shell's background jobs ignore SIGINT, so this menu is started without a shell.
        self.plug()
        with subprocess.Popen([BUILD / "mtxorbctl", "--port", self.emu.pty, "menu", "a"],
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
                              ) as menu:
            try:
                self.await_rows("> a")
            finally:
                menu.send_signal(signal.SIGINT)
        self.assertEqual(menu.returncode, -signal.SIGINT)
        self.assertEqual(self.rows(), [""] * 4)

    def test_bad_arguments_are_refused_before_anything_is_sent(self):
        self.plug()
        for arguments, words in (("", "there is no item"), ("--keys A,B x", "three or four"),
                                 ("--keys A,B,C,D,E x", "three or four"),
                                 ("--keys A,,C x", "is not a key"), ("--timeout x x", "seconds")):
            self.refused(f"menu {arguments}", words)
        self.expect(rx_bytes=0)


@on(Attached)
class WithTheDriver(Menu):
    def test_the_keypad_is_the_menus_alone(self):
        self.plug()
        self.sh(": >hint; mtxorbctl keys --count 1 >others 2>hint &")
        wait_for(lambda: self.sh("cat hint"), "keys to start")
        self.open("a b", "> a")
        self.tap(DOWN + OK)
        self.assertEqual(self.outcome(), (0, "b\n"))
        self.tap(UP)
        wait_for(lambda: " up" in self.sh("cat others"), "a key after the menu")
        self.assertEqual(self.sh("cat others"), "B KEY_UP down\nB KEY_UP up\n")

    def test_glyphs_and_the_cursor_come_back_in_any_encoding(self):
        self.plug()
        for encoding in "utf-8", "raw":
            self.ctl(f"set encoding {encoding}")
            self.sh(r"printf '\033[LG7000a1f1f0e040000;\fI \007' >/dev/mtxorb0")
            self.open("Łódź")
            wait_for(lambda: self.emu.get("text").startswith(">"), "the menu")
            self.tap(OK)
            self.assertEqual(self.outcome(), (0, "Łódź\n"))
            self.sh("printf ' you' >/dev/mtxorb0; sync /dev/mtxorb0")
            self.assertEqual(self.rows(), ["I \ue007 you", "", "", ""])
            self.assertEqual(self.dots(3, 1), bytes.fromhex("000a1f1f0e040000"))
