# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# Each thing that can leave a screen blank, and what `epaper doctor` says of it.
# The second panel's BUSY is declared on the first one's pin, and the last has a wrong name.
#
# kernels: 6.12 debug
# boot: --panel hink-e0154a79,read --panel gdey037t03 --property 'busy-gpios = <&gpio 24 0>' \
#       --panel hink-e037a39,host-no-read,read,fast,vcom-uv=1500000 --panel gdey0154d67,host-0cs \
#       --panel hink-e0213a167,fast --property spi-3wire \
#       --panel gdey037t03 --property 'compatible = "gooddisplay,gdey0154d67"'
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

echo 'guest:x:1000:1000::/tmp:/bin/sh' >>/etc/passwd

card() { rigctl -p "$1" card; }
doctor() { epaper doctor --device /dev/dri/card0 "$@"; }

healthy() {
	exits 0 '^ok +last error: none' doctor
	[ "$(rigctl status refreshes)" = 0 ]
	doctor --test-card --report >report
	epaper doctor --test-card --panel hink-e0154a79 -o card.png
	rigctl shows card.png
	for line in '^module [0-9]' '^kernel 6' 'holitech,read' 'chip revision +01' 'BUSY for [0-9]+ ms'; do
		grep -Eq "$line" report
	done
}

# with_fault FAULT PATTERN
with_fault() {
	rigctl fault "$1"
	exits 1 "$2" doctor
	rigctl heal
}

earlier_error() {
	exits 1 '^FAIL +last error: the panel answers now.*BUSY never became active' doctor
	exits 0 'earlier attempts failed \(1\)' doctor
}

host_cannot_read() {
	dmesg | grep 'spi1.0: this SPI host cannot read'
	epaper doctor --device "$(card 2)" --test-card >report
	grep '^note  reads: this SPI host cannot read' report
	grep '^note  fast mode: .*controller=uc8253' report
	epaper doctor --test-card --panel hink-e037a39 -o card.png
	rigctl -p 2 shows card.png
	exits 0 'reads +this SPI host cannot read' epaper status --device "$(card 2)"
	exits 0 '"reads": "refused"' epaper status --json --device "$(card 2)"
}

never_selected() {
	exits 1 'no panel answers' epaper clear --device "$(card 3)"
	exits 1 '^FAIL +SPI device: .*empty cs-gpios.*spi0-0cs' epaper doctor --device "$(card 3)"
}

wrong_family() {
	exits 1 '^FAIL +BUSY: .*rests high, as on an UltraChip.*gdey0154d67 it should rest low' \
		epaper doctor --device "$(card 5)"
	[ "$(rigctl -p 5 status bytes)" = 0 ]
}

# in_container COMMAND...: as Docker has it, with no firmware folder and nothing to write to.
in_container() {
	unshare -m sh -ec 'mount -t tmpfs none /sys/firmware; mount -o remount,bind,ro /sys; "$@"' - "$@"
}

without_tree() {
	in_container epaper doctor --device "$(card 4)" >report
	grep '^ok .*SPI device: .* is bound as hink-e0213a167' report
	grep '^ok .*BUSY: not tested, as /sys is read-only' report
	rigctl fault no-panel
	exits 1 '^FAIL +BUSY: BUSY never' unshare -m sh -c 'mount -t tmpfs none /sys/firmware; epaper doctor'
	rigctl heal
}

on_a_pc() {
	exits 1 '^FAIL +device tree: .*USB bridge.*cannot carry a panel' in_container epaper doctor
	exits 1 'is plugged in \(FT232H\)' unshare -m sh -ec 'mount -t tmpfs none /sys/firmware
		mount -t tmpfs none /sys/bus; mkdir -p /sys/bus/usb/devices/1-1 /sys/bus/usb/devices/1-1:1.0
		cd /sys/bus/usb/devices/1-1; echo 0403 >idVendor; echo 6014 >idProduct; epaper doctor --report'
}

on_debians_pi() {
	exits 1 '^FAIL +overlay: .*epaper overlay --tree' unshare -m sh -ec 'cd /sys/firmware/devicetree
		mount -t tmpfs none base; printf raspberrypi,3-model-b >base/compatible; epaper doctor'
}

without_module() {
	rmmod epaper_drm
	exits 1 '^FAIL +module: .*modprobe epaper_drm' epaper doctor
	exits 1 "no e-paper panel found; 'epaper doctor'" epaper clear
}

check "a healthy panel passes, and gets its test card" healthy
check "a pin that is taken is named, with its holder" \
	exits 1 "^FAIL +pins: GPIO 24 \(busy-gpios\) is held by 'busy'" epaper doctor
check "missing permission" exits 1 "^FAIL +permissions: .*'video'" su guest -c 'epaper doctor'
check "a low supply" with_fault low-supply '^FAIL +last error: .*supply is low'
check "no panel" with_fault no-panel '^FAIL +BUSY: BUSY never became active'
check "an error that has cleared is told once, and then counted" earlier_error
check "a host that cannot read draws, and says so" host_cannot_read
check "an empty cs-gpios" never_selected
check "doctor asks for a missing VCOM" exits 0 '^note  fast mode: .*VCOM.*sticker' epaper doctor --device "$(card 4)"
check "status too" exits 0 'fast mode .*VCOM.*sticker' epaper status --device "$(card 4)"
check "spi-3wire gives reads too" exits 0 'temperature +[0-9]' epaper status --device "$(card 4)"
check "a name of the other family is told, and gets no byte" wrong_family
check "with no device tree, the bound panels are checked" without_tree
check "stuck BUSY" with_fault busy-stuck '^FAIL +BUSY: BUSY is stuck'
check "a module that is not loaded" without_module
check "with no panel either, it tells of USB bridges" on_a_pc
check "a Pi whose tree is not its maker's" on_debians_pi
finish
