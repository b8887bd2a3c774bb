# SPDX-License-Identifier: GPL-2.0
"""The commands that write the EEPROM. The emulator's drops bytes that come too fast."""

from rig.emulator import MODELS, wait_for
from test_show import HEART, HEART_ROWS
from ways import EVERY_WAY, Attached, Bound, Bus, Port, Tty, on

EVERYTHING = """\
[module]
format = 1
model = LK204-7T-1U
customer = "rack 4 ; top"
lock = setting, address

[settings]
contrast = 99     ; a comment
brightness = 98
backlight_minutes = 5
colour = 1, 2, 3
keypad_brightness = 97
auto_backlight = 9
debounce_ms = 13
wrap = off
autoscroll = off
underline = on
blink = on
send_keys = off
key_repeat = off
replies = i2c

[screen]
row2 = "  I \\0 5 €"

[glyphs]
0 = heart

[bank2]
7 = ##### #...# #####

[gpo]
6 = on

[led]
1 = yellow

[keys]
down = 0123456789ABCDEFGHIJKLMNO
up = abcdefghijklmnopqrstuvwxy
"""


@on(*EVERY_WAY)
class Store:
    def test_a_full_start_up_screen_with_glyphs_survives_on_every_model(self):
        self.put("heart", HEART)
        for model in MODELS:
            self.plug(model)
            columns, rows = (self.state()[name] for name in ("columns", "rows"))
            lines = [("9@34" * 10)[row:][:columns - 2].ljust(columns - 2, "x")
                     for row in range(rows)]
            self.put("screen.ini", "[glyphs]\n0 = heart\n5 = #.... .#...\n[screen]\n" + "".join(
                f"row{row} = \\0{line}\\5\n" for row, line in enumerate(lines, 1)))
            self.assertIn("[3/3] storing the start-up screen", self.attempt("apply screen.ini")[2])
            self.power_cycle()
            self.expect(text="|".join(f"\ue000{line}\ue005" for line in lines), eeprom_writes=3,
                        violation="")
            self.assertEqual((self.dots(1, 1), self.dots(columns, rows)),
                             (HEART_ROWS, bytes([16, 8, 0, 0, 0, 0, 0, 0])))
        self.take_stores(3)

    def test_a_file_stores_a_whole_configuration(self):
        self.plug()
        self.put("heart", HEART)
        self.put("all.ini", EVERYTHING)
        self.assertIn("contrast: fe 91 63\n", self.ctl("apply --dry-run all.ini"))
        # Eleven of the 24 items need Remember, whose own two changes are stored too.
        self.store("apply all.ini", 24 + 11 * 2)
        self.assertEqual(self.ctl("customer"), "rack 4 ; top\n")
        self.power_cycle()
        self.expect(contrast=99, brightness=98, backlight_minutes=5, colour="1 2 3", debounce=2,
                    keypad_brightness=97, auto_backlight=9, wrap=0, scroll=0, underline=1,
                    block=1, autotransmit=0, repeat="off", protocol="i2c", gpos="110001",
                    leds="yellow off green", lock="18")
        self.assertEqual(self.rows(), ["", "  I \ue000 5 \ue007", "", ""])
        self.emu.do("feed fec002")
        self.assertEqual(self.state()["glyphs"][112:], "1f111f0000000000")
        self.emu.do("tap B")
        self.assertEqual(self.emu.do("i2c read 28 1"), "31")

    def test_single_stores(self):
        self.plug("LK162A-4T", "reading remember-stored no")
        self.put("heart", HEART)
        self.put("screen", "\n\\3 hello")
        for arguments in ("store contrast 5", "glyph 3 heart --store", "startup --escapes screen",
                          "glyph 1 heart --store --bank 4", "led 3 green --store",
                          "gpo 1 on --store", "keycodes --hex 31323334 35363738",
                          "customer --hex --store 4161232a00fe"):
            self.store(arguments, 1)
        self.store("customer --hex --store 4161232a00fe", 0)
        self.assertEqual(self.ctl("customer --hex"), "4161232a00fe" + "00" * 10 + "\n")
        self.assertEqual(self.state()["gpos"][0], "0")
        self.store("keycodes --factory", 1)

        self.ctl("bank 4")
        self.ctl("print --escapes '\\1'")
        self.assertEqual(self.dots(1, 1), HEART_ROWS)
        self.ctl("reset")
        self.assertEqual(self.emu.do("count fd"), "1")
        self.power_cycle()
        self.expect(contrast=5, leds="red yellow green")
        self.assertEqual((self.rows(), self.dots(1, 2)), (["", "\ue003 hello"], HEART_ROWS))

    def test_locks_hold_until_the_power_goes_or_for_good(self):
        self.plug("LK202-25")
        self.ctl("lock display setting")
        self.expect(lock="90")
        self.refused("customer --store x", "'mtxorbctl unlock'", 1)
        self.ctl("unlock")
        self.expect(lock="00")
        self.store("lock command --store", 1)
        self.emu.do("power cycle")
        self.expect(lock="40")
        self.store("unlock --store", 1)
        self.ctl("print free")
        self.assertEqual(self.rows()[0], "free")
        self.power_cycle()
        self.expect(lock="00")


