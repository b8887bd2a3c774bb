# SPDX-License-Identifier: GPL-2.0
"""tests/vm and make demo, as a user runs them."""

import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from rig.emulator import Emulator
from rig.host import TOP
from rig.tools import picture, tour


def run(*command, cwd=TOP):
    return subprocess.run(command, cwd=cwd, stdin=subprocess.DEVNULL, capture_output=True,
                          text=True, timeout=900, env={**os.environ, "PWD": str(cwd)})


class Vm(unittest.TestCase):
    def test_a_port_that_something_else_serves(self):
        directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        emulator = Emulator(directory, "outside", "--model", "LK162A-4T")
        self.addCleanup(emulator.stop)
        (directory / "my file").write_text("copied\n")

        done = run("tests/vm", "--port", emulator.pty, "--copy", directory / "my file",
                   "echo hello > /dev/lcd; cat 'my file' > /dev/lcd; cat /dev/mtxorb0; exit 7")
        self.assertEqual((done.returncode, done.stdout),
                         (7, f"{'hello':16}\n{'copied':16}\n"), done.stderr)
        emulator.settle()
        self.assertEqual(emulator.get("text"), f"{'hello':16}|{'copied':16}")

    def test_the_shipped_overlay_binds_on_a_raspberry_pi_3b(self):
        done = run("tests/vm", "--machine", "pi", "--model", "lk202-25",
                   "mtxorbctl speed --non-standard 100000 >/dev/null 2>&1; echo hello > /dev/lcd; "
                   "cat /dev/mtxorb0 /sys/class/mtxorb/*/online /sys/class/mtxorb/*/speed; "
                   "tr -d '\\0' < /sys/firmware/devicetree/base/model")
        self.assertEqual((done.returncode, done.stdout),
                         (0, f"{'hello':20}\n{'':20}\n1\n100000\nRaspberry Pi 3 Model B"),
                         done.stderr)

    def test_a_complaint_of_the_kernel_is_a_failure(self):
        done = run("tests/vm", "--link", "i2c", "echo 'WARNING: made up' > /dev/kmsg")
        self.assertEqual(done.returncode, 125)
        self.assertIn("WARNING: made up", done.stderr)

    def test_bad_options_are_explained(self):
        for options, words in ((["--model", "LK1"], "choose from LK204-7T-1U"),
                               (["--link", "serdev"], "--machine pi"),
                               (["--port", "README.md"], "not a serial port"),
                               (["--copy", "missing"], "not a file")):
            done = run("tests/vm", *options, "true")
            self.assertEqual(done.returncode, 2)
            self.assertIn(words, done.stderr)

    def test_the_demo_plays_a_tour_without_a_terminal(self):
        done = run("make", "demo")
        self.assertEqual(done.returncode, 0, done.stderr)
        for shown in ("│Hello from Linux    │", "αβ √2 → 1.41", "███████▌ 38%", "contrast: 160",
                      "leds: green off off", "│21.5ﾟC", "B KEY_UP down\nB KEY_UP up\n",
                      "│> Coffee ", "The command printed: Coffee\n", "│Disk 2 has failed",
                      "The command printed: 92.168.1.23/24\n", "│five ", "│Host           guest│",
                      "192.0.2.7│", "│Temp ", "leds: green red off", "│> System       Linux│",
                      "│> Contrast       140│", "leds: green off off, contrast: 140"):
            self.assertIn(shown, done.stdout)
        # The driver gives the same dots as the README's picture, which mtxorbctl draws.
        with picture.panel() as emulator:
            self.assertIn(tour.dot_frame(emulator), done.stdout)

    def test_the_demo_runs_a_program_of_the_user_and_cannot_change_a_file(self):
        directory = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="my, app's ")))
        (directory / "app.c").write_text(r'''#include <stdio.h>
            int main(int argc, char **argv) { fputs(argv[1], fopen("/dev/lcd", "w")); return 7; }
            ''')
        self.assertEqual(run("cc", "-o", "app", "app.c", cwd=directory).returncode, 0)
        outside = Path(self.enterContext(tempfile.TemporaryDirectory(dir="/var/tmp")))
        done = run("make", "-C", TOP, "demo", "RUN=mount -o remount,rw /; mount -o remount,rw .; "
                   f"rm app.c; touch new {outside}/new; ls -d {outside}; tput -T mtxorb longname; "
                   "touch /dev/shm/lock && ./app \"from C on $(cat <(mtxorbctl get contrast))\"",
                   cwd=directory)
        self.assertIn("│from C on 128 ", done.stdout)
        self.assertIn(f"\n{outside}\nMatrix Orbital", done.stdout)
        self.assertIn("Error 7", done.stderr)
        self.assertEqual(sorted(path.name for path in [*directory.iterdir(), *outside.iterdir()]),
                         ["app", "app.c"])


