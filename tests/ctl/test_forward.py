# SPDX-License-Identifier: GPL-2.0
"""mtxorb-forward, with Debian's LCDd and the shipped LCDd.conf."""

from rig.emulator import wait_for
from rig.host import TOP
from test_config import with_etc
from ways import HOLD_GPO1, Attached, Bound, on

PORT = "/run/mtxorb0/port"
LATIN1 = "/run/mtxorb0/latin1"
FORWARDER = f"mtxorb-forward --latin1 {LATIN1} /dev/mtxorb0 {PORT}"
KEYS = "anon_inode:[mtxorb-keys]"
SYS = "/sys/class/mtxorb/mtxorb0"


class Forwarding:
    def forward(self, command=FORWARDER):
        self.sh("mkdir -p /run/mtxorb0")
        self.start_command(command, redirect=">output 2>&1")
        self.sh(f"until [ -e {PORT} ]; do sleep 0.02; done")
        self.addCleanup(self.sh, "killall -q LCDd nc mtxorb-forward || true; "
                                 f"while [ -e {PORT} ]; do sleep 0.02; done")

    def shows(self, words):
        wait_for(lambda: words in self.emu.get("text"), words)

    def send(self, data, port=PORT):
        """Opens the port, writes data in printf's notation, and closes the port."""
        self.sh(f"printf '{data}' >{port}")

    def await_the_panel(self):
        """The forwarder asks for the keys once it has found the panel."""
        wait_for(lambda: KEYS in self.sh("ls -l /proc/$(pidof mtxorb-forward)/fd"),
                 "the forwarder to find the panel")

    def hold_port(self):
        """Starts a program that only reads the port, and copies what it reads to the file heard."""
        self.sh(f"{{ cat <&3 >heard 2>&1 & }} 3<{PORT}")

    def start_lcdd(self, server="", panel_type="lkd", size="20x4"):
        shipped = (TOP / "userspace/system/LCDd.conf").read_text()
        self.put("LCDd.conf", shipped.replace("=lkd", f"={panel_type}").replace("=20x4", f"={size}")
                 .replace("[server]\n", "[server]\n" + server))
        self.sh("LCDd -f -c LCDd.conf >lcdd.log 2>&1 &")

    def start_client(self, *widgets):
        self.put("client", b"hello\nscreen_add s\n"
                           b"screen_set s -priority foreground -heartbeat off\n"
                           + b"".join(b"widget_add s %d %s\nwidget_set s %d %s\n"
                                      % (number, kind, number, value)
                                      for number, (kind, value) in enumerate(widgets)))
        self.sh("(cat client; sleep 600) 2>&1 | nc 127.0.0.1 13666 >replies 2>&1 &")

    def stop_lcdd(self):
        self.sh("killall -q LCDd || true; while pidof LCDd; do sleep 0.02; done")

    def await_lcdd_frames(self):
        """LCDd writes some 30 bytes for each frame of a still screen."""
        self.await_io("wchar", 150, "$(pidof LCDd)")

    def tearDown(self):
        self.stop_lcdd()
        self.disconnect()
        super().tearDown()


