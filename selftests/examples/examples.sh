# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# The library's two examples do what docs/library.md says.
#
# boot: --panel hink-e0154a79 --panel gdey0154d67 --program example-show --program example-clock
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

shows_a_picture() {
	echo 'P3 2 2 255  255 0 0  0 0 0  120 120 120  255 255 255' >picture.ppm
	epaper convert picture.ppm --panel hink-e0154a79 -o wanted.png
	example-show picture.ppm
	rigctl shows wanted.png
	[ "$(rigctl count accent)" -gt 1000 ]
}

has_refreshed() { [ "$(rigctl -p 1 status refreshes)" = "$1" ] && rigctl -p 1 settle; }

# sets_time TIME REFRESHES
sets_time() {
	date -s "2030-01-01 $1"
	eventually has_refreshed "$2"
}

clock_draws() {
	eventually has_refreshed 1
	[ "$(rigctl -p 1 last-refresh kind)" = full ]
	[ "$(rigctl -p 1 count black 0 50 200 150)" -gt 1000 ]
	rigctl -p 1 glass first.png
}

clock_changes_one_digit() {
	sets_time 10:01:00 2
	[ "$(rigctl -p 1 last-refresh kind)" = differential ]
	changed=$(rigctl -p 1 last-refresh changed_pixels)
	[ "$changed" -gt 0 ]
	[ "$changed" -le $((5 * 7 * 6 * 6)) ]
	sets_time 10:00:00 3
	rigctl -p 1 shows first.png
}

check "show puts a picture on the glass and waits for it" shows_a_picture
check "show names a file that is missing" exits 1 'missing.png: No such file' example-show missing.png

date -s '2030-01-01 10:00:00' >/dev/null
example-clock /dev/dri/card1 &
clock=$!
check "the clock draws its face" clock_draws
check "the clock keeps the panel open" exits 1 'card1' epaper clear --device /dev/dri/card1
check "a minute later, only one digit is updated" clock_changes_one_digit
kill "$clock"
finish
