#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Many writers share one open /dev/lcd. The guest's check of the kernel's log is
# the judge. With the argument "own", the driver's parser serves the node.

# shellcheck source=lib/lib.sh
. ./lib.sh

PARSER=${1:-charlcd}

# Usage: crowd FORMAT...; 32 writers print each, while a flood keeps the screen's lock busy.
crowd()
{
	local flood writers=

	yes flood >/dev/mtxorb0 &
	flood=$!
	exec 3>/dev/lcd
	for _ in $(seq 32); do
		for _ in $(seq 60); do
			for format; do
				# shellcheck disable=SC2059
				printf "$format" >&3
			done
		done &
		writers="$writers $!"
	done
	# shellcheck disable=SC2086
	wait $writers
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
	# mtxorb-charlcd pins itself once it has registered with charlcd.
	[ "$PARSER" = own ] || same 2 "$(cat /sys/module/mtxorb_charlcd/refcnt)"
}

test_unfinished_glyphs_do_not_overrun_the_escape_buffer()
{
	start
	crowd '\033[LG0000000000000000000'
}

test_finished_escapes_do_not_overrun_it_either()
{
	start
	crowd '\033[LG0000000000000000000;' '\033[Lx000000000000001y1;' \
		'\033[L-\033[L+\033[L*\033[Lk'
}

run_tests
