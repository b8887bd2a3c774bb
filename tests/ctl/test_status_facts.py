# SPDX-License-Identifier: GPL-2.0
"""The facts of mtxorb-status on made-up machines, each in namespaces of its own."""

import subprocess
import tempfile
import unittest

from rig.host import BUILD

PRELUDE = """PATH=$PWD:$PATH:/usr/sbin:/sbin
    mount -t tmpfs none /sys/class
    put() { mkdir -p "${1%/*}"; echo "$2" >"$1"; }
    hwmon() { put /sys/class/hwmon/hwmon$1/name $2; put /sys/class/hwmon/hwmon$1/temp$3_input $4; }
    zone() { z=/sys/class/thermal/thermal_zone$1; put $z/type $2; put $z/temp $3; }
    link() {
        ip link add name $1 up type veth peer name veth$2
        ip address add $3 dev $1
    }
    plug() {
        ip link set veth$2 up
        until ip link show dev $1 | grep -q 'state UP'; do sleep 0.01; done
    }
    zfs_is() { printf '#!/bin/sh\\n%s\\n' "$1" >zfs; chmod +x zfs; }
"""

# Each dataset has 1 MiB free, and four of them hold 1 MiB each.
POOL = """mkdir tank; mount -t tmpfs -o size=1m none tank
    echo "tank $PWD/tank zfs rw 0 0" >table
    for n in a b c d; do
        mkdir tank/$n; mount -t tmpfs -o size=2m none tank/$n
        head -c 1048576 /dev/zero >tank/$n/data
        echo "tank/$n $PWD/tank/$n zfs rw 0 0" >>table
    done
    echo "tank/a $PWD/tank/a zfs rw 0 0" >>table
    mount -t tmpfs none /proc; mkdir /proc/self /proc/spl; cp table /proc/self/mounts
"""


class Facts_Port(unittest.TestCase):
    def facts(self, names, machine):
        script = f"""{PRELUDE}\n{machine}
            printf '[default]\\npages = %s\\n' "{names}" >conf
            {BUILD}/mtxorb-status --config conf --pages none --print 40x1
            [ ! -e asked ] || cat asked"""
        with tempfile.TemporaryDirectory() as directory:
            done = subprocess.run(["unshare", "-rmn", "sh", "-ec", script], cwd=directory,
                                  capture_output=True, encoding="utf-8", timeout=120)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return [" ".join(word for word in row.split() if word.isascii())
                for row in done.stdout.splitlines() if row]

    def test_the_temperature_is_the_processors(self):
        dummy = "zone 0 acpitz -263200; hwmon 0 acpitz 1 -263200; "
        for machine, shown in [
            (dummy + "hwmon 1 nvme 1 45000; hwmon 2 coretemp 1 37000", ["Temp 37C"]),
            ("hwmon 0 acpitz 1 27800; hwmon 1 coretemp 2 41000", ["Temp 41C"]),
            ("hwmon 0 k10temp 1 70000; hwmon 0 k10temp 2 50000; "
             "put /sys/class/hwmon/hwmon0/temp2_label Tdie", ["Temp 50C"]),
            ("hwmon 0 nvme 1 30000; zone 0 cpu-thermal 48686", ["Temp 49C"]),
            (dummy + "zone 1 acpitz 0", ["Pages none"]),
        ]:
            self.assertEqual(self.facts("temperature", machine), shown, machine)

    def test_a_sensor_can_be_named(self):
        self.assertEqual(self.facts("temperature:nvme temperature:gone",
                                    "hwmon 0 coretemp 1 37000; hwmon 1 nvme 1 45000"),
                         ["nvme 45C", "gone none"])

    def test_a_pool_is_one_row_with_its_snapshots_and_volumes(self):
        zfs = r"""zfs_is 'echo asked >>asked; printf "tank2\t1\t9\ntank\t900\t100\n"'"""
        self.assertEqual(self.facts("disks disk:$PWD/tank/b", POOL + zfs),
                         ["tank 90%", "b 90%", "asked"])

    def test_the_datasets_are_added_up_if_zfs_fails_or_hangs(self):
        for zfs in "exit 1", "exec sleep 1000":
            self.assertEqual(self.facts("disks disk:/gone", POOL + f"zfs_is '{zfs}'"),
                             ["tank 80%", "gone none"])

    def test_zfs_is_not_asked_without_a_pool(self):
        self.assertEqual(self.facts("disks disk:$PWD/data", """zfs_is 'echo asked >asked'
            mkdir data; mount -t tmpfs none data; mount -t tmpfs none /proc
            put /proc/self/mounts "/dev/sda1 $PWD/data ext4 rw 0 0" """), ["data 0%"] * 2)

    def test_bridges_to_containers_are_left_out_unless_named(self):
        self.assertEqual(self.facts("address address:docker0 address:eth9", """
            link br-lan 0 192.168.1.2/24; plug br-lan 0; link docker0 1 172.17.0.1/16
            link br-0123456789ab 2 172.18.0.1/16; link hassio 3 172.30.32.1/23
            ip address add 169.254.7.7/16 dev veth1"""),
                         ["br-lan 192.168.1.2", "docker0 down 172.17.0.1", "eth9 none"])

    def test_an_address_is_shown_as_it_can_be_reached(self):
        self.assertEqual(self.facts("address", """ip link set lo up
            link eth0 0 10.0.0.2/24; plug eth0 0; ip address add 169.254.1.1/16 dev eth0
            ip address add 2001:db8::1/64 dev eth0 nodad
            ip address add 2001:db8::2/64 dev eth0 nodad preferred_lft 0
            link eth1 1 10.0.1.2/24; link eth2 2 169.254.3.4/16; plug eth2 2"""),
                         ["eth0 10.0.0.2", "eth1 down 10.0.1.2", "eth2 169.254.3.4",
                          "eth0 2001:db8::1"])

    def test_only_hardware_counts_as_traffic(self):
        # Each reading of the pipe finds 250000 bytes more. The second file keeps them apart.
        shown = self.facts("network network:br0 network:gone", """cd /sys/class
            put net/br0/statistics/rx_bytes 5; put net/br0/statistics/tx_bytes 5
            mkdir -p net/eth0/device net/eth0/statistics; cd net/eth0/statistics
            mkfifo rx_bytes tx_bytes
            timeout 60 sh -c 'for n in 0 250000; do echo $n >rx_bytes; echo 7 >tx_bytes; done' &
            cd /sys/class""")
        self.assertRegex(shown[0], r"^Net in ([1-8]\.\dM|\d{3}k)b/s$")
        self.assertEqual(shown[1:], ["Net out 0b/s", "br0 in 0b/s", "br0 out 0b/s", "gone none"])
