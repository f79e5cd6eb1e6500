# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# The main job: a photograph reaches every panel's glass just as `epaper convert` draws it.
#
# boot: --panel hink-e075a12 --panel hink-e0154a79 --panel hink-e027a16 --panel hink-e0213a167 \
#       --panel hink-e037a39 --panel gdey0154d67 --panel gdey037t03
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

photograph=/data/pictures/photos/kodak-23.png

is_numbered() {
	[ "$(rigctl -p "$1" card)" = "/dev/dri/card$1" ]
	[ "$(rigctl -p "$1" fbdev)" = "/dev/fb$1" ]
	[ "$(rigctl -p "$1" status refreshes)" = 0 ]
}

# shows PANEL NAME PICTURE
shows() {
	epaper convert "$3" --panel "$2" -o "$2.png"
	epaper show "$3" --device "/dev/dri/card$1"
	rigctl -p "$1" shows "$2.png"
	[ "$(rigctl -p "$1" status rails_on)" = 0 ]
}

replays() {
	rigctl -p "$1" trace >"$2.trace"
	epaper sim replay "$2.trace" --panel "$2" -o replayed.png 2>findings
	cat findings
	[ ! -s findings ]
	rigctl -p "$1" shows replayed.png
}

if [ ! -e "$photograph" ]; then
	skip "a real photograph" "no test data, so seeded noise stands in"
	photograph=/tmp/noise.ppm
	{
		echo P6 96 64 255
		awk 'BEGIN { srand(1); for (i = 0; i < 96 * 64 * 3; i++) printf "%c", 1 + rand() * 254 }'
	} >"$photograph"
fi

for panel in $(panels); do
	name=$(rigctl -p "$panel" status name)
	check "$name: the driver loads by itself, and draws nothing" is_numbered "$panel"
	check "$name: the glass equals the converted photograph" shows "$panel" "$name" "$photograph"
	check "$name: the wire trace replays to the same glass" replays "$panel" "$name"
done
finish
