# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# shellcheck disable=SC2317 # The functions are called through check.
# An Inky that names itself, and the everyday commands on glass with many inks.
#
# kernels: 6.12
# boot: --panel inky-impression-4in0-spectra6 --panel epd1in54g --panel epd4in01f
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

eeprom=/sys/module/epaper_eeprom/parameters
: >config.txt
setup() { epaper setup --config config.txt --inky "$@"; }

# holds WIDTH HEIGHT INKS VARIANT
holds() { echo "$(($1 % 256)),$(($1 / 256)),$(($2 % 256)),$(($2 / 256)),$3,12,$4" >$eeprom/contents; }

explains_a_missing_bus() {
	exits 1 'I2C is off.*raspi-config nonint do_i2c 0' setup
	modprobe epaper_eeprom
	[ -e /dev/i2c-1 ] || exits 1 'modprobe i2c-dev' setup
	modprobe i2c-dev
	exits 1 'no EEPROM answers.*--panel' setup
}

# The last is a yellow pHAT that was sold with the size and the variant of others.
names_each_board() {
	while read -r width height inks variant name; do
		holds "$width" "$height" "$inks" "$variant"
		exits 0 "^\\+ dtoverlay=epaper,panel=inky-$name,inky\$" setup
	done <<-END
		212 104 2 1 phat-red-ht
		400 300 3 2 what-yellow
		400 300 1 3 what-black
		212 104 1 4 phat-black
		212 104 3 5 phat-yellow
		400 300 2 6 what-red-ht
		400 300 2 7 what-red
		400 300 2 8 what-red
		250 122 1 10 phat-ssd1608-black
		250 122 2 11 phat-ssd1608-red
		250 122 3 12 phat-ssd1608-yellow
		600 448 5 14 impression-5in7-acep
		640 400 5 15 impression-4in0-acep
		640 400 5 16 impression-4in0-acep
		400 300 1 17 what-ssd1683-black
		400 300 2 18 what-ssd1683-red
		400 300 3 19 what-ssd1683-yellow
		800 480 5 20 impression-7in3-acep
		1600 1200 6 21 impression-13in3-spectra6
		800 480 6 22 impression-7in3-spectra6
		250 122 7 23 phat-jd79661
		400 300 7 24 what-jd79668
		600 400 6 25 impression-4in0-spectra6
		800 480 6 26 impression-7in3-spectra6
		1600 1200 6 27 impression-13in3-spectra6
		212 104 3 10 phat-ssd1608-yellow
	END
}

harms_no_smaller_part() {
	echo 1 >$eeprom/address_bytes
	holds 400 300 2 8
	before=$(cat $eeprom/contents)
	setup --yes
	grep -x dtoverlay=epaper,panel=inky-what-red,inky config.txt
	[ "$(cat $eeprom/contents)" = "$before" ]
}

refuses_strangers() {
	holds 65535 65535 255 255
	exits 1 "blank or not an Inky's" setup
	holds 800 480 6 99
	exits 1 'variant 99 \(800x480' setup
}

# has_inks NUMBER NAME INK...
has_inks() {
	number=$1 card=$(rigctl -p "$1" card)
	epaper doctor --test-card --device "$card"
	epaper doctor --test-card --panel "$2" -o card.png
	rigctl -p "$number" shows card.png
	shift 2
	exits 0 "inks +$(echo "$*" | sed 's/ /, /g')\$" epaper status --device "$card"
	for ink; do
		[ "$(rigctl -p "$number" count "$ink")" -gt 1000 ]
	done
	epaper clear --ink "$ink" --device "$card"
	[ "$(rigctl -p "$number" count white)" = 0 ]
	epaper clear --device "$card"
	[ "$(rigctl -p "$number" count "$ink")" = 0 ]
}

check "setup --inky says how to switch I2C on, and what to do without an EEPROM" explains_a_missing_bus
check "it names every board" names_each_board
check "it writes nothing into an EEPROM with one address byte" harms_no_smaller_part
check "it refuses what it does not know" refuses_strangers
check "status, the test card and clear have six inks" \
	has_inks 0 inky-impression-4in0-spectra6 black white red yellow green blue
check "four" has_inks 1 epd1in54g black white red yellow
check "and seven" has_inks 2 epd4in01f black white red yellow green blue orange
finish
