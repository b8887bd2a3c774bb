# SPDX-License-Identifier: GPL-2.0

# For the tracepoints
ccflags-y := -I$(src)

obj-m += mtxorb.o
mtxorb-y := $(addprefix driver/, \
	commands.o core.o customer.o health.o identify.o indicators.o ioctl.o \
	keypad.o lights.o link.o lock.o main.o message.o models.o outputs.o \
	power.o properties.o reply.o request.o store.o update.o)
mtxorb-y += $(addprefix driver/sysfs/, module.o outputs.o statistics.o)
mtxorb-y += $(addprefix driver/display/, \
	chardev.o charset.o drawing.o escape.o figure.o font.o lcd.o plan.o \
	render.o screen.o stream.o text.o)

# Built in or modular, a subsystem that the kernel has is used.
with = $(if $(CONFIG_$(1)),$(addprefix driver/,$(2)))

mtxorb-y += $(call with,SERIAL_DEV_BUS,transport/serdev.o)
mtxorb-y += $(call with,I2C,transport/i2c.o)
mtxorb-y += $(call with,TTY,transport/tty.o)
mtxorb-y += $(call with,CHARLCD,display/charlcd-client.o)
mtxorb-y += $(call with,LEDS_CLASS,leds.o)
mtxorb-y += $(call with,GPIOLIB,gpio.o)
mtxorb-y += $(call with,NVMEM,nvmem.o)
mtxorb-y += $(call with,W1,w1/bridge.o w1/guard.o w1/master.o)

obj-m += $(if $(CONFIG_CHARLCD),mtxorb-charlcd.o)
mtxorb-charlcd-y := driver/display/charlcd-keeper.o
