# SPDX-License-Identifier: GPL-2.0
"""The check for an unfinished command, with which every test of mtxorbctl ends."""

from ways import Attached, Port, on


@on(Port, Attached)
class UnfinishedCommands:
    def test_a_command_without_its_parameter_is_found(self):
        self.plug("LK162A-4T")
        if self.driver:
            self.ctl("set refresh_ms 0")
        self.emu.do("feed fe50")
        self.assertTrue(self.stuck_in_a_command())
        self.emu.do("feed 80")
