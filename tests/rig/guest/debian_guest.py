# SPDX-License-Identifier: GPL-2.0
"""Boots a whole Debian system as a guest, with systemd, udev, DKMS and the stock kernel."""

import contextlib
import functools
import socket
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..host import TOP, RigError, cached, debian_suite, run
from . import console, debian
from .qemu import FOR_SPEED

PACKAGES = ("systemd-sysv,udev,kmod,dkms,linux-image-amd64,linux-headers-amd64,lcdproc,"
            "iproute2,network-manager,libinih1,libjson-c5,libi2c0,libevdev2,libncursesw6,"
            "python3")
STEP_SECONDS = 3000

UNIT = """[Service]
ExecStart=/bin/sh /root/server
WorkingDirectory=/root
StandardOutput=tty
TTYPath=/dev/ttyS0
IgnoreSIGPIPE=no
"""


def bootstrap(release: str, path: Path) -> None:
    """Installs the packages of the commit release too, because DKMS is much faster on the host."""
    run("git", "clone", "--no-checkout", TOP, path / "source")
    run("git", "-C", path / "source", "checkout", release)
    run("make", "-C", path / "source", "deb", log="build")
    (path / "server").write_text(console.SERVER)
    (path / "unit").write_text(UNIT)
    run("mmdebstrap", "--variant=apt", f"--include={PACKAGES}",
        f"--customize-hook=upload {path}/server /root/server",
        f"--customize-hook=upload {path}/unit /etc/systemd/system/rig.service",
        '--customize-hook=chroot "$1" systemctl add-wants multi-user.target rig.service',
        '--customize-hook=chroot "$1" systemctl disable NetworkManager',
        *(f"--customize-hook=copy-in {deb} /tmp" for deb in path.glob("source/build/*.deb")),
        '--customize-hook=chroot "$1" sh -c "dpkg -i /tmp/*.deb"',
        f"--customize-hook=download /vmlinuz {path}/vmlinuz",
        f"--customize-hook=download /initrd.img {path}/initrd",
        str(debian_suite()), path / "root.ext2", debian.mirror(), log="apt")
    run("resize2fs", "-f", path / "root.ext2", "3G")


class System:
    def __init__(self, shell: console.Shell, monitor: socket.socket,
                 qemu: subprocess.Popen[bytes]) -> None:
        self.shell = shell
        self.monitor = monitor
        self.qemu = qemu

    def reboot(self) -> None:
        """Returns once the shell has started again. The disk keeps its changes."""
        self.shell.run("systemctl reboot; sleep infinity")

    def power_off(self) -> None:
        with contextlib.suppress(RigError):
            self.shell.run("systemctl poweroff; sleep infinity")
        self.qemu.wait(STEP_SECONDS)

    def plug(self, port: Path, serial: str) -> None:
        self.monitor.sendall(f"chardev-add serial,id={serial},path={port}\n"
                             f"device_add usb-serial,id={serial},chardev={serial},"
                             f"always-plugged=on,serial={serial}\n".encode())

    def unplug(self, serial: str) -> None:
        self.monitor.sendall(f"device_del {serial}\nchardev-remove {serial}\n".encode())


def copy_image(release: str, image: Path) -> None:
    """Makes the directory image, with a system that has the packages of the commit release."""
    original = cached("debian-guest", PACKAGES + UNIT + console.SERVER + release,
                      "bootstrapping a Debian system, once", functools.partial(bootstrap, release))
    run("cp", "--sparse=always", *(original / name for name in ("root.ext2", "vmlinuz", "initrd")),
        image)


@contextlib.contextmanager
def boot(image: Path, files: list[Path], keep_changes: bool = False) -> Iterator[System]:
    """Gives a running system with files in /root."""
    with contextlib.ExitStack() as stack:
        archive = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "files.tar"
        with tarfile.open(archive, "w") as tar:
            for file in files:
                tar.add(file, file.name)

        line, its_line, monitor, its_monitor = [
            stack.enter_context(end) for end in (*socket.socketpair(), *socket.socketpair())]
        qemu = subprocess.Popen(
            ["setpriv", "--pdeathsig", "KILL", "qemu-system-x86_64", "-accel", "tcg", "-smp", "2",
             "-m", "2G", "-nodefaults", "-display", "none", "-device", "qemu-xhci",
             # A panic must end the guest, and not restart it.
             "-device", "pvpanic", "-action", "panic=shutdown",
             "-chardev", f"socket,id=line,fd={its_line.fileno()}", "-serial", "chardev:line",
             "-chardev", f"socket,id=monitor,fd={its_monitor.fileno()}", "-mon", "monitor",
             "-drive", f"file={image}/root.ext2,format=raw,if=virtio,cache=unsafe,"
                       f"snapshot={'off' if keep_changes else 'on'}",
             "-drive", f"file={archive},format=raw,if=virtio",
             "-kernel", image / "vmlinuz", "-initrd", image / "initrd",
             "-append", f"root=/dev/vda rw quiet oops=panic {FOR_SPEED}"],
            stdin=subprocess.DEVNULL, pass_fds=[its_line.fileno(), its_monitor.fileno()])
        stack.callback(qemu.wait)
        stack.callback(qemu.kill)
        its_line.close()

        shell = console.Shell(console.Console(line), STEP_SECONDS)
        shell.run("tar -xf /dev/vdb")
        yield System(shell, monitor, qemu)
