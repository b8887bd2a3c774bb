# SPDX-License-Identifier: GPL-2.0
"""make install, from a copy of the source that is then deleted."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from emu import TOP, Emulator

LINK = re.compile(r'(?:\]\(|\b(?:src|href)="|^\[[^]]+\]: +)([^\s)"#]+)', re.MULTILINE)


def broken_links(manual):
    """The relative links and images of the pages under manual that lead to no file there."""
    return [f"{page.name}: {link}" for page in manual.rglob("*.md")
            for link in LINK.findall(page.read_text(encoding="utf-8"))
            if ":" not in link and not (page.parent / link).exists()]


class Install(unittest.TestCase):
    def check_menu(self, tool, shipped):
        """Only the panel's own settings can be changed without a PIN and a question."""
        def items(text):
            tree = subprocess.check_output([tool, "menu", "--file", "/dev/stdin", "--dry-run"],
                                           input=text, text=True)
            return dict(re.findall(r"^(\S+)\n((?: .*\n)+)", tree, re.M))

        safe, every = items(shipped), items(re.sub(r"^#(?=[\[a-z])", "", shipped, flags=re.M))
        self.assertEqual(re.findall(r" (?:run|set) = (.*)", "".join(safe.values())),
                         [f'mtxorbctl set {name} "$VALUE"' for name in ("contrast", "brightness")])
        self.assertEqual(list(every), [*safe, "Reboot", "SSH", "Address", "Gateway"])
        for label in every.keys() - safe.keys():
            self.assertIn("  confirm = yes\n  pin = /opt/etc/mtxorb/pin\n", every[label])

    def test_the_tools_run_with_the_source_gone(self):
        directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        source, root, gone = directory / "source", directory / "the root", directory / "gone"
        shutil.copytree(TOP, source, ignore=shutil.ignore_patterns("build", ".git", "*.ko"))
        # userspace/Makefile says how gcc 12 can go wrong at -O1, which no other test uses.
        make = ["make", "-C", source, f"O={directory}/objects", "PREFIX=/opt/lcd", "CFLAGS=-O1",
                "SYSCONFDIR=/opt/etc", "GROUP=lcd", "KDIR=/nonexistent"]
        built = subprocess.run(make, capture_output=True, text=True)
        self.assertIn("There are no kernel headers", built.stderr)
        self.assertTrue((directory / "objects/mtxorbctl").exists())
        for target, place in ("install", root), ("install", gone), ("uninstall", gone):
            subprocess.run([*make, target, f"DESTDIR={place}"], check=True, capture_output=True)
        self.assertEqual([path for path in gone.rglob("*")
                          if not path.is_dir() or "mtxorb" in path.name], [])
        self.assertFalse((source / "build").exists())
        shutil.rmtree(source)

        prefix = root / "opt/lcd"
        self.assertEqual(list(root.iterdir()), [root / "opt"])
        for name in ("share/man/man1/mtxorbctl.1", "share/man/man1/mtxorb-emu.1",
                     "share/bash-completion/completions/mtxorbctl", "include/mtxorb.h",
                     "share/doc/mtxorb/README.md", "share/doc/mtxorb/Documentation/text.md",
                     "share/mtxorb/overlays/mtxorb-i2c.dtbo", "lib/udev/rules.d/70-mtxorb.rules",
                     "bin/mtxorb-forward", "share/mtxorb/LCDd.conf", "share/mtxorb/run-lcdd",
                     "bin/mtxorb-status", "lib/systemd/system/mtxorb-status@.service",
                     "lib/systemd/system/mtxorb-alerts@.service",
                     "lib/systemd/system/lcdproc.service.d/mtxorb.conf"):
            self.assertTrue((prefix / name).is_file(), name)
        module, = prefix.glob("lib*/python3*/*-packages/mtxorb")
        subprocess.run([sys.executable, "-c", "from mtxorb import Panel"], cwd=module.parent,
                       check=True)
        self.assertEqual(subprocess.check_output([prefix / "bin/mtxorbctl", "apply", "--dry-run",
                                                  TOP / "tests/ctl/format1.ini"]),
                         (TOP / "tests/ctl/format1.txt").read_bytes())
        self.assertIn("ExecStart=/opt/lcd/bin/mtxorbctl ",
                      (prefix / "lib/systemd/system/mtxorb-attach@.service").read_text())
        for name in "udev/rules.d/70-mtxorb.rules", "tmpfiles.d/mtxorb.conf":
            self.assertNotRegex((prefix / "lib" / name).read_text(), "dialout|[^t]/etc/")
        self.assertIn(b"/opt/etc/mtxorb.conf",
                      subprocess.check_output([prefix / "bin/mtxorb-status", "--help"]))
        self.assertIn("ExecStart=/opt/lcd/bin/mtxorbctl menu --file /opt/etc/mtxorb/menu.conf ",
                      (prefix / "lib/systemd/system/mtxorb-menu@.service").read_text())
        self.check_menu(prefix / "bin/mtxorbctl", (prefix / "share/mtxorb/menu.conf").read_text())
        options = (prefix / "lib/modprobe.d/mtxorb-lcd.conf").read_text().splitlines()
        self.assertEqual([line for line in options if not line.startswith("#")],
                         ["options mtxorb use_charlcd=0"])

        emu = self.enterContext(Emulator())
        subprocess.run([prefix / "bin/mtxorbctl", "--port", emu.pty, "print", "installed"],
                       check=True)
        self.assertEqual(emu.rows()[0], "installed".ljust(20))
        self.assertIn(b"--headless", subprocess.check_output([prefix / "bin/mtxorb-emu", "--help"]))

    def test_a_cross_build_without_ncurses_leaves_out_only_the_emulator(self):
        directory = self.enterContext(tempfile.TemporaryDirectory())
        for choice in "PKG_CONFIG=false", "EMULATOR=no":
            plan = subprocess.check_output(["make", "-n", "-C", TOP, "tools", f"O={directory}",
                                            "CROSS_COMPILE=other-", choice], text=True,
                                           env={"PATH": os.environ["PATH"]})
            self.assertEqual(sorted(re.findall(r"^(\S+) .* -o \S+/(mtxorb[a-z-]*) ", plan, re.M)),
                             [("other-gcc", name)
                              for name in ("mtxorb-forward", "mtxorb-status", "mtxorbctl")])

    def test_without_python_only_the_module_is_left_out(self):
        directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        said = subprocess.check_output(["make", "-sC", TOP, "install-python", "PYTHON=no-python",
                                        f"DESTDIR={directory}"], text=True)
        self.assertIn("The Python module is left out", said)
        self.assertEqual(list(directory.iterdir()), [])

    def test_make_check_names_the_python_that_it_lacks(self):
        done = subprocess.run(["make", "-C", TOP, "check", "PYTHON=no-python"], text=True,
                              capture_output=True)
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("make check needs Python 3.9 or later, as no-python.", done.stderr)

    def test_every_link_of_the_manual_leads_to_an_installed_file(self):
        directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        source, root = directory / "source", directory / "the root"
        shutil.copytree(TOP, source, ignore=shutil.ignore_patterns("build", ".git", "*.ko"))
        # A new page, picture or example must need no change of the Makefile.
        (source / "userspace/examples").mkdir(exist_ok=True)
        (source / "userspace/examples/new-script").touch(0o700)
        (source / "Documentation/new.svg").touch(0o600)
        (source / "Documentation/new.md").write_text(
            "![](new.svg) [a script](../userspace/examples/new-script) [not installed](../Kbuild)")
        subprocess.run(["make", "-C", source, "install-doc", f"DESTDIR={root}", "PREFIX=/usr"],
                       check=True, capture_output=True)

        manual = root / "usr/share/doc/mtxorb"
        self.assertEqual(broken_links(manual), ["new.md: ../Kbuild"])
        self.assertEqual([(manual / name).stat().st_mode & 0o777 for name in
                          ("userspace/examples/new-script", "Documentation/new.svg")],
                         [0o755, 0o644])
