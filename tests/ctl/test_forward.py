# SPDX-License-Identifier: GPL-2.0
"""mtxorb-emu --forward, with Debian's LCDd and the shipped fragment of LCDd.conf."""

from rig.emulator import wait_for
from rig.host import TOP
from ways import Bound, on

SERVER = "[server]\nDriverPath=/usr/lib/x86_64-linux-gnu/lcdproc/\nBind=127.0.0.1\nUser=root\n"


@on(Bound)
class Forward:
    def forward(self):
        self.sh("mkdir -p /run/mtxorb0; rm -f ended; (set +e; mtxorb-emu --forward /dev/mtxorb0 "
                "--pty /run/mtxorb0/port; echo $? >ended) >output 2>&1 &\n"
                "until [ -e /run/mtxorb0/port ]; do sleep 0.02; done")
        self.addCleanup(self.sh, "killall -q LCDd nc mtxorb-emu || true; "
                                 "while [ -e /run/mtxorb0/port ]; do sleep 0.02; done")

    def shows(self, words):
        wait_for(lambda: words in self.emu.get("text"), words)

    def tearDown(self):
        self.sh("killall -q LCDd || true; while pidof LCDd; do sleep 0.02; done")
        self.disconnect()
        super().tearDown()

    def test_lcdd_draws_its_screens_and_takes_menu_keys(self):
        self.plug()
        self.forward()
        self.put("LCDd.conf", SERVER + (TOP / "userspace/system/LCDd.conf").read_text())
        self.sh("LCDd -f -c LCDd.conf >lcdd.log 2>&1 &")
        self.shows("Clients: 0")
        self.put("client", "hello\nscreen_add s\nscreen_set s -priority foreground -heartbeat off\n"
                           "widget_add s a string\nwidget_set s a 1 1 {from LCDd}\n"
                           "widget_add s b hbar\nwidget_set s b 1 2 3\n")
        self.sh("(cat client; sleep 600) 2>&1 | nc 127.0.0.1 13666 >replies 2>&1 &")
        self.shows("from LCDd")
        wait_for(lambda: "\ue000" <= self.emu.get("text")[21] <= "\ue007", "the bar")
        self.assertIn(0x1c, self.dots(1, 2))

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

        self.disconnect()
        self.assertIn("/dev/mtxorb0 is gone", self.result())
        self.assertIn("expected the driver's node",
                      self.shell.attempt("mtxorb-emu --forward /dev/null")[1])
