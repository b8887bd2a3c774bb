# SPDX-License-Identifier: GPL-2.0
"""Run the tests on the host, and in a few guests that many cases share."""

import argparse
import dataclasses
import functools
import itertools
import os
import re

from ..emulator import EXECUTED
from ..guest import debian, kernels, programs
from ..host import LOGS, TOP, main, need, say
from . import fuzz, matrix, tap
from .boots import BOOTS, LONG_BOOTS, SLOW_BOOTS, Boot
from .jobs import Job, run_all, run_python, run_tap, run_units, summarise, timed
from .selftests import find_kernel, guest_files, run_boot

# These tests of mtxorbctl need no guest.
CTL_PORT = "*_Port.*"

# These tests of mtxorbctl are slow on I2C, so only make soak runs them there. make test runs the
# same tests on another link, except for the last one, which exists only on I2C.
CTL_SOAK = ["*.Show_Bound.*", "*.Show_Bus.*", "*.Store_Bound.*", "*.Look_Bound.*", "*.Fields_Bus.*",
            "*.Selftest_Bus.test_it_finds_out_*", "*.Selftest_Bus.test_it_works_with_the_harsh_*",
            "*.OnI2c_Bus.test_it_finds_the_flag_in_bit_0"]

# Each of these names stands for several jobs. All but ctl are also make targets.
GROUPS = {
    "ctl": ["ctl-guest", "ctl-port"],
    "soak": [name for name in SLOW_BOOTS if name.startswith("soak-")] + ["soak-ctl"],
    "fuzz": [f"fuzz-{target}" for target in fuzz.TARGETS],
    "test-kernels": ["matrix", "newest", "newest-charlcd", "armhf-units"],
    "test-packages": ["packages"],
    "test-systems": ["debian-13", "appliance"],
}


def units() -> list[tap.Result]:
    return run_units(programs.units())


def every_command_ran() -> list[tap.Result]:
    executed = EXECUTED.read_text().split()
    rows = re.findall(r"^\| ([0-9A-F ]+) \| (.*?) \|",
                      (TOP / "Documentation/commands.md").read_text(), re.MULTILINE)
    missing = [f"FE {opcode}: {name}" for opcode, name in rows
               if opcode.replace(" ", "").lower() not in executed]
    return [tap.Result("each command in Documentation/commands.md has been executed",
                       bool(rows) and not missing, "\n".join(missing))]


def debian_13() -> list[tap.Result]:
    return run_tap("debian-13", TOP / "tests/systems/debian-13", debian.mirror())


def fuzz_briefly() -> list[tap.Result]:
    return [result for target in fuzz.TARGETS for result in fuzz.fuzz(target, fuzz.SHORT)]


def boot_jobs(boots: dict[str, Boot], only: list[str] | None) -> dict[str, Job]:
    return {name: functools.partial(run_boot, name,
                                    dataclasses.replace(boot, tests=only or boot.tests))
            for name, boot in boots.items()}


def suite() -> int:
    parser = argparse.ArgumentParser(prog="tests/run", description=__doc__)
    parser.add_argument("jobs", nargs="*", metavar="JOB",
                        help=f"default: all of {', '.join(BOOTS)}, ctl, system, unit, host, "
                             f"fuzzers; groups of jobs are {', '.join(GROUPS)}")
    parser.add_argument("--only", action="append", metavar="[SLOT:]PROGRAM [ARGUMENTS]",
                        help="run this selftest in the chosen guests, not their usual ones")
    options = parser.parse_args()

    # The longest jobs come first.
    usual: dict[str, Job] = {
        "ctl-guest": functools.partial(run_python, "ctl", "--jobs=2",
                                       *(f"--without={tests}" for tests in [CTL_PORT, *CTL_SOAK]),
                                       name="ctl-guest"),
        **boot_jobs(dict(itertools.islice(BOOTS.items(), LONG_BOOTS)), options.only),
        "system": functools.partial(run_python, "system"),
        **boot_jobs(BOOTS, options.only),
        "ctl-port": functools.partial(run_python, "ctl", f"--only={CTL_PORT}", "--jobs=4",
                                      name="ctl-port"),
        "host": functools.partial(run_python, "host", "--jobs=2"),
        "unit": units, "fuzzers": fuzz_briefly}
    jobs: dict[str, Job] = {
        **usual, **boot_jobs(SLOW_BOOTS, options.only),
        **{f"fuzz-{name}": functools.partial(fuzz.fuzz, name, fuzz.LONG) for name in fuzz.TARGETS},
        "soak-ctl": functools.partial(run_python, "ctl", *(f"--only={tests}" for tests in CTL_SOAK),
                                      name="soak-ctl"),
        "packages": functools.partial(run_python, "packages"), "matrix": matrix.compile_all,
        "debian-13": debian_13,
        "appliance": functools.partial(run_python, "systems", name="appliance"),
        "newest-charlcd": matrix.charlcd_matches, "armhf-units": matrix.units_on_32_bits}
    chosen = [job for name in options.jobs or usual for job in GROUPS.get(name, [name])]
    if unknown := set(chosen) - set(jobs):
        parser.error(f"there is no job {', '.join(unknown)}")
    boots = {**BOOTS, **SLOW_BOOTS}
    if options.only and not set(chosen) & set(boots):
        parser.error("--only chooses selftests, and these jobs have none; see "
                     "python3 -m rig.runner.unittap --help")

    need("test", *(kind for kind in ("kernels", "systems")
                   if set(chosen) & set(GROUPS[f"test-{kind}"])))
    LOGS.mkdir(parents=True, exist_ok=True)
    EXECUTED.write_text("")
    # A compiler beside a running guest would starve the guest, so build first.
    say("building the tools")
    programs.for_host()
    kernel_names = sorted({boots[job].kernel for job in chosen if job in boots})
    for name in kernel_names:
        kernel = find_kernel(name)
        say(f"building the driver and the tests for the {name} kernel")
        kernels.driver(kernel)
        guest_files(kernel)
        debian.udev(kernel.arch)
    os.environ[kernels.ALREADY_BUILT] = " ".join(kernel_names)

    say(f"running {', '.join(chosen)}; the logs are in build/logs")
    # Guests mostly wait for the wire, so they can share the cores. A fuzzer needs a core of its
    # own, and so does a soak, which times its repairs.
    needs_a_core = options.jobs == ["fuzz"] or any(job in GROUPS["soak"] for job in chosen)
    workers = (os.cpu_count() or 1) + (0 if needs_a_core else 2)
    results = run_all({name: jobs[name] for name in chosen}, workers)

    if not (options.jobs or options.only):
        results += timed("commands", every_command_ran)
    return summarise(results)


if __name__ == "__main__":
    main(suite)
