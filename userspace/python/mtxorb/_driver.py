# SPDX-License-Identifier: GPL-2.0
"""The driver's nodes, ioctls and errors, as its header mtxorb.h has them."""

from __future__ import annotations

import errno
import fcntl
import glob
import os
import struct
from typing import NamedTuple

from ._key_names import NAMES

MESSAGE = struct.Struct("=II168s16s")
PULSE = struct.Struct("=III")
KEY = struct.Struct("=BBH")
WORD = struct.Struct("=I")

MESSAGE_UNTIL_CLOSE = 0x04
KEYS_SECRET = 0x01
MAX_PRIORITY = 100
KEY_STATES = ("up", "down", "repeat")

PREFIX, OP_OUTPUT_OFF, OP_OUTPUT_ON, OP_LED = 0xfe, 0x56, 0x57, 0x5a


def request(number: int, argument: struct.Struct, replies: bool = False,
            machine: str = os.uname().machine) -> int:
    """Does what the kernel's _IOW and _IOWR do. A few processors have other direction bits."""
    write, read = 1 << 30, 1 << 31
    if machine.startswith(("alpha", "mips", "ppc", "sparc")):
        write, read = read, write
    return write | (read if replies else 0) | argument.size << 16 | 0xfe << 8 | number


IOC_COMMAND = request(0x02, MESSAGE, replies=True)
IOC_SCREEN = request(0x03, WORD)
IOC_PULSE = request(0x05, PULSE)
IOC_KEYS = request(0x06, WORD)

ADVICE = {
    errno.EACCES: "this needs root or the group dialout; run 'sudo usermod -aG dialout $USER', "
                  "and log in again",
    errno.ENOENT: "there is no such panel; see 'mtxorbctl list'",
    errno.ENODEV: "the panel is gone; check its connection",
    errno.EIO: "the panel does not answer; check its power and its connection",
    errno.EPERM: "blocked by a data lock; run 'mtxorbctl unlock'",
    errno.EBUSY: "another program holds it; see gpioinfo, or 'fuser -v' for the node",
    errno.ENOSPC: "all screens are in use; close one, or end a menu or an alert",
    errno.EOPNOTSUPP: "this model does not have it; see 'mtxorbctl models'",
    errno.ERANGE: "this model has none with that number; see 'mtxorbctl info'",
}


class Error(OSError):
    """The panel, the driver or mtxorbctl has failed. The text says what to try."""

    def __str__(self) -> str:
        return str(self.strerror)


class Key(NamedTuple):
    """A key as 'mtxorbctl keys' prints it, such as ("B", "KEY_UP", "down", 103)"""

    letter: str
    name: str
    state: str
    code: int


def parse_key(record: bytes) -> Key:
    letter, state, code = KEY.unpack(record)
    return Key(chr(letter), NAMES.get(code, "unnamed"), KEY_STATES[state], code)


def explain(number: int | None, *what: str) -> Error:
    number = number or errno.EIO
    return Error(number, ": ".join([*what, ADVICE.get(number, os.strerror(number))]))


def only_node() -> str:
    nodes = sorted(f"/dev/{os.path.basename(path)}" for path in glob.glob("/sys/class/mtxorb/*"))
    if not nodes:
        raise Error(errno.ENODEV, "no panel found; 'mtxorbctl list' says why")
    if len(nodes) > 1:
        raise Error(errno.EINVAL, f"there are several panels; name one of {', '.join(nodes)}")
    return nodes[0]


def sysfs_of(node: str) -> str:
    """Returns the panel's directory. A file that is no panel's node is never even opened."""
    device = os.stat(node).st_rdev
    path = f"/sys/dev/char/{os.major(device)}:{os.minor(device)}"
    if not os.path.realpath(f"{path}/subsystem").endswith("/mtxorb"):
        raise OSError(errno.ENOENT, "")
    return path


def attribute(directory: str, name: str) -> str:
    with open(f"{directory}/{name}", encoding="utf-8") as file:
        return file.read().strip()


def ioctl(fd: int, number: int, argument: bytes) -> int:
    return fcntl.ioctl(fd, number, bytearray(argument))


def command(fd: int, *codes: int, flags: int = 0) -> None:
    ioctl(fd, IOC_COMMAND, MESSAGE.pack(flags, 1 + len(codes), bytes([PREFIX, *codes]), b""))