class DemoInATerminal(unittest.TestCase):
    def start(self, *arguments):
        self.directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.tmux("new-session", "-d", "-x", "80", "-y", "24",
                  "sh", "-c", 'make demo "$@"; echo "status $?"; exec cat', "sh", *arguments)
        self.addCleanup(self.tmux, "kill-server")
        self.model = Emulator(self.directory, "model")
        self.addCleanup(self.model.stop)

    def tmux(self, *arguments):
        done = run("tmux", "-u", "-f", "/dev/null", "-S", self.directory / "tmux", *arguments)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def sees(self, *texts, seconds=60):
        deadline = time.monotonic() + seconds
        while True:
            screen = self.tmux("capture-pane", "-p")
            if all(text in screen for text in texts):
                return
            self.assertLess(time.monotonic(), deadline, "\n".join([*texts, "is not in", screen]))
            time.sleep(0.1)

    def panel_shows(self, text):
        """Waits for a row of the panel that starts with the dots of an ASCII text."""
        self.model.do(f"feed fe58{text.encode().hex()}")
        first_row = tour.dot_frame(self.model).splitlines()[1:3]
        self.sees(*(line[:1 + 3 * len(text)] for line in first_row))

    def test_the_python_example_runs_below_the_panel(self):
        self.start("RUN=userspace/examples/front-panel.py Alpha Beta")
        self.sees("guest# userspace/examples/front-panel.py Alpha Beta", seconds=900)
        self.panel_shows("Alpha")
        self.tmux("send-keys", "C-o", "Down")
        self.panel_shows("Beta")
        self.tmux("send-keys", "Enter")
        self.sees("\nBeta\nThe exit status is 0.")

    def test_the_demo_fits_80x24_and_needs_no_mouse(self):
        self.start()
        with picture.panel() as emulator:
            self.sees(tour.dot_frame(emulator) + "LEDs ", "This is Linux", "guest#",
                      "Ctrl-O or a click on the panel", "Ctrl-Q or exit: quit", seconds=900)

        self.tmux("send-keys", "echo Łódź█ >/dev/lcd; grep -c Łódź█ /dev/mtxorb0", "Enter")
        self.sees("guest# echo Łódź█ >/dev/lcd; grep -c Łódź█ /dev/mtxorb0\n1\n")

        self.tmux("send-keys", "Up", "Up", "Up", "Enter")
        self.panel_shows("Settings")
        self.tmux("send-keys", "C-o")
        self.sees("Ctrl-O: back to the shell   Ctrl-Q: quit")
        self.tmux("send-keys", "Down", "Enter")
        self.panel_shows("Contrast")
        self.tmux("send-keys", "C-o", "C-c")
        self.sees("menu.conf\n\nguest#\n")

        self.tmux("send-keys", "clear; mtxorbctl alert --name raid Failed", "Enter")
        self.panel_shows("Failed")
        self.tmux("send-keys", "mtxorbctl alert --clear raid; clear; mtxorb-status", "Enter")
        self.panel_shows("Host")
        # Ctrl-C in the panel's pane stops the command, and the panel stays.
        self.tmux("send-keys", "C-o", "C-c")
        self.sees("\nguest#\n", "Ctrl-O or a click on the panel")
        self.tmux("send-keys", r"printf '\fbye' >/dev/lcd", "Enter")
        self.panel_shows("bye")

        self.tmux("send-keys", "C-q")
        self.sees("status 0")
