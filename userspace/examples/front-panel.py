#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Usage: front-panel.py TITLE...

Shows one title at a time, scrolling if it is long, above the temperature. Up and down choose a
title, OK prints it and exits, and back exits with status 3. An LED is lit meanwhile.
This needs only the driver's files and the standard library. front-panel.c does the same.
"""

import contextlib
import glob
import select
import struct
import sys

NODE = "/dev/mtxorb0"
SYSFS = "/sys/class/mtxorb/mtxorb0"
LED = "/sys/class/leds/mtxorb0:green:indicator-1/brightness"
STEP_SECONDS = 0.3
GAP = "   "

# These come from linux/input.h. An event has a time, a type, a code and a value.
EVENT = struct.Struct("llHHi")
EV_KEY, PRESSED = 1, 1
KEY_UP, KEY_DOWN, KEY_BACK, KEY_OK = 103, 108, 158, 352


def read_number(path: str) -> int:
    with open(path) as file:
        return int(file.read())


def temperature() -> str:
    """A reading takes most of a second. The file is empty if the reading failed."""
    for path in glob.glob(f"{SYSFS}/w1_master/28-*/temperature"):
        with contextlib.suppress(OSError, ValueError):
            return f"{read_number(path) / 1000:.1f}°C"
    return "No thermometer"


def set_led(lit: bool) -> None:
    """Not every model has LEDs, and only root may set them."""
    with contextlib.suppress(OSError), open(LED, "w") as file:
        file.write(str(int(lit)))


def window(title: str, step: int, columns: int) -> str:
    """Returns the visible part of the title, without control characters for the driver to obey."""
    if len(title) > columns:
        ring = title + GAP
        title = "".join(ring[(step + i) % len(ring)] for i in range(columns))
    return "".join(character if character.isprintable() else "?" for character in title)


def choose(titles: list[str], keypad_path: str) -> int | None:
    columns = read_number(f"{SYSFS}/columns")
    chosen = step = 0
    with open(keypad_path, "rb", buffering=0) as keypad, open(NODE, "r+b", buffering=0) as screen:
        footer = temperature()
        while True:
            # Write the whole screen at once. The driver sends only the cells that have changed.
            screen.write(f"\f{window(titles[chosen], step, columns)}\033[2;1H{footer}".encode())
            if not select.select([keypad], [], [], STEP_SECONDS)[0]:
                step += 1
                continue
            _, _, kind, code, value = EVENT.unpack(keypad.read(EVENT.size))
            if kind != EV_KEY or value != PRESSED:
                continue
            if code in (KEY_OK, KEY_BACK):
                return chosen if code == KEY_OK else None
            if code in (KEY_UP, KEY_DOWN):
                chosen = (chosen + (1 if code == KEY_DOWN else -1)) % len(titles)
                step = 0


def main(titles: list[str]) -> int:
    if not titles:
        print("usage: front-panel.py TITLE...", file=sys.stderr)
        return 2
    keypads = glob.glob(f"{SYSFS}/input*/event*")
    if not keypads:
        sys.exit(f"front-panel.py: {NODE} is missing, or has no keypad")

    set_led(True)
    try:
        chosen = choose(titles, "/dev/input/" + keypads[0].rpartition("/")[2])
    except OSError as error:
        sys.exit(f"front-panel.py: {error}")
    finally:
        set_led(False)
    if chosen is None:
        return 3
    print(titles[chosen])
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
