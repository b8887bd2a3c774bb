# SPDX-License-Identifier: GPL-2.0
"""menu --file, and the PINs that it shares with input. test_menu_walk.py has the random files."""

import re

from rig.emulator import wait_for
from rig.host import BUILD
from ways import Attached, Port, on

MENU, UP, DOWN, LEFT, RIGHT, OK, BACK = "ABHDCEG"

# The letters of a 4x4 keypad's keys
LETTERS = str.maketrans("123A456B789C*0#D", "ABCDFGHIKLMNPQRS")
KEYMAP = '[default]\nkeymap = "123A 456B 789C *0#D"\n'

# On the host, the tool gets a /run of its own.
OWN_RUN = f"""#!/bin/sh
exec unshare -rm sh -c 'mount --bind run /run; exec {BUILD}/mtxorbctl "$@"' sh "$@"
"""


class FileMenus:
    def setUp(self):
        super().setUp()
        self.sh("rm -rf run log state; mkdir run; : >log")
        if self.driver:
            self.sh("rm -rf /run/mtxorb/pins")
        else:
            self.put("own-run", OWN_RUN)

    def launch(self, arguments):
        tool = "mtxorbctl" if self.driver else "sh own-run"
        self.start_command(f"{tool} {self.options} {arguments}")
        self.addCleanup(self.sh, "[ -e ended ] || kill $(cat pid)")

    def open(self, text, *rows, options=""):
        self.put("menu", text)
        self.launch(f"menu --file menu {options}")
        self.await_rows(*rows)

    def press(self, keys, *rows):
        self.tap(keys)
        self.await_rows(*rows)

    def close(self):
        self.tap(BACK)
        self.assertEqual(self.outcome(), (0, ""))

    def await_log(self, text):
        wait_for(lambda: self.sh("cat log") == text, f"the log {text!r}")

    def plug_numeric_keypad(self):
        self.plug("LK204-25")
        self.put("conf", KEYMAP)
        self.options = self.options.replace("/dev/null", "conf")
        if self.driver:
            self.ctl("--config conf configure")

    def type(self, keys, *rows):
        self.press(keys.translate(LETTERS), *rows)


def setting(kind, more=""):
    return (f"[Item]\ntype = {kind}\nget = cat state\n{more}\n"
            'set = printf "%s\\n" "$VALUE" | tee state >>log\n')


@on(Port, Attached)
class Firewall(FileMenus):
    def test_a_toggle_a_live_number_and_an_action_with_a_question(self):
        self.plug()
        self.sh("echo 128 >state; rm -f ssh")
        self.open("""title = Gateway
            [Services/SSH]
            type = switch
            get = test -e ssh
            set = if [ "$VALUE" = on ]; then touch ssh; else rm ssh; fi  # no comment of ours
            [Contrast]
            type = number
            range = 0..255
            step = 5
            live = yes
            get = cat state
            set = echo "$VALUE" | tee state >>log
            [Reboot]
            run = echo reboot >>log
            confirm = yes
            """, "Gateway", "> Services         >", "  Contrast       128", "  Reboot")
        self.press(OK, "Services", "> SSH            off", "", "")
        self.press(OK, "Services", "> SSH             on")
        self.press(BACK, "Gateway")

        self.press(DOWN + OK, "Contrast", "128", "  ^")
        self.tap(UP)
        self.await_log("133\n")
        self.press(BACK, "Gateway", "  Services         >", "> Contrast       128")
        self.await_log("133\n128\n")
        self.expect(underline=0)

        self.press(DOWN + OK, "Reboot?", "> No", "  Yes")
        self.press(OK, "Gateway")
        self.press(OK, "Reboot?")
        self.press(DOWN + OK, "Gateway")
        self.await_log("133\n128\nreboot\n")
        self.close()