@on(Bound)
class Forward(Forwarding):
    def test_lcdd_draws_its_screens_and_takes_menu_keys(self):
        self.plug()
        self.forward()
        self.start_lcdd()
        self.shows("Clients: 0")
        self.start_client((b"string", b"1 1 {from LCDd}"), (b"hbar", b"1 2 3"),
                          (b"string", b"1 3 {Bj\xf6rk \\\\ ~}"),
                          (b"icon", b"1 4 ARROW_LEFT"), (b"icon", b"2 4 ARROW_RIGHT"))
        self.shows("from LCDd")
        wait_for(lambda: "\ue000" <= self.emu.get("text")[21] <= "\ue007", "the bar")
        self.assertIn(0x1c, self.dots(1, 2))
        wait_for(lambda: self.sh("tail -n 2 /dev/mtxorb0").startswith("Björk \\ ~"), "Latin-1")
        wait_for(lambda: self.sh("tail -n 1 /dev/mtxorb0").startswith("←~"), "the icons")

        self.sh("mtxorbctl alert --for 1000 above >/dev/null 2>&1 & echo $! >alert.pid")
        self.shows("above")
        self.await_lcdd_frames()
        self.assertEqual(self.rows(), ["above", "", "", ""])
        self.sh("kill $(cat alert.pid)")
        self.shows("from LCDd")

        self.emu.do("tap A")
        self.shows("Options")
        self.emu.do("tap E")
        self.shows("Heartbeat")

    def test_lights_and_pulses_pass_and_stores_do_not(self):
        self.plug("LK202-25")
        self.sh("echo mine >/dev/lcd")
        self.forward()
        self.shows("mine")
        self.sh(r"printf '\376\221\007\376W\003\376V\003\376F\376\223\001\376P\011\376\001hi' "
                ">/run/mtxorb0/port")
        self.shows("hi   ")
        wait_for(lambda: self.emu.get("contrast") == "9", "the contrast")
        self.expect(gpo_edges="0 0 2 0 0 0", backlight=0)

    def test_a_node_that_is_not_the_drivers_is_refused(self):
        status, said = self.shell.attempt("mtxorb-forward /dev/null link")
        self.assertEqual(status, 2)
        self.assertIn("expected the driver's node", said)

    def test_the_node_does_not_take_the_place_of_a_closed_standard_stream(self):
        self.plug()
        self.forward(f"sh -c 'exec {FORWARDER} <&- >&- 2>&-'")
        self.assertEqual(self.sh("for n in 0 1 2; do readlink /proc/$(cat pid)/fd/$n; done"),
                         "/dev/null\n" * 3)

    def test_a_detach_is_noticed_on_a_model_without_keys(self):
        self.plug("LCD2041")
        self.forward()
        files = "ls -l /proc/$(pidof mtxorb-forward)/fd"
        self.assertIn("/dev/mtxorb0", self.sh(files))
        self.disconnect()
        wait_for(lambda: "/dev/mtxorb0" not in self.sh(files), "the forwarder to close the node")

    def test_lcdd_may_start_before_the_panel_and_outlives_a_replug(self):
        self.disconnect()
        self.forward()
        self.start_lcdd("Heartbeat=off\n")
        self.await_lcdd_frames()
        for _ in range(2):
            self.plug()
            self.shows("Clients: 0")
        self.await_the_panel()
        self.tap("A")
        self.shows("Options")
        self.assertEqual(self.sh("cat output"), "")

    def test_the_first_text_after_a_swap_is_laid_out_for_the_new_panel(self):
        self.plug("LK162A-4T")
        self.forward()
        # While the forwarder is stopped, it cannot find the new panel before the text comes.
        self.sh("killall -STOP mtxorb-forward")
        self.addCleanup(self.sh, "killall -CONT mtxorb-forward")
        self.plug("LK204-25")
        self.send(r"\376X\376G\001\004wider than sixteen")
        self.sh("killall -CONT mtxorb-forward")
        self.await_rows("", "", "", "wider than sixteen")

    def test_a_program_that_has_ended_is_not_repeated_after_a_replug(self):
        self.plug()
        self.forward()
        self.send(r"\376W\001old")
        self.shows("old")
        self.plug()
        self.await_the_panel()
        self.sh("echo mine >/dev/lcd")
        self.assertEqual(self.rows()[0], "mine")
        self.expect(gpos="000000")


