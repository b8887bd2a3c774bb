# SPDX-License-Identifier: GPL-2.0
"""Boots a guest with its emulators and files, runs one command, and checks the kernel's log."""

from __future__ import annotations

import contextlib
import dataclasses
import re
import socket
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from ..emulator import MODELS, Control, Emulator
from ..host import TOP, RigError, debian_suite
from . import kernels, machines, programs
from .console import Console
from .i2c_bridge import Bridge
from .initramfs import Initramfs

BOOT_SECONDS = 300

# QEMU translates code anew at each address, so random addresses make every exec three times slower.
FOR_SPEED = ("norandmaps nokaslr mitigations=off init_on_alloc=0 cryptomgr.notests no_timer_check "
             "initcall_blacklist=piix4_driver_init tsc=reliable")

# tests/guest/init frames the command's output with these markers.
BEGIN = b"\x1emtxorb-begin\n"
END = b"\x1emtxorb-end "
OVER = b"\x1emtxorb-over\n"

MODULES = ["virtio_pci", "virtio_console", "xhci_pci", "ftdi_sio", "i2c-dev",
           "evdev", "w1_therm", "w1_smem", "ledtrig-timer", "ledtrig-netdev", "hd44780"]
SHARING_MODULES = ["9pnet_virtio", "9p"]
TOOLS = ["usr/bin/evtest", "usr/bin/gpioset", "usr/bin/gpioinfo", "usr/bin/brightnessctl",
         "usr/sbin/LCDd"]
LCDD_DRIVERS = ["MtxOrb", "linux_input", "text"]
GCONV = ["gconv-modules", "CP1252.so", "UTF-16.so"]

COMPLAINT = re.compile(r"BUG:|WARNING:|Oops|KASAN:|UBSAN:|Kernel panic|Call [Tt]race:"
                       r"|blocked for more than|unreferenced object|detected stalls")

# If a chip goes away while a program or gpio-leds holds one of its lines, gpiolib loses the line's
# label. Linux 6.12.117 has this leak, and 6.12.122 does not. No driver can free the label.
GPIOLIBS_LEAK = re.compile(r"^unreferenced object .*\n(?: .*\n)*? +desc_set_label\+.*\n"
                           r"(?: .*\n)*? +(?:linereq_create|gpio_led_probe)\+.*\n(?: .*\n)*",
                           re.MULTILINE)


def first_complaint(log: str) -> str:
    """Returns the kernel's log from its first complaint on, or an empty string."""
    log = GPIOLIBS_LEAK.sub("", log)
    found = COMPLAINT.search(log)
    return log[log.rfind("\n", 0, found.start()) + 1:] if found else ""


@dataclasses.dataclass
class Plan:
    kernel: kernels.Kernel
    links: list[str]
    command: str
    model: str = MODELS[0]
    port: Path | None = None
    files: dict[str, Path] = dataclasses.field(default_factory=dict)
    raspi: bool = False
    # Each emulator gets these requests before the guest starts.
    requests: list[str] = dataclasses.field(default_factory=list)
    # Leave binding and attaching to the command, and look for leaks afterwards.
    suite: bool = False
    # Give the guest QEMU's monitor as /dev/emu/qemu.
    monitor: bool = False
    # Add udevadm and the udev rules, for the command to apply.
    udev: bool = False
    seconds: float | None = None
    # On a busy host a second CPU mostly spins, waiting for the first.
    cpus: int = 1
    # A file in tests/guest that adds to the device tree of the machine virt.
    dtsi: str | None = None
    # The guest can mount these directories of the host, read-only, by their 9p tags.
    shares: dict[str, Path] = dataclasses.field(default_factory=dict)
    # The guest gets only busybox and the files above.
    bare: bool = False


@dataclasses.dataclass
class Outcome:
    status: int
    log: str
    problems: list[str]


