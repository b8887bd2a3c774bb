# SPDX-License-Identifier: GPL-2.0
"""
Walks random menu files with random keys. A seed chooses the file, the keypad, the panel and the
keys. MENU_SEEDS=100-199 in the environment walks other seeds than the usual ones.

Each command that changes something writes to a log and prints "ran". So every step ends in a
screen that the walk can wait for, and no key depends on how fast the tool is.
"""

import contextlib
import ipaddress
import json
import os
import random
import re
import subprocess
import tempfile
from decimal import Decimal
from pathlib import Path

from rig.emulator import wait_for
from rig.host import BUILD
from ways import Port, on

# No panel with keys has only one row.
PANELS = "LK082-12", "LK404-25", "LK162-12", "LK204-25", "LK402-25", "VK246-25", "LK202-25"

# Each of these panels has the rows of keys ABC, FGH, KLM and PQR. A keypad is a keymap, a line for
# the file, and the letters of up, down, OK, back, left, right and the digits from 1. A blank is a
# missing key.
KEYPADS = {
    "seven keys": ("KEY_UP,KEY_DOWN,KEY_OK KEY_BACK,KEY_LEFT,KEY_RIGHT KEY_MENU", "", "ABCFGH"),
    "digits": ("AB# *CD 123 456", "", "ABCFGHKLMPQR"),
    "four keys": ("-", "keys = A,B,C,F", "ABCF  "),
    "next, OK and back": ("-", "keys = ,A,B,C", " ABC  "),
    "three keys": ("-", "keys = A,B,C", "ABC   "),
}

# A piece of text, and how it shows. A shell that obeyed one would make the file "obeyed".
PIECES = [(piece, piece) for piece in (
    "$(>obeyed)", "`>obeyed`", "';>obeyed;'", '";>obeyed;"', "'", '"', "%s%n", "$VALUE", "*", "a b")
] + [("\033[2J", ""), ("\033[Lx0y0;", ""), ("\033[L+", ""), ("\f", "?"), ("\b", "?")]

# This byte begins a command to the panel. It is not UTF-8, so only a command can print it.
COMMAND_BYTE = "\udcfeX", "?X"

KINDS = "run", "fact", "switch", "number", "choice", "ip", "text", "secret"
PINS = {"pin1": "12", "pin2": "31"}


def encoded(text):
    return text.encode(errors="surrogateescape")


class Item:
    """A submenu has children. @value is what get always prints, or None if there is no get."""

    def __init__(self, dice, number, parent):
        self.dice, self.parent, self.children = dice, parent, []
        # The name tells the items apart in the four cells that a label always has.
        self.name = f"i{number:02}"
        self.label, self.shown = self.text(self.name)
        self.pin = dice.choice([*PINS, *[None] * 5])
        self.kind = self.value = self.shown_value = None
        self.confirm = self.live = False
        self.fields = {}

    def text(self, start, *more):
        pieces = [(start, start), *self.dice.sample([*PIECES, *more], self.dice.randint(0, 2))]
        return tuple("".join(part) for part in zip(*pieces))

    def make_number(self):
        dice = self.dice
        self.unit = Decimal(10) ** -dice.randint(0, 2)
        least, span = dice.choice([-300, -5, 0, 0, 7]), dice.choice([0, 1, 9, 255])
        self.least, self.most = least * self.unit, (least + span) * self.unit
        self.fields["range"] = f"{self.least}..{self.most}"
        if dice.random() < 0.3:
            self.fields["step"] = dice.randint(1, 7) * self.unit
        self.old = str((least + dice.randint(0, span)) * self.unit)
        self.value = self.old + dice.choice(["", " V"])
        if dice.random() < 0.2:
            self.value, self.old = "n/a", None

    def make_leaf(self, kind):
        """@old becomes the valid value that set would need to change nothing, if there is one."""
        dice, self.kind = self.dice, kind
        if kind == "number":
            self.make_number()
        elif kind == "choice":
            self.choices = [self.text(f"c{n}", COMMAND_BYTE) for n in range(dice.randint(1, 5))]
            self.value, self.shown_value = dice.choice([*self.choices, ("none", "none")])
            self.old = None if self.value == "none" or "\udcfe" in self.value else self.value
            self.fields["choices"] = f"cat {self.name}.choices"
        elif kind == "switch":
            self.old = self.value = dice.choice(["on", "off"])
        elif kind == "ip":
            self.old = self.value = (str(ipaddress.IPv4Address(dice.getrandbits(32)))
                                     + dice.choice(["", "/24"]))
        elif kind == "fact":
            self.value, self.shown_value = self.text("val", COMMAND_BYTE)
        elif kind != "run":
            self.old = self.value = "txt" + dice.choice([a for a, b in PIECES if a == b])
        self.shown_value = self.shown_value or self.value

        if self.value:
            self.fields["get"] = f": >{self.name}.got; cat {self.name}.value"
        if kind != "fact":
            self.fields["run" if kind == "run" else "set"] = (
                f"printf '%s\\0' \"{self.name} $VALUE\" >>log; echo ran")
            self.live = kind in ("number", "choice") and dice.random() < 0.5
            self.confirm = not self.live and dice.random() < 0.5
            self.fields.update(live=self.live, confirm=self.confirm)
        if kind not in ("run", "fact"):
            self.fields["type"] = kind

    def path(self):
        return [*self.parent.path(), self] if self.parent else []

    def is_locked(self):
        return self.pin and self.pin not in [above.pin for above in self.path()[:-1]]

    def guards(self):
        return {item for item in self.path() if item.is_locked()}

    def write(self, directory):
        """Writes the files that the item's commands print, and returns its part of the menu."""
        if self.value:
            (directory / f"{self.name}.value").write_bytes(encoded(self.value + "\n"))
        if self.kind == "choice":
            (directory / f"{self.name}.choices").write_bytes(
                encoded("\n".join(choice for choice, _ in self.choices)))
        fields = {**self.fields, **({"pin": self.pin} if self.pin else {})}
        return (f"[{'/'.join(item.label for item in self.path())}]\n"
                + "".join(f"{name} = {value}\n" for name, value in fields.items()))

    def takes(self, value):
        if self.kind == "number":
            return (self.least <= Decimal(value) <= self.most
                    and value == str(Decimal(value).quantize(self.unit) + 0))
        if self.kind == "choice":
            return value in dict(self.choices)
        if self.kind == "ip":
            return bool(ipaddress.IPv4Interface(value)) and ("/" in value) == ("/" in self.value)
        if self.kind == "switch":
            return value == {"on": "off", "off": "on"}[self.value]
        return not value if self.kind == "run" else value.isprintable()


