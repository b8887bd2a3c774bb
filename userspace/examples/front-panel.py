#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Shows one title at a time above the temperature, with an LED lit. Up and down choose a title,
OK prints it, and back exits with status 3. front-panel.c does the same without a library."""

import contextlib
import sys

import mtxorb

titles, chosen, key = sys.argv[1:], 0, None
if not titles:
    print("usage: front-panel.py TITLE...", file=sys.stderr)
    sys.exit(2)

try:
    with mtxorb.Panel() as panel, panel.screen(keys=True) as screen:
        with contextlib.suppress(mtxorb.Error):  # Not every model has LEDs.
            screen.led(1, "green")
        readings = [f"{degrees:.1f}°C" for degrees in panel.thermometers().values()]
        screen.show("\n" + (readings[0] if readings else "No thermometer"))
        while not key or key.name not in ("KEY_OK", "KEY_BACK"):
            screen.field(1, 1, titles[chosen], scroll=True)
            if key := screen.read_key():
                chosen = (chosen + {"KEY_UP": -1, "KEY_DOWN": 1}.get(key.name, 0)) % len(titles)
except mtxorb.Error as error:
    sys.exit(f"front-panel.py: {error}")
if key and key.name == "KEY_BACK":
    sys.exit(3)
print(titles[chosen])
