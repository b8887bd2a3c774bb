# SPDX-License-Identifier: GPL-2.0
"""mtxorb-status: on the host with --print, and with the driver."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from rig.emulator import wait_for
from rig.host import BUILD
from test_recipes import AWKWARD, AWKWARD_SHOWN, DOWN, SENSOR, THERMOMETER, UP, Recipe
from ways import POLL


class Pages_Port(unittest.TestCase):
    """The name has this ending because these tests, like those of a port, need no guest."""

    def setUp(self):
        self.directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.directory / "pages").mkdir()

    def add(self, name, text, mode=0o644):
        path = self.directory / "pages" / name
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        path.chmod(mode)

    def attempt(self, facts, size):
        (self.directory / "conf").write_text(f"[default]\npages = {facts}\n")
        return subprocess.run([BUILD / "mtxorb-status", "--config", "conf", "--pages", "pages",
                               "--print", size], cwd=self.directory, capture_output=True,
                              encoding="utf-8", timeout=120, env={**os.environ, "TZ": "UTC"})

    def pages(self, facts="", size="16x2"):
        done = self.attempt(facts, size)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return ["|".join(row.rstrip() for row in page.split("\n"))
                for page in done.stdout.split("\n\n")[:-1]]

    def test_a_file_is_shown_as_written_and_stays_text(self):
        """Release 1.1 showed the same screens, here and in the next three tests."""
        self.add("1", "CPU 61°C ███▌\r\n\033[2J\033[L-a\fb\nhidden\n")
        self.add("2", "\ufeffKöln\ra\tb")
        self.add("3", "\n" + "€" * 2000)
        self.add("4", "\033[m" * 1364 + "ab€")
        for name in ".hidden", "old~", "a.dpkg-old":
            self.add(name, "no")
        self.add("empty", "")
        os.mkfifo(self.directory / "pages/fifo")
        self.assertEqual(self.pages(), ["CPU 61°C ███▌|a?b", "Köln|a b", "|" + "€" * 16, "ab|"])

    def test_the_command_in_the_message_converts_a_page(self):
        text, name = "Köln 5€\r\nZürich\r\n", "it's $(>x)"
        for encoding, mark in (("cp1252", ""), ("utf-16-le", "\ufeff"), ("utf-16-be", "\ufeff"),
                               ("utf-16-le", ""), ("utf-16-be", "")):
            with self.subTest(encoding=encoding, mark=mark):
                self.add(name, (mark + text).encode(encoding), 0o640)
                [message] = self.attempt("", "16x2").stderr.splitlines()
                subprocess.run(message.partition("run: ")[2], shell=True, check=True,
                               cwd=self.directory)
                self.assertEqual(self.pages(), ["Köln 5€|Zürich"])
                self.assertEqual((self.directory / "pages" / name).stat().st_mode & 0o777, 0o640)
                self.assertFalse((self.directory / "x").exists())

    def test_a_program_needs_no_first_line_and_one_that_cannot_start_says_why(self):
        self.add("bare", "echo plain", 0o755)
        self.add("lost", "#!/no/such/shell\n", 0o755)
        self.assertEqual(self.pages(size="30x2"), ["plain|", "lost|No such file or directory"])

    def test_a_program_that_hangs_fails_or_floods_spoils_only_its_own_page(self):
        for name, script in (("fails", "echo oops >&2; exit 1"), ("floods", "exec yes"),
                             ("hangs", "sleep 1000 & echo $! >child; wait"),
                             ("works", f"echo $COLUMNS $LINES; {BUILD}/mtxorbctl bar --text 50%")):
            self.add(name, f"#!/bin/sh\n{script}\n", 0o755)
        self.assertEqual(self.pages(), ["fails|no output", "y|y", "hangs|no answer",
                                        "16 2|" + "█" * 8])
        child = Path("/proc", (self.directory / "child").read_text().strip(), "exe")
        wait_for(lambda: not child.exists(), "the program's child to be killed")

    def test_a_bad_byte_is_one_question_mark(self):
        self.add("file", "café ".encode() + b"\xff!\na\xc3b")
        self.add("program", "#!/bin/sh\nprintf 'café \\377!'", 0o755)
        done = self.attempt("", "8x2")
        self.assertEqual(done.stdout, "café ?! \na?b     \n\ncafé ?! \n        \n\n")
        self.assertEqual((done.returncode, done.stderr.count("\n")), (0, 1))

    def test_nothing_that_a_program_starts_survives(self):
        self.add("escapes", """#!/bin/sh
            mkfifo ready
            setsid sh -c 'sleep 1000 & echo $$ $! >ready; wait' >/dev/null &
            cat ready >children
            timeout 1000 sh -c 'echo $$ >ready; exec sleep 1000' >/dev/null &
            cat ready >>children""", 0o755)
        self.pages()
        children = (self.directory / "children").read_text().split()
        self.assertEqual(len(children), 3)
        wait_for(lambda: not any(Path("/proc", pid).exists() for pid in children), "their end")

    def test_too_many_pages_get_a_warning(self):
        for number in range(256):
            self.add(str(number), "text")
        self.assertEqual(len(self.pages()), 256)
        self.assertEqual(self.attempt("host", "20x4").stderr,
                         "mtxorb-status: only the first 256 pages are shown\n")

    def test_a_bad_source_is_refused(self):
        for fact, words in (("load:1", "takes no source"), ("address:", "give a source"),
                            ("disk:tank", "whole path")):
            self.assertIn(words, self.attempt(fact, "20x4").stderr)

    def test_the_facts_are_chosen_and_ordered_by_the_file(self):
        shown = self.pages("uptime, memory clock load", "20x4")
        self.assertEqual(len(shown), 3)
        self.assertRegex(shown[0], r"^Up +\d+d \d\d:\d\d\|Mem  [▏▍▋▊█ ]{11} *\d+%\|\|$")
        self.assertRegex(shown[1], r"^  [▀▄█ ]+\|.*\..*\|.*\..*\|[▀ ]+$")
        self.assertRegex(shown[2], r"^Load +\d+\.\d\d\|\|\|$")
        self.assertRegex(self.pages("clock")[0], r"^ {5}\S\S\.\S\S\| {5}\S\S\.\S\S$")
        self.assertEqual(self.pages(), ["Pages       none|"])

    def test_a_mistake_in_the_file_is_named_and_skipped(self):
        for facts, words, first in (("uptime\ncolur = red", "conf:3: option: 'colur'", "Up "),
                                    ("load weather", "conf:2: pages: 'weather' is not", "Host")):
            done = self.attempt(facts, "20x1")
            self.assertEqual(done.returncode, 0)
            self.assertIn(words, done.stderr)
            self.assertRegex(done.stdout, f"^{first}")


class Status(Recipe):
    LOAD, DISK = r"\d+\.\d\d", r"\d+%"

    def launch_status(self, seconds=1000):
        self.launch(f"env MTXORB_STATUS_SECONDS={seconds} mtxorb-status")

    def expect_pages(self, *pages):
        """Turns through all the pages with a key, and round to the first."""
        self.await_keypad()
        for page in pages:
            self.await_glass(f"^{page}$")
            self.tap(self.emu.get("keys")[0])
        self.await_glass(f"^{pages[0]}$")
        self.assertEqual(self.sh("cat errors"), "")

    def test_the_node_does_not_take_the_place_of_a_closed_standard_stream(self):
        self.plug("LK202-25")
        self.launch("sh -c 'exec mtxorb-status <&- >&- 2>&-'")
        self.await_glass("^Host panel")
        self.assertEqual(self.sh("for n in 0 1 2; do readlink /proc/$(cat pid)/fd/$n; done"),
                         "/dev/null\n" * 3)

    def test_inside_a_screen_the_pages_are_drawn_there_and_get_its_keys(self):
        self.plug("LK202-25")
        self.ctl("print underneath")
        self.launch("env MTXORB_STATUS_SECONDS=1000 mtxorbctl screen mtxorb-status")
        self.expect_pages(r"Host panel\|IP none", rf"Load {self.LOAD}\|Disk {self.DISK}")
        self.stop()
        self.await_glass(r"^underneath\|$")

    def test_inside_a_screen_a_replug_ends_the_pages_with_a_message(self):
        self.plug("LK202-25")
        self.launch("mtxorbctl screen mtxorb-status")
        self.await_keypad()
        self.plug("LK202-25")
        self.await_message("cannot follow a replug")
        self.assertEqual(self.status(), 1)

    def test_pages_fit_each_size(self):
        self.sh("ip address add 192.168.100.200/32 dev lo scope global; "
                "ip address add 2001:db8:1111:2222:3333:4444:5555:6666/128 dev lo")
        for model, pages in [
            ("LK404-25", [r"Host panel\|lo 192.168.100.200\|lo\|2001:[0-9a-f:]*:6666",
                          rf"Load {self.LOAD}\|Disk {self.DISK}\|\|"]),
            ("LK162A-4T", [r"Host panel\|", r"lo\|192.168.100.200",
                           r"lo\|2001:db8:1111:22", r"22:3333:4444:555\|5:6666",
                           rf"Load {self.LOAD}\|Disk {self.DISK}"]),
        ]:
            with self.subTest(model):
                self.stop()
                self.plug(model)
                self.launch_status()
                self.expect_pages(*pages)

    def test_time_turns_the_pages_without_a_keypad_and_a_late_address_appears(self):
        self.plug("LCD0821")
        self.launch_status(1)
        self.await_glass(r"^IP none\|$")
        self.sh("ip address add 192.168.100.200/32 dev lo scope global")
        self.await_glass(r"^192.168.\|100.200$")
        self.assertEqual(self.sh("cat errors"), "")

    def test_the_temperature_is_shown(self):
        self.plug("LK204-7T-1U", THERMOMETER[0], f"w1 temp {SENSOR} -10750")
        wait_for(lambda: self.sh("ls /sys/class/hwmon"), "the thermometer")
        self.launch_status()
        self.expect_pages(rf"Host panel\|IP none\|Load {self.LOAD}\|Disk {self.DISK}",
                          r"Temp -11C\|\|\|")

    def test_quick_taps_all_count_and_up_goes_back(self):
        self.sh("for n in $(seq 39); do ip address add 10.0.0.$n/32 dev lo scope global; done")
        self.plug()
        self.launch_status()
        self.await_glass("^Host panel")
        self.await_keypad()
        self.tap(UP)
        self.await_glass("^Load")
        self.tap(DOWN * (10 + 11 * 9))
        self.await_glass(r"^lo 10.0.0.36\|")

    def test_taps_that_have_piled_up_draw_only_the_last_page(self):
        self.plug("LK202-25")
        self.launch_status()
        self.await_glass("^Host panel")
        self.await_keypad()
        before = self.io_count("syscw")
        self.sh("kill -STOP $(cat pid); mtxorbctl keys --count 99 >output 2>&1 &\n"
                "until ls -l /proc/$!/fd | grep -q mtxorb-keys; do sleep 0.02; done")
        self.tap(DOWN * 99)
        wait_for(lambda: self.sh("cat output").count(" up") == 99, "the last tap")
        self.sh("kill -CONT $(cat pid)")
        self.await_glass("^Load")
        self.assertEqual(self.io_count("syscw") - before, 1)

    def test_a_script_that_holds_flock_keeps_its_text(self):
        self.plug("LK202-25")
        self.launch_status()
        self.await_glass("^Host panel")
        self.await_keypad()
        self.sh("exec 7</dev/mtxorb0; flock 7; mtxorbctl print mine; "
                "sleep 600 >/dev/null 2>&1 & echo $! >holder")
        before = self.io_count("syscr")
        self.tap(DOWN)
        wait_for(lambda: self.io_count("syscr") > before and self.sleeps_in("$(cat pid)", POLL),
                 "the key to turn the page")
        self.assertEqual(self.sh("head -c 4 /dev/mtxorb0; kill $(cat holder)"), "mine")
        self.sh("flock /dev/mtxorb0 true")
        self.tap(DOWN)
        self.await_glass("^(Host panel|Load)")

    def test_a_page_in_another_encoding_is_logged_once(self):
        self.plug("LK202-25")
        self.sh(r"mkdir files; printf 'K\366ln' >files/a; printf 'Z\374rich' >files/b; "
                r"printf '[default]\npages =\n' >files/.conf")
        self.launch("env MTXORB_STATUS_SECONDS=1000 mtxorb-status --pages files "
                    "--config files/.conf")
        self.await_keypad()
        for page in 2 * [r"^K\?ln", r"^Z\?rich"] + [r"^K\?ln"]:
            self.await_glass(page)
            self.tap(DOWN)
        self.assertEqual(re.findall(r"iconv -f CP1252 -t UTF-8 '(\S+)'", self.sh("cat errors")),
                         ["files/a", "files/b"])

    def test_the_pages_outlast_a_data_lock(self):
        self.plug("LK202-25")
        self.launch_status(1)
        self.await_glass("^Host panel")
        self.sh("mtxorbctl lock display")
        self.await_message("blocked by a data lock")
        self.await_io("syscw", 2)
        self.sh("mtxorbctl unlock")
        self.await_glass("^Load")
        self.await_glass("^Host panel")
        self.assertEqual(self.sh("wc -l <errors"), "1\n")

    def test_a_host_name_stays_text(self):
        self.name_host(AWKWARD)
        self.plug()
        self.launch_status()
        self.await_glass(rf"^Host\|{re.escape(AWKWARD_SHOWN)}\|IP none\|Load")
        self.sh("kill $(cat pid)")
        self.assertEqual(self.status(), 0)

    def test_own_pages_and_disks_and_nothing_in_run_is_run_or_followed(self):
        self.addCleanup(self.sh, "umount /data /again; rm -r /run/mtxorb /etc/mtxorb*")
        self.sh(r"""mkdir -p /data /again /run/mtxorb/pages /etc/mtxorb/pages
            mount -t tmpfs /dev/sdb1 /data; mount --bind /data /again
            printf '[mtxorb0]\npages = disks\n' >/etc/mtxorb.conf
            printf '#!/bin/sh\necho $$ >hanging; exec sleep 1000\n' >/etc/mtxorb/pages/hangs
            printf '#!/bin/sh\ntouch /work/x\n' >/run/mtxorb/pages/a
            ln -s /etc/passwd /run/mtxorb/pages/b
            echo 'CPU 61°C' >/run/mtxorb/pages/c
            chmod +x /etc/mtxorb/pages/* /run/mtxorb/pages/a""")
        self.plug()
        self.launch_status()
        self.await_glass(r"^data 0%\|\|\|$")
        self.await_keypad()
        self.tap(DOWN)
        wait_for(lambda: self.sh("cat hanging 2>/dev/null || true"), "the page's program")
        self.tap(DOWN)
        self.await_glass(r"^#!/bin/sh\|touch /work/x")
        self.tap(DOWN)
        self.await_glass(r"^CPU 61°C\|")
        self.assertEqual(self.processes(), "(mtxorb-status)\n")
        self.sh("[ ! -e /proc/$(cat hanging) ] && rm hanging")

    def test_idle_pages_start_no_process_and_a_silent_panel_gets_one_message(self):
        self.plug("LK202-25")
        self.ctl("set refresh_ms 200")
        self.launch_status(1)
        self.await_glass("^Host panel")
        self.emu.do("power off")
        self.await_message("does not answer")
        self.await_io("syscw", 2)
        self.emu.do("power on")
        self.await_glass("^Load")
        self.assertEqual(self.sh("cat errors"),
                         "mtxorb-status: /dev/mtxorb0: the panel does not answer; "
                         "the driver keeps trying\n")
        # This field counts the page faults of the children that have ended.
        self.assertEqual(self.sh("cut -d' ' -f11 /proc/$(cat pid)/stat"), "0\n")
        self.take_stores(0, after_garbage=True)

    def test_a_user_needs_only_the_node(self):
        self.plug("LK202-25")
        self.sh("chown nobody /dev/mtxorb0")
        self.launch("su nobody -c 'MTXORB_STATUS_SECONDS=1000 /usr/bin/mtxorb-status'")
        self.expect_pages(r"Host panel\|IP none", rf"Load {self.LOAD}\|Disk {self.DISK}")

    def test_pages_and_keys_return_after_a_replug(self):
        self.plug("LK202-25")
        self.launch_status()
        self.await_keypad()
        self.plug("LK162A-4T")
        self.await_keypad()
        self.tap(self.emu.get("keys")[0])
        self.await_glass("^Load")

    def test_bad_arguments_are_refused(self):
        self.plug()
        for command, words in [("mtxorb-status /dev/mtxorb7", "/dev/mtxorb7"),
                               ("mtxorb-status --nosuch", "usage"),
                               ("MTXORB_STATUS_SECONDS=0 mtxorb-status", "usage"),
                               ("MTXORB_STATUS_SECONDS='$(>x)' mtxorb-status", "usage")]:
            status, said = self.shell.attempt(command)
            self.assertEqual(status, 2, command)
            self.assertIn(words, said)
        self.sh("[ ! -e /dev/mtxorb7 ]")
