# SPDX-License-Identifier: GPL-2.0
"""However the selftests are shared among the guests, the debug kernel's checkers see them all."""

import unittest

from rig.host import TOP
from rig.runner import boots

HELPERS = {"crowd"}

# The debug kernel is built without userfaultfd, so only Debian's kernel runs these.
NEED_USERFAULTFD = {"stalls"}


def on_the_debug_kernel():
    for boot in boots.BOOTS.values():
        for test in boot.tests if boot.kernel == "debug" else []:
            slot, _, command = test.rpartition(":")
            yield slot or boot.slots[0], command


class DebugKernel(unittest.TestCase):
    def test_every_program_runs(self):
        programs = {path.name.removesuffix(".c") for path in (TOP / "tests/selftests").iterdir()
                    if path.suffix in (".c", ".sh")}
        self.assertEqual({command.split()[0] for _, command in on_the_debug_kernel()},
                         programs - HELPERS - NEED_USERFAULTFD)

    def test_each_transport_has_text_keys_and_recovery(self):
        for transport in "serdev", "tty", "i2c":
            for program in "text", "keys", "recovery":
                self.assertIn((transport, program), list(on_the_debug_kernel()))
