# SPDX-License-Identifier: GPL-2.0
"""print with --width, --align, --wrap and --scroll."""

import re

from rig.emulator import wait_for
from ways import Attached, Bus, Port, on

SENTENCE = "The quick brown fox jumps over the lazy dogs."
MIB = 1 << 20


def stop(test):
    test.sh("kill $(cat pid)")
    test.result()


def start_scrolling(test, arguments):
    test.start(f"print --scroll {arguments}", "")
    test.addCleanup(test.sh, "[ -e ended ] || kill $(cat pid)")


def glance(test):
    """The rows, without waiting for a panel that a scrolling row keeps busy."""
    return [row.rstrip() for row in test.emu.get("text").split("|")]


@on(Port, Bus, Attached)
class Fields:
    def test_a_field_is_blanked_and_aligned_in_cells(self):
        self.plug("LK204-25")
        self.ctl("print --escapes 'CPU 100% ok\\n" + "#" * 20 + "\\n" + "#" * 20 + "\\nstays'")
        self.ctl("print --at 1,1 --width 8 'CPU 9%'")
        self.put("text", "\x1b[1mKo\u0308ln\x1b[0m\n5°\n")
        self.ctl("print --at 3,2 --width 6 --align right <text")
        self.ctl("print --at 12,3 --align center ä")
        self.assertEqual(self.rows(), ["CPU 9%   ok", "##  Köln############",
                                       "##    5°###    ä", "stays"])
        self.ctl("print --at 2,4 --width 3 ''")
        self.assertEqual(self.rows()[3], "s   s")

    def test_a_long_sentence_is_cut_with_advice_or_wrapped(self):
        self.plug("LK204-25")
        self.assertIn("try --wrap or --scroll", self.attempt(f"print {SENTENCE}")[2])
        self.assertEqual(self.attempt(f"print --wrap {SENTENCE}"), (0, "", ""))
        self.assertEqual(self.rows(), ["The quick brown fox", "jumps over the lazy", "dogs.", ""])

    def test_one_pass_ends_at_the_start_and_keeps_to_its_field(self):
        self.plug("LK202-25")
        self.ctl("print --escapes '[######]\\nstays'")
        self.assertEqual(self.attempt("print --at 2,1 --width 6 --scroll --once --step 1 Köln €5"),
                         (0, "", ""))
        self.assertEqual(self.rows()[1], "stays")
        self.assertRegex(self.rows()[0], r"^\[Köln [\ue000-\ue007]\]$")
        self.ctl("print --at 2,1 --width 6 --scroll fits")
        self.assertEqual(self.rows(), ["[fits  ]", "stays"])

    def test_a_scrolling_row_sends_nothing_for_the_other_rows(self):
        self.plug("LK204-25")
        if self.driver:
            self.ctl("set refresh_ms 0")
        self.put("text", f"ABOVE\n{SENTENCE}\nBELOW")
        self.ctl("print --scroll --once --step 20 --file text")
        self.assertEqual(self.rows()[:3], ["ABOVE", SENTENCE[:20].rstrip(), "BELOW"])
        after = bytes.fromhex(self.emu.do("log")).partition(b"BELOW")[2]
        self.assertEqual(set(re.findall(rb"\xfeG.(.)", after, re.DOTALL)), {b"\x02"})
        self.assertNotRegex(after, rb"\xfeX|ABOVE|BELOW")


@on(Port)
class Layout:
    def test_lines_are_wrapped_between_words(self):
        self.plug("LK204-25")
        for options, text, rows in (
                ("--width 5", "ää öö üü", ["ää öö", "üü", "", ""]),
                ("--width 5", "a bcdefghi j", ["a", "bcdef", "ghi j", ""]),
                ("--width 5", "abcde   \n\n  f\n\n\n", ["abcde", "", "  f", ""]),
                ("--width 6 --align right", "ab cd   efg", [" ab cd", "   efg", "", ""]),
                ("--align centre", "x" * 18 + " mid", [" " + "x" * 18, " " * 8 + "mid", "", ""])):
            self.put("text", text)
            self.assertEqual(self.attempt(f"print --wrap {options} <text"), (0, "", ""))
            self.assertEqual(self.rows(), rows)
        self.assertIn("cut off at 1 row of 20 characters; try --scroll",
                      self.attempt(f"print --at 1,4 --wrap {SENTENCE}")[2])

    def test_text_in_a_field_stays_text_and_stays_inside(self):
        self.plug("LK204-25")
        self.ctl("print --escapes 'one\\n0123456789abcdefghij'")
        self.put("text", "\x1b[2J\x1b[L-\x1b[1;1Ha\f\b\x1b]0;x\x07$(b)\t'\"too long")
        self.assertIn("cut off", self.attempt("print --at 2,2 --width 10 <text")[2])
        self.assertEqual(self.rows(), ["one", "0a??$(b) '\"bcdefghij", "", ""])
        self.expect(backlight=1)

    def test_a_character_that_scrolls_into_view_is_warned_of(self):
        self.plug()
        self.assertIn("cannot show '漢'",
                      self.attempt("print --scroll --once --step 1 --width 2 ab漢")[2])

    def test_bad_options_are_refused(self):
        self.plug("LK204-25")
        self.ctl("print stays")
        for options, words in (("--follow", "not both"), ("--once", "need --scroll"),
                               ("--step 5", "need --scroll"), ("--scroll --step 0", "from 1 to"),
                               ("--align middle", "left, centre, right"),
                               ("--width 0", "from 1 to 20"),
                               ("--at 15,1 --width 7", "from 1 to 6")):
            self.refused(f"print {options} x", words)
        self.assertEqual(self.rows(), ["stays", "", "", ""])

    def test_more_than_a_mebibyte_is_refused_before_anything_is_sent(self):
        self.plug()
        self.sh(f"head -c {MIB + 1} /dev/zero | tr '\\0' x >text")
        self.refused("print --scroll <text", "over 1 MiB")
        self.refused("print --scroll </dev/zero", "over 1 MiB")
        self.refused("print --scroll $(fold -w 100000 text)", "over 1 MiB")
        self.expect(rx_bytes=0)


