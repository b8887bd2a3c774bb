# SPDX-License-Identifier: GPL-2.0
# Kbuild describes the modules. README.md lists the targets.

KDIR ?= /lib/modules/$(shell uname -r)/build

all: modules tools

modules:
	@test -e "$(KDIR)/Makefile" || { echo "There are no kernel headers in $(KDIR)." \
		"Install those of your kernel, or set KDIR." >&2; exit 1; }
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" modules

tools:
	$(MAKE) -C userspace
	$(MAKE) -C dts

demo lint:
	@tests/rig/start $@

test:
	@tests/run

clean:
	rm -rf build
	test ! -e "$(KDIR)/Makefile" || $(MAKE) -C "$(KDIR)" M="$(CURDIR)" clean

.PHONY: all modules tools demo lint test clean
