# SPDX-License-Identifier: GPL-2.0
"""Finds a kernel for the demo on a host that is not Debian 12 or 13. Nothing is installed there."""

from __future__ import annotations

import os
import platform
import shutil
import subprocess
from pathlib import Path

from ..host import RigError
from .kernels import Kernel, version_order

PROGRAMS = ["gcc", "make", "pkg-config", "dtc", "tic", "qemu-system-x86_64", "busybox", "modinfo",
            "ldd", "setpriv", "bash", "zstd"]
LIBRARIES = {"ncursesw": "curses.h", "inih": "ini.h", "libi2c": "i2c/smbus.h",
             "libevdev": "libevdev-1.0/libevdev/libevdev.h", "json-c": "json-c/json.h"}
MODULES = ["virtio_pci", "virtio_console", "9pnet_virtio", "9p", "xhci-pci", "ftdi_sio", "evdev",
           "w1_therm"]


def has_header(name: str) -> bool:
    return not subprocess.run(["gcc", "-E", "-include", name, "-x", "c", os.devnull],
                              capture_output=True).returncode


def describe(modules: Path) -> Kernel:
    image = modules / "vmlinuz"
    return Kernel(f"installed-{modules.name}", "amd64",
                  image if image.exists() else Path(f"/boot/vmlinuz-{modules.name}"),
                  modules / "build", modules)


def kernel_lacks(kernel: Kernel) -> list[str]:
    listed = "".join(file.read_text() for name in ("modules.dep", "modules.builtin")
                     for file in kernel.modules.glob(name))
    lacks = [f"the module {name}" for name in MODULES if f"/{name}.ko" not in listed]
    if not (kernel.headers / "Makefile").exists():
        lacks.append("the headers")
    if not os.access(kernel.image, os.R_OK):
        lacks.append(f"a readable {kernel.image}")
    return [f"{what} of Linux {kernel.release}" for what in lacks]


def kernel(*more_programs: str) -> Kernel:
    """Returns the newest of the complete kernels, or says everything that the host lacks."""
    if platform.machine() != "x86_64":
        raise RigError("the demo needs an x86-64 host")
    lacks = [f"the program {name}" for name in [*PROGRAMS, *more_programs]
             if not shutil.which(name)]
    if shutil.which("gcc"):
        lacks += [f"the development files of {name}" for name, header in LIBRARIES.items()
                  if not has_header(header)]
    kernels = [describe(modules) for modules in Path("/lib/modules").glob("*")
               if version_order(modules.name) >= [6, 1]]
    kernels.sort(key=lambda each: version_order(each.release), reverse=True)
    best = min(kernels, key=lambda each: len(kernel_lacks(each)), default=None)
    lacks += kernel_lacks(best) if best else ["Linux 6.1 or later, with its headers"]
    if lacks or not best:
        raise RigError("\n  ".join(["the demo installs nothing on this distribution. It lacks:",
                                    *lacks]))
    return best
