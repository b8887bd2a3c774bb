#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Debian's own programs, which have never heard of these panels.

# shellcheck source=lib/lib.sh
. ./lib.sh

keypad()
{
	echo "/dev/input/$(basename $SYS/input*/event*)"
}

test_evtest_shows_keys()
{
	plug LK204-7T-1U
	connect
	evtest "$(keypad)" >/tmp/events 2>&1 &
	eventually tapped E "(KEY_OK), value 0" /tmp/events
	kill $!
	grep -q 'name: "Matrix Orbital LK204-7T-1U keypad"' /tmp/events
	grep -q "(MSC_SCAN), value 45" /tmp/events
	grep -q "(KEY_OK), value 1" /tmp/events
}

test_gpioset_and_gpioinfo_work_the_outputs()
{
	plug LK202-25
	connect
	gpioinfo | grep -Eq 'line +5:\s*"GPO6"\s*(unused)?\s*output'
	case $(gpioset --version) in
	*v1.*) gpioset mtxorb0 0=1 4=1 ;;
	*) gpioset -t0 GPO1=1 GPO5=1 ;;
	esac
	eventually emu_is gpos 100010
}

test_brightnessctl_dims_the_backlight_and_lights_an_indicator()
{
	plug LK204-7T-1U
	connect
	brightnessctl -q -d mtxorb0::backlight set 40%
	eventually emu_is brightness 102
	same 102 "$(brightnessctl -d mtxorb0::backlight get)"
	brightnessctl -q -d mtxorb0:green:indicator-3 set 1
	eventually emu_is leds "off off green"
}

test_lcdd_takes_menu_keys_from_the_input_device()
{
	plug LK204-7T-1U
	connect
	cat >/tmp/LCDd.conf <<-END
		[server]
		DriverPath=$(echo /usr/lib/*/lcdproc)/
		Driver=text
		Driver=linux_input
		Bind=127.0.0.1
		User=root
		ReportToSyslog=no
		[menu]
		MenuKey=Escape
		EnterKey=Enter
		UpKey=Up
		DownKey=Down
		[linux_input]
		Device=$(keypad)
		key=139,Escape
	END
	LCDd -f -c /tmp/LCDd.conf >/tmp/screens 2>&1 &
	eventually grep -q Clients /tmp/screens
	emu tap A
	eventually grep -q Options /tmp/screens
	kill $!
	wait
}

run_tests "$@"
