# SPDX-License-Identifier: GPL-2.0
"""Several programs on one panel: alert, screen, gpo --for, menus and scrolling, and their keys."""

from rig.emulator import wait_for
from ways import HOLD_GPO1, POLL, Attached, Bound, Port, on

UP, DOWN, OK, BACK = "BHEG"
SYS = "/sys/class/mtxorb/mtxorb0"
FOR_EVER = "--for 100000"


class Sharing:
    def background(self, name, arguments):
        """The files NAME.pid, NAME.out and NAME.end get the process, its output and its status."""
        self.start_command(f"mtxorbctl {self.options} {arguments}", f"{name}.pid", f"{name}.end",
                           f">{name}.out 2>&1")
        self.names = {*getattr(self, "names", ()), name}

    def signal(self, name, signal):
        self.sh(f"kill -{signal} $(cat {name}.pid)")

    def end_of(self, name):
        wait_for(lambda: self.sh(f"cat {name}.end 2>/dev/null || true"), f"{name} to end")
        return int(self.sh(f"cat {name}.end")), self.sh(f"cat {name}.out")

    def await_screens(self, count):
        wait_for(lambda: int(self.sh(f"cat {SYS}/screens")) == count, f"{count} screens")

    def await_idle(self, name):
        wait_for(lambda: self.sleeps_in(f"$(cat {name}.pid)", POLL), f"{name} to wait")

    def tap_and_await(self, *letters):
        """Returns once the driver has received the keys, also if no program gets them."""
        enough = int(self.sh(f"cat {SYS}/statistics/rx_bytes")) + 2 * len(letters)
        self.tap(*letters)
        wait_for(lambda: int(self.sh(f"cat {SYS}/statistics/rx_bytes")) >= enough, "the keys")

    def await_output(self, name, words):
        wait_for(lambda: words in self.sh(f"cat {name}.out"), f"{words} from {name}")

    def wakeups(self, name):
        return int(self.sh(f"grep ^voluntary /proc/$(cat {name}.pid)/status").split()[1])

    def await_writes(self, name, count):
        self.await_io("syscw", count, f"$(cat {name}.pid)")

    def tearDown(self):
        for name in getattr(self, "names", ()):
            self.sh(f"[ -e {name}.end ] || kill -KILL $(cat {name}.pid) || true")
            self.end_of(name)
        super().tearDown()


