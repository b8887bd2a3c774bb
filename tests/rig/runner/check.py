# SPDX-License-Identifier: GPL-2.0
"""make check: the tests that need only the build dependencies and Python, on any distribution."""

from ..guest import programs
from ..host import BUILD, main, say
from . import jobs

# These options choose among the tests of each folder. make test runs the folders whole.
CHOICES = {
    "ctl": [
        "--only=*_Port.*",  # the other ways need a guest
        "--without=*_completes_*",  # needs bash
        "--without=test_status_facts.*",  # needs user namespaces and ip
        "--without=test_menu_file.*",  # needs user namespaces
        "--without=test_menu_walk.*",  # needs user namespaces
        "--without=*_own_serial_number_*",  # needs user namespaces
        "--jobs=8",  # these tests mostly wait for the emulated wire
    ],
    "host": [
        "--without=test_emu_clients.*",  # needs Debian's LCDd and lcd4linux
        "--without=test_emu_process.Panel.*",  # needs tmux
        "--without=*_on_32_and_64_bits",  # needs a compiler for x86
        "--without=test_unicode.*",  # needs Debian's unicode-data
        "--jobs=3",
    ],
}


def check() -> int:
    say("building the tools")
    programs.for_host()
    # Not every gcc comes with the sanitizers, and a newer gcc may have new warnings.
    say("building the unit tests")
    programs.make("tests/unit", BUILD / "check", "STRICT=")

    say("running ctl, host, unit; the logs are in build/logs")
    return jobs.summarise(jobs.run_all({
        "ctl": lambda: jobs.run_python("ctl", *CHOICES["ctl"]),
        "host": lambda: jobs.run_python("host", *CHOICES["host"]),
        "unit": lambda: jobs.run_units(BUILD / "check/unit")}, workers=3))


if __name__ == "__main__":
    main(check)
