# SPDX-License-Identifier: GPL-2.0
"""The three packages, in a Debian system that has never seen the source."""

import atexit
import contextlib
import functools
import shutil
import tempfile
import unittest
from pathlib import Path

from rig.emulator import Emulator, wait_for
from rig.guest import debian_guest, programs, qemu
from rig.host import BUILD, TOP, need, run

STACK = contextlib.ExitStack()
atexit.register(STACK.close)

# QEMU's adapter has FTDI's generic id.
RULE = ('SUBSYSTEM=="tty", ATTRS{idVendor}=="0403", ATTRS{idProduct}=="6001", '
        'ATTRS{serial}=="MO*", ENV{MTXORB_ATTACH}="1"')

AS_DIALOUT = "setpriv --reuid nobody --regid nogroup --groups dialout"

ADDRESS = "192.0.2.7"
NETWORK = rf"""cd /etc/systemd/network
printf '[NetDev]\nName=lan\nKind=dummy\n' >lan.netdev
printf '[Match]\nName=lan\n[Network]\nAddress={ADDRESS}/24\n' >lan.network
systemctl enable systemd-networkd"""

# NetworkManager's connection "lan" gets a lease from systemd-networkd at the other end of a cable.
LEASE = r"""mkdir -p /run/systemd/network
printf '%s\n' '[Match]' Name=far '[Network]' Address=192.0.2.254/24 DHCPServer=yes \
    '[DHCPServer]' PoolOffset=100 PoolSize=1 Router=192.0.2.1 'DNS=192.0.2.2 192.0.2.3' \
    >/run/systemd/network/far.network
ip link add name near type veth peer name far
systemctl start systemd-networkd NetworkManager
nmcli connection add type ethernet con-name lan ifname near ipv6.method disabled
nmcli device set near managed yes
nmcli connection up lan"""

MENU, UP, DOWN, LEFT, RIGHT, OK, BACK = "ABHDCEG"
MENU_UNIT, ALERTS_UNIT = "mtxorb-menu@mtxorb0", "mtxorb-alerts@mtxorb0"

RELEASE, RELEASE_VERSION = "39ad80d", "1.1.485"
INSTALL = "apt-get -qy install </dev/null"


def build_packages(source):
    need("packages")
    run("make", "-C", source, "deb")
    return sorted(source.glob("build/*mtxorb*.deb"))


@functools.cache
def packages():
    return build_packages(TOP)


@functools.cache
def packages_one_commit_later():
    source = Path(STACK.enter_context(tempfile.TemporaryDirectory())) / "source"
    shutil.copytree(TOP, source, ignore=shutil.ignore_patterns("build"))
    run("git", "-c", "user.name=Test", "-c", "user.email=test@example.org", "commit",
        "--allow-empty", "-m", "One commit later", cwd=source)
    return build_packages(source)


@functools.cache
def upgraded_image():
    """DKMS needs minutes in a guest, so all the tests share one upgrade of the release."""
    need("packages")
    programs.for_host()
    image = Path(STACK.enter_context(tempfile.TemporaryDirectory(dir="/var/tmp")))
    debian_guest.copy_image(RELEASE, image)
    with debian_guest.boot(image, packages(), keep_changes=True) as system:
        system.shell.run(rf"""mkdir -p /boot/firmware/overlays
            echo '{RULE}' >/etc/udev/rules.d/60-test.rules
            printf '[MOLD]\ncontrast = 77\n' >>/etc/mtxorb.conf; cp /etc/mtxorb.conf edited.conf
            test "$(modinfo -n mtxorb)" && mtxorbctl --version | grep -Fw {RELEASE_VERSION}
            {INSTALL} ./*mtxorb*.deb""")
        system.power_off()
    return image


@functools.cache
def installed():
    return STACK.enter_context(debian_guest.boot(upgraded_image(),
                                                 packages() + packages_one_commit_later()))


