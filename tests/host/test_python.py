# SPDX-License-Identifier: GPL-2.0
"""The Python module against the driver's header and the names of keys. It needs no panel here."""

import ctypes
import re
import subprocess
import sys
import unittest

from rig.host import TOP

sys.path.insert(0, str(TOP / "userspace/python"))
import mtxorb  # noqa: E402
from mtxorb import _cells, _driver, _key_names  # noqa: E402

EXPECTED = {
    "MTXORB_IOC_COMMAND": _driver.IOC_COMMAND, "MTXORB_IOC_SCREEN": _driver.IOC_SCREEN,
    "MTXORB_IOC_PULSE": _driver.IOC_PULSE, "MTXORB_IOC_KEYS": _driver.IOC_KEYS,
    "MTXORB_MESSAGE_UNTIL_CLOSE": _driver.MESSAGE_UNTIL_CLOSE,
    "MTXORB_KEYS_SECRET": _driver.KEYS_SECRET, "MTXORB_MAX_PRIORITY": _driver.MAX_PRIORITY,
    "MTXORB_KEY_RELEASED": _driver.KEY_STATES.index("up"),
    "MTXORB_KEY_PRESSED": _driver.KEY_STATES.index("down"),
    "MTXORB_KEY_REPEATED": _driver.KEY_STATES.index("repeat"),
}

# Each struct, with its members in the order in which the module packs them
STRUCTS = {"message": (_driver.MESSAGE, ["flags", "length", "bytes", "reply"]),
           "pulse": (_driver.PULSE, ["output", "on", "ms"]),
           "key": (_driver.KEY, ["letter", "state", "code"])}


def facts():
    yield from EXPECTED.items()
    for name, (layout, members) in STRUCTS.items():
        yield f"sizeof(struct mtxorb_{name})", layout.size
        formats = re.findall(r"\d*[a-zA-Z]", layout.format)
        for index, member in enumerate(members):
            yield (f"__builtin_offsetof(struct mtxorb_{name}, {member})",
                   type(layout)("=" + "".join(formats[:index])).size)


class Header(unittest.TestCase):
    def complaints(self, checked, *options):
        source = '#include "mtxorb.h"\n' + "".join(
            f'_Static_assert({name} == {value}U, "{name}");\n' for name, value in checked)
        multiarch = subprocess.check_output(["cc", "-print-multiarch"], text=True).strip()
        return subprocess.run(["cc", *options, "-fsyntax-only", f"-I{TOP}/driver/uapi",
                               f"-I/usr/include/{multiarch}", "-xc", "-"],
                              input=source, text=True, capture_output=True).stderr

    def test_the_ioctls_and_structs_are_the_headers(self):
        self.assertEqual(self.complaints(facts()), "")
        self.assertIn("MTXORB_IOC_KEYS", self.complaints([("MTXORB_IOC_KEYS", 1)]))

    def test_they_are_the_same_on_32_and_64_bits(self):
        for bits in 32, 64:
            self.assertEqual(self.complaints([*facts(), ("sizeof(long)", bits // 8)], f"-m{bits}"),
                             "")

    def test_mips_has_its_own_direction_bits(self):
        """These are the numbers of TIOCSPTLCK on MIPS and on x86, with this driver's type."""
        self.assertEqual([_driver.request(0x31, _driver.WORD, machine=machine)
                          for machine in ("mips64", "x86_64")], [0x8004fe31, 0x4004fe31])


class Names(unittest.TestCase):
    def test_the_keys_have_the_names_that_mtxorbctl_prints(self):
        name_of = ctypes.CDLL("libevdev.so.2").libevdev_event_code_get_name
        name_of.restype = ctypes.c_char_p
        known = {code: name_of(1, code).decode() for code in _key_names.NAMES if name_of(1, code)}
        self.assertGreater(len(known), 480)
        # A later kernel has renamed a few keys, and keeps the old name beside the new.
        self.assertLess(len(known.items() - _key_names.NAMES.items()), 4)
        self.assertEqual(_driver.parse_key(_driver.KEY.pack(66, 2, 103)),
                         mtxorb.Key("B", "KEY_UP", "repeat", 103))

    def test_pip_gets_the_version_of_the_rest(self):
        version = re.search(r'^version = "(.*)"', (TOP / "pyproject.toml").read_text(), re.M)[1]
        self.assertIn(f'PACKAGE_VERSION="{version}.', (TOP / "dkms.conf").read_text())


class Text(unittest.TestCase):
    def test_each_character_is_a_cell_and_no_control_character_is_left(self):
        self.assertEqual(_cells.cells_of("e\u0301\u200b\t\033[2J\0\x9b\udcff😀ガ"), "é ?[2J????カ゛")

    def test_a_missing_panel_says_what_to_try(self):
        for node in "/dev/no-such-panel", "/dev/null", __file__:
            with self.assertRaisesRegex(mtxorb.Error, "no such panel; see 'mtxorbctl list'"):
                mtxorb.Panel(node)
