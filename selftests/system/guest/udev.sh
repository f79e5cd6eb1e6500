# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# shellcheck shell=sh
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

attributes=/sys/bus/spi/devices/spi0.1/epaper
saved=/etc/epaper/spi0.1-hink-e0213a167.conf
echo 'user:x:1000:44::/:/bin/sh' >>/etc/passwd
as_user() { su user -c "/usr/bin/$*"; }

# As at a boot where the driver was there before udev.
start_udev() {
	/lib/systemd/systemd-udevd --daemon 2>/dev/null
	udevadm trigger --action=add -s spi -s drm -s graphics
	udevadm settle
}

rebind() {
	rigctl unbind
	rigctl bind
	udevadm settle
}

has_stable_names() {
	[ "$(readlink -f /dev/epaper/spi0.1)" = "$(rigctl card)" ]
	[ "$(readlink -f /dev/epaper/spi0.1-fb)" = "$(rigctl fbdev)" ]
}

video_has_the_controls() {
	{ epaper set | cut -d= -f1 && printf '%s\n' next_mode redraw check; } | sort >wanted
	find "$attributes/" -type f -group video -perm -g+w | sed 's|.*/||' | sort | diff wanted -
	[ "$(stat -c '%G %a' "$attributes/waveform")" = 'root 644' ]
}

user_shows_a_picture() {
	echo 'P2 2 2 255 0 90 160 255' >/tmp/grey.pgm
	epaper convert /tmp/grey.pgm --panel hink-e0213a167 --dither none --fit stretch --rotate 180 -o wanted.png
	epaper convert wanted.png --panel hink-e0213a167 --rotate 180 -o /tmp/upright.png
	as_user epaper show /tmp/upright.png --mode full --device /dev/epaper/spi0.1
	rigctl shows wanted.png
	as_user epaper set fast_limit=3
	exits 1 'use sudo' as_user epaper settings save
}

saves() {
	epaper lut new --panel hink-e0213a167 -o mine.toml
	epaper lut load mine.toml
	epaper set mode=fast border=black min_interval_ms=7 temperature=21
	epaper settings save
	epaper set | grep -v temperature >before
	rm /lib/firmware/epaper/mine.bin
}

is_restored() {
	epaper set | grep -v temperature | diff before -
	grep -x auto "$attributes/temperature"
	grep -x epaper/saved/spi0.1-hink-e0213a167.bin "$attributes/waveform"
}

returns_with_the_driver() {
	rebind
	is_restored
	video_has_the_controls
}

returns_with_udev() {
	udevadm control --exit
	rigctl unbind
	rigctl bind
	grep -x auto "$attributes/mode"
	start_udev
	is_restored
}

outlives_a_bad_line() {
	printf '\357\273\277version=1\r\nfast_limit=many\r\ntemperature=0\r\n Dither = Threshold # x' >"$saved"
	exits 1 'conf:2: fast_limit' epaper settings restore
	grep -x threshold "$attributes/dither"
	grep -x auto "$attributes/temperature"
	printf 'version=2\ndither=ordered\n' >"$saved"
	exits 1 'version=1' epaper settings restore
	grep -x threshold "$attributes/dither"
}

forgets() {
	epaper settings forget
	rebind
	grep -x factory "$attributes/waveform"
	grep -x 10 "$attributes/fast_limit"
}

start_udev
check "the panel has stable names" has_stable_names
check "the video group has the settings, and not the waveform" video_has_the_controls
check "a member shows a picture through the written overlay" user_shows_a_picture
check "settings and a waveform are saved" saves
check "they return when the driver binds" returns_with_the_driver
check "they return when udev starts after the driver" returns_with_udev
check "a bad line spoils no other, and a newer format is refused" outlives_a_bad_line
check "once forgotten, the defaults return" forgets
finish