@on(Attached)
class Alerts(Sharing):
    def test_an_alert_shows_alone_over_a_scrolling_title_and_a_menu(self):
        self.plug()
        self.background("title", "print --scroll --step 20 --width 5 0123456789")
        self.background("menu", "menu a b")
        self.await_rows("> a", "  b")
        self.ctl("set backlight off")
        self.background("alert", f"alert {FOR_EVER} --led 1=red RAID array md0 is degraded")
        self.await_rows("RAID array md0 is", "degraded", "", "")
        self.await_writes("title", 3)
        self.assertEqual(self.rows(), ["RAID array md0 is", "degraded", "", ""])
        self.expect(backlight=1, leds="red off off")
        self.assertIn("screens   2, which cover", self.ctl("info"))

        self.tap_and_await(DOWN, OK)
        self.signal("alert", "KILL")
        self.await_rows("> a", "  b")
        wait_for(lambda: self.emu.get("backlight") == "0", "the dark")
        self.expect(leds="off off off")
        self.tap(DOWN, OK)
        self.assertEqual(self.end_of("menu"), (0, "b\n"))
        wait_for(lambda: "789" in self.emu.get("text"), "the title")

    def test_keys_from_while_a_stopped_menu_was_covered_do_not_act(self):
        self.plug()
        self.background("menu", "menu a b c")
        self.await_rows("> a")
        self.signal("menu", "STOP")
        self.background("alert", f"alert {FOR_EVER} cover")
        self.await_rows("cover")
        self.tap_and_await(DOWN, OK)
        self.signal("alert", "TERM")
        self.assertEqual(self.end_of("alert")[0], 143)
        self.signal("menu", "CONT")
        self.tap(DOWN, DOWN, OK)
        self.assertEqual(self.end_of("menu"), (0, "c\n"))

    def test_the_second_of_two_volume_messages_shows_and_then_the_old_screen(self):
        self.plug()
        self.ctl("print old")
        self.background("first", f"alert {FOR_EVER} --bar 40 Volume 40")
        self.await_rows("Volume 40", "", "", "█" * 8)
        self.background("second", f"alert {FOR_EVER} --bar 150% Volume max")
        self.await_rows("Volume max", "", "", "█" * 20)
        self.signal("first", "TERM")
        self.end_of("first")
        self.assertEqual(self.rows()[0], "Volume max")
        self.signal("second", "TERM")
        self.end_of("second")
        self.assertEqual(self.rows(), ["old", "", "", ""])
        self.assertEqual(self.attempt("alert --for 0.1 brief"), (0, "", ""))
        self.assertEqual(self.rows(), ["old", "", "", ""])

    def test_a_key_ends_an_alert_and_does_not_reach_the_menu_below(self):
        self.plug()
        self.background("menu", "menu a b")
        self.await_rows("> a")
        self.background("alert", "alert --until-key " + "word " * 30 + "end")
        wait_for(lambda: "end" in self.emu.get("text"), "the text to move up")
        self.tap(OK)
        self.assertEqual(self.end_of("alert"), (0, ""))
        self.assertEqual(self.attempt("alert --until-key --for 0.1 x"), (3, "", ""))
        self.tap(DOWN, OK)
        self.assertEqual(self.end_of("menu"), (0, "b\n"))

    def test_an_alert_with_a_led_shows_on_a_model_without_indicators(self):
        self.plug("LK202-25")
        self.background("alert", "alert --until-key --led 1=red Disk failed")
        self.await_rows("Disk failed")
        self.tap(OK)
        self.assertEqual(self.end_of("alert"), (0, "mtxorbctl: --led is left out, because the "
                                                   "LK202-25 has no indicators\n"))
        self.expect(gpo_edges="0 0 0 0 0 0")

    def test_an_led_whose_alert_ends_under_a_command_lock_goes_out_with_the_lock(self):
        self.plug()
        self.background("alert", f"alert {FOR_EVER} --led 1=red Disk failed")
        self.await_rows("Disk failed")
        self.ctl("lock command")
        self.signal("alert", "TERM")
        self.assertEqual(self.end_of("alert")[0], 143)
        self.sh("sync /dev/mtxorb0")
        self.ctl("unlock")
        self.expect(gpos="000000")

    def test_an_alert_lights_several_leds(self):
        self.plug()
        self.background("alert", f"alert {FOR_EVER} --led 1=red --led 2=red Two disks")
        self.await_rows("Two disks")
        self.expect(leds="red red off")

    def test_an_alert_shows_under_a_command_lock(self):
        self.plug()
        self.ctl("lock command")
        self.background("alert", f"alert {FOR_EVER} Disk failed")
        self.await_rows("Disk failed")

    def test_screen_65_and_a_held_line_are_refused(self):
        self.plug()
        self.sh(HOLD_GPO1)
        self.addCleanup(self.sh, "killall -q gpioset || true")
        wait_for(lambda: self.emu.get("gpos")[0] == "1", "gpioset to switch the output")
        self.refused("alert --led 1=green x", "in use as a GPIO line", 1)
        self.refused("gpo 1 off --for 1", "in use as a GPIO line", 1)
        self.expect(gpo_edges="1 0 0 0 0 0")
        self.refused("screen " + "mtxorbctl screen " * 63 + "mtxorbctl alert x",
                     "all 64 screens are in use", 1)


