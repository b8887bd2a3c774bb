# SPDX-License-Identifier: GPL-2.0
"""Bars, big digits and glyphs share the glyph slots, and the tool says when one spoils another."""

from test_show import HEART
from ways import Attached, Port, on

VANISHED = "an earlier bar or big digit has vanished"


@on(Attached)
class Warnings:
    def messages(self, *commands):
        """Runs the commands on a clear screen, and returns the messages of the last."""
        for arguments in "clear", *commands:
            status, _, messages = self.attempt(arguments)
            self.assertEqual(status, 0, f"{arguments}: {messages}")
        return messages

    def test_a_figure_that_vanishes_is_reported(self):
        self.plug("LK204-25")
        for commands in (("digits 12:34", "bar 50%"),
                         ("digits 12:34", "bar --at 1,4 50%"),
                         ("bar --at 1,4 50%", "digits 1"),
                         ("digits --at 20,1 1", "digits --large 2"),
                         ("bar --direction up 9", "bar --direction up --narrow --at 2 9"),
                         ("bar --at 1,4 9", "bar --direction up --at 20 9"),
                         ("bar 100%", "bar --at 5,1 10%"),
                         ("digits 1", "bank 0")):
            self.assertEqual(self.messages(*commands).count(VANISHED), 1, commands)

    def test_a_figure_that_stays_or_is_replaced_is_not(self):
        self.plug("LK204-25")
        for commands in (("print Łódź", "bar --at 1,2 50%"),
                         ("bar 100% 50%", "bar 0 10%"),
                         ("bar 50%", "bar --at 1,2 50%"),
                         ("bar --direction left 100%", "bar --direction left 1"),
                         ("bar --direction up 100% 9", "bar --direction up 0 1"),
                         ("digits 12:34", "digits ' 1.5 '"),
                         ("digits --large 88", "digits --large ' 1'"),
                         ("digits 12", "bar 50% 0")):
            self.assertEqual(self.messages(*commands), "", commands)

    def test_glyphs_and_figures_spoil_each_other(self):
        self.plug("LK204-25")
        self.put("heart", HEART)
        self.assertIn("glyph 2 may spoil", self.messages("bar 50%", "glyph 2 heart"))
        glyph = "print --escapes '\\2'"
        self.assertEqual(self.messages(glyph, "glyph 2 heart"), "")
        self.assertIn("lost their pictures", self.messages(glyph, "bar --at 1,2 50%"))
        self.assertEqual(self.messages(glyph, "bank 0"), "")


@on(Port)
class WithoutTheDriver:
    def test_only_the_help_can_warn(self):
        self.plug("LK204-25")
        for command in "digits 12:34", "bar 50%":
            self.assertEqual(self.attempt(command), (0, "", ""))
            self.assertIn("only one kind at a time", self.ctl(f"{command} --help"))
