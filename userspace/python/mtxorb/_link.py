# SPDX-License-Identifier: GPL-2.0
"""One open file of the driver's, which lasts through a replug.

A thread passes the keys on through a pipe, whose descriptor therefore never changes. It also moves
scrolling text, and waits for a panel that has gone, to give it all that the program has set.
"""

from __future__ import annotations

import contextlib
import errno
import os
import select
import threading
import time

from . import _cells, _driver

STEP_SECONDS = 0.3
LOOK_SECONDS = 0.5

# The text is UTF-8 whatever the panel's encoding is, and the shared cursor stays where it was.
BEGIN, END = "\033%G\033[s", "\033[u\033%@"

# A piece of a row: its column, its row, both from 0, and its cells
Run = tuple[int, int, str]


class Link:
    def __init__(self, node: str, priority: int, key_flags: int | None, lends: bool) -> None:
        """A priority of 0 is the shared screen. With lends, the LEDs end with the file."""
        self.node, self.priority, self.key_flags, self.lends = node, priority, key_flags, lends
        self.lock = threading.RLock()
        self.present = threading.Event()
        self.fd = self.keys_fd = -1
        self.closed = False
        self.drawn: dict[tuple[int, int], str] = {}
        self.leds: dict[int, int] = {}

        # For the place of each scrolling text: its cells, its width and when it began
        self.scrollers: dict[tuple[int, int], tuple[str, int, float]] = {}

        try:
            self.connect()
        except OSError as error:
            raise _driver.explain(error.errno, node) from None
        self.keys, self.keys_in = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
        self.bell, self.bell_in = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
        self.thread = threading.Thread(target=self.serve, name=f"mtxorb {node}", daemon=True)
        self.thread.start()

    def connect(self) -> None:
        self.sysfs = _driver.sysfs_of(self.node)
        self.fd = os.open(self.node, os.O_RDWR | os.O_NOCTTY | os.O_CLOEXEC)
        try:
            self.model = _driver.attribute(self.sysfs, "model")
            self.columns = int(_driver.attribute(self.sysfs, "columns"))
            self.rows = int(_driver.attribute(self.sysfs, "rows"))
            if self.priority:
                _driver.ioctl(self.fd, _driver.IOC_SCREEN, _driver.WORD.pack(self.priority))
            self.take_keys()
        except OSError:
            self.disconnect()
            raise
        self.present.set()

    def take_keys(self) -> None:
        if self.key_flags is None:
            return
        try:
            self.keys_fd = _driver.ioctl(self.fd, _driver.IOC_KEYS,
                                         _driver.WORD.pack(self.key_flags))
        except OSError as error:
            # A program that only draws must not fail for the keys, so fileno() reports this.
            if error.errno not in (errno.EOPNOTSUPP, errno.EBUSY):
                raise

    def disconnect(self) -> None:
        self.present.clear()
        for fd in self.keys_fd, self.fd:
            if fd >= 0:
                os.close(fd)
        self.fd = self.keys_fd = -1

    def is_there(self) -> bool:
        if self.closed:
            raise ValueError(f"{self.node}: this panel or screen has been closed")
        return self.fd >= 0

    def write(self, runs: list[Run]) -> None:
        text = "".join(f"\033[Lx{x}y{y};{cells}" for x, y, cells in runs)
        try:
            if self.is_there():
                os.write(self.fd, f"{BEGIN}{text}{END}".encode())
        except OSError as error:
            if error.errno != errno.ENODEV:
                raise _driver.explain(error.errno, self.node) from None

    def draw(self, runs: list[Run], scrolls: str = "") -> None:
        """With scrolls, the only run is the start of that text, which then moves through it."""
        with self.lock:
            for x, y, cells in runs:
                if scrolls and self.scrollers.get((x, y), ())[:2] == (scrolls, len(cells)):
                    return
                self.scrollers = {(left, top): scroller
                                  for (left, top), scroller in self.scrollers.items()
                                  if top != y or left >= x + len(cells) or left + scroller[1] <= x}
                self.drawn.update({(x + i, y): cell for i, cell in enumerate(cells)})
            self.write(runs)
            if scrolls:
                x, y, cells = runs[0]
                self.scrollers[x, y] = scrolls, len(cells), time.monotonic()
                self.ring()

    def set_led(self, index: int, colour: int) -> None:
        with self.lock:
            try:
                if self.is_there():
                    _driver.command(self.fd, _driver.OP_LED, index, colour,
                                    flags=_driver.MESSAGE_UNTIL_CLOSE if self.lends else 0)
            except OSError as error:
                if error.errno != errno.ENODEV:
                    raise _driver.explain(error.errno, self.node, f"LED {index + 1}") from None
            self.leds[index] = colour

    def ring(self) -> None:
        with contextlib.suppress(BlockingIOError):
            os.write(self.bell_in, b"\0")

    def restore(self) -> None:
        self.connect()
        self.write([(x, y, cell) for (x, y), cell in self.drawn.items()
                    if x < self.columns and y < self.rows])
        for index, colour in self.leds.items():
            self.set_led(index, colour)

    def scroll(self) -> None:
        now = time.monotonic()
        self.write([(x, y, _cells.scrolled(cells, width, int((now - start) / STEP_SECONDS)))
                    for (x, y), (cells, width, start) in self.scrollers.items()])

    def pass_keys(self) -> None:
        """A program that leaves thousands of keys unread loses the newer ones."""
        try:
            os.write(self.keys_in, os.read(self.keys_fd, 16 * _driver.KEY.size))
        except BlockingIOError:
            pass
        except OSError:
            self.disconnect()

    def serve(self) -> None:
        while not self.closed:
            waiting = select.poll()
            waiting.register(self.bell, select.POLLIN)
            seconds = STEP_SECONDS - time.monotonic() % STEP_SECONDS if self.scrollers else None
            if self.keys_fd >= 0:
                waiting.register(self.keys_fd, select.POLLIN)
            elif self.fd >= 0:
                waiting.register(self.fd, 0)
            else:
                seconds = LOOK_SECONDS
            ready = dict(waiting.poll(None if seconds is None else 1000 * seconds))

            # The program hears of an error, such as a data lock, when it next draws.
            with self.lock, contextlib.suppress(OSError):
                if self.closed:
                    return
                if self.bell in ready:
                    os.read(self.bell, 4096)
                if self.keys_fd in ready:
                    self.pass_keys()
                elif self.fd in ready:
                    self.disconnect()
                elif self.fd < 0:
                    self.restore()
                if self.scrollers:
                    self.scroll()

    def close(self) -> None:
        with self.lock:
            if self.closed:
                return
            self.closed = True
            self.ring()
        self.thread.join()
        self.disconnect()
        for fd in self.keys, self.keys_in, self.bell, self.bell_in:
            os.close(fd)