@on(Attached)
class UnderAMenu(Sharing):
    def pictures(self):
        return [self.dots(column, row) for row in (1, 2) for column in range(1, 7)]

    def test_digits_and_drawn_letters_are_as_before(self):
        self.plug()
        for command in "digits --builtin 123456", "digits 123456", "print ŁÓŻŹĆŃ":
            self.ctl(command)
            before = self.pictures()
            self.background("menu", "menu ЖЩЮЯБДЛФ")
            wait_for(lambda: self.emu.get("text").startswith(">"), "the menu")
            self.tap(BACK)
            self.assertEqual(self.end_of("menu"), (3, ""))
            self.assertEqual(self.pictures(), before)

    def test_text_that_came_meanwhile_shows_afterwards_and_flock_does_not_wait(self):
        self.plug()
        self.ctl("print older")
        self.background("menu", "menu a")
        self.await_rows("> a")
        self.sh(r"printf '\fShutting down' >/dev/lcd; "
                "flock -n /dev/mtxorb0 mtxorbctl print --at 1,2 locked")
        self.assertEqual(self.rows(), ["> a", "", "", ""])
        self.signal("menu", "TERM")
        self.end_of("menu")
        self.assertEqual(self.rows(), ["Shutting down", "locked", "", ""])


@on(Attached)
class Keys(Sharing):
    def start_keys(self, options):
        self.background("keys", f"keys {options}")
        self.await_output("keys", "Press keys")

    def keys_printed(self):
        status, said = self.end_of("keys")
        self.assertEqual(status, 0, said)
        return said.splitlines()[1:]

    def start_evtest(self, options=""):
        self.start_command(f"evtest {options} /dev/input/$(basename {SYS}/input*/event*)",
                           "evtest.pid", "evtest.end", ">evtest.out 2>&1")
        self.addCleanup(self.signal, "evtest", "KILL")
        self.await_output("evtest", "Testing")

    def test_a_password_is_blank_for_another_user_and_reaches_nobody_under_an_alert(self):
        self.plug()
        self.sh("chmod 666 /dev/mtxorb0")
        self.start_keys("--count 1")
        self.background("input", "input --secret --title Password")
        self.await_rows("Password")
        self.tap(UP)
        self.await_rows("Password", "a")
        self.assertEqual(self.sh("su nobody -c 'cat /dev/mtxorb0'"), (" " * 20 + "\n") * 4)

        self.background("alert", f"alert {FOR_EVER} cover")
        self.await_rows("cover")
        self.tap_and_await(UP, OK)
        self.signal("alert", "TERM")
        self.await_rows("Password")
        self.tap(OK)
        self.assertEqual(self.end_of("input"), (0, "a\n"))
        self.tap(DOWN)
        self.assertEqual(self.keys_printed(), ["H KEY_DOWN down", "H KEY_DOWN up"])

    def test_a_menu_above_a_stopped_menu_gets_its_keys(self):
        self.plug()
        self.background("lower", "menu a b")
        self.await_rows("> a")
        self.signal("lower", "STOP")
        self.background("upper", "menu c d")
        self.await_rows("> c")
        self.tap(DOWN, OK)
        self.assertEqual(self.end_of("upper"), (0, "d\n"))
        self.signal("lower", "CONT")
        self.tap(OK)
        self.assertEqual(self.end_of("lower"), (0, "a\n"))

    def test_an_alert_above_a_grab_gets_its_key(self):
        self.plug()
        self.start_keys("--grab --count 1")
        self.refused("keys --grab", "another program has the keypad to itself", 1)
        self.background("alert", "alert --until-key cover")
        self.await_rows("cover")
        self.tap(OK)
        self.assertEqual(self.end_of("alert"), (0, ""))
        self.tap(UP)
        self.assertEqual(self.keys_printed(), ["B KEY_UP down", "B KEY_UP up"])

    def test_a_held_key_that_ends_an_alert_moves_nothing_below(self):
        self.plug()
        self.start_evtest()
        for command, answer in ("menu a b c d", "b"), ("input --number 0..9 --default 5", "4"):
            self.background("dialog", command)
            self.await_screens(1)
            self.await_idle("dialog")
            self.tap_and_await(DOWN)
            self.background("alert", "alert --until-key cover")
            self.await_rows("cover")
            self.emu.do(f"press {DOWN}")
            self.assertEqual(self.end_of("alert"), (0, ""))
            # While a key is held, the driver asks the panel once a second whether it is there.
            enough = int(self.emu.do("count 37")) + 1
            wait_for(lambda: int(self.emu.do("count 37")) >= enough, "a second to pass")
            self.emu.do(f"release {DOWN}")
            self.tap(OK)
            self.assertEqual(self.end_of("dialog"), (0, answer + "\n"))
        self.assertNotIn("Event: time", self.sh("cat evtest.out"))

    def test_evtest_sees_the_release_of_the_key_that_opens_a_menu_in_spite_of_its_grab(self):
        self.plug()
        self.start_evtest("--grab")
        self.emu.do(f"press {DOWN}")
        self.await_output("evtest", "(KEY_DOWN), value 1")
        self.background("menu", "menu a b")
        self.await_rows("> a")
        self.emu.do(f"release {DOWN}")
        self.await_output("evtest", "(KEY_DOWN), value 0")
        self.tap(OK)
        self.assertEqual(self.end_of("menu"), (0, "a\n"))
        self.assertNotIn("(KEY_OK), value", self.sh("cat evtest.out"))

    def test_keys_inside_screen_gets_that_screens_keys(self):
        self.plug()
        self.start_keys("--count 1")
        self.background("own", "screen sh -c 'mtxorbctl keys --count 1; exec sleep 600'")
        self.await_output("own", "Press keys")
        self.tap(DOWN)
        self.await_rows("H KEY_DOWN down", "H KEY_DOWN up")
        self.signal("own", "KILL")
        self.await_screens(0)
        self.tap(UP)
        self.assertEqual(self.keys_printed(), ["B KEY_UP down", "B KEY_UP up"])


