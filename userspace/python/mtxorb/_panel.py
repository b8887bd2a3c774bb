# SPDX-License-Identifier: GPL-2.0
"""A panel: its shared screen, its outputs and thermometers, and what mtxorbctl does for it."""

from __future__ import annotations

import errno
import glob
import os
import select
import subprocess
from collections.abc import Mapping, Sequence

from . import _driver
from ._driver import Error
from ._link import Link
from ._screen import Screen

DIALOG_PRIORITY = 50
ALERT_PRIORITY = 80
MOST_PULSE_SECONDS = 1000000
STATUS_USAGE, STATUS_NO_KEY = 2, 3


def options(**values: object) -> list[str]:
    """Makes mtxorbctl's options. True is an option without a value, and None or False is none."""
    return [f"--{name.strip('_')}" if value is True else f"--{name.strip('_')}={value}"
            for name, value in values.items() if value is not None and value is not False]


def seconds_text(seconds: float | None) -> str | None:
    return None if seconds is None else f"{seconds:.3f}"


class Panel(Screen):
    """The panel whose node is given, or else the only one. It draws on the shared screen."""

    def __init__(self, node: str | os.PathLike[str] | None = None) -> None:
        # Inside "mtxorbctl screen", this has the panel's number, a descriptor and the priority.
        enclosing = os.environ.get("MTXORB_SCREEN", "").split(",")
        inherited = f"/dev/mtxorb{enclosing[0]}" if len(enclosing) > 2 else None
        self.node = os.fspath(node or inherited or _driver.only_node())
        priority = int(enclosing[2]) if os.path.realpath(self.node) == inherited else 0

        super().__init__(Link(self.node, priority, key_flags=0, lends=False))
        self._links = [self._link]

    def close(self) -> None:
        """Also closes the panel's screens. What the shared screen shows stays there."""
        for link in self._links:
            link.close()

    @property
    def model(self) -> str:
        return self._link.model

    def screen(self, priority: int = DIALOG_PRIORITY, keys: bool = False,
               secret: bool = False) -> Screen:
        """Returns a screen that covers the shared one until it is closed."""
        if not 1 <= priority <= _driver.MAX_PRIORITY:
            raise ValueError(f"a priority is 1 to {_driver.MAX_PRIORITY}")
        flags = _driver.KEYS_SECRET if secret else 0
        link = Link(self.node, priority, flags if keys or secret else None, lends=True)
        self._links = [*(other for other in self._links if not other.closed), link]
        return Screen(link)

    def _switch(self, number: int, on: bool, seconds: float | None) -> None:
        """A pulse ends when its file closes, so it has a file of its own."""
        if not 1 <= number <= 255:
            raise ValueError("the first output is 1")
        try:
            _driver.sysfs_of(self.node)
            with open(os.open(self.node, os.O_WRONLY), "wb", buffering=0) as file:
                fd = file.fileno()
                if seconds is None:
                    _driver.command(fd, _driver.OP_OUTPUT_ON if on else _driver.OP_OUTPUT_OFF,
                                    number)
                    return
                milliseconds = round(1000 * seconds)
                _driver.ioctl(fd, _driver.IOC_PULSE, _driver.PULSE.pack(number, on, milliseconds))
                gone = select.poll()
                gone.register(fd, 0)
                gone.poll(milliseconds)
                os.fsync(fd)
        except OSError as error:
            raise _driver.explain(error.errno, self.node, f"output {number}") from None

    def output(self, number: int, on: bool) -> None:
        """Returns once the panel has confirmed it. This is not repeated after a replug."""
        self._switch(number, bool(on), None)

    def pulse(self, number: int, seconds: float, on: bool = True) -> None:
        """Returns when the pulse is over. The driver ends it even if the program does not."""
        if not 0.001 <= seconds <= MOST_PULSE_SECONDS:
            raise ValueError(f"a pulse lasts from 0.001 to {MOST_PULSE_SECONDS} seconds")
        self._switch(number, bool(on), seconds)

    def thermometers(self) -> dict[str, float]:
        """Returns degrees Celsius for each that could be read, which takes most of a second."""
        readings = {}
        for path in sorted(glob.glob(f"{self._link.sysfs}/w1_master/??-*")):
            try:
                degrees = int(_driver.attribute(path, "temperature")) / 1000
            except (OSError, ValueError):
                continue
            readings[os.path.basename(path)] = degrees
        return readings

    def _run(self, command: str, *arguments: str) -> str | None:
        """Returns the output without its newline, or None if the user has given up."""
        try:
            done = subprocess.run(["mtxorbctl", command, f"--device={self.node}", *arguments],
                                  stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8",
                                  errors="replace")
        except FileNotFoundError:
            raise Error(errno.ENOENT, "this needs the program mtxorbctl; install mtxorb-utils")
        said = done.stderr.strip() or f"mtxorbctl has ended with status {done.returncode}"
        if done.returncode == STATUS_USAGE and self._link.present.is_set():
            raise ValueError(said)
        if done.returncode not in (0, STATUS_NO_KEY):
            raise Error(errno.EIO, said)
        return None if done.returncode else done.stdout.removesuffix("\n")

    def get(self, name: str) -> str:
        """Returns a setting of 'mtxorbctl get', such as "contrast"."""
        return self._run("get", "--", name) or ""

    def set(self, name: str, value: str | int) -> None:
        """Changes a setting of 'mtxorbctl set', without storing it."""
        self._run("set", "--", name, str(value))

    def _priority(self, usual: int) -> int:
        return max(usual, *(0 if link.closed else link.priority for link in self._links))

    def _ask(self, command: str, timeout: float | None, *arguments: str) -> str | None:
        """A dialog covers the program's own screens, and waits for a panel that is unplugged."""
        if not self._link.is_there() and not self._link.present.wait(timeout):
            return None
        return self._run(command, *options(priority=self._priority(DIALOG_PRIORITY),
                                           timeout=seconds_text(timeout)), *arguments)

    def menu(self, items: Sequence[str], title: str | None = None, default: str | None = None,
             timeout: float | None = None, keys: str | None = None) -> str | None:
        """Returns the chosen item, or None for back or after timeout seconds without a key."""
        if isinstance(items, str) or not items:
            raise ValueError("give the items as a list that is not empty")
        number = self._ask("menu", timeout,
                           *options(index=True, title=title, default=default, keys=keys),
                           "--", *items)
        return None if number is None else items[int(number) - 1]

    def input(self, title: str | None = None, default: str | float | None = None,
              number: str | None = None, step: float | None = None, ip: bool = False,
              digits: bool = False, secret: bool = False, timeout: float | None = None,
              keys: str | None = None) -> str | None:
        """Returns what 'mtxorbctl input' prints, or None. number is a range such as "0..9"."""
        return self._ask("input", timeout, *options(
            title=title, default=default, number=number, step=step, ip=ip, digits=digits,
            secret=secret, keys=keys))

    def pin(self, file: str | os.PathLike[str], title: str | None = None,
            timeout: float | None = None, keys: str | None = None) -> bool:
        """Asks until the digits equal the file's. Returns False if the user gives up."""
        arguments = options(pin=os.fspath(file), title=title, keys=keys)
        return self._ask("input", timeout, *arguments) is not None

    def alert(self, text: str, name: str | None = None, seconds: float | None = None,
              leds: Mapping[int, str] | None = None, bar: float | None = None,
              priority: int | None = None) -> None:
        """With a name this returns at once, and the alert lasts until clear_alert()."""
        if name is None and not self._link.is_there():
            self._link.present.wait()
        self._run("alert", *options(name=name, for_=seconds_text(seconds), bar=bar,
                                    priority=priority or self._priority(ALERT_PRIORITY)),
                  *(f"--led={number}={colour}" for number, colour in (leds or {}).items()),
                  "--", text)

    def clear_alert(self, name: str) -> None:
        self._run("alert", *options(clear=name))