class Guest:
    def __init__(self, plan: Plan, directory: Path, stack: contextlib.ExitStack) -> None:
        self.plan = plan
        self.directory = directory
        self.stack = stack
        self.emulators: dict[str, Emulator] = {}

    def make_slot(self, name: str) -> machines.Slot:
        if self.plan.port:
            return machines.Slot(name, self.plan.port, None)
        emulator = Emulator(self.directory, name, "--model", self.plan.model,
                            *(["--usb"] if name == "usb" else []),
                            *(["--any-speed"] if self.plan.raspi else []))
        self.stack.callback(emulator.stop)
        self.emulators[name] = emulator
        slot = machines.Slot(name, emulator.pty, emulator.socket)
        if slot.link == "i2c":
            emulator.do(f"model {self.plan.model} address={slot.address:02x}")
        for request in self.plan.requests:
            emulator.do(request)
        return slot

    def add_driver_and_tools(self, files: Initramfs) -> None:
        kernel = self.plan.kernel
        ours = kernels.driver(kernel)
        if kernel.name in kernels.STOCK and "i2c" in self.plan.links:
            ours.append(kernels.i2c_virtio(kernel))
        files.add_modules(kernel, ours, MODULES + (SHARING_MODULES if self.plan.shares else []))
        files.add_file("usr/bin/mtxorbctl", programs.mtxorbctl(kernel.arch))
        if kernel.arch == "amd64":
            for name in "mtxorb-emu", "mtxorb-forward", "mtxorb-status":
                files.add_file(f"usr/bin/{name}", programs.for_host() / name)
        if not debian_suite():
            return
        files.add_debian(*TOOLS, *(f"usr/lib/{files.triplet}/lcdproc/{name}.so"
                                   for name in LCDD_DRIVERS))
        if kernel.arch == "amd64":
            # Debian's busybox lacks flock.
            files.add_file("usr/bin/flock", Path("/usr/bin/flock"))
            files.add_debian(*(f"usr/lib/{files.triplet}/gconv/{name}" for name in GCONV))

    def write_initramfs(self, machine: machines.Machine) -> None:
        files = Initramfs(self.plan.kernel.arch)
        files.add_busybox()
        if not self.plan.bare:
            self.add_driver_and_tools(files)
        if self.plan.udev:
            files.add_udev()
        files.add_file("init", TOP / "tests/guest/init")
        files.add_file("usr/bin/emu", TOP / "tests/guest/emu")
        for name, path in self.plan.files.items():
            files.add_file(name, path)
        files.add("etc/rig/command", self.plan.command.encode())
        files.add("etc/rig/slots", "".join(f"{name} {machine.devices[name]}\n"
                                           for name in self.plan.links).encode())
        if self.plan.suite:
            files.add("etc/rig/suite", b"")
        files.write(self.directory / "initramfs")

    def start(self) -> None:
        plan = self.plan
        programs.for_host()
        slots = [self.make_slot(name) for name in plan.links]
        if plan.raspi:
            machine = machines.raspi3b(slots[0], self.directory, plan.kernel)
        elif plan.kernel.arch == "arm64":
            machine = machines.virt(slots, self.directory, plan.cpus, plan.dtsi)
        else:
            machine = machines.pc(slots, self.directory)
        if plan.monitor:
            machine.command += machines.monitor(self.directory)
        for tag, directory in plan.shares.items():
            machine.command += machines.share(tag, directory)
        self.write_initramfs(machine)

        on_bus = [Control(slot.control) for slot in slots if slot.link == "i2c" and slot.control]
        if on_bus:
            self.bus = Bridge(self.directory / "i2c-bus", on_bus)
            self.bus.start()

        ours, theirs = socket.socketpair()
        self.console = Console(self.stack.enter_context(ours))
        with theirs, open(self.directory / "qemu.log", "w") as log:
            self.qemu = subprocess.Popen(
                ["setpriv", "--pdeathsig", "KILL", *machine.command,
                 "-accel", "tcg", "-nodefaults", "-display", "none", "-no-reboot",
                 "-chardev", f"socket,id=console,fd={theirs.fileno()}",
                 "-kernel", plan.kernel.image, "-initrd", self.directory / "initramfs", "-append",
                 f"console={machine.console} loglevel=1 panic=-1 oops=panic log_buf_len=4M "
                 + FOR_SPEED],
                stdin=subprocess.DEVNULL, stdout=log, stderr=log, pass_fds=[theirs.fileno()])
        self.stack.callback(self.qemu.wait)
        self.stack.callback(self.qemu.kill)

    def wait_for_boot(self) -> None:
        early: list[bytes] = []
        if not self.console.read_until(BEGIN, early.append, BOOT_SECONDS):
            raise RigError("the guest did not come up:\n"
                           + b"".join(early).decode(errors="replace")[-6000:]
                           + (self.directory / "qemu.log").read_text())

    def finish(self, sink: Callable[[bytes], object]) -> Outcome:
        """Passes the command's output to sink until the command has ended."""
        tail: list[bytes] = []
        if not (self.console.read_until(END, sink, self.plan.seconds)
                and self.console.read_until(OVER, tail.append, BOOT_SECONDS)):
            return Outcome(1, "", ["the guest died or hung\n"
                                   + b"".join(tail).decode(errors="replace")[-6000:]
                                   + (self.directory / "qemu.log").read_text()])

        status, _, log = b"".join(tail).decode(errors="replace").partition("\n")
        problems = []
        if complaint := first_complaint(log):
            problems.append("the kernel complained:\n" + complaint[:8000])
        for name, emulator in self.emulators.items():
            emulator.settle()
            if emulator.get("violations") != "0":
                problems.append(f"the panel on {name} was sent what its manual does not allow: "
                                + emulator.get("violation"))
        return Outcome(int(status), log, problems)


@contextlib.contextmanager
def boot(plan: Plan) -> Iterator[Guest]:
    """Gives a guest whose command has just begun."""
    with contextlib.ExitStack() as stack:
        directory = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="mtxorb-")))
        guest = Guest(plan, directory, stack)
        guest.start()
        guest.wait_for_boot()
        yield guest
