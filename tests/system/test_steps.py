# SPDX-License-Identifier: GPL-2.0
"""make demo and make test print a line for each step, and keep apt's output in a log."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from rig.host import TOP, debian_suite

CHATTER = 'seq -f "chatter %g" 200; echo "a warning" >&2\n'
FAILURE = CHATTER + 'echo "E: no space left" >&2; exit 100'
INSTALLING = "mtxorb: installing the missing Debian packages (2); the log is build/logs/setup.log"


class Steps(unittest.TestCase):
    """Each test runs in a copy of the tests, with an empty cache and with fakes of apt's tools."""

    def setUp(self):
        self.top = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        shutil.copytree(TOP / "tests", self.top / "tests")
        for name in "Makefile", "dkms.conf", "version.mk":
            shutil.copy(TOP / name, self.top)
        (self.top / "bin").mkdir()
        self.fake("sudo", 'exec "$@"')
        self.fake("dpkg-query", 'case $4 in gcc|kmod) exit 1 ;; esac; echo "install ok installed"')
        self.fake("apt-get", CHATTER)
        self.fake("apt-cache", FAILURE)

    def fake(self, name, script):
        (self.top / "bin" / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.top / "bin" / name).chmod(0o755)

    def attempt(self, *command):
        done = subprocess.run(command, cwd=self.top, stdin=subprocess.DEVNULL, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=120,
                              env={**os.environ, "PATH": f"{self.top}/bin:{os.environ['PATH']}",
                                   "MTXORB_CACHE": str(self.top / "cache")})
        return done.returncode, done.stdout.splitlines()

    def expect_failure(self, target, steps, log_name):
        status, lines = self.attempt("make", target)
        log = self.top / "build/logs" / log_name
        self.assertNotEqual(status, 0)
        self.assertEqual(lines[:len(steps)], steps)
        self.assertIn("E: no space left", lines)
        self.assertIn(f"whole log is {log}", "\n".join(lines))
        self.assertNotIn("chatter 1", lines)
        self.assertIn("chatter 1\n", log.read_text())

    def test_installing_takes_one_line(self):
        self.assertEqual(self.attempt("tests/setup", "pc", "pi"), (0, [INSTALLING]))
        self.assertRegex((self.top / "build/logs/setup.log").read_text(),
                         "(?s)^Installing gcc kmod\n.*chatter 200\na warning\n$")

    def test_nothing_is_printed_if_no_package_is_missing(self):
        self.fake("dpkg-query", 'echo "install ok installed"')
        self.assertEqual(self.attempt("tests/setup", "test"), (0, []))

    def test_a_failed_update_does_not_stop_the_installation(self):
        self.fake("apt-get", 'case $* in *update) exit 100 ;; esac')
        self.assertEqual(self.attempt("tests/setup", "pc"), (0, [INSTALLING]))

    def test_the_installation_waits_while_another_has_the_lock(self):
        self.fake("apt-get", 'case $* in *DPkg::Lock::Timeout=*) ;; *) exit 100 ;; esac')
        self.assertEqual(self.attempt("tests/setup", "pc"), (0, [INSTALLING]))

    def test_a_failed_installation_shows_the_end_of_its_log(self):
        self.fake("apt-get", FAILURE)
        for target in "demo", "test":
            self.expect_failure(target, [INSTALLING], "setup.log")

    def test_a_failed_download_shows_the_end_of_its_log(self):
        series = {"bookworm": "6.1", "trixie": "6.12"}[debian_suite()]
        self.expect_failure("demo", [INSTALLING, f"mtxorb: fetching Debian's Linux {series}"],
                            "apt.log")

    def test_a_failed_build_shows_the_end_of_its_log(self):
        (self.top / "userspace").mkdir()
        (self.top / "userspace/Makefile").write_text("all:\n\tbuild-it\n")
        self.fake("build-it", FAILURE)
        self.expect_failure("test", [INSTALLING, "mtxorb: building the tools"], "build.log")