@on(Port)
class Types(FileMenus):
    def edit(self, kind, more, value, shown, keys, logged):
        self.put("state", f"{value}\n")
        self.sh(": >log")
        self.open(setting(kind, more))
        wait_for(lambda: self.emu.get("text").startswith("> Item"), "the menu")
        self.press(OK, *shown)
        self.tap(keys)
        wait_for(lambda: self.emu.get("text").startswith("> Item"), "the menu")
        self.await_log(logged)
        self.close()
        self.assertEqual(self.sh("cat log"), logged)

    def test_each_type_sets_a_new_value_and_no_unchanged_one(self):
        self.plug()
        for kind, more, value, shown, keys, new in (
                ("number", "range = -1.0..5.0", "0.47 V", ["Item", "+0.5"], DOWN * 6, "-0.1"),
                ("number", "range = 0..9", "300", ["Item", "9"], DOWN, "8"),
                ("ip", "", "10.0.0.1/24", ["Item", "010.000.000.001/24"], UP, "110.0.0.1/24"),
                ("ip", "", "", ["Item", "000.000.000.000"], UP, "100.0.0.0"),
                ("text", "", "$(x) 'y' ", ["Item"], UP, "$(x) 'y' a"),
                ("secret", "", "abc", ["Item"], LEFT + UP, "abd"),
                ("choice", "choices = printf 'a\\r\\n\\n`b`\\nc;d'", "`b`",
                 ["Item", "  a", "> `b`", "  c;d"], DOWN, "c;d")):
            self.edit(kind, more, value, shown, keys + OK, f"{new}\n")
            self.edit(kind, more, value, shown, OK, "")
            self.edit(kind, more, value, shown, keys + BACK, "")

    def test_a_live_item_restores_only_a_value_that_it_could_set(self):
        self.plug()
        number, choice = "range = 0..99\nlive = yes", "choices = seq 2\nlive = yes"
        for kind, more, value, shown, moved, logged in (
                ("number", number, "38.4 %", "38", "37", "37\n38\n"),
                ("number", number, "n/a", " 0", "99", ""),
                ("choice", choice, "none", "> 1", "  1", "")):
            self.put("state", f"{value}\n")
            self.sh(": >log")
            self.open(setting(kind, more))
            wait_for(lambda: value in self.emu.get("text"), "the menu")
            self.press(OK, "Item", shown)
            self.press(DOWN, "Item", moved)
            self.tap(BACK)
            wait_for(lambda: self.emu.get("text").startswith("> Item"), "the menu")
            self.close()
            self.assertEqual(self.sh("cat log"), logged)

    def test_without_back_and_an_old_value_a_question_is_the_way_out(self):
        self.plug("LK202-25")
        self.put("state", "none\n")
        for kind, more, shown in ("number", "range = 0..9", "0"), ("choice", "choices = echo 0",
                                                                   "> 0"):
            self.open("keys = ,A,B\n" + setting(kind, more), "> Item          none")
            self.press("B", "Item", shown)
            self.press("B", "0?", "> No")
            self.press("B", "> Item          none")
            self.tap("AB")
            self.assertEqual((self.outcome(), self.sh("cat log")), ((0, ""), ""))

    def test_a_switch_takes_a_word_or_else_the_status(self):
        self.plug()
        self.open("".join(f"[{label}]\ntype = switch\nget = {get}\n" for label, get in (
            ("a", "echo ' Yes'; false"), ("b", "echo 0"), ("c", "echo inactive; exit 3"),
            ("d", "no-such-program"))),
            "> a               on", "  b              off", "  c              off",
            "  d                ?")
        self.close()

    def test_a_value_that_is_cut_off_says_so_and_can_be_read_whole(self):
        self.plug("LK162A-4T")
        self.open("keys = A,B,C,D\n[Host]\nget = echo nas\n"
                  "[Address]\nget = echo 192.168.100.100/24",
                  "> Host       nas", "  Address 192.1→")
        self.press("BC", "192.168.100.100/", "24")
        self.tap("DD")
        self.assertEqual(self.outcome(), (0, ""))

    def test_a_question_that_is_cut_off_scrolls_in_its_answer(self):
        self.plug("LK162A-4T")
        self.open("keys = A,B,C,D\n[Erase all the disks]\nrun = true\nconfirm = yes")
        wait_for(lambda: "Erase" in self.emu.get("text"), "the menu")
        self.press("CB", "Erase all the di", "> Yes: Erase all")
        wait_for(lambda: "the disks" in self.emu.get("text"), "the rest of the question")
        self.tap("DD")
        self.assertEqual(self.outcome(), (0, ""))

    def test_a_keypad_without_back_gets_a_row_for_it(self):
        self.plug("LK202-25")
        self.open("keys = ,A,B\n[Sub/One]\nrun = true\n", "> Sub              >", "  Back")
        self.press("B", "Sub", "> One")
        self.press("AB", "> Sub              >")
        self.tap("AB")
        self.assertEqual(self.outcome(), (0, ""))

    def test_a_value_is_kept_up_to_date_and_a_timeout_restores_a_live_one(self):
        self.plug()
        self.put("state", "1\n")
        self.open("timeout = 4\n" + setting("number", "range = 0..9\nlive = yes"),
                  "> Item             1")
        self.put("state", "2\n")
        self.tap(UP)
        self.await_rows("> Item             2")
        self.tap(OK, UP)
        self.assertEqual(self.outcome(), (3, ""))
        self.await_log("3\n2\n")


