#!/bin/bash
# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# Finding one's panel, and the lists that are written from the rows.
# shellcheck source=tools/tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

names() { epaper panels "$@" | awk 'NR > 1 && !NF { exit } NR > 1 { print $1 }'; }

# finds 'NAMES' WORD...
finds() { diff <(xargs -n1 <<<"$1") <(names "${@:2}"); }

check "panels gives size, inks, chip and grade" exits 0 \
	'^hink-e027a16 +176x264 +38x57 +black, white, yellow +jd79651 +40 s +datasheet +Holitech' epaper panels
for size in 2.13 2,13 '2.13"' 2.13inch '2.13 inch' 2in13 2.1 250x122; do
	check "by maker and size: $size" finds hink-e0213a167 Holitech "$size"
done
check "by ink" finds 'hink-e0154a79 hink-e037a39' holitech red
check "a list of inks is matched whole" finds 'hink-e0213a167 hink-e075a12' holitech bw
check "by the chip that it may have" finds hink-e037a39 holitech UC8171c
check "by a marking that goes on" finds hink-e075a12 HINK-E075A12-A0
while IFS='|' read -r query wanted; do
	check "as a shop or a program has it: $query" finds "$wanted" "$query"
done <<'END'
Waveshare 2.13inch e-Paper HAT (B) V4|epd2in13b-v4
7.3inch e-Paper HAT (E)|epd7in3e
Pico-ePaper-2.13 D|epd2in13d
waveshare_epd.epd2in13_V4|epd2in13-v4
epd2in13_V3.py|epd2in13-v3
Inky Impression 7.3" 7 colour|inky-impression-7in3-acep
5.65inch 7-Color E-Ink display for Raspberry Pi waveshare|epd5in65f
waveshare 4 inch 640 × 400|epd4in01f
waveshare 2.66 red/black/white tri-color|epd2in66b
waveshare 2.9 grayscale|epd2in9-v2
FPC-7519 yellow|gdem029c90
eink|ed037tc1
END
check "the word that fits nothing is named" exits 1 "without 'acme'" epaper panels acme 2.9
check "versions are told apart" exits 0 'epd2in13-v4.*label on the panel' epaper panels waveshare 2.13
check "so are those that one name covers" exits 2 'covers several panels: inky-phat-black, .*EEPROM' \
	epaper convert a.png -o b.png --panel inky-phat
check "nothing is a failure, with names to try" exits 1 'no panel fits.*hink-e027a16' epaper panels hink-e027a61
check "a name gets its modes" exits 0 '^  grey +built-in waveform$' epaper panels epd4in2
check "and its differences, with reasons" exits 0 '^ +A long pulse cuts the supply' epaper panels epd4in2
check "or none" exits 0 '^Differences from gxepd2/gdeh0154d67: none$' epaper panels gdeh0154d67
check "a HINK panel's fast mode names its option" exits 0 "^  fast +built-in waveform, with the overlay's fast" \
	epaper panels hink-e0213a167
check "JSON has the modes" exits 0 '"modes": \["full", "quick", "fast", "grey"\],$' epaper panels gdey0154d67 --json
check "JSON" exits 0 '"inks": \["black", "white", "yellow"\],$' epaper panels hink-e027a16 --json
check "JSON for nothing is an empty array" exits 1 '^\[\]$' epaper panels no-such-thing --json
check "an unknown name gets the nearest few" exits 2 'the nearest: hink-e037a39(, [a-z0-9-]+){0,4}\. ' \
	epaper convert a.png -o b.png --panel hink-e37a39
check "--help lists none" exits 1 '' grep hink-e027a16 <(epaper convert --help && epaper setup --help)

lists=(dt-bindings/epaper-overlay.dts 'dt-bindings/holitech,epaper.yaml' docs/panel-list.md docs/differences.md)

# The copies start without their lists, so that all of each must come from the rows.
lists_are_current() {
	local file
	mkdir dt-bindings docs
	for file in "${lists[@]}"; do
		sed '/From here, written/,/To here/{//!d}' "$root/$file" >"$file"
	done
	MAKEFLAGS='' make -s -C "$root" panel-lists LISTS_IN="$PWD" || return
	for file in "${lists[@]}"; do
		cmp "$file" "$root/$file" || { echo "run: make panel-lists" && return 1; }
	done
}
check "the binding, the overlay and the manual list the rows" lists_are_current
finish
