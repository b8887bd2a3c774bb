# SPDX-License-Identifier: GPL-2.0
"""Fetches or builds the kernels that guests boot, and builds the driver for each kernel."""

from __future__ import annotations

import dataclasses
import functools
import os
import re
import shutil
import struct
import tempfile
from pathlib import Path

from ..host import BUILD, JOBS, TOP, RigError, cached, debian_suite, locked, run
from .debian import Archive, debian_12

CROSS = {"amd64": ["ARCH=x86"], "arm64": ["ARCH=arm64", "CROSS_COMPILE=aarch64-linux-gnu-"],
         "armhf": ["ARCH=arm", "CROSS_COMPILE=arm-linux-gnueabihf-"]}
XZ_MAGIC = b"\xfd7zXZ"
STOCK = ("6.1", "6.12")

# In this environment variable, tests/run tells its jobs for which kernels it has built the driver.
ALREADY_BUILT = "MTXORB_ALREADY_BUILT"

# If a signal interrupts a transfer, the guests' I2C adapter frees buffers that the bridge has yet
# to fill, which corrupts the guest's memory. So the rig makes the adapter's wait uninterruptible.
ADAPTER_SOURCE = "drivers/i2c/busses/i2c-virtio.c"
ADAPTER_REPAIR = ("wait_for_completion_interruptible(&req->completion)",
                  "wait_for_completion(&req->completion), 0")

# The debug kernel spends most of its time in lockdep and in walking the stack, so KASAN and UBSAN
# do not check those checkers. The locks' own code is checked, and reports a lock in freed memory.
# Each change of the interrupt mask would also walk the stack, for a trace event that no test uses.
FOR_SPEED = [*(f"{checker}_SANITIZE_{name}.o=n" for checker in ("KASAN", "UBSAN")
               for name in ("lockdep", "trace_preemptirq", "stacktrace", "stackdepot", "kmemleak")),
             "CFLAGS_trace_preemptirq.o=-Dreturn_address=__builtin_return_address"]


@dataclasses.dataclass(frozen=True)
class Kernel:
    name: str
    arch: str
    image: Path
    headers: Path
    modules: Path

    @property
    def release(self) -> str:
        return self.modules.name


def unpack_source(archive: Archive, version: str, into: Path) -> None:
    archive.unpack([f"linux-source-{version}"], into / "package")
    run("tar", "-xf", into / f"package/usr/src/linux-source-{version}.tar.xz",
        "--strip-components=1", cwd=into)
    shutil.rmtree(into / "package")
    adapter = into / ADAPTER_SOURCE
    adapter.write_text(adapter.read_text().replace(*ADAPTER_REPAIR))


@functools.cache
def development_suites() -> dict[str, str]:
    """Returns the suites that are ahead of Debian's releases, by the version of their kernel."""
    return {name.removeprefix("linux-source-"): suite for suite in ("experimental", "sid")
            for name in Archive("amd64", suite).apt("apt-cache", "pkgnames",
                                                    "linux-source-").split()}


def version_order(version: str) -> list[int]:
    """Returns a sort key that compares versions by their numbers, so that 6.12 follows 6.9."""
    return [int(number) for number in re.findall(r"\d+", version)]


def newest_version() -> str:
    return max(development_suites(), key=version_order)


def archive_with(version: str) -> Archive:
    if version == "6.1":
        return debian_12("amd64")
    return Archive("amd64", None if version in STOCK else development_suites()[version])


def source(version: str = "6.12") -> Path:
    return cached(f"linux-source-{version}", ADAPTER_REPAIR[1],
                  f"fetching the source of Linux {version}",
                  lambda path: unpack_source(archive_with(version), version, path))


