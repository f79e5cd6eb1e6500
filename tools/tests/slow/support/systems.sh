# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# For the slow tests, in place of tap.sh: Debian systems to build and install in, so that the
# host stays as it is.

systems=$(realpath "${BASH_SOURCE[0]}")
# shellcheck source=selftests/rig/cache.sh
. "${systems%/tools/*}/selftests/rig/cache.sh"
# shellcheck source=tools/tests/support/tap.sh
. "$top/tools/tests/support/tap.sh"
export CCACHE_DIR=${CCACHE_DIR:-${cache%/*}/ccache}

# require_systems NAME: ends the test with a skip where there can be none.
require_systems() {
	[[ $(id -u) == 0 && $(uname -m) == x86_64 ]] && unshare --mount true && return
	skip "$1" "needs root and mount namespaces on amd64"
	finish
}

# enter ROOT COMMAND...: runs it in the system ROOT. This repository, the scratch folder and the
# compiler's cache keep their paths there.
enter() {
	mkdir -p "$CCACHE_DIR"
	# shellcheck disable=SC2016 # The inner shell expands these.
	unshare --mount sh -ec '
		system=$1
		for folder in /proc /dev "$2" "$3" "$4"; do
			mkdir -p "$system$folder"
			mount --rbind "$folder" "$system$folder"
		done
		shift 4
		exec chroot "$system" "$@"' enter "$1" "$top" "$scratch" "$CCACHE_DIR" \
		env -u TMPDIR -u MAKEFLAGS -u XDG_CACHE_HOME LC_ALL=C.UTF-8 DEBIAN_FRONTEND=noninteractive \
		PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin "${@:2}"
}

# bootstrap SUITE PACKAGE...: fills the current folder's root/ from the host's mirror.
bootstrap() {
	local suite=$1 sources
	shift
	need systems
	say "fetching Debian $suite into $PWD"
	sources=$(debian_sources "$suite" | sed "s/ trixie-updates/ trixie-backports/")
	# Some headers bring their kernel, whose initramfs would take minutes.
	INITRD=No mmdebstrap --quiet --variant=apt --skip=cleanup/apt/lists --include="$*" \
		--dpkgopt=force-unsafe-io "$suite" root - <<<"$sources"
}

apt_install() { enter "$1" apt-get install -qq --no-install-recommends "${@:2}" >/dev/null; }

# write_kbuild RELEASE [MAKE-ARGUMENT...]: makes the folder RELEASE a kernel for selftests/rig/module,
# which builds in a folder of links to the sources. Both are shown to the system.
write_kbuild() {
	mkdir -p "$1"
	cat >"$1/kbuild" <<-END
		#!/bin/sh
		exec unshare --mount sh -ec '
		    for word; do case \$word in M=*) out=\${word#M=} ;; esac; done
		    for folder in /proc /dev "\$(dirname "\$(realpath "\$out/Kbuild")")" "\$out"; do
		        mkdir -p "\$0\$folder" && mount --rbind "\$folder" "\$0\$folder"
		    done
		    exec chroot "\$0" env -u TMPDIR LC_ALL=C make -C /usr/src/linux-headers-$1 ${*:2} \\
		        CONFIG_DEBUG_INFO_BTF_MODULES= "\$@"' "\$(dirname "\$0")/../root" "\$@"
	END
	chmod +x "$1/kbuild"
}

# The releases of the PC kernels whose headers the system ROOT has.
releases_in() { basename -a "$1"/usr/src/linux-headers-*-amd64 | sed 's/^linux-headers-//'; }

# add_initramfs ROOT: gives each kernel a small image, which is to take our module in once there is one.
add_initramfs() {
	local release
	INITRD=No apt_install "$1" initramfs-tools || return
	printf '%s\n' MODULES=list COMPRESS=gzip COMPRESSLEVEL=1 >"$1/etc/initramfs-tools/conf.d/small"
	echo epaper_drm >>"$1/etc/initramfs-tools/modules"
	for release in $(releases_in "$1"); do
		cp "$1/usr/src/linux-headers-$release/.config" "$1/boot/config-$release"
		touch "$1/boot/vmlinuz-$release"
		enter "$1" update-initramfs -c -k "$release" || return
	done
}

# images_hold ROOT COUNT: so many of the module and of the rule that our hook adds, in each image.
images_hold() {
	local release
	for release in $(releases_in "$1"); do
		enter "$1" lsinitramfs "/boot/initrd.img-$release" >"$scratch/image" &&
			[[ $(grep -cE 'epaper_drm.ko|72-epaper-seat' "$scratch/image") == "$2" ]] || return
	done
}

# unpack_kernel RELEASE ARCHITECTURE PART...: a kernel for another machine. Its headers use the
# build tools of the PC's.
unpack_kernel() {
	local release=$1 architecture=$2 part
	enter root dpkg --add-architecture "$architecture"
	enter root apt-get update -qq
	for part in "${@:3}"; do
		enter root env -C /tmp apt-get download -qq "linux-$part-$release:$architecture"
		dpkg-deb -x root/tmp/linux-*.deb "$release"
		rm root/tmp/linux-*.deb
	done
	mv "$release/usr/src/linux-headers-$release" root/usr/src
}

# make_bootable RELEASE
make_bootable() {
	ln -s usr/lib "$1/lib"
	mkdir -p "$1/boot"
	[[ -e $1/boot/vmlinuz-$1 ]] || cp "$1/lib/modules/$1"/vmlinuz* "$1/boot/vmlinuz-$1"
	PATH=$PATH:/usr/sbin:/sbin depmod -b "$1" "$1"
}

add_32_bit_kernel() {
	local release
	release=$(releases_in root | sort -V | sed -n '1s/amd64$/armmp/p')
	apt_install root gcc-arm-linux-gnueabihf
	unpack_kernel "$release" armhf headers
	write_kbuild "$release" ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-
}

make_bookworm() {
	local release
	bootstrap bookworm ccache dkms git sparse sudo linux-headers-amd64 linux-headers-6.12-amd64
	for release in $(releases_in root); do
		write_kbuild "$release"
	done
	add_32_bit_kernel
}

add_newest_kernels() {
	local release
	release=$(releases_in root)
	write_kbuild "$release"
	unpack_kernel "${release%-amd64}-arm64" arm64 headers base binary modules
	write_kbuild "${release%-amd64}-arm64"
	make_bootable "${release%-amd64}-arm64"
}

make_trixie() {
	bootstrap trixie ccache dkms git sparse sudo gcc-aarch64-linux-gnu
	apt_install root -t trixie-backports linux-headers-amd64
	add_newest_kernels
}

# system bookworm|trixie: prints a folder with the system in root/, and a folder for each kernel.
# Bookworm has Linux 6.1 and 6.12, and trixie the newest of its backports.
system() { bash -ec '. "$1"; cached "system-$0" "make_$0"' "$1" "$systems"; }

# fresh_system bookworm|trixie: prints a copy to change, with a user who has cloned this repository.
fresh_system() {
	local copy=$scratch/$1 release
	cp -a --reflink=auto "$(system "$1")/root" "$copy" || return
	# DKMS indexes only kernels that look installed, and some of these are just headers.
	for release in $(releases_in "$copy"); do
		enter "$copy" depmod "$release" || return
	done
	git clone -q "file://$top" "$copy/home/epaper-drm" && echo "$copy"
}
