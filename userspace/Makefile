# SPDX-License-Identifier: GPL-2.0
# The tools. Everything is built under O.

top := $(abspath $(dir $(lastword $(MAKEFILE_LIST)))..)
O ?= $(top)/build
SYSCONFDIR ?= /etc
ifneq ($(and $(CROSS_COMPILE),$(filter default,$(origin CC))),)
CC := $(CROSS_COMPILE)gcc
endif
ifneq ($(and $(CROSS_COMPILE),$(filter default,$(origin AR))),)
AR := $(CROSS_COMPILE)ar
endif
PKG_CONFIG ?= $(or $(shell command -v $(CROSS_COMPILE)pkg-config),pkg-config)
CFLAGS ?= -O2 -g

warnings := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wwrite-strings -Wformat=2
# The kernel has -fno-delete-null-pointer-checks too. Without that flag, gcc 12 at -O1 takes the
# loop in mtxorb_screen_blank() for a null dereference, and drops the calls of that function.
common := -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -fno-delete-null-pointer-checks \
	$(warnings)
objects = $(patsubst $(top)/%.c,$(O)/obj/%.o,$(1))

include $(top)/version.mk $(top)/userspace/plain.mk

sources = $(wildcard $(addprefix $(top)/userspace/,$(1)))
firmware-objects := $(call objects,$(plain-firmware))
forward-objects := $(call objects,$(call sources,forwarder/*.c))
emu-objects := $(call objects,$(call sources,emulator/*.c emulator/*/*.c))
lib-objects := $(call objects,$(plain-driver) $(call sources,lib/*.c lib/*/*.c lib/*/*/*.c))
ctl-objects := $(call objects,$(call sources,mtxorbctl/*.c mtxorbctl/*/*.c))
status-objects := $(call objects,$(call sources,status/*.c))

all: $(O)/mtxorb-forward $(O)/mtxorb-status $(O)/mtxorbctl
ifeq ($(EMULATOR)$(shell $(PKG_CONFIG) --exists ncursesw && echo found),)
	@echo "mtxorb-emu is left out, because pkg-config does not find ncursesw." >&2
else ifneq ($(EMULATOR),no)
all: $(O)/mtxorb-emu
endif

library-users := $(ctl-objects) $(status-objects) $(forward-objects)
$(lib-objects) $(library-users): flags = -I$(top)/driver -I$(top)/userspace/lib \
	-Wno-unused-parameter -Wno-missing-field-initializers \
	$(shell $(PKG_CONFIG) --cflags libevdev inih json-c)
$(O)/libmtxorb.a: $(lib-objects)
	rm -f $@ && $(AR) qcs $@ $^
$(O)/mtxorbctl: $(ctl-objects)
$(O)/mtxorb-status: $(status-objects)
$(O)/mtxorbctl: libraries = json-c
$(O)/mtxorb-forward: $(forward-objects) $(firmware-objects)
$(O)/mtxorbctl $(O)/mtxorb-status $(O)/mtxorb-forward: $(O)/libmtxorb.a
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(O)/libmtxorb.a -li2c \
		$(shell $(PKG_CONFIG) --libs libevdev inih $(libraries))

# The emulator takes only the loose files of lib/, so that no code of the driver's can get in.
$(emu-objects): flags = $(shell $(PKG_CONFIG) --cflags ncursesw)
$(O)/mtxorb-emu: $(emu-objects) $(firmware-objects) $(call objects,$(call sources,lib/*.c))
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(shell $(PKG_CONFIG) --libs ncursesw)

# The files that use one of these values are compiled again when it changes.
values := -DVERSION='"$(mtxorb-version)"' -DSYSCONFDIR='"$(SYSCONFDIR)"'
$(call objects,$(shell grep -rlw --include='*.c' VERSION $(top)/userspace)): $(O)/obj/version
$(lib-objects) $(library-users): $(O)/obj/sysconfdir
$(O)/obj/version: value = $(mtxorb-version)
$(O)/obj/sysconfdir: value = $(SYSCONFDIR)
$(O)/obj/version $(O)/obj/sysconfdir: FORCE
	@mkdir -p $(@D)
	@echo "$(value)" | cmp -s - $@ || echo "$(value)" >$@

$(O)/obj/%.o: $(top)/%.c
	@mkdir -p $(@D)
	$(CC) $(common) $(values) $(flags) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

-include $(patsubst %.o,%.d,$(view-objects) $(forward-objects) $(ctl-objects) \
	$(status-objects) $(lib-objects))

.PHONY: all FORCE