def stock_packages(series: str, available: set[str]) -> tuple[str, str]:
    """Returns the image and the headers of the newest release in the series that has both.

    Debian's meta-packages cannot be relied on for this. While an update waits to be signed, they
    still name the previous release, whose headers have already left the archive.
    """
    pattern = re.compile(rf"linux-headers-({re.escape(series)}\.\d+(?:-\d+|\+deb\d+)-amd64)")
    releases = [found[1] for name in available if (found := pattern.fullmatch(name))]
    for release in sorted(releases, key=version_order, reverse=True):
        for image in f"linux-image-{release}", f"linux-image-{release}-unsigned":
            if image in available:
                return image, f"linux-headers-{release}"
    raise RigError(f"apt's sources have no Linux {series} with headers; the sources must be "
                   "Debian's, with its security updates")


def unpack_stock(series: str, root: Path) -> None:
    archive = archive_with(series)
    available = set(archive.apt("apt-cache", "pkgnames", "linux-").split())
    image, headers = stock_packages(series, available)
    archive.unpack([image, headers, *archive.depends(headers, "linux-(?:headers|kbuild)-")], root)
    if not (root / "lib").exists():
        (root / "lib").symlink_to("usr/lib")

    # The headers expect to be installed in /usr/src.
    for makefile in root.glob("usr/src/*-amd64/Makefile"):
        makefile.write_text(makefile.read_text().replace("/usr/src/", f"{root}/usr/src/"))
    run("depmod", "-b", root, next(root.glob("lib/modules/*")).name)


def decompressed(image: Path) -> Path:
    """Returns the kernel that is inside a bzImage, which the guest would need seconds to unpack."""
    def unpack(directory: Path) -> None:
        packed = image.read_bytes()
        # The boot protocol's header gives the sectors of set-up code, and the payload's place.
        offset, length = struct.unpack_from("<II", packed, 0x248)
        start = 512 * (packed[0x1f1] + 1) + offset
        # The last four bytes of the payload are its unpacked size.
        payload = packed[start:start + length - 4]
        program, suffix = ("xz", "xz") if payload.startswith(XZ_MAGIC) else ("zstd", "zst")
        (directory / f"vmlinux.{suffix}").write_bytes(payload)
        run(program, "-d", directory / f"vmlinux.{suffix}")

    return cached(image.name, "1", "unpacking that kernel", unpack) / "vmlinux"


def stock(wanted: str | None = None) -> Kernel:
    """Returns one of Debian's amd64 kernels, by default the one that the host's release has."""
    series = wanted or ("6.1" if debian_suite() == "bookworm" else "6.12")
    root = cached(f"stock-{series}", "1", f"fetching Debian's Linux {series}",
                  lambda path: unpack_stock(series, path))
    modules = next(root.glob("lib/modules/*"))
    return Kernel(series, "amd64", decompressed(root / f"boot/vmlinuz-{modules.name}"),
                  root / f"usr/src/linux-headers-{modules.name}", modules)


def build(name: str, version: str, leave_out: str, doing: str, *variables: str) -> Kernel:
    tree = source(version)
    config = (TOP / "tests/guest/debug-kernel.config").read_text()
    options = "\n".join(line for line in config.splitlines()
                        if line.startswith("CONFIG_") and not re.search(leave_out, line))

    def make(output: Path) -> None:
        (output / "wanted").write_text(options + "\n")
        run(TOP / "tests/guest/build-kernel", tree, output, output / "wanted", *variables,
            log=f"{name}-kernel")

    output = cached(f"{name}-kernel", " ".join([options, ADAPTER_REPAIR[1], *variables]),
                    doing, make)
    return Kernel(name, "arm64", output / "arch/arm64/boot/Image", output,
                  next(output.glob("root/lib/modules/*")))


def debug() -> Kernel:
    """Returns the arm64 kernel with KASAN, UBSAN, lockdep and kmemleak."""
    return build("debug", "6.12", "^$",
                 "building the arm64 debug kernel, once: ten minutes on two cores", *FOR_SPEED)


