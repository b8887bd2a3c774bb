# SPDX-License-Identifier: GPL-2.0
"""The small programs in userspace/examples. test_applications.py has the hooks and the others."""

import re
import shlex

import ways
from rig.emulator import wait_for
from rig.guest import examples
from rig.host import RigError

UP, DOWN, OK, BACK = "BHEG"
SENSOR = "000005e2fdc3"
THERMOMETER = f"w1 add ds18b20 {SENSOR}", f"w1 temp {SENSOR} 21500"
LED = "/sys/class/leds/mtxorb0:green:indicator-1"

# A shell that ran this text would create the file "x", and a terminal would clear its screen.
AWKWARD = "-\033[2J\f'\"$(>x)`>x`"
AWKWARD_SHOWN = "-?[2J?'\"$(>x)`>x`"

WITH_DEBIAN = f"env PATH=/{examples.DEBIAN_PATH}:$PATH /{examples.DEBIAN_PATH}/sh /usr/bin/"


class Recipe(ways.Attached):
    """Runs one example in the background, in a session of its own."""

    def setUp(self):
        super().setUp()
        self.sh("rm -rf x files pid; hostname panel")
        self.addCleanup(self.sh, "hostname '(none)'; ip address flush dev lo scope global")
        self.addCleanup(self.stop)

    def tearDown(self):
        self.stop()
        self.sh("[ ! -e x ] && [ ! -e files/x ] && sync /dev/mtxorb0")
        super().tearDown()

    def launch(self, command, directory="."):
        self.start_command(f"(cd {directory}; exec setsid {command})")

    def processes(self):
        """Returns the names of the living processes in the example's session."""
        return self.sh("[ ! -e pid ] || cat /proc/[0-9]*/stat 2>/dev/null | "
                       "awk -v session=$(cat pid) '$6 == session && $3 != \"Z\" { print $2 }'")

    def stop(self):
        self.sh("[ ! -e pid ] || kill -KILL -$(cat pid) 2>/dev/null || true")
        wait_for(lambda: not self.processes(), "the example to end")

    def status(self):
        self.result()
        return int(self.sh("cat ended"))

    def name_host(self, name):
        self.put("name", name)
        self.sh('hostname -- "$(cat name)"')

    def glass(self):
        """Does not wait for the wire to be idle, which it never is for long under an animation."""
        # The Japanese ROM's degree sign is a kana mark.
        return self.emu.get("text").replace("ﾟ", "°").split("|")

    def await_glass(self, pattern):
        """Waits until the rows, joined by "|" and with single spaces, match the pattern."""
        def text():
            return "|".join(" ".join(row.split()) for row in self.glass())

        try:
            wait_for(lambda: re.search(pattern, text()), pattern)
        except RigError:
            self.fail(f"{pattern!r} is not in {text()!r}\n{self.sh('cat errors')}")

    def await_keypad(self):
        """Waits until a program has asked the driver for the keys, and sleeps."""
        readers = ("$(for pid in $(pidof mtxorbctl mtxorb-status); do "
                   "ls -l /proc/$pid/fd 2>/dev/null | grep -q mtxorb-keys && echo $pid; done)")
        wait_for(lambda: self.sleeps_in(readers, ways.POLL), "the example to wait for a key")