@on(Port)
class Warnings:
    def test_apply_names_the_rows_that_it_erases(self):
        self.plug("LK204-25")
        self.put("one.ini", "[screen]\nrow2 = two\n")
        self.put("named.ini", "[module]\nmodel = LK204-25\n[screen]\nrow2 = two\n")
        for arguments in ("--dry-run one.ini", "--dry-run named.ini",
                          "--dry-run --model LK204-25 one.ini",
                          "--dry-run --model LK204-25 named.ini", "named.ini"):
            status, _, messages = self.attempt(f"apply {arguments}")
            self.assertEqual((status, messages.count("are erased: row1, row3, row4\n")), (0, 1),
                             f"{arguments}: {messages}")
        self.power_cycle()
        self.assertEqual(self.rows(), ["", "two", "", ""])
        self.expect(eeprom_writes=1)
        self.take_stores(1)

        for text in "[screen]\nrow1 =\nrow2 = two\n", "[glyphs]\n0 = #####\n":
            self.put("whole.ini", text)
            self.assertEqual(self.attempt("apply --dry-run --model LK202-25 whole.ini")[2], "")

    def test_an_address_in_the_manuals_form_is_pointed_out(self):
        self.plug("LK204-25")
        self.assertEqual(self.attempt("address 0x50")[2].count("the manuals' 0x50 is 0x28"), 1)
        self.expect(address="50", eeprom_writes=1)
        self.take_stores(1)
        for address, warning in (("80", "0x50 is 0x28"), ("0x5C", "0x5c is 0x2e"), ("0x28", "^$"),
                                 ("0x51", "^$")):
            self.put("file", f"[module]\nmodel = LK204-25\naddress = {address}\n")
            self.assertRegex(self.attempt("apply --dry-run file")[2], warning)

    def test_a_blank_start_up_screen_must_be_asked_for(self):
        self.plug("LK202-25")
        for data in b"", b"\n", b"\xef\xbb\xbf", b"\r\n\r\n":
            self.put("file", data)
            self.refused("startup file", "file: the file is empty; to store a blank screen, use "
                                         "'mtxorbctl startup --blank'")
        self.refused("startup - </dev/null", "--blank")
        self.refused("startup", "usage")
        self.refused("startup --blank file", "usage")
        self.expect(rx_bytes=0)

        self.put("spaces", " \n")
        for arguments in "--blank", "spaces":
            self.plug("LK202-25")
            self.store(f"startup {arguments}", 1)
            self.power_cycle()
            self.assertEqual(self.rows(), ["", ""])


