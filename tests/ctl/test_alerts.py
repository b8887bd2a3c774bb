# SPDX-License-Identifier: GPL-2.0
"""Alerts by name, without systemd. tests/packages has them with it."""

import json

from rig.emulator import wait_for
from test_outages import Replugging
from test_sharing import DOWN, OK, SYS
from ways import POLL, Attached, Port, on

SERVER = "$(ls -ld /proc/[0-9]*/fd/* 2>/dev/null | grep /bell$ | cut -d/ -f3)"


class Named(Replugging):
    def setUp(self):
        super().setUp()
        self.sh("rm -rf /run/mtxorb/alerts")
        self.addCleanup(self.sh, "rm -rf /run/mtxorb/alerts")

    def raised(self):
        return {alert["name"]: alert for alert in json.loads(self.ctl("alert --list --json"))}

    def await_no_server(self):
        wait_for(lambda: not self.sh(f"echo {SERVER}").strip(), "the server to end")


@on(Attached)
class ByName(Named):
    def test_a_hook_raises_three_times_and_clears(self):
        self.ctl("print shared")
        for _ in range(3):
            self.assertEqual(self.attempt("alert --name raid --led 1=red md0 is degraded"),
                             (0, "", ""))
        self.await_rows("md0 is degraded")
        self.await_leds("red off off")
        self.assertEqual(self.ctl("alert --list"), "raid\traised\tmd0 is degraded\n")

        self.press_and_await("shared")
        self.ctl("alert --name raid --led 1=red --led 2=red md0 is degraded")
        self.await_leds("red red off")
        self.assertEqual(self.rows()[0], "shared")
        self.assertEqual(self.raised(), {"raid": {
            "name": "raid", "text": "md0 is degraded", "priority": 80, "bar": None, "for": None,
            "leds": ["red", "red", None], "hidden": True}})

        self.ctl("alert --name raid --led 1=red md0 has failed")
        self.await_rows("md0 has failed")
        for _ in range(2):
            self.assertEqual(self.attempt("alert --clear raid"), (0, "", ""))
        self.await_rows("shared")
        self.await_leds("off off off")
        self.await_no_server()

    def press_and_await(self, *rows):
        self.sh("sync /dev/mtxorb0")
        self.tap(OK)
        self.await_rows(*rows)

    def test_alerts_take_turns_by_priority_and_then_by_age(self):
        self.ctl("alert --name old --led 1=yellow old")
        self.ctl("alert --name low --priority 10 --led 1=green --led 2=green low")
        self.ctl("alert --name new new")
        self.await_rows("new")
        self.await_leds("yellow green off")
        self.press_and_await("old")
        self.press_and_await("low")
        self.expect(leds="yellow green off")
        self.ctl("alert --clear old")
        self.await_leds("green green off")

    def test_a_burst_ends_on_the_last_and_a_timed_alert_takes_no_keys(self):
        self.background("keys", "keys --count 1")
        self.await_output("keys", "Press keys")
        self.sh("for n in $(seq 70); do mtxorbctl alert --name volume --for 9999 --bar $n Volume $n"
                "; done")
        self.await_rows("Volume 70")
        self.assertEqual(self.sh(f"cat {SYS}/screens"), "1\n")
        self.tap(DOWN)
        self.assertIn("KEY_DOWN down", self.end_of("keys")[1])
        self.assertEqual(self.rows()[0], "Volume 70")
        self.ctl("alert --name volume --for 0.1 Volume 71")
        self.await_no_server()
        self.assertEqual(self.raised(), {})

    def test_it_waits_for_the_panel_outlives_a_replug_and_rests(self):
        self.unplug()
        self.assertIn("there is no /dev/mtxorb0 now",
                      self.attempt("alert --name raid --led 1=red degraded")[2])
        self.ctl("alert --name brief --for 0.001 --priority 1 brief")
        self.assertEqual(list(self.raised()), ["raid", "brief"])
        for _ in range(2):
            self.connect()
            self.await_rows("degraded")
            self.await_leds("red off off")
            wait_for(lambda: list(self.raised()) == ["raid"], "the timed alert to end")
            self.unplug()

        self.connect()
        self.await_rows("degraded")
        self.sh(f"sync /dev/mtxorb0; echo {SERVER} >server.pid")
        wait_for(lambda: self.sh("cat /proc/$(cat server.pid)/syscall").split()[:4:3]
                 in ([call, "0xffffffff"] for call in POLL), "a wait without a timeout")

    def test_it_shows_on_a_panel_without_keys(self):
        self.plug("LCD2041")
        said = self.attempt("alert --name raid --led 1=red degraded")[2]
        self.assertIn("--led is left out", said)
        self.await_rows("degraded")
        self.ctl("alert --clear raid")
        self.await_rows("")

    def test_a_service_takes_over_from_a_server_that_is_killed(self):
        self.ctl("alert --name raid degraded")
        self.await_rows("degraded")
        self.sh(f"echo {SERVER} >first.pid")
        self.background("service", "alert --serve")
        self.signal("first", "KILL")
        self.await_return("service")
        self.await_rows("degraded")
        self.ctl("alert --clear raid")
        self.await_rows("")
        self.ctl("alert --name raid again")
        self.await_rows("again")
        self.assertEqual(self.sh(f"echo {SERVER}"), self.sh("cat service.pid"))

    def test_the_panels_group_may_and_others_may_not(self):
        self.addCleanup(self.sh, "sed -i /^member:/d /etc/passwd")
        self.sh("echo member:x:1234:20::/:/bin/sh >>/etc/passwd; "
                "chgrp dialout /dev/mtxorb0; chmod 660 /dev/mtxorb0")
        self.ctl("alert --name root one")
        self.sh('su member -c "$(which mtxorbctl) alert --clear root"')
        self.await_no_server()
        self.sh('su member -c "$(which mtxorbctl) alert --name user two"')
        self.await_rows("two")
        status, said = self.shell.attempt('su nobody -c "$(which mtxorbctl) alert --clear user"')
        self.assertEqual(status, 1)
        self.assertIn("needs root or the panel's group", said)
        self.ctl("alert --clear user")
        self.await_rows("")

    def test_a_name_and_a_text_are_only_data(self):
        names = ["../../../tmp/escaped", "bell", "new", ".", "a b/$(touch x)", "é" * 127]
        for name in names:
            self.ctl(f"alert --name '{name}' \"$(printf 'a\\033[2J\\376X\\n$(b)')\"")
        self.await_rows("a?X", "$(b)")
        self.assertEqual(list(self.raised()), names[::-1])
        self.assertRegex(self.sh("cd /run/mtxorb/alerts; find . | sort"),
                         r"\A\.\n\./mtxorb0\n(\./mtxorb0/\d+\.json\n){6}\./mtxorb0/bell\n\Z")

    def test_what_a_member_puts_into_the_directory_does_no_harm(self):
        self.ctl("alert --list")
        self.sh("""echo precious >/tmp/precious; cd /run/mtxorb/alerts/mtxorb0
                   ln -s /tmp/precious new; ln -s /tmp/precious 1.json; mkfifo 2.json
                   echo '{"name": 1' >3.json; echo '[]' >4.json; mkdir 5.json""")
        self.ctl("alert --name raid degraded")
        self.await_rows("degraded")
        self.assertEqual(list(self.raised()), ["raid"])
        self.assertEqual(self.sh("cat /tmp/precious"), "precious\n")

    def test_the_limits_refuse_a_new_alert_and_lose_no_old_one(self):
        self.sh("for n in $(seq 64); do mtxorbctl alert --name $n $n; done")
        self.refused("alert --name more text", "there are 64 alerts already")
        self.refused("alert --name 1 $(printf %04097d 0)", "at most 4096 bytes")
        self.ctl("alert --name 1 $(printf %04096d 0)")
        self.assertEqual(len(self.raised()), 64)


@on(Port)
class Refusals:
    def test_bad_input_is_refused(self):
        for arguments, words in (
                ("", "usage"), ("--name a", "usage"), ("--clear a text", "usage"),
                ("--list --clear a", "usage"), ("--json text", "usage"),
                ("--name '' text", "1 to 255 bytes"), ("--clear $(printf %0256d 0)", "1 to 255"),
                ("--name \"$(printf 'a\\nb')\" text", "no control character"),
                ("--name a --until-key text", "does not go with --name"),
                ("--name a text", "needs the driver")):
            self.refused(f"alert {arguments}", words)
