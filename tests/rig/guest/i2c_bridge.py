# SPDX-License-Identifier: GPL-2.0
"""Gives a guest an I2C bus with emulators, as the back end of QEMU's vhost-user-i2c.

The guest sees the kernel's own i2c-virtio adapter. Each message is offered to the emulators
in turn, and the first emulator that acknowledges the address takes the message. A test may put
port expanders on the bus too.
"""

import dataclasses
import enum
import mmap
import os
import select
import socket
import struct
import threading
from pathlib import Path

from ..emulator import Control

# The bridge offers virtio 1.0, protocol features and empty messages. Without protocol features,
# QEMU 7.2 does not share the guest's memory.
FEATURES = 1 << 32 | 1 << 30 | 1 << 0
REPLY_FLAGS = 5
DESCRIPTOR_NEXT = 1
MESSAGE_READS = 2


class Request(enum.IntEnum):
    GET_FEATURES = 1
    SET_MEM_TABLE = 5
    SET_VRING_NUM = 8
    SET_VRING_ADDR = 9
    SET_VRING_BASE = 10
    GET_VRING_BASE = 11
    SET_VRING_KICK = 12
    SET_VRING_CALL = 13
    GET_PROTOCOL_FEATURES = 15


@dataclasses.dataclass
class Expander:
    """A PCF8574. It has no registers: a write sets its pins, and a read gets them."""

    pins: int = 0
    written: bytes = b""

    def transfer(self, reads: bool, data: memoryview) -> None:
        if reads:
            data[:] = bytes([self.pins]) * len(data)
        elif data:
            self.written += data
            self.pins = data[-1]


class Bridge(threading.Thread):
    """Serves one QEMU, and ends when that QEMU does."""

    def __init__(self, path: Path, emulators: list[Control]) -> None:
        super().__init__(daemon=True)
        self.emulators = emulators
        self.expanders: dict[int, Expander] = {}
        self.listener = socket.socket(socket.AF_UNIX)
        self.listener.bind(str(path))
        self.listener.listen()
        self.regions: list[tuple[int, int, memoryview]] = []
        self.size = self.position = 0
        self.descriptors = self.used = self.available = memoryview(b"")
        self.kick: list[int] = []
        self.call: list[int] = []

    def memory(self, address: int, in_qemu: bool = False) -> memoryview:
        for guest_start, qemu_start, view in self.regions:
            offset = address - (qemu_start if in_qemu else guest_start)
            if 0 <= offset < len(view):
                return view[offset:]
        raise ValueError(f"address {address:#x} is outside the guest")

    def configure(self, qemu: socket.socket) -> bool:
        header, fds, _, _ = socket.recv_fds(qemu, 12, 8)
        if not header:
            return False
        request, _, length = struct.unpack("<III", header)
        body = qemu.recv(length, socket.MSG_WAITALL) if length else b""

        if request == Request.GET_FEATURES:
            qemu.sendall(struct.pack("<IIIQ", request, REPLY_FLAGS, 8, FEATURES))
        elif request == Request.GET_PROTOCOL_FEATURES:
            qemu.sendall(struct.pack("<IIIQ", request, REPLY_FLAGS, 8, 0))
        elif request == Request.SET_MEM_TABLE:
            self.regions = []
            for index, fd in enumerate(fds):
                guest, size, user, offset = struct.unpack_from("<4Q", body, 8 + 32 * index)
                mapped = memoryview(mmap.mmap(fd, size + offset))
                self.regions.append((guest, user, mapped[offset:]))
                os.close(fd)
        elif request == Request.SET_VRING_NUM:
            self.size = struct.unpack("<II", body)[1]
        elif request == Request.SET_VRING_BASE:
            self.position = struct.unpack("<II", body)[1]
        elif request == Request.SET_VRING_ADDR:
            self.descriptors, self.used, self.available = (
                self.memory(address, True) for address in struct.unpack_from("<3Q", body, 8))
        elif request == Request.GET_VRING_BASE:
            self.kick = []
            qemu.sendall(struct.pack("<5I", request, REPLY_FLAGS, 8, 0, self.position))
        elif request == Request.SET_VRING_KICK:
            self.kick = fds
        elif request == Request.SET_VRING_CALL:
            self.call = fds
        return True

    def transfer(self, address: int, reads: bool, data: memoryview) -> bool:
        if expander := self.expanders.get(address):
            expander.transfer(reads, data)
            return True
        request = (f"i2c read {address:02x} {len(data)}" if reads
                   else f"i2c write {address:02x} {data.hex()}")
        for emulator in self.emulators:
            reply = emulator.request(request)
            if reply.startswith("ok"):
                if reads and data:
                    data[:] = bytes.fromhex(reply[2:])
                return True
        return False

    def serve(self) -> None:
        while self.position != self.available[2:4].cast("H")[0]:
            slot = self.position % self.size
            head = index = struct.unpack_from("<H", self.available, 4 + 2 * slot)[0]
            buffers = []
            flags = DESCRIPTOR_NEXT
            while flags & DESCRIPTOR_NEXT:
                address, length, flags, index = struct.unpack_from("<QIHH", self.descriptors,
                                                                   16 * index)
                buffers.append(self.memory(address)[:length])

            target, _, how = struct.unpack("<HHI", buffers[0])
            data = buffers[1] if len(buffers) > 2 else memoryview(b"")
            buffers[-1][0] = not self.transfer(target >> 1, bool(how & MESSAGE_READS), data)

            struct.pack_into("<II", self.used, 4 + 8 * slot, head, len(data) + 1)
            self.position = (self.position + 1) & 0xffff
            # The guest is watching the index, so write it at once. pack_into would zero it first.
            self.used[2:4].cast("H")[0] = self.position
            os.write(self.call[0], struct.pack("Q", 1))

    def run(self) -> None:
        with self.listener, self.listener.accept()[0] as qemu:
            while True:
                ready = select.select([qemu.fileno(), *self.kick], [], [])[0]
                try:
                    if qemu.fileno() not in ready:
                        os.read(self.kick[0], 8)
                        self.serve()
                    elif not self.configure(qemu):
                        return
                except ConnectionError:
                    return
