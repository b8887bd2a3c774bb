# SPDX-License-Identifier: GPL-2.0
"""The Python module in the guest of "make demo", which has the host's whole Python."""

import re
import shlex
import shutil
import tempfile
import unittest
from pathlib import Path

from rig.emulator import wait_for
from rig.guest import console, debian, kernels, qemu
from rig.host import TOP, run
from rig.tools import tour, workplace

EXAMPLE = re.compile(r"```python\n(.*?)```\n\n```text\n(.*?)```", re.DOTALL)
OK = "E"


class InTheDemo(unittest.TestCase):
    def setUp(self):
        self.broker = debian.broker()
        script = workplace.entering("sh", "-c", console.SERVER)
        booted = self.enterContext(qemu.boot(workplace.plan(kernels.stock(), script)))
        self.shell, self.emu = console.Shell(booted.console, 600), booted.emulators["usb"]

    def shows(self, words):
        wait_for(lambda: self.emu.get("text").startswith(words), words, 300)

    def press_ok_until(self, file):
        def is_written():
            self.emu.do(f"tap {OK}")
            return not self.shell.attempt(f"test -s {file}")[0]

        wait_for(is_written, file, 300)

    def run_pressing_ok(self, program, python="/usr/bin/python3"):
        self.shell.run(f"rm -f /tmp/end; (set +e; {python} -c {shlex.quote(program)}; "
                       "echo $? >/tmp/end) >/tmp/out 2>&1 &")
        self.press_ok_until("/tmp/end")
        output = self.shell.run("sync /dev/mtxorb0; cat /tmp/out")
        self.assertEqual(self.shell.run("cat /tmp/end"), "0\n", output)
        return output

    def the_manuals_examples_give_what_they_show(self):
        page = (TOP / "Documentation/python.md").read_text()
        self.assertEqual(len(EXAMPLE.findall(page)), page.count("```python"))
        for program, result in EXAMPLE.findall(page):
            output = self.run_pressing_ok(program)
            self.assertEqual(tour.frame(self.emu) if result[0] == "┌" else output, result)

    def pip_installs_it_from_a_git_url_and_from_a_wheel(self):
        directory = Path(self.enterContext(tempfile.TemporaryDirectory(dir="/var/tmp")))
        source = directory / "source"
        shutil.copytree(TOP / "userspace/python", source / "userspace/python")
        shutil.copy(TOP / "pyproject.toml", source)
        for arguments in ["init"], ["add", "."], ["commit", "-m", "All"]:
            run("git", "-c", "user.name=Test", "-c", "user.email=test@example.org", *arguments,
                cwd=source)

        def pip(command, *arguments):
            run("/usr/bin/python3", "-m", "pip", command, "--no-index", "--no-build-isolation",
                *arguments)

        pip("install", "--target", directory / "git", f"git+file://{source}")
        pip("wheel", "-w", directory, source)
        pip("install", "--target", directory / "wheel", *directory.glob("*.whl"))
        shutil.rmtree(source)
        for way in "git", "wheel":
            self.assertTrue((directory / way / "mtxorb/py.typed").exists())
            self.assertEqual(self.run_pressing_ok(
                f"import mtxorb; panel = mtxorb.Panel(); panel.show('{way}'); "
                "print(mtxorb.__file__, panel.read_key().name)",
                f"cd /; PYTHONPATH={directory / way} /usr/bin/python3"),
                f"{directory / way}/mtxorb/__init__.py KEY_OK\n")
            self.shows(way)

    def the_bridge_takes_messages_in_and_keys_out(self):
        root = self.broker
        tool = f"LD_LIBRARY_PATH={root}/usr/lib/x86_64-linux-gnu {root}/usr"
        publish = f"{tool}/bin/mosquitto_pub -h 127.0.0.1 -q 1 -t"
        self.shell.run(f"""printf 'listener 1883 127.0.0.1\\nallow_anonymous true\\n' >/tmp/conf
            {tool}/sbin/mosquitto -c /tmp/conf >/tmp/broker 2>&1 &
            until {publish} mtxorb/text -r -m 'Hello, $(MQTT)' 2>/dev/null; do sleep 0.1; done
            PYTHONPATH=$PYTHONPATH:{root}/usr/lib/python3/dist-packages \\
                {TOP}/userspace/examples/mqtt-bridge.py 127.0.0.1 >/tmp/bridge 2>&1 &
            {tool}/bin/mosquitto_sub -h 127.0.0.1 -t mtxorb/key -C 1 >/tmp/key 2>&1 &""")
        self.shows("Hello, $(MQTT)")
        self.press_ok_until("/tmp/key")
        self.assertEqual(self.shell.run("cat /tmp/key"), "KEY_OK\n")

        self.shell.run(f"head -c 5000 /dev/zero | tr '\\0' x | {publish} mtxorb/alert/door -s\n"
                       f"{publish} mtxorb/alert/door -m 'The door is open'")
        self.shows("The door is open")
        self.shell.run(f"{publish} mtxorb/alert/door -n")
        self.shows("Hello, $(MQTT)")
        self.assertRegex(self.shell.run("cat /tmp/bridge"), "mtxorb/alert/door: .*at most 4096")

    def test_the_manual_pip_and_the_bridge(self):
        """These three share one boot."""
        self.the_manuals_examples_give_what_they_show()
        self.pip_installs_it_from_a_git_url_and_from_a_wheel()
        self.the_bridge_takes_messages_in_and_keys_out()
