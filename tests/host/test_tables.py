# SPDX-License-Identifier: GPL-2.0
"""Lists that stand in more than one place agree."""

import re
import subprocess
import unittest

from emu import BINARY, TOP


def found(pattern, name):
    return sorted({text.lower() for text in re.findall(pattern, (TOP / name).read_text())})


class Tables(unittest.TestCase):
    def test_the_manual_the_driver_and_the_emulator_know_the_same_commands(self):
        listed = found(r"\n\| ([0-9A-F]{2}) ", "Documentation/commands.md")
        self.assertEqual(len(listed), 62)
        self.assertEqual(found(r"MTXORB_OP_\w+\s+= 0x(..)", "driver/protocol/opcodes.h"), listed)
        self.assertEqual(found(r"\{ 0x(..),", "userspace/firmware/commands.c"), listed)

    def test_the_udev_rule_matches_exactly_the_character_types(self):
        products, = found(r'idProduct\}=="(.*?)"', "userspace/system/70-mtxorb.rules.in")
        rows = re.findall(r'", \{(.*?)\}', (TOP / "driver/protocol/models.c").read_text())
        types = sorted(re.findall("0x(..)", "".join(rows)))
        self.assertEqual(len(types), 72)
        self.assertEqual([f"{type:02x}" for type in range(256)
                          if re.fullmatch(products, f"01{type:02x}")], types)

    def test_the_manual_and_the_tool_list_the_same_models(self):
        printed = subprocess.check_output([BINARY.with_name("mtxorbctl"), "models"], text=True)
        page = (TOP / "Documentation/models.md").read_text().split("## The table")[1]
        rows = [re.sub(r" ", ",", row.replace(" | ", "|")).replace("`", "").replace("none", "-")
                for row in re.findall(r"^\| (.*) \|$", page, re.MULTILINE)[1:]]
        self.assertEqual(rows, ["|".join(line.split()) for line in printed.splitlines()[1:]])
        self.assertEqual(sum(row.endswith("|full") for row in rows), 5)
