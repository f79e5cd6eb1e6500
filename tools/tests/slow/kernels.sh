#!/bin/bash
# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# The module builds without a word from GCC or sparse for every kernel, and runs on the newest.
# shellcheck source=tools/tests/slow/support/systems.sh
. "$(dirname "$0")/support/systems.sh"
need build rig lint

# On 7.x, C=1 would quietly leave Debian's sparse out. It needs help with two things in the headers.
strict=(W=1 KBUILD_CHECKSRC=1
	"CF=-D__typeof_unqual__=__typeof__ -D'__builtin_strlen(s)=(sizeof(s) - 1)'")

# build KERNEL SOURCE NAME: prints all that was said, but for kbuild's doubts about sparse.
build() {
	"$rig/module" "$1" "$2" "$scratch/$3" "${strict[@]}" 2>&1 |
		grep -Ev 'checker-valid\.sh|sparse is not available'
}

is_clean() {
	! build "$1" "$root" "${1##*/}" && test -s "${1##*/}/epaper_drm.ko"
}

# The modpost of a 64-bit PC misjudges a 32-bit device table, so this does its job: it finds a
# symbol that the kernel lacks, such as that of a 64-bit division.
is_clean_on_32_bits() {
	local exports=${1%/*}/root/usr/src/linux-headers-${1##*/}/Module.symvers
	! build "$1" "$root" armmp | grep -Ev 'of_device_id|(modpost|Module\.symvers)\] Error' && nm -u armmp/epaper_drm.o >needed &&
		! awk '{ print $2 }' needed | grep -vxF -e __this_module -f <(cut -f2 "$exports")
}

sparse_is_awake() {
	mkdir canary
	echo 'obj-m := canary.o' >canary/Kbuild
	printf '%s\n' '#include <linux/module.h>' 'int peek(int __user *p);' \
		'int peek(int __user *p) { return *p; }' 'MODULE_LICENSE("GPL");' >canary/canary.c
	build "$1" canary canary-out | grep 'dereference of noderef'
}

# Debian has no such kernel, so this takes the options and their symbols out of one.
builds_without_fbdev_and_hwmon() {
	local headers
	cp -rs "$("$rig/kernel" 6.12)/usr" . && cp "$("$rig/kernel" 6.12)/kbuild" . || return
	headers=$(echo usr/src/*-arm64)
	sed -Ei '/CONFIG_(FB|HWMON)[_= ]/d' "$headers"/include/{config/auto.conf,generated/autoconf.h}
	sed -Ei '/\s(fb_|sys_|\w*framebuffer_(alloc|release)|\w*register_framebuffer|\w*hwmon_)/d' \
		"$headers/Module.symvers"
	sed -i "s|^KBUILD_OUTPUT=.*|KBUILD_OUTPUT=$PWD/$headers|" "$headers/Makefile"
	! build "$PWD" "$root" plain && test -s plain/epaper_drm.ko &&
		! grep -aE 'register_framebuffer|hwmon_device_register' plain/epaper_drm.ko
}

for kernel in 6.1 6.12; do
	check "$kernel, arm64: no warning" is_clean "$kernel"
done
check "a kernel without fbdev and hwmon: no warning" builds_without_fbdev_and_hwmon
require_systems "the PC's kernels and the newest"

bookworm=$(system bookworm) && trixie=$(system trixie) || exit
for kernel in "$bookworm"/*-amd64 "$trixie"/[0-9]*; do
	check "${kernel##*/}: no warning" is_clean "$kernel"
done
check "6.1, armhf: no warning, and no missing symbol" is_clean_on_32_bits "$bookworm"/*-armmp
newest=$(echo "$trixie"/*-arm64)
check "${newest##*/}: sparse finds a planted fault" sparse_is_awake "$newest"
check "${newest##*/}: the basic and the driver's selftests pass" \
	"$root/selftests/run" --kernel "$newest" basic/photograph driver
finish
