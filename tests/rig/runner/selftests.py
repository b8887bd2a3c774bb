# SPDX-License-Identifier: GPL-2.0
"""Boots a guest, runs selftests in the guest, and reads their results."""

import re
import time
from pathlib import Path
from typing import BinaryIO

from ..guest import kernels, programs, qemu
from ..host import TOP, log_path
from . import tap
from .boots import Boot
from .jobs import JOB_SECONDS


class TimedLog:
    """Writes a guest's output to a file, with each test's seconds before the test's result."""

    def __init__(self, file: BinaryIO) -> None:
        self.file = file
        self.unfinished_line = b""
        self.last_result = time.monotonic()

    def write(self, output: bytes) -> None:
        *lines, self.unfinished_line = (self.unfinished_line + output).split(b"\n")
        for line in lines:
            if re.match(rb"(not )?ok \d", line):
                now = time.monotonic()
                self.file.write(b"# %.1f s\n" % (now - self.last_result))
                self.last_result = now
            self.file.write(line + b"\n")


def find_kernel(name: str) -> kernels.Kernel:
    if name in kernels.STOCK:
        return kernels.stock(name)
    return kernels.debug() if name == "debug" else kernels.newest()


def guest_files(kernel: kernels.Kernel) -> dict[str, Path]:
    files = [file for file in programs.selftests(kernel.arch).iterdir() if file.suffix != ".o"]
    files += [*TOP.glob("tests/bench/workloads/*"), TOP / "Documentation/permissions.md",
              TOP / "userspace/system/LCDd.conf",
              TOP / "userspace/system/modprobe.d/mtxorb-lcd.conf"]
    if kernel.name == "debug":
        files += [kernels.test_module(kernel, name) for name in ("lcd-squatter", "smbus-only")]
    return {f"work/{file.name}": file for file in files}


def without_further_models(command: str) -> str:
    """Adds the options that leave out the variants named also_*, if the program has any."""
    source = TOP / f"tests/selftests/{command.split()[0]}.c"
    text = source.read_text() if source.exists() else ""
    if "RIG_ALL_MODELS" in text:
        text += (source.parent / "lib/fixture.h").read_text()
    # The harness obeys the first option that matches a test, so these go before any -t.
    program, _, arguments = command.partition(" ")
    return " ".join([program, *(f"-V {name}" for name in re.findall(r"\balso_\w+", text)),
                     arguments])


def script_for(boot: Boot) -> str:
    script = "export RIG_LONG=1\n" if boot.long else ""
    for test in boot.tests:
        slot, _, command = test.rpartition(":")
        if not boot.five_models:
            command = without_further_models(command)
        script += (f"echo '@@ {test}'; RIG_SLOT={slot or boot.slots[0]} ./{command}; "
                   "echo \"@@status $?\"\n")
    return script


def run_boot(name: str, boot: Boot) -> list[tap.Result]:
    kernel = find_kernel(boot.kernel)
    script = script_for(boot)
    plan = qemu.Plan(kernel, boot.slots, script, files=guest_files(kernel), suite=True,
                     udev=True, seconds=JOB_SECONDS, cpus=boot.cpus, dtsi=boot.dtsi,
                     monitor="line-errors" in script)

    log = log_path(name)
    with qemu.boot(plan) as booted, log.open("wb", buffering=0) as file:
        timed_log = TimedLog(file)
        outcome = booted.finish(timed_log.write)
        timed_log.write(b"\n")
    output = log.read_text(errors="replace")
    log.with_suffix(".dmesg").write_text(outcome.log)
    if boot.long:
        print("".join(f"{name}: {figure}\n" for figure in re.findall("# figure: (.*)", output)),
              end="")

    results = []
    for test, text in zip(boot.tests, re.split(r"^@@ .*\n", output, flags=re.MULTILINE)[1:]):
        status = re.search(r"@@status (\d+)", text)
        results += tap.parse(f"{name}/{test}", text, int(status[1]) if status else 1)
    silent = tap.Result(f"{name}: the kernel is silent", not outcome.problems,
                        "\n".join(outcome.problems))
    return tap.name_log(results, log) + tap.name_log([silent], log.with_suffix(".dmesg"))
