# SPDX-License-Identifier: GPL-2.0
"""Lists the files that an amd64 guest needs in order to run userspace/examples."""

from __future__ import annotations

import sys
import sysconfig
from pathlib import Path

from ..host import BUILD, TOP, run

SOURCES = TOP / "userspace/examples"

# With this directory first in PATH, a script meets Debian's programs in place of busybox's.
DEBIAN_PATH = "opt/debian"
DEBIAN_PROGRAMS = {"sh": "/bin/dash", "awk": "/usr/bin/mawk", "tr": "/usr/bin/tr",
                   "stat": "/usr/bin/stat"}


def python() -> dict[str, Path]:
    """Lends the guest the host's python3-minimal, so that nothing has to be downloaded."""
    library = Path(sysconfig.get_path("stdlib"))
    names = run("dpkg-query", "--listfiles", f"lib{library.name}-minimal").splitlines()
    # Python complains unless its directory for compiled modules is there.
    return {"usr/bin/python3": Path(sys.executable),
            f"{str(library)[1:]}/lib-dynload/placeholder": TOP / "userspace/python/mtxorb/py.typed",
            **{name[1:]: Path(name) for name in names if name.endswith(".py")}}


def module(directory: str) -> dict[str, Path]:
    return {f"{directory}/mtxorb/{path.name}": path
            for path in (TOP / "userspace/python/mtxorb").glob("*.py")}


def compile_c(source: Path) -> Path:
    """Compiles as the example's own comment says, with warnings added."""
    program = BUILD / "examples" / source.stem
    program.parent.mkdir(parents=True, exist_ok=True)
    run("cc", "-O2", "-Wall", "-Wextra", "-Werror", f"-I{TOP}/driver/uapi", "-o", program, source)
    return program


def guest_files() -> dict[str, Path]:
    programs = [compile_c(path) if path.suffix == ".c" else path for path in SOURCES.iterdir()
                if path.suffix in ("", ".c", ".py") and path.is_file()]
    return {**{f"usr/bin/{path.name}": path for path in programs},
            **{f"{DEBIAN_PATH}/{name}": Path(path) for name, path in DEBIAN_PROGRAMS.items()},
            **python(), **module("usr/lib/python3/dist-packages")}