@on(Port, Attached)
class Speed:
    def test_the_tool_and_the_driver_follow(self):
        self.plug("LK204-25")
        self.assertIn("answers at 57600 baud", self.store("speed 57600", 1))
        self.ctl("--speed 57600 print moved")
        self.assertEqual(self.rows()[0], "moved")
        self.assertIn("answers at 38462 baud",
                      self.store("--speed 57600 speed --non-standard 38400", 1))
        self.assertIn("addr=0x30", self.store("--speed 38400 address 0x30", 1))
        self.power_cycle()
        self.expect(speed=38461, address="30")

    def test_a_panel_that_stays_is_reported_and_still_answers(self):
        self.plug("LK204-25 firmware=5.1", "feed fecbf5a008")
        self.refused("speed 115200", "cannot do this with firmware 5.1")
        self.refused("speed 9600", "perhaps because of a stored data lock", 1)
        wait_for(lambda: not self.attempt("print here")[0], "the panel to be found again")
        self.assertEqual(self.rows()[0], "here")


@on(Bus, Bound)
class Address:
    def test_the_tool_and_the_driver_follow(self):
        self.plug("LK204-25")
        self.refused("speed 9600", "needs a serial link")
        self.assertIn("answers at 0x2e. Put addr=0x2e", self.store("address 0x2e", 1))
        self.ctl("--i2c 0:0x2e print moved")
        self.assertEqual(self.rows()[0], "moved")
        self.power_cycle()
        self.expect(address="2e")


@on(*EVERY_WAY)
class Interrupted:
    def test_no_signal_leaves_the_panel_in_mid_command(self):
        self.put("screen", ("x" * 40 + "\n") * 4)
        for signal in "TERM", "KILL":
            self.plug("LK404-25")
            self.emu.settle()
            before = int(self.emu.get("rx_bytes"))
            self.start("startup screen", "storing")
            wait_for(lambda: int(self.emu.get("rx_bytes")) > before + 40
                     and self.emu.get("midcommand") == "1", "the store to begin")
            self.sh(f"kill -{signal} $(cat pid)")
            wait_for(lambda: self.emu.get("eeprom_writes") == "1", "the store to end")
            self.result()
            self.assertEqual(self.ctl("get rows"), "4\n")
            self.power_cycle()
            self.expect(glass="78" * 160, violation="")
        self.take_stores(1)


@on(Tty, Attached)
class OnA16550:
    def test_a_speed_that_the_port_would_round_is_refused(self):
        self.plug("LK404-25")
        for arguments in "76800", "--non-standard 100000", "--non-standard 31250":
            self.refused(f"speed {arguments}", "cannot make that speed", 1)
        self.expect(speed=19200)
        self.ctl("print still here")
        self.assertEqual(self.rows()[0], "still here")


@on(Port, Bus)
class Signals:
    def test_none_cuts_a_question_short(self):
        """
        A panel under the command lock is silent, so the tool asks several times and then gives up.
        The loop starts the tool again, so that even a late signal finds one that is asking.
        """
        for _ in range(40 if self.i2c else 8):
            self.plug("LK204-25", "reading i2c-transfers single", "feed fecaf5a040")
            self.start_command("setsid sh -c 'trap exit TERM; "
                               f"while :; do mtxorbctl {self.options} print x; done'")
            wait_for(lambda: self.emu.get("midcommand") == "1", "half of a question")
            self.sh("kill -TERM -$(cat pid)")
            self.result()
            self.expect(midcommand=0)


@on(Port)
class ClosedStreams:
    def test_messages_never_reach_the_panel(self):
        self.plug("LK204-25", "feed fe58")
        self.sh(f"mtxorbctl {self.options} store contrast 100 2>&-")
        self.sh(f"mtxorbctl {self.options} info >&-")
        self.sh(f"mtxorbctl {self.options} info <&- >&-")
        self.take_stores(1)
        self.assertEqual(self.rows(), ["", "", "", ""])
