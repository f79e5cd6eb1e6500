#!/bin/bash
# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# epaper overlay, applied by dtc's own tools to a board that is no Raspberry Pi.
# shellcheck source=tools/tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
"$root/tools/scripts/need" install >&2

dtc -q -@ -o board.dtb - <<'END'
/dts-v1/;
/ {
	gpio: two { gpio-controller; #gpio-cells = <2>; phandle = <1>; };
	pio: three { gpio-controller; #gpio-cells = <3>; phandle = <2>; };
	spi1: spi { status = "disabled"; spare: spidev@0 { }; spidev@1 { }; };
};
END
pins=(--dc-pin 4 --reset-pin pio:2:5 --busy-pin '&gpio:010')
overlay() { epaper overlay --panel gdey037t03 --bus spi1 "$@"; }

apply() {
	epaper overlay "$@" -o panel.dts && dtc -@ -o panel.dtbo panel.dts 2>warnings &&
		! grep . warnings && fdtoverlay -i board.dtb -o tree.dtb panel.dtbo
}

# has NODE PROPERTY=VALUE...
has() {
	local each type
	for each in "${@:2}"; do
		[[ ${each#*=} == [a-z]* ]] && type=s || type=u
		diff <(fdtget -t "$type" tree.dtb "/spi$1" "${each%%=*}") - <<<"${each#*=}" || return
	done
}

check "it compiles and applies" apply --panel hink-e037a39 --bus spi1 "${pins[@]}" --enable-pin 9 \
	--disable spare --disable /spi/spidev@1 --cs 10 --speed 2000000 --rotation 90 --reset-us 2000 \
	--read --flip-horizontal --flip-vertical --console --fast --waveform epaper/a.bin \
	--vcom-uv 1500000 --controller UC8171C
check "each option lands on its property" has /display@a compatible=holitech,hink-e037a39 reg=10 \
	'dc-gpios=1 4 0' 'reset-gpios=2 2 5 1' 'busy-gpios=1 10 0' 'enable-gpios=1 9 0' \
	spi-max-frequency=2000000 rotation=90 reset-assert-us=2000 holitech,read= flip-horizontal= \
	flip-vertical= linux,fb-console= holitech,fast= firmware-name=epaper/a.bin \
	vcom-microvolt=1500000 holitech,controller=uc8171c
check "the bus is on" has '' status=okay
check "a node is switched off by label" has /spidev@0 status=disabled
check "and by path" has /spidev@1 status=disabled
check "a bus by path, with BUSY alone" apply --panel hink-e027a16 --bus /spi --busy-pin 1 \
	--three-wire --no-reset --vendor-init
check "has no more than that" diff <(fdtget -p tree.dtb /spi/display@0 | sort | xargs) - \
	<<<'busy-gpios compatible holitech,vendor-init reg spi-max-frequency'

check "two chip selects" apply --panel epd13in3E --bus spi1 "${pins[@]}" --select0-pin 6 --select1-pin 7
check "land on one property" has /display@0 'select-gpios=1 6 1 1 7 1'

check "a newer Inky" apply --panel inky-what-jd79668 --bus spi1 "${pins[@]}" --timed-busy --cs 1 --cs-pin 3
check "pulls BUSY up" has /display@1 'busy-gpios=1 10 16' holitech,timed-busy=
check "a chip select on a pin leaves the bus its own before it" has '' 'cs-gpios=0 1 3 1'
check "another pull" apply --panel inky-what-jd79668 --bus spi1 "${pins[@]}" --busy-pull none
check "takes its place" has /display@0 'busy-gpios=1 10 64'

echo earlier >kept.dts
check "a forgotten data/command pin" exits 2 three-wire overlay --reset-pin 1 --busy-pin 2 -o kept.dts
check "a forgotten reset pin" exits 2 no-reset overlay --dc-pin 1 --busy-pin 2 -o kept.dts
check "a forgotten BUSY pin" exits 2 busy-pin overlay --dc-pin 1 --reset-pin 2 -o kept.dts
check "one pin twice" exits 2 'both &gpio 4' overlay "${pins[@]}" --enable-pin gpio:4 -o kept.dts
check "a pin by its name" exits 2 LABEL:N overlay "${pins[@]}" --dc-pin PC7 -o kept.dts
check "a device file for the bus" exits 2 'give a label' overlay "${pins[@]}" --bus /dev/spidev0.0 -o kept.dts
check "source for a label" exits 2 'not a device-tree label' overlay "${pins[@]}" --bus 'a {};' -o kept.dts
check "a quote in a name" exits 2 'not a name' overlay "${pins[@]}" --waveform 'a"b' -o kept.dts
check "a pin by path, without the tree" exits 2 'give --tree' overlay "${pins[@]}" --dc-pin /two:4 -o kept.dts
check "a board, which only a Pi has" exits 2 'no --bus' overlay "${pins[@]}" --inky -o kept.dts
check "no bus" exits 2 'bus is required' epaper overlay --panel gdey037t03 --tree board.dtb -o kept.dts
check "a label that the tree lacks" exits 2 'controllers: gpio, pio' \
	overlay "${pins[@]}" --tree board.dtb --dc-pin gpio1:4 -o kept.dts
check "a forgotten bank" exits 2 'takes a bank' overlay "${pins[@]}" --tree board.dtb --dc-pin pio:4 -o kept.dts
head -c 200 board.dtb >cut.dtb
for file in cut.dtb panel.dts panel.dtbo /dev/null .; do
	check "$file for a tree" exits 1 "board's .dtb" overlay "${pins[@]}" --tree "$file" -o kept.dts
done
check "the output is as it was" grep -x earlier kept.dts
check "source is not passed off as compiled" exits 2 'dtc -@' overlay "${pins[@]}" -o panel.dtbo
finish
