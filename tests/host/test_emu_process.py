# SPDX-License-Identifier: GPL-2.0
"""The command line, the control socket, the EEPROM file and the panel."""

import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

from emu import BINARY, TIMEOUT, Control, Emulator, EmuError, Port, wait_for

FORMAT_1 = Path(__file__).with_name("test_emu_format1.eeprom")


class ScratchCase(unittest.TestCase):
    def setUp(self):
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def refuse(self, message, *options):
        result = subprocess.run([BINARY, *options], stdin=subprocess.DEVNULL, text=True,
                                capture_output=True, timeout=TIMEOUT, check=False)
        self.assertEqual(result.returncode, 2)
        self.assertIn(message, result.stderr)
        return result.stderr


class Process(ScratchCase):
    def test_options_shape_the_panel(self):
        with Emulator("--reading", "scroll=lazy", "--usb", "--model", "lk162a-4t",
                      "--firmware", "7.2", "--any-speed") as emu, Port(emu.pty) as port:
            port.set_speed(1200)
            port.write(b"\xfe7\xfe6")
            self.assertEqual(port.read(2), b"\x3e\x72")
            self.assertEqual(emu.request("reading scroll"), "lazy")

    def test_harsh_readings_outlast_the_panel_and_a_later_option_does_not(self):
        names = "cursor-back", "relight", "cursor-commands", "keymap-7t"
        with Emulator("--harsh", "--reading", "relight=on") as emu:
            self.assertEqual([emu.request(f"reading {name}") for name in names],
                             ["miscounts", "on", "clear", "9"])
            emu.request("model LK202-25")
            self.assertEqual([emu.request(f"reading {name}") for name in names],
                             ["miscounts", "both", "clear", "9"])

    def test_bad_options_say_what_is_allowed(self):
        self.refuse("LK202-25", "--model", "LK999")
        self.refuse("X.Y", "--firmware", "84")
        self.refuse("scroll=eager|lazy", "--reading", "scroll")
        self.refuse("glyph-cursor", "--reading", "colour=red")
        self.refuse("--seed x", "--seed", "x")
        self.refuse("no emulator is listening", "--view", self.scratch / "none")

    def test_other_files_and_emulators_are_left_alone(self):
        file = self.scratch / "file"
        file.write_text("precious")
        self.refuse(str(file), "--pty", file)
        self.refuse(str(file), "--control", file)
        self.assertEqual(file.read_text(), "precious")
        with Emulator() as emu:
            self.refuse("in use", "--control", emu.control, "--pty", emu.pty)
            self.assertEqual(str(emu.pty.readlink()), emu.get("pty"))

    def test_it_starts_where_one_was_killed(self):
        with Emulator() as first:
            first.process.kill()
            first.process.wait()
            command = [BINARY, "--pty", first.pty, "--control", first.control]
            with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as second:
                path = second.stdout.readline().strip()
                with Control(first.control) as control:
                    target = str(first.pty.readlink())
                    control.request("quit")
            self.assertEqual((target, second.returncode), (path, 0))

    def test_the_exit_status_reports_uncleared_violations(self):
        with Emulator() as emu:
            emu.feed(b"\xfe\x01")
            self.assertEqual(emu.close(), 1)
            self.assertIn("FE 01: unknown command", emu.errors)
        with Emulator() as emu:
            emu.feed(b"\xfe\x01")
            emu.request("reset-counters")
            emu.request("quit")
            self.assertEqual(emu.process.wait(TIMEOUT), 0)
            self.assertEqual(list(emu.pty.parent.iterdir()), [])

    def test_bad_requests_change_nothing(self):
        with Emulator() as emu:
            before = emu.dump()
            for line in ["", "x", "get", "get x", "feed 414", "feed 41zz", "model x", "tap AB",
                         "model LK202-25 speed=1", "reading rom x", "power x", "count 100",
                         "i2c read 28", "i2c read 80 1", "w1 add ds2401 1", "w1 temp", "seed -1",
                         "fault x", "fault late", "fault cut 1", "fault noise-in 99999",
                         "feed " + "41" * 200000, "get a b c d e f g h i j"]:
                self.assertRaisesRegex(EmuError, "...", emu.request, line)
            self.assertEqual(emu.dump(), before)

    def test_a_client_that_never_reads_holds_nobody_up(self):
        with Emulator() as emu:
            with Control(emu.control) as lazy:
                lazy.socket.sendall(b"dump\n" * 1000 + b"get mod")
                self.assertEqual(emu.get("rows"), "4")
            self.assertEqual(emu.get("rows"), "4")


