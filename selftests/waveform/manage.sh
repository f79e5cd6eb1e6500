# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# shellcheck disable=SC2317 # The functions are called through check.
# Refusals, going back to the factory's waveform, the device tree's, and tuning.
#
# boot: --panel hink-e0213a167,vcom-uv=1500000 --panel hink-e027a16 --panel hink-e037a39 \
#       --panel gdey0154d67 --property 'firmware-name = "epaper/boot.bin"' \
#       --panel epd2in13-v3 --panel epd2in13d
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

sysfs=/sys/class/drm/card0/device/epaper
firmware=/lib/firmware/epaper

is_active() { [ "$(cat "$sysfs"/waveform)" = "$1" ]; }

# lasts MS: the next fast refresh plays that long, with the chip's two idle frames.
lasts() {
	epaper show black.pbm --fit stretch --mode full
	epaper show white.pbm --fit stretch --mode fast
	[ "$(rigctl last-refresh duration_ms)" = $(($1 + 40)) ]
}

reloads_under_one_name() {
	epaper lut new --controller uc8252c -o mine.toml
	epaper lut load mine.toml
	sed -i 's/", 15\]/", 20]/' mine.toml
	epaper lut load mine.toml
	lasts 420
}

# driver_refuses FILE REASON
driver_refuses() {
	cp "$1" "$firmware"/bad.bin
	if echo epaper/bad.bin >"$sysfs"/waveform; then return 1; fi
	grep "$2" "$sysfs"/waveform_error
	is_active epaper/mine.bin
}

# The gzip trailer starts with the same CRC.
with_crc() {
	printf EPWF
	gzip <"$1" | tail -c 8 | head -c 4
	cat "$1"
}

driver_trusts_nothing() {
	driver_refuses /src/tools/tests/waveform/samples/version-1.bin 'another controller'
	head -c 100 "$firmware"/mine.bin >short
	driver_refuses short length
	cp "$firmware"/mine.bin damaged
	printf x | dd of=damaged bs=1 seek=40 conv=notrunc
	driver_refuses damaged CRC
	# Flags VCOM, at -3.1 V.
	tail -c +9 "$firmware"/mine.bin >body
	printf '\010' | dd of=body bs=1 seek=12 conv=notrunc
	printf '\036' | dd of=body bs=1 seek=18 conv=notrunc
	with_crc body >high
	driver_refuses high 'VCOM voltage is out of range'
	lasts 420
}

tool_refuses() {
	sed 's/"positive", 20/"positive", 30/' mine.toml >unbalanced.toml
	exits 1 'nets .*--force' epaper lut load unbalanced.toml
	sed 's/^\[waveform.volts\].*/&\nvcom = -4/' mine.toml >high.toml
	exits 1 'beyond the limit' epaper lut load high.toml --force
	sed '/^black_to_white/,$d' mine.toml >cut.toml
	exits 1 'not driven.*--force' epaper lut load cut.toml
	is_active epaper/mine.bin
	epaper lut load cut.toml --force
	epaper lut load unbalanced.toml --force
	is_active epaper/unbalanced.bin
}

owner_is_asked() {
	cp "$firmware"/mine.bin before
	mkdir -p other
	sed s/uc8252c/jd79651/ mine.toml >other/mine.toml
	exits 1 'needs the panel.s VCOM: read it from' epaper lut load other/mine.toml --device /dev/dri/card1
	cmp before "$firmware"/mine.bin
	exits 1 'sticker.*--vcom' epaper lut tune -o never.toml --device /dev/dri/card1
	exits 1 'holitech,controller' epaper lut load mine.toml --device /dev/dri/card2
	exits 1 'panel has a uc8252c' epaper lut load other/mine.toml
}

is_clean() {
	[ "$(rigctl count black)" = 0 ]
	[ "$(rigctl last-refresh register_waveform)" = 0 ]
	is_active epaper/unbalanced.bin
}

