# SPDX-License-Identifier: GPL-2.0
"""A panel that is silent, is plugged in again, or gets its power late."""

from rig.emulator import wait_for
from test_sharing import DOWN, OK, SYS, UP, Sharing
from ways import Attached, Bound, on


class Waiting(Sharing):
    def expect_rest(self, *names):
        """A busy host can only make the wake-ups rarer."""
        def uptime():
            return float(self.sh("cat /proc/uptime").split()[0])

        for name in names:
            self.await_idle(name)
        start = uptime()
        before = {name: self.wakeups(name) for name in names}
        wait_for(lambda: uptime() > start + 3, "three seconds to pass")
        woken = {name: self.wakeups(name) - before[name] for name in names}
        self.assertLessEqual(max(woken.values()), uptime() - start + 1, woken)


@on(Attached, Bound)
class Silence(Waiting):
    """The panel loses its power, and the driver keeps it."""

    WARNING = "mtxorbctl: /dev/mtxorb0: the panel does not answer; the driver keeps trying\n"

    def setUp(self):
        super().setUp()
        self.plug()
        self.addCleanup(self.emu.do, "power on")

    def tearDown(self):
        self.emu.do("power on")
        wait_for(lambda: not self.shell.attempt("sync /dev/mtxorb0")[0], "the panel")
        super().tearDown()

    def go_offline(self):
        """Only an alert asks a serial panel. For the other commands, a refresh has to."""
        self.ctl("set refresh_ms 200")
        self.emu.do("power off")
        wait_for(lambda: self.sh(f"cat {SYS}/online") == "0\n", "the driver to notice")

    def test_an_alert_shows_when_the_panel_is_back(self):
        self.emu.do("power off")
        self.background("alert", "alert --until-key --led 1=red Disk failed")
        self.await_output("alert", self.WARNING)
        self.emu.do("power on")
        self.await_rows("Disk failed")
        wait_for(lambda: self.emu.get("leds").startswith("red"), "the LED")
        self.sh("sync /dev/mtxorb0")
        self.tap(OK)
        self.assertEqual(self.end_of("alert"), (0, self.WARNING))

    def test_the_time_of_an_alert_begins_when_the_panel_has_it(self):
        self.emu.do("power off")
        self.background("alert", "alert --for 0.001 Disk failed")
        self.await_output("alert", self.WARNING)
        # Each look at the panel follows a sleep.
        enough = self.wakeups("alert") + 3
        wait_for(lambda: self.wakeups("alert") >= enough, "the alert to look again")
        self.await_screens(1)
        self.emu.do("power on")
        self.assertEqual(self.end_of("alert"), (0, self.WARNING))

    def test_a_signal_ends_an_alert_that_waits(self):
        self.emu.do("power off")
        self.background("alert", "alert Disk failed")
        self.await_output("alert", self.WARNING)
        self.signal("alert", "TERM")
        self.assertEqual(self.end_of("alert")[0], 143)

    def test_a_dialog_that_times_out_says_so_and_a_print_fails(self):
        self.go_offline()
        self.refused("print now", "no answer", 1)
        for dialog in "menu --timeout 0.1 a b", "input --timeout 0.1 --secret":
            self.assertEqual(self.attempt(dialog), (3, "", self.WARNING))

    def test_a_menu_and_a_scroller_begin_in_an_outage(self):
        self.go_offline()
        self.background("title", "print --scroll --step 60000 --width 5 0123456789")
        self.await_output("title", self.WARNING)
        self.background("menu", "menu a b")
        self.await_output("menu", self.WARNING)
        self.emu.do("power on")
        self.await_rows("> a", "  b")
        self.sh("sync /dev/mtxorb0")
        self.tap(DOWN, OK)
        self.assertEqual(self.end_of("menu"), (0, self.WARNING + "b\n"))
        self.await_rows("01234")

    def test_commands_that_wait_wake_once_a_second(self):
        self.go_offline()
        commands = {"title": "print --scroll --step 20 --width 5 0123456789",
                    "alert": "alert Disk failed", "menu": "menu " + "long" * 9}
        for name, command in commands.items():
            self.background(name, command)
            self.await_output(name, self.WARNING)
        self.expect_rest(*commands)


