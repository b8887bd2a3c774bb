# SPDX-License-Identifier: GPL-2.0
# The libFuzzer targets, with ASan and UBSan.

top := $(abspath ../..)
O ?= $(top)/build
out := $(O)/fuzz
flags := -std=gnu11 -D_GNU_SOURCE -DVERSION='""' -O1 -g -Wall -Werror \
	-fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
	-I$(top)/driver -I$(top)/userspace -I$(top)/userspace/lib \
	$(shell pkg-config --cflags libevdev json-c)

include $(top)/userspace/plain.mk

objects = $(patsubst $(top)/%.c,$(out)/obj/%.o,$(1))
pair := $(call objects,$(plain-driver) $(plain-firmware) $(plain-link) \
	$(wildcard $(top)/tests/unit/lib/*.c))
tool := $(filter-out %/main.c,$(wildcard $(addprefix $(top)/userspace/, \
	mtxorbctl/*.c mtxorbctl/*/*.c lib/*.c lib/*/*.c lib/*/*/*.c)))
emulator := $(filter-out %/main.c %/view/terminal.c %/view/remote.c %/view/svg-file.c, \
	$(wildcard $(top)/userspace/emulator/*.c $(top)/userspace/emulator/*/*.c))
targets := $(patsubst %.c,$(out)/%,$(wildcard *.c))

all: $(targets)

$(out)/text $(out)/ioctl $(out)/replies: $(pair)
$(out)/files: $(call objects,$(plain-driver) $(tool))
$(out)/files: wraps = fopen errx exit warnx panel_open
$(out)/emulator: $(call objects,$(emulator) $(plain-firmware) $(wildcard $(top)/userspace/lib/*.c))

$(targets): $(out)/%: $(out)/obj/tests/fuzz/%.o
	clang $(flags) -o $@ $^ $(wraps:%=-Wl,--wrap=%) -li2c -levdev -linih -ljson-c

$(out)/obj/%.o: $(top)/%.c
	@mkdir -p $(@D)
	clang $(flags) -MMD -MP -c -o $@ $<

-include $(shell find $(out)/obj -name '*.d' 2>/dev/null)

.PHONY: all