class Versions(unittest.TestCase):
    def test_a_clone_a_shallow_clone_and_an_archive_upgrade_the_release(self):
        directory = Path(self.enterContext(tempfile.TemporaryDirectory()))

        def git(*arguments):
            run("env", "GIT_COMMITTER_DATE=@4000000000 +0000", "git", "-c", "user.name=Test",
                "-c", "user.email=test@example.org", *arguments, cwd=directory)

        def version(name):
            return run("make", "-s", "version", cwd=directory / name).strip()

        git("clone", TOP, "whole")
        versions = [RELEASE_VERSION, version("whole")]
        git("-C", "whole", "commit", "--allow-empty", "-m", "Later")
        git("clone", "--depth=1", f"file://{directory}/whole", "shallow")
        git("-C", "whole", "archive", "--prefix=archive/", "-o", directory / "source.zip", "HEAD")
        shutil.unpack_archive(directory / "source.zip", directory)
        self.assertEqual({version(name) for name in ("whole", "shallow", "archive")},
                         {"1.2.4000000000"})
        git("-C", "whole", "commit", "--allow-empty", "-m", "In the same second")
        versions += version("archive"), version("whole")
        for older, newer in zip(versions, versions[1:]):
            run("dpkg", "--compare-versions", older, "lt", newer)


class Lintian(unittest.TestCase):
    def test_there_is_no_error(self):
        self.assertEqual(len(packages()), 3)
        self.assertNotIn("E: ", run("lintian", *packages()))


class InTheGuest(unittest.TestCase):
    def setUp(self):
        self.system = installed()
        self.sh = self.system.shell.run
        self.directory = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def holds(self, condition):
        wait_for(lambda: not self.system.shell.attempt(condition)[0], condition, 120)

    def reaches(self, unit, state):
        """systemd also calls a unit inactive if there is none of that name."""
        self.assertEqual(self.sh(f"systemctl show -P LoadState {unit}"), "loaded\n", unit)
        self.holds(f"systemctl is-active {unit} | grep -x {state}")

    def plug(self, serial, *requests):
        emulator = Emulator(self.directory, serial, "--usb")
        self.addCleanup(emulator.stop)
        for request in requests:
            emulator.do(request)
        self.system.plug(emulator.pty, serial)
        self.addCleanup(self.unplug, serial)
        self.holds(f"test -e /dev/serial/by-id/*{serial}*")
        return emulator

    def unplug(self, serial):
        if self.system.qemu.poll() is not None:
            return
        self.system.unplug(serial)
        self.holds("! test -e /dev/ttyUSB0 && ! pidof mtxorbctl")

    def shows(self, emulator, words):
        wait_for(lambda: words in emulator.get("text"), words, 120)


class Running(InTheGuest):
    def tearDown(self):
        self.assertNotRegex(self.sh("dmesg"), qemu.COMPLAINT)