@on(Port)
class BadCommands(FileMenus):
    def test_a_get_that_hangs_fails_or_floods_spoils_only_its_row(self):
        self.plug()
        self.open("[Hangs]\nget = echo $$ >hung; exec sleep 1000\n[Fails]\nget = echo no; exit 4\n"
                  "[Floods]\nget = cat /dev/zero\n[Fine]\nget = printf 'a\\033[2J\\376b\\nc'\n",
                  "> Hangs", "  Fails            ?", "  Floods           ?", "  Fine           a?b")
        self.press(OK, "Hangs", "...")
        self.press(BACK, "> Hangs")
        self.press(DOWN + OK, "Fails", "Failed (4)", "no")
        self.press(BACK, "  Hangs")
        self.close()
        self.sh("! kill -0 $(cat hung) 2>/dev/null")

    def test_output_and_failures_are_shown_and_scroll(self):
        self.plug()
        self.open("[Count]\nrun = seq 5\n[Fail]\nrun = echo oops >/dev/stderr; exit 1\n"
                  "[Flood]\nrun = yes\n", "> Count")
        self.press(OK, "Count", "1", "2", "3")
        self.press(DOWN * 4, "Count", "3", "4", "5")
        self.press(OK, "> Count")
        self.press(DOWN + OK, "Fail", "Failed (1)", "oops")
        self.press(BACK + DOWN + OK, "Flood", "Failed: too much", "output", "y")
        self.press(BACK, "  Count", "  Fail", "> Flood")
        self.close()

    def test_back_leaves_an_action_to_finish_even_after_the_menu(self):
        self.plug()
        self.sh("rm -f gate; mkfifo gate")
        self.open("[Slow]\nrun = cat gate; echo finished | tee -a log\n", "> Slow")
        self.press(OK, "Slow", "...")
        self.press(BACK, "> Slow           ...")
        self.sh("echo one >gate")
        self.await_rows("> Slow          done")
        self.press(OK, "Slow", "one", "finished")
        self.press(BACK + OK, "Slow", "...")
        self.press(BACK, "> Slow           ...")
        self.close()
        self.sh("echo two >gate")
        self.await_log("finished\nfinished\n")

    def test_a_daemon_that_an_action_starts_lives_on(self):
        self.plug()
        self.open("[Start]\nrun = sleep 1000 & echo $! >daemon; echo started\n", "> Start")
        self.press(OK, "Start", "started")
        self.press(BACK, "> Start")
        self.close()
        self.sh("kill $(cat daemon)")

    def test_a_get_that_began_before_an_action_ended_is_not_believed(self):
        self.plug()
        self.sh("echo old >state")
        self.open("[Change]\nrun = echo new >state\n"
                  "[State]\nget = grep new state || { echo began >log; sleep 9; echo old; }\n")
        self.await_log("began\n")
        self.tap(OK)
        wait_for(lambda: re.search("old|new", self.emu.get("text")), "a value")
        self.assertEqual(self.rows()[1], "  State          new")
        self.close()

    def test_a_live_value_that_cannot_be_set_says_so(self):
        self.plug()
        self.sh("rm -f gate; mkfifo gate; echo 1 >state")
        self.open("".join(f"[{n}]\nrun = cat gate\n" for n in range(8))
                  + setting("number", "range = 0..9\nlive = yes"), "> 0")
        self.addCleanup(self.sh, ": <>gate")
        for n in range(8):
            self.press(OK, str(n), "...")
            self.tap(BACK + DOWN)
        self.press(OK, "Item", "1")
        self.press(UP + OK, "Item", "Too many commands")
        self.tap(BACK)
        self.close()

    def test_a_slow_live_setting_gets_the_last_value(self):
        self.plug()
        self.sh("rm -f gate; mkfifo gate")
        self.open('[N]\ntype = number\nrange = 0..9\nlive = yes\nget = echo 1\n'
                  'set = cat gate; echo "$VALUE" >>log\n', "> N                1")
        self.press(OK + UP, "N", "2")
        self.press(UP * 3, "N", "5")
        self.sh(": >gate")
        self.await_log("2\n")
        self.sh(": >gate")
        self.await_log("2\n5\n")
        self.press(OK, "> N                1")
        self.close()


