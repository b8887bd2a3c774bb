#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Usage: own-screen.py SECONDS

Counts down on a screen of its own. Whatever the panel showed is back when this program ends.
"""

import sys
import time

import mtxorb

with mtxorb.Panel() as panel, panel.screen() as screen:
    for left in range(int(sys.argv[1]), 0, -1):
        screen.show(f"Ready in {left} s")
        time.sleep(1)
