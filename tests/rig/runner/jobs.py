# SPDX-License-Identifier: GPL-2.0
"""Runs jobs side by side, and prints one line for each. A job is a group of tests."""

from __future__ import annotations

import concurrent.futures
import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from ..host import TOP, RigError, log_path
from . import tap

Job = Callable[[], list[tap.Result]]

JOB_SECONDS = 7200


def run_tap(name: str, *command: str | Path) -> list[tap.Result]:
    environment = {**os.environ, "PYTHONPATH": str(TOP / "tests")}
    log = log_path(name)
    with log.open("wb") as file:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=file, stderr=file,
                              env=environment, cwd=TOP, timeout=JOB_SECONDS)
    return tap.name_log(tap.parse(name, log.read_text(errors="replace"), done.returncode), log)


def run_units(built: Path) -> list[tap.Result]:
    names = sorted(source.stem for source in TOP.glob("tests/unit/*.c"))
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        each = pool.map(lambda name: run_tap(f"unit-{name}", built / name), names)
        return [result for results in each for result in results]


def run_python(directory: str, *options: str, name: str = "") -> list[tap.Result]:
    return run_tap(name or directory, sys.executable, "-B", "-m", "rig.runner.unittap",
                   f"tests/{directory}", *options)


def timed(name: str, job: Job) -> list[tap.Result]:
    start = time.monotonic()
    try:
        results = job()
    except (RigError, subprocess.TimeoutExpired) as error:
        results = [tap.Result(f"{name}: runs", False, str(error))]

    failed = [result for result in results if not result.passed]
    print("".join(f"FAILED {result.name}\n{result.details}\n" for result in failed)
          + f"{name}: {len(results) - len(failed)} of {len(results)} ok "
          f"in {time.monotonic() - start:.0f} s", flush=True)
    return results


def run_all(jobs: dict[str, Job], workers: int) -> list[tap.Result]:
    with concurrent.futures.ThreadPoolExecutor(workers) as pool:
        return [result for results in pool.map(timed, jobs, jobs.values()) for result in results]


def summarise(results: list[tap.Result]) -> int:
    """Prints the last line of a run, and returns the run's exit status."""
    passed = sum(result.passed for result in results)
    print(f"{passed} passed, {len(results) - passed} failed")
    return passed != len(results)