@on(Attached)
class LikeARealPort(Forwarding):
    """A serial panel is not polled, so without the refresh it gets only what is forwarded."""

    def plug(self, *arguments):
        super().plug(*arguments)
        self.sh(f"echo 0 >{SYS}/refresh_ms")

    def bytes_from_panel(self):
        return int(self.sh(f"cat {SYS}/statistics/rx_bytes"))

    def test_keys_tapped_while_lcdd_is_stopped_do_not_open_its_menu(self):
        self.plug()
        self.forward()
        self.start_lcdd()
        self.shows("Clients: 0")
        self.stop_lcdd()
        before = self.bytes_from_panel()
        self.emu.do("tap A")
        wait_for(lambda: self.bytes_from_panel() >= before + 2, "the key's press and release")
        self.send(r"\376Xstopped")
        self.shows("stopped")
        self.start_lcdd()
        self.shows("Clients: 0")
        self.await_lcdd_frames()
        self.assertIn("Clients: 0", self.state()["text"])

    def test_a_program_that_only_reads_gets_keys_and_leaves_the_screen_alone(self):
        self.plug()
        self.sh("echo mine >/dev/lcd")
        self.forward()
        self.hold_port()
        self.emu.do("tap B")
        wait_for(lambda: self.sh("cat heard") == "B", "the key")
        self.assertEqual(self.rows()[0], "mine")

    def test_whatever_the_program_writes_is_shown_again(self):
        self.plug()
        self.forward()
        for data, rows in (r"\376Hmine", ["mine", "other"]), (r"\376X", ["", ""]):
            self.send(data)
            self.await_rows(rows[0])
            self.ctl("print --escapes 'else\\nother'")
            self.send(data)
            self.await_rows(*rows)

    def test_rows_stay_in_their_places_beside_two_busy_writers(self):
        self.plug()
        self.forward()
        self.hold_port()
        self.sh(rf"""rm -f stop; for row in 3 4; do
                while [ ! -e stop ]; do printf "\033[$row;1H$row$row$row"; done >/dev/mtxorb0 &
                writers="$writers $!"
            done
            for i in $(seq 600); do
                printf '\376G\001\001aaaaaaaaa\376G\001\002bbbbbbbbb' >{PORT}
            done
            printf '\376G\024\001!' >{PORT}; touch stop; wait $writers""")
        self.shows("!")
        self.assertRegex(self.sh("cat /dev/mtxorb0"), r"\Aa{9} +!\nb{9} +\n(333)? +\n(444)? +\n\Z")

    def test_a_fast_program_does_not_wait_for_a_wire(self):
        """At 19200 baud these bytes would take ten minutes, which no wait here allows."""
        self.plug()
        self.forward()
        self.sh(rf"(yes abcdefghi | head -c 1200000; printf '\376Xlast') >{PORT}")
        self.await_rows("last", "")

    def test_a_key_is_released_if_a_menu_takes_the_keypad_meanwhile(self):
        self.plug()
        self.forward()
        self.hold_port()
        self.send(r"\376~\001held")
        self.shows("held")
        self.emu.do("press A")
        wait_for(lambda: self.sh("cat heard") == "A", "the press")
        self.sh("mtxorbctl menu a b >/dev/null 2>&1 &")
        self.shows("> a")
        self.emu.do("release A")
        wait_for(lambda: self.sh("cat heard") == "Aa", "the release")

    def test_the_plain_port_takes_rom_codes_unless_the_encoding_is_latin1(self):
        self.plug()
        self.forward()
        self.send(r"\376XBj\366rk")
        self.shows("BjΣrk")
        self.ctl("set encoding latin1")
        self.send(r"\376XBj\366rk")
        self.shows("Björk")

    def test_lcdd_shows_clean_text_with_any_type_on_any_model(self):
        self.forward()
        for model, size, panel_type in (("LK162-12", "16x2", "lkd"), ("LK162-12", "16x2", "lcd"),
                                        ("LCD2041", "20x4", "lkd"), ("VK204-25", "20x4", "lkd"),
                                        ("OK202-25", "20x2", "vkd")):
            self.stop_lcdd()
            self.plug(model)
            self.start_lcdd("Heartbeat=off\n", panel_type, size)
            self.shows("Cli")
            self.start_client((b"string", b"1 1 Hello"))
            self.await_rows("Hello", "")
            self.await_lcdd_frames()
            self.assertEqual("".join(self.rows()), "Hello", (model, panel_type))

    def expect_silence_under_lcdd(self, panel_type):
        self.start_lcdd("Heartbeat=off\n", panel_type)
        self.shows("Clients: 0")
        self.await_lcdd_frames()
        self.sh("sync /dev/mtxorb0")
        self.emu.settle()
        self.take_stores(0)
        self.await_lcdd_frames()
        self.assertEqual(self.emu.do("log"), "")

    def test_a_still_lcdd_screen_sends_nothing(self):
        self.plug()
        self.forward()
        self.expect_silence_under_lcdd("lkd")

    def test_a_vfd_without_keys_dims_switches_its_output_and_runs_lcdd(self):
        self.plug("VFD2041")
        self.forward()
        self.send(r"\376Y\002\376W\376V\376W\376Xdone")
        self.shows("done")
        self.expect(brightness=127, gpos="100000", gpo_edges="3 0 0 0 0 0")
        self.expect_silence_under_lcdd("vfd")
        self.assertEqual(self.sh("cat output"), "")

    def test_repeats_are_dropped_and_every_pulse_passes(self):
        self.plug("LK202-25")
        self.forward()
        self.hold_port()
        self.send(r"\376V\001\376V\002" * 3 + r"\376W\002\376W\002\376V\002" * 5 + "done")
        self.shows("done")
        self.expect(gpo_edges="0 10 0 0 0 0")
        # The driver sends each command twice.
        self.assertEqual((self.emu.do("count 56"), self.emu.do("count 57")), ("14", "10"))

    def test_an_output_command_after_an_led_command_is_no_repeat(self):
        self.plug("LK162A-4T")
        self.forward()
        self.hold_port()
        self.send(r"\376V\001\376V\002\376Z\000\002\376V\001\376V\002done")
        self.shows("done")
        self.assertEqual(self.state()["gpos"][:2], "00")

    def test_the_next_program_switches_an_output_that_changed_meanwhile(self):
        self.plug("LK202-25")
        self.forward()
        for word in "first", "second":
            self.send(rf"\376W\001\376X{word}")
            self.shows(word)
            self.expect(gpos="100000")
            self.ctl("gpo 1 off")

    def test_an_output_that_is_held_as_a_gpio_is_left_alone_with_one_message(self):
        self.plug("LK162A-4T")
        self.forward()
        self.hold_port()
        self.sh(HOLD_GPO1)
        self.addCleanup(self.sh, "killall -q gpioset || true")
        wait_for(lambda: self.emu.get("gpos")[0] == "1", "gpioset to switch the output")
        self.send(r"\376V\001\376Z\000\001" * 3 + r"\376W\003\376Xheld")
        self.shows("held")
        self.assertEqual(self.state()["gpos"][0:3:2], "11")
        self.assertEqual(self.sh("cat output"),
                         "mtxorb-forward: /dev/mtxorb0: output 1 is in use as a GPIO; "
                         "commands for such outputs and LEDs are ignored\n")

        self.sh("killall gpioset; while pidof gpioset; do sleep 0.02; done")
        self.send(r"\376V\001\376Xfree")
        self.shows("free")
        self.assertEqual(self.state()["gpos"][0], "0")


