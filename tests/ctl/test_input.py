# SPDX-License-Identifier: GPL-2.0
"""Files as people save them, and input that is refused."""

import codecs
import re

from rig.host import TOP
from test_show import HEART, HEART_ROWS, count_dots
from ways import Attached, Port, on

CONFIGURATION = "[settings]\ncontrast = 7\n[screen]\nrow1 = Grüße\n"
DRY = "apply --dry-run --model LK202-25"


def variants(text):
    return [codecs.BOM_UTF8 + text.encode(), text.replace("\n", "\r\n").encode(),
            text.replace("\n", "\r").encode(), text.rstrip().encode()]


def other_encodings(text):
    return [text.encode("utf-16"), text.encode("utf-16-be"), text.encode("utf-16-le"),
            codecs.BOM_UTF16_BE + text.replace("\n", "\r\n").encode("utf-16-be"),
            *([] if text.isascii() else [text.encode("latin-1")])]


@on(Port)
class Files:
    def setUp(self):
        super().setUp()
        self.plug("LK202-25")

    def test_an_ini_file_however_it_was_saved(self):
        self.put("file", CONFIGURATION)
        clean = self.ctl(f"{DRY} file")
        self.assertIn("fe 40 47 72 81 e0 65 20", clean)
        for data in [*variants(CONFIGURATION), "# " + "long " * 99 + "\n" + CONFIGURATION,
                     " [Settings]\n\tCONTRAST: 7\n[SCREEN]\n  Row1=\"Grüße\" ; \"hi\"\n"]:
            self.put("file", data)
            self.assertEqual(self.ctl(f"{DRY} file"), clean, data)
        self.expect(rx_bytes=0)

    def test_text_however_it_was_saved(self):
        for data in variants("Köln\nà 20°\n"):
            self.put("file", data)
            self.ctl("print --file file")
            self.assertEqual(self.rows(), ["Köln", "à 20°"], data)

    def test_a_glyph_however_it_was_drawn(self):
        self.put("file.ini", "[glyphs]\n1 = file  # a heart\n")
        plain = "P1\n# drawn\n5 6\n" + HEART.replace(".", "0 ").replace("#", "1 ")
        for data in [HEART, *variants(HEART), HEART.replace(".", " ").replace("#", "█"),
                     plain, *variants(plain.replace(" \n", "\n")),
                     b"P4 5 8\n" + bytes(row << 3 | 7 for row in HEART_ROWS)]:
            self.put("file", data)
            self.assertEqual(self.ctl(f"{DRY} file.ini"),
                             f"glyph 1 of bank 0: fe c2 01 {HEART_ROWS.hex(' ')}\n", data)

    def convert(self, arguments, name="file"):
        """Runs the command from the message, and puts its result in the file's place."""
        status, _, said = self.attempt(arguments)
        self.assertEqual(status, 2, said)
        self.sh(f"{re.search('iconv -f .*', said)[0]}; mv {name}.utf8 {name}")

    def test_the_message_converts_a_file_in_another_encoding(self):
        self.put("file.ini", "[glyphs]\n1 = file\n")
        released = (TOP / "tests/ctl/format1.ini").read_text()
        for text, arguments in ((CONFIGURATION, f"{DRY} file"), (HEART, f"{DRY} file.ini"),
                                (released, "apply --dry-run file"),
                                ("Köln\nà 20°\n", "print --file file")):
            self.put("file", text)
            self.ctl("clear")
            clean = self.ctl(arguments), self.rows()
            for data in other_encodings(text):
                self.ctl("clear")
                self.put("file", data)
                self.convert(arguments)
                self.assertEqual((self.ctl(arguments), self.rows()), clean, data)

    def test_the_command_in_the_message_takes_any_name(self):
        name = """'./-it'"'"'s $(touch x)'"""
        self.put(name, CONFIGURATION.encode("latin-1"))
        self.convert(f"{DRY} {name}", name)
        self.assertIn("fe 40 47 72 81 e0 65 20", self.ctl(f"{DRY} {name}"))
        self.sh("test ! -e x")

    def test_a_bad_byte_in_a_stream_or_an_argument_is_one_question_mark(self):
        self.put("file", b"caf\xc3\xa9 \xff \xe2\x82!")
        for arguments in "print <file", 'print "$(cat file)"':
            self.ctl(arguments)
            self.assertEqual(self.rows(), ["café ? ??!", ""])

    def test_every_ini_file_has_the_same_dialect(self):
        self.put("file", "[module]\nmodel = LK204-25\n[settings]\ncontrast = 7\n")
        clean = self.ctl("apply --dry-run file")
        self.put("file", "[module] # one\nmodel = LK204-25  # rack\n\u00a0[settings]\n"
                         "contrast\u00a0=\u00a07;dim\n")
        self.assertEqual(self.ctl("apply --dry-run file"), clean)

    def test_the_released_format_opens(self):
        self.assertEqual(self.ctl(f"apply --dry-run {TOP}/tests/ctl/format1.ini"),
                         (TOP / "tests/ctl/format1.txt").read_text())

    def test_a_bad_file_is_refused_by_line_and_nothing_is_sent(self):
        good = "[settings]\ncontrast = 1\n"
        for command, data, words in (
                ("apply", good + "brightness = 256", "file:3: brightness: '256' is not a number"),
                ("apply", good + "Contrast = 2", "file:3: Contrast was already set on line 2"),
                ("apply", good + "volume = 2", "file:3: setting: 'volume' is not one of keypad"),
                ("apply", good + "[leds]\n1 = red", "file:4: section: 'leds' is not one of"),
                ("apply", good + "nonsense", "file:3: expected [section]"),
                ("apply", good + "[screen]\nrow1 = \"open", "file:4: the closing quote"),
                ("apply", good + "[screen]\nrow1 = \\8", "file:4: a backslash must be"),
                ("apply", good + "[screen] row1 = x", "file:3: 'row1 = x' needs a line of its own"),
                ("apply", good + "[glyphs]\n0 = ######", "file:4: a glyph's row has 5 dots"),
                ("apply", good + "[glyphs]\n0 = missing", "file:4: missing: No such file"),
                ("apply", good + "[keys]\ndown = ABCD", "file:4: give down and up"),
                ("apply", good + "[module]\nspeed = 11520", "file:4: speed: 11520 is not one of"),
                ("apply", "[new]\na = 1\n[module]\nformat = 2", "file:4: format '2' is unknown"),
                ("apply", good + "[led]\n1 = blue", "file:4: colour: 'blue'"),
                ("apply", "", "nothing to store"),
                ("glyph 0", "#\n" * 9, "file:9: a glyph has 8 rows at most"),
                ("glyph 0", "..\n.o", "file:2: draw a dot with"),
                ("glyph 0", "", "file: no picture"),
                ("glyph 0", "P1 8 8\n", "the picture is 8x8"),
                ("glyph 0", "P1 5 1\n1111", "expected 5 digits"),
                ("glyph 0", b"P4 5 8\n1", "expected 8 bytes"),
                ("glyph 0", "P2 5 8\n", "starts with P1 or P4"),
                ("startup", b"\x7fELF\0\1\2\3\4", "not text")):
            self.put("file", data)
            self.refused(f"{command} file", words)
        self.sh("head -c 1048577 /dev/zero >file")
        for arguments in "apply file", "glyph 0 file", "startup /dev/zero", "print </dev/zero":
            self.refused(arguments, "over 1 MiB")
        self.expect(rx_bytes=0)

    def test_a_bad_option_is_refused_and_nothing_is_sent(self):
        for arguments, words in (
                ("", "no command given"), ("paint", "unknown command 'paint'"),
                ("clear --loud", "--loud"), ("clear now", "usage: mtxorbctl clear"),
                ("clear --i2c 1:0x28", "give only one of"), ("--speed 5 clear", "--speed: '5'"),
                ("--model LK1 clear", "--model: 'LK1' is not a model such as LK204-7T-1U"),
                ("set contrast 256", "contrast: '256' is not a number from 0 to 255"),
                ("set contrast -- -1", "from 0 to 255"), ("set colour 1,2", "RED,GREEN,BLUE"),
                ("set wrap maybe", "wrap: 'maybe' is not one of off, on"),
                ("set replies i2c", "can only store"), ("store auto_backlight 4", "a sum of"),
                ("led 4 red", "LED: '4'"), ("led 1 blue", "colour: 'blue'"),
                ("bar x%", "0 or more"), ("bar --narrow 1", "--narrow is for"),
                ("digits 1a", "only digits"), ("glyph 8 x", "slot: '8'"),
                ("bank 5", "from 0 to 4"), ("address 0xa0", "7-bit"), ("lock door", "'door'"),
                ("speed 12345", "--non-standard"), ("customer --store 12345678901234567", "16"),
                ("keys --learn upp", "'upp' is not a key"), ("raw fe", "not followed"),
                ("raw fe58 fe01", "not followed"), ("raw fe47 01", "needs 2 more bytes"),
                ("raw fe5", "two hex digits"), ("raw /256/", "/0/ to /255/"),
                ("raw fe9301 fe5001", "Remember would stay on")):
            self.refused(arguments, words)
        self.expect(rx_bytes=0)

    def test_a_refusal_quotes_only_whole_printable_characters(self):
        self.refused("raw x" + "ж" * 10, "'x" + "ж" * 9 + "?' is neither")
        self.refused("digits \"$(printf '1\\033[2J')\"", "'1?[2J' may contain only")

    def test_color_is_colour(self):
        self.plug()
        self.ctl("set Color 1,2,3")
        self.expect(colour="1 2 3")
        self.put("file", "[settings]\ncolor = 4,5,6\n")
        self.assertEqual(self.ctl("apply --dry-run file"),
                         "colour, with Remember: fe 82 04 05 06\n")
        self.put("file", "[settings]\ncolour = 1,2,3\ncolor = 4,5,6\n")
        self.refused("apply file", "file:3: color was already set on line 2")

    def test_a_percentage_may_have_a_fraction(self):
        for length, dots in (("38.5%", 39), ("38,4%", 38), ("' 7%'", 7), (".5%", 1), ("0x10%", 16),
                             ("100.0%", 100), ("33.33333333333333333333%", 33), ("1e-05%", 0),
                             ("101%", 100)):
            self.ctl(f"bar {length}")
            self.assertEqual(count_dots(self, [(x, 1) for x in range(1, 21)]), 8 * dots, length)
        for length in "%", ".%", "1.2.3%", "nan%", "-- -0.5%", "38.5", "5%%":
            self.refused(f"bar {length}", "is not a number")

    def test_a_negative_number_is_an_argument(self):
        self.ctl("clear")
        self.ctl("digits -- -5.2")
        expected = self.state()["glass"]
        self.ctl("clear")
        self.ctl("digits -5.2 --at 1,1")
        self.expect(glass=expected)
        self.assertEqual(self.rows()[0][0], "_")
        self.ctl("print -5 --escapes to -.5 -- --at -")
        self.assertEqual(self.rows()[0], "-5 to -.5 --at -")
        self.refused("set contrast -1", "contrast: '-1' is not a number from 0 to 255")
        self.refused("bar -5%", "'-5%' is not a number of 0 or more")
        self.refused("print --at -1,1 x", "--at: column: '-1'")
        self.refused("digits --:--", "put -- before")

    def test_what_this_panel_lacks_is_refused_after_questions_alone(self):
        self.put("other.ini", "[module]\nmodel = LK404-25\n[settings]\ncontrast = 1")
        self.put("led.ini", "[settings]\ncontrast = 1\n[led]\n1 = red")
        self.put("row.ini", "[settings]\ncontrast = 1\n[screen]\nrow1 = " + "x" * 300)
        self.put("long", "1\n2\n3\n")
        for arguments, words in (
                ("print --at 21,1 x", "--at: column: '21' is not a number from 1 to 20"),
                ("print --at 1,9 x", "--at: row: '9' is not a number from 1 to 2"),
                ("bar 1 2 3", "too many bars"), ("bar 101", "from 0 to 100"),
                ("digits --at 1,2 5", "do not fit"), ("reset", "not available on the LK202-25"),
                ("set colour 1,2,3", "colour: not available on the LK202-25"),
                ("store key_repeat off", "the LK202-25 cannot"), ("speed 76800", "cannot do this"),
                ("set backlight_minutes 91", "from 0 to 90"),
                ("keycodes ABCD abcd", "the LK202-25 takes 25"),
                ("startup long", "long:3: the text does not fit"),
                ("digits --large 1", "do not fit"),
                ("apply led.ini", "led.ini:4: LED 1: not available on"),
                ("apply row.ini", "row.ini:4: the text does not fit"),
                ("apply other.ini", "other.ini:2: the file is for an LK404-25")):
            self.refused(arguments, words)
        self.assertRegex(self.emu.do("log"), "^(fe3[67])+$")

    def test_every_command_and_option_is_in_the_man_page(self):
        page = (TOP / "Documentation/man/mtxorbctl.1").read_text().replace("\\-", "-")
        commands = re.findall(r"^  ([a-z]+) ", self.ctl("--help"), re.MULTILINE)
        self.assertGreater(len(commands), 20)
        for command in commands:
            self.assertRegex(page, rf"\n\.B[IR]? {command}\b")
            for option in re.findall(r"^  (--\S+)", self.ctl(f"{command} --help"), re.MULTILINE):
                self.assertIn(option, page)

    def test_bash_completes_commands_options_and_values(self):
        for line, expected in (("cl", "clear"), ("--port x bar --nar", "--narrow"),
                               ("store cont", "contrast"), ("info --rom j", "japanese"),
                               ("set encoding h", "hd44780"), ("store key_repeat t", "typematic"),
                               ("set wrap of", "off")):
            self.assertEqual(self.sh(
                f"bash -c '. {TOP}/userspace/system/mtxorbctl.bash; COMP_WORDS=(mtxorbctl {line}); "
                f"COMP_CWORD={len(line.split())}; _mtxorbctl mtxorbctl; echo ${{COMPREPLY[@]}}'"),
                expected + "\n")


