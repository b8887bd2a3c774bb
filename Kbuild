# SPDX-License-Identifier: GPL-2.0

include $(dir $(realpath $(lastword $(MAKEFILE_LIST))))version.mk

# Outside a kernel tree, driver/Kconfig is not read.
ifdef KBUILD_EXTMOD
CONFIG_MTXORB := m
endif

# The kernel's tracing headers include trace.h from outside its folder.
ccflags-y := -I$(mtxorb-top)driver/worker

CFLAGS_driver/main.o := -DMTXORB_VERSION='"$(mtxorb-version)"'
CFLAGS_driver/interface/charlcd/keeper.o := $(CFLAGS_driver/main.o)

# The objects of one folder of driver/
from = $(addprefix driver/$(1)/,$(2))
# The same, if the kernel has the subsystem, whether built in or as a module
with = $(if $(CONFIG_$(1)),$(call from,$(2),$(3)))

obj-$(CONFIG_MTXORB) += mtxorb.o
mtxorb-y := driver/main.o
mtxorb-y += $(call with,SERIAL_DEV_BUS,transport,serdev.o)
mtxorb-y += $(call with,I2C,transport,i2c.o)
mtxorb-y += $(call with,TTY,transport,ldisc.o ldisc-number.o tty.o)
mtxorb-y += $(call with,TTY,core,attach.o)
mtxorb-y += $(call from,core,debts.o device.o power.o properties.o)
mtxorb-y += $(call with,OF,core,consumers.o)
mtxorb-y += $(call from,interface,chardev.o ioctl.o key-file.o keypad.o keys.o lcd.o \
	lcd-misc.o stream.o)
mtxorb-y += $(call from,interface/sysfs,panel.o settings.o statistics.o)
mtxorb-y += $(call with,CHARLCD,interface/charlcd,client.o)
mtxorb-y += $(call with,LEDS_CLASS,interface,leds.o)
mtxorb-y += $(call with,GPIOLIB,interface,gpio.o)
mtxorb-y += $(call with,NVMEM,interface,nvmem.o)
mtxorb-y += $(call with,W1,interface,w1.o w1-slaves.o)
mtxorb-y += $(call from,worker,data-locks.o eeprom.o health.o keys.o link.o outputs.o owed.o \
	pace.o receive.o request.o settings.o status.o update.o)
mtxorb-y += $(call from,state,events.o lights.o loans.o outputs.o pulses.o readers.o stack.o \
	state.o)
mtxorb-y += $(call from,screen,charset.o drawing.o escape.o figure.o font.o parser.o pictures.o \
	plan.o refresh.o render.o screen.o substitutes.o terminal.o text.o unicode.o)
mtxorb-y += $(call from,protocol,commands.o customer.o identify.o keys.o message.o models.o \
	port.o reply.o search.o store.o)
mtxorb-y += $(call with,W1,protocol,w1.o w1-guard.o)

obj-$(CONFIG_MTXORB) += $(if $(CONFIG_CHARLCD),mtxorb-charlcd.o)
mtxorb-charlcd-y := driver/interface/charlcd/keeper.o
