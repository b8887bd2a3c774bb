# SPDX-License-Identifier: GPL-2.0
"""Fetches and unpacks Debian's packages, without touching those installed on the host."""

from __future__ import annotations

import re
import tempfile
from pathlib import Path

from ..host import CACHE, RigError, cached, debian_suite, locked, run

GUEST_PACKAGES = ["busybox-static", "libc6", "libinih-dev", "libi2c-dev", "libevdev-dev",
                  "libjson-c-dev", "evtest", "gpiod", "brightnessctl", "lcdproc"]


class Archive:
    """Uses the host's package sources as an empty machine of one architecture would."""

    def __init__(self, arch: str, suite: str | None = None, kind: str = "deb") -> None:
        self.state = CACHE / f"apt-{arch}{'-' + suite if suite else ''}{kind[3:]}"
        self.suite = suite
        self.kind = kind
        self.updated = False
        self.options = [f"-o{option}" for option in (
            f"Dir::State={self.state}", f"Dir::State::status={self.state}/status",
            f"Dir::Cache={self.state}", f"APT::Architecture={arch}",
            f"APT::Architectures={arch}", "Debug::NoLocking=1", "APT::Sandbox::User=root",
            "Acquire::Languages=none", "Acquire::Retries=3")]
        if suite:
            self.options += [f"-oDir::Etc::SourceList={self.state}/sources.list",
                             "-oDir::Etc::SourceParts=-"]

    def apt(self, program: str, *arguments: str, cwd: Path | None = None) -> str:
        with locked(self.state):
            if not self.updated:
                self.update()
            return run(program, *self.options, *arguments, cwd=cwd, log="apt")

    def update(self) -> None:
        for part in "lists", "archives":
            (self.state / part / "partial").mkdir(parents=True, exist_ok=True)
        (self.state / "status").touch()
        if self.suite:
            (self.state / "sources.list").write_text(f"{self.kind} {mirror()} {self.suite} main\n")
        # Another vendor's source may fail. If a package is then missing, its download says so.
        run("apt-get", *self.options, "update", check=False, log="apt")
        self.updated = True

    def depends(self, package: str, prefix: str) -> list[str]:
        return re.findall(rf"Depends: ({prefix}\S+)", self.apt("apt-cache", "depends", package))

    def unpack(self, packages: list[str], into: Path, with_dependencies: bool = False) -> None:
        if with_dependencies:
            plan = self.apt("apt-get", "install", "-s", "--no-install-recommends", *packages)
            packages = re.findall(r"^Inst (\S+)", plan, re.MULTILINE)
        with tempfile.TemporaryDirectory(dir=CACHE) as downloads:
            self.apt("apt-get", "download", *packages, cwd=Path(downloads))
            for deb in Path(downloads).iterdir():
                run("dpkg", "-x", deb, into)


def debian_12(arch: str) -> Archive:
    return Archive(arch, None if debian_suite() == "bookworm" else "bookworm")


def mirror() -> str:
    """Returns the mirror from which the host takes Debian itself."""
    found = Archive("amd64").apt("apt-get", "indextargets", "--format", "$(REPO_URI)",
                                 "Label: Debian").split()
    if not found:
        raise RigError("none of apt's sources is Debian's")
    return found[0]


def userland(arch: str) -> Path:
    """Returns a root directory with the programs that guests run."""
    packages = GUEST_PACKAGES + (["lcd4linux"] if arch == "amd64" else [])
    return cached(f"userland-{arch}", " ".join(packages),
                  f"fetching Debian's programs for {arch} guests",
                  lambda root: Archive(arch).unpack(packages, root, with_dependencies=True))


def udev(arch: str) -> Path:
    """Returns a root directory with udevadm, its libraries and Debian's default rules.

    This is always Debian 12's udev, because a later "udevadm test" changes no node.
    """
    return cached(f"udev-{arch}", "udev", f"fetching Debian's udev for {arch} guests",
                  lambda root: debian_12(arch).unpack(["udev"], root, with_dependencies=True))


def dt_schema() -> Path:
    """Returns a root directory with dt-schema, which Debian 13 has only as a backport."""
    archive = Archive("amd64", "trixie-backports" if debian_suite() == "trixie" else None)
    return cached("dt-schema", "1", "fetching dt-schema",
                  lambda root: archive.unpack(["dt-schema"], root))


def broker() -> Path:
    """Returns a root directory with an MQTT broker and clients. Installed, it would also listen."""
    packages = ["mosquitto", "mosquitto-clients", "python3-paho-mqtt"]
    return cached("broker", " ".join(packages), "fetching mosquitto",
                  lambda root: Archive("amd64").unpack(packages, root, with_dependencies=True))
