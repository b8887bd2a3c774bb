# SPDX-License-Identifier: GPL-2.0
"""Lays text out. A row is a string with one character for each cell, and no control character."""

from __future__ import annotations

import re
import unicodedata

GAP = "   "
REST_STEPS = 3
BLOCKS = " ▏▍▋▊█"

# The panel shows the mark of a voiced kana in a cell of its own.
KANA = re.compile("[\u3041-\u30ff]")
SPACING_MARKS = {0x3099: 0x309b, 0x309a: 0x309c}


def cells_of(line: str) -> str:
    line = unicodedata.normalize("NFC", line.replace("\t", " "))
    line = KANA.sub(lambda kana: unicodedata.normalize("NFD", kana[0]), line)
    cells = []
    for character in line.translate(SPACING_MARKS):
        category = unicodedata.category(character)
        if category in ("Cc", "Cs") or character > "\uffff":
            cells.append("?")
        elif category not in ("Cf", "Me", "Mn"):
            cells.append(character)
    return "".join(cells)


def aligned(cells: str, width: int, align: str) -> str:
    spare = max(width - len(cells), 0)
    indents = {"left": 0, "centre": spare // 2, "center": spare // 2, "right": spare}
    if align not in indents:
        raise ValueError(f"align: {align!r} is not left, centre or right")
    return (" " * indents[align] + cells).ljust(width)[:width]


def scrolled(cells: str, width: int, step: int) -> str:
    """The text rests at its start for a few steps."""
    ring = cells + GAP
    start = max(step % (REST_STEPS + len(ring)) - REST_STEPS, 0)
    return (ring[start:] + ring)[:width]


def bar(percent: float, width: int) -> str:
    dots = int(min(max(percent, 0), 100) * width * 5 / 100 + 0.5)
    return "".join(BLOCKS[min(max(dots - 5 * cell, 0), 5)] for cell in range(width))
