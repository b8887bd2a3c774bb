# SPDX-License-Identifier: GPL-2.0
"""Builds and runs the QEMU guests that the driver is tested in."""