class Installed(Running):
    def test_udev_applies_the_settings_and_replaces_plain_files(self):
        emulator = self.plug("MO6")
        self.holds("systemctl is-active dev-mtxorb0.device")
        # This is how a panel on I2C or a UART appears: with no 'attach' to do the work.
        self.sh(r"""printf '[MO6]\ncontrast = 66\n' >>/etc/mtxorb.conf
                    for node in /dev/lcd /dev/mtxorb0; do rm $node; echo early >$node; done
                    udevadm trigger --action add /sys/class/mtxorb/mtxorb0; udevadm settle""")
        wait_for(lambda: emulator.get("contrast") == "66", "the contrast", 120)
        self.holds("journalctl -t mtxorb | grep '/dev/lcd was a plain file'")
        self.sh(f"udevadm settle; {AS_DIALOUT} sh -c 'echo one >/dev/lcd; echo two >/dev/mtxorb0'")
        self.shows(emulator, "one                 |two")
        self.unplug("MO6")
        self.holds("! test -e /dev/mtxorb0")

    def test_python_shows_text_and_reads_a_key(self):
        emulator = self.plug("MO30")
        self.holds("systemctl is-active dev-mtxorb0.device")
        program = "import mtxorb; p = mtxorb.Panel(); p.show(p.model); print(p.read_key().name)"
        self.sh(f"python3 -c 'import mtxorb'; {AS_DIALOUT} python3 -c '{program}' >key 2>&1 &")
        self.shows(emulator, "LK204-7T-1U         |")
        emulator.do("tap E")
        self.holds("grep -x KEY_OK key")

    def test_no_unit_can_open_a_keyboard(self):
        self.sh(r"printf '[MO10]\nkeymap = 123\ngpo2 = on\n' >>/etc/mtxorb.conf")
        self.addCleanup(self.sh, "systemctl stop 'mtxorb-[fls]*'")
        self.sh("systemctl start mtxorb-lcdproc@mtxorb0")
        emulator = self.plug("MO10", "model LK202-25 usb")
        self.shows(emulator, "CPU")
        self.assertEqual(emulator.get("gpos"), "010000")
        self.assertNotIn("cannot", self.sh("journalctl -b -o cat -u 'mtxorb-attach@*'"))
        self.sh("systemctl start mtxorb-status@mtxorb0")
        self.shows(emulator, "Host")

        keyboard = "/dev/input/by-path/platform-i8042-serio-0-event-kbd"
        self.sh(f"true <{keyboard}")
        for unit in "attach@ttyUSB0", *(f"{name}@mtxorb0" for name in
                                        ("alerts", "forward", "lcdd", "lcdproc", "status")):
            # A shell joins the unit's control group, and takes the IDs of the unit's process.
            status, said = self.system.shell.attempt(rf"""
                pid=$(systemctl show -P MainPID mtxorb-{unit})
                ids() {{ sed -n "s/^$1:\s*//p" /proc/$pid/status; }}
                (echo 0 >"/sys/fs/cgroup$(cut -d: -f3 /proc/$pid/cgroup)/cgroup.procs"
                 exec setpriv --reuid $(ids Uid | cut -f1) --regid $(ids Gid | cut -f1) \
                     --groups $(echo $(ids Groups) 65534 | tr ' ' ,) head -c0 {keyboard})""")
            self.assertEqual(status, 1, f"{unit}: {said}")
            self.assertIn(f"cannot open '{keyboard}'", said, unit)

    def test_the_modprobe_file_is_a_conffile_and_is_in_force(self):
        self.assertIn(" /etc/modprobe.d/mtxorb-lcd.conf ",
                      self.sh("dpkg-query -W -f '${Conffiles}\\n' mtxorb-utils"))
        self.plug("MO9")
        self.holds("systemctl is-active dev-mtxorb0.device")
        self.assertEqual(self.sh("cat /sys/module/mtxorb/parameters/use_charlcd"), "N\n")

    def test_detach_ends_the_unit(self):
        self.plug("MO7")
        self.holds("systemctl is-active dev-mtxorb0.device")
        self.reaches("mtxorb-attach@ttyUSB0", "active")
        self.sh("mtxorbctl detach")
        self.reaches("mtxorb-attach@ttyUSB0", "inactive")

    def test_plugging_in_gives_a_working_dev_lcd_each_time(self):
        self.assertRegex(self.sh("dkms status"), r"mtxorb/.*: installed")
        self.sh("test -e /boot/firmware/overlays/mtxorb-i2c.dtbo")
        for serial in "MO1", "MO2":
            emulator = self.plug(serial)
            self.holds(f"test -e /dev/mtxorb/by-serial/{serial} -a -c /dev/lcd")
            self.sh(f"udevadm settle; {AS_DIALOUT} "
                    f"sh -c 'echo hello >/dev/lcd; mtxorbctl print --at 7,1 {serial}'")
            self.shows(emulator, f"hello {serial}")
            self.assertIn("ID_MM_DEVICE_IGNORE=1", self.sh("udevadm info /dev/ttyUSB0"))
            self.unplug(serial)

    def test_the_file_gives_a_speed_or_exempts_a_port(self):
        self.sh(r"printf '[MO3]\nspeed = 9600\n[MO4]\nattach = no\n' >>/etc/mtxorb.conf")
        self.plug("MO3", "model LK202-25 usb speed=9600")
        self.holds("mtxorbctl list | grep 'LK202-25.*9600'")
        self.unplug("MO3")

        emulator = self.plug("MO4")
        self.holds("journalctl -u mtxorb-attach@ttyUSB0 | grep 'not attached'")
        self.assertEqual(emulator.get("rx_bytes"), "0")

    def test_the_unit_waits_for_a_panel_that_gets_its_power_late(self):
        self.sh(r"printf '[MO11]\nwait = yes\n' >>/etc/mtxorb.conf")
        emulator = self.plug("MO11", "power off")
        self.holds("journalctl -o cat _SYSTEMD_INVOCATION_ID=$(systemctl show -P InvocationID "
                   "mtxorb-attach@ttyUSB0) | grep 'waiting for the panel'")
        emulator.do("power on")
        self.reaches(ALERTS_UNIT, "active")
        self.sh("echo late >/dev/lcd")
        self.shows(emulator, "late")

    def test_only_the_vendors_character_panels_are_taken(self):
        emulator = self.plug("OTHER")
        for vendor, product, taken in (("0403", "6001", False), ("0403", "fa01", False),
                                       ("1b3d", "0127", False), ("1234", "0155", False),
                                       *(("1b3d", product, True)
                                         for product in ("012c", "013e", "0155", "0157", "0174"))):
            said = self.sh(f"""echo {vendor} >idVendor; echo {product} >idProduct
                unshare -m sh -ec 'mount -t tmpfs none /run/udev
                for id in idVendor idProduct; do
                    mount --bind $id /sys/class/tty/ttyUSB0/device/../../$id
                done
                udevadm test /sys/class/tty/ttyUSB0 2>/dev/null'""")
            self.assertIn(f"ID_USB_MODEL_ID={product}", said)
            self.assertEqual("SYSTEMD_WANTS=mtxorb-attach@ttyUSB0.service" in said, taken, product)
        self.assertEqual(emulator.get("rx_bytes"), "0")


