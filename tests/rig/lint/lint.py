# SPDX-License-Identifier: GPL-2.0
"""Run the linters and the type checkers. A check passes only if it has no complaint."""

import argparse
import concurrent.futures
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from ..guest import debian, kernels, programs
from ..host import BUILD, TOP, RigError, main, need, run, say
from . import layers

WORK = BUILD / "lint"

# These warnings recommend types and macros that exist only inside the kernel.
NOT_FOR_PROGRAMS = "PREFER_KERNEL_TYPES,BIT_MACRO,PREFER_DEFINED_ATTRIBUTE_MACRO"

# These files cannot do their job without the constructs that checkpatch warns of.
EXCEPTIONS = {
    "driver/compat.h": "LINUX_VERSION_CODE",
    "driver/worker/trace.h": "OPEN_ENDED_LINE,PARENTHESIS_ALIGNMENT",
    "userspace/lib/config/config.h": "COMPLEX_MACRO",
    "userspace/mtxorbctl/commands/selftest-display.c": "COMPLEX_MACRO",
    "userspace/lib/widgets/digits.c": "LONG_LINE,STRING_FRAGMENTS",
    "userspace/lib/widgets/edit-text.c": "SPLIT_STRING",
    "tests/modules/charlcd-layout.c": "MACRO_ARG_UNUSED",
    "tests/selftests/lib/fixture.h": "COMPLEX_MACRO,MACRO_ARG_REUSE,"
                                     "MULTISTATEMENT_MACRO_USE_DO_WHILE",
    "tests/unit/lib/harness.h": "MACRO_ARG_REUSE,MACRO_WITH_FLOW_CONTROL",
}


def files(*patterns: str) -> list[str]:
    return sorted(str(path.relative_to(TOP)) for pattern in patterns for path in TOP.glob(pattern))


