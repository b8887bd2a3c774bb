# SPDX-License-Identifier: GPL-2.0
"""
Real programs under TERM=mtxorb give the driver the screens that they give tmux under its own TERM.
The programs run on the host. Their output is then written to /dev/mtxorb0 in the guest.
"""

import fcntl
import os
import pty
import re
import struct
import subprocess
import sys
import tempfile
import termios
from pathlib import Path

from rig.emulator import wait_for
from rig.host import TOP, RigError, run
from ways import Attached, on

CURSES = """
import curses

def main(window):
    window.scrollok(True)
    window.idlok(True)
    window.idcok(True)
    for step in range(100):
        if step < 3:
            window.addstr(0, 0, f"CPU {step + 1}2%")
            window.addstr(1, 0, "a row that is full " + "xyz"[step])
            window.insstr(3, 18, f"{step}!")
        elif step == 3:
            window.scroll()
        elif step == 4:
            window.move(0, 0)
            window.insertln()
            window.insstr(1, 2, "new ")
        else:
            window.erase()
            window.box()
        window.addstr(2, 1, f"step {step}")
        window.getch()

curses.wrapper(main)
"""


@on(Attached)
class Programs:
    def start_twice(self, *command):
        self.plug("LK204-25")
        self.work = Path(self.enterContext(tempfile.TemporaryDirectory()))
        run("tic", "-o", self.work, TOP / "userspace/system/mtxorb.terminfo")
        (self.work / "file").write_text("first\nA line that is longer than a row\nthird\n4\n5\n6\n")
        environment = {"PATH": os.environ["PATH"], "HOME": str(self.work), "LC_ALL": "C.UTF-8",
                       "NCURSES_NO_UTF8_ACS": "1"}

        self.tmux("new-session", "-d", "-x", "20", "-y", "4", "-c", self.work, "env", "-i",
                  "TERM=screen", *(f"{name}={value}" for name, value in environment.items()),
                  *command)
        self.addCleanup(self.tmux, "kill-server")

        self.master, slave = pty.openpty()
        self.addCleanup(os.close, self.master)
        os.set_blocking(self.master, False)
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", 4, 20, 0, 0))
        program = subprocess.Popen(["setsid", "--ctty", *command], stdin=slave, stdout=slave,
                                   stderr=slave, cwd=self.work,
                                   env={**environment, "TERM": "mtxorb", "TERMINFO": self.work})
        os.close(slave)
        self.addCleanup(program.wait)
        self.addCleanup(program.kill)
        self.output = b""

    def tmux(self, *arguments):
        return run("tmux", "-u", "-f", "/dev/null", "-S", self.work / "tmux", *arguments)

    def ours(self):
        try:
            self.output += os.read(self.master, 1 << 16)
        except BlockingIOError:
            pass
        self.put("output", b"\033c" + self.output)
        return self.sh("cat output >/dev/mtxorb0; cat /dev/mtxorb0")

    def agree(self, words, keys="", changing="$^"):
        """Sends keys to both. The screens must then agree, apart from what is changing."""
        def tidy(screen):
            return [re.sub(changing, "", row.rstrip()) for row in screen.splitlines()]

        def compare():
            seen[:] = tidy(self.tmux("capture-pane", "-p")), tidy(self.ours())
            return words in "|".join(seen[0]) and seen[0] == seen[1]

        seen = []
        if keys:
            self.tmux("send-keys", "-l", keys)
            os.write(self.master, keys.encode())
        try:
            wait_for(compare, words)
        except RigError:
            self.fail(f"no agreement on {words!r}: tmux has {seen[0]}, and the driver {seen[1]}")

    def test_top(self):
        self.start_twice("top", "-d", "0.3", "-p", "1")
        for _ in range(3):
            before = len(self.output)
            wait_for(lambda: self.ours() and len(self.output) > before, "another frame")
            self.agree("PIDUSER", changing=r"[\d. ]|(?<=up).*")

    def test_watch(self):
        self.start_twice("watch", "-t", "-n", "0.1", "cat file")
        self.agree("first")
        for text in "CPU 12%\n0123456789abcdefghij\n", "CPU 22%\n0123456789abcdefghiJ\nend":
            (self.work / "file").write_text(text)
            self.agree(text[:7])

    def test_dialog(self):
        self.start_twice("dialog", "--no-shadow", "--msgbox", "Disk full", "4", "20",
                         "--msgbox", "Done", "4", "12")
        self.agree("OK")
        self.agree("  ┌──────────┐", "\r")

    def test_less(self):
        self.start_twice("less", "file")
        self.agree("first")
        self.agree("third", "j")
        self.agree("6", "G")
        self.agree("first", "g")

    def test_a_curses_program(self):
        self.start_twice(sys.executable, "-c", CURSES)
        for step in range(6):
            self.agree(f"step {step}", " " * bool(step))