def random_menu(dice):
    """Returns the top level, and all items."""
    top = Item(dice, 0, None)
    items, submenus = [], [top]
    for kind in dice.sample(KINDS, 6):
        parent = dice.choice(submenus)
        while True:
            item = Item(dice, len(items) + 1, parent)
            items.append(item)
            parent.children.append(item)
            if dice.random() > 0.25 or len(item.path()) == 8:
                break
            submenus.append(parent := item)
        item.make_leaf(kind)
    return top, items


class Walk:
    def __init__(self, test, seed, directory):
        self.test, self.emu, self.directory = test, test.emu, directory
        self.dice = random.Random(seed)
        self.panel = PANELS[seed % len(PANELS)]
        self.keypad = list(KEYPADS)[seed % len(KEYPADS)]
        self.keymap, self.keys_line, letters = KEYPADS[self.keypad]
        self.up, self.down, self.ok, self.back, self.left, self.right = map(str.strip, letters[:6])
        self.digits = letters[6:]
        self.top, self.items = random_menu(self.dice)
        self.unlocked = set()
        self.logged = 0
        self.rows, self.has_cursor, self.tapped = [], False, ""

    @contextlib.contextmanager
    def running(self):
        """The tool gets a /run of its own, where it counts the wrong PINs."""
        files = {**PINS, "log": "", "conf": f'[default]\nkeymap = "{self.keymap}"\n',
                 "menu": f"timeout = 1000\n{self.keys_line}\n"
                         + "".join(item.write(self.directory) for item in self.items)}
        for name, text in files.items():
            (self.directory / name).write_text(text)
        (self.directory / "run").mkdir()
        self.test.plug(f"{self.panel} speed=115200")
        self.columns = int(self.emu.get("columns"))
        with subprocess.Popen(["unshare", "-rm", "sh", "-c", 'mount --bind run /run; exec "$@"',
                               "sh", BUILD / "mtxorbctl", "--config", "conf", "--port",
                               self.emu.pty, "--speed", "115200", "menu", "--file", "menu"],
                              cwd=self.directory, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT) as self.tool:
            try:
                yield
                self.test.assertEqual((self.tool.communicate(timeout=30)[0], self.tool.wait()),
                                      (b"", 0))
            finally:
                self.tool.kill()

    def tap(self, keys):
        self.tapped += keys
        self.test.tap(keys)

    def see(self, what, condition):
        def holds():
            if self.tool.poll() is not None:
                self.test.fail(f"the tool has ended before {what}: {self.tool.stdout.read()}")
            state = json.loads(self.emu.do("dump"))
            self.rows = [row.rstrip() for row in state["text"].split("|")]
            self.has_cursor = state["underline"]
            return condition()

        wait_for(holds, what)

    def shows(self, start):
        start = start[:self.columns].rstrip()
        return not self.has_cursor and any(row.startswith(start) for row in self.rows)

    def see_row(self, start):
        self.see(repr(start), lambda: self.shows(start))

    def shows_editor(self, pattern):
        return self.has_cursor and re.match(pattern, self.rows[1])

    def row_of(self, item):
        """Returns the whole row if it fits, or else its start."""
        right = ">" if item.children else item.shown_value or ""
        if not item.children and (item.kind == "secret" or item.is_locked()):
            right = ""
        room = self.columns - len(item.shown) - 2
        return f"> {item.shown}{right:>{room}}" if len(right) < room else f"> {item.name}"

    def move(self, rows, current, wanted):
        """Moves the mark of a list, with detours."""
        self.see_row(rows[current])
        while current != wanted or self.dice.random() < 0.15:
            goes_up = self.up and (wanted < current) != (self.dice.random() < 0.15)
            self.tap(self.up if goes_up else self.down)
            current += -1 if goes_up else 1
            current = max(0, min(current, len(rows) - 1)) if self.up else current % len(rows)
            self.see_row(rows[current])

    def take_log(self):
        """Returns the items and values of the commands that have run since the last call."""
        entries = (self.directory / "log").read_bytes().split(b"\0")[self.logged:-1]
        self.logged += len(entries)
        items = {item.name: item for item in self.items}
        ran = [(items[entry[:3].decode()], entry[4:].decode(errors="surrogateescape"))
               for entry in entries]
        for item, value in ran:
            self.test.assertTrue(item.takes(value), f"{item.name} was given {value!r}")
        for item in self.items:
            if (self.directory / f"{item.name}.got").exists():
                self.test.assertFalse(item.guards() - self.unlocked,
                                      f"{item.name}'s get ran without its PIN")
        self.test.assertFalse((self.directory / "obeyed").exists(), "a text ran as a command")
        return ran

    def type_pin(self, pin):
        """Types two digits. Only OK is then missing."""
        self.see("the PIN's editor", lambda: self.shows_editor(r"[^ *.]$"))
        for digit in map(int, pin):
            self.tap(self.digits[digit - 1] if self.digits else
                     self.down * (10 - digit) + (self.right or self.ok))
        self.see("two stars", lambda: self.shows_editor(r"\*\*[^*0-9]$"))

    def fail_pin(self, item):
        self.tap(self.ok)
        # The other file's PIN is as wrong as any.
        self.type_pin(self.dice.choice([pin for pin in (*PINS.values(), "44")
                                        if pin != PINS[item.pin]]))
        self.tap(self.ok)
        self.see("the wait, or the next try",
                 lambda: self.shows("Wrong") or self.shows_editor(r"[^ *.]$"))
        self.tap(self.back or self.ok)
        self.see_row(self.row_of(item))
        self.test.assertEqual(self.take_log(), [])
        for tries in self.directory.glob("run/mtxorb/pins/*"):
            tries.unlink()

    def enter(self, item):
        self.tap(self.dice.choice(self.ok + self.right))
        if item.is_locked():
            self.type_pin(PINS[item.pin])
            self.take_log()
            self.unlocked.add(item)
            self.tap(self.ok)

    def random_keys(self, keys, most):
        return "".join(self.dice.choices(keys, k=self.dice.randint(0, most)))

    def edit(self, item, accepts):
        """Presses keys that cannot end the editor, and then exactly those that do."""
        starts = {"text": r".*[^.]", "secret": r"\*\*\*"}
        self.see("the editor", lambda: self.shows_editor(starts.get(item.kind, r"[-+ ]*\d"))
                 and not self.shows_editor(r"\*\*[^*]?$"))
        changes = self.up + self.down
        if self.left:
            keys = self.random_keys(changes * 2 + self.left + self.right + self.digits, 12)
            # Back erases on a numeric keypad, except in the first place.
            self.tap(keys + self.left * (1 if accepts and item.kind != "ip" else 28))
            self.tap(self.ok if accepts else self.back)
            return

        # Here OK and back move the mark, and end the editor at the last and the first place.
        if item.kind == "number":
            places = max(len(str(int(abs(end) / item.unit))) for end in
                         (item.least, item.most, Decimal(1)))
            self.tap(self.random_keys(changes, 6))
            places = 1 if "step" in item.fields else places
        elif item.kind == "ip":
            places = 14 if "/" in item.value else 12
            self.tap(self.ok.join(self.random_keys(changes, 1) for _ in range(places)))
        else:
            added = self.dice.randint(0, 2)
            self.tap("" if self.back else self.ok * len(item.value))
            for _ in range(added):
                self.tap(self.dice.choice(changes) * self.dice.randint(1, 24) + self.ok)
            places = len(item.value) + added + 1
        self.tap(self.ok if accepts else self.back * places)

    def choose(self, item, accepts):
        """Returns the choice at the mark."""
        choices = [choice for choice, _ in item.choices]
        wanted = self.dice.randrange(len(choices))
        self.move([f"> {shown}" for _, shown in item.choices],
                  choices.index(item.old) if item.old else 0, wanted)
        self.tap(self.ok if accepts else self.back)
        return choices[wanted]

    def answer(self, yes):
        self.see_row("> No")
        self.test.assertEqual(self.take_log(), [], "this ran before its question")
        if not yes and self.back and self.dice.random() < 0.5:
            self.move(["> No", "> Yes"], 0, self.dice.randint(0, 1))
            self.tap(self.back)
        else:
            self.move(["> No", "> Yes"], 0, int(yes))
            self.tap(self.ok)

    def use(self, item, accepts):
        """Leads from the item's row back to that row, and checks what has run."""
        self.enter(item)
        if item.kind == "fact":
            # A row ends after a word, or else at the screen's edge.
            self.see_row(item.shown_value.split()[0])
            self.tap(self.back or self.ok)
            self.see_row(self.row_of(item))
            return

        # A refusal comes either in the editor or at the question.
        asks = item.confirm or (item.kind != "run" and not item.old and not self.back)
        has_editor = item.kind not in ("run", "switch")
        ends_with_ok = accepts or not (has_editor and self.back) or (asks and
                                                                     self.dice.random() < 0.5)
        chosen = None
        if item.kind == "choice":
            chosen = self.choose(item, ends_with_ok)
        elif has_editor:
            self.edit(item, ends_with_ok)

        # Only an editor can leave the value as it was, and go straight back to the menu.
        self.see("a question, a result or the menu", lambda: self.shows("> No")
                 or self.shows("ran") or (has_editor and self.shows(f"> {item.name}")))
        was_asked = self.shows("> No")
        if was_asked:
            self.test.assertTrue(asks and ends_with_ok, "a needless question")
            self.answer(accepts)
            self.see_row("ran" if accepts else f"> {item.name}")
        has_run = self.shows("ran")
        ran = self.take_log()
        if has_run:
            self.tap(self.dice.choice(self.back + self.ok))
        self.see_row(self.row_of(item))

        values = [value for _, value in ran]
        self.test.assertEqual({other for other, _ in ran}, {item} if has_run else set())
        if item.live and item.old:
            if not ends_with_ok:
                self.test.assertIn(values[-1:], ([], [item.old]), "back has not restored it")
        elif has_run:
            self.test.assertTrue(ends_with_ok, "this ran after back")
            self.test.assertEqual(was_asked, asks, "this ran without its question")
            self.test.assertEqual(len(values), 1)
        if chosen and accepts:
            self.test.assertEqual(values[-1] if values else item.old, chosen)

    def visit(self, submenu):
        """Uses every item, in a random order, and leaves the submenu."""
        rows = [self.row_of(item) for item in submenu.children] + ["> Back"] * (not self.back)
        current = 0
        for item in self.dice.sample(submenu.children, len(submenu.children)):
            self.move(rows, current, current := submenu.children.index(item))
            if item.is_locked() and self.dice.random() < 0.6:
                self.fail_pin(item)
            if item.children:
                self.enter(item)
                self.visit(item)
                continue
            if self.dice.random() < 0.6:
                self.use(item, accepts=False)
            self.use(item, accepts=True)

        self.move(rows, current, current if self.back else len(rows) - 1)
        self.test.assertEqual(self.take_log(), [])
        if submenu is self.top and self.back:
            self.hammer()
        else:
            self.tap(self.dice.choice(self.back + self.left or self.ok))

    def hammer(self):
        """
        Presses any keys without looking, and then back until the menu ends. Where they lead depends
        on the tool's speed, but what is checked holds wherever that is.
        """
        for name in PINS:
            (self.directory / name).write_text("9" * 99)
        keys = self.up + self.down * 3 + self.ok * 3 + self.right + self.digits
        self.tap(self.random_keys(keys, 60))
        wait_for(lambda: self.tool.poll() is not None or self.test.tap(self.back * 4),
                 "back to lead out")
        for item, _ in self.take_log():
            self.test.assertFalse(item.guards(), f"{item.name} ran without its PIN")


@on(Port)
class RandomMenus:
    def test_each_item_is_reached_and_nothing_runs_that_was_not_asked_for(self):
        first, _, last = os.environ.get("MENU_SEEDS", "0-4").partition("-")
        for seed in range(int(first), int(last or first) + 1):
            with tempfile.TemporaryDirectory(prefix="mtxorb-") as directory:
                walk = Walk(self, seed, Path(directory))
                try:
                    with walk.running():
                        walk.visit(walk.top)
                    self.expect(violation="", eeprom_writes=0)
                except Exception as error:
                    raise AssertionError(
                        f"MENU_SEEDS={seed}: {walk.panel} with {walk.keypad} shows {walk.rows} "
                        f"after the keys {walk.tapped}\n{Path(directory, 'menu').read_text()!r}"
                    ) from error
