# SPDX-License-Identifier: (GPL-2.0-only OR MIT)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/holitech,epaper.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: SPI e-paper panels

maintainers:
  - The epaper-drm authors <maintainers@users.noreply.epaperdrm.example>

description:
  Electrophoretic glass with its controller and factory waveform on board. The
  controller has one data pin, so a host can only read from it in half duplex.

properties:
  compatible:
    enum:
      # From here, written by 'make panel-lists'.
      - gooddisplay,gdey0154d67
      - gooddisplay,gdey037t03
      - holitech,hink-e0154a79
      - holitech,hink-e0213a167
      - holitech,hink-e027a16
      - holitech,hink-e037a39
      - holitech,hink-e075a12
      # To here.

  reg:
    maxItems: 1

  spi-3wire:
    type: boolean
    description:
      The host can read on the data pin. This is not what the panels' datasheets
      call "3-wire"; for that, see dc-gpios.

  holitech,read:
    type: boolean
    description:
      The data pin is wired straight to the panel, so a host that has half duplex
      can read on it. Unlike spi-3wire, this does not demand such a host.

  busy-gpios:
    maxItems: 1
    description:
      The BUSY pin. Active high unless the board inverts it, whichever level the
      controller means by busy.

  dc-gpios:
    maxItems: 1
    description:
      The D/C pin, high for data. Without it the panel must be strapped for
      9-bit words, whose first bit takes its place.

  select-gpios:
    description:
      The chip selects of a panel with two controllers, active low. Some commands
      go to both at once, so the driver drives them, and reg selects nothing.
    items:
      - description: The first controller's.
      - description: The second controller's.

  reset-gpios:
    description:
      The reset pin, active low. Only a reset ends the controller's deep sleep.

  reset-assert-us:
    description: Length of the reset pulse. Some boards cut the power during a long one.
    minimum: 50
    maximum: 200000
    default: 5000

  enable-gpios: true
  power-supply: true
  rotation: true

  flip-horizontal:
    type: boolean
    description: Mirror the picture from left to right, before the rotation.

  flip-vertical:
    type: boolean
    description: Mirror the picture from top to bottom, before the rotation.

  firmware-name:
    maxItems: 1
    description: A compiled waveform to use beside the factory's.

  vcom-microvolt:
    description: Size of the negative VCOM voltage that the panel's label gives.
    minimum: 200000
    maximum: 3000000

  linux,fb-console:
    type: boolean
    description: The kernel's console may use this panel.

  holitech,fast:
    type: boolean
    description:
      The glass may be driven with windows and flash-free waveforms that its
      datasheet does not promise.

  holitech,vendor-init:
    type: boolean
    description:
      The controller needs the undocumented register block that its siblings get.

  holitech,tricolour-otp:
    type: boolean
    description: The factory waveform is laid out for three inks.

  holitech,controller:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [uc8171c, uc8253]
    description: Which of two controllers is fitted, where the host cannot read its ID.

required:
  - compatible
  - reg
  - busy-gpios

allOf:
  - $ref: /schemas/display/panel/panel-common.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  - if:
      not:
        properties:
          compatible:
            contains:
              const: holitech,hink-e027a16
    then:
      properties:
        holitech,vendor-init: false

  - if:
      not:
        properties:
          compatible:
            contains:
              const: holitech,hink-e0213a167
    then:
      properties:
        holitech,tricolour-otp: false

  - if:
      not:
        properties:
          compatible:
            contains:
              const: holitech,hink-e037a39
    then:
      properties:
        holitech,controller: false

  # From here, written by 'make panel-lists'.
  - properties:
      select-gpios: false
  # To here.

unevaluatedProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "holitech,hink-e037a39";
            reg = <0>;
            spi-max-frequency = <4000000>;
            busy-gpios = <&gpio 24 0>;
            dc-gpios = <&gpio 25 0>;
            reset-gpios = <&gpio 17 1>;
            rotation = <90>;
            holitech,controller = "uc8253";
        };
    };
...