class FrontPanel(Running):
    def setUp(self):
        super().setUp()
        self.addCleanup(self.sh, f"""systemctl disable {MENU_UNIT}; systemctl reset-failed
            install -m 644 /usr/share/mtxorb/menu.conf /etc/mtxorb; rm -f /etc/mtxorb/pin
            rm -f /run/mtxorb/alerts/*/*.json""")
        self.sh(f"systemctl enable {MENU_UNIT}")

    def replug(self, emulator, serial):
        self.system.unplug(serial)
        for unit in MENU_UNIT, ALERTS_UNIT:
            self.reaches(unit, "inactive")
        self.holds("! test -e /dev/ttyUSB0")
        emulator.do("power cycle")
        self.system.plug(emulator.pty, serial)

    def press(self, emulator, keys, words):
        for key in keys:
            emulator.do(f"tap {key}")
        self.shows(emulator, words)

    def open_menu(self, emulator, words="> Status"):
        self.holds(f"ls -l /proc/$(systemctl show -P MainPID {MENU_UNIT})/fd | grep mtxorb-keys")
        self.press(emulator, MENU, words)

    def test_an_alert_outlives_its_unit_waits_for_the_panel_and_survives_a_replug(self):
        self.sh("systemd-run --wait -p Type=oneshot mtxorbctl alert --name raid 'md0 is degraded'")
        self.holds("! pidof mtxorbctl")
        emulator = self.plug("MO20")
        self.shows(emulator, "md0 is degraded")
        self.replug(emulator, "MO20")
        self.shows(emulator, "md0 is degraded")

        # The unit's user must be able to replace the file that root has written.
        emulator.do(f"tap {OK}")
        self.holds("mtxorbctl alert --list | grep hidden")
        self.sh(f"echo calm >/dev/lcd; {AS_DIALOUT} mtxorbctl alert --name raid 'md0 has failed'")
        self.shows(emulator, "md0 has failed")
        self.sh(f"{AS_DIALOUT} mtxorbctl alert --clear raid")
        self.shows(emulator, "calm")
        self.assertEqual(self.sh(f"systemctl show -P NRestarts {ALERTS_UNIT}"), "0\n")

    def test_the_alerts_unit_can_be_the_first_to_use_the_directory(self):
        self.sh("rm -rf /run/mtxorb/alerts/*")
        emulator = self.plug("MO21")
        self.holds("test -p /run/mtxorb/alerts/mtxorb0/bell")
        self.sh(f"systemd-run --wait {AS_DIALOUT} mtxorbctl alert --name fan 'The fan stands'")
        self.shows(emulator, "The fan stands")

    def test_the_packages_start_the_alerts_of_a_panel_that_is_there_and_keep_the_menu(self):
        utils = packages()[1].name
        emulator = self.plug("MO22")
        self.reaches(ALERTS_UNIT, "active")
        self.sh("echo '# mine' >>/etc/mtxorb/menu.conf; dpkg --remove mtxorb-utils")
        self.assertEqual(self.sh("systemctl list-units --no-legend 'mtxorb-alerts@*'"), "")
        self.sh("udevadm control --reload; udevadm trigger --settle --subsystem-match=mtxorb")

        servers = set()
        for step in "install", "upgrade":
            self.sh(f"dpkg -i {utils}; grep -x '# mine' /etc/mtxorb/menu.conf")
            self.reaches(ALERTS_UNIT, "active")
            servers.add(self.sh(f"systemctl show -P MainPID {ALERTS_UNIT}"))
            self.sh(f"systemd-run --wait mtxorbctl alert --name step {step}")
            self.shows(emulator, step)
        self.assertEqual(len(servers), 2)

    def test_the_shipped_menu_opens_at_its_key_also_after_a_replug(self):
        emulator = self.plug("MO23")
        self.open_menu(emulator)
        self.press(emulator, OK, self.sh("uname -n").strip()[:6])
        self.shows(emulator, "IP            none")
        self.shows(emulator, "0d 0")
        self.press(emulator, DOWN * 4, "%")
        self.assertRegex(emulator.get("text"), r"Load +\d+\.\d\d")

        self.replug(emulator, "MO23")
        self.open_menu(emulator)
        for name, value in ("contrast", "123"), ("brightness", "240"):
            self.press(emulator, DOWN + OK, "^")
            self.press(emulator, DOWN + OK, f"> {name.title():13}  {value}")
            wait_for(lambda: emulator.get(name) == value, f"the {name}", 120)
        self.assertEqual(emulator.get("eeprom_writes"), "0")

    def test_a_command_that_is_running_outlasts_an_unplug(self):
        self.sh(r"""rm -f /run/go /run/done; mkfifo /run/go
            printf '[Slow]\nrun = cat /run/go && touch /run/done\n' >/etc/mtxorb/menu.conf""")
        emulator = self.plug("MO24")
        self.open_menu(emulator, "> Slow")
        self.press(emulator, OK, "...")
        self.replug(emulator, "MO24")
        self.open_menu(emulator, "> Slow")
        self.sh("timeout 60 sh -c 'echo output >/run/go'")
        self.holds("test -e /run/done")

    def test_a_file_that_a_group_can_write_is_refused_once(self):
        self.sh("chmod g+w /etc/mtxorb/menu.conf")
        self.plug("MO25")
        self.reaches(MENU_UNIT, "failed")
        self.assertEqual(self.sh(f"systemctl show -P ExecMainStatus -P NRestarts {MENU_UNIT}"),
                         "0\n2\n")
        self.holds(f"journalctl -u {MENU_UNIT} | grep 'others than root can write'")

    def test_an_idle_menu_and_an_idle_alert_never_wake(self):
        emulator = self.plug("MO26")
        self.open_menu(emulator)
        self.sh("echo calm >/dev/lcd; mtxorbctl set refresh_ms 500")
        self.press(emulator, BACK, "calm")
        self.sh("mtxorbctl alert --name raid 'md0 is degraded'")
        self.shows(emulator, "md0 is degraded")

        def switches():
            return self.sh(f"""for pid in $(systemctl show -P MainPID {MENU_UNIT} {ALERTS_UNIT}); do
                grep ctxt_switches /proc/$pid/status; done""")

        # Each timer in these programs is far shorter than this, and the driver's refresh goes on.
        def stay_asleep():
            before = switches()
            self.sh("sleep 12")
            return switches() == before

        self.assertEqual(len(switches().splitlines()), 4)
        wait_for(stay_asleep, "twelve seconds without a context switch", 60)

    def test_a_static_address_keeps_the_gateway_and_the_name_servers(self):
        self.addCleanup(self.sh, """nmcli connection delete lan; ip link delete near
            systemctl stop NetworkManager systemd-networkd.socket systemd-networkd""")
        self.sh(LEASE)
        self.sh(r"sed -Ei 's/^#([[a-z])/\1/' /etc/mtxorb/menu.conf; echo 0 >/etc/mtxorb/pin")
        emulator = self.plug("MO27")
        self.open_menu(emulator)

        def edit(label, shown, keys, question=None):
            self.shows(emulator, f"> {label}")
            self.press(emulator, OK, "PIN")
            self.press(emulator, UP + OK, shown)
            if question:
                self.press(emulator, keys + OK, question)
            self.press(emulator, DOWN + OK if question else OK, f"> {label}")

        def network_is(method, address, gateway):
            self.holds(f"ip -4 route show default | grep 'via {gateway} dev near'")
            self.assertEqual(self.sh("ip -4 -br address show near").split()[2:], [address])
            self.assertEqual(self.sh("nmcli -g ipv4.method,IP4.DNS connection show lan"),
                             f"{method}\n192.0.2.2 | 192.0.2.3\n")

        self.press(emulator, DOWN * 5, "> Address")
        edit("Address", "192.000.002.100/24", "")
        network_is("auto", "192.0.2.100/24", "192.0.2.1")
        edit("Address", "192.000.002.100/24", RIGHT * 11 + UP, "192.0.2.101/24?")
        network_is("manual", "192.0.2.101/24", "192.0.2.1")
        edit("Address", "192.000.002.101/24", RIGHT * 8 + UP, "192.0.3.101/24?")
        network_is("manual", "192.0.3.101/24", "192.0.2.1")
        emulator.do(f"tap {DOWN}")
        edit("Gateway", "192.000.002.001", RIGHT * 8 + UP, "192.0.3.1?")
        network_is("manual", "192.0.3.101/24", "192.0.3.1")


