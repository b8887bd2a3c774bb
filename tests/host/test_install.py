# SPDX-License-Identifier: GPL-2.0
"""make install, from a copy of the source that is then deleted."""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from emu import TOP, Emulator


class Install(unittest.TestCase):
    def test_the_tools_run_with_the_source_gone(self):
        directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        source, root = directory / "source", directory / "the root"
        shutil.copytree(TOP, source, ignore=shutil.ignore_patterns("build", ".git", "*.ko"))
        subprocess.run(["make", "-C", source, "install", f"DESTDIR={root}", "PREFIX=/opt/lcd",
                        "CFLAGS=-O0"], check=True, capture_output=True)
        shutil.rmtree(source)

        prefix = root / "opt/lcd"
        self.assertEqual(list(root.iterdir()), [root / "opt"])
        for name in ("share/man/man1/mtxorbctl.1", "share/man/man1/mtxorb-emu.1",
                     "share/bash-completion/completions/mtxorbctl", "include/mtxorb.h",
                     "share/mtxorb/overlays/mtxorb-i2c.dtbo", "lib/udev/rules.d/70-mtxorb.rules"):
            self.assertTrue((prefix / name).is_file(), name)
        self.assertIn("ExecStart=/opt/lcd/bin/mtxorbctl ",
                      (prefix / "lib/systemd/system/mtxorb-attach@.service").read_text())

        emu = self.enterContext(Emulator())
        subprocess.run([prefix / "bin/mtxorbctl", "--port", emu.pty, "print", "installed"],
                       check=True)
        self.assertEqual(emu.rows()[0], "installed".ljust(20))
        self.assertIn(b"--forward", subprocess.check_output([prefix / "bin/mtxorb-emu", "--help"]))
