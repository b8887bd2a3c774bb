# SPDX-License-Identifier: GPL-2.0
"""Builds the project's own programs, for the host and for guests."""

from __future__ import annotations

import functools
from pathlib import Path

from ..host import BUILD, JOBS, TOP, locked, run
from . import debian, kernels


@functools.cache
def make(directory: str, output: Path, *arguments: str | Path) -> None:
    with locked(BUILD / "programs"):
        run("make", "-s", JOBS, "-C", TOP / directory, f"O={output}", *arguments, log="build")


def for_host() -> Path:
    make("userspace", BUILD)
    make("dts", BUILD)
    return BUILD


def toolchain(arch: str) -> tuple[Path, list[str]]:
    """Returns the output directory for arch, and make's arguments."""
    if arch == "amd64":
        return BUILD, []
    root = debian.userland(arch)
    libraries = f"{root}/usr/lib/aarch64-linux-gnu"
    return BUILD / arch, [
        "CC=aarch64-linux-gnu-gcc", f"LDFLAGS=-L{libraries}",
        f"CPPFLAGS=-idirafter {root}/usr/include -I{root}/usr/include/libevdev-1.0 "
        f"-I{root}/usr/include/json-c",
        f"PKG_CONFIG=PKG_CONFIG_LIBDIR={libraries}/pkgconfig pkg-config"]


def mtxorbctl(arch: str) -> Path:
    output, arguments = toolchain(arch)
    make("userspace", output, *arguments, output / "mtxorbctl")
    return output / "mtxorbctl"


def selftests(arch: str) -> Path:
    output, arguments = toolchain(arch)
    make("tests/selftests", output, *arguments, f"KSRC={kernels.source()}")
    return output / "selftests"


def units() -> Path:
    make("tests/unit", BUILD)
    return BUILD / "unit"