class Dkms(InTheGuest):
    def test_an_old_kernel_is_skipped(self):
        version = packages()[0].name.split("_")[1]
        status, said = self.system.shell.attempt(
            f"dkms build mtxorb/{version} -k 5.10.0-9-amd64 "
            "--kernelsourcedir /lib/modules/$(uname -r)/build")
        self.assertEqual(status, 77, said)


class Upgrades(InTheGuest):
    def runs(self, debs, emulator):
        """The panel has the setting that was made under the release, from these packages alone."""
        version = debs[0].name.split("_")[1]
        self.holds("systemctl is-active dev-mtxorb0.device")
        self.sh(f"echo {version} >/dev/lcd; cmp edited.conf /etc/mtxorb.conf")
        self.shows(emulator, version)
        self.assertEqual(emulator.get("contrast"), "77")
        self.assertEqual(self.sh("cat /sys/module/mtxorb/version; mtxorbctl --version; "
                                 "ls -d /usr/src/mtxorb*; dkms status | cut -d, -f1"),
                         f"{version}\nmtxorbctl {version}\n/usr/src/mtxorb-{version}\n"
                         f"mtxorb/{version}\n")

    def test_the_release_becomes_these_packages_and_then_the_next(self):
        self.addCleanup(installed.cache_clear)
        emulator = self.plug("MOLD")
        self.runs(packages(), emulator)
        later = packages_one_commit_later()
        self.assertNotEqual(later[0].name, packages()[0].name)
        # This is what Ubuntu's kernel update does to the boot partition.
        self.sh("rm -r /boot/firmware/overlays; mkdir -p /boot/firmware/new/overlays")
        self.sh(f"{INSTALL} --reinstall ./{packages()[1].name}\n"
                "test -e /boot/firmware/new/overlays/mtxorb-uart.dtbo")

        self.sh(f"{INSTALL} {' '.join(f'./{deb.name}' for deb in later)}")
        emulator.do("power cycle")
        self.system.reboot()
        self.runs(later, emulator)

        self.unplug("MOLD")
        self.sh("dpkg --purge mtxorb-dkms mtxorb-utils python3-mtxorb")
        self.assertEqual(self.sh("find /boot /etc /usr /var/lib/dkms -name '*mtxorb*'"), "")
        self.sh(f"dpkg -i {later[1].name}; cmp /etc/mtxorb.conf /usr/share/mtxorb/mtxorb.conf; "
                "cmp /etc/mtxorb/menu.conf /usr/share/mtxorb/menu.conf")
        self.system.power_off()


