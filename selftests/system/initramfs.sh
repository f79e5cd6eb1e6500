# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# shellcheck disable=SC2317 # The functions are called through check.
# Debian's mkinitramfs with MODULES=dep, as Raspberry Pi OS has it, beside a bound panel. Each
# image's own udev then meets the panel with the module unloaded, as at a boot.
#
# slow: makes four images under emulation
# kernels: 6.12
# boot: --timeout 3600 --panel gdey0154d67,waveform=mine/fast.bin \
#       --packages 'initramfs-tools bash coreutils dash dpkg findutils grep gzip libc-bin sed util-linux'
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

hooks=/usr/share/initramfs-tools/hooks

prepare() {
	# BusyBox's shell would run its own commands in place of Debian's.
	ln -sf dash /bin/sh
	mkdir -p /boot /etc/initramfs-tools/hooks /etc/initramfs-tools/scripts /lib/firmware/mine
	echo CONFIG_RD_GZIP=y >"/boot/config-$(uname -r)"
	printf '%s\n' MODULES=dep BUSYBOX=n COMPRESS=gzip COMPRESSLEVEL=1 RESUME=none FSTYPE=none \
		>/etc/initramfs-tools/conf.d/pi
	# The guest's root is on no disk, which mkinitramfs would want to look at.
	echo 'dep_add_modules_mount() { :; }' >>/usr/share/initramfs-tools/hook-functions
	rm -f "$hooks/fsck" "$hooks/resume" "$hooks/keymap" "$hooks/thermal"
	cp /src/tools/dist/72-epaper-seat.rules /lib/udev/rules.d
	epaper lut new --controller ssd1681 --kind fast -o /tmp/fast.toml
	epaper lut export /tmp/fast.toml --format firmware -o /lib/firmware/mine/fast.bin
}

# Leaves the image's files in /tmp/image, and the module loaded only if the image does that.
make_and_start() {
	modprobe epaper_drm
	rm -rf /tmp/image
	/usr/sbin/mkinitramfs -o /tmp/initrd
	mkdir /tmp/image
	(cd /tmp/image && gzip -dc ../initrd | /bin/cpio -id --quiet && mkdir -p dev proc sys)
	rmmod epaper_drm
	export SYSTEMD_IGNORE_CHROOT=1
	# shellcheck disable=SC2016 # The inner shell expands it.
	unshare -m sh -ec 'for folder in dev proc sys; do mount --bind /$folder /tmp/image/$folder; done
		exec chroot /tmp/image /bin/sh -ec "/lib/systemd/systemd-udevd --daemon --resolve-names=never
			udevadm trigger --action=add -s spi; udevadm settle
			udevadm info /sys/class/drm/card0 >/card || true; udevadm control --exit"'
}

holds() { find /tmp/image -name "$1" | grep .; }
is_loaded() { [ -d /sys/module/epaper_drm ]; }

without_the_hook() {
	prepare
	make_and_start
	is_loaded
	exits 1 '' holds fast.bin
	exits 1 '' grep seat-epaper /tmp/image/card
}

stays_out() {
	cp /src/tools/dist/initramfs-hook "$hooks/epaper-drm"
	make_and_start
	exits 1 '' holds 'epaper_drm.ko*'
	exits 1 '' is_loaded
}

added_later() {
	cat >/etc/initramfs-tools/hooks/late <<-'END'
		#!/bin/sh
		[ "$1" != prereqs ] || exit 0
		. /usr/share/initramfs-tools/hook-functions
		manual_add_modules epaper_drm
	END
	chmod +x /etc/initramfs-tools/hooks/late
	make_and_start
	holds 'epaper_drm.ko*'
	exits 1 '' is_loaded
}

asked_for() {
	echo epaper_drm >>/etc/initramfs-tools/modules
	make_and_start
	is_loaded
	holds fast.bin
	grep ID_SEAT=seat-epaper /tmp/image/card
}

check "without the hook, the image loads the module, and has neither waveform nor seat" without_the_hook
check "with it, the module stays out" stays_out
check "and is not loaded if a later hook adds it" added_later
check "if it is asked for, it comes with its waveform and its seat" asked_for
finish
