# SPDX-License-Identifier: GPL-2.0
"""/etc/mtxorb.conf, configure, detach, --keep-screen, and plain files in the place of nodes."""

import re

from rig.emulator import wait_for
from rig.host import TOP
from ways import Attached, Bound, Port, on

SETTINGS = """[default]
contrast = 1
Brightness = 90 # dim
keypad-brightness = 0x10;dimmer
backlight_timeout = 3600
auto_backlight = 2
color = 1, 2, 3
debounce_ms\u00a0=\u00a020
encoding = Latin-1
wrap = on
autoscroll = True
underline = on
refresh_ms = 20000

[ttyS0]
brightness = 1
"""


def with_etc(test, text):
    test.addCleanup(test.sh, "rm -f /etc/mtxorb.conf")
    test.put("/etc/mtxorb.conf", text)


@on(Attached, Bound)
class Settings:
    def test_they_are_applied_and_not_stored(self):
        with_etc(self, SETTINGS + "[ /dev/ttyS1 ]  # this one\ncontrast = 77\n"
                                  "[0-0028]\ncontrast = 77\n[mtxorb0]\ncontrast = 2\n")
        self.plug()
        if self.i2c:
            self.assertEqual(self.attempt("configure")[:2], (0, ""))
        self.sh("sync /dev/mtxorb0")
        self.expect(contrast=77, brightness=90, colour="1 2 3", debounce=3, underline=1)
        self.assertEqual(self.ctl("get keypad_brightness"), "16\n")
        self.assertEqual(self.sh("cd /sys/class/mtxorb/mtxorb0; cat backlight_timeout "
                                 "auto_backlight encoding wrap autoscroll refresh_ms").split(),
                         ["3600", "2", "latin1", "1", "1", "20000"])

    def test_a_setting_that_the_model_lacks_does_not_stop_the_others(self):
        self.plug("LK202-25")
        self.put("conf", "[/dev/mtxorb0]\nkeypad_brightness = 1\ncolour = 1,2,3\nbrightness = 9\n"
                         "backlight = off\nrom = european\n[default]\nled_polarity = inverted\n")
        status, _, said = self.attempt("configure --config conf")
        self.assertEqual((status, len(said.splitlines())), (2, 3), said)
        self.assertIn("colour is left out, because the LK202-25 does not have it", said)
        self.assertIn("conf:6: rom has no effect in [/dev/mtxorb0]", said)
        self.sh("sync /dev/mtxorb0")
        self.expect(backlight=0)
        self.ctl("set backlight on")
        self.expect(backlight=1, brightness=9)

    def test_a_named_output_is_set_and_a_stray_command_for_it_is_undone(self):
        self.plug("LK202-25", "feed fe5703")
        self.put("conf", "[default]\ngpo1 = off\ngpo2 = on\nrefresh_ms = 200\n")
        self.assertEqual(self.attempt("configure --config conf"), (0, "", ""))
        self.sh("sync /dev/mtxorb0")
        self.expect(gpos="011000")

        # One flipped bit turns FE 47 01, which moves the cursor, into this command.
        self.ctl("set refresh_ms 0")
        self.sh("sync /dev/mtxorb0")
        self.emu.settle()
        self.emu.do("feed fe5701")
        self.expect(gpos="111000")
        self.ctl("set refresh_ms 200")
        wait_for(lambda: self.emu.get("gpos") == "011000", "the refresh")

    def test_an_output_that_the_model_lacks_is_left_out(self):
        self.plug("LK162A-4T")
        before = self.state()["gpos"]
        self.put("conf", "[default]\ngpo2 = on\ngpo3 = on\nlcdproc_outputs = 1, 6\n")
        self.assertEqual(self.attempt("configure --config conf"), (
            0, "", "mtxorbctl: /dev/mtxorb0: gpo3 is left out, because the LK162A-4T does not "
                   "have it\n"))
        self.sh("sync /dev/mtxorb0")
        self.expect(gpos=before[0] + "1" + before[2:])

    def test_a_mistake_is_named_and_skipped_and_the_rest_applies(self):
        self.plug()
        for level, (line, words) in enumerate((
                ("contrast = 300", "conf:2: contrast: '300' is not a number from 0"),
                ("refresh_ms = 5", "from 100 to"), ("encoding = koi8", "utf-8, latin1"),
                ("gpo1 = open", "gpo1: 'open' is not one of off, on"),
                ("lcdproc_outputs = 1 7", "'7' is not a number from 1 to 6"),
                ("contrats = 3", "'contrats' is not one of"), ("contrast", "conf:2: expected"),
                ('contrast = "3', "conf:2: the closing quote"),
                ("[default] contrast = 3", "conf:2: 'contrast = 3' needs a line"),
                ("[ttyS0\ncontrast = 3\n[default]", "conf:2: the ] after")), 1):
            self.put("conf", f"[default]\n{line}\nbrightness = {level}\n")
            self.refused("configure --config conf", words)
            self.assertEqual(self.ctl("get brightness") + self.ctl("get contrast"),
                             f"{level}\n128\n")

    def test_a_plain_file_gives_way_to_the_node(self):
        self.disconnect()
        self.addCleanup(self.sh, "rm -f /dev/*.stray")
        self.sh("rm -f /dev/lcd; echo early >/dev/lcd; echo early >/dev/mtxorb0")
        if self.i2c:
            self.plug()
            self.addCleanup(self.sh, "rm -f /dev/mtxorb0")
            said = self.sh("mtxorbctl configure")
        else:
            self.emu.do("model LK204-25")
            said = self.sh("mtxorbctl attach /dev/ttyS1")
        self.assertIn("/dev/lcd was a plain file", said)
        self.assertEqual(self.sh("cat /dev/lcd.stray /dev/mtxorb0.stray"), "early\nearly\n")
        self.sh("echo one >/dev/lcd; echo two >/dev/mtxorb0; sync /dev/mtxorb0")
        self.assertEqual(self.rows(), ["one", "two", "", ""])

    def test_colour_warns_unless_the_backlight_is_declared(self):
        self.plug()
        self.assertIn("declare it with 'rgb'", self.attempt("set colour 1,2,3")[2])
        if not self.i2c:
            self.disconnect()
            self.connect("--rgb")
            self.assertEqual(self.attempt("set colour 1,2,3"), (0, "", ""))