def newest() -> Kernel:
    """Returns the newest Linux, built like the debug kernel without checkers, USB or network."""
    version = newest_version()
    # PROC_SYSCTL has another name in that kernel, and is on by default.
    return build(version, version, "SAN|KMEMLEAK|PROVE|USB|INET|PROC_SYSCTL",
                 f"building Linux {version}, once: five minutes on two cores")


def mirror_sources(into: Path) -> None:
    """Before 6.13 kbuild puts objects beside the sources, so each kernel gets links to them."""
    for link in into.rglob("*"):
        if link.is_symlink() and not link.exists():
            link.unlink()
    for file in [TOP / "Kbuild", *TOP.glob("driver/**/*.[ch]")]:
        link = into / file.relative_to(TOP)
        link.parent.mkdir(parents=True, exist_ok=True)
        if not link.is_symlink():
            link.symlink_to(file)


def kbuild(directory: Path, arch: str, headers: Path, *flags: str) -> str:
    return run("make", "-s", JOBS, "-C", headers, f"M={directory}", *CROSS[arch],
               "CONFIG_DEBUG_INFO_BTF_MODULES=", *flags, "modules", log="build")


def driver_directory(name: str) -> Path:
    return BUILD / f"driver-{name}"


def compile_driver(name: str, arch: str, headers: Path, *flags: str) -> tuple[Path, str]:
    """Returns the directory with the kernel modules, and the compiler's output."""
    directory = driver_directory(name)
    with locked(directory):
        mirror_sources(directory)
        return directory, kbuild(directory, arch, headers, *flags)


def i2c_virtio(kernel: Kernel) -> Path:
    """Builds the i2c-virtio adapter from the kernel's source, because Debian leaves it out."""
    def make(directory: Path) -> None:
        shutil.copy(source(kernel.name) / ADAPTER_SOURCE, directory)
        (directory / "Kbuild").write_text("obj-m := i2c-virtio.o\n")
        kbuild(directory, kernel.arch, kernel.headers)

    return cached(f"i2c-virtio-{kernel.name}", kernel.release + ADAPTER_REPAIR[1],
                  "building an I2C adapter", make) / "i2c-virtio.ko"


@functools.cache
def test_module(kernel: Kernel, name: str) -> Path:
    directory = BUILD / f"{name}-{kernel.name}"
    with locked(directory):
        if not directory.exists():
            directory.mkdir()
            (directory / f"{name}.c").symlink_to(TOP / f"tests/modules/{name}.c")
            (directory / "Kbuild").write_text(f"obj-m := {name}.o\n")
        kbuild(directory, kernel.arch, kernel.headers)
    return directory / f"{name}.ko"


def charlcd_layouts(tree: Path, arch: str, headers: Path) -> list[str]:
    """Returns charlcd's layout as the driver declares it, and as the source in tree does."""
    with tempfile.TemporaryDirectory(prefix="mtxorb-") as name:
        directory = Path(name)
        for side in "ours", "theirs":
            shutil.copy(TOP / "tests/modules/charlcd-layout.c", directory / f"{side}.c")
        (directory / "Kbuild").write_text(
            f"obj-m := ours.o theirs.o\nCFLAGS_ours.o := -I{TOP}/driver/interface/charlcd\n"
            f"CFLAGS_theirs.o := -DTHEIRS='\"{tree}/drivers/auxdisplay/charlcd.c\"'\n")
        run("make", "-s", "-C", headers, f"M={directory}", *CROSS[arch], "ours.o", "theirs.o")
        return [run("readelf", "-x", ".layout", directory / f"{side}.o")
                for side in ("ours", "theirs")]


@functools.cache
def built_driver(name: str, arch: str, headers: Path) -> Path:
    """Even a build that has nothing to do takes seconds, so each run of the rig makes only one."""
    if name in os.environ.get(ALREADY_BUILT, "").split():
        return driver_directory(name)
    return compile_driver(name, arch, headers)[0]


def driver(kernel: Kernel) -> list[Path]:
    return sorted(built_driver(kernel.name, kernel.arch, kernel.headers).glob("*.ko"))
