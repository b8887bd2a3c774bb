# SPDX-License-Identifier: GPL-2.0
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/matrix-orbital,character-display.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Matrix Orbital character displays

maintainers:
  - The mtxorb developers <mtxorb@example.org>

description:
  A character LCD with a microcontroller that also runs a keypad, outputs and,
  on some models, indicator LEDs and a 1-Wire port. It is a child of a UART or
  of an I2C bus.

properties:
  compatible:
    description:
      With the generic string the model is the one that the module says it is.
      With a model's own, its devices exist even while it does not answer.
    enum:
      - matrix-orbital,character-display
      - matrix-orbital,lk162a-4t
      - matrix-orbital,lk202-25
      - matrix-orbital,lk204-25
      - matrix-orbital,lk204-7t-1u
      - matrix-orbital,lk404-25

  reg:
    description: The 7-bit I2C address. The manuals' 0x50 is 0x28 here.
    maxItems: 1

  current-speed:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The speed that the module has stored, on a UART.
    minimum: 977
    maximum: 153846
    default: 19200

  matrix-orbital,rom:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The font ROM. By default the LK204-7T-1U's is Japanese and the others'
      are European.
    enum: [japanese, european]

  matrix-orbital,led-polarity:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      Whether an indicator with both of its outputs on is yellow (normal) or
      dark (inverted). By default only the LK162A-4T's are inverted.
    enum: [normal, inverted]

  matrix-orbital,rgb-backlight:
    type: boolean
    description: The module has the tri-colour backlight option.

  matrix-orbital,no-one-wire:
    type: boolean
    description: The 1-Wire port is not fitted, or is not to be used.

  poll-interval:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Milliseconds between two polls for keys, on an I2C bus.
    minimum: 10
    maximum: 1000
    default: 50

  linux,keymap:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      MATRIX_KEY(row, column, code) for each key of the 5x5 matrix that is not
      to have its default code. Row 0 is the keys A to E.
    minItems: 1
    maxItems: 25

  gpio-controller: true

  "#gpio-cells":
    description: The line, where 0 is GPO1, and the usual flags.
    const: 2

  gpio-line-names:
    minItems: 1
    maxItems: 6

dependencies:
  gpio-controller: ["#gpio-cells"]

required:
  - compatible

additionalProperties: false

examples:
  - |
    serial {
        display {
            compatible = "matrix-orbital,lk204-25";
            current-speed = <115200>;
        };
    };
  - |
    #include <dt-bindings/input/input.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        display@28 {
            compatible = "matrix-orbital,lk204-7t-1u";
            reg = <0x28>;
            matrix-orbital,rom = "european";
            matrix-orbital,rgb-backlight;
            poll-interval = <20>;
            linux,keymap = <MATRIX_KEY(0, 4, KEY_SELECT)>;
            gpio-controller;
            #gpio-cells = <2>;
        };
    };