@on(Port, Attached)
class Pins(FileMenus):
    def test_input_asks_until_the_pin_is_right_and_giving_up_resets_nothing(self):
        self.plug_numeric_keypad()
        self.put("pin", b"\xef\xbb\xbf0042 \r\n")
        self.launch("input --pin pin")
        self.await_rows("PIN")
        self.type("42#", "PIN", "Wrong PIN", "Wait 1 s")
        wait_for(lambda: "^" in self.emu.get("text"), "the next try")
        self.type("1#", "PIN", "Wrong PIN", "Wait 2 s")
        self.type("*")
        self.assertEqual(self.outcome(), (3, ""))

        # The length of this file is the number of wrong tries.
        tries = f"{'/run' if self.driver else 'run'}/mtxorb/pins/*"
        self.sh(f"cp -p {tries} then; printf 12345678 >>$(echo {tries}); touch -r then {tries}")
        self.launch("input --pin pin --title Door")
        wait_for(lambda: re.search(r"Door.*Wrong PIN.*Wait 5\d\d s", self.emu.get("text")),
                 "a wait")
        self.type("0042#*")
        self.assertEqual(self.outcome(), (3, ""))

        self.sh(f"rm {tries}")
        self.launch("input --pin pin")
        self.await_rows("PIN")
        self.type("0042#")
        self.assertEqual(self.outcome(), (0, ""))
        self.assertEqual(self.sh("cat errors"), "")

    def test_a_pin_guards_all_inside_a_submenu_and_shares_the_wait_with_input(self):
        self.plug_numeric_keypad()
        self.put("pin", "7\n")
        self.open("[Admin]\npin = pin\n[Admin/Key]\nget = echo get >>log; echo k\npin = pin\n"
                  "[Seen]\nget = echo seen >>log; echo s\npin = pin\n",
                  "> Admin            >", "  Seen")
        self.type("#", "PIN")
        self.type("8#", "PIN", "Wrong PIN")
        self.assertEqual(self.sh(f"cat {'/run' if self.driver else 'run'}/mtxorb/pins/* | wc -c"),
                         "1\n")
        wait_for(lambda: "^" in self.emu.get("text"), "the next try")
        self.assertEqual(self.sh("cat log"), "")
        self.type("7#", "Admin", "> Key              k")
        self.type("*#", "PIN")
        self.type("**")
        self.assertEqual(self.outcome(), (0, ""))
        self.assertEqual(set(self.sh("cat log").split()), {"get"})


