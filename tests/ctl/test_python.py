# SPDX-License-Identifier: GPL-2.0
"""The Python module against the driver. tests/system has asyncio, pip and the manual's page."""

from rig.emulator import wait_for
from test_outages import Replugging
from test_sharing import BACK, DOWN, OK, UP
from ways import Attached, on

# Runs each line from the FIFO, and prints its value or its exception.
SERVER = """import mtxorb, select
panel = mtxorb.Panel()
while True:
    for line in open("orders", encoding="utf-8"):
        try:
            print(repr(eval(line)), flush=True)
        except (OSError, ValueError) as error:
            print(f"{type(error).__name__}: {error}", flush=True)
"""


@on(Attached)
class Module(Replugging):
    def setUp(self):
        super().setUp()
        self.put("server.py", SERVER)
        self.sh("rm -f orders; mkfifo orders")
        self.answers = 0

    def serve(self, before=""):
        self.start_command(f"{before} python3 server.py", "py.pid", "py.end", ">py.out 2>&1")
        self.names = {"py"}

    def order(self, expression):
        self.put("order", expression + "\n")
        self.sh("timeout 60 sh -c 'cat order >orders' || cat py.out >&2")

    def answer(self):
        self.answers += 1
        wait_for(lambda: self.sh("cat py.out").count("\n") >= self.answers, "an answer")
        return self.sh("cat py.out").splitlines()[self.answers - 1]

    def do(self, expression):
        self.order(expression)
        return self.answer()

    def test_text_fields_bars_and_leds(self):
        self.serve()
        self.assertEqual(self.do("panel.model, panel.columns, panel.rows"),
                         "('LK204-7T-1U', 20, 4)")
        self.ctl("set encoding latin1")
        self.do(r"panel.show('Grüne\r\n\033[2J\f' + 'x' * 30 + '\n\ny\nz'), panel.led(2, 'red')")
        self.await_rows("Grüne", "?[2J?" + "x" * 15, "", "y")
        self.await_leds("off red off")
        self.do("panel.field(3, 2, 9.5, 5, 'right'), panel.bar(11, 3, 50)")
        self.await_rows("Grüne", "?[  9.5" + "x" * 13, " " * 10 + "█" * 5, "y")

        self.do("panel.field(1, 1, '0123456789', 4, scroll=True)")
        self.await_rows("6789e")
        self.do("panel.show('still', 'centre')")
        self.assertEqual(self.do("panel._link.scrollers"), "{}")
        self.await_rows("       still", "", "", "")
        for wrong in ("field(21, 1, 'x')", "bar(1, 1, 5, 21)", "led(4, 'red')", "screen(0)",
                      "show('', 'up')", "set('contrast', 256)", "pulse(1, 0)", "menu('ab')"):
            self.assertRegex(self.do(f"panel.{wrong}"), "^ValueError: ")

    def test_keys_go_to_the_panel_or_to_its_screen_and_select_sees_them(self):
        self.serve()
        self.assertEqual(self.do("panel.read_key(0)"), "None")
        self.tap(UP)
        self.assertEqual(self.do("select.select([panel], [], [])[0] == [panel]"), "True")
        self.assertEqual(self.do("panel.read_key(0).name, panel.read_key(60, ('up',))"),
                         "('KEY_UP', Key(letter='B', name='KEY_UP', state='up', code=103))")

        self.do("(screen := panel.screen(60, secret=True)).show('PIN'), screen.led(1, 'green')")
        self.await_rows("PIN")
        self.await_leds("green off off")
        self.assertEqual(self.sh("cat /dev/mtxorb0").split(), [])
        self.tap(DOWN)
        self.assertEqual(self.do("screen.read_key().letter, panel.read_key(0)"), "('H', None)")
        self.do("screen.close()")
        self.await_rows("")
        self.await_leds("off off off")
        self.assertIn("has been closed", self.do("screen.show('x')"))
        self.assertIn("keys=True", self.do("panel.screen().read_key()"))

    def test_dialogs_and_alerts_cover_the_programs_own_screen(self):
        self.serve()
        self.do("panel.screen(90).show('own')")
        self.order("panel.menu(['--a', '$(b)', '--a'], title='-t', default='$(b)')")
        self.await_rows("-t", "  --a", "> $(b)")
        self.tap(OK)
        self.assertEqual(self.answer(), "'$(b)'")
        self.order("panel.input(number='0.0..5.0', default=2.5, step=0.5), panel.menu(['x'])")
        self.await_rows("2.5")
        self.tap(UP, OK)
        self.await_rows("> x")
        self.tap(BACK)
        self.assertEqual(self.answer(), "('3.0', None)")

        self.put("pin", "0\n")
        self.order("panel.pin('pin')")
        self.await_rows("PIN")
        self.tap(UP, OK)
        self.assertEqual(self.answer(), "True")

        self.do("panel.alert('-hot', name='t', leds={1: 'red'})")
        self.await_rows("-hot")
        self.await_leds("red off off")
        self.do("panel.clear_alert('t')")
        self.await_rows("own")
        self.assertEqual(self.do("panel.set('contrast', 9), panel.get('contrast')"), "(None, '9')")

    def test_outputs_and_what_a_model_lacks(self):
        self.plug("LK202-25")
        self.serve()
        self.assertEqual(self.do("panel.pulse(1, 0.05), panel.output(2, True)"), "(None, None)")
        self.expect(gpos="010000", gpo_edges="2 1 0 0 0 0")
        self.assertRegex(self.do("panel.led(1, 'red')"), "^Error: .*LED 1: this model does not")
        self.assertRegex(self.do("panel.output(7, True)"), "^Error: .*output 7: .*that number")
        self.ctl("lock display")
        self.assertRegex(self.do("panel.show('x')"), "^Error: .*mtxorbctl unlock")
        self.ctl("unlock")

    def test_a_program_goes_on_after_a_replug(self):
        self.serve()
        self.do("panel.show('shared'), panel.led(2, 'green'), (fd := panel.fileno())")
        self.do("(screen := panel.screen(keys=True)).show('own')")
        self.await_rows("own")
        self.unplug()
        self.assertEqual(self.do("screen.field(1, 2, 'meanwhile')"), "None")
        self.assertRegex(self.do("panel.pulse(1, 1)"), "^Error: .*output 1")
        self.order("screen.read_key().name, panel.fileno() == fd")
        self.connect()
        self.await_rows("own", "meanwhile")
        self.await_leds("off green off")
        self.tap(OK)
        self.assertEqual(self.answer(), "('KEY_OK', True)")
        self.do("screen.close()")
        self.await_rows("shared", "")

    def test_inside_mtxorbctl_screen_it_draws_on_top(self):
        self.ctl("print below")
        self.serve("mtxorbctl screen")
        self.order("panel.show('inside')")
        self.await_rows("inside")
        self.signal("py", "TERM")
        self.await_rows("below")
