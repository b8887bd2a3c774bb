# SPDX-License-Identifier: GPL-2.0
# The plain files of the driver, the emulator and mtxorbctl, on the host and with sanitizers.
# make check sets STRICT to nothing.

top := $(abspath ../..)
O ?= $(top)/build
out := $(O)/unit
STRICT := -Werror -fsanitize=address,undefined -fno-sanitize-recover=all
flags := -std=gnu11 -D_GNU_SOURCE -O2 -g -Wall $(STRICT) \
	-I$(top)/driver -I$(top)/userspace -I$(top)/userspace/lib

include $(top)/userspace/plain.mk

objects := $(patsubst $(top)/%.c,$(out)/obj/%.o,$(plain-driver) $(plain-firmware) $(plain-link) \
	$(abspath $(wildcard lib/*.c)))
programs := $(patsubst %.c,$(out)/%,$(wildcard *.c))

all: $(programs) $(out)/judge

$(out)/widgets $(out)/editors: $(patsubst $(top)/%.c,$(out)/obj/%.o,$(plain-widgets))
$(out)/rescue: $(out)/obj/userspace/lib/panel/port/rescue.o
$(out)/jobs: $(patsubst %,$(out)/obj/userspace/lib/%.o,job process error text utf8)

$(programs): $(out)/%: $(out)/obj/tests/unit/%.o $(objects)
	$(CC) $(flags) -o $@ $^

$(out)/judge: $(out)/obj/tests/bench/judge.o $(objects)
	$(CC) $(flags) -o $@ $^

$(out)/obj/%.o: $(top)/%.c
	@mkdir -p $(@D)
	$(CC) $(flags) -MMD -MP -c -o $@ $<

-include $(objects:.o=.d) $(wildcard $(out)/obj/tests/*/*.d $(out)/obj/userspace/lib/*/*.d \
	$(out)/obj/userspace/lib/*.d $(out)/obj/userspace/lib/*/*/*.d)

.PHONY: all
