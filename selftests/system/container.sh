# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# shellcheck shell=sh
# The manual's container recipes, under a real Podman, with an image of the command alone.
# The debug kernel lacks the cgroups and namespaces that this needs.
#
# boot: --panel gdey0154d67 --packages 'podman crun'
# slow: it fetches Podman
# kernels: 6.12
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

mkdir -p /srv /dev/epaper /dev/shm /etc/containers /var/lib/containers /tmp/image/tmp
ln -s ../dri/card0 /dev/epaper/spi0.0
mount -t cgroup2 cgroup2 /sys/fs/cgroup
for folder in /dev/shm /var/lib/containers; do
	mount -t tmpfs tmpfs $folder
done
# The guest has no systemd, and its root is a chroot.
printf '%s\n' '[engine]' 'cgroup_manager = "cgroupfs"' 'events_logger = "none"' \
	'no_pivot_root = true' >/etc/containers/containers.conf
epaper doctor --test-card --panel gdey0154d67 -o /srv/dashboard.png

makes_an_image() {
	for file in /usr/bin/epaper $(LD_TRACE_LOADED_OBJECTS=1 epaper | grep -o '/[^ ]*'); do
		mkdir -p "/tmp/image${file%/*}"
		cp -L "$file" "/tmp/image$file"
	done
	tar -C /tmp/image -cf /tmp/image.tar .
	podman import /tmp/image.tar dashboard
}

# recipe NUMBER: runs it, and fails if it says anything.
recipe() {
	awk -v wanted="$1" '/^```/ { inside = /sh/ && ++count == wanted; next } inside' \
		/src/docs/unattended.md >/tmp/recipe
	sh -e /tmp/recipe >/tmp/said 2>&1 || { cat /tmp/said && false; }
	[ "$(grep -c '^epaper' /tmp/said)" = 0 ]
}

shows() {
	recipe 1
	rigctl shows /srv/dashboard.png
}

clears_in_full() {
	epaper set mode=fast
	recipe 2
	[ "$(rigctl count white)" = 40000 ]
	[ "$(rigctl last-refresh flashing)" = 1 ]
}

check "an image is made" makes_an_image
check "a container with the node alone shows a picture" shows
check "one with the settings too chooses the mode" clears_in_full
finish
