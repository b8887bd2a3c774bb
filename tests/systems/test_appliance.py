# SPDX-License-Identifier: GPL-2.0
"""The driver in a kernel tree, and static tools built with musl, in a guest with only busybox."""

import shutil
import tempfile
import unittest
from pathlib import Path

from rig.emulator import wait_for
from rig.guest import console, debian, kernels, qemu
from rig.host import JOBS, TOP, cached, run

OPTIONS = ("64BIT MODULES BLK_DEV_INITRD BINFMT_ELF BINFMT_SCRIPT DEVTMPFS SERIAL_8250 "
           "SERIAL_8250_CONSOLE INPUT_EVDEV NEW_LEDS LEDS_CLASS W1 W1_SLAVE_THERM AUXDISPLAY "
           "UNWINDER_FRAME_POINTER MTXORB").split()


def build_libraries(directory):
    debian.Archive("amd64", "trixie", "deb-src").apt(
        "apt-get", "source", "--download-only", "--tar-only", "libinih", "json-c", "i2c-tools",
        "libevdev", cwd=directory)
    run(TOP / "tests/systems/musl-libraries", cwd=directory, log="build")


class Appliance(unittest.TestCase):
    def setUp(self):
        self.directory = Path(self.enterContext(tempfile.TemporaryDirectory(dir="/var/tmp")))

    def static_tools(self):
        root = cached("musl", (TOP / "tests/systems/musl-libraries").read_text(),
                      "building the libraries with musl", build_libraries) / "root"
        run("make", JOBS, "-C", TOP, "tools", f"O={self.directory}/tools", "CC=musl-gcc",
            "EMULATOR=no", "CFLAGS=-O2 -Werror", f"CPPFLAGS=-isystem {root}/include",
            f"LDFLAGS=-static -L{root}/lib",
            f"PKG_CONFIG=PKG_CONFIG_LIBDIR={root}/lib/pkgconfig pkg-config", log="build")
        return self.directory / "tools"

    def kbuild(self, *arguments):
        run("make", "-s", JOBS, "-C", self.directory / "linux", *arguments, log="build")

    def test_the_driver_works_built_in_and_also_builds_as_a_module(self):
        tools = self.static_tools()
        self.assertNotIn("NEEDED", run("readelf", "-d", tools / "mtxorbctl"))

        tree = self.directory / "linux"
        shutil.copytree(kernels.source(), tree, symlinks=True)
        for _ in range(2):
            run("make", "-C", TOP, "install-in-tree", f"KSRC={tree}")
        self.assertEqual((tree / "drivers/auxdisplay/Makefile").read_text().count("mtxorb"), 1)
        (tree / "wanted").write_text("".join(f"CONFIG_{name}=y\n" for name in OPTIONS))
        self.kbuild("KCONFIG_ALLCONFIG=wanted", "allnoconfig")
        self.kbuild("bzImage")

        kernel = kernels.Kernel("built-in", "amd64", tree / "arch/x86/boot/bzImage", tree, tree)
        plan = qemu.Plan(kernel, ["tty"], console.SERVER, bare=True,
                         files={"usr/bin/mtxorbctl": tools / "mtxorbctl"},
                         requests=["w1 add ds18b20 000005e2fdc3", "w1 temp 000005e2fdc3 21500"])
        with qemu.boot(plan) as booted:
            shell, emulator = console.Shell(booted.console), booted.emulators["tty"]
            self.assertEqual(shell.run("cat /proc/modules /sys/module/mtxorb/version"),
                             run("make", "-s", "-C", TOP, "version"))
            self.assertIn("21.500 C", shell.run("mtxorbctl sensors"))
            shell.run("echo built in >/dev/lcd; mtxorbctl print --at 1,2 'with musl'")
            wait_for(lambda: emulator.get("text").startswith(f"{'built in':20}|with musl"), "text")
            shell.run("""mtxorbctl keys --count 1 >/tmp/key &
                         until ls -l /proc/$!/fd | grep -q mtxorb-keys; do sleep 0.1; done""")
            emulator.do("tap B")
            self.assertIn("KEY_UP", shell.run("until grep KEY /tmp/key; do sleep 0.1; done"))
            shell.close()
            self.assertEqual(booted.finish(len).problems, [])

        run(tree / "scripts/config", "--module", "MTXORB", cwd=tree)
        self.kbuild("olddefconfig")
        self.kbuild("vmlinux", "modules")
        self.assertEqual(sorted(path.name for path in tree.glob("drivers/auxdisplay/mtxorb/*.ko")),
                         ["mtxorb-charlcd.ko", "mtxorb.ko"])
