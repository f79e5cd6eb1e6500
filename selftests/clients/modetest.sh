# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# libdrm's modetest draws its colour bars, through the legacy calls and atomically.
#
# boot: --panel hink-e037a39
# shellcheck source=selftests/clients/support/client.sh
. /src/selftests/clients/support/client.sh

# first_id OPTION: the first object in one of modetest's lists.
first_id() { modetest -M epaper "$1" | awk '/^[0-9]+\t/ { print $1; exit }'; }

connector=$(first_id -c)
crtc=$(first_id -p)
plane=$(modetest -M epaper -p | awk '/^Planes/ { on = 1 } on && /^[0-9]+\t/ { print $1; exit }')

# SMPTE bars: grey at the top left, red sixth of seven, and white and black squares at the foot.
shows_bars() {
	rigctl settle
	has white -eq 800 45 360 20 40
	has black -eq 800 210 360 20 40
	has accent -eq 0 0 0 32 256
	has black -gt 500 0 0 32 256
	has white -gt 4096 0 0 32 256
	has accent -gt 3072 176 0 24 256
}

legacy() {
	modetest -M epaper -s "$connector:240x416"
	shows_bars
	rigctl glass legacy.png
}

atomic() {
	epaper clear
	modetest -M epaper -a -s "$connector@$crtc:240x416" -P "$plane@$crtc:240x416"
	rigctl settle
	rigctl shows legacy.png
}

writes_to_fbdev() {
	head -c $((240 * 416 * 4)) /dev/zero >/dev/fb0
	rigctl settle
	has black -eq $((240 * 416))
}

describes_panel() { modetest -M epaper -c | grep -E 'connected.*47x82'; }

check "the connector has the panel's size" describes_panel
check "legacy: the bars are on the glass, with accent in the red one but not the grey" legacy
check "atomic: the same glass" atomic
check "a plain write to /dev/fb0 takes over afterwards" writes_to_fbdev
finish