tunes() {
	before=$(rigctl status refreshes)
	exits 1 'Is a directory' epaper lut tune --choose 1 -o /tmp
	[ "$(rigctl status refreshes)" = "$before" ]
	printf 'what\n2\n' | epaper lut tune --from-ms 240 --to-ms 400 --patches 2 -o tuned.toml
	grep '"negative", 20' tuned.toml
	[ "$(rigctl refreshes | tail -n 5 | head -n 4 | grep -o 'duration_ms=[0-9]*' | cut -d= -f2 | xargs)" = '300 460 460 300' ]
	is_clean
}

tunes_greys() {
	exits 2 'no grey mode' epaper lut tune --kind grey -o greys.toml
	epaper lut tune --kind grey --patches 2 --from-ms 40 --to-ms 120 --choose 1,2 -o greys.toml \
		--device /dev/dri/card3
	grep -e '--light-ms 40 --dark-ms 120' greys.toml
	[ "$(rigctl -p 3 count black)" = 0 ]
	exits 1 'no grey mode' epaper lut load greys.toml
	epaper lut load greys.toml --device /dev/dri/card3
}

cleans_when_interrupted() {
	mkfifo /tmp/answers
	epaper lut tune --from-ms 240 --patches 2 -o never.toml <>/tmp/answers 2>/tmp/asked &
	eventually grep -q 'Which is best' /tmp/asked
	rigctl glass patches.png
	[ "$(rigctl count black)" -gt 0 ]
	kill -TERM $!
	if wait $!; then return 1; fi
	[ ! -e never.toml ]
	is_clean
}

goes_back() {
	epaper lut load --factory
	epaper show black.pbm --fit stretch
	[ "$(rigctl last-refresh register_waveform)" = 0 ]
}

loads_at_probe() {
	epaper lut new --panel gdey0154d67 --kind full -o boot.toml
	epaper lut export boot.toml --format firmware -o "$firmware"/boot.bin
	rigctl -p 3 unbind
	rigctl -p 3 bind
	epaper show black.pbm --fit stretch --device "$(rigctl -p 3 card)"
	[ "$(rigctl -p 3 last-refresh duration_ms)" = 1220 ]
	[ "$(rigctl -p 3 count white)" = 0 ]
}

# keeps_a_drivers_table NUMBER NAME: the manual's way, with C that stands in for the vendor's.
keeps_a_drivers_table() {
	card=$(rigctl -p "$1" card)
	for kind in full fast; do
		epaper lut new --panel "$2" --kind $kind --drive-ms 700 --shakes 0 | epaper lut export - -o $kind.h
	done
	epaper lut import full.h --panel "$2" -o vendor.toml
	epaper lut import fast.h --panel "$2" -o vendor.toml --append
	epaper lut load vendor.toml --device "$card"
	epaper settings save --device "$card"
	rm vendor.toml "$firmware"/vendor.bin
	rigctl -p "$1" unbind
	rigctl -p "$1" bind
	card=$(rigctl -p "$1" card)
	epaper settings restore --device "$card"
	for step in 'black full 14' 'white fast 7'; do
		# shellcheck disable=SC2086 # The words are meant to be split.
		set -- "$1" $step
		epaper clear --ink "$2" --mode "$3" --device "$card"
		[ $(($(rigctl -p "$1" last-refresh duration_ms) / 100)) = "$4" ]
	done
	[ "$(rigctl -p "$1" count black)" = 0 ]
}

echo 'P1 1 1 1' >black.pbm
echo 'P1 1 1 0' >white.pbm
check "an edited file loads again under the same name" reloads_under_one_name
check "the driver refuses a wrong chip, length, CRC or voltage, and keeps its waveform" driver_trusts_nothing
check "an imbalance or a misdrive needs --force, and a high voltage never loads" tool_refuses
check "the owner is asked for VCOM and for the chip" owner_is_asked
check "tune tries each time, undoes it and writes the chosen one" tunes
check "tune finds both greys" tunes_greys
check "tune cleans the panel when interrupted" cleans_when_interrupted
check "--factory goes back" goes_back
check "the device tree names a waveform" loads_at_probe
check "a driver's tables are imported, loaded and kept on a Solomon chip" keeps_a_drivers_table 4 epd2in13_V3
check "and on an UltraChip" keeps_a_drivers_table 5 epd2in13d
finish
