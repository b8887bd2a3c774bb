# SPDX-License-Identifier: GPL-2.0
"""make bench: runs the parts of the benchmark, and prints Documentation/benchmark.md's tables."""

import argparse
import collections
import statistics

from ..guest import kernels, programs
from ..host import main, need, say
from . import reaction, timing, traffic
from .measuring import measure, print_table

SPEEDS = ["19200", "115200", "9600", "57600", "38400", "76800", "28800", "4800", "2400", "1200"]


def search() -> None:
    say("attaching a panel at each standard speed")
    results = measure(kernels.stock(), ["usb"], ["first-text", *SPEEDS], {})
    print_table("From the start of 'mtxorbctl attach' to text on the glass",
                ["stored speed", *(speed for speed, _ in results)],
                {"seconds": [int(milliseconds) / 1000 for _, milliseconds in results]})


def flood() -> None:
    say("writing megabytes to the driver, on Debian's kernel")
    for megabytes, milliseconds, kib in measure(kernels.stock(), ["tty"], ["play"], {}):
        print(f"Writing {megabytes} MB takes {milliseconds} ms, and {kib} KiB more kernel memory.")


def sensors() -> None:
    say("reading a thermometer on I2C with single bytes, on Debian's kernel")
    results = measure(kernels.stock(), ["i2c"], ["sensors"], {})
    seconds = {searches: [int(ms) / 1000 for name, ms in results if name == searches]
               for searches in ("off", "on")}
    print_table("Seconds for a thermometer's reading", ["searches", "median", "slowest"],
                {name: [statistics.median(times), max(times)] for name, times in seconds.items()})


def outage() -> None:
    say("taking the panel from an alert and a menu, on Debian's kernel")
    links = {"tty": "16550 UART", "i2c": "I2C"}
    tries = collections.defaultdict(list)
    for slot, kind, _, *figures in measure(kernels.stock(), list(links), ["outage", *links], {}):
        tries[f"{links[slot]}, {kind}"].append(map(int, figures))
    rows = {}
    for name, results in tries.items():
        microseconds, wakeups, waited_ms = zip(*results)
        rows[name] = [statistics.median(microseconds) / 1000, max(microseconds) / 1000,
                      1000 * sum(wakeups) / sum(waited_ms)]
    print_table("Milliseconds from the panel's return to the glass",
                ["link and outage", "median", "slowest", "wake-ups a second"], rows)


PARTS = {"bytes": traffic.count_bytes, "share": timing.share, "delay": timing.delay,
         "pulse": timing.pulse, "glass": reaction.compare, "menu": reaction.menu,
         "idle": reaction.idle, "search": search, "flood": flood, "sensors": sensors,
         "outage": outage}


def bench() -> int:
    parser = argparse.ArgumentParser(prog="tests/rig/start bench", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help=f"{', '.join(PARTS)}, or timing for share and delay; default: all")
    names = [name for part in parser.parse_args().parts or PARTS
             for name in (["share", "delay"] if part == "timing" else [part])]
    for name in names:
        if name not in PARTS:
            parser.error(f"there is no part '{name}'; the parts are {', '.join(PARTS)}")

    need("test")
    programs.for_host()
    for name in names:
        PARTS[name]()
    return 0


if __name__ == "__main__":
    main(bench)
