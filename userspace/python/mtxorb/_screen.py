# SPDX-License-Identifier: GPL-2.0
"""What a program draws, and the keys that it reads."""

from __future__ import annotations

import errno
import os
import re
import select
import time
from typing import TypeVar

from . import _cells, _driver
from ._driver import Error, Key
from ._link import Link

COLOURS = ("off", "green", "red", "yellow")
LEDS = 3

Self = TypeVar("Self", bound="Screen")


class Screen:
    """Cells to draw on. Columns and rows count from 1. Text is never taken for a command."""

    def __init__(self, link: Link) -> None:
        self._link = link

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._link.close()

    @property
    def columns(self) -> int:
        return self._link.columns

    @property
    def rows(self) -> int:
        return self._link.rows

    def show(self, text: object = "", align: str = "left") -> None:
        """Replaces the whole screen. Each line is a row, and what does not fit is cut off."""
        lines = [*re.split("\r\n|\r|\n", str(text), maxsplit=self.rows), *[""] * self.rows]
        self._link.draw([(0, y, _cells.aligned(_cells.cells_of(line), self.columns, align))
                         for y, line in enumerate(lines[:self.rows])])

    def _width(self, column: int, row: int, width: int | None) -> int:
        room = self.columns - column + 1
        if column < 1 or not 1 <= row <= self.rows or not 1 <= (width or room) <= room:
            raise ValueError(f"this is outside the {self.rows} rows of {self.columns} cells, "
                             "whose top left is column 1 of row 1")
        return width or room

    def field(self, column: int, row: int, text: object, width: int | None = None,
              align: str = "left", scroll: bool = False) -> None:
        """Fills width cells, by default to the edge. With scroll, a text that is too long moves."""
        width = self._width(column, row, width)
        cells = _cells.cells_of(str(text).replace("\n", " "))
        self._link.draw([(column - 1, row - 1, _cells.aligned(cells, width, align))],
                        cells if scroll and len(cells) > width else "")

    def bar(self, column: int, row: int, percent: float, width: int | None = None) -> None:
        width = self._width(column, row, width)
        self._link.draw([(column - 1, row - 1, _cells.bar(percent, width))])

    def led(self, number: int, colour: str) -> None:
        """On a screen of the program's own, the colour lasts until that screen is closed."""
        if not 1 <= number <= LEDS or colour not in COLOURS:
            raise ValueError(f"an LED is 1 to {LEDS}, and its colour one of {', '.join(COLOURS)}")
        self._link.set_led(number - 1, COLOURS.index(colour))

    def fileno(self) -> int:
        """This is readable when read_key(0) has something to look at, also after a replug."""
        link = self._link
        with link.lock:
            if link.key_flags is None:
                raise ValueError("this screen takes no keys; make it with keys=True")
            if link.is_there() and link.keys_fd < 0:
                raise Error(errno.EOPNOTSUPP, f"{link.node}: the {link.model} has no keys, or "
                                              "another program had them to itself")
        return link.keys

    def read_key(self, timeout: float | None = None,
                 states: tuple[str, ...] = ("down",)) -> Key | None:
        """Returns the next key that is in one of the states, or None after timeout seconds."""
        end = None if timeout is None else time.monotonic() + timeout
        waiting = select.poll()
        waiting.register(self.fileno(), select.POLLIN)
        while waiting.poll(None if end is None else 1000 * max(end - time.monotonic(), 0)):
            try:
                key = _driver.parse_key(os.read(self.fileno(), _driver.KEY.size))
            except BlockingIOError:
                continue
            if key.state in states:
                return key
        return None

    async def next_key(self, states: tuple[str, ...] = ("down",)) -> Key:
        """Does what read_key() does, for one task of asyncio at a time."""
        import asyncio

        loop, readable, fd = asyncio.get_running_loop(), asyncio.Event(), self.fileno()
        loop.add_reader(fd, readable.set)
        try:
            while not (key := self.read_key(0, states)):
                readable.clear()
                await readable.wait()
            return key
        finally:
            loop.remove_reader(fd)