def complaints(*command: str | Path) -> str:
    done = subprocess.run(command, cwd=TOP, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace")
    return f"{done.stdout}exit status {done.returncode}" if done.returncode else ""


def checkpatch(names: list[str], *options: str) -> str:
    command = [str(kernels.source() / "scripts/checkpatch.pl"), "--no-tree", "--strict", "--terse",
               "--show-types", "--no-summary", "--file", *options]
    return (complaints(*command, *(name for name in names if name not in EXCEPTIONS))
            + "".join(complaints(*command, "--ignore", EXCEPTIONS[name], name)
                      for name in names if name in EXCEPTIONS))


def checkpatch_driver() -> str:
    return checkpatch(files("driver/**/*.[ch]", "tests/modules/*.c"))


def checkpatch_programs() -> str:
    names = files("userspace/**/*.[ch]", "tests/**/*.[ch]")
    return checkpatch([name for name in names if not name.startswith("tests/modules/")],
                      "--ignore", NOT_FOR_PROGRAMS)


def sparse_and_warnings() -> str:
    kernel = kernels.debug()
    shutil.rmtree(BUILD / "driver-lint", ignore_errors=True)
    return kernels.compile_driver("lint", kernel.arch, kernel.headers, "W=1", "C=1",
                                  "CF=-Wsparse-error", "KCFLAGS=-Werror")[1]


def kernel_doc() -> str:
    return run(kernels.source() / "scripts/kernel-doc", "-none", *files("driver/**/*.[ch]"),
               cwd=TOP)


def program_warnings() -> str:
    shutil.rmtree(WORK / "programs", ignore_errors=True)
    return complaints("make", "-s", "-C", "userspace", f"O={WORK}/programs", "CFLAGS=-O2 -Werror")


def layering() -> str:
    """Builds afresh: a moved file keeps its date, so make might trust an object of another file."""
    kernel = kernels.debug()
    for directory in BUILD / "driver-layers", WORK / "layers":
        shutil.rmtree(directory, ignore_errors=True)
    driver_objects = kernels.compile_driver("layers", kernel.arch, kernel.headers)[0]
    programs.make("userspace", WORK / "layers", "CFLAGS=-O0")
    return "\n".join(layers.check(TOP, driver_objects, WORK / "layers/obj"))


def clang_tidy(pattern: str) -> str:
    names = [name for name in files(pattern) if not name.startswith("tests/modules/")]
    libraries = run("pkg-config", "--cflags", "ncursesw", "libevdev", "json-c").split()
    flags = ["-std=gnu11", "-D_GNU_SOURCE", '-DVERSION=""', "-Idriver/uapi", "-Idriver",
             "-Iuserspace", "-Iuserspace/lib", *libraries,
             "-isystem", str(kernels.source() / "tools/testing/selftests")]
    # In one process, clang 14's va_list checks misfire on the files after the first.
    return "".join(complaints("clang-tidy", "--quiet", name, "--", *flags) for name in names)


def is_script(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        start = file.read(200)
    return start.startswith((b"#!/bin/sh", b"#!/bin/busybox sh")) or b"shellcheck shell=" in start


def shellcheck() -> str:
    names = files(".ci/*", "tests/**/*", "userspace/**/*", "debian/*", "dkms.conf")
    return complaints("shellcheck", "--external-sources", "--source-path=SCRIPTDIR",
                      *(name for name in names if is_script(TOP / name)))


def run_dt(program: str, *arguments: str | Path) -> str:
    usr = debian.dt_schema() / "usr"
    return run("env", f"PYTHONPATH={usr}/lib/python3/dist-packages", usr / "bin" / program,
               *arguments)


def dt_schema() -> str:
    """Checks the binding, and then checks the binding's examples against the binding."""
    binding, = files("Documentation/devicetree/bindings/*/*.yaml")
    (WORK / "example.dts").write_text(run_dt("dt-extract-example", TOP / binding))
    run("cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
        "-I", kernels.source() / "include", "example.dts", "example.i", cwd=WORK)
    run("dtc", "-q", "-I", "dts", "-o", "example.dtb", "example.i", cwd=WORK)
    rules = kernels.source() / "Documentation/devicetree/bindings/.yamllint"
    return (run("yamllint", "--strict", "-c", rules, binding, cwd=TOP)
            + run_dt("dt-doc-validate", "-u", (TOP / binding).parents[1], TOP / binding)
            + run_dt("dt-validate", "-s", (TOP / binding).parent, WORK / "example.dtb"))


def mypy() -> str:
    return complaints(sys.executable, "-m", "mypy", "--strict", f"--cache-dir={WORK}/mypy",
                      "tests/rig", "userspace/python/mtxorb", *files("userspace/examples/*.py"))


def pycodestyle() -> str:
    return complaints(sys.executable, "-m", "pycodestyle", "--max-line-length=100",
                      *files("tests/**/*.py", "userspace/**/*.py"))


def licence_lines() -> str:
    names = files("Kbuild", "Makefile", "*.mk", "README.md", ".ci/*", "driver/**/*.[ch]",
                  "driver/Kconfig", "dts/*", "userspace/**/*", "Documentation/**/*", "tests/**/*")
    data = (".eeprom", ".frames", ".txt", ".pyc")
    return "".join(f"{name} has no SPDX line\n" for name in names
                   if (TOP / name).is_file() and not name.endswith(data)
                   and b"SPDX-License-Identifier: GPL-2.0" not in (TOP / name).read_bytes()[:200])


CHECKS: dict[str, Callable[[], str]] = {
    "clang-tidy-tests": lambda: clang_tidy("tests/**/*.c"),
    "clang-tidy-userspace": lambda: clang_tidy("userspace/**/*.c"),
    "sparse": sparse_and_warnings,
    "layers": layering,
    "checkpatch-driver": checkpatch_driver,
    "checkpatch-programs": checkpatch_programs,
    "kernel-doc": kernel_doc,
    "gcc": program_warnings,
    "shellcheck": shellcheck,
    "dt-schema": dt_schema,
    "mypy": mypy,
    "pycodestyle": pycodestyle,
    "spdx": licence_lines,
}


def passes(name: str) -> bool:
    try:
        said = CHECKS[name]().strip()
    except (RigError, OSError) as error:
        said = str(error)
    print(f"FAILED {name}\n{said}" if said else f"{name}: ok", flush=True)
    return not said


def lint() -> int:
    parser = argparse.ArgumentParser(prog="tests/rig/start lint", description=__doc__)
    parser.add_argument("checks", nargs="*", metavar="CHECK", help=", ".join(CHECKS))
    chosen = parser.parse_args().checks or list(CHECKS)
    if unknown := set(chosen) - set(CHECKS):
        parser.error(f"there is no check {', '.join(unknown)}")

    need("lint")
    WORK.mkdir(parents=True, exist_ok=True)
    say("linting")
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = sum(pool.map(passes, chosen))
    print(f"{passed} passed, {len(chosen) - passed} failed")
    return passed != len(chosen)


if __name__ == "__main__":
    main(lint)
