# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# shellcheck shell=sh
# A panel is fb0, and a monitor comes later. Our udev rule gives that the console. The second
# panel stands in for the monitor.
#
# boot: --panel gdey0154d67 --panel gdey0154d67,console --packages udev
# slow: one more boot, for one rule
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

rigctl -p 1 unbind
rigctl unbind
sed 's|@bindir@|/usr/bin|' /src/tools/dist/60-epaper.rules.in >/lib/udev/rules.d/60-epaper.rules
/lib/systemd/systemd-udevd --daemon 2>/dev/null

is_headless() {
	rigctl bind
	udevadm settle
	[ "$(rigctl fbdev)" = /dev/fb0 ]
	exits 1 '' grep 'frame buffer' /sys/class/vtconsole/*/name
}

monitor_gets_console() {
	rigctl -p 1 bind
	udevadm settle
	printf '\033[2J\033[H\033[7m    \033[m' >/dev/tty1
	rigctl -p 1 settle
	[ "$(rigctl -p 1 count black)" = $((4 * 8 * 8)) ]
	[ "$(rigctl status refreshes)" = 0 ]
}

check "the panel is fb0, and has no console" is_headless
check "a later framebuffer gets it" monitor_gets_console
finish
