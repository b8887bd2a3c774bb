# SPDX-License-Identifier: GPL-2.0
"""Checks what each folder uses, by the symbols of the built objects and by the includes."""

from __future__ import annotations

import collections
import dataclasses
import os
import re
from collections.abc import Iterator
from pathlib import Path

from ..host import run

# Stands for the files that lie directly in a program's folder
LOOSE = "."

# Each order runs from top to bottom. The loose files are at the top unless the order lists them,
# and main.c always is. A subfolder must be listed too, and counts as part of its parent.
DRIVER = "driver"
DRIVER_ORDER = ["transport", "core", "interface", "interface/sysfs", "interface/charlcd",
                "worker", "state", "screen", "protocol", "uapi"]
MOST_LOOSE_FILES = 6

# The driver's interface to programs, which any file may include
UAPI_HEADER = "driver/uapi/mtxorb.h"

LIBRARY = "userspace/lib"
FIRMWARE = "userspace/firmware"
PLAIN_DRIVER = ["driver/screen", "driver/protocol"]

# For each part of userspace/, the order of its folders, and the other folders that it may use
PARTS: dict[str, tuple[list[str], list[str]]] = {
    "userspace/mtxorbctl": (["commands", "menu", "alerts", LOOSE], [LIBRARY, *PLAIN_DRIVER]),
    "userspace/status": ([], [LIBRARY, *PLAIN_DRIVER]),
    "userspace/forwarder": ([], [LIBRARY, FIRMWARE, *PLAIN_DRIVER]),
    "userspace/emulator": (["view", "control", "link", "util"], [LIBRARY, FIRMWARE]),
    LIBRARY: (["panel", "panel/driver", "panel/port", "widgets", "config", LOOSE], PLAIN_DRIVER),
    FIRMWARE: ([], []),
}

# The symbols of the C library that print on a standard stream, log, or end the program. _exit() is
# missing because a forked child needs it.
PRINTS_OR_EXITS = re.compile(r"std(out|err)|(__)?v?(printf|wprintf|syslog)(_chk)?|v?(err|warn)x?"
                             r"|(puts|putw?char)(_unlocked)?|perror|psignal|psiginfo"
                             r"|error(_at_line)?|exit|quick_exit|abort|__assert_fail")
WRITES_TO_A_STREAM = re.compile(r"\b(writev?|v?dprintf)\((STDOUT_FILENO|STDERR_FILENO|1|2),")

# For each file, the files that it uses, and the symbols that it takes from each of them
Uses = dict[Path, dict[Path, list[str]]]


@dataclasses.dataclass
class Program:
    """The sources in top/root. The paths of files are relative to top."""

    top: Path
    root: str
    order: list[str]

    def files(self, pattern: str) -> list[Path]:
        # kbuild generates the *.mod.c files.
        return sorted(path.relative_to(self.top) for path in (self.top / self.root).glob(pattern)
                      if not path.name.endswith(".mod.c"))

    def owns(self, file: Path) -> bool:
        return file.is_relative_to(self.root)

    def layer(self, file: Path) -> str:
        parts = file.relative_to(self.root).parts
        return parts[0] if len(parts) > 1 else LOOSE

    def folder(self, file: Path) -> str:
        return f"{Path(self.root, self.layer(file))}/"


def object_of(objects: Path, source: Path) -> Path:
    return objects / source.with_suffix(".o")


def symbols_of(objects: Path, source: Path) -> tuple[list[str], list[str]]:
    """Returns the symbols that the file defines, and those that it needs."""
    if not object_of(objects, source).exists():
        return [], []
    listing = run("nm", "-P", "-g", object_of(objects, source))
    symbols = re.findall(r"^(\S+) (\w)(?: |$)", listing, re.MULTILINE)
    # w and v are weak references.
    return ([symbol for symbol, kind in symbols if kind not in "Uwv"],
            [symbol for symbol, kind in symbols if kind in "Uwv"])


def read_uses(objects: Path, sources: list[Path]) -> Uses:
    """Starts from the sources, so the object of a file that has moved is never read.

    If two files define a symbol, the earlier one in sources counts.
    """
    home: dict[str, Path] = {}
    wanted: dict[Path, list[str]] = {}
    for source in sources:
        defined, wanted[source] = symbols_of(objects, source)
        for symbol in defined:
            home.setdefault(symbol, source)

    uses: Uses = {source: {} for source in sources}
    for source, symbols in wanted.items():
        for symbol in symbols:
            if symbol in home:
                uses[source].setdefault(home[symbol], []).append(symbol)
    return uses


def includes(program: Program) -> Iterator[tuple[Path, Path]]:
    """Gives each file of the program with each of the project's headers that the file includes."""
    for file in program.files("**/*.[ch]"):
        text = (program.top / file).read_text(errors="replace")
        for name in re.findall(r'^\s*#\s*include\s*["<](.+?)[">]', text, re.MULTILINE):
            for base in str(file.parent), program.root, DRIVER, LIBRARY, "userspace", ".":
                header = Path(os.path.normpath(Path(base, name)))
                if (program.top / header).is_file():
                    yield file, header
                    break


def unlisted_folders(program: Program) -> Iterator[str]:
    for folder in sorted({file.parent for file in program.files("**/*.[ch]")}):
        if str(folder.relative_to(program.root)) not in [LOOSE, *program.order]:
            yield f"{folder}/ is not in the order of folders in tests/rig/lint/layers.py"


