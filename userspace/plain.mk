# SPDX-License-Identifier: GPL-2.0
# The files that do no I/O, and so compile into any program.

plain-driver := $(addprefix $(top)/driver/,commands.c message.c models.c reply.c \
	w1/bridge.c w1/guard.c $(addprefix display/, \
	charset.c drawing.c escape.c figure.c font.c plan.c render.c screen.c text.c))
plain-emulator := $(wildcard $(top)/userspace/emulator/module*.c)
