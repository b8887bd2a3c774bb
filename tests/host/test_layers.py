# SPDX-License-Identifier: GPL-2.0
"""The layers check of make lint, on tiny made-up trees."""

import tempfile
import unittest
from pathlib import Path

from rig.host import run
from rig.lint import layers

ORDER = ["high", "high/part", "low", "uapi"]

CLEAN = {
    "driver/main.c": '#include "high/high.h"\nint start(void) { return high(); }',
    "driver/common.h": "",
    "driver/uapi/mtxorb.h": "",
    "driver/high/high.h": "int high(void);",
    "driver/high/private.h": "",
    "driver/high/a.c": '#include "../low/low.h"\nint level = 1;\nint high(void) { return low(); }',
    "driver/high/part/b.c": '#include "../private.h"\nint high(void);\n'
                            "int part(void) { return high(); }",
    "driver/low/low.h": '#include "../common.h"\n#include "../uapi/mtxorb.h"\nint low(void);',
    "driver/low/private.h": "",
    "driver/low/c.c": "#include <stdlib.h>\nint low(void) { return rand(); }",
}


def calls(caller, callee):
    return f"int {callee}(void);\nint {caller}(void) {{ return {callee}(); }}"


class Layers(unittest.TestCase):
    def setUp(self):
        self.top = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.objects = self.top / "objects"
        self.add(CLEAN)

    def add(self, files):
        for name, text in files.items():
            for base in self.top, self.objects:
                (base / name).parent.mkdir(parents=True, exist_ok=True)
            (self.top / name).write_text(text + "\n")
        for name in files:
            if name.endswith(".c"):
                run("cc", "-Idriver", "-c", "-o", (self.objects / name).with_suffix(".o"), name,
                    cwd=self.top)

    def driver(self):
        return layers.check_driver(self.top, self.objects, ORDER)

    def tool(self, others):
        return layers.check_part(self.top, self.objects, "tool", ["first", "second"], others)

    def userspace(self):
        return layers.check_userspace(self.top, self.objects)

    def test_a_clean_tree_passes(self):
        self.assertEqual(self.driver(), [])

    def test_an_upward_call_fails(self):
        self.add({"driver/low/d.c": calls("up", "part"), "driver/high/e.c": calls("top", "start")})
        self.assertEqual(self.driver(), [
            "driver/high/e.c uses start of driver/main.c, but driver/high/ is below driver/",
            "driver/low/d.c uses part of driver/high/part/b.c, "
            "but driver/low/ is below driver/high/"])

    def test_an_upward_reference_to_data_fails_even_if_weak(self):
        self.add({"driver/low/d.c": "extern int level __attribute__((weak));\nint *p = &level;"})
        self.assertEqual(self.driver(), [
            "driver/low/d.c uses level of driver/high/a.c, but driver/low/ is below driver/high/"])

    def test_a_circle_inside_one_folder_fails(self):
        self.add({"driver/low/x.c": calls("x", "y"), "driver/low/y.c": calls("y", "z"),
                  "driver/low/z.c": calls("z", "x")})
        circle, = self.driver()
        self.assertCountEqual(circle.split("\n    "), [
            "these files form a circle:", "driver/low/x.c uses y of driver/low/y.c",
            "driver/low/y.c uses z of driver/low/z.c", "driver/low/z.c uses x of driver/low/x.c"])

    def test_a_seventh_loose_file_fails(self):
        self.add({f"driver/{name}.h": "" for name in "abcd"})
        self.assertEqual(self.driver(), [])
        self.add({"driver/e.h": ""})
        complaint, = self.driver()
        self.assertIn("driver/ has 7 loose files", complaint)

    def test_a_private_header_of_another_folder_fails_however_it_is_named(self):
        for name in '"../low/private.h"', '"low/private.h"', "<driver/low/private.h>":
            self.add({"driver/high/private.h": f"# include {name}"})
            self.assertEqual(self.driver(), [
                "driver/high/private.h includes driver/low/private.h, "
                "but other folders may include only driver/low/low.h"])

    def test_an_unlisted_folder_fails(self):
        self.add({"driver/new/d.c": calls("other", "low"), "driver/low/inner/e.h": ""})
        self.assertEqual([complaint.partition(" is not in the order")[0]
                          for complaint in self.driver()], ["driver/low/inner/", "driver/new/"])

    def test_the_object_of_a_moved_file_is_ignored_and_a_missing_object_fails(self):
        self.add({"driver/low/d.c": calls("up", "high")})
        (self.top / "driver/low/d.c").rename(self.top / "driver/high/d.c")
        self.assertEqual(self.driver(),
                         ["driver/high/d.c has not been built, so its symbols cannot be checked"])

    def test_a_tool_keeps_its_own_order(self):
        self.add({"tool/main.c": calls("main", "one"), "tool/first/a.c": calls("one", "two"),
                  "tool/second/b.c": calls("two", "three"),
                  "tool/first/c.c": calls("three", "rand")})
        self.assertEqual(self.tool([]), [
            "tool/second/b.c uses three of tool/first/c.c, but tool/second/ is below tool/first/"])

    def test_a_circle_among_the_files_of_a_tool_fails(self):
        self.add({"tool/first/a.c": calls("one", "two"), "tool/first/b.c": calls("two", "one")})
        circle, = self.tool([])
        self.assertCountEqual(circle.split("\n    "), [
            "these files form a circle:", "tool/first/a.c uses two of tool/first/b.c",
            "tool/first/b.c uses one of tool/first/a.c"])

    def test_a_tool_uses_only_the_shared_folders_of_the_driver(self):
        self.add({"tool/main.c": '#include "low/low.h"\n#include "uapi/mtxorb.h"\n'
                                 + calls("main", "low")})
        self.assertEqual(self.tool(["driver/low"]), [])
        self.assertEqual(self.tool([]), [
            "tool/main.c uses low of driver/low/c.c, but tool/ may not use driver/low/",
            "tool/main.c includes driver/low/low.h, but tool/ may not use driver/low/",
            "tool/main.c includes driver/uapi/mtxorb.h, but tool/ may not use driver/uapi/"])

    def test_the_library_may_neither_print_nor_exit(self):
        headers = "".join(f"#include <{name}.h>\n"
                          for name in ("assert", "err", "stdio", "stdlib", "unistd"))

        def plant(statement):
            self.add({"userspace/lib/panel/a.c": f"{headers}void f(int n) {{ {statement}; }}"})
            return layers.check_silence(self.top, self.objects, layers.LIBRARY)

        self.assertEqual(plant('char s[16]; snprintf(s, 16, "%d", n); dprintf(n, "%s", s); '
                               "_exit(1)"), [])
        for statement, name in {
                'printf("%d", n)': "printf", 'printf("a\\n")': "puts", 'perror("a")': "perror",
                'fprintf(stderr, "%d", n)': "stderr", "fputc(n, stdout)": "stdout",
                'warnx("a")': "warnx", 'err(1, "a")': "err", "exit(n)": "exit",
                "assert(n)": "__assert_fail", 'dprintf(2, "a")': "dprintf(2)",
                'write(STDOUT_FILENO, "a", 1)': "write(STDOUT_FILENO)"}.items():
            self.assertEqual(plant(statement), [f"userspace/lib/panel/a.c uses {name}, "
                                                "but userspace/lib/ may neither print nor exit"])
        self.assertIn("may neither print nor exit", *self.userspace())

    def test_programs_share_the_library_and_none_of_their_own_files(self):
        self.add({"userspace/lib/a.c": calls("common", "rand"),
                  "userspace/mtxorbctl/a.c": calls("twin", "common") + "\nint private;",
                  "userspace/mtxorbctl/ctl.h": "",
                  "userspace/status/a.c": calls("twin", "common"),
                  "userspace/status/main.c": calls("main", "twin")})
        self.assertEqual(self.userspace(), [])
        self.add({"userspace/status/b.c": '#include "../mtxorbctl/ctl.h"\n'
                                          "extern int private;\nint *p = &private;"})
        rule = "but userspace/status/ may not use userspace/mtxorbctl/"
        self.assertEqual(self.userspace(), [
            f"userspace/status/b.c uses private of userspace/mtxorbctl/a.c, {rule}",
            f"userspace/status/b.c includes userspace/mtxorbctl/ctl.h, {rule}"])

    def test_the_firmware_uses_neither_the_driver_nor_the_library(self):
        self.add({"driver/protocol/a.c": calls("opcode", "rand"),
                  "userspace/lib/a.c": calls("common", "opcode"),
                  "userspace/firmware/a.c": calls("one", "opcode"),
                  "userspace/firmware/b.c": calls("two", "common"),
                  "userspace/firmware/c.h": '#include "common.h"'})
        self.assertEqual([complaint.partition(", but userspace/firmware/ may not")[0]
                          for complaint in self.userspace()], [
            "userspace/firmware/a.c uses opcode of driver/protocol/a.c",
            "userspace/firmware/b.c uses common of userspace/lib/a.c",
            "userspace/firmware/c.h includes driver/common.h"])