@on(Attached)
class Indicators(Sharing):
    def await_state(self, name, value):
        wait_for(lambda: self.emu.get(name) == value, f"{name} to be {value}")

    def test_the_outputs_of_an_lk162a_4t_are_as_before_an_alert_or_else_off(self):
        self.plug("LK162A-4T")
        for gpos in "00", "01":
            if gpos == "01":
                self.ctl("gpo 2 on")
            self.background("alert", f"alert {FOR_EVER} --led 1=red Disk failed")
            wait_for(lambda: self.emu.get("leds").startswith("red"), "the LED")
            self.signal("alert", "TERM")
            self.end_of("alert")
            self.sh("sync /dev/mtxorb0")
            self.assertEqual(self.state()["gpos"][:2], gpos)

    def test_commands_to_the_outputs_of_an_alerts_led_act(self):
        self.plug()
        self.background("alert", f"alert {FOR_EVER} --led 1=red Disk failed")
        self.await_state("leds", "red off off")
        self.expect(gpos="100000")
        self.ctl("gpo 2 on --for 0.05")
        self.expect(gpo_edges="1 2 0 0 0 0")
        self.ctl("gpo 1 off")
        self.expect(gpos="000000")
        self.signal("alert", "TERM")
        self.end_of("alert")
        self.sh("sync /dev/mtxorb0")
        self.expect(gpo_edges="2 2 0 0 0 0")

    def test_the_led_follows_the_priority(self):
        self.plug()
        self.background("high", f"alert {FOR_EVER} --led 1=red Disk failed")
        self.await_state("leds", "red off off")
        self.background("low", f"alert {FOR_EVER} --priority 1 --led 1=green Backup done")
        self.await_screens(2)
        self.await_idle("low")
        self.sh("sync /dev/mtxorb0")
        self.assertEqual(self.rows()[0], "Disk failed")
        self.expect(leds="red off off", gpo_edges="1 0 0 0 0 0")
        self.signal("high", "KILL")
        self.await_rows("Backup done")
        self.await_state("leds", "green off off")


