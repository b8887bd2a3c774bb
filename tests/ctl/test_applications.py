# SPDX-License-Identifier: GPL-2.0
"""The hooks and the whole applications in userspace/examples, with stand-ins for other programs."""

import json
import re
import shlex

from rig.emulator import wait_for
from rig.guest import examples
from rig.host import TOP
from test_menu_file import BACK, DOWN, KEYMAP, LETTERS, MENU, OK, UP
from test_outages import Replugging
from test_recipes import AWKWARD, Recipe
from test_sharing import SYS
from ways import HOLD_GPO1

RECIPES = (TOP / "Documentation/recipes.md").read_text()

# As in mdadm(8): with --detail and --test, the status is 1 for an array with a failed device.
MDADM = '[ "$1" = -Dt ] && ! grep -qx "$2" degraded'


class Application(Replugging, Recipe):
    def setUp(self):
        super().setUp()
        self.sh("rm -rf /run/mtxorb; : >log; : >degraded")
        self.addCleanup(self.sh, "rm -rf /run/mtxorb")
        self.addCleanup(self.emu.do, "power on")
        self.stand_in("mdadm", MDADM)

    def stand_in(self, name, script):
        """Gives the guest a program that it lacks."""
        self.put(f"/usr/bin/{name}", f"#!/bin/sh\n{script}\n")
        self.sh(f"chmod +x /usr/bin/{name}")
        self.addCleanup(self.sh, f"rm /usr/bin/{name}")

    def raised(self):
        listed = json.loads(self.sh("mtxorbctl alert --list --json"))
        return {alert["name"]: alert["text"] for alert in listed}

    def press(self, keys, glass):
        self.tap(keys)
        self.await_glass(glass)

    def mdadm_reports(self, event, *degraded):
        self.put("degraded", "".join(f"{array}\n" for array in degraded))
        self.assertEqual(self.sh(f"raid-alert {event}"), "")

    def fall_silent(self):
        self.sh("mtxorbctl set refresh_ms 200")
        self.emu.do("power off")
        wait_for(lambda: self.sh(f"cat {SYS}/online") == "0\n", "the driver to notice")

    def answer_again(self):
        self.emu.do("power on")
        wait_for(lambda: not self.shell.attempt("sync /dev/mtxorb0")[0], "the panel")
        self.sh("mtxorbctl set refresh_ms 10000; sync /dev/mtxorb0")


class Hooks(Application):
    def test_each_array_has_its_alert_until_it_is_whole(self):
        for event in "NewArray /dev/md0", "RebuildStarted /dev/md0", "RebuildFinished /dev/md0":
            self.mdadm_reports(event)
            self.assertEqual(self.raised(), {})

        both = "/dev/md0", "/dev/md/data"
        self.mdadm_reports("DegradedArray /dev/md/data", *both)
        self.mdadm_reports("Fail /dev/md0 /dev/sdb1", *both)
        self.await_glass(r"^/dev/md0 is\|degraded: Fail\|/dev/sdb1\|$")
        self.await_leds("red off off")
        # One of two missing disks is back, or the rebuild was aborted.
        for event in "SpareActive /dev/md0 /dev/sdb1", "RebuildFinished /dev/md0":
            self.mdadm_reports(event, *both)
            self.assertEqual(set(self.raised()), set(both))

        self.mdadm_reports("SpareActive /dev/md0 /dev/sdc1", "/dev/md/data")
        self.await_glass(r"^/dev/md/data is\|degraded:")
        self.await_leds("red off off")
        self.mdadm_reports("SpareActive /dev/md/data /dev/sdd1")
        self.await_glass(r"^\|\|\|$")
        self.await_leds("off off off")

    def test_a_raid_alert_outlives_its_hook_and_waits_for_a_panel_without_keys(self):
        self.unplug()
        self.put("degraded", "/dev/md0\n")
        self.launch("raid-alert DegradedArray /dev/md0")
        self.assertEqual(self.status(), 0)
        self.stop()
        self.emu.do("model LCD2041")
        self.connect()
        self.await_glass(r"^/dev/md0 is\|degraded:")
        self.assertNotIn("input", self.sh(f"ls {SYS}"))
        self.mdadm_reports("SpareActive /dev/md0 /dev/sdb1")
        self.await_glass(r"^\|\|\|$")

    def test_smartd_gets_an_alert_for_each_disk_and_no_output(self):
        """smartd.conf(5) gives the variables, and the arguments that an address adds."""
        warnings = {"/dev/bus/0 [megaraid_disk_00]": AWKWARD,
                    "/dev/bus/0 [megaraid_disk_01]": "Device: /dev/bus/0, FAILED SMART self-check"}
        for (disk, message), arguments in zip(warnings.items(), ("", "-s 'SMART error' root")):
            self.assertEqual(self.sh(f"SMARTD_DEVICE=/dev/bus/0 SMARTD_DEVICESTRING='{disk}' "
                                     f"SMARTD_MESSAGE={shlex.quote(message)} "
                                     f"disk-alert {arguments}"), "")
        self.await_glass(r"^Device: /dev/bus/0,\|FAILED SMART")
        self.await_leds("off red off")
        self.assertEqual(set(self.raised()), set(warnings))
        for disk in warnings:
            self.ctl(f"alert --clear '{disk}'")
        self.await_leds("off off off")

    def test_a_failed_unit_has_an_alert_until_it_next_succeeds(self):
        """As in systemd.unit(5), %N is the failed unit's name, and becomes the handler's %i."""
        unit = (examples.SOURCES / "mtxorb-failed@.service").read_text()
        self.assertEqual(re.findall("OnFailure=(.*)", RECIPES), ["mtxorb-failed@%N.service"])
        self.sh(re.search(r"ExecStart=(.*)", unit)[1].replace("%i", "backup@home"))
        self.await_glass(r"^backup@home has\|failed")
        self.await_leds("off off red")
        self.sh(re.search(r"ExecStartPost=-\+(.*)", RECIPES)[1].replace("%N", "backup@home"))
        self.await_glass(r"^\|\|\|$")


