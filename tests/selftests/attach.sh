#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# mtxorbctl attach, on the USB port.

# shellcheck source=lib/lib.sh
. ./lib.sh

test_it_prints_the_node_and_detaches_when_it_ends()
{
	plug LK204-25 usb
	same /dev/mtxorb0 "$(mtxorbctl attach "$RIG_DEVICE")"
	echo hello >/dev/lcd
	eventually glass_is hello
	refused "attached already" mtxorbctl attach "$RIG_DEVICE"
	same 1 "$(cat $SYS/online)"
	disconnect
	eventually test ! -e /dev/mtxorb0
}

test_it_takes_the_speed_and_the_model()
{
	plug LK204-25 type=24 speed=115200
	refused "--model" mtxorbctl attach --speed 115200 "$RIG_DEVICE"
	mtxorbctl attach --speed 115200 --model lk204-25 --rom japanese "$RIG_DEVICE" >/dev/null
	same "LK204-25 115200 japanese" "$(cat $SYS/model $SYS/speed $SYS/rom | xargs)"
	echo fast >/dev/lcd
	eventually glass_is fast
}

test_it_takes_what_cannot_be_detected()
{
	plug LK204-7T-1U usb
	mtxorbctl attach --led-polarity inverted --no-w1 "$RIG_DEVICE" >/dev/null
	same inverted "$(cat $SYS/led_polarity)"
	same "" "$(ls /sys/bus/w1/devices)"
}

test_a_wrong_speed_is_explained()
{
	plug LK204-25 speed=9600
	refused "no answer at 19200 baud: check the speed" \
		mtxorbctl attach --speed 19200 "$RIG_DEVICE"
	same 0 "$(emu get eeprom_writes)"
}

test_it_waits_on_usb_only_if_told_to_and_until_the_port_is_unplugged()
{
	local plug

	plug=$(dirname "$(grep -l 6001 /sys/bus/usb/devices/*/idProduct)")/authorized
	plug LK204-25 usb
	emu power off
	refused "no answer" mtxorbctl attach --wait --speed 19200 "$RIG_DEVICE"

	printf '[default]\nwait = yes\n' >/tmp/wait.conf
	mtxorbctl attach --wait --config /tmp/wait.conf "$RIG_DEVICE" 2>/tmp/said &
	eventually grep -q "waiting for the panel" /tmp/said
	echo 0 >"$plug"
	eventually no_attach_runs
	echo 1 >"$plug"
	eventually test -c "$RIG_DEVICE"
	emu power on
}

test_bad_arguments_are_explained()
{
	refused "LK204-7T-1U, LK162A-4T" mtxorbctl attach --model LK1 "$RIG_DEVICE"
	refused "from 977 to 153846" mtxorbctl attach --speed fast "$RIG_DEVICE"
	refused "not a serial port" mtxorbctl attach /dev/null
	refused "No such file" mtxorbctl attach /dev/ttyUSB9
	refused "one port" mtxorbctl attach
}

test_unplugging_under_writers_ends_it_and_lcd_comes_back()
{
	local plug writers

	plug=$(dirname "$(grep -l 6001 /sys/bus/usb/devices/*/idProduct)")/authorized
	plug LK204-7T-1U usb
	connect
	yes one >/dev/lcd &
	writers=$!
	yes two >/dev/mtxorb0 2>/dev/null &
	eventually grep -q o /dev/mtxorb0

	echo 0 >"$plug"
	eventually no_attach_runs
	[ ! -e /dev/mtxorb0 ]
	echo 1 >"$plug"
	eventually test -c "$RIG_DEVICE"
	connect
	eventually glass_is "one|one|one|one"
	kill $writers
	wait
	# The plug may have been pulled in the middle of a command.
	take_stores 0
}

run_tests "$@"
