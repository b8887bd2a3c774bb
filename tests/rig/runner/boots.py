# SPDX-License-Identifier: GPL-2.0
"""Says which selftests run in which guest."""

from __future__ import annotations

import dataclasses

from ..guest.machines import MODEL_SLOTS


@dataclasses.dataclass
class Boot:
    """Names a guest's selftests. A test uses the first slot, unless written as SLOT:PROGRAM."""

    kernel: str
    slots: list[str]
    tests: list[str]
    # Run the tests that depend on the model with all five models, and not only with the first.
    five_models: bool = False
    # Run the long repetitions of make soak.
    long: bool = False
    cpus: int = 1
    dtsi: str | None = None


TRANSPORTS = ["serdev", "tty", "i2c"]
EVERY_SLOT = ["serdev", "serdev2", "tty", "usb", "i2c", "i2c2", "i2c3", "i2c4", *MODEL_SLOTS]

TEXT = ["text", "terminal", "attributes", "leftovers", "lifetime", "screens"]
SUBSYSTEMS = ["keys", "leds", "gpio", "onewire", "customer", "mixed"]

# The debug kernel is several times slower than a stock kernel. So it runs these programs on each
# transport, and every other program once. Of a slow program it runs only a part, and then a stock
# kernel or make soak runs the whole.
ON_EACH_TRANSPORT = ["text", "keys", "recovery"]
SHARING = "sharing -t the_glass_follows_the_model"
REBINDING = "stress -t the_panel_comes_and_goes_while_every_interface_is_in_use"

# The long boots come first, and this many of them start before the job "system". A debug kernel
# needs a core, while a stock kernel mostly waits for the wire, so the two kinds take turns.
LONG_BOOTS = 7
BOOTS = {
    "serdev": Boot("debug", ["serdev"],
                   [*ON_EACH_TRANSPORT, SHARING, "stress", "line-errors", "lifetime",
                    "customer", "mixed", "ioctl", "screens", "routing", "pulses -v documented",
                    "leds -t the_model_has_its_leds_and_any_way_undoes_any_other",
                    "attributes -t a_bad_value_changes_nothing",
                    "terminal -t the_saved_cursor_outlasts_the_file",
                    "leftovers -t stored_modes_are_overridden_and_stay_stored",
                    "gpio -t a_lock_refuses_and_a_line_outlives_the_panel",
                    "onewire -t devices_come_and_go"]),
    "i2c-6.1": Boot("6.1", ["i2c"],
                    [*TEXT, *SUBSYSTEMS, SHARING, REBINDING, "ioctl", "debian-tools.sh",
                     "pulses -v documented", "stalls",
                     "routing -T a_full_queue_drops_whole_taps_and_no_release -f routing"]),
    "i2c": Boot("debug", ["i2c"],
                [*ON_EACH_TRANSPORT, "refusals", "smbus.sh", "soak", "adapter.sh"]),
    "usb-6.12": Boot("6.12", ["usb"], [*TEXT, *SUBSYSTEMS, SHARING, "soak", "permissions"],
                     five_models=True),
    "tty": Boot("debug", ["tty"],
                ["lcd-group.sh by_default", *ON_EACH_TRANSPORT, REBINDING, "line-errors",
                 "permissions -t dev_lcd", "quirks -t the_backlight_comes_on_again",
                 "attach-options -t a_type_without_a_size_asks_for_one",
                 "wire -t a_refresh_takes_under_200_bytes_and_never_clears",
                 "family adafruit-backpack", "backpack -v at_115200", "debian-tools.sh gpioset",
                 "onewire-netlink -t a_sensor_may_go_while_the_panel_is_being_removed"]),
    "every-slot": Boot("debug", EVERY_SLOT,
                       ["unload.sh", "several", "device-tree", "usb:attach.sh detaches", "parity",
                        "writers.sh charlcd unfinished", "speeds -v at_115200",
                        "serdev3:write-only -v lk202_25", "i2c5:write-only",
                        "device-tree-models"]),
    "family": Boot("6.12", ["tty", "usb"],
                   ["family", "quirks", "attach-options", "onewire-netlink", "backpack -v at_9600",
                    "usb:speeds", "usb:write-only -v lk202_25", "pulses -f unusual"]),
    "other-display": Boot("debug", ["i2c", "i2c4"],
                          ["other-display.sh by_default",
                           "sharing -t unplugging_and_unloading_leave_nothing_behind"],
                          dtsi="virt-hd44780.dtsi", cpus=2),
    "usb-6.1": Boot("6.1", ["usb"],
                    ["text", "lifetime", "ioctl", "wire", "attach.sh", "pulses -v relative",
                     "sharing -t sigkill_at_any_moment_gives_everything_back"]),
}

# make soak runs the boots named soak-*. Beyond the faults and the rebinding, they have what make
# test shortens: the debug kernel with all five models, 1,000 key presses under load, 32 writers on
# two CPUs, pulses under faults with a limit of one second, programs that share the panel, and every
# workload on Adafruit's backpack. suite.py adds the longest tests of mtxorbctl on I2C.
SLOW_BOOTS = {
    **{f"soak-{slot}": Boot("debug", [slot], ["soak"], long=True) for slot in TRANSPORTS},
    "soak-rebind": Boot("debug", TRANSPORTS, [f"{slot}:stress" for slot in TRANSPORTS],
                        long=True, cpus=2),
    # lcd-group.sh comes last, because it leaves /dev/lcd to charlcd until the next boot.
    "soak-writers": Boot("debug", ["i2c"],
                         ["writers.sh own", "adapter.sh", "lcd-group.sh"], cpus=2),
    "soak-models": Boot("debug", TRANSPORTS,
                        ["parity", "writers.sh charlcd", "tty:wire -f wire",
                         *(f"{slot}:{program}" for slot in TRANSPORTS
                           for program in [*TEXT, *SUBSYSTEMS, "ioctl"])],
                        five_models=True, long=True),
    "soak-sharing": Boot("debug", TRANSPORTS, [f"{slot}:sharing" for slot in TRANSPORTS],
                         long=True, cpus=2),
    "soak-other-display": Boot("debug", ["i2c", "i2c4"], ["other-display.sh"],
                               dtsi="virt-hd44780.dtsi"),
    "soak-pulses": Boot("debug", ["serdev", "usb", "i2c"],
                        [f"{slot}:pulses -t any_byte_may_be_lost -t mishaps_may_come_at_any_moment"
                         for slot in ["serdev", "usb", "i2c"]], long=True),
    "soak-backpack": Boot("6.12", ["tty"], ["backpack"], long=True),
    "newest": Boot("newest", TRANSPORTS,
                   ["text", "leds", "gpio", "tty:attributes", "tty:lifetime", "tty:onewire",
                    "i2c:keys", "i2c:customer", "i2c:ioctl", "parity"], five_models=True),
}