@on(Attached)
class NoPanel:
    def test_list_says_so_apart_from_its_output(self):
        self.disconnect()
        for arguments, output in ("list", ""), ("list --json", "[ ]\n"):
            result = self.attempt(arguments)
            self.assertEqual(result[:2], (0, output))
            self.assertRegex(result[2], "(?s)no panel found.*mtxorbctl attach.*mtxorbctl detect")
        self.plug()
        self.assertEqual(self.attempt("list")[2], "")


@on(Attached)
class PortsFile:
    def test_it_gives_options_or_exempts_a_port(self):
        self.emu.do("model LK204-7T-1U speed=9600")
        self.put("ports", "[ttyS1]\nspeed = 9600\nROM = european\n[default]\nspeed = 2400\n"
                          "rgb = yes\n[ttyS0]\nattach = no\n")
        self.connect("--config ports")
        self.assertEqual(self.ctl("get rom"), "european\n")
        self.sh("test -e /sys/class/leds/mtxorb0:rgb:backlight")
        self.assertIn("because ports has", self.sh("mtxorbctl attach --config ports /dev/ttyS0"))
        self.put("ports", "[ttyS1]\nspeed = fast\n[default]\nspeed = 9600\n")
        self.disconnect()
        said = self.sh("mtxorbctl attach --config ports /dev/ttyS1")
        self.assertIn("ports:2: speed: 'fast'", said)
        self.assertEqual(self.ctl("get model"), "LK204-7T-1U\n")


