# SPDX-License-Identifier: GPL-2.0
# The Raspberry Pi overlays. Everything is built under O.

O ?= $(abspath ../build)
DTC ?= dtc

all: $(patsubst %-overlay.dts,$(O)/%.dtbo,$(wildcard *-overlay.dts))

# dtc takes the parameter "model" for the standard property.
$(O)/%.dtbo: %-overlay.dts $(wildcard *.dtsi)
	@mkdir -p $(@D)
	$(DTC) -@ -Wno-model_is_string -I dts -O dtb -o $@ $<

.PHONY: all
