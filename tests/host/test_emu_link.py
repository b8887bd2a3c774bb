# SPDX-License-Identifier: GPL-2.0
"""Wire time, pacing, I2C, 1-Wire and faults."""

import signal
import termios
import time
import unittest
from pathlib import Path

from emu import Emulator, EmuError, Port, wait_for
from test_emu_commands import EmuCase

DATA = b"0123456789abcdef"


class Serial(EmuCase):
    def test_bytes_take_ten_bits_each_way(self):
        start = time.monotonic()
        self.port.write(b"\xfeH" * 92 + b"\xfe5" * 4)
        self.port.read(64)
        self.assertGreaterEqual(time.monotonic() - start, (186 + 64) / 1920)

    def times(self) -> list[int]:
        return [int(word) for word in self.emu.request("times").split()]

    def test_times_tell_when_bytes_arrived_and_when_the_glass_changed(self) -> None:
        before = time.monotonic_ns() // 1000
        self.ask("41" + "fe48" * 48)
        now, first, last, glass = self.times()
        self.assertTrue(before <= first < last <= now <= time.monotonic_ns() // 1000)
        self.assertAlmostEqual(glass - first, 1e6 / 1920, delta=2)
        self.assertAlmostEqual(last - first, 97e6 / 1920, delta=2)

    def test_times_start_again_when_the_counters_are_reset(self) -> None:
        self.ask("41")
        self.do("reset-counters")
        self.assertEqual(self.times()[1:], [0, 0, 0])
        self.ask("fe4841")
        _, first, _, glass = self.times()
        self.assertGreater(first, 0)
        self.assertEqual(glass, 0)

    def edges(self, output):
        return [int(word) for word in self.emu.request(f"edges {output}").split()]

    def test_edges_tell_when_an_output_last_went_on_and_off(self):
        self.ask("fe5702" + "fe5702" + "fe48" * 20 + "fe5602" + "fe5602")
        on, off = self.edges(2)
        self.assertAlmostEqual(on - self.times()[1], 3e6 / 1920, delta=2)
        self.assertAlmostEqual(off - on, 46e6 / 1920, delta=2)
        self.assertEqual(self.edges(1), [0, 0])
        self.do("reset-counters")
        self.assertEqual(self.edges(2), [0, 0])

    def test_a_loss_of_power_is_an_edge_at_its_own_time(self):
        self.ask("fe5701")
        before = self.times()[0]
        self.do("power off")
        self.assertGreaterEqual(self.edges(1)[1], before)

    def test_text_at_full_speed_never_overruns(self):
        self.fit("LK404-25 speed=115200")
        self.port.set_speed(115200)
        self.ask("fe52" + "41" * 6000)
        self.expect(rx_bytes=6002, violations=0, glass="41" * 160)

    def test_a_flood_of_clears_overruns(self):
        self.fit("LK204-7T-1U speed=115200")
        self.port.set_speed(115200)
        self.ask("0c" * 1000)
        self.assertGreater(self.emu.number("overruns"), 500)
        self.expect(violation="the input buffer overran")

    def test_an_unpaced_store_loses_bytes(self):
        self.ask("fe40" + "41" * 80)
        self.expect(midcommand=1, eeprom_writes=0,
                    violation="a byte to be stored came too fast and was dropped")

    def test_unpaced_customer_data_fails_too(self):
        with Emulator() as emu, Port(emu.pty) as port:
            port.write(b"\xfe4" + DATA)
            emu.settle()
            self.assertEqual((emu.get("customer"), emu.get("midcommand")), ("00" * 16, "1"))

    def test_a_paced_store_survives_a_stalled_emulator(self):
        self.port.write_paced(b"\xfe@" + b"x" * 10)
        self.emu.process.send_signal(signal.SIGSTOP)
        try:
            self.port.write_paced(b"y" * 30)
        finally:
            self.emu.process.send_signal(signal.SIGCONT)
        self.port.write_paced(b"z" * 40)
        self.assertEqual(self.ask("fe36"), b"\x58")
        self.do("power cycle")
        self.expect(violations=0, glass=(b"x" * 10 + b"y" * 30 + b"z" * 40).hex())

    def test_a_paced_store_survives_being_bunched_on_the_way(self):
        self.port.write(b"\xfe4" + DATA[:8])
        self.port.write_paced(DATA[8:9])
        self.emu.settle()
        self.port.write_paced(DATA[9:])
        self.assertEqual(self.ask("fe35"), DATA)

    def test_the_host_may_switch_speed_straight_after_the_command(self):
        self.port.write(b"\xfe9\x08")
        self.port.set_speed(115200)
        self.assertEqual(self.ask("fe37"), b"\x2b")

    def test_speeds_match_within_three_percent(self):
        # A UART still reads every bit correctly when the speeds are 3.6% apart.
        for speed, misframed in (19700, 0), (19900, 2):
            self.fit(f"LK204-7T-1U speed={speed}")
            self.assertEqual(self.ask("fe37"), b"\x2b")
            self.expect(misframed=misframed)

    def test_a_key_never_splits_a_reply(self):
        self.emu.feed(b"\xfe4" + DATA)
        self.port.write(b"\xfe5")
        first = self.port.read(1)
        self.do("tap A")
        self.assertEqual(first + self.sent(), DATA + b"A")

    def test_cut_replies_reach_the_host_at_no_speed(self):
        self.do("reading replies cut")
        self.assertEqual(self.ask("fe5007fe37"), b"")
        self.port.set_speed(9600)
        self.do("emit fe36")
        self.assertEqual(self.sent(), b"")
        self.expect(contrast=7, tx_bytes=3)

    def test_the_pty_outlives_its_clients(self):
        for _ in range(2):
            with Port(self.emu.pty) as port:
                port.write(b"\xfe7")
                self.assertEqual(port.read(1), b"\x2b")


class ClosedPort(unittest.TestCase):
    """Unlike in an EmuCase, nobody holds the pty open."""

    def setUp(self):
        self.emu = self.enterContext(Emulator())

    def tap(self, key):
        self.emu.request(f"tap {key}")
        self.emu.settle()

    def expect_no_stale_input(self):
        self.emu.settle()
        with Port(self.emu.pty) as port:
            self.tap("H")
            self.assertEqual(port.read(1), b"H")

    def test_unread_input_is_dropped_at_the_last_close(self):
        with Port(self.emu.pty) as port:
            port.write(b"\xfe5")
            port.read(1)
            self.emu.settle()
        self.expect_no_stale_input()

    def test_keys_are_lost_while_the_port_is_closed(self):
        for _ in range(2):
            self.tap("A")
            self.expect_no_stale_input()

    def test_a_command_sent_just_before_the_close_runs_and_its_reply_is_lost(self):
        with Port(self.emu.pty) as port:
            port.write(b"\xfeP\x07\xfe5")
        self.emu.wait("tx_bytes", 16)
        self.assertEqual(self.emu.get("contrast"), "7")
        self.expect_no_stale_input()

    def test_input_stays_while_another_program_has_the_port_open(self):
        with Port(self.emu.pty) as reader:
            with Port(self.emu.pty):
                self.tap("A")
            self.tap("B")
            self.assertEqual(reader.read(2), b"AB")

    def test_the_speed_outlasts_a_close(self):
        with Port(self.emu.pty) as port:
            self.tap("A")
            port.set_speed(9600)
        self.emu.settle()
        with Port(self.emu.pty) as port:
            self.assertEqual(termios.tcgetattr(port.fd)[5], termios.B9600)

    def test_the_emulator_sleeps_until_a_program_writes(self):
        self.expect_no_stale_input()
        status = Path(f"/proc/{self.emu.process.pid}/status")
        wait_for(lambda: "S (sleeping)" in status.read_text())
        with Port(self.emu.pty) as port:
            port.write(b"\xfe7")
            self.assertEqual(port.read(1), b"\x2b")


class WrongSpeed(EmuCase):
    """On the line, FE 36 is 0011111111 0011011001.

    At half the speed, a receiver samples every second bit: 0 11110110 1, which is 6F.
    At twice the speed, it sees every bit twice. FE gives 0 00011111 1, which is F8. 36 gives
    0 00011110 0, which is 78 with a bad stop bit, and then F8 from its last two low bits.
    """

    def received(self, panel_speed, digits):
        self.fit(f"LK204-7T-1U speed={panel_speed}")
        self.ask(digits)
        self.expect(misframed=len(digits) // 2, violations=0, violation="")
        return self.emu.request("log")

    def test_a_slow_panel_makes_one_byte_of_two(self):
        self.assertEqual(self.received(9600, "fe36"), "6f")

    def test_a_slow_panel_reads_on_into_the_idle_line(self):
        self.assertEqual(self.received(9600, "fe"), "ff")
        self.ask("36")
        self.assertEqual(self.emu.request("log"), "fffb")

    def test_a_fast_panel_makes_three_bytes_of_two(self):
        self.assertEqual(self.received(38400, "fe36"), "f878f8")

    def test_a_short_start_bit_gives_nothing(self):
        self.assertEqual(self.received(4800, "ff"), "")

    def test_a_break_gives_one_byte(self):
        self.assertEqual(self.received(115200, "0000"), "0000")

    def test_the_host_drops_bytes_with_a_framing_error(self):
        for speed, result in (9600, "6f"), (38400, "f8f8"):
            self.port.set_speed(speed)
            self.do("emit fe36")
            self.assertEqual(self.sent().hex(), result)
        self.expect(tx_bytes=4, misframed=0)

    def test_a_garbled_opcode_is_no_violation(self):
        self.assertEqual(self.received(38400, "ffff"), "fefe")

    def test_a_garbled_store_is_real(self):
        self.assertEqual(self.received(38400, "fffafe"), "fe98f8")
        self.do("power cycle")
        self.expect(brightness=0xf8, eeprom_writes=1)

    def test_only_the_command_with_a_garbled_byte_is_excused(self):
        for speed, digits in (19200, "fe47"), (9600, "fe"), (19200, "01"):
            self.port.set_speed(speed)
            self.ask(digits)
        self.assertEqual(self.emu.request("log"), "fe47f801")
        self.expect(violations=0, midcommand=0)
        self.ask("fefe")
        self.expect(violations=1, violation="FE FE: unknown command")

    def test_a_port_at_speed_0_neither_sends_nor_receives(self):
        self.port.set_speed(0)
        self.do("tap A")
        self.assertEqual(self.ask("fe37"), b"")
        self.expect(misframed=2, rx_bytes=0)

    def test_any_speed_garbles_nothing(self):
        with Emulator("--any-speed") as emu, Port(emu.pty) as port:
            port.set_speed(9600)
            port.write(b"\xfe7")
            self.assertEqual((port.read(1), emu.get("misframed")), (b"\x2b", "0"))


class I2c(EmuCase):
    def test_replies_go_to_the_serial_pin_until_told_otherwise(self):
        self.emu.i2c_write(b"\xfe7")
        self.assertEqual((self.emu.i2c_read(1), self.sent()), (b"\0", b"\x2b"))
        self.emu.i2c_write(b"\xfe\xa0\0\xfe")
        self.emu.i2c_write(b"7")
        self.assertEqual((self.emu.i2c_read(2), self.sent()), (b"\x2b\0", b""))

    def test_the_output_buffer_drops_the_newest_bytes(self):
        self.emu.feed(b"\xfe4" + DATA)
        self.emu.i2c_write(b"\xfe\xa0\0\xfe7\xfe5")
        self.assertEqual(self.emu.i2c_read(17), b"\x2b" + DATA[:15] + b"\0")

    def test_only_its_own_address_answers(self):
        self.emu.i2c_write(b"")
        self.emu.i2c_write(b"\xfe3\x60")
        self.assertRaisesRegex(EmuError, "^nak$", self.emu.i2c_read, 1)
        self.assertEqual(self.emu.i2c_read(1, 0x30), b"\0")

    def test_a_write_beyond_the_input_buffer_is_refused(self):
        self.assertRaisesRegex(EmuError, "^nak$", self.emu.i2c_write, b"x" * 81)
        self.emu.settle()
        self.expect(rx_bytes=80, naks=1, violations=0)

    def test_a_byte_takes_nine_clocks_and_transfers_follow_each_other(self):
        start = time.monotonic()
        for _ in range(10):
            self.emu.i2c_write(b"\xfeH" * 40)
        self.emu.settle()
        self.assertGreaterEqual(time.monotonic() - start, 10 * 81 * 90e-6)
        self.expect(rx_bytes=800, naks=0, violations=0)

    def test_a_write_waits_for_a_long_read_but_is_answered_at_once(self):
        self.emu.i2c_read(60000)
        self.emu.i2c_write(b"x")
        self.expect(idle=0, rx_bytes=0)

    def test_the_speed_cannot_be_set(self):
        self.emu.i2c_write(b"\xfe9\x67")
        self.emu.settle()
        self.expect(speed=19200, violation="FE 39: the speed cannot be set over I2C")

    def test_a_store_must_be_paced(self):
        for byte in b"\xfe4" + DATA:
            self.emu.i2c_write(bytes([byte]))
            time.sleep(0.01)
        self.emu.settle()
        self.expect(customer=DATA.hex(), violations=0)
        self.emu.i2c_write(b"\xfe4" + bytes(16))
        self.emu.settle()
        self.expect(customer=DATA.hex(), midcommand=1)

    def test_single_refuses_the_second_byte_of_a_write(self):
        self.fit("LK204-7T-1U", "i2c-transfers=single")
        self.assertRaisesRegex(EmuError, "^nak$", self.emu.i2c_write, b"abc")
        for byte in b"\xfeP\x07":
            self.emu.i2c_write(bytes([byte]))
        self.emu.settle()
        self.assertEqual(self.emu.request("log"), "61fe5007")
        self.expect(contrast=7, naks=1, violations=0)

    def test_lossy_acknowledges_every_byte_and_keeps_only_some(self):
        self.fit("LK204-7T-1U", "i2c-transfers=lossy")
        self.emu.i2c_write(b"a" + b"b" * 40)
        for byte in b"cdefghij":
            self.emu.i2c_write(bytes([byte]))
        self.emu.settle()
        self.assertRegex("".join(self.lines()), "ab{10,30}cdefghij")
        self.expect(naks=0)

    def test_whole_drops_a_command_that_its_transfer_leaves_unfinished(self):
        self.fit("LK204-7T-1U", "i2c-transfers=whole")
        for transfer in b"\xfeX\xfe", b"P\xfeP", b"a\xfeP":
            self.emu.i2c_write(transfer)
        self.emu.settle()
        self.assertEqual(self.lines()[0], "Pa")
        self.expect(contrast=128, midcommand=0, violations=0)

    def test_whole_ends_a_transfer_whose_last_byte_is_lost_or_doubled(self):
        self.fit("LK204-7T-1U", "i2c-transfers=whole")
        for fault in "lose-in 2", "double-in 2", "nak-after-loss 2":
            self.do(f"fault {fault}")
            self.emu.i2c_write(b"\xfeN\x01")
            self.emu.settle()
            self.expect(midcommand=0, violations=0)

    def test_whole_stretches_the_clock_through_a_long_store(self):
        self.fit("LK404-25", "i2c-transfers=whole")
        start = time.monotonic()
        self.emu.i2c_write(b"\xfe@" + DATA * 10)
        self.emu.settle()
        self.assertGreaterEqual(time.monotonic() - start, 160 * 0.008 - 0.04)
        self.do("power cycle")
        self.expect(glass=DATA.hex() * 10, eeprom_writes=1, naks=0, overruns=0, violations=0)

    def test_cut_replies_read_as_zeros(self):
        self.do("reading replies cut")
        self.emu.i2c_write(b"\xfe\xa0\0\xfe7")
        self.do("tap A")
        self.assertEqual(self.emu.i2c_read(3), bytes(3))

    def test_keys_come_by_bare_read_or_by_poll(self):
        for reading, bare, polled in ("bare", b"\xc1", b"B\0"), ("poll", b"\0", b"\xc1\0"):
            self.fit("LK204-7T-1U", f"i2c-keys={reading}")
            self.emu.i2c_write(b"\xfe\xa0\0\xfeO\xfeA")
            self.emu.settle()
            self.do("tap A", "tap B")
            self.assertEqual(self.emu.i2c_read(1), bare)
            self.emu.i2c_write(b"\xfe&")
            self.assertEqual(self.emu.i2c_read(2), polled)
            self.expect(violations=0)


class OneWire(EmuCase):
    SERIAL = "00000001b81c"

    def transact(self, send, receive_bits=0, flags=1, send_bits=None):
        bits = 4 * len(send) if send_bits is None else send_bits
        reply = self.ask(f"fec801{flags:02x}{bits:02x}{receive_bits:02x}{send}")
        self.assertEqual(reply[:5], bytes([0x23, 0x2a, len(reply) - 4, 0x31, 0]))
        return reply[5:]

    def degrees(self, select="cc"):
        pad = self.transact(select + "be", 72, flags=3)
        return int.from_bytes(pad[:2], "little", signed=True) / 16

    def convert(self):
        self.transact("cc44")
        wait_for(lambda: self.transact("", 1, flags=0), b"\1")

    def test_the_scratchpad_starts_as_in_the_data_sheet(self):
        self.do(f"w1 add ds18b20 {self.SERIAL}")
        self.assertEqual(self.transact("ccbe", 72).hex(), "50054b467fff0c101c")
        self.assertEqual(self.transact("ccb4", 1), b"\1")

    def test_a_search_finds_32_devices(self):
        self.fit("LK404-25 speed=115200")
        self.port.set_speed(115200)
        serials = {(n * 0x9e3779b97f4b) % 2**48 for n in range(32)}
        self.do(*(f"w1 add ds2401 {serial:012x}" for serial in serials))
        self.assertRaises(EmuError, self.do, "w1 add ds2401 ffffffffffff")
        reply = self.ask("fec802")
        packets = [reply[i:i + 14] for i in range(0, len(reply), 14)]
        self.assertEqual([p[:6].hex() + p[13:].hex() for p in packets],
                         ["232a8a31000100"] * 31 + ["232a0a31000100"])
        self.assertEqual({int.from_bytes(p[6:12], "little") for p in packets}, serials)

    def test_the_host_can_search_bit_by_bit(self):
        self.do("w1 add ds18b20 000000000001", "w1 add ds2401 000000000002")
        self.assertEqual(self.transact("f0", 2), b"\0")
        self.assertEqual(self.transact("01", 2, flags=0, send_bits=1), b"\2")
        self.do("w1 remove 000000000002")
        self.assertEqual(self.transact("f0", 2), b"\2")

    def test_a_conversion_takes_its_time(self):
        self.do(f"w1 add ds18b20 {self.SERIAL}", f"w1 temp {self.SERIAL} -10125")
        start = time.monotonic()
        reply = self.ask("fec801011001cc44 fec801011010ccbe")
        self.assertEqual(reply.hex(), "232a02310000" "232a0331005005")
        wait_for(self.degrees, -10.125)
        self.assertGreater(time.monotonic() - start, 0.6)
        self.do("power cycle")
        self.assertEqual(self.degrees(), 85)

    def test_match_rom_picks_one_device(self):
        self.do(f"w1 add ds18b20 {self.SERIAL}", f"w1 temp {self.SERIAL} 21900")
        rom = self.transact("33", 64, flags=3)
        self.assertEqual(rom[:7].hex(), "281cb801000000")
        self.do("w1 add ds18b20 000000000007")
        self.transact("cc4e7f801f")
        self.convert()
        self.assertEqual(self.degrees("55" + rom.hex()), 21.5)

    def test_limits_are_copied_recalled_and_raise_alarms(self):
        self.do(f"w1 add ds18b20 {self.SERIAL}")
        for command in "cc4e1e0a1f", "cc48", "cc4e00007f", "ccb8":
            self.transact(command)
        self.assertEqual(self.transact("ccbe", 40)[2:].hex(), "1e0a1f")
        for millidegrees, bits in (20000, b"\3"), (30000, b"\2"):
            self.do(f"w1 temp {self.SERIAL} {millidegrees}")
            self.convert()
            self.assertEqual(self.transact("ec", 2), bits)

    def test_replies_follow_their_readings(self):
        for reading, request, reply in [
                ("w1-empty=short", "fec802", "232a013102"),
                ("w1-empty=full", "fec802", "232a0a3102" + "00" * 9),
                ("w1-empty=short", "fec80101080833", "232a013102"),
                ("w1-write-reply=yes", "fec801000800cc", "232a013100"),
                ("w1-write-reply=no", "fec801000800cc", ""),
                ("w1-crc=yes", "fec801000008", "232a033100ff35")]:
            self.fit("LK202-25", reading)
            self.assertEqual(self.ask(request).hex(), reply, reading)

    def test_the_lk162a_has_no_bus(self):
        self.fit("LK162A-4T")
        self.assertRaises(EmuError, self.do, f"w1 add ds2401 {self.SERIAL}")
        self.feed("fec8")
        self.expect(violation="FE C8: the LK162A-4T lacks this command")


class Faults(EmuCase):
    def test_one_byte_is_lost_doubled_or_corrupted(self):
        for fault, result in ("lose", b"ac"), ("double", b"abbc"), ("corrupt", b"arc"):
            self.do("reset-counters", "seed 0", f"fault {fault}-in 1")
            self.expect(fault_pending=1)
            self.ask("616263")
            self.do("seed 0", f"fault {fault}-out 1", "emit 616263")
            self.assertEqual((self.emu.request("log"), self.sent()), (result.hex(), result))
            self.expect(fault_pending=0)

    def test_noise_repeats_with_its_seed(self):
        self.do("seed 7", "fault noise-out 20")
        noise = self.sent()
        self.do("seed 8", "fault noise-out 20")
        self.assertNotEqual(self.sent(), noise)
        self.do("seed 7", "fault noise-in 20")
        self.emu.settle()
        self.assertEqual((len(noise), self.emu.request("log")), (20, noise.hex()))

    def test_silence_is_deaf_and_mute(self):
        self.do("fault silence 60000", "tap A")
        self.emu.i2c_write(b"x")
        self.assertEqual((self.ask("fe37"), self.emu.i2c_read(1)), (b"", b"\0"))
        self.expect(rx_bytes=0, fault_pending=1)
        self.do("fault silence 10")
        self.emu.wait("fault_pending", 0)
        self.assertEqual(self.ask("fe37"), b"\x2b")

    def test_a_late_reply_keeps_its_place(self):
        self.do("fault late 200")
        start = time.monotonic()
        self.assertEqual(self.ask("fe37fe36"), b"\x2b\x58")
        self.assertGreaterEqual(time.monotonic() - start, 0.2)

    def test_one_reply_is_cut(self):
        self.do("fault cut")
        self.assertEqual(self.ask("fe35fe37"), bytes(8) + b"\x2b")

    def test_naks_come_at_or_after_the_lost_byte(self):
        self.do("fault nak 2")
        self.assertRaisesRegex(EmuError, "^nak$", self.emu.i2c_write, b"abcd")
        self.do("fault nak-after-loss 1")
        self.emu.i2c_write(b"ef")
        self.assertRaisesRegex(EmuError, "^nak$", self.emu.i2c_write, b"g")
        self.emu.i2c_write(b"h")
        self.emu.settle()
        self.assertEqual(self.emu.request("log"), b"abeh".hex())

    def test_the_panel_restarts_in_either_kind_of_search(self):
        self.do("w1 add ds2401 000000000000", "fault restart-in-search")
        self.assertEqual(self.ask("fe5007fec802").hex(), "232a0a31000100")
        self.expect(contrast=128, fault_pending=0)
        self.do("fault restart-in-search")
        self.ask("fe5007 fec801010b00f007")
        self.expect(contrast=7, fault_pending=1)
        steps = sum(0b011 << 3 * bit for bit in range(40)).to_bytes(15, "little")
        self.assertEqual(self.ask("fec801007800" + steps.hex()), b"")
        self.expect(contrast=128, fault_pending=0)

    def test_an_unplugged_panel_comes_back_fresh(self):
        self.feed("fe5007")
        self.do("fault unplug 60000")
        self.assertRaisesRegex(EmuError, "^nak$", self.emu.i2c_read, 1)
        self.do("fault unplug 10")
        self.emu.wait("fault_pending", 0)
        self.expect(power=1, contrast=128)

    def test_none_disarms_everything(self):
        self.do("fault unplug 60000", "fault lose-in", "fault cut", "fault none")
        self.expect(fault_pending=0)
        self.assertEqual(self.ask("fe37"), b"\x2b")