@on(Port, Attached)
class LongTitles:
    def test_the_start_follows_the_end_after_three_spaces(self):
        self.plug("LK204-25")
        start_scrolling(self, f"--step 20 {SENTENCE}")
        wait_for(lambda: "dogs.   The" in glance(self)[0], "the end of the text")
        stop(self)

    def test_a_mebibyte_scrolls_in_constant_memory(self):
        def await_number(number):
            wait_for(lambda: any(number <= int(found) < 1000 for found in
                                 re.findall(r"<(\d+)>", glance(self)[0])), f"<{number}>")

        def memory():
            return self.sh("grep -E '^(VmData|RssAnon)' /proc/$(cat pid)/status")

        self.plug()
        self.sh(f"seq 200000 | sed 's/.*/<&>/' | tr -d '\\n' | head -c {MIB} >text")
        start_scrolling(self, "--step 10 --file text")
        await_number(10)
        before = memory()
        await_number(30)
        self.assertEqual(memory(), before)
        stop(self)


@on(Attached)
class BesideOtherWriters:
    def test_scrolling_leaves_the_cursor_to_other_programs(self):
        self.plug("LK204-25")
        start_scrolling(self, f"--step 20 {SENTENCE}")
        wait_for(lambda: "jumps" in glance(self)[0], "the text to move")
        self.sh("printf '\\033[3;1Hone' >/dev/mtxorb0")
        moved_from = self.sh("head -n 1 /dev/mtxorb0")
        wait_for(lambda: self.sh("head -n 1 /dev/mtxorb0") != moved_from, "a step")
        self.sh("printf ' two' >/dev/mtxorb0")
        stop(self)
        self.sh("sync /dev/mtxorb0")
        self.assertEqual(self.rows()[1:], ["", "one two", ""])


class Follower:
    def follow(self, options):
        """The test keeps the pipe open with a second writer."""
        self.sh("rm -f lines; mkfifo lines; "
                "(exec >/dev/null 2>&1; exec sleep 100000 >lines) & echo $! >writer")
        self.addCleanup(self.sh, "kill $(cat writer) 2>/dev/null || true")
        self.start(f"print --follow {options} <lines", "")

    def send(self, text):
        self.sh(f"printf '{text}' >lines")

    def end(self):
        self.sh("kill $(cat writer)")
        self.assertEqual(self.outcome(), (0, ""))


@on(Port, Attached)
class Following(Follower):
    def test_lines_show_as_they_arrive_and_stay_text(self):
        self.plug()
        self.ctl("print --escapes 'top\\n\\n\\nbottom'")
        self.follow("--at 1,2 --rows 2")
        self.send(r"one\r\nunfinished")
        self.await_rows("top", "one", "", "bottom")
        self.send(r" line\n\033[2J\033[L-\f\000K\366ln\n")
        self.await_rows("top", "unfinished line", "??K?ln", "bottom")
        self.send("last")
        self.end()
        self.assertEqual(self.rows(), ["top", "??K?ln", "last", "bottom"])
        self.expect(backlight=1)

    def test_a_title_scrolls_until_the_next_one_comes(self):
        self.plug()
        self.follow("--rows 1 --width 5 --scroll --step 30")
        self.send(r"0123456789\n")
        wait_for(lambda: "789" in self.emu.get("text"), "the title's end")
        self.send(r"short\n")
        self.await_rows("short", "")
        self.end()


@on(Port)
class Floods(Follower):
    def peak_kib(self):
        return int(self.sh("grep VmHWM /proc/$(cat pid)/status").split()[1])

    def test_a_huge_line_and_a_million_lines_take_constant_memory(self):
        self.plug()
        for options, huge in ("", "ä" * 20), ("--wrap", "end"):
            self.follow(options)
            self.send(r"first\n")
            self.await_rows("first")
            before = self.peak_kib()
            self.sh("{ yes ä | tr -d '\\n' | head -c 1048576; echo ' end'; } >lines")
            wait_for(lambda: huge in self.emu.get("text"), "the huge line")
            self.sh("seq 1000000 >lines")
            self.await_rows("999997", "999998", "999999", "1000000")
            self.assertLess(self.peak_kib() - before, 512)
            self.end()

    def test_wrapped_text_that_is_too_long_moves_up(self):
        self.plug("LK162A-4T")
        text = "The backup of the home directories ended without any errors at 04:12 am"
        self.assertEqual(self.attempt(f"print --wrap --scroll --once --step 1 {text}"), (0, "", ""))
        self.assertEqual(self.rows(), ["The backup of", "the home"])
        self.assertIn(b"04:12 am", bytes.fromhex(self.emu.do("log")))