class EepromFile(ScratchCase):
    def check_fixture(self, content):
        file = self.scratch / "eeprom"
        file.write_bytes(content)
        with Emulator("--model", "LK202-25", "--eeprom", file) as emu:
            self.assertEqual(emu.rows(), ["format 1".ljust(20), "\ue000".ljust(20)])
            self.assertEqual([emu.get(name) for name in ("speed", "contrast", "gpos", "customer")],
                             ["9600", "77", "010000", b"0123456789abcdef".hex()])
            self.assertEqual(emu.get("glyphs")[:16], "0102030405060708")
        self.assertEqual(file.read_bytes(), content)

    def test_format_1_opens_however_an_editor_saved_it(self):
        text = FORMAT_1.read_text()
        for content in (text.encode(), text.replace("\n", "\r\n").encode("utf-8-sig"),
                        text.upper().rstrip().encode()):
            self.check_fixture(content)

    def test_the_message_converts_format_1_in_utf_16(self):
        file = self.scratch / "wide"
        file.write_bytes(FORMAT_1.read_text().encode("utf-16"))
        said = self.refuse("iconv -f", "--model", "LK202-25", "--eeprom", file)
        subprocess.run(said[said.index("iconv -f"):], shell=True, check=True)
        self.check_fixture((self.scratch / "wide.utf8").read_bytes())

    def test_stores_survive_a_kill_and_keep_a_symlink(self):
        file, link = self.scratch / "eeprom", self.scratch / "link"
        Emulator("--eeprom", file).close()
        link.symlink_to(file)
        with Emulator("--eeprom", link) as emu:
            emu.feed(b"\xfe\x91\x07\xfe\x99\x09")
            emu.process.kill()
        with Emulator("--eeprom", file) as emu:
            self.assertEqual((emu.get("contrast"), emu.get("brightness")), ("7", "255"))
        self.assertEqual(sorted(self.scratch.iterdir()), [file, link])

    def test_another_panel_does_not_get_the_file(self):
        file = self.scratch / "eeprom"
        with Emulator("--eeprom", file) as emu:
            before = file.read_bytes()
            emu.request("model LK404-25")
            emu.feed(b"\xfe\x91\x07")
        self.assertEqual(file.read_bytes(), before)

    def test_a_bad_file_is_refused_and_left_untouched(self):
        text, file = FORMAT_1.read_text(), self.scratch / "eeprom"
        for content, message in [
                ("", "not an EEPROM file"), ("hello there\n", "not an EEPROM file"),
                (text.replace("eeprom 1", "eeprom 2"), "format 2 needs a newer"),
                (text.replace("LK202-25", "LK404-25"), "belongs to model LK404-25"),
                (text.replace("speed 9600", "speed 0"), ":4: speed must be"),
                (text.replace("wrap 1\n", ""), "wrap is missing"),
                (text + "wrap 1\n", "wrap is given twice"), (text[:-5], "customer must be")]:
            file.write_text(content)
            self.refuse(message, "--model", "LK202-25", "--eeprom", file)
            self.assertEqual(file.read_text(), content)
        self.refuse("cannot write", "--eeprom", self.scratch / "none" / "eeprom")


class Panel(ScratchCase):
    def tmux(self, *arguments):
        return subprocess.run(["tmux", "-u", "-f", "/dev/null", "-S", self.scratch / "tmux",
                               *arguments], check=True, capture_output=True, timeout=TIMEOUT,
                              encoding="utf-8").stdout

    def start(self, *options):
        command = shlex.join(map(str, [BINARY, *options])) + '; echo "status $?"; exec cat'
        self.tmux("new-session", "-d", "-x", "80", "-y", "24", "sh", "-c", command)
        self.addCleanup(self.tmux, "kill-server")

    def sees(self, text):
        wait_for(lambda: text if text in (pane := self.tmux("capture-pane", "-p")) else pane, text)

    def test_the_terminal_shows_the_panel_and_takes_keys(self):
        self.start("--no-dots", "--pty", self.scratch / "pty")
        self.sees("│   Matrix Orbital   │")
        with Port(self.scratch / "pty") as port:
            port.write(b"\xfeX\xfehhello \4\2\xfeW\1\xfeF")
            self.sees("│hello █▋            │")
            self.sees("● red ○ off ○ off outputs 100000\nbacklight off")
            self.sees("█     ██    ███   ████  █████")
            self.tmux("send-keys", "Up", "Enter", "g", "z", "Left")
            self.assertEqual(port.read(4), b"BEGD")
        self.tmux("send-keys", "C-c")
        self.sees("status 0")

    def test_glyphs_and_rom_characters_are_drawn_alike_dot_by_dot(self):
        with Emulator() as emu:
            self.start("--view", emu.control)
            # Glyph 0 is a copy of the ROM's F, and the cursor underlines the third cell.
            emu.feed(b"\xfeX\xfeN\0\x1f\x10\x10\x1e\x10\x10\x10\0F\0\xfeJ\xfeG\1\2F\xfeG\3\1")
            upper, lower = f"│{'⣏⣉⠁⣏⣉⠁':60}│\n", f"│{'⠇  ⠇  ⣀⣀⡀':60}│\n"
            self.sees(f"{upper}{lower}│{'':60}│\n│⣏⣉⠁ ")
            self.sees("keys: arrows, Enter, ABCDEGH\nquit: Ctrl-C")

            self.tmux("resize-window", "-x", "62", "-y", "11")
            self.sees(f"┌{'─' * 60}┐\n{upper}{lower}│⣏⣉⠁ ")
            self.sees(f"└{'─' * 60}┘\nLEDs ")

    def test_a_panel_too_large_for_dots_gets_one_character_a_cell(self):
        with Emulator("--model", "LK404-25") as emu:
            self.start("--view", emu.control)
            emu.feed(b"\xfeXF")
            for columns, lines, cell in ((80, 24, "F"), (122, 11, "⣏⣉⠁"), (121, 11, "F"),
                                         (122, 24, "⣏⣉⠁"), (122, 10, "F")):
                self.tmux("resize-window", "-x", str(columns), "-y", str(lines))
                self.sees(f"│{cell:{40 * len(cell)}}│")

    def test_a_view_follows_an_emulator_and_leaves_with_it(self):
        with Emulator("--model", "LK202-25") as emu, Port(emu.pty) as port:
            self.start("--no-dots", "--view", emu.control)
            emu.feed(b"\xfeXcaf\x82\nsecond row\xfe\1")
            self.sees("│café                │")
            self.sees("violations 1: FE 01: unknown command")
            self.tmux("send-keys", "y")
            self.assertEqual(port.read(1), b"Y")
            self.tmux("resize-window", "-x", "9", "-y", "3")
            self.sees("café\nsecond ro\nviolation")
        self.sees("status 0")