@on(Attached)
class OwnScreen(Sharing):
    def test_the_output_and_the_tools_commands_go_to_the_screen(self):
        self.plug()
        self.ctl("print shared")
        self.put("script", '''echo "$TERM $COLUMNS $LINES $1"
            mtxorbctl print --at 1,2 inner >/dev/null
            python3 -c 'import os; os.closerange(3, 99); os.system("mtxorbctl print --at 1,3 far")'
            mtxorbctl gpo 3 on --for 0.05
            mtxorbctl print --at 1,4 done
            exec sleep 100000''')
        self.background("own", "screen --priority 7 sh script --help")
        self.await_rows("mtxorb 20 4 --help", "inner", "far", "done")
        self.expect(gpo_edges="0 0 2 0 0 0")
        self.signal("own", "KILL")
        self.await_rows("shared", "", "", "")

        self.assertEqual(self.attempt("screen sh -c 'exit 7'")[0], 7)
        self.refused("screen nosuch", "nosuch: No such file", 127)
        self.refused("screen --priority 101 true", "--priority")

    def test_no_page_flashes_between_two_menus(self):
        self.plug()
        self.ctl("print PAGE")
        self.background("own", "screen --priority 90 sh -c 'mtxorbctl menu first >/dev/null; "
                               "mtxorbctl menu second >/dev/null'")
        self.await_rows("> first")
        self.take_stores(0)
        self.tap(OK)
        self.await_rows("> second")
        self.assertNotIn(b"PAGE", bytes.fromhex(self.emu.do("log")))
        self.tap(OK)
        self.await_rows("PAGE")


@on(Bound)
class Scrolling(Sharing):
    def test_a_new_title_replaces_the_one_that_scrolls_in_its_row(self):
        self.plug()
        self.background("other", "print --at 1,2 --scroll --step 20 " + "o" * 30)
        self.background("old", "print --at 1,1 --scroll --step 20 " + "a" * 30)
        wait_for(lambda: "aaa" in self.emu.get("text"), "the old title")
        self.background("new", "print --at 1,1 --scroll --step 60000 " + "b" * 30)
        self.assertEqual(self.end_of("old"), (0, ""))
        self.await_rows("b" * 20)
        self.ctl("print --at 1,1 --scroll short")
        self.assertEqual(self.end_of("new"), (0, ""))
        self.await_writes("other", 2)
        self.await_rows("short")

    def test_a_slow_scroller_sleeps_between_its_steps(self):
        self.plug()
        self.sh(f"echo 0 >{SYS}/refresh_ms")
        self.background("slow", "print --at 1,1 --scroll --step 60000 " + "a" * 30)
        self.await_idle("slow")
        before = self.wakeups("slow")
        self.background("clock", "print --at 1,2 --scroll --step 50 " + "o" * 30)
        self.await_writes("clock", 10)
        self.assertEqual(self.wakeups("slow"), before)

    def test_a_followed_title_still_waits_for_a_scroller_after_a_stopped_one(self):
        """The stopped scroller uses up all the time that one new line may wait."""
        self.plug()
        self.sh("rm -f titles; mkfifo titles; { sleep 600 & } 1<>titles 2>&1; echo $! >writer")
        self.addCleanup(self.sh, "kill $(cat writer)")
        self.background("titles", "print --at 1,1 --rows 1 --scroll --follow --file titles")
        for signal, title in ("STOP", "first"), ("CONT", "second"):
            self.background(title, "print --at 1,1 --scroll --step 60000 " + "a" * 30)
            self.await_rows("a" * 20)
            self.await_idle(title)
            self.signal(title, signal)
            self.sh(f"echo {title} >titles")
            self.await_rows(title)
            if signal == "STOP":
                self.signal(title, "KILL")
            self.assertEqual(self.end_of(title)[0], 137 if signal == "STOP" else 0)

    def test_a_followed_title_gives_way_until_its_next_line(self):
        self.plug()
        self.sh("rm -f titles; mkfifo titles; { sleep 600 & } 1<>titles 2>&1; echo $! >writer")
        self.addCleanup(self.sh, "kill $(cat writer)")
        self.background("clock", "print --at 1,2 --scroll --step 20 " + "o" * 30)
        self.background("titles", "print --at 1,1 --rows 1 --scroll --step 20 "
                                  "--follow --file titles")
        self.sh(f"echo {'a' * 30} >titles")
        wait_for(lambda: "aaa" in self.emu.get("text"), "the followed title")
        self.background("new", "print --at 1,1 --scroll --step 60000 " + "b" * 30)
        wait_for(lambda: self.sh("head -n 1 /dev/mtxorb0") == "b" * 20 + "\n", "the new title")
        self.await_writes("clock", 10)
        self.assertEqual(self.sh("head -n 1 /dev/mtxorb0"), "b" * 20 + "\n")

        self.sh("echo next >titles")
        self.assertEqual(self.end_of("new"), (0, ""))
        self.await_rows("next")

    def test_latin1_changes_nothing_for_the_tool(self):
        self.plug()
        self.ctl("set encoding latin1")
        self.sh(r"printf '\033[LG7000a1f1f0e040000;\033[4;1H\007' >/dev/mtxorb0")
        self.ctl("print --at 1,1 Ł")
        self.ctl("print --at 1,2 ż")
        self.assertEqual(len({self.dots(1, row) for row in (1, 2, 4)}), 3)
        self.assertEqual(self.dots(1, 4), bytes.fromhex("000a1f1f0e040000"))
        self.sh(r"printf '\fBj\366rk' >/dev/mtxorb0; sync /dev/mtxorb0")
        self.assertEqual(self.rows()[0], "Björk")

        self.ctl("clear")
        for name, row in ("a", 1), ("b", 2):
            self.background(name, f"print --at 1,{row} --width 10 --scroll --step 1 {name * 30}")
        wait_for(lambda: "b" in self.emu.get("text") and "a" in self.emu.get("text"), "both")
        self.await_writes("a", 100)
        self.assertRegex(self.sh("for i in $(seq 100); do cat /dev/mtxorb0; done"),
                         r"\A([a ]{10} {10}\n[b ]{10} {10}\n {20}\n {20}\n){100}\Z")


