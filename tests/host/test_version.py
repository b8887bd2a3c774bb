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


def unstamp(source, series):
    """Undoes what make dist or git archive may have done to the tree that is being tested."""
    run("sed", "-i", "-e", f's/^PACKAGE_VERSION=.*/PACKAGE_VERSION="{series}.0"/',
        "-e", "s/^mtxorb-archived =.*/mtxorb-archived = $Format:%ct$/",
        "dkms.conf", "version.mk", cwd=source)


class Version(unittest.TestCase):
    def test_a_tarball_builds_without_git_and_has_the_version_of_its_commit(self):
        directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        source = directory / "source"
        shutil.copytree(TOP, source, ignore=shutil.ignore_patterns("build", ".git"))
        series = re.search(r"^mtxorb \((.*)\)", (TOP / "debian/changelog").read_text())[1]
        (source / "driver/main.o").touch()
        # make check must not need git, so a script plays it. make test-packages uses the real one.
        (source / ".git").mkdir()
        (directory / "git").write_text(f"""#!/bin/sh
            case $* in *--count*) cat {directory}/rank ;; *) cat {directory}/time ;; esac""")
        (directory / "git").chmod(0o755)
        make = ["sh", "-c", f'PATH={directory}:$PATH make -s "$@"', "make"]
        unstamp(source, series)
        for time, rank, version in (9, 1, "9"), (9, 2, "9.2"), (10, 1, "10"):
            (directory / "time").write_text(f"{time} 0123abcd\n")
            (directory / "rank").write_text(f"{rank}\n")
            self.assertEqual(run(*make, "version", cwd=source).stdout, f"{series}.{version}\n")

        self.assertEqual(run(*make, "dist", cwd=source).stderr, "")
        run("tar", "-xf", source / f"build/mtxorb-{series}.10.tar.gz", cwd=directory)
        copy = directory / f"mtxorb-{series}.10"
        self.assertEqual(list(copy.rglob("*.o")), [])
        (source / ".git").rmdir()
        self.assertIn("is too low", run(*make, "dist", cwd=source).stderr)
        shutil.rmtree(source)

        run("make", "install-dkms", f"DESTDIR={directory}", cwd=copy)
        self.assertIn(f'PACKAGE_VERSION="{series}.10"',
                      (directory / "usr/src" / copy.name / "dkms.conf").read_text())
        self.builds_as(copy, f"{series}.10")
        run("sed", "-i", f's/"{series}.10"/"{series}.11"/', copy / "dkms.conf")
        self.builds_as(copy, f"{series}.11")

    def test_dkms_builds_for_linux_6_1_and_later(self):
        for kernel, built in (("4.19.0-27-amd64", False), ("5.10.0-9-amd64", False),
                              ("5.16.1", False), ("6.0.12", False), ("6.1.0-37-amd64", True),
                              ("6.12.25+rpt-rpi-v8", True), ("7.0.0", True), ("10.0.1", True)):
            # This is the comparison that DKMS makes.
            script = ". ./dkms.conf; [[ $0 =~ $BUILD_EXCLUSIVE_KERNEL ]]"
            done = subprocess.run(["bash", "-c", script, kernel], cwd=TOP)
            self.assertEqual(done.returncode == 0, built, kernel)

    def builds_as(self, source, version):
        run("make", "tools", "CFLAGS=-O0", "EMULATOR=no", cwd=source)
        for tool in "mtxorbctl", "mtxorb-status", "mtxorb-forward":
            self.assertEqual(run(source / "build" / tool, "--version").stdout,
                             f"{tool} {version}\n")