class OnAndOff(InTheGuest):
    def test_lcdproc_runs_after_one_command_a_boot_and_a_replug(self):
        self.addCleanup(installed.cache_clear)
        self.sh("systemctl is-enabled lcdproc; systemctl enable --now mtxorb-lcdproc@mtxorb0")
        emulator = self.plug("MO5", "model LK202-25 usb")
        self.shows(emulator, "CPU")
        self.system.reboot()
        emulator.do("power cycle")
        self.shows(emulator, "CPU")
        running = self.sh("pidof LCDd lcdproc mtxorb-forward")

        self.unplug("MO5")
        emulator.do("power cycle")
        self.system.plug(emulator.pty, "MO5")
        self.shows(emulator, "CPU")
        emulator.do("tap A")
        self.shows(emulator, "Options")

        # An upgrade of Debian's package runs the same script, which restarts its own LCDd.
        self.sh("""systemctl is-enabled lcdproc
                   DEBIAN_FRONTEND=noninteractive dpkg-reconfigure lcdproc </dev/null""")
        self.sh("systemctl restart lcdproc")
        self.reaches("lcdproc", "inactive")
        self.assertEqual(self.sh("pidof LCDd lcdproc mtxorb-forward"), running)

        self.sh("systemctl stop mtxorb-lcdd@mtxorb0; systemctl start lcdproc")
        self.assertEqual(self.sh("systemctl show -P ConditionResult lcdproc"), "yes\n")
        self.assertNotRegex(self.sh("dmesg"), qemu.COMPLAINT)
        self.system.power_off()

    def has_its_settings_and_pages(self, emulator):
        self.shows(emulator, ADDRESS)
        self.assertEqual(emulator.get("contrast"), "99")
        self.assertEqual(self.sh("mtxorbctl get backlight_timeout"), "3000\n")

    def test_the_panel_from_boot_to_shutdown(self):
        self.addCleanup(installed.cache_clear)
        self.sh(NETWORK)
        self.sh(r"""printf '[MO8]\ncontrast = 99\nbacklight_timeout = 3000\n' >>/etc/mtxorb.conf
                    cp $(dpkg -L mtxorb-utils | grep 'examples/.*service') /etc/systemd/system
                    systemctl disable lcdproc
                    systemctl enable mtxorb-status@mtxorb0 mtxorb-goodbye mtxorb-sleep""")
        emulator = self.plug("MO8")
        self.shows(emulator, "Host")
        self.system.reboot()
        self.has_its_settings_and_pages(emulator)

        self.unplug("MO8")
        emulator.do("power cycle")
        self.assertNotIn(ADDRESS, emulator.get("text"))
        self.system.plug(emulator.pty, "MO8")
        self.has_its_settings_and_pages(emulator)

        # The unit's restrictions must leave it the keypad.
        self.holds("ls -l /proc/$(pidof mtxorb-status)/fd | grep mtxorb-keys")
        self.sh(rf"""{AS_DIALOUT} sh -c 'echo from dialout >/run/mtxorb/pages/mine'
                    printf '#!/bin/sh\necho ran at $COLUMNS\n' >/etc/mtxorb/pages/mine
                    chmod +x /etc/mtxorb/pages/mine""")
        self.shows(emulator, "ran at 20")
        self.shows(emulator, "from dialout")

        self.sh("systemd-run -u nap -p Requires=sleep.target -p After=sleep.target sleep 1000")
        wait_for(lambda: emulator.get("backlight") == "0", "the dark before a suspend", 120)
        self.sh("systemctl stop nap")
        wait_for(lambda: emulator.get("backlight") == "1", "the light after a suspend", 120)
        self.assertNotRegex(self.sh("dmesg"), qemu.COMPLAINT)
        self.assertEqual(self.sh("systemctl list-units --failed --no-legend 'mtxorb*'"), "")
        self.system.power_off()
        emulator.settle()
        self.assertEqual(emulator.get("text").strip(" |"), "Goodbye")
        self.assertEqual((emulator.get("backlight"), emulator.get("violations")), ("0", "0"))
