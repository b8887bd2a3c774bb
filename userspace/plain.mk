# SPDX-License-Identifier: GPL-2.0
# The files that do no I/O, and so compile into any program.

plain-driver := $(wildcard $(top)/driver/screen/*.c $(top)/driver/protocol/*.c)
plain-widgets := $(wildcard $(top)/userspace/lib/widgets/*.c)
plain-firmware := $(wildcard $(top)/userspace/firmware/*.c)
plain-link := $(addprefix $(top)/userspace/emulator/link/,link.c uart.c i2c.c faults.c)
