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
      - dke,depg0150bn
      - dke,depg0213bn
      - dke,depg0266bn
      - dke,depg0290bs
      - eink,ed037tc1
      - epaper,gye042a87
      - epaper,se0420nq04
      - gooddisplay,gde0213b1
      - gooddisplay,gdeh0154d67
      - gooddisplay,gdeh0154z90
      - gooddisplay,gdeh0213b72
      - gooddisplay,gdeh0213b73
      - gooddisplay,gdeh0213z19
      - gooddisplay,gdeh029a1
      - gooddisplay,gdeh029z13
      - gooddisplay,gdeh0576t81
      - gooddisplay,gdeh075z90
      - gooddisplay,gdeh116t91
      - gooddisplay,gdem0154f51h
      - gooddisplay,gdem0213b74
      - gooddisplay,gdem029c90
      - gooddisplay,gdem029t94
      - gooddisplay,gdem035f51
      - gooddisplay,gdem0397f81
      - gooddisplay,gdem0397t81
      - gooddisplay,gdem075f52
      - gooddisplay,gdem102t91
      - gooddisplay,gdem1085t51
      - gooddisplay,gdem133t91
      - gooddisplay,gdem133z91
      - gooddisplay,gdep015oc1
      - gooddisplay,gdep0565d90
      - gooddisplay,gdep073e01
      - gooddisplay,gdeq031t10
      - gooddisplay,gdeq0426t82
      - gooddisplay,gdeq042z21
      - gooddisplay,gdeq0583t31
      - gooddisplay,gdeq0583z31
      - gooddisplay,gdew0102t4
      - gooddisplay,gdew0154m09
      - gooddisplay,gdew0154m10
      - gooddisplay,gdew0154t8
      - gooddisplay,gdew0154z04
      - gooddisplay,gdew0213i5f
      - gooddisplay,gdew0213m21
      - gooddisplay,gdew0213t5d
      - gooddisplay,gdew0213z16
      - gooddisplay,gdew026m01
      - gooddisplay,gdew026t0
      - gooddisplay,gdew027c44
      - gooddisplay,gdew027w3
      - gooddisplay,gdew029i6fd
      - gooddisplay,gdew029m06
      - gooddisplay,gdew029t5
      - gooddisplay,gdew029t5d
      - gooddisplay,gdew029z10
      - gooddisplay,gdew0371w7
      - gooddisplay,gdew042m01
      - gooddisplay,gdew042t2
      - gooddisplay,gdew042z15
      - gooddisplay,gdew0583t7
      - gooddisplay,gdew0583t8
      - gooddisplay,gdew0583z21
      - gooddisplay,gdew0583z83
      - gooddisplay,gdew075t7
      - gooddisplay,gdew075t8
      - gooddisplay,gdew075z08
      - gooddisplay,gdew075z09
      - gooddisplay,gdey0154d67
      - gooddisplay,gdey0213b74
      - gooddisplay,gdey0213f51
      - gooddisplay,gdey0213z98
      - gooddisplay,gdey0266f51h
      - gooddisplay,gdey0266t90
      - gooddisplay,gdey0266z90
      - gooddisplay,gdey027t91
      - gooddisplay,gdey029f51h
      - gooddisplay,gdey029t71h
      - gooddisplay,gdey029t94
      - gooddisplay,gdey037t03
      - gooddisplay,gdey0420f51
      - gooddisplay,gdey042t81
      - gooddisplay,gdey042z98
      - gooddisplay,gdey0579f51
      - gooddisplay,gdey0579t93
      - gooddisplay,gdey0579z93
      - gooddisplay,gdey073d46
      - gooddisplay,gdey075t7
      - gooddisplay,gdey075z08
      - gooddisplay,gdey116f51
      - gooddisplay,gdey116z91
      - holitech,hink-e0154a79
      - holitech,hink-e0213a167
      - holitech,hink-e027a16
      - holitech,hink-e037a39
      - holitech,hink-e075a12
      - pimoroni,inky-impression-13in3-spectra6
      - pimoroni,inky-impression-4in0-acep
      - pimoroni,inky-impression-4in0-spectra6
      - pimoroni,inky-impression-5in7-acep
      - pimoroni,inky-impression-7in3-acep
      - pimoroni,inky-impression-7in3-spectra6
      - pimoroni,inky-phat-black
      - pimoroni,inky-phat-jd79661
      - pimoroni,inky-phat-red
      - pimoroni,inky-phat-red-ht
      - pimoroni,inky-phat-ssd1608-black
      - pimoroni,inky-phat-ssd1608-red
      - pimoroni,inky-phat-ssd1608-yellow
      - pimoroni,inky-phat-yellow
      - pimoroni,inky-what-black
      - pimoroni,inky-what-jd79668
      - pimoroni,inky-what-red
      - pimoroni,inky-what-red-ht
      - pimoroni,inky-what-ssd1683-black
      - pimoroni,inky-what-ssd1683-red
      - pimoroni,inky-what-ssd1683-yellow
      - pimoroni,inky-what-yellow
      - waveshare,epd10in2b
      - waveshare,epd10in2g
      - waveshare,epd10in85
      - waveshare,epd10in85g
      - waveshare,epd13in3b
      - waveshare,epd13in3e
      - waveshare,epd13in3k
      - waveshare,epd1in02
      - waveshare,epd1in54
      - waveshare,epd1in54-des
      - waveshare,epd1in54-v2
      - waveshare,epd1in54b
      - waveshare,epd1in54b-v2
      - waveshare,epd1in54c
      - waveshare,epd1in54g
      - waveshare,epd1in64g
      - waveshare,epd2in13
      - waveshare,epd2in13-des
      - waveshare,epd2in13-v2
      - waveshare,epd2in13-v3
      - waveshare,epd2in13-v4
      - waveshare,epd2in13b-v3
      - waveshare,epd2in13b-v4
      - waveshare,epd2in13bc
      - waveshare,epd2in13d
      - waveshare,epd2in13g
      - waveshare,epd2in13g-v2
      - waveshare,epd2in15b
      - waveshare,epd2in15g
      - waveshare,epd2in36g
      - waveshare,epd2in66
      - waveshare,epd2in66b
      - waveshare,epd2in66g
      - waveshare,epd2in7
      - waveshare,epd2in7-v2
      - waveshare,epd2in7b
      - waveshare,epd2in7b-v2
      - waveshare,epd2in9
      - waveshare,epd2in9-des
      - waveshare,epd2in9-v2
      - waveshare,epd2in9b-v3
      - waveshare,epd2in9b-v4
      - waveshare,epd2in9bc
      - waveshare,epd2in9d
      - waveshare,epd2in9g
      - waveshare,epd3in0g
      - waveshare,epd3in52
      - waveshare,epd3in52b
      - waveshare,epd3in5g
      - waveshare,epd3in6e
      - waveshare,epd3in7
      - waveshare,epd3in7g
      - waveshare,epd3in97
      - waveshare,epd3in97g
      - waveshare,epd4in01f
      - waveshare,epd4in0e
      - waveshare,epd4in2
      - waveshare,epd4in2-v2
      - waveshare,epd4in26
      - waveshare,epd4in2b-v2
      - waveshare,epd4in2b-v2-old
      - waveshare,epd4in2b-v2-uc
      - waveshare,epd4in2bc
      - waveshare,epd4in2g
      - waveshare,epd4in37b
      - waveshare,epd4in37g
      - waveshare,epd5in0
      - waveshare,epd5in65f
      - waveshare,epd5in79
      - waveshare,epd5in79b
      - waveshare,epd5in79g
      - waveshare,epd5in83
      - waveshare,epd5in83-v2
      - waveshare,epd5in83b-v2
      - waveshare,epd5in83bc
      - waveshare,epd5in83g
      - waveshare,epd5in84
      - waveshare,epd7in3e
      - waveshare,epd7in3f
      - waveshare,epd7in3g
      - waveshare,epd7in5
      - waveshare,epd7in5-hd
      - waveshare,epd7in5-v2
      - waveshare,epd7in5-v2-old
      - waveshare,epd7in5b-hd
      - waveshare,epd7in5b-v2
      - waveshare,epd7in5b-v2-old
      - waveshare,epd7in5bc
      - waveshare,epd7in5h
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
      controller means by busy. It may ask for a pull, such as GPIO_PULL_UP.

  holitech,timed-busy:
    type: boolean
    description:
      BUSY may stay at its idle level while the controller works, so the host has
      to allow each operation the longest time that it can take.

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
    description:
      Length of the reset pulse. Some boards cut the power during a long one.
      The default is 5 ms, or the 30 or 100 ms that a colour panel's maker gives.
    minimum: 50
    maximum: 200000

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

  # From here, written by 'make panel-lists'.
  - if:
      properties:
        compatible:
          contains:
            enum:
              - holitech,hink-e027a16
    then:
      properties:
        holitech,vendor-init: true
    else:
      properties:
        holitech,vendor-init: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - holitech,hink-e0213a167
    then:
      properties:
        holitech,tricolour-otp: true
    else:
      properties:
        holitech,tricolour-otp: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - holitech,hink-e037a39
              - waveshare,epd4in37b
    then:
      properties:
        holitech,controller: true
    else:
      properties:
        holitech,controller: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - gooddisplay,gdep0565d90
              - pimoroni,inky-impression-13in3-spectra6
              - pimoroni,inky-impression-4in0-acep
              - pimoroni,inky-impression-5in7-acep
              - waveshare,epd13in3e
              - waveshare,epd4in01f
              - waveshare,epd5in65f
    then:
      required:
        - reset-gpios

  - if:
      properties:
        compatible:
          contains:
            enum:
              - gooddisplay,gdem1085t51
              - pimoroni,inky-impression-13in3-spectra6
              - waveshare,epd10in85
              - waveshare,epd10in85g
              - waveshare,epd13in3e
    then:
      required:
        - select-gpios
    else:
      properties:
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
