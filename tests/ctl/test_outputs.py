# SPDX-License-Identifier: GPL-2.0
"""Outputs without the driver, and settings that lose a byte. pulses.c has the driver's outputs."""

from rig.emulator import wait_for
from ways import Attached, Port, on

# A command and a question, twice
EXCHANGE = 10


@on(Port)
class WithoutTheDriver:
    def begin_pulse(self, seconds):
        self.start_command(f"mtxorbctl {self.options} gpo 1 on --for {seconds}")
        wait_for(lambda: self.emu.do("count 57") == "2", "the start of the pulse")

    def await_off(self):
        wait_for(lambda: self.emu.do("count 56") == "2", "the end of the pulse")
        self.expect(gpos="000000", gpo_edges="2 0 0 0 0 0")

    def test_a_pulse_ends_although_its_command_is_killed(self):
        self.plug()
        self.begin_pulse(100000)
        self.sh("kill -KILL $(cat pid)")
        self.await_off()

    def test_a_pulse_ends_although_its_command_is_stopped(self):
        self.plug()
        self.begin_pulse(1)
        self.sh("kill -STOP $(cat pid)")
        self.await_off()
        self.sh("kill -CONT $(cat pid)")
        self.assertEqual(self.outcome(), (0, ""))

    def test_a_pulse_ends_although_the_return_wire_is_cut(self):
        self.plug()
        self.begin_pulse(1)
        self.emu.do("reading replies cut")
        self.assertEqual(self.outcome()[0], 1)
        self.expect(gpos="000000")

    def test_the_status_and_the_output_agree_whichever_byte_is_lost(self):
        self.plug()
        self.ctl("gpo 1 on")
        sent = bytes.fromhex(self.emu.do("log"))
        start = sent.index(b"\xfeW\x01")
        statuses = set()
        for lost in range(start, start + EXCHANGE):
            self.plug("LK204-7T-1U", f"fault lose-in {lost}")
            status = self.attempt("gpo 1 on")[0]
            self.expect(fault_pending=0, gpos="000000" if status else "100000")
            self.take_stores(0, after_garbage=True)
            statuses.add(status)
        self.assertEqual(statuses, {0, 1})


@on(Attached)
class Levels:
    def test_a_level_of_64_that_loses_its_opcode_stores_nothing(self):
        self.plug()
        self.disconnect()
        self.connect("--no-w1")
        self.sh("echo 0 >/sys/class/mtxorb/mtxorb0/refresh_ms; sync /dev/mtxorb0")
        for setting in "contrast", "brightness", "keypad_brightness":
            self.emu.settle()
            self.emu.do("fault lose-in 1")
            self.ctl(f"set {setting} 64")
            self.ctl("print " + "x" * 80)
            self.expect(fault_pending=0, midcommand=0)
            self.take_stores(0, after_garbage=True)
