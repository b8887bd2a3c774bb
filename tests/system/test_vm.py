# SPDX-License-Identifier: GPL-2.0
"""tests/vm and make demo, as a user runs them."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from rig.emulator import Emulator
from rig.host import TOP


def run(*command):
    return subprocess.run(command, cwd=TOP, stdin=subprocess.DEVNULL, capture_output=True,
                          text=True, timeout=900)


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
                   "echo hello > /dev/lcd; cat /dev/mtxorb0 /sys/class/mtxorb/*/online; "
                   "tr -d '\\0' < /sys/firmware/devicetree/base/model")
        self.assertEqual((done.returncode, done.stdout),
                         (0, f"{'hello':20}\n{'':20}\n1\nRaspberry Pi 3 Model B"), done.stderr)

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
                      "leds: green off off", "│21.5ﾟC", "code 103 (KEY_UP), value 0"):
            self.assertIn(shown, done.stdout)
