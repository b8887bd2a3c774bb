# SPDX-License-Identifier: GPL-2.0
"""Matrix Orbital character displays, through the mtxorb driver.

    with mtxorb.Panel() as panel:
        panel.show("Hello\\nworld")
        key = panel.read_key(timeout=5)

Documentation/python.md in the driver's source describes this module.
"""

from ._driver import Error, Key
from ._panel import Panel
from ._screen import Screen

__all__ = ["Error", "Key", "Panel", "Screen"]
