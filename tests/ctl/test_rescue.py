# SPDX-License-Identifier: GPL-2.0
"""mtxorbctl rescue, and the messages that lead to it. tests/unit/rescue.c has every state."""

from ways import Attached, Bus, Port, on

LOCKED = "feed fecbf5a0d8"


@on(Port)
class Serial:
    def test_the_messages_lead_to_a_panel_that_is_locked_at_another_speed(self):
        self.plug("LK204-25")
        for arguments in ("customer --store mine", "store contrast 0", "speed 9600",
                          "--speed 9600 lock --store command address setting display"):
            self.ctl(arguments)
        for arguments in "detect", "unlock", "print hello":
            self.refused(arguments, "'mtxorbctl rescue'", 1)
        self.emu.do("reset-counters")

        self.assertEqual(self.ctl("rescue"),
                         "Found LK204-25 on port.pty at 9600 baud.\nStored: no data locks, "
                         "the factory's key codes, contrast 128, 19200 baud.\n")
        self.take_stores(4, after_garbage=True)
        self.power_cycle()
        self.expect(lock="00", contrast=128)
        self.assertEqual(self.ctl("customer"), "mine\n")

    def test_nothing_is_stored_in_a_silent_panel_or_in_another_model(self):
        self.plug("LK204-25", "reading replies cut")
        self.refused("rescue", "no answer at any standard speed", 1)
        self.take_stores(0, after_garbage=True)
        self.plug("LK162-12")
        self.refused("rescue", "nothing was stored", 1)
        self.refused("rescue --model LK204-25 --write-only", "and its answers")


@on(Bus)
class I2c:
    def test_a_locked_panel_comes_back(self):
        for transfers in "any", "single", "whole", "lossy":
            self.plug("LK202-25", f"reading i2c-transfers {transfers}", LOCKED)
            self.assertIn("address 0x28.", self.ctl("rescue"))
            self.take_stores(4, after_garbage=True)
            self.power_cycle()
            self.expect(lock="00")


@on(Attached)
class Driver:
    def test_the_way_back_after_a_detach(self):
        self.plug("LK204-25")
        self.ctl("speed 9600")
        self.ctl("lock --store command")
        self.refused("rescue --port /dev/ttyS1", "'mtxorbctl detach /dev/mtxorb0'", 1)
        self.ctl("detach /dev/mtxorb0")
        self.refused("attach /dev/ttyS1", "'mtxorbctl rescue'", 1)
        self.ctl("rescue --port /dev/ttyS1")
        self.emu.do("reset-counters")
        self.connect("--speed 19200")
        self.ctl("print back")
        self.assertEqual(self.rows()[0], "back")

    def test_get_lock_says_what_it_cannot_know(self):
        self.plug("LK204-25", "feed fecbf5a010")
        status, output, messages = self.attempt("get lock")
        self.assertEqual((status, output), (0, "none\n"))
        self.assertIn("cannot report a stored data lock", messages)
