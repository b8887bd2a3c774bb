# SPDX-License-Identifier: GPL-2.0
"""What the driver and the overlays take for granted."""

import re
import unittest

from rig import kernels
from rig.host import BUILD, TOP, run


class Charlcd(unittest.TestCase):
    def test_our_declarations_match_the_kernels(self):
        for version in kernels.STOCK:
            kernel = kernels.stock(version)
            ours, theirs = kernels.charlcd_layouts(kernels.source(version), kernel.arch,
                                                   kernel.headers)
            self.assertIn("0x00000100", ours)
            self.assertEqual(ours, theirs, version)


class Overlays(unittest.TestCase):
    """Debian has no dtmerge, so the parameters are compared with what they refer to."""

    def test_parameters_are_documented_and_set_properties_of_the_binding(self):
        binding = next(TOP.glob("Documentation/devicetree/bindings/*/*.yaml")).read_text()
        manual = (TOP / "Documentation/connecting.md").read_text()
        for overlay in BUILD / "mtxorb-uart.dtbo", BUILD / "mtxorb-i2c.dtbo":
            names = run("fdtget", "-p", overlay, "/__overrides__").split()
            self.assertIn("model", names)
            for name in names:
                self.assertIn(f"| `{name}", manual)
                value = bytes(map(int, run("fdtget", "-t", "bu", overlay, "/__overrides__",
                                           name).split()))
                for target in re.findall(rb"\0{3}[\1-\x09]([^\0]+)", value):
                    first, *choices = re.findall(r"^[^:?!={]+|(?<==')[^']+",
                                                 target.decode())
                    if not first.startswith("target"):
                        self.assertRegex(binding, rf"\n  \"?{first}\"?:")
                    for choice in choices:
                        self.assertIn(choice, binding)
