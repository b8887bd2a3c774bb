# SPDX-License-Identifier: GPL-2.0
"""--json gives the same facts as the text, with their types, and is valid whatever the bytes."""

import json

from ways import EVERY_WAY, Port, on


class Reader:
    def parsed(self, arguments):
        output = self.ctl(f"{arguments} --json")
        self.assertTrue(output.endswith("\n"), output)
        return json.loads(output)

    def assertSameTypes(self, found, expected):
        """Python takes True for 1, but their JSON differs."""
        self.assertEqual(json.dumps(found, sort_keys=True), json.dumps(expected, sort_keys=True))


@on(*EVERY_WAY)
class Reports(Reader):
    def test_get_detect_sensors_and_customer(self):
        self.plug("LK202-25", "w1 add ds18b20 000000000002", "w1 temp 000000000002 -125",
                  "w1 add ds2401 0000000000aa")
        self.assertSameTypes(self.parsed("sensors"), [
            {"name": "01-0000000000aa", "celsius": None, "failed": False},
            {"name": "28-000000000002", "celsius": -0.125, "failed": False}])

        settings = self.parsed("get")
        self.assertEqual(list(settings), [line.split("=")[0] for line in self.ctl("get").split()])
        expected = {"model": "LK202-25", "firmware": "5.7", "columns": 20, "rows": 2}
        if self.driver:
            expected |= {"contrast": 128, "wrap": False, "online": True, "lock": "none"}
        self.assertSameTypes({name: settings[name] for name in expected}, expected)
        self.assertEqual(self.ctl("get --json Rows"), '{ "rows": 2 }\n')
        self.assertEqual(self.attempt("get --json keypad_brightness")[1], "")

        info = self.parsed("info")
        where = "--i2c 0" if self.i2c else f"--port {info['port']}"
        self.assertSameTypes(self.parsed(f"detect {where}"), {
            "type": None if self.driver else "0x08",
            **{name: info[name] for name in
               ("model", "firmware", "port", "speed", "address", "device", "online")}})

        self.store("customer --store 'rack \"4\"'", 1)
        self.assertEqual(self.parsed("customer"),
                         {"text": 'rack "4"', "hex": b'rack "4"'.ljust(16, b"\0").hex()})


@on(Port)
class Forms(Reader):
    def test_any_bytes_make_a_valid_string(self):
        self.plug("LK202-25")
        for data, text in (
                ('"\\\0\n\x1b\x7fé€😀'.encode(), '"\\\0\n\x1b\x7fé€😀'),
                (b"K\xf6ln \xc3\xa9\xa9", "K?ln é?"),
                # An overlong form of each length, a surrogate, and a code above U+10FFFF
                (b"\xc0\x80\xe0\x9f\xbf\xf0\x8f\xbf\xbf\xed\xa0\x80\xf4\x90\x80\x80", "?" * 16),
                (b"\xe2\x82x\xff\xf5\x80\x80\x80 cut \xf0\x9f\x98", "??x????? cut ???")):
            self.store(f"customer --hex --store {data.hex()}", 1)
            self.assertEqual(self.parsed("customer")["text"], text)
        self.refused("customer --json --store x", "cannot be given with --store")

        self.sh("ln -sf port.pty \"$(printf 'a\\042\\377')\"")
        for command in "info", "detect":
            self.assertEqual(self.parsed(f"{command} --port a?*")["port"], 'a"?')

    def test_the_released_members_stay_on_one_line(self):
        self.plug("LK202-25")
        line = ('{ "model": "LK202-25", "firmware": "5.7", "columns": 20, "rows": 2, '
                '"rom": "european", "gpos": 6, "leds": 0, "port": "port.pty", "speed": 19200, '
                '"address": null, "device": null, "online": true, "screens": null }')
        self.assertEqual(self.ctl("info --json"), f"{line}\n")
        self.assertEqual(self.ctl("list --json"), f"[ {line} ]\n")

    def test_no_sensors_are_an_empty_array(self):
        self.plug("LK202-25")
        self.assertEqual(self.parsed("sensors"), [])

    def test_detect_reports_an_unknown_type(self):
        self.plug("LK202-25 type=ee")
        found = self.parsed("detect")
        self.assertEqual((found["model"], found["type"]), (None, "0xee"))

    def test_models_agree_with_the_table(self):
        self.plug()
        models = self.parsed("models")
        self.assertEqual(
            [[model["model"], ",".join(code[2:] for code in model["types"]) or "-",
              f"{model['columns']}x{model['rows']}".replace("NonexNone", "--size"),
              "yes" if model["keys"] else "no", str(model["gpos"]),
              "yes" if model["contrast"] else "no", model["dimming"].replace("full", "yes"),
              model["manual"]] for model in models],
            [line.split() for line in self.ctl("models").splitlines()[1:]])
        self.assertSameTypes([models[0][name] for name in ("model", "columns", "keys")],
                             ["LK204-7T-1U", 20, True])