def unbuilt_files(program: Program, objects: Path) -> Iterator[str]:
    for source in program.files("**/*.c"):
        if not object_of(objects, source).exists():
            yield f"{source} has not been built, so its symbols cannot be checked"


def upward_references(program: Program, uses: Uses) -> Iterator[str]:
    depth = {layer: number for number, layer in enumerate([LOOSE, *program.order])}
    ranked = {file: -1 if file.name == "main.c" else depth[program.layer(file)] for file in uses
              if program.owns(file) and program.layer(file) in depth}
    for file in ranked:
        for other, symbols in uses[file].items():
            if other in ranked and ranked[other] < ranked[file]:
                yield (f"{file} uses {', '.join(symbols)} of {other}, "
                       f"but {program.folder(file)} is below {program.folder(other)}")


def shortest_circle(uses: Uses, start: Path) -> list[Path]:
    """Returns the files of a shortest circle through start, or none."""
    paths = collections.deque([[start]])
    seen = {start}
    while paths:
        path = paths.popleft()
        if start in uses[path[-1]]:
            return path
        for other in sorted(uses[path[-1]].keys() - seen):
            seen.add(other)
            paths.append([*path, other])
    return []


def circles(uses: Uses) -> Iterator[str]:
    found = {frozenset(circle): circle for file in uses if (circle := shortest_circle(uses, file))}
    for circle in found.values():
        yield "these files form a circle:" + "".join(
            f"\n    {file} uses {', '.join(uses[file][other])} of {other}"
            for file, other in zip(circle, [*circle[1:], circle[0]]))


def too_many_loose_files(driver: Program) -> Iterator[str]:
    loose = [file.name for file in driver.files("*.[ch]")]
    if len(loose) > MOST_LOOSE_FILES:
        yield (f"{driver.root}/ has {len(loose)} loose files, and may have {MOST_LOOSE_FILES}: "
               + ", ".join(loose))


def private_includes(driver: Program) -> Iterator[str]:
    for file, header in includes(driver):
        if driver.owns(header) and driver.layer(header) not in (LOOSE, driver.layer(file)):
            public = f"{driver.folder(header)}{driver.layer(header)}.h"
            if str(header) not in (public, UAPI_HEADER):
                yield f"{file} includes {header}, but other folders may include only {public}"


def lies_in(file: Path, folders: list[str]) -> bool:
    return any(file.is_relative_to(folder) for folder in folders)


def forbidden_uses(part: Program, others: list[str], uses: Uses) -> Iterator[str]:
    allowed = [part.root, *others]
    for file in part.files("**/*.c"):
        for other, symbols in uses[file].items():
            if not lies_in(other, allowed):
                yield (f"{file} uses {', '.join(symbols)} of {other}, "
                       f"but {part.root}/ may not use {other.parent}/")
    for file, header in includes(part):
        # A folder of the driver cannot be used without the driver's loose headers and its uapi.
        comes_along = str(header.parent) == DRIVER or str(header) == UAPI_HEADER
        if not lies_in(header, allowed) and not (
                comes_along and any(lies_in(Path(folder), [DRIVER]) for folder in others)):
            yield f"{file} includes {header}, but {part.root}/ may not use {header.parent}/"


def check_silence(top: Path, objects: Path, root: str) -> list[str]:
    """Returns a complaint for each way in which a file below root prints or exits."""
    return [f"{file} uses {name}, but {root}/ may neither print nor exit"
            for file in Program(top, root, []).files("**/*.c")
            for name in [*filter(PRINTS_OR_EXITS.fullmatch, symbols_of(objects, file)[1]),
                         *(f"{call}({fd})" for call, fd in
                           WRITES_TO_A_STREAM.findall((top / file).read_text()))]]


def check_driver(top: Path, objects: Path, order: list[str]) -> list[str]:
    """Returns the complaints. The object of top/FILE.c is objects/FILE.o."""
    driver = Program(top, DRIVER, order)
    uses = read_uses(objects, driver.files("**/*.c"))
    return [*unlisted_folders(driver), *too_many_loose_files(driver), *private_includes(driver),
            *unbuilt_files(driver, objects), *upward_references(driver, uses), *circles(uses)]


def check_part(top: Path, objects: Path, root: str, order: list[str],
               others: list[str]) -> list[str]:
    part = Program(top, root, order)
    # Two programs may each define a name, so look first where the linker would find it.
    sources = [file for folder in (root, *others, "userspace", DRIVER)
               for file in Program(top, folder, []).files("**/*.c")]
    uses = read_uses(objects, list(dict.fromkeys(sources)))
    own_circles = circles({file: {other: symbols for other, symbols in used.items()
                                  if part.owns(other)}
                           for file, used in uses.items() if part.owns(file)})
    return [*unlisted_folders(part), *unbuilt_files(part, objects), *upward_references(part, uses),
            *forbidden_uses(part, others, uses), *own_circles]


def check_userspace(top: Path, objects: Path) -> list[str]:
    complaints = check_silence(top, objects, LIBRARY) + check_silence(top, objects, FIRMWARE)
    for root, (order, others) in PARTS.items():
        complaints += check_part(top, objects, root, order, others)
    return complaints


def check(top: Path, driver_objects: Path, tool_objects: Path) -> list[str]:
    return check_driver(top, driver_objects, DRIVER_ORDER) + check_userspace(top, tool_objects)