class Replugging(Waiting):
    """The driver lets the panel go, and gets it back as a new device with a blank screen."""

    GONE = "mtxorbctl: /dev/mtxorb0: the panel has gone; waiting for its return\n"

    def setUp(self):
        super().setUp()
        self.plug()

    def unplug(self, *waiting):
        if self.i2c:
            self.disconnect()
        else:
            self.sh("mtxorbctl detach; while [ -e /dev/mtxorb0 ]; do sleep 0.01; done")
        self.emu.settle()
        self.emu.do("power cycle")
        for name in waiting:
            self.await_output(name, self.GONE)

    def replug(self, *waiting):
        self.unplug(*waiting)
        self.connect()
        for name in waiting:
            self.await_return(name)

    def await_return(self, name):
        wait_for(lambda: "/dev/mtxorb0\n" in self.sh(f"ls -l /proc/$(cat {name}.pid)/fd || true"),
                 f"{name} to find the panel")
        self.await_idle(name)

    def await_leds(self, leds):
        wait_for(lambda: self.emu.get("leds") == leds, f"the LEDs {leds}")


@on(Attached, Bound)
class Replug(Replugging):
    def test_a_stack_of_commands_goes_on_where_it_was(self):
        self.sh("rm -f lines; mkfifo lines; { sleep 600 & } 1<>lines 2>&1; echo $! >writer")
        self.addCleanup(self.sh, "kill $(cat writer)")
        self.background("log", "print --at 1,2 --rows 3 --follow --file lines")
        self.sh("echo one >lines")
        self.background("title", "print --at 1,1 --width 5 --scroll --step 50 " + "ab" * 9)
        self.background("keys", "keys --count 2")
        self.await_output("keys", "Press keys")
        self.tap(UP)
        self.await_output("keys", "KEY_UP up")
        self.await_rows("babab", "one")
        self.background("menu", "menu a b c")
        self.await_rows("> a")
        self.tap(DOWN)
        self.await_rows("  a", "> b")
        self.background("alert", "alert --until-key --led 1=red Disk failed")
        self.await_rows("Disk failed")

        names = "log", "title", "keys", "menu", "alert"
        self.unplug(*names)
        self.sh("echo two >lines")
        self.expect_rest(*names)
        self.connect()
        for name in names:
            self.await_return(name)
        self.await_rows("Disk failed")
        self.await_leds("red off off")

        self.tap(OK)
        self.assertEqual(self.end_of("alert"), (0, self.GONE))
        self.await_leds("off off off")
        self.await_rows("  a", "> b", "  c")
        self.tap(DOWN, OK)
        self.assertEqual(self.end_of("menu"), (0, self.GONE + "c\n"))
        self.sh("echo three >lines")
        for title in "ababa", "babab":
            self.await_rows(title, "one", "two", "three")
        self.tap(DOWN)
        status, said = self.end_of("keys")
        self.assertEqual((status, said.splitlines()[1:]),
                         (0, ["B KEY_UP down", "B KEY_UP up", self.GONE.rstrip(),
                              "H KEY_DOWN down", "H KEY_DOWN up"]))


