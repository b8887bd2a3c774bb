#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Many writers share one open /dev/lcd. The guest's check of the kernel's log is
# the judge. The first argument is the node's parser, "charlcd" or "own". A second
# selects tests.

# shellcheck source=lib/lib.sh
. ./lib.sh

PARSER=${1:-charlcd}
ESC=$(printf '\033')

# Usage: crowd TEXT...; 32 writers write each, while a flood keeps the screen's lock busy.
crowd()
{
	local flood

	# If writers preempt each other, charlcd can overrun its buffer without calling the driver.
	# The driver can only avoid sleeping while an escape is unfinished. To test that alone,
	# --take-turns lets a writer run only when the previous writer sleeps.
	[ "$PARSER" = own ] || set -- --take-turns "$@"

	yes flood >/dev/mtxorb0 &
	flood=$!
	exec 3>/dev/lcd
	./crowd "$@" >&3
	kill $flood
	wait

	printf '\n\fcalm\033[L+' >&3
	exec 3>&-
	eventually glass_is calm
	same "" "$(dmesg | grep UBSAN)"
}

start()
{
	plug LK204-25
	if [ "$PARSER" = own ]; then
		rmmod mtxorb
		modprobe mtxorb use_charlcd=0
		same 2 "$(nproc)"
	fi
	connect
	if [ "$PARSER" = own ]; then
		same mtxorb "$(cat /sys/class/misc/lcd/parser)"
	else
		# mtxorb-charlcd pins itself once it has registered with charlcd.
		same 2 "$(cat /sys/module/mtxorb_charlcd/refcnt)"
	fi
}

test_unfinished_glyphs_do_not_overrun_the_escape_buffer()
{
	start
	crowd "${ESC}[LG0000000000000000000"
}

test_finished_escapes_do_not_overrun_it_either()
{
	start
	crowd "${ESC}[LG0000000000000000000;" "${ESC}[Lx000000000000001y1;" \
		"${ESC}[L-${ESC}[L+${ESC}[L*${ESC}[Lk"
}

run_tests "${2-}"
