# SPDX-License-Identifier: GPL-2.0
"""Runs commands in a guest one at a time, and draws the panel as text."""

import contextlib
import json
import shlex
from collections.abc import Iterator

from . import guest, kernels
from .emulator import Emulator
from .host import RigError

STEP_SECONDS = 60
THERMOMETER = ["w1 add ds18b20 000005e2fdc3", "w1 temp 000005e2fdc3 21500"]
DONE = b"\x1edone "

# Takes a count of lines and then a script of that many; 0 ends it.
SERVER = """stty -F /dev/console -echo
until ls /sys/bus/w1/devices/28-*/temperature >/dev/null 2>&1; do sleep 0.05; done
while printf '\\036done %d\\n' $? && read -r count <&3 && [ "$count" != 0 ]; do
    script=
    for _ in $(seq "$count"); do
        IFS= read -r line <&3
        script="$script$line
"
    done
    sh -ec "${script}sync /dev/mtxorb0" 3<&-
done 3</dev/console
"""


def draw_glyph(glyphs: bytes, slot: int) -> str:
    """Bars have characters of their own, and any other picture is a shade."""
    rows = glyphs[8 * slot:8 * slot + 8]
    return " ▎▍▌▊█"[rows[0].bit_count()] if len(set(rows)) == 1 else "▒"


def frame(emulator: Emulator) -> str:
    emulator.settle()
    state = json.loads(emulator.do("dump"))
    glyphs = bytes.fromhex(state["glyphs"])
    text = state["text"].translate({0xe000 + slot: draw_glyph(glyphs, slot) for slot in range(8)})
    columns = state["columns"]
    rows = [text[start:start + columns] for start in range(0, len(text), columns + 1)]
    return "".join([f"┌{'─' * columns}┐\n", *(f"│{row}│\n" for row in rows),
                    f"└{'─' * columns}┘\n"])


class Shell:
    def __init__(self, booted: guest.Guest) -> None:
        self.booted = booted
        self.emulator, = booted.emulators.values()
        self.wait("the shell")

    def wait(self, what: str) -> str:
        said: list[bytes] = []
        status: list[bytes] = []
        if not (self.booted.read_until(DONE, said.append, STEP_SECONDS)
                and self.booted.read_until(b"\n", status.append, STEP_SECONDS)
                and b"".join(status) == b"0"):
            raise RigError(f"{what} failed:\n{b''.join(said).decode(errors='replace')}")
        return b"".join(said).decode(errors="replace")

    def run(self, script: str) -> str:
        """Returns what script printed, once its effect is on the wire."""
        lines = script.strip().splitlines()
        self.booted.console.sendall("\n".join([str(len(lines)), *lines, ""]).encode())
        return self.wait(shlex.quote(script))


@contextlib.contextmanager
def shell() -> Iterator[Shell]:
    """Debian's own kernel, with an LK204-7T-1U on USB and a thermometer on that."""
    with guest.boot(guest.Plan(kernels.stock(), ["usb"], SERVER, requests=THERMOMETER)) as booted:
        yield Shell(booted)
        booted.console.sendall(b"0\n")
        if problems := booted.finish(len).problems:
            raise RigError("\n".join(problems))
