# SPDX-License-Identifier: GPL-2.0
"""keys in a script: --timeout, --json, a reader that ends. Who may read keys, and who gets them."""

import json

from rig.emulator import wait_for
from ways import Attached, Bus, Port, on

# The number of the system call in an amd64 guest
READ = ("0",)


@on(Port, Bus, Attached)
class Scripts:
    def test_a_timeout_is_status_3_only_if_no_key_came(self):
        self.plug()
        self.assertEqual(self.attempt("keys --timeout 0.05")[:2], (3, ""))
        self.start("keys --json --timeout 2", "Press keys")
        self.emu.do("tap B")
        self.assertEqual([json.loads(line) for line in self.result().splitlines()],
                         [{"letter": "B", "key": "KEY_UP", "code": 103, "state": state}
                          for state in ("down", "up")])
        self.assertEqual(self.sh("cat ended"), "0\n")

    def test_keys_ends_with_its_reader(self):
        self.plug()
        self.sh(f"rm -f ended; : >errors; ( (set +e; mtxorbctl {self.options} keys; "
                "echo $? >ended) | head -n 1) >output 2>errors &")
        self.await_message("Press keys")
        # The key stays down, so there is no second line whose writing would fail.
        self.emu.do("press B")
        self.addCleanup(self.emu.do, "release B")
        self.assertEqual(self.result(), "B KEY_UP down\n")
        wait_for(lambda: self.sh("cat ended") == "0\n", "status 0")


@on(Port)
class Options:
    def test_bad_timeouts_are_refused(self):
        self.plug()
        for seconds in "0", "-1", "''", "nan", "1e3", "1.2.3", "2s", "1000001":
            self.refused(f"keys --timeout {seconds}", "not a number of seconds")
        self.refused("keys --learn --json", "do not go with --learn")


@on(Attached)
class WithTheDriver:
    def use_keymap(self, value):
        self.put("conf", f"[default]\nkeymap = {value}\n")
        self.ctl("--config conf configure")

    def test_a_new_keymap_applies_to_a_running_keys(self):
        self.plug()
        self.start("keys --count 2", "Press keys")
        self.tap("B")
        wait_for(lambda: " up" in self.sh("cat output"), "the first key")
        self.use_keymap("-,KEY_F5")
        self.tap("B")
        self.assertEqual(self.outcome(),
                         (0, "B KEY_UP down\nB KEY_UP up\nB KEY_F5 down\nB KEY_F5 up\n"))

    def test_the_group_of_the_node_is_enough_for_keys_and_dialogs(self):
        self.plug()
        self.sh("chown root:nogroup /dev/mtxorb0; chmod 660 /dev/mtxorb0; "
                "chmod 600 /dev/input/event*")
        for arguments, sign, output in (("keys --count 1", None, "E KEY_OK down\nE KEY_OK up\n"),
                                        ("menu a", "> a", "a\n"),
                                        ("input --secret --title PIN --default 7", "PIN", "7\n"),
                                        ("alert --until-key Hello", "Hello", "")):
            self.start_command(f'su nobody -c "$(which mtxorbctl) {arguments}"')
            if sign:
                self.await_rows(sign)
            else:
                self.await_message("Press keys")
            self.tap("E")
            self.assertEqual(self.outcome(), (0, output), arguments)

        self.sh("chown root:dialout /dev/mtxorb0")
        status, said = self.shell.attempt('su nobody -c "$(which mtxorbctl) keys"')
        self.assertEqual(status, 1, said)
        self.assertIn("/dev/mtxorb0: Permission denied", said)

    def handlers(self):
        """Returns the input core's handlers that are bound to the keypad."""
        return self.sh("grep -A 5 'Matrix Orbital' /proc/bus/input/devices | grep Handlers=")

    def test_the_console_is_not_bound_to_the_keypad_even_after_a_keymap(self):
        self.plug()
        self.use_keymap("123")
        self.assertRegex(self.handlers(), r"=event\d+ $")

    def test_console_keys_lets_the_keypad_type_on_the_console(self):
        parameter = "/sys/module/mtxorb/parameters/console_keys"
        self.addCleanup(self.sh, f"echo 0 >{parameter}")
        self.sh(f"echo 1 >{parameter}")
        self.plug("LK204-25")
        self.use_keymap("1,2,KEY_ENTER")
        self.assertIn("kbd", self.handlers())
        self.start_command("head -n 1 /dev/tty1")
        wait_for(lambda: self.sleeps_in("$(cat pid)", READ), "the console's reader")
        self.tap("ABC")
        self.assertEqual(self.outcome(), (0, "12\n"))


@on(Attached)
class Uart:
    def test_attaching_lets_each_byte_through_the_fifo_at_once(self):
        trigger = "/sys/class/tty/ttyS1/rx_trig_bytes"
        self.sh(f"echo 8 >{trigger}")
        self.plug("LK204-25")
        self.assertEqual(self.sh(f"cat {trigger}"), "1\n")
