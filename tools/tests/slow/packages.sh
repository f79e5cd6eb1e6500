#!/bin/bash
# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# make deb from a clone on a bare system, and what becomes of its packages.
# shellcheck source=tools/tests/slow/support/systems.sh
. "$(dirname "$0")/support/systems.sh"
require_systems "make deb"

copy=$(fresh_system bookworm) || exit
debs=$copy/home/epaper-drm/build/deb
inside() { enter "$copy" env -C /home/epaper-drm CCACHE_BASEDIR=/home/epaper-drm sh -ec "$1"; }

builds() {
	inside 'make deb' && ls "$debs"/{epaper-drm-dkms,python3-epaper}_*_all.deb \
		"$debs"/{epaper-tools,libepaper-dev}_*_{amd64,arm64,armhf}.deb &&
		! grep -E '\.[ch]pp:[0-9:]+ warning:' "$debs"-*/log
}

passes_lintian() { apt_install "$copy" lintian && inside 'lintian --fail-on error build/deb/*.deb'; }

# dependencies ARCHITECTURE. Highway's library is linked only where there is vector code to choose from.
dependencies() { dpkg-deb -f "$debs"/epaper-tools_*_"$1".deb Depends | sed 's/ ([^)]*)//g; s/, /\n/g' | grep -v libhwy; }

armhf_converts_alike() {
	echo 'P3 2 2 255  0 0 0  200 40 30  90 160 220  255 255 255' >"$copy/tmp/colours.ppm"
	# shellcheck disable=SC2016 # The inner shell expands these.
	inside 'dpkg-deb -x build/deb/epaper-tools_*_armhf.deb /tmp/armhf
		set -- convert /tmp/colours.ppm --panel hink-e0154a79 -o
		qemu-arm -L "$(echo ~/.cache/epaper-drm/sysroot-*-armhf-*/)" /tmp/armhf/usr/bin/epaper "$@" /tmp/arm.png
		epaper "$@" /tmp/pc.png
		cmp /tmp/arm.png /tmp/pc.png'
}

installs() {
	mkdir "$copy/boot/firmware" && touch "$copy/boot/firmware/config.txt" &&
		inside 'apt-get install -qq --no-install-recommends ./build/deb/*_all.deb ./build/deb/*_amd64.deb' &&
		test -s "$copy/boot/firmware/overlays/epaper.dtbo" &&
		[[ $(inside 'dkms status' | grep -c 'epaper-drm.*installed') == 2 ]]
}

purges() {
	inside 'apt-get purge -qq epaper-drm-dkms epaper-tools libepaper-dev python3-epaper' &&
		! find "$copy"/{boot,etc,usr,var/lib/dkms} -name '*epaper*' | grep .
}

# boot SCRIPT: with the arm64 packages' overlay, command and rules, and the guest's real udev.
boot() {
	"$root/selftests/vm" --overlay guest/usr/share/epaper-drm/epaper.dtbo --root guest --packages udev \
		--panel gdey0154d67,panel=gdey0154d67,inky --dir work -- sh -exc "
		/lib/systemd/systemd-udevd --daemon; udevadm trigger --action=add -s spi -s drm; udevadm settle; $1"
}

shows_a_picture() {
	local package
	for package in "$debs"/*_{all,arm64}.deb; do
		dpkg-deb -x "$package" guest || return
	done
	# The rig builds its module from the checkout, so the package's source must be the same.
	diff -r guest/usr/src/epaper-drm-*/drivers "$copy/home/epaper-drm/drivers" &&
		mkdir -p work && echo 'P2 2 2 255 0 90 160 255' >work/grey.pgm &&
		epaper convert work/grey.pgm --panel gdey0154d67 -o work/wanted.png &&
		boot 'epaper show grey.pgm --device /dev/epaper/spi0.0; rigctl shows wanted.png
			epaper set fast_limit=4; epaper settings save; cp -r /etc/epaper .'
}

keeps_settings_over_a_reboot() {
	mkdir -p guest/etc && cp -r work/epaper guest/etc && boot 'epaper set | grep "^fast_limit=4 "'
}

check "make deb builds for amd64, arm64 and armhf, without a warning" builds
check "lintian finds no error" passes_lintian
for architecture in arm64 armhf; do
	check "$architecture depends on the same libraries" diff <(dependencies amd64) <(dependencies $architecture)
done
check "each kernel gets an initramfs" add_initramfs "$copy"
check "the packages install, and DKMS builds for each kernel" installs
check "each initramfs is made anew, with the hook" images_hold "$copy" 2
check "a project builds against libepaper-dev" \
	inside 'cmake -S tools/tests/outside -B /tmp/outside -G Ninja; ninja -C /tmp/outside'
check "Python finds the package, and it the command" inside 'python3 -c "import epaper; epaper.panels()"'
check "the armhf command chooses the same inks" armhf_converts_alike
check "purging leaves nothing" purges
check "nor anything in an initramfs" images_hold "$copy" 0
check "the arm64 packages show a picture in the guest" shows_a_picture
check "and a saved setting is there after a reboot" keeps_settings_over_a_reboot
finish
