# SPDX-License-Identifier: GPL-2.0
"""The parts of the benchmark that time the driver on a UART and on USB."""

import collections
import statistics

from ..guest import kernels
from ..host import say
from .measuring import measure, median_and_95th, print_table

PORTS = {"tty": "16550 UART", "usb": "FTDI USB"}
WAYS = ["driver", "plain"]
BITS_PER_BYTE = 10
PULSE_MS = 100


def results(what: str) -> list[list[str]]:
    return measure(kernels.stock(), list(PORTS), ["timing", what, *PORTS], {})


def share() -> None:
    say("streaming full pages, on Debian's kernel")
    rows: dict[str, dict[str, float]] = collections.defaultdict(dict)
    for _, slot, speed, way, count, microseconds in results("share"):
        busy_seconds = int(count) * BITS_PER_BYTE / int(speed)
        rows[f"{PORTS[slot]} at {speed}"][way] = 100 * busy_seconds / (int(microseconds) / 1e6)
    print_table("The share of the wire that full pages use", ["port", "driver", "plain write"],
                {name: [row[way] for way in WAYS] for name, row in rows.items()}, "%")


def delay() -> None:
    say("timing one-cell writes, on Debian's kernel")
    delays = collections.defaultdict(list)
    errors = []
    for _, slot, _, way, microseconds, error in results("delay"):
        delays[slot, way].append(int(microseconds))
        errors.append(int(error))
    print_table("Milliseconds from a one-cell write() to its first byte",
                ["port", "driver, median", "driver, 95%", "plain write, median",
                 "plain write, 95%"],
                {name: [figure for way in WAYS for figure in median_and_95th(delays[slot, way])]
                 for slot, name in PORTS.items()})
    print(f"In the median try, the clocks were matched to {statistics.median(errors) / 1000:.2f} "
          "ms or better.\n", flush=True)


def pulse() -> None:
    say("timing pulses, on Debian's kernel")
    widths = collections.defaultdict(list)
    for slot, load, microseconds in measure(kernels.stock(), list(PORTS),
                                            ["pulse", str(PULSE_MS), *PORTS], {}):
        widths[f"{PORTS[slot]}, {load}"].append(int(microseconds))
    print_table(f"Milliseconds that a pulse of {PULSE_MS} ms lasts",
                ["port and screen", "shortest", "median", "longest", "error, 95%"],
                {name: [min(row) / 1000, statistics.median(row) / 1000, max(row) / 1000,
                        median_and_95th([abs(width - 1000 * PULSE_MS) for width in row])[1]]
                 for name, row in widths.items()})
