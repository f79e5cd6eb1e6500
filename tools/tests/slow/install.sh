#!/bin/bash
# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# make install and make uninstall, from a clone on systems that lack even a C++ compiler. This is
# also the test that GCC 12 and GCC 14 have no warning.
# shellcheck source=tools/tests/slow/support/systems.sh
. "$(dirname "$0")/support/systems.sh"
require_systems "make install"

inside() { enter "$copy" env -C /home/epaper-drm CCACHE_BASEDIR=/home/epaper-drm "$@"; }
files_in() { (cd "$copy" && find "$@" ! -type d -o -name '*epaper*' | sort); }
system_files() { files_in usr/local boot/firmware var/lib/dkms usr/lib/modules etc | grep epaper; }

installs_under_sudo() {
	mkdir "$copy/boot/firmware" && touch "$copy/boot/firmware/config.txt" &&
		echo 'user ALL=(ALL) NOPASSWD: ALL' >"$copy/etc/sudoers.d/user" && apt_install "$copy" passwd &&
		inside sh -ec 'useradd -m user; chown -R user: .; runuser -u user -- sudo make install' &&
		! inside find . -user root | grep .
}

has_a_module_for_each_kernel() {
	local release
	for release in $(releases_in "$copy"); do
		inside dkms status -k "$release" | grep '^epaper-drm/.*installed' || return
		inside modinfo -k "$release" -F vermagic epaper_drm | grep -F "$release " || return
	done
}

rebuilds_as_for_a_new_kernel() {
	local release version
	release=$(releases_in "$copy" | head -n1)
	version=$(inside epaper --version | cut -d' ' -f2)
	inside dkms remove "epaper-drm/$version" -k "$release" && ! has_a_module_for_each_kernel &&
		inside dkms autoinstall -k "$release" && has_a_module_for_each_kernel
}

sets_a_pi_up() {
	inside epaper setup --panel gdey037t03 --yes 2>&1 | tee log &&
		! grep missing log && grep -x dtoverlay=epaper,panel=gdey037t03 "$copy/boot/firmware/config.txt"
}

needs_no_test_tool() { ! inside dpkg-query -W | grep -E '^(qemu|doctest|clang|mmdebstrap)'; }
uninstalls() { rm -r "$copy/home/epaper-drm/build" && inside make uninstall && ! system_files; }

stages() {
	local places=('DESTDIR=/tmp/a stage' PREFIX=/opt/e)
	inside make install "${places[@]}" 2>&1 | tee build.log | tail -n 30
	inside make install "${places[@]}" &&
		grep -F '"/opt/e/bin/epaper settings' "$copy/tmp/a stage/opt/e/lib/udev/rules.d/60-epaper.rules" &&
		grep -x prefix=/opt/e "$copy/tmp/a stage/opt/e/lib/pkgconfig/epaper.pc" &&
		test -s "$copy/tmp/a stage/opt/e/share/man/man1/epaper-show.1" &&
		test ! -e "$copy/opt/e" && ! system_files &&
		inside make uninstall "${places[@]}" && ! files_in 'tmp/a stage' | grep .
}

for suite in trixie bookworm; do
	copy=$(fresh_system "$suite") || exit
	check "$suite: PREFIX and DESTDIR are honoured, and undone" stages
	check "$suite: GCC has no warning" exits 1 "" grep -E -A8 ": (warning|error):" build.log
	check "$suite: each kernel gets an initramfs" add_initramfs "$copy"
	check "$suite: sudo make install, which leaves the clone its owner's" installs_under_sudo
	check "$suite: it needs no test tool" needs_no_test_tool
	check "$suite: DKMS has installed the module for each kernel" has_a_module_for_each_kernel
	check "$suite: and each initramfs is made anew, with the hook" images_hold "$copy" 2
	[[ $suite != bookworm ]] || check "$suite: DKMS builds it for a new kernel" rebuilds_as_for_a_new_kernel
	check "$suite: epaper setup finds config.txt and the overlay" sets_a_pi_up
	check "$suite: make uninstall leaves nothing, and needs no build" uninstalls
	check "$suite: nor anything in an initramfs" images_hold "$copy" 0
	rm -rf "$copy"
done
finish