@on(Attached)
class ByHand:
    def test_attach_reads_the_file_and_the_command_line_overrides_it(self):
        with_etc(self, "[/dev/ttyS1]\nrom = european\nled_polarity = inverted\nattach = no\n")
        self.emu.do("model LK204-7T-1U")
        self.connect("--led-polarity normal")
        self.assertEqual(self.ctl("get rom") + self.ctl("get led_polarity"), "european\nnormal\n")

    def test_attach_can_leave_the_settings_to_udev(self):
        with_etc(self, "[default]\ncontrast = 9\nrom = european\n")
        self.emu.do("model LK204-7T-1U")
        self.connect("--no-settings")
        self.assertEqual(self.ctl("get rom") + self.ctl("get contrast"), "european\n128\n")

    def test_detach_frees_the_port_and_ends_the_holder(self):
        for how in "", "/dev/ttyS1", "/dev/mtxorb0", "--device /dev/lcd":
            self.plug("LK202-25")
            self.sh(f"echo last >/dev/lcd; mtxorbctl detach {how}; test ! -e /dev/mtxorb0")
            self.ctl("print --port /dev/ttyS1 --at 1,2 free")
            self.assertEqual(self.rows(), ["last", "free"])
            wait_for(lambda: self.shell.attempt("pidof mtxorbctl")[0], "the holder to end")
        self.refused("detach", "no panel is attached", 1)
        self.refused("detach /dev/ttyS1", "/dev/ttyS1 is not attached", 1)

    def test_only_root_opens_an_attached_port(self):
        self.plug("LK202-25")
        self.addCleanup(self.sh, "chmod 600 /dev/ttyS1")
        # Root keeps the port open throughout, so that the port's flags outlast the panel.
        said = self.sh("""chmod 666 /dev/ttyS1; exec 5</dev/ttyS1
                          su nobody -c 'stty -F /dev/ttyS1 speed' 2>&1 || true
                          test -e /dev/mtxorb0
                          mtxorbctl detach
                          su nobody -c 'stty -F /dev/ttyS1 speed'""")
        self.assertRegex(said, "resource busy\n19200")

    def test_the_start_up_screen_stays_until_the_first_write(self):
        with_etc(self, "[default]\ncontrast = 9\nrefresh_ms = 100\nkeep_screen = yes\n")
        self.emu.do("model LK204-25")
        stored = self.rows()
        self.assertTrue(any(stored))
        self.connect()
        self.ctl("set rom european")
        sent = int(self.emu.do("count 50"))
        wait_for(lambda: int(self.emu.do("count 50")) > sent + 1, "two refreshes")
        self.assertEqual(self.rows(), stored)
        self.sh("echo mine >/dev/lcd; sync /dev/mtxorb0")
        self.assertEqual(self.rows(), ["mine", "", "", ""])

    def test_a_start_up_screen_that_a_wrong_speed_has_spoilt_is_cleared(self):
        self.emu.do("model LK204-25 speed=115200")
        self.connect("--keep-screen")
        self.assertEqual(self.rows(), ["", "", "", ""])
        self.take_stores(0, after_garbage=True)