class Nas(Application):
    """The shipped menu with its commented items switched on, and the recipe's row."""

    NMCLI = """case $* in
        '-g IP4.ADDRESS connection show lan') echo 10.0.0.5/24 ;;
        '-g IP4.GATEWAY connection show lan') echo 10.0.0.1 ;;
        '-g IP4.DNS connection show lan') echo 10.0.0.2 ;;
        *) echo "$@" >>log ;;
        esac"""

    def setUp(self):
        super().setUp()
        self.stand_in("nmcli", self.NMCLI)
        self.stand_in("systemctl", '[ "$1" = is-active ] || echo "$@" >>log')
        shipped = (TOP / "userspace/system/menu.conf").read_text()
        menu = re.sub(r"(?m)^#(?=\S)", "", shipped) + re.search(r"\[Status/RAID]\n.*\n", RECIPES)[0]
        self.put("menu", menu.replace("/etc/mtxorb/pin", "pin").replace("/proc/mdstat", "mdstat"))
        self.items = list(dict.fromkeys(re.findall(r"(?m)^\[(\w+)", menu)))
        self.sh("echo 0 >pin; echo '  976 blocks super 1.2 [2/1] [U_]' >mdstat")
        self.launch("mtxorbctl menu --file menu --wait")
        self.await_keypad()
        self.press(MENU, "^Menu")

    def unlock(self, item):
        self.press(UP * 9, "> Status")
        self.press(DOWN * self.items.index(item), f"> {item}")
        self.press(OK, "PIN")
        self.tap(UP, OK)

    def await_log(self, text):
        wait_for(lambda: self.sh("cat log") == text, f"the log {text!r}")

    def test_an_unchanged_address_changes_nothing_and_a_new_one_keeps_the_gateway(self):
        self.unlock("Address")
        self.await_glass("010.000.000.005/24")
        self.press(OK, "> Address")
        for answer in "", DOWN:
            self.unlock("Address")
            self.await_glass("010.000.000.005/24")
            self.press(UP + OK, "> No")
            self.assertEqual(self.sh("cat log"), "")
            self.press(answer + OK, "> Address")
        self.await_log("connection modify lan ipv4.method manual ipv4.addresses 110.0.0.5/24 "
                       "ipv4.gateway 10.0.0.1 ipv4.dns 10.0.0.2\nconnection up lan\n")

    def test_the_menu_and_the_alert_go_on_through_a_replug_and_a_silent_panel(self):
        self.press(OK, "^Status")
        self.press(DOWN * 9, r"> RAID \[U_]")
        self.mdadm_reports("Fail /dev/md0 /dev/sdb1", "/dev/md0")
        self.await_glass("degraded: Fail")

        self.replug()
        self.await_glass("degraded: Fail")
        self.await_leds("red off off")
        self.press(OK, r"> RAID \[U_]")

        self.fall_silent()
        self.sh("echo '  976 blocks super 1.2 [2/2] [UU]' >mdstat")
        self.mdadm_reports("SpareActive /dev/md0 /dev/sdb1")
        self.answer_again()
        self.await_glass(r"> RAID \[UU]")
        self.await_leds("off off off")

        self.press(BACK, "^Menu")
        self.unlock("Reboot")
        self.await_glass("> No")
        self.assertEqual(self.sh("cat log"), "")
        self.tap(DOWN, OK)
        self.await_log("reboot\n")


