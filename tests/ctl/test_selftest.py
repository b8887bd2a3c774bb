# SPDX-License-Identifier: GPL-2.0
"""mtxorbctl selftest, with the test as the owner who looks at the panel."""

import json
import re

from rig.emulator import wait_for
from ways import Attached, Bus, Port, on

PROMPT = "Enter to skip: "

OTHERS = {"scroll": "lazy", "glyph-cursor": "moves", "backspace": "erases", "line-feed": "down",
          "form-feed": "stays", "return": "newline", "hbar-clears": "yes", "rom": "european",
          "led-polarity": "inverted", "key-more-bit": "no", "w1-write-reply": "no",
          "clear": "stays", "scroll-row": "kept", "vbar-clears": "no", "glyph-change": "stale",
          "cursor-back": "miscounts", "relight": "both", "cursor-commands": "clear",
          "keypad-relight": "on", "keypad-off": "follows", "unfinished-command": "expires"}
THIRD = {"line-feed": "blanks", "relight": "either", "cursor-commands": "blank",
         "keypad-relight": "brightness"}
USUAL = {"scroll": "eager", "glyph-cursor": "stays", "backspace": "moves", "line-feed": "newline",
         "form-feed": "homes", "return": "start", "hbar-clears": "no", "rom": "japanese",
         "led-polarity": "normal", "key-more-bit": "yes", "w1-write-reply": "yes",
         "clear": "homes", "scroll-row": "blank", "vbar-clears": "yes", "glyph-change": "shows",
         "cursor-back": "counts", "relight": "on", "cursor-commands": "work",
         "keypad-relight": "either", "keypad-off": "separate", "unfinished-command": "waits"}
HARSH = {"cursor-back": "miscounts", "relight": "both", "cursor-commands": "clear",
         "glyph-cursor": "moves", "hbar-clears": "yes", "key-more-bit": "no", "text": "works"}


class Owner:
    def look(self, question):
        state, rows = self.state(), self.rows()
        if "two rows" in question:
            rows = [re.sub("[\ue000-\ue007]", "#", row).replace(" ", "_") for row in rows[:2]]
            return " / ".join(rows).removesuffix(" / ")
        if "What does the screen show" in question:
            return "a yen sign" if rows[0] == "¥" else "a backslash"
        if "left on the screen" in question:
            return {"ABX": "ABX", "AB    X": "AB, a gap and X"}.get(rows[0], "only X")
        if corner := re.search(r"Is (?:there )?(.*) in the top left corner", question):
            return "yes" if rows[0][:1] == corner[1].replace("a block", "\ue000") else "no"
        if "top LED" in question:
            return state["leds"].split()[0].replace("off", "dark")
        for words, holds in (("ABX", rows[0] == "ABX"), ("TOP", rows[0] == "TOP"),
                             ("Y alone", rows[-1] == "Y"),
                             ("backlight", state["backlight"]), ("lit", state["keypad_light"])):
            if words in question:
                return "yes" if holds else "no"
        if "Press four" in question:
            for letter in "ABCD":
                self.emu.do(f"tap {letter}")
        if again := re.search(r"only key (\d)", question):
            self.emu.do(f"tap {'ABCD'[int(again[1]) - 1]}")
        return "done"

    def report(self, readings, *requests):
        self.plug("LK204-7T-1U", *requests,
                  *(f"reading {name} {value}" for name, value in readings.items()))
        self.sh("rm -f answers; mkfifo answers")
        self.start("selftest <>answers", "stores nothing")
        for asked in range(1, 99):
            wait_for(lambda: (said := self.sh("cat errors")).count(PROMPT) == asked
                     or "Paste this" in said, "a question")
            question = self.sh("cat errors").split(PROMPT)[asked - 1]
            if "Paste this" in question:
                break
            number, = re.findall(rf"(\d)\) {re.escape(self.look(question))}\n", question)
            self.sh(f"echo {number} >answers")
        return dict(re.findall(r"^([\w-]+): (.*)", self.result(), re.MULTILINE))

    def finds(self, readings, *requests):
        report = self.report(readings, *requests)
        self.assertEqual({name: report.get(name) for name in readings}, readings)
        self.expect(eeprom_writes=0, violation="")
        return report


@on(Port, Bus)
class Selftest(Owner):
    def test_it_finds_out_each_reading_and_stores_nothing(self):
        for readings in ({**USUAL, "w1-crc": "yes",
                          **({"i2c-keys": "bare", "i2c-transfers": "any"} if self.i2c
                             else {"key-flush": "no"})},
                         {**OTHERS, **({"i2c-keys": "poll"} if self.i2c else {"key-flush": "yes"})},
                         THIRD):
            report = self.finds(readings, "w1 add ds2401 000000000001",
                                "reading remember-stored no", "feed fe9301")
            self.assertRegex(report["keys"], "^[4c]1 [4c]2 [4c]3 44$")

    def test_it_works_with_the_harsh_readings_and_leaves_the_lights_on(self):
        report = self.report({})
        self.assertEqual({name: report.get(name) for name in HARSH}, HARSH)
        self.expect(backlight=1, keypad_light=1, underline=0, block=0)

    def test_unattended_it_skips_the_questions_and_moves_no_output(self):
        self.plug("LK204-7T-1U", "reading w1-empty full")
        report = self.ctl("selftest </dev/null")
        self.assertIn("\nscroll: skipped\n", report)
        self.assertIn("\nw1-empty: full\n", report)
        self.expect(gpo_edges="0 0 0 0 0 0")


@on(Port)
class AsJson:
    def test_it_has_the_findings_and_the_owners_own_words(self):
        self.plug()
        self.put("answers", b'a "b" \\ \xe9\n')
        report = json.loads(self.ctl("selftest --json <answers"))
        self.assertEqual(f"mtxorbctl {report['version']}\n", self.sh("mtxorbctl --version"))
        findings = report["findings"]
        self.assertEqual((findings["text"], findings["scroll"]), ('other: a "b" \\ ?', "skipped"))
        self.assertRegex(findings["module"], "^LK204-7T-1U, type ")


@on(Bus)
class OnI2c(Owner):
    def test_it_finds_out_which_transfers_the_panel_takes(self):
        for transfers in "single", "whole":
            self.finds({"i2c-transfers": transfers, "glyph-change": "shows", "line-feed": "down",
                        "glyph-cursor": "stays", "cursor-commands": "work"})

    def test_it_notices_dropped_bytes(self):
        self.assertEqual(self.report({"i2c-transfers": "lossy"})["i2c-transfers"], "lossy")
        self.take_stores(0, after_garbage=True)

    def test_it_finds_the_flag_in_bit_0(self):
        for keys in "bare", "poll":
            report = self.finds({"key-more-bit": "low", "i2c-keys": keys})
            self.assertEqual(report["keys"], "41 43 43 44")


@on(Attached)
class WithTheDriver:
    def test_it_says_to_detach(self):
        self.plug()
        self.refused("selftest", "detach or unbind")