GOOD = "[A]\nrun = true\n"


@on(Port)
class Files(FileMenus):
    def test_a_mistake_is_named_with_its_line_before_anything_is_sent(self):
        self.plug()
        for text, words in (
                ("", "there is no item"), (GOOD + "[B]", "menu:3: B: give run, get or set"),
                (GOOD + "rnu = x", "menu:3: key: 'rnu' is not one of"),
                (GOOD + "title = x", "menu:3: title belongs before"),
                ("run = x\n" + GOOD, "menu:1: run belongs below"),
                (GOOD + "Run = x", "menu:3: Run was already set on line 2"),
                (GOOD + "[a]\nrun = x", "menu:3: this item was already on line 1"),
                (GOOD + "[A/B]\nrun = x", "menu:2: A is a submenu"),
                (GOOD + "[B//C]", "menu:3: a label is empty"), (GOOD + "get =", "needs a value"),
                (GOOD + "confirm = maybe", "menu:3: confirm: 'maybe'"),
                ('[A]\nrun = "systemctl reboot" ; why', "menu:2: a command is the rest of its"),
                ("[A]\nset = x", "menu:2: A: set needs a type"),
                ("[A]\nset = x\ntype = number", "menu:3: A: a number needs a range"),
                ("[A]\nset = x\ntype = number\nrange = 1-5", "menu:4: range: '1-5' is not"),
                ("[A]\nset = x\ntype = number\nrange = 1..5\nstep = 0.5", "menu:5: step: '0.5'"),
                (setting("ip", "live = yes"), "only a number or a choice can be live"),
                (setting("choice", "choices = x\nlive = 1\nconfirm = 1"), "before confirm has"),
                ("keys = A,B\n" + GOOD, "menu:1: give three or four keys"),
                ("open = nokey\n" + GOOD, "menu:1: 'nokey' is not a key"),
                ("timeout = soon\n" + GOOD, "menu:1: timeout: 'soon'"),
                ("[" + "a/" * 8 + "a]", "at most 8 levels"),
                (GOOD + "pin = no-such-file", "no-such-file: No such file"),
                (GOOD + "pin = menu", "must hold a PIN"),
                ("[Grün]\nrun = x".encode("latin-1"), "iconv -f CP1252"),
                (GOOD.encode("utf-16"), "iconv -f UTF-16"),
                ("".join(f"[{n}]\nrun = x\n" for n in range(3000)), "menu:4001: a menu has at")):
            self.put("menu", text)
            self.refused("menu --file menu", words)
        self.expect(rx_bytes=0)

    def test_a_dry_run_warns_of_a_missing_pin(self):
        self.put("menu", GOOD + "pin = 1234")
        self.refused("menu --dry-run --file menu", "menu:3: pin: there is no file ./1234", 0)

    def test_a_file_reads_the_same_however_it_was_typed(self):
        clean = ("title = Rack #4\nkeys = A,B,C\n[Net/Speed]\ntype = number\nrange = 0..9\n"
                 "live = yes\nget = a; b # c\nset = \"$x\" y\n[Net/Up]\nrun = z\n")
        self.put("menu", clean)
        tree = self.sh("mtxorbctl menu --dry-run --file menu")
        self.assertEqual(tree, 'title = Rack #4\nkeys = A,B,C\nNet/\n  Speed\n    get = a; b # c\n'
                               '    set = "$x" y\n    type = number\n    range = 0..9\n'
                               '    live = yes\n  Up\n    run = z\n')
        for text in (clean.replace("\n", "\r\n"), clean.replace("\n", "\r"), "\ufeff" + clean,
                     clean.replace("\n", " \t\n\n  "), clean.replace(" = ", "\u00a0=\u00a0"),
                     clean.replace(" = ", ": "),
                     'TITLE = "Rack #4" ; x\nKeys = A,B,C # x\n; x\n[ Net / Speed ] # x\n'
                     'Type = "Number"\nRANGE=0..9;x\nLive = TRUE\nGET = a; b # c\n'
                     'Set = "$x" y\n[NET/Up]\nrun = z', clean.replace("#4", "#4 # comment")):
            self.put("menu", text)
            self.assertEqual(self.sh("mtxorbctl menu --dry-run --file menu"), tree, text)

    def test_a_thousand_items_work_in_32_megabytes(self):
        self.plug()
        self.sh("""for n in $(seq 1000); do
                       printf '[Item %d]\\ntype = number\\nrange = 0..9999\\nget = echo %d\\n' $n $n
                       echo 'set = echo "$VALUE" >>log'
                   done >menu""")
        self.start_command(f"prlimit --as={32 << 20} mtxorbctl {self.options} menu --file menu "
                           f"--keys ,{DOWN},{OK},{BACK}")
        self.await_rows("> Item 1           1")
        for _ in range(10):
            self.tap(DOWN * 99)
            self.emu.settle()
        self.press(DOWN * 9, "  Item 997       997", "  Item 998       998", "  Item 999       999",
                   "> Item 1000     1000")
        self.close()


