#!/bin/bash
# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# Plain DKMS on a clone, for a kernel that is not running.
# shellcheck source=tools/tests/slow/support/systems.sh
. "$(dirname "$0")/support/systems.sh"
require_systems DKMS

copy=$(fresh_system bookworm) || exit
release=$(releases_in "$copy" | head -n1)
module=epaper-drm/$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$root/dkms.conf")
dkms() { enter "$copy" dkms "$@"; }
leaves_nothing() { dkms remove "$module" --all && ! find "$copy/usr/lib/modules" -name 'epaper*' | grep .; }

check "dkms add" dkms add /home/epaper-drm
check "dkms build" dkms build "$module" -k "$release"
check "dkms install" dkms install "$module" -k "$release"
check "a panel's alias finds the module" \
	exits 0 epaper_drm enter "$copy" modprobe -S "$release" --resolve-alias spi:gdey037t03
check "dkms remove" leaves_nothing
rm -r "$copy"/usr/src/epaper-drm-*
sed -i '/CONFIG_SPI_MASTER=/d' "$copy/usr/src/linux-headers-$release/.config"
check "a kernel without SPI is skipped" \
	exits 77 BUILD_EXCLUSIVE enter "$copy" env -C /home/epaper-drm dkms install . -k "$release"
finish
