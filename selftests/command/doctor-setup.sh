# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# What `epaper doctor` says of a system that was set up wrongly. It stops at the first failure,
# so each mistake has a boot of its own, told apart by its last panel.
#
# kernels: 6.12 debug
# boot: --panel hink-e075a12 --property 'status = "disabled"'
# boot: --panel gdey0154d67 --panel hink-e0154a79 --property 'reg = <0>'
# boot: --panel hink-e027a16 --property 'reg = <99>'
# boot: --panel hink-e0213a167,host-no-read --property spi-3wire
# boot: --panel hink-e037a39 --property 'rotation = <45>'
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

not_installed() {
	find /lib/modules -name 'epaper_drm.ko*' -exec rm {} +
	exits 1 "^FAIL +module: .*not installed for kernel 6.*dkms status" epaper doctor
	rm -f /usr/bin/env
	printf '\177ELF\1' >/usr/bin/env
	exits 1 '^FAIL +module: .*32-bit system on a 64-bit kernel.*arm_64bit=0' epaper doctor
}

case $(tail -n 1 /rig/panels) in
*hink-e075a12*)
	check "no overlay" exits 1 "^FAIL +overlay: .*'sudo epaper setup" epaper doctor
	check "no module for this kernel, on a 64-bit system and a 32-bit one" not_installed
	;;
*hink-e0154a79*)
	check "a chip select that is taken is named, with its holder" \
		exits 1 "^FAIL +SPI device: display@[01] has the panel's chip select.*cs=N" epaper doctor
	;;
*hink-e027a16*)
	modprobe epaper_drm
	check "a chip select that the bus lacks" \
		exits 1 '^FAIL +SPI device: the bus spi-0 has no device' epaper doctor
	;;
*hink-e0213a167*)
	modprobe epaper_drm
	check "spi-3wire on a host that refuses it" \
		exits 1 '^FAIL +SPI device: .*refuse spi-3wire.*holitech,read' epaper doctor
	;;
*hink-e037a39*)
	check "a property that the driver refused is named" \
		exits 1 '^FAIL +pins: .*rotation must be 0, 90, 180 or 270' epaper doctor
	;;
esac
finish