class Door(Application):
    PROMPT = r"^PIN, then #\|[^W]"

    def setUp(self):
        super().setUp()
        self.put("conf", KEYMAP + "gpo1 = off\n")
        self.put("pin", "0123\n")
        self.plug("LK204-25")

    def connect(self, options=""):
        super().connect(options)
        self.sh("[ ! -e conf ] || mtxorbctl --config conf configure")

    def type(self, keys, glass):
        self.press(keys.translate(LETTERS), glass)

    def edges(self):
        return int(self.emu.get("gpo_edges").split()[0])

    def opens(self, keys):
        self.emu.settle()
        before = self.edges()
        self.type(keys, "^Come in")
        wait_for(lambda: self.edges() == before + 2, "the lock to open and close")
        self.await_glass(self.PROMPT)

    def test_a_pulse_that_fails_is_not_announced_as_open(self):
        self.sh(f"{HOLD_GPO1} echo $! >holder")
        self.addCleanup(self.sh, "kill $(cat holder)")
        wait_for(lambda: self.emu.get("gpos")[0] == "1", "the line to be held")
        self.launch("door pin")
        self.await_glass(self.PROMPT)
        self.type("0123#", "^Lock failed")

    def test_wrong_tries_wait_ever_longer_and_no_other_program_gets_a_key(self):
        self.assertLessEqual(len((examples.SOURCES / "door").read_text().splitlines()), 8)
        self.background("keys", "keys")
        self.await_output("keys", "Press keys")
        self.launch("door pin")
        self.await_glass(self.PROMPT)
        before = self.edges()
        self.type("123#", "Wrong PIN.Wait 1 s")
        self.await_glass(self.PROMPT)
        self.type("124#", "Wrong PIN.Wait 2 s")
        # A hundred tries later, the right PIN is no use until the wait is over.
        self.sh("truncate -s 100 /run/mtxorb/pins/*")
        self.tap_and_await(*"0123#".translate(LETTERS))
        self.await_glass(r"Wrong PIN.Wait \d{3,} s")
        self.assertEqual(self.edges(), before)
        self.assertNotIn("KEY_", self.sh("cat keys.out"))

    def test_it_goes_on_through_a_replug_and_a_silent_panel(self):
        self.unplug()
        self.launch("door pin")
        self.await_message("mtxorbctl: ")
        self.connect()
        self.await_glass(self.PROMPT)
        self.opens("0123#")

        self.type("01", r"\|\*\*")
        self.replug()
        self.await_glass(r"\|\*\*")
        self.opens("23#")

        self.fall_silent()
        self.answer_again()
        self.await_glass(self.PROMPT)
        self.opens("0123#")


class MusicPlayer(Application):
    MPC = r"""case $* in
        current) cat title ;;
        'idle player') echo idle >>log; read -r _ <event ;;
        status) printf '%s\n[playing] #1/9   1:52/3:44 (50%%)\nvolume: 40%%\n' "$(cat title)" ;;
        volume) echo "volume: $(cat volume)%" ;;
        *) volume=$(($(cat volume) $3)); echo $((volume < 0 ? 0 : volume)) >volume ;;
        esac"""

    def setUp(self):
        super().setUp()
        self.plug("LK162A-4T")
        self.stand_in("mpc", self.MPC)
        self.sh("rm -f event; mkfifo event; echo 40 >volume; echo 'So What' >title")
        self.launch("music-player")
        self.await_glass(r"^So What\|.{5} \d\d:\d\d$")
        self.await_keypad()
        wait_for(lambda: self.sh("cat log"), "the player to wait")

    def player_reports(self, title):
        idle = self.sh("cat log") + "idle\n"
        self.sh(f"echo '{title}' >title; echo >event")
        wait_for(lambda: self.sh("cat log") == idle, "the player to wait again")

    def test_a_pause_does_not_start_the_title_again(self):
        self.assertEqual(self.sh("tail -n 1 /dev/mtxorb0")[:11], "█████      ")
        title = "Flamenco Sketches " + "z" * 1000
        self.player_reports(title)
        self.await_glass(r"^z{16}\|")
        self.player_reports(title)
        # The title would need more steps than these to get back to where it is.
        scroller = self.sh("grep -ls 'scrol[l]' /proc/[0-9]*/cmdline | cut -d/ -f3").strip()
        self.await_io("syscw", 2, scroller)
        self.assertEqual(self.glass()[0], "z" * 16)
        self.player_reports("")
        self.await_glass(r"^Stopped\|")

    def test_a_held_key_repeats_and_the_volume_is_one_alert(self):
        self.press("A", r"^Volume 45\|")
        self.emu.do("press B")
        wait_for(lambda: int(self.sh("cat volume") or 40) <= 37, "the key to repeat")
        self.emu.do("release B")
        self.assertLessEqual(set(self.raised()), {"volume"})
        self.await_glass(r"^So What\|")
