# SPDX-License-Identifier: GPL-2.0
"""The parts of the benchmark that run the driver, LCDd and lcd4linux in turn in one guest."""

import collections
import tempfile
from pathlib import Path

from ..guest import debian, kernels
from ..host import say
from . import rivals
from .measuring import measure, median_and_95th, print_table

# These are the guest's own paths and port, which tests/bench/reaction.c is told of.
UART = Path("/dev/ttyS1")
FRAME = Path("/tmp/frame")
LCDD_PORT = 13666

LCDD_KEYS = """KeyMap_A=Escape
KeyMap_B=Up
KeyMap_E=Enter
KeyMap_H=Down
[menu]
MenuKey=Escape
EnterKey=Enter
UpKey=Up
DownKey=Down
"""

LABELS = "Address", "Backup", "Reboot"
MENU = "title = Gateway\nkeys = B,H,E,G\nopen = A\n" + "".join(
    f"[{label}]\nget = sleep 1; echo value\n" for label in LABELS)
LCDEXEC = (f"[lcdexec]\nAddress=127.0.0.1\nPort={LCDD_PORT}\nDisplayName=Gateway\n[MainMenu]\n"
           + "".join(f"Entry={label}\n" for label in LABELS)
           + "".join(f"[{label}]\nExec=true\n" for label in LABELS))

TIMED = {"cell": "a program's change of one cell", "key": "a key in a menu",
         "alert": "the start of an alert"}


def measure_beside_rivals(*command: str) -> list[list[str]]:
    """Runs a program of tests/bench in a guest that also has LCDproc and lcd4linux."""
    root = debian.userland("amd64")
    drivers, = root.glob("usr/lib/*/lcdproc")
    configurations = {
        "LCDd.conf": rivals.LCDD.format(drivers="/" / drivers.relative_to(root), port=LCDD_PORT,
                                        user="root", pty=UART) + LCDD_KEYS,
        "lcd4linux.conf": rivals.lcd4linux_configuration(UART, FRAME),
        "menu.conf": MENU, "lcdexec.conf": LCDEXEC}

    with tempfile.TemporaryDirectory(prefix="mtxorb-") as directory:
        files = {name: root / name
                 for name in ("usr/sbin/lcd4linux", "usr/bin/lcdproc", "usr/bin/lcdexec")}
        files["work/lcdproc.conf"] = root / "etc/lcdproc.conf"
        for name, text in configurations.items():
            files[f"work/{name}"] = Path(directory, name)
            files[f"work/{name}"].write_text(text)
        return measure(kernels.stock(), ["tty"], list(command), files)


def idle() -> None:
    say("measuring idle status pages beside LCDd and its client, for a minute each")
    names = {"mtxorb-status": "mtxorb-status and the driver", "LCDd": "LCDd and lcdproc"}
    print_table("Processor time of idle pages", ["programs", "milliseconds in a minute"],
                {names[name]: [int(microseconds) / 1000]
                 for name, microseconds in measure_beside_rivals("idle")})


def menu() -> None:
    say("opening a menu from a file, and lcdexec's menu in LCDd, on Debian's kernel")
    names = {"mtxorb": "mtxorbctl menu --file", "LCDd": "LCDd and lcdexec"}
    results = measure_beside_rivals("opening", str(LCDD_PORT))
    times = {name: median_and_95th([int(took) for other, took in results if other == name])
             for name in (*names, "wire")}
    print_table("Milliseconds from a key to the whole menu", ["through", "median", "95%"],
                {names.get(name, "the wire alone, for mtxorbctl's bytes"): figures
                 for name, figures in times.items()})


def compare() -> None:
    say("timing a change through the driver, LCDd and lcd4linux, on Debian's kernel")
    results = measure_beside_rivals("reaction", str(LCDD_PORT), str(FRAME))
    delays = collections.defaultdict(list)
    for what, name, microseconds in results:
        delays[what, name].append(int(microseconds))
    print_table("Milliseconds until the glass shows it",
                ["from", "through", "median", "95%"],
                {f"{TIMED[what]} | {name}": median_and_95th(delays[what, name])
                 for what in TIMED for name in ("mtxorb", "LCDd", "lcd4linux")
                 if (what, name) in delays})
