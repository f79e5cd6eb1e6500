# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# shellcheck disable=SC2317 # The functions are called through check.
# epaper overlay, applied to the trees in Debian's kernel packages.
#
# host: it only reads device trees
here=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
# shellcheck source=selftests/rig/cache.sh
. "$here/../rig/cache.sh"
# shellcheck source=tools/tests/support/tap.sh
. "$top/tools/tests/support/tap.sh"

sysroot=$("$rig/tree")
"$rig/build" . epaper || exit
dtc -q -@ -o shipped.dtbo "$top/dt-bindings/epaper-overlay.dts"
pi_bus=/soc/spi@7e204000 pi_gpio=/soc/gpio@7e200000

overlay() { emulate ./epaper overlay --tree "$@"; }
libfdt_merge() { fdtoverlay -i "$1" -o board.dtb panel.dtbo; }
raspberry_pi_merge() { dtmerge "$1" board.dtb panel.dtbo; }
merge=libfdt_merge

# apply TREE OPTION...: writes board.dtb, in which the tree's own references must still hold.
apply() {
	overlay "$@" -o panel.dts 2>notes &&
		grep -o -- '-Wno-[a-z_]*' notes | xargs dtc -@ -o panel.dtbo panel.dts 2>warnings && ! grep . warnings &&
		"$merge" "$1" && ! diff <(broken_references "$1") <(broken_references board.dtb) | grep '^>'
}
broken_references() { dtc -I dtb -o /dev/null "$1" 2>&1 | grep -o 'Warning.*\(Could not get\|Bad phandle\).*'; }

# has NODE PROPERTY VALUE
has() {
	local type=u
	[[ $3 != [a-z]* ]] || type=s
	diff <(fdtget -t $type board.dtb "$1" "$2") - <<<"$3"
}
phandle() { fdtget -tu board.dtb "$1" phandle; }

wires_a_hat() {
	local gpio node=$pi_bus/display@0
	apply "$1" --panel epd2in13_V4 && gpio=$(phandle $pi_gpio) &&
		has $node compatible waveshare,epd2in13-v4 && has $node busy-gpios "$gpio 24 0" &&
		has $node dc-gpios "$gpio 25 0" && has $node reset-gpios "$gpio 17 1" &&
		has $node enable-gpios "$gpio 18 0" && has $node reset-assert-us 2000 &&
		has $pi_bus status okay && has $pi_bus cs-gpios "$gpio 8 1 $gpio 7 1" &&
		has $pi_bus pinctrl-0 "$(phandle $pi_gpio/epaper-spi-pins)" &&
		has $pi_gpio/epaper-spi-pins brcm,pins '9 10 11'
}

wires_two_chips() {
	local gpio
	apply "$1" --panel inky-impression-13in3-spectra6 && gpio=$(phandle $pi_gpio) &&
		has $pi_bus/display@0 select-gpios "$gpio 26 1 $gpio 16 1" &&
		has $pi_bus/display@0 busy-gpios "$gpio 17 16" && has $pi_bus cs-gpios "$gpio 8 1" &&
		exits 2 'give --cs-pin' overlay "$1" --panel epd13in3E &&
		apply "$1" --panel epd13in3E --cs-pin 5 && has $pi_bus cs-gpios "$gpio 5 1"
}

without_labels() {
	cp "$1" bare.dtb && { fdtput -r bare.dtb /__symbols__ || true; } &&
		wires_a_hat bare.dtb && grep 'only this very file' notes
}

allwinner() {
	local pio=/soc/pinctrl@1c20800 bus=/soc/spi@1c68000
	local panel=(--panel gdey037t03 --dc-pin "$pio:2:4" --reset-pin "$pio:2:5" --busy-pin "$pio:7:9")
	exits 2 "SPI controllers: .*$bus" overlay "$1" --bus spi9 "${panel[@]}" &&
		apply "$1" --bus $bus "${panel[@]}" && has $bus/display@0 busy-gpios "$(phandle $pio) 7 9 0"
}

# Nothing points at the second group, so it has no phandle.
rockchip() {
	local gpio=/pinctrl/gpio@ff730000 bus=/spi@ff1d0000 groups=(/pinctrl/spi1/spi1-clk /pinctrl/i2c8/i2c8-xfer)
	local panel=(--panel gdey037t03 --bus "$bus" --dc-pin "$gpio:1" --reset-pin "$gpio:2" --busy-pin "$gpio:3")
	cp "$1" rock.dtb && fdtput -d rock.dtb "${groups[1]}" phandle &&
		exits 2 'flash@0 has that chip select' overlay rock.dtb "${panel[@]}" &&
		apply rock.dtb "${panel[@]}" --cs 1 --cs-pin $gpio:4 "${groups[@]/#/--pinctrl=}" &&
		has $bus cs-gpios "0 $(phandle $gpio) 4 1" &&
		has $bus pinctrl-0 "$(phandle "${groups[0]}") $(phandle "${groups[1]}")"
}

for kernel in ${EPAPER_KERNELS:-6.1 6.12}; do
	trees=$(compgen -G "$("$rig/kernel" "$kernel")/usr/lib/linux-image-*")
	if [[ ! $trees ]]; then
		skip "$kernel: its trees" "it has none"
		continue
	fi
	pi=$trees/broadcom/bcm2837-rpi-3-b.dtb
	check "$kernel: the shipped overlay does not apply to a Pi 3" \
		exits 1 NOTFOUND fdtoverlay -i "$pi" -o board.dtb shipped.dtbo
	for tree in "$trees"/broadcom/bcm{2837,2711}-rpi-*.dtb; do
		check "$kernel: a HAT on ${tree##*/}" wires_a_hat "$tree"
	done
	check "$kernel: a Pi without labels" without_labels "$pi"
	check "$kernel: two chips on a Pi" wires_two_chips "$pi"
	check "$kernel: Allwinner" allwinner "$trees/allwinner/sun50i-a64-pine64-plus.dtb"
	check "$kernel: Rockchip" rockchip "$trees/rockchip/rk3399-rockpro64.dtb"
	if command -v dtmerge >/dev/null; then
		merge=raspberry_pi_merge check "$kernel: a HAT, by dtmerge" wires_a_hat "$pi"
		merge=raspberry_pi_merge check "$kernel: without labels, by dtmerge" without_labels "$pi"
	else
		skip "$kernel: the same with Raspberry Pi's dtmerge" "it is not on the path"
	fi
done
finish
