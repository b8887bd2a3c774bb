# SPDX-License-Identifier: GPL-2.0
"""Plans a guest that sees the host's programs and the user's working directory."""

import os
import shlex
from pathlib import Path

from ..guest import examples, qemu
from ..guest.kernels import Kernel
from ..host import BUILD, TOP, run
from . import tour

# The guest finds the project's tools here, with each file that its script has put in /guest.
GUEST_FILES = "/run/guest"


def directory() -> Path:
    """Returns the directory in which the user has typed make, even with make's option -C."""
    return Path(os.environ.get("MTXORB_DEMO_DIRECTORY") or ".").resolve()


def entering(*command: str) -> str:
    """Returns a shell command that runs command among the host's files. A guest can do so once."""
    return shlex.join(["enter-host", str(directory()), *command])


def plan(kernel: Kernel, script: str) -> qemu.Plan:
    run("tic", "-o", BUILD / "terminfo", TOP / "userspace/system/mtxorb.terminfo")
    environment = {"PATH": f"{GUEST_FILES}:{os.environ['PATH']}", "HOME": str(Path.home()),
                   "TERMINFO_DIRS": f"{GUEST_FILES}/terminfo:",
                   "PYTHONPATH": f"{GUEST_FILES}/python"}
    exports = shlex.join(["export", *(f"{name}={value}" for name, value in environment.items())])
    return qemu.Plan(kernel, ["usb"],
                     f"printf '%s\\n' {shlex.quote(exports)} >/guest/environment\n{script}",
                     files={"usr/bin/enter-host": TOP / "tests/guest/enter-host",
                            "guest/terminfo/m/mtxorb": BUILD / "terminfo/m/mtxorb",
                            **examples.module("guest/python")},
                     requests=tour.THERMOMETER, shares={"root": Path("/"), "work": directory()})