@on(Port)
class WithoutTheDriver(Sharing):
    def test_an_alert_ends_blank_and_says_so(self):
        self.plug()
        self.background("alert", "alert --until-key --led 2=green --bar 50 Hello")
        self.await_rows("Hello", "", "", "█" * 10)
        self.expect(leds="off green off")
        self.tap(OK)
        status, said = self.end_of("alert")
        self.assertEqual(status, 0)
        self.assertIn("the earlier text and lights cannot come back", said)
        self.assertEqual(self.rows(), [""] * 4)
        self.expect(leds="off off off")

    def test_a_pulse_ends_by_itself_or_at_a_signal(self):
        self.plug()
        self.assertEqual(self.attempt("gpo 2 on --for 0.05"), (0, "", ""))
        self.background("pulse", f"gpo 1 on {FOR_EVER}")
        wait_for(lambda: self.emu.get("gpos")[0] == "1", "the pulse")
        self.signal("pulse", "TERM")
        self.assertEqual(self.end_of("pulse")[0], 143)
        self.expect(gpos="000000", gpo_edges="2 2 0 0 0 0")

    def test_screen_draws_the_programs_output(self):
        self.plug()
        self.sh("rm -f go; mkfifo go")
        self.background("own", f"screen sh -c 'echo $COLUMNS Köln; mtxorbctl {self.options} "
                               "print --at 1,3 inner; read -r _ <go; exit 5'")
        self.await_rows("20 Köln", "", "inner")
        self.sh("echo >go")
        status, said = self.end_of("own")
        self.assertEqual(status, 5)
        self.assertIn("other programs can draw over this screen", said)
        self.assertEqual(self.rows(), [""] * 4)

    def test_screen_ends_at_a_signal_although_its_program_has_closed_the_output(self):
        self.plug()
        self.background("own", "screen sh -c 'echo here; exec sleep 600 >&- 2>&-'")
        self.await_rows("here")
        self.signal("own", "TERM")
        self.assertEqual(self.end_of("own")[0], 143)

    def test_bad_arguments_are_refused_before_anything_is_sent(self):
        self.plug()
        for arguments, words in (("alert", "usage"), ("alert --for 0 x", "seconds"),
                                 ("alert --led 1 x", "N=COLOUR"), ("alert --led 4=red x", "LED"),
                                 ("alert --led 1=blue x", "colour"), ("alert --bar -1 x", "--bar"),
                                 ("alert --priority 0 x", "--priority"), ("screen", "usage"),
                                 ("gpo 1 on --for x", "seconds"),
                                 ("gpo 1 on --for 1 --store", "not both")):
            self.refused(arguments, words)
        self.expect(rx_bytes=0)
