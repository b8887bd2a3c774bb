# SPDX-License-Identifier: GPL-2.0
"""The four ways from mtxorbctl to a panel. Those that need a guest share one."""

import atexit
import base64
import contextlib
import functools
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from rig.emulator import Emulator, wait_for
from rig.guest import console, examples, kernels, qemu
from rig.host import BUILD, debian_suite

# The numbers of the system calls in an amd64 guest
POLL = "7", "271"

# Debian 12 has libgpiod 1, and Debian 13 has libgpiod 2.
HOLD_GPO1 = (f"gpioset {'--mode=signal mtxorb0 0=1' if debian_suite() == 'bookworm' else 'GPO1=1'}"
             " >/dev/null 2>&1 &")

STACK = contextlib.ExitStack()
atexit.register(STACK.close)


class HostShell:
    def __init__(self):
        self.directory = Path(STACK.enter_context(tempfile.TemporaryDirectory(prefix="mtxorb-")))

    def attempt(self, script):
        done = subprocess.run(["sh", "-ec", script], cwd=self.directory, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=120,
                              env={**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"})
        return done.returncode, done.stdout.decode(errors="replace")


@functools.cache
def host():
    shell = HostShell()
    emulator = Emulator(shell.directory, "port")
    STACK.callback(emulator.stop)
    return shell, {"port": emulator}


@functools.cache
def booted_guest():
    return STACK.enter_context(qemu.boot(qemu.Plan(kernels.stock(), ["tty", "i2c"], console.SERVER,
                                                   suite=True, files=examples.guest_files())))


@functools.cache
def shared_guest():
    return console.Shell(booted_guest().console), booted_guest().emulators


class Way(unittest.TestCase):
    """A test ends with no unexpected store, nothing forbidden sent and no command unfinished."""

    driver = i2c = False
    machine = staticmethod(shared_guest)

    def setUp(self):
        self.shell, emulators = self.machine()
        self.emu = emulators[self.slot]
        self.addCleanup(self.disconnect)

    def tearDown(self):
        self.assertFalse(self.stuck_in_a_command(), "the panel waits for the rest of a command")
        self.expect(violation="", remember=0, eeprom_writes=0)
        if self.machine is shared_guest:
            self.assertNotRegex(self.sh("dmesg"), qemu.COMPLAINT)

    def sh(self, script):
        status, output = self.shell.attempt(script)
        self.assertEqual(status, 0, f"{script}\n{output}")
        return output

    def connect(self, options=""):
        pass

    def disconnect(self):
        pass

    def plug(self, model="LK204-7T-1U", *requests):
        self.disconnect()
        self.emu.settle()
        self.emu.do(f"model {model}")
        for request in requests:
            self.emu.do(request)
        self.emu.do("reset-counters")
        self.connect()

    def put(self, name, data):
        encoded = base64.encodebytes(data.encode() if isinstance(data, str) else data).decode()
        self.sh(f"base64 -d >{name} <<END\n{encoded}END")

    def attempt(self, arguments):
        """Returns the status, the output and the messages."""
        status, said = self.shell.attempt(f"status=0; mtxorbctl {self.options} {arguments} "
                                          "2>errors || status=$?; printf '\\037'; cat errors; "
                                          "exit $status")
        self.emu.settle()
        return status, *said.split("\037")

    def ctl(self, arguments):
        status, output, messages = self.attempt(arguments)
        self.assertEqual(status, 0, f"{arguments}: {messages}")
        return output

    def store(self, arguments, writes):
        output = self.ctl(arguments)
        self.take_stores(writes)
        return output

    def take_stores(self, writes, after_garbage=False):
        """Checks the EEPROM writes so far, and only then restarts the emulator's counters."""
        self.expect(eeprom_writes=writes, **{} if after_garbage else {"violation": ""})
        self.emu.do("reset-counters")

    def refused(self, arguments, words, status=2):
        result = self.attempt(arguments)
        self.assertEqual(result[0], status, f"{arguments}: {result}")
        self.assertIn(words, result[2], arguments)

    def start(self, arguments, ready):
        self.start_command(f"mtxorbctl {self.options} {arguments}")
        self.await_message(ready)

    def start_command(self, command, pid="pid", status="ended", redirect=">output 2>errors"):
        """Runs the command in the background. Two files get its process ID and exit status."""
        self.sh(f"rm -f {status} {pid}; (set +e; {command} & "
                f"echo $! >{pid}; wait $!; echo $? >{status}) {redirect} & "
                f"until [ -s {pid} ]; do sleep 0.01; done")

    def io_count(self, counter, pid="$(cat pid)"):
        """Returns one of the counters in /proc/PID/io."""
        return int(self.sh(f"grep {counter} /proc/{pid}/io").split()[1])

    def await_io(self, counter, increase, pid="$(cat pid)"):
        enough = self.io_count(counter, pid) + increase
        wait_for(lambda: self.io_count(counter, pid) >= enough, f"{counter} of {pid} to rise")

    def await_message(self, words):
        wait_for(lambda: words in self.sh("cat errors"), words)

    def result(self):
        wait_for(lambda: self.sh("cat ended 2>/dev/null || true"), "mtxorbctl to end")
        return self.sh("cat output")

    def sleeps_in(self, pids, system_calls):
        calls = self.sh(f"for pid in {pids}; do cat /proc/$pid/syscall || true; done 2>/dev/null")
        return any(line.split()[0] in system_calls for line in calls.splitlines())

    def state(self):
        self.emu.settle()
        return json.loads(self.emu.do("dump"))

    def expect(self, **expected):
        state = self.state()
        self.assertEqual({name: state[name] for name in expected}, expected)

    def stuck_in_a_command(self):
        """
        The driver may send at any time, for a refresh or for a program that is still running, so
        one look may fall between two bytes of a command. The panel is stuck only if the driver
        then finishes its work without sending another byte.
        """
        received = None
        while (state := self.state())["midcommand"]:
            if state["rx_bytes"] == received:
                return True
            received = state["rx_bytes"]
            self.sh("[ ! -e /dev/mtxorb0 ] || sync /dev/mtxorb0")
        return False

    def rows(self):
        return [row.rstrip() for row in self.state()["text"].split("|")]

    def await_rows(self, *rows):
        def shown():
            return tuple(row.rstrip() for row in self.emu.get("text").split("|"))

        wait_for(lambda: shown()[:len(rows)] == rows, f"the rows {rows}")

    def tap(self, *letters):
        for letter in "".join(letters):
            if self.i2c:
                # The panel itself holds only ten codes between two polls.
                wait_for(lambda: int(self.emu.get("keys_buffered")) <= 8, "a poll")
            self.emu.do(f"tap {letter}")

    def outcome(self):
        output = self.result()
        wait_for(lambda: self.sh("cat ended"), "the status")
        return int(self.sh("cat ended")), output

    def dots(self, column, row):
        """The picture in a cell that shows a glyph, the ROM's full block or nothing, from 1,1."""
        state = self.state()
        code = bytes.fromhex(state["glass"])[(row - 1) * state["columns"] + column - 1]
        if code == 0xff:
            return bytes([0x1f] * 8)
        self.assertIn(code, [*range(8), 32])
        return bytes.fromhex(state["glyphs"])[8 * code:8 * code + 8] or bytes(8)

    def power_cycle(self):
        self.disconnect()
        self.emu.settle()
        self.emu.do("power cycle")


class Port(Way):
    slot = "port"
    machine = staticmethod(host)
    options = "--config /dev/null --port port.pty"


class Tty(Way):
    """For the few tests that need a real UART, and no driver"""

    slot = "tty"
    options = "--port /dev/ttyS1"


class Bus(Way):
    slot = "i2c"
    i2c = True
    options = "--i2c 0:0x28"


class Attached(Way):
    slot = "tty"
    driver = True
    options = ""

    def connect(self, options=""):
        self.sh(f"mtxorbctl attach {options} /dev/ttyS1; sync /dev/mtxorb0")

    def disconnect(self):
        self.sh("killall -q mtxorbctl || true; while [ -e /dev/mtxorb0 ]; do sleep 0.01; done")


class Bound(Bus):
    driver = True
    options = ""

    def connect(self, options=""):
        # The probe does not wait for a panel that answers late.
        self.sh("echo 0-0028 >/sys/bus/i2c/drivers/mtxorb/bind\n"
                "until [ -e /dev/mtxorb0 ]; do sleep 0.05; done; sync /dev/mtxorb0")

    def disconnect(self):
        self.sh("echo 0-0028 2>/dev/null >/sys/bus/i2c/drivers/mtxorb/unbind || true")


def on(*chosen):
    """Makes a test case of the decorated class for each way."""
    def make(tests):
        for way in chosen:
            name = f"{tests.__name__}_{way.__name__}"
            setattr(sys.modules[tests.__module__], name,
                    type(name, (tests, way), {"__module__": tests.__module__}))
        return tests
    return make


EVERY_WAY = Port, Bus, Attached, Bound
