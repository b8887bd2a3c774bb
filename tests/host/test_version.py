# SPDX-License-Identifier: GPL-2.0
"""The version rises with each commit, and a tarball keeps it without git."""

import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from emu import TOP


def run(*command, cwd=None):
    return subprocess.run(command, cwd=cwd, check=True, capture_output=True, text=True)


class Version(unittest.TestCase):
    def test_a_tarball_builds_without_git_and_has_the_version_of_its_commit(self):
        directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        source = directory / "source"
        shutil.copytree(TOP, source, ignore=shutil.ignore_patterns("build", ".git"))
        series = re.search(r"^mtxorb \((.*)\)", (TOP / "debian/changelog").read_text())[1]
        (source / "driver/main.o").touch()
        # make check must not need git, so a script plays it. make test-packages uses the real one.
        (source / ".git").mkdir()
        (directory / "git").write_text(f"#!/bin/sh\ncat {directory}/commits\n")
        (directory / "git").chmod(0o755)
        make = ["sh", "-c", f'PATH={directory}:$PATH make -s "$@"', "make"]
        for commits in 9, 10:
            (directory / "commits").write_text(f"{commits}\n")
            self.assertEqual(run(*make, "version", cwd=source).stdout, f"{series}.{commits}\n")

        self.assertEqual(run(*make, "dist", cwd=source).stderr, "")
        (source / ".git/shallow").touch()
        self.assertIn("is too low", run(*make, "dist", cwd=source).stderr)
        run("tar", "-xf", source / f"build/mtxorb-{series}.10.tar.gz", cwd=directory)
        copy = directory / f"mtxorb-{series}.10"
        self.assertEqual(list(copy.rglob("*.o")), [])
        shutil.rmtree(source)

        run("make", "install-dkms", f"DESTDIR={directory}", cwd=copy)
        self.assertIn(f'PACKAGE_VERSION="{series}.10"',
                      (directory / "usr/src" / copy.name / "dkms.conf").read_text())
        self.builds_as(copy, f"{series}.10")
        run("sed", "-i", f's/"{series}.10"/"{series}.11"/', copy / "dkms.conf")
        self.builds_as(copy, f"{series}.11")

    def builds_as(self, source, version):
        run("make", "tools", "CFLAGS=-O0", "EMULATOR=no", cwd=source)
        for tool in "mtxorbctl", "mtxorb-status", "mtxorb-forward":
            self.assertEqual(run(source / "build" / tool, "--version").stdout,
                             f"{tool} {version}\n")
