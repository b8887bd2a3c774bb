# SPDX-License-Identifier: GPL-2.0
"""The programs in userspace/examples, against the driver."""

import re
import shlex

import ways
from rig.emulator import wait_for
from rig.guest import examples
from rig.host import RigError

MENU, UP, DOWN, OK, BACK = "ABHEG"
SENSOR = "000005e2fdc3"
THERMOMETER = f"w1 add ds18b20 {SENSOR}", f"w1 temp {SENSOR} 21500"
LED = "/sys/class/leds/mtxorb0:green:indicator-1"
KEYPAD = "/dev/input/$(basename /sys/class/mtxorb/mtxorb0/input*/event*)"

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

    def test_the_menu_runs_the_chosen_action_without_root(self):
        self.plug()
        self.sh(f"chown nobody /dev/mtxorb0 {KEYPAD}")
        for keys, status, light in ([BACK], 3, 1), ([DOWN, OK], 0, 0), ([DOWN, DOWN, OK], 0, 1):
            self.ctl("clear")
            self.launch("su nobody -c /usr/bin/action-menu")
            self.await_glass(r"panel.*\|.*Kernel.*\|.*Light off.*\|.*Light on")
            self.tap(*keys)
            self.assertEqual(self.status(), status)
            self.sh("sync /dev/mtxorb0")
            self.expect(backlight=light)

    def test_a_raid_event_is_an_alert_until_a_key(self):
        self.plug()
        self.sh("raid-alert RebuildStarted /dev/md0; raid-alert Fail /dev/md0 sdb1 >output 2>&1")
        self.await_glass(r"^RAID Fail /dev/md0\|sdb1\|\|$")
        self.expect(leds="red off off")
        self.tap(OK)
        self.await_glass(r"^\|\|\|$")

    def test_menus_lead_to_menus_and_back(self):
        self.plug()
        self.launch("mtxorbctl screen nested-menus")
        for glass, keys in (("^Setup", OK), ("^Light", DOWN + OK), ("^Setup", DOWN + OK),
                            ("^Linux", BACK), ("^Setup", BACK)):
            self.await_glass(glass)
            self.tap(keys)
        self.assertEqual(self.status(), 0)
        self.expect(backlight=0)

    def test_python_and_c_take_a_screen_of_their_own(self):
        self.plug()
        self.ctl("print below")
        for program in "own-screen.py", "own-screen":
            self.launch(f"{program} 1000")
            self.await_glass(r"^Ready in 9\d\d s\|")
            self.stop()
            self.await_glass("^below")

    def test_a_host_name_stays_text_in_the_menu(self):
        self.name_host(AWKWARD)
        self.plug()
        self.launch("action-menu")
        self.await_glass(r"^[^|]*'\"\$\(>x\)`>x`[^|]*\|.*Kernel")
        self.tap(OK)
        self.assertEqual(self.status(), 0)
        self.assertEqual("".join(self.rows()), self.sh("uname -r").strip())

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


class Applications(Recipe):
    def stand_in(self, name, script):
        """Gives the guest a program that it lacks."""
        self.put(f"/usr/bin/{name}", f"#!/bin/sh\n{script}\n")
        self.sh(f"chmod +x /usr/bin/{name}")
        self.addCleanup(self.sh, f"rm /usr/bin/{name}")

    def test_each_is_at_most_25_lines(self):
        self.plug()
        for name in "nas-panel", "music-player", "door":
            self.assertLessEqual(len((examples.SOURCES / name).read_text().splitlines()), 25)

    def test_a_nas_panel(self):
        self.plug()
        self.stand_in("systemctl", 'echo "$@" >asked')
        self.addCleanup(self.sh, "rm -r /run/mtxorb")
        self.sh("echo 'md0 : 976 blocks [2/1] [U_]' >mdstat; rm -f asked\n"
                "ip address add 10.0.0.5/8 dev lo scope global")
        self.launch("env MTXORB_STATUS_SECONDS=1 nas-panel lo mdstat")
        self.await_glass("^A disk has failed")
        self.expect(leds="red off off")
        self.tap(OK)
        self.await_glass(r"^RAID \[U_\]")

        for glass, keys in (("", MENU), ("^NAS", OK), (r"^lo\|010.000.000.005/08", UP + OK),
                            (r"\|lo 110.0.0.5\|", MENU), ("^NAS", DOWN + OK), ("^Reboot now", OK),
                            ("^Host", MENU), ("^NAS", DOWN + OK)):
            self.await_glass(glass)
            self.tap(keys)
        self.await_glass("^Reboot now")
        self.sh("[ ! -e asked ]")
        self.tap(DOWN, OK)
        wait_for(lambda: self.sh("cat asked 2>&1 || true") == "reboot\n", "the reboot")

    def test_a_music_player(self):
        self.plug("LK162A-4T")
        self.stand_in("mpc", r"""case $* in
            current) cat title ;;
            'idle player') read -r _ <event ;;
            status) printf '%s\n[playing] #1/9   1:52/3:44 (50%%)\nvolume: 40%%\n' "$(cat title)" ;;
            volume) echo "volume: $(cat volume)%" ;;
            *) echo $(($(cat volume) $3)) >volume ;;
            esac""")
        self.sh("rm -f event; mkfifo event; echo 40 >volume; echo 'So What' >title")
        self.launch("music-player")
        self.await_glass(r"^So What\|.{5} \d\d:\d\d$")
        self.assertEqual(self.sh("tail -n 1 /dev/mtxorb0")[:11], "█████      ")
        self.sh("echo 'Flamenco Sketches (alternate take)' >title; echo >event")
        self.await_glass(r"^[^|]*take\)[^|]*\|.{5} \d\d:\d\d$")
        self.tap("A")
        self.await_glass(r"^Volume 45\|")
        self.await_glass(r"\|.{5} \d\d:\d\d$")

    def test_a_door(self):
        self.plug("LK204-25")
        self.put("conf", '[default]\nkeymap = "123A 456B 789C *0#D"\n')
        self.ctl("--config conf configure")
        self.put("pin", "0123\n")
        self.launch("door pin")
        for keys, answer, edges in ("ABCR", "Wrong PIN", 0), ("QABCR", "Come in", 2):
            self.await_glass("^PIN, then #")
            self.tap(keys)
            self.await_glass(f"^{answer}")
            self.await_glass("^PIN, then #")
            self.expect(gpo_edges=f"{edges} 0 0 0 0 0")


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
