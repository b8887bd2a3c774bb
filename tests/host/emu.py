# SPDX-License-Identifier: GPL-2.0
"""Start mtxorb-emu, and talk to its control socket and its pty."""

import json
import os
import select
import socket
import subprocess
import tempfile
import termios
import time
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("MTXORB_BUILD", TOP / "build")) / "mtxorb-emu"
TIMEOUT = 20


class EmuError(Exception):
    """The emulator refused a request; the text is its message."""


def wait_for(probe, expected=True, timeout=TIMEOUT):
    """Call probe() until it returns expected."""
    deadline = time.monotonic() + timeout
    while (value := probe()) != expected:
        if time.monotonic() > deadline:
            raise AssertionError(f"waited for {expected!r}, still {value!r}")
        time.sleep(0.003)


class Control:
    """A client of a running emulator's control socket."""

    def __init__(self, path):
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(TIMEOUT)
        try:
            self.socket.connect(str(path))
        except OSError:
            self.socket.close()
            raise
        self.replies = self.socket.makefile("rb")

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def close(self):
        self.replies.close()
        self.socket.close()

    def request(self, line):
        """Return the reply's value, or raise EmuError."""
        self.socket.sendall(line.encode() + b"\n")
        reply = self.replies.readline().decode()
        if not reply:
            raise ConnectionError(f"the emulator went away at {line!r}")
        status, _, value = reply.removesuffix("\n").partition(" ")
        if status != "ok":
            raise EmuError(value)
        return value

    def get(self, name):
        return self.request(f"get {name}")

    def number(self, name):
        return int(self.get(name))

    def dump(self):
        return json.loads(self.request("dump"))

    def rows(self):
        """The glass as one string a row. A row may itself hold a '|'."""
        state = self.dump()
        step = state["columns"] + 1
        return [state["text"][i:i + step - 1] for i in range(0, len(state["text"]), step)]

    def feed(self, data):
        self.request(f"feed {data.hex()}")

    def wait(self, name, value, timeout=TIMEOUT):
        wait_for(lambda: self.get(name), str(value), timeout)

    def settle(self):
        self.wait("idle", 1)

    def i2c_write(self, data, address=0x28):
        self.request(f"i2c write {address:02x} {data.hex()}")

    def i2c_read(self, count, address=0x28):
        return bytes.fromhex(self.request(f"i2c read {address:02x} {count}"))


class Emulator(Control):
    """A headless emulator of its own, with the paths .pty and .control."""

    def __init__(self, *options):
        self.directory = tempfile.TemporaryDirectory(prefix="mtxorb-emu-")
        self.pty = Path(self.directory.name, "pty")
        self.control = Path(self.directory.name, "control")
        self.errors = ""
        self.process = subprocess.Popen(
            [BINARY, "--headless", "--pty", self.pty, "--control", self.control, *options],
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        # The pty's path is printed once the socket listens.
        if not self.process.stdout.readline():
            self.errors = self.process.communicate()[1]
            self.directory.cleanup()
            raise EmuError(self.errors.strip())
        super().__init__(self.control)

    def close(self):
        """Stop the emulator and return its exit status; .errors is its stderr."""
        if not self.process.stdout.closed:
            super().close()
            self.process.terminate()
            self.errors = self.process.communicate(timeout=TIMEOUT)[1]
            self.directory.cleanup()
        return self.process.returncode


class Port:
    """The host's end of the serial line."""

    def __init__(self, path):
        self.fd = os.open(path, os.O_RDWR | os.O_NOCTTY)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def close(self):
        os.close(self.fd)

    def set_speed(self, speed):
        mode = termios.tcgetattr(self.fd)
        mode[4] = mode[5] = getattr(termios, f"B{speed}")
        termios.tcsetattr(self.fd, termios.TCSADRAIN, mode)

    def write(self, data):
        while data:
            data = data[os.write(self.fd, data):]

    def write_paced(self, data):
        """Write as a store must be written: 10 ms after each byte."""
        for byte in data:
            self.write(bytes([byte]))
            time.sleep(0.01)

    def read(self, count):
        data = b""
        while len(data) < count:
            if not select.select([self.fd], [], [], TIMEOUT)[0]:
                raise AssertionError(f"wanted {count} bytes, got {data!r}")
            data += os.read(self.fd, count - len(data))
        return data

    def drain(self):
        """Return what has arrived, without waiting."""
        data = b""
        while select.select([self.fd], [], [], 0)[0] and (more := os.read(self.fd, 4096)):
            data += more
        return data