@on(Attached)
class NothingInSilence:
    def configure(self, text):
        self.put("conf", text)
        status, _, said = self.attempt("configure --config conf")
        self.assertEqual(status, 0, said)
        return said

    def test_a_section_that_matches_no_panel_is_named(self):
        self.plug()
        names = "defaults", "global", '"/dev/ttyS1"', "usb-Matrix_Orbital-if00-port0"
        said = self.configure("".join(f"[{name}]\ncontrast = 1\nwrap = on\n" for name in names)
                              + "[ttyUSB1]\nattach = no\n[ttyS1]\ncontrast = 7\n")
        self.assertEqual(re.findall(r"conf: \[(.*)\] matches no panel", said), list(names))
        self.assertEqual(len(said.splitlines()), len(names))
        self.expect(contrast=7)

    def test_a_misnamed_section_is_named_even_if_it_says_not_to_attach(self):
        self.plug()
        said = self.configure("".join(f"[{name}]\nattach = no\n" for name in
                                      ("defaults", '"/dev/ttyS2"', "/dev/ttyS2", "MO123456")))
        self.assertEqual(re.findall(r"conf: \[(.*)\] matches no panel", said),
                         ["defaults", '"/dev/ttyS2"'])

    def test_a_failed_attach_names_a_misnamed_section(self):
        self.emu.do("model LK204-25")
        self.emu.do("power off")
        self.addCleanup(self.emu.do, "power on")
        self.put("conf", "[defaults]\nwrite_only = yes\n[ttyS1]\nspeed = 19200\n")
        status, said = self.shell.attempt("mtxorbctl attach --config conf /dev/ttyS1")
        self.assertEqual((status, re.findall(r"conf: \[(.*)\] matches no panel", said)),
                         (1, ["defaults"]), said)

    def test_a_panel_is_attached_in_spite_of_mistakes(self):
        self.emu.do("model LK204-25")
        self.put("conf", "[default] speed=9600\nsped = 1\ncontrast = 7\n")
        said = self.sh("mtxorbctl attach --config conf /dev/ttyS1; sync /dev/mtxorb0")
        self.assertEqual(re.findall(r"conf:(\d)", said), ["1", "2"])
        self.expect(contrast=7)

    def test_lines_may_be_indented_with_no_break_spaces(self):
        self.plug()
        self.assertEqual(self.configure("[default]\n\u00a0\u00a0contrast = 7\n\u00a0 # dim\n"
                                        " \u00a0brightness = 8\n"), "")
        self.assertEqual(self.ctl("get contrast") + self.ctl("get brightness"), "7\n8\n")

    def test_a_colour_may_be_in_hex(self):
        self.plug()
        for value, colour in (('"#ff8800" # orange', "255 136 0"), ("#0000FF;blue", "0 0 255")):
            self.configure(f"[default]\ncolour = {value}\n")
            self.sh("sync /dev/mtxorb0")
            self.expect(colour=colour)

    def test_the_bytes_of_a_comment_do_not_matter(self):
        self.plug()
        self.sh("mv /usr/lib/*/gconv /tmp")
        self.addCleanup(self.sh, "mv /tmp/gconv /usr/lib/x86_64-linux-gnu")
        for contrast, comment in enumerate(("明るさ、".encode("shift_jis"), "Grün".encode("cp437"),
                                            "Grün".encode("latin-1"))):
            self.configure(b"# %s\n[default] ; %s\ncontrast = %d # %s\n"
                           % (comment, comment, contrast, comment))
            self.assertEqual(self.ctl("get contrast"), f"{contrast}\n")


