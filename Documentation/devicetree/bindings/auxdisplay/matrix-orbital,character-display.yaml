# SPDX-License-Identifier: GPL-2.0
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/matrix-orbital,character-display.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Matrix Orbital character displays

maintainers:
  - The mtxorb developers <mtxorb@example.org>

description:
  A character LCD panel whose microcontroller also handles a keypad,
  general-purpose outputs and, on some models, indicator LEDs and a 1-Wire port.
  The panel's node is a child of a UART or of an I2C bus.

properties:
  compatible:
    description:
      With the generic string, the model is detected by asking the panel. With
      the string of a specific model, the panel's devices are created even if
      the panel does not answer yet.
    enum:
      - matrix-orbital,character-display
      - matrix-orbital,lk162a-4t
      - matrix-orbital,lk202-25
      - matrix-orbital,lk204-25
      - matrix-orbital,lk204-7t-1u
      - matrix-orbital,lk404-25

  reg:
    description:
      The 7-bit I2C address. The vendor's manuals give 8-bit addresses, so their
      0x50 is 0x28 here.
    maxItems: 1

  current-speed:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      On a UART, the baud rate that is stored in the panel. Without this
      property, 19200 is tried first, and then each other standard speed once.
    minimum: 977
    maximum: 153846

  matrix-orbital,model:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The panel's model, which overrides the compatible string. Any name that
      "mtxorbctl models" lists is allowed, in any letter case.

  matrix-orbital,size:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The screen's columns and rows, such as 20x4, for a model whose type does
      not give its size.
    pattern: "^[1-9][0-9]*x[1-9][0-9]*$"

  matrix-orbital,write-only:
    type: boolean
    description:
      The panel never answers, so no answer is to be waited for. This suits a
      panel whose transmit wire is not connected, old firmware, and clones. The
      model must be named, in matrix-orbital,model or in the compatible string.

  matrix-orbital,vfd-brightest:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      On a vacuum fluorescent display (VFD), the argument of the dimming command
      that gives the brightest picture.
    enum: [0, 3]

  matrix-orbital,rom:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The panel's character ROM, which is its built-in font. The default is
      japanese for the LK204-7T-1U, and european for the other models.
    enum: [japanese, european]

  matrix-orbital,led-polarity:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      Each indicator LED is wired to two outputs. This property says whether
      switching both on makes the LED yellow (normal) or dark (inverted). The
      default is inverted for the LK162A-4T, and normal for the other models.
    enum: [normal, inverted]

  matrix-orbital,rgb-backlight:
    type: boolean
    description: The panel has the tri-colour backlight option.

  matrix-orbital,no-one-wire:
    type: boolean
    description: The 1-Wire port is not fitted, or is not to be used.

  matrix-orbital,keep-screen:
    type: boolean
    description:
      The start-up screen that is stored in the panel is to stay visible until
      the system has something else to show.

  poll-interval:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      On an I2C bus, the milliseconds between two polls for keys. By default
      the interval is shorter while the keys are in use.
    minimum: 10
    maximum: 1000

  linux,keymap:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      One MATRIX_KEY(row, column, code) entry for each key of the 5x5 matrix
      that is to be remapped. Keys that are not listed keep their default codes.
      Row 0 holds the keys that the panel reports as the letters A to E.
    minItems: 1
    maxItems: 25

  gpio-controller: true

  gpio-line-names:
    minItems: 1
    maxItems: 6

  "#gpio-cells":
    description:
      The first cell is the line number, where 0 is the output GPO1. The second
      cell holds the standard GPIO flags.
    const: 2

dependencies:
  gpio-controller: ["#gpio-cells"]

required:
  - compatible

# A panel that never answers cannot be asked for its model.
if:
  properties:
    compatible:
      const: matrix-orbital,character-display
  required:
    - matrix-orbital,write-only
then:
  required:
    - matrix-orbital,model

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
    serial {
        display {
            compatible = "matrix-orbital,character-display";
            matrix-orbital,model = "VK204-25";
            matrix-orbital,write-only;
            matrix-orbital,vfd-brightest = <0>;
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