@on(Attached)
class Unplugged(Replugging):
    def test_a_secret_stays_secret_and_keeps_what_was_typed(self):
        self.background("keys", "keys --count 1")
        self.await_output("keys", "Press keys")
        self.background("input", "input --secret --title Password")
        self.await_rows("Password")
        self.tap(UP)
        self.await_rows("Password", "a")

        self.replug("keys", "input")
        self.await_rows("Password", "a")
        self.assertEqual(self.sh("cat /dev/mtxorb0"), (" " * 20 + "\n") * 4)
        self.background("alert", "alert --for 100000 cover")
        self.await_rows("cover")
        self.tap_and_await(UP)
        self.signal("alert", "TERM")
        self.await_rows("Password")
        self.tap(UP, OK)
        self.assertEqual(self.end_of("input"), (0, self.GONE + "b\n"))
        self.tap(DOWN)
        self.assertEqual(self.end_of("keys")[1].splitlines()[2:],
                         ["H KEY_DOWN down", "H KEY_DOWN up"])

    def test_a_timed_alert_comes_back_with_its_led_and_ends(self):
        self.background("alert", "alert --for 12 --led 2=green Backup done")
        self.await_rows("Backup done")
        # A longer text would have moved by now.
        self.expect_rest("alert")
        self.replug("alert")
        self.await_rows("Backup done")
        self.await_leds("off green off")
        self.assertEqual(self.end_of("alert"), (0, self.GONE))
        self.await_rows("")
        self.await_leds("off off off")

    def test_a_timeout_and_a_signal_end_the_wait_and_a_print_fails(self):
        timed = {"menu": "menu --timeout 10 a", "input": "input --timeout 10"}
        endless = {"alert": "alert --until-key x", "list": "menu a", "keys": "keys",
                   "title": "print --scroll --width 5 0123456789"}
        for name, command in {**endless, **timed}.items():
            self.background(name, command)
        self.await_screens(4)
        self.await_output("keys", "Press keys")
        self.await_idle("title")
        self.unplug(*timed, *endless)

        self.refused("print now", "no panel", 1)
        for name in endless:
            self.signal(name, "TERM")
            self.assertEqual(self.end_of(name)[0], 143, name)
        for name in timed:
            self.assertEqual(self.end_of(name), (3, self.GONE))

    def test_screen_cannot_follow_and_says_so(self):
        self.sh("rm -f go; mkfifo go")
        self.background("own", "screen sh -c 'echo here; read -r _ <go; mtxorbctl print late'")
        self.await_rows("here")
        self.replug()
        self.sh("echo >go")
        status, said = self.end_of("own")
        self.assertEqual(status, 1)
        self.assertIn("'mtxorbctl screen' cannot follow a replug", said)
        self.assertEqual(self.rows(), [""] * 4)
        self.assertIn("replug", self.ctl("screen --help"))

    def test_a_scroller_inside_screen_says_so_too(self):
        self.background("own", "screen mtxorbctl print --scroll " + "a" * 30)
        self.await_rows("a" * 20)
        self.replug()
        status, said = self.end_of("own")
        self.assertEqual(status, 1)
        self.assertIn("'mtxorbctl screen' cannot follow a replug", said)


@on(Attached)
class LatePower(Waiting):
    """The command line is that of mtxorb-attach@.service."""

    ATTACH = "attach --foreground --no-settings --wait --config conf /dev/ttyS1"

    def setUp(self):
        super().setUp()
        self.emu.do("model LK204-7T-1U")
        self.emu.do("power off")
        self.emu.do("reset-counters")
        self.addCleanup(self.emu.do, "power on")
        self.put("conf", "")

    def test_the_panel_is_attached_at_its_speed_when_it_answers(self):
        self.emu.do("power on")
        self.sh("mtxorbctl --port /dev/ttyS1 speed 9600")
        self.take_stores(1)
        self.emu.do("power off")
        self.background("attach", self.ATTACH)
        self.await_output("attach", "waiting for the panel")
        logged = self.sh("dmesg | grep -c mtxorb")
        # A round of questions has 60 bytes.
        self.await_writes("attach", 61)
        self.assertEqual(self.sh("dmesg | grep -c mtxorb"), logged)

        self.emu.do("power on")
        self.await_output("attach", "/dev/mtxorb0\n")
        self.ctl("print Hello")
        self.assertEqual(self.rows(), ["Hello", "", "", ""])
        self.expect(speed=9600)
        self.assertEqual(len(self.sh("cat attach.out").splitlines()), 3)
        self.take_stores(0, after_garbage=True)

    def test_another_command_gets_the_port_and_a_signal_ends_the_wait(self):
        self.put("conf", "[ttyS1]\nspeed = 19200\n")
        self.background("attach", self.ATTACH)
        self.await_output("attach", "waiting for the panel")
        self.refused("--port /dev/ttyS1 print x", "no answer", 1)
        self.signal("attach", "TERM")
        self.assertEqual(self.end_of("attach")[0], 143)

    def test_the_wait_ends_when_the_port_has_gone(self):
        self.put("conf", "[ttyS1]\nspeed = 19200\n")
        self.sh("ln -sf /dev/ttyS1 link")
        self.background("attach", self.ATTACH.replace("/dev/ttyS1", "./link"))
        self.await_output("attach", "waiting for the panel")
        self.sh("rm link")
        status, said = self.end_of("attach")
        self.assertEqual(status, 1)
        self.assertIn("link: No such file", said)

    def test_nothing_waits_unless_it_is_asked_to(self):
        self.refused("attach --speed 19200 /dev/ttyS1", "no answer at 19200 baud", 1)
        self.put("conf", "[ttyS1]\nspeed = 19200\nwait = no\n")
        self.refused(self.ATTACH, "no answer at 19200 baud", 1)