class UnderLcdd(Forwarding):
    def start_lcdd_with(self, config):
        with_etc(self, config)
        self.forward()
        self.start_lcdd("Heartbeat=off\n")
        self.shows("Clients: 0")

    def tell_lcdd(self, command, word):
        """A user in no group sends the command, and then a word that shows that it has arrived."""
        self.put("/tmp/client", f"hello\n{command}\nscreen_add s\nwidget_add s w string\n"
                                f"screen_set s -priority foreground\nwidget_set s w 1 1 {word}\n")
        self.sh("killall -q nc || true; (cat /tmp/client; sleep 600) 2>&1 | "
                "su nobody -c 'nc 127.0.0.1 13666' >replies 2>&1 &")
        self.shows(word)
        self.await_lcdd_frames()

    def replug_with_power(self, while_away=lambda: None):
        self.disconnect()
        while_away()
        self.connect()
        self.await_the_panel()


@on(Attached)
class Lights(UnderLcdd):
    def start_with_the_owners_values(self):
        self.plug("LK204-25")
        self.ctl("set contrast 180")
        self.ctl("set brightness 60")
        self.start_lcdd_with("")
        self.await_lcdd_frames()

    def test_the_owners_values_stay_and_the_backlight_sleeps(self):
        self.start_with_the_owners_values()
        self.expect(contrast=180, brightness=60, backlight=1)
        self.ctl("set backlight off")
        self.await_lcdd_frames()
        self.expect(backlight=0)

        self.ctl("set backlight_timeout 1")
        self.ctl("set backlight on")
        wait_for(lambda: self.emu.get("backlight") == "0", "the timeout")
        self.await_lcdd_frames()
        self.expect(backlight=0)

    def test_a_client_switches_the_backlight_and_a_new_lcdd_takes_that_back(self):
        self.start_with_the_owners_values()
        for state, backlight in ("off", 0), ("on", 1), ("off", 0):
            self.tell_lcdd(f"backlight {state}", f"is-{state}")
            self.expect(backlight=backlight)
        self.stop_lcdd()
        self.start_lcdd()
        self.shows("Clients: 0")
        self.expect(contrast=180, brightness=60, backlight=1)

    def test_after_a_replug_only_lcdds_changes_are_repeated(self):
        self.start_with_the_owners_values()
        self.tell_lcdd("backlight off", "dark")
        self.plug("LK204-25")
        self.shows("dark")
        self.await_lcdd_frames()
        self.expect(contrast=128, backlight=0)

    def test_only_the_plain_port_takes_a_first_value_and_a_repeat(self):
        self.plug("LK204-25")
        self.forward()
        for port, data, contrast in ((LATIN1, r"\376P\011\376P\011", 180),
                                     (LATIN1, r"\376P\011\376P\012", 10),
                                     (PORT, r"\376P\013", 11), (PORT, r"\376P\013", 11)):
            self.ctl("set contrast 180")
            self.sh(r"printf '\f' >/dev/mtxorb0; sync /dev/mtxorb0")
            self.send(data + r"\376Xdone", port)
            self.shows("done")
            self.expect(contrast=contrast)