@on(Attached)
class Waiting(FileMenus):
    def await_listening(self):
        wait_for(lambda: "anon_inode:" in self.sh("ls -l /proc/$(cat pid)/fd | grep mtxorb"
                                                  " || true"), "the menu to listen")

    def test_it_opens_at_its_key_again_and_again_and_after_a_replug(self):
        self.plug()
        self.ctl("print shared")
        self.sh("mkdir -p /etc/menus")
        self.put("/etc/menus/menu", "[Model]\nget = mtxorbctl get model\n")
        self.launch("menu --file /etc/menus/menu --wait")
        for replug in False, False, True:
            if replug:
                self.sh("mtxorbctl detach; while [ -e /dev/mtxorb0 ]; do sleep 0.01; done")
                self.connect()
                self.ctl("print shared")
            self.await_listening()
            self.press(OK + MENU, "> Model  LK204-7T-1U")
            self.press(BACK, "shared")

    def test_a_value_that_waits_for_a_slow_set_is_set_after_the_menu_has_closed(self):
        self.plug()
        self.ctl("print shared")
        self.sh("mkdir -p /etc/menus; rm -f gate; mkfifo gate")
        self.put("/etc/menus/menu", '[N]\ntype = number\nrange = 0..9\nlive = yes\nget = echo 1\n'
                                    'set = cat gate; echo "$VALUE" >>log\n')
        self.launch("menu --file /etc/menus/menu --wait")
        self.await_listening()
        self.press(MENU, "> N                1")
        self.press(OK + UP, "N", "2")
        self.press(BACK, "N", "...")
        self.press(BACK + BACK, "shared")
        for logged in "2\n", "2\n1\n":
            self.sh("timeout 30 sh -c ': >gate'")
            self.await_log(logged)

    def test_as_root_it_refuses_a_file_that_others_can_write(self):
        self.plug()
        self.sh("mkdir -p /etc/menus")
        for harm in "chmod g+w menu", "chown nobody menu", "chmod o+w .", "chmod o+w pin":
            self.put("/etc/menus/menu", GOOD + "pin = pin")
            self.sh(f"cd /etc/menus; echo 1 >pin; chown 0 menu; chmod 755 . menu pin; {harm}")
            self.refused("menu --file /etc/menus/menu --wait", "others than root can write")

        # Whoever can replace a link on the way chooses the PIN.
        self.put("/etc/menus/menu", GOOD + "pin = open/link")
        self.sh("cd /etc/menus; chmod 600 pin; mkdir -m 777 open; ln -s ../pin open/link")
        self.refused("menu --file /etc/menus/menu --wait", "can write to /etc/menus/open")
        self.sh("cd /etc/menus; chmod 1775 open; chown -h nobody open/link")
        self.refused("menu --file /etc/menus/menu --wait", "can write to /etc/menus/open/link")
        self.sh("rm -r /etc/menus")