@on(Port)
class Comments:
    def test_a_hash_behind_a_row_is_stored_with_a_warning(self):
        self.plug("LK202-25")
        self.put("ini", '[screen]\nrow1 = Booting # note\nrow2 = "Rack #4"\n')
        status, _, said = self.attempt("apply ini")
        self.assertEqual((status, said.count("stored as text")), (0, 1))
        self.assertIn("ini:2: '#'", said)
        self.take_stores(1)
        self.power_cycle()
        self.assertEqual(self.rows(), ["Booting # note", "Rack #4"])

    def test_a_latin_1_comment_does_not_spoil_rows_in_utf_8(self):
        self.plug("LK202-25")
        self.put("ini", b"; Gr\xfcn\n[screen]\nrow1 = Gr\xc3\xbcn ; gr\xfcn\nrow2 =\n")
        self.store("apply ini", 1)
        self.power_cycle()
        self.assertEqual(self.rows(), ["Grün", ""])

    def test_an_unknown_setting_gets_every_name(self):
        self.plug()
        listed = re.findall(r"^  ([a-z_]+) ", self.ctl("set --help"), re.MULTILINE)
        said = self.attempt("set nosuch 1")[2]
        self.assertIn("refresh_ms", listed)
        self.assertEqual([name for name in listed if name not in said], [])