class Scripts(Recipe):
    def test_a_title_stays_text_and_scrolls_only_if_long(self):
        self.plug()
        self.sh(f"{WITH_DEBIAN}scroll-title {shlex.quote(AWKWARD)}")
        self.assertEqual(self.rows(), ["Playing:", AWKWARD_SHOWN, "", ""])
        self.launch(f"scroll-title {shlex.quote(AWKWARD + ' Łódź end')}")
        self.await_glass(r"^Playing:\|.* end.*\|\|$")

    def test_python_and_c_take_a_screen_of_their_own(self):
        self.plug()
        self.ctl("print below")
        for program in "own-screen.py", "own-screen":
            self.launch(f"{program} 1000")
            self.await_glass(r"^Ready in 9\d\d s\|")
            self.stop()
            self.await_glass("^below")

    def test_a_file_name_stays_text(self):
        self.plug()
        self.put("name", AWKWARD)
        self.assertEqual(self.shell.attempt("mkdir files; cd files; choose-file cat")[0], 1)
        self.sh('echo chosen >"files/$(cat name)"; echo other >files/+first')
        self.launch("choose-file cat", "files")
        self.await_glass(r"^[^|]*\+first[^|]*\|[^|]*'\"\$\(>x\)`>x`")
        self.tap(DOWN, OK)
        self.assertEqual((self.result(), self.status()), ("chosen\n", 0))

    def test_200_quick_taps_run_the_command_200_times(self):
        self.plug()
        # This command would also copy the waiting keys, if they reached its standard input.
        self.put("'$(>x)'", "pressed\n")
        self.launch("on-key KEY_OK cat - '$(>x)'")
        self.await_keypad()
        self.tap(UP)
        for _ in range(200):
            self.tap(OK)
            self.emu.settle()
        wait_for(lambda: self.sh("wc -l <output").strip() == "200" or
                 "lost" in self.sh("cat errors"), "200 commands", 120)
        self.assertEqual(self.sh("cat output"), "pressed\n" * 200)

    def test_an_led_blinks_with_network_traffic(self):
        self.plug()
        self.sh("activity-led lo; sync /dev/mtxorb0")
        # The trigger blinks once at first, for the traffic that earlier tests have made.
        wait_for(lambda: self.state()["leds"].split()[0] != "green", "a dark LED")
        self.launch("ping -i 0.05 127.0.0.1")
        for colour in "green", "off", "green":
            wait_for(lambda: self.emu.get("leds").split()[0] == colour, colour)
        self.stop()
        self.sh(f"echo none >{LED}/trigger")

    def test_an_led_takes_the_disk_trigger(self):
        """The trigger fires only for ATA disks, and the guest has none."""
        self.plug()
        self.sh("activity-led disk mtxorb0:red:indicator-2")
        self.assertIn("[disk-activity]",
                      self.sh("cat /sys/class/leds/mtxorb0:red:indicator-2/trigger"))

    def test_the_thermometer_follows_the_sensor(self):
        self.plug("LK204-7T-1U", *THERMOMETER)
        self.launch("thermometer")
        self.await_glass(r"^fdc3 21.5°C\|\|\|$")
        self.emu.do(f"w1 temp {SENSOR} -5000")
        self.await_glass(r"^fdc3 -5.0°C\|\|\|$")
        self.emu.do("w1 clear")
        self.await_glass(r"^fdc3 failed\|\|\|$")


class FrontPanel:
    def test_a_title_is_chosen_with_the_keys(self):
        self.plug("LK204-7T-1U", *THERMOMETER)
        wait_for(lambda: self.sh("ls /sys/class/hwmon"), "the thermometer")
        self.launch(f"{self.program} first 'Grüße from a long title' {shlex.quote(AWKWARD)}")
        self.await_glass(r"^first\|21.5°C\|\|$")
        wait_for(lambda: self.emu.get("leds").startswith("green"), "the LED")
        self.tap(DOWN)
        self.await_glass(r"^[^|]*long title[^|]*\|21.5°C\|\|$")
        self.tap(UP, UP)
        self.await_glass(rf"^{re.escape(AWKWARD_SHOWN)}\|21.5°C\|\|$")
        self.tap(OK)
        self.assertEqual((self.result(), self.status()), (AWKWARD + "\n", 0))
        wait_for(lambda: self.emu.get("leds").startswith("off"), "the LED")

    def test_back_gives_status_3(self):
        self.plug("LK204-7T-1U")
        self.launch(f"{self.program} Ärger")
        self.await_glass(r"^.rger\|No thermometer\|\|$")
        self.tap(BACK)
        self.assertEqual((self.result(), self.status()), ("", 3))


class Python(FrontPanel, Recipe):
    program = "front-panel.py"


class C(FrontPanel, Recipe):
    program = "front-panel"