@on(Bound)
class NotAttached:
    def test_detach_says_how_to_unbind(self):
        self.plug()
        self.refused("detach", "write 0-0028 to /sys/bus/i2c/drivers/mtxorb/unbind", 1)


@on(Port)
class WithoutTheDriver:
    def test_a_port_takes_its_options_from_the_file(self):
        self.plug("LK204-25 speed=115200")
        link = "usb-Matrix_Orbital_LK204-25-USB_Character_Display_MO123456-if00-port0"
        self.sh(f"ln -sf port.pty {link}")
        self.put("conf", f"[default]\nspeed = 2400\n[./{link}]\nspeed = 115200 # fast\n"
                         "rom = european\n")
        self.assertEqual(self.ctl("--config conf get rom"), "european\n")
        self.assertEqual(self.ctl("--config conf --rom japanese get rom"), "japanese\n")

    def test_a_section_names_the_ports_own_serial_number_and_never_the_hubs(self):
        self.plug()
        self.put("conf", "[MO123456]\nrom = european\n[HUB1]\nrom = japanese\n")
        self.put("made-up-sysfs", """tty=/sys/class/tty/$(basename "$(realpath port.pty)")
            mount -t tmpfs none /sys/class
            mkdir -p "$tty" /sys/class/hub/panel/interface/ttyUSB0
            echo HUB1 >/sys/class/hub/serial
            echo MO123456 >/sys/class/hub/panel/serial
            echo 00 >/sys/class/hub/panel/interface/bInterfaceNumber
            ln -s "/sys/class/hub/panel/$1" "$tty/device"
            mtxorbctl --port port.pty --config conf get rom""")
        for kind, device in ("ttyUSB", "interface/ttyUSB0"), ("ttyACM", "interface"):
            self.assertEqual(self.sh(f"unshare -rm sh -e made-up-sysfs {device}"), "european\n",
                             kind)

    def test_a_file_of_the_first_release_means_what_it_did(self):
        self.plug("LK204-25 speed=115200")
        options = f"--config {TOP}/tests/ctl/released-mtxorb.conf"
        self.assertEqual(self.attempt(f"{options} get model"), (0, "LK204-7T-1U\n", ""))
        self.assertEqual(self.ctl(f"{options} get rom"), "european\n")

    def test_the_message_converts_a_released_file_in_another_encoding(self):
        self.plug("LK204-25")
        for encoding in "utf-16", "utf-16-be", "latin-1":
            self.put("conf", "# Grün\n[default]\nrom = european\ncontrast = 7\n"
                             'keymap = "123A *0#D"\npages = host disk:/Grüße\n'.encode(encoding))
            said = self.attempt("--config conf get rom")[2]
            self.sh(f"{re.search('iconv -f .*', said)[0]}; mv conf.utf8 conf")
            self.assertEqual(self.attempt("--config conf get rom"), (0, "european\n", ""))

    def test_the_shipped_file_is_valid_with_every_line_switched_on(self):
        self.plug("LK204-7T-1U")
        self.sh(rf"sed -E 's/^# (\[|[a-z_0-9]+ =)/\1/' {TOP}/userspace/system/mtxorb.conf >conf; "
                "grep -q ^keep_screen conf")
        self.assertEqual(self.attempt("--config conf get columns"), (0, "20\n", ""))

    def test_help_is_given_however_it_is_asked_for(self):
        for usual, others in (("--help", ["-h", "help", "help -h"]),
                              ("detach --help", ["detach -h", "help detach", "-h detach"])):
            for arguments in others:
                self.assertEqual(self.sh(f"mtxorbctl {arguments}"), self.sh(f"mtxorbctl {usual}"))
        self.refused("help me", "unknown command 'me'")

    def test_storing_what_the_driver_overrides_names_the_line_for_the_file(self):
        self.plug()
        for arguments, line in (("autoscroll on", "'autoscroll = on' in /etc/mtxorb.conf"),
                                ("backlight off", "'backlight = off' in /etc/mtxorb.conf"),
                                ("backlight_minutes 2", "'backlight_timeout = 120' in"),
                                ("send_keys off", "only without the kernel driver")):
            self.assertIn(line, self.attempt(f"store {arguments}")[2])
        for arguments in "contrast 7", "backlight on":
            self.assertNotIn("driver", self.attempt(f"store {arguments}")[2])
        # Five of them switch Remember on and off, which are stores too.
        self.take_stores(5 * 3 + 1)