@on(Attached)
class Outputs(UnderLcdd):
    def test_lcdd_starts_and_the_outputs_stay_whether_it_may_switch_them_or_not(self):
        self.plug("LK204-25")
        self.ctl("gpo 1 on")
        self.ctl("gpo 2 on")
        self.start_lcdd_with("[default]\nlcdproc_outputs = 2\n")
        self.await_lcdd_frames()
        self.expect(gpos="110000", gpo_edges="1 1 0 0 0 0")
        self.assertEqual(self.sh("cat output"), "")

    def test_by_default_a_client_of_lcdd_switches_nothing(self):
        self.plug("LK204-25")
        self.start_lcdd_with("")
        self.tell_lcdd("output on", "sent")
        self.expect(gpo_edges="0 0 0 0 0 0")
        self.assertEqual(self.sh("cat output"),
                         "mtxorb-forward: /dev/mtxorb0: output 1 is not in lcdproc_outputs; "
                         "commands for such outputs and LEDs are ignored\n")

    def test_a_client_switches_the_listed_outputs_and_a_new_lcdd_takes_that_back(self):
        self.plug("LK204-25")
        self.start_lcdd_with("[default]\nlcdproc_outputs = 6\n[ttyS1]\nlcdproc_outputs = 1 3\n")
        for command, gpos in ("on", "101000"), ("off", "000000"), ("4", "001000"):
            self.tell_lcdd(f"output {command}", gpos)
            self.expect(gpos=gpos)
        self.stop_lcdd()
        self.start_lcdd()
        self.shows("Clients: 0")
        self.expect(gpos="000000", gpo_edges="2 0 4 0 0 0")

    def test_an_led_on_lcdds_port_needs_both_of_its_outputs(self):
        self.plug("LK162A-4T")
        self.expect(leds="yellow yellow yellow")
        with_etc(self, "[default]\nlcdproc_outputs = 1 2 3\n")
        self.forward()
        self.send(r"\376Z\000\001\376Z\001\001\376Z\002\001\376Xdone", LATIN1)
        self.shows("done")
        self.expect(leds="green yellow yellow")

    def test_neither_a_replug_nor_lcdds_repeats_bring_an_output_back(self):
        self.plug("LK204-25")
        self.start_lcdd_with("[mtxorb0]\nlcdproc_outputs = 1\n")
        self.tell_lcdd("output on", "closed")
        self.expect(gpos="100000")
        self.ctl("gpo 1 off")
        self.replug_with_power()
        self.shows("closed")
        self.await_lcdd_frames()
        self.expect(gpos="000000", gpo_edges="2 0 0 0 0 0")

    def test_of_the_commands_for_an_unplugged_panel_only_an_end_is_made_up_for(self):
        self.plug("LK204-25")
        self.forward()
        self.hold_port()
        self.send(r"\376W\001\376W\002\376Xon")
        self.shows("on")
        self.ctl("gpo 2 off")

        def meanwhile():
            # The answer to the question shows that the forwarder has taken the commands.
            self.send(r"\376V\001\376W\003\376Xaway\3767")
            wait_for(lambda: self.sh("cat heard"), "the answer")

        self.replug_with_power(meanwhile)
        self.shows("away")
        self.expect(gpos="000000", gpo_edges="2 2 0 0 0 0")

    def test_a_mistake_in_the_file_is_named_before_there_is_a_panel(self):
        self.disconnect()
        with_etc(self, "[default]\nlcdproc_outputs = all\n")
        self.forward()
        self.assertEqual(self.sh("cat output"), "mtxorb-forward: /etc/mtxorb.conf:2: "
                         "lcdproc_outputs: 'all' is not a number from 1 to 6\n")
