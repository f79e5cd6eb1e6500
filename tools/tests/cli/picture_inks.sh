#!/bin/bash
# SPDX-License-Identifier: MIT
# Colour panels, greys and an owner's own inks, through the command.
# shellcheck disable=SC2317 # The functions run through `check`.
# shellcheck source=tools/tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

export XDG_CONFIG_HOME=$PWD/config
saved=$XDG_CONFIG_HOME/epaper/epd4in0e.inks
convert() { epaper convert --panel epd4in0e "$@"; }
inks() { epaper inks --panel epd4in0e "$@"; }
first_bytes() { od -An -tx1 -N"$1" "$2" | xargs; }
corner=(--fit none --align top-left)

echo 'P3 6 1 255  0 0 0  255 255 255  255 255 0  255 0 0  0 0 255  0 255 0' >pure.ppm
echo 'P2 4 1 255  0 85 170 255' >greys.pgm
echo 'P3 3 2 255  20 40 60  250 90 30  128 128 128  200 180 90  90 130 60  140 160 220' >tones.ppm
convert tones.ppm -o tones.png
convert tones.ppm --ink blue=40,2,-22 --ink 'red=#803020' --dot-gain 60 -o measured.png

# codes_are BYTES FILE OPTION...
codes_are() {
	epaper convert "${@:2}" "${corner[@]}" -o codes.bin && [ "$(first_bytes 4 codes.bin)" = "$1" ]
}

c_holds_the_plane() {
	convert tones.ppm -o logo.bin && convert tones.ppm -o logo.c &&
		cc -Wall -Werror -include logo.c -xc - -o dump <<-'END' && ./dump | cmp - logo.bin
			#include <stdio.h>
			int main(void) { return fwrite(logo_pixels, 1, sizeof logo_pixels, stdout) != 400 * 600 / 2; }
		END
}

# passes_through OPTION...
passes_through() {
	epaper convert tones.ppm "$@" -o once.png && epaper convert once.png "$@" -o twice.png && cmp once.png twice.png
}

# gives PICTURE OPTION...
gives() { convert tones.ppm "${@:2}" -o other.png && cmp other.png "$1"; }
differs() { convert tones.ppm "$@" -o other.png && ! cmp -s other.png tones.png; }

given_once() {
	inks blue=40,2,-22 && inks 'RED=#803020' dot-gain=60 && gives measured.png &&
		exits 0 '^blue=40.0,2.0,-22.0 +# yours' inks && gives tones.png --inks none
}

options_come_first() {
	convert tones.ppm --inks none --ink blue=30,5,-30 --ink 'red=#803020' --dot-gain 0 -o both.png &&
		gives both.png --ink blue=30,5,-30 --dot-gain 0
}

refused_and_kept() {
	cp "$saved" before
	exits 2 'has no orange ink' inks green=30,-20,10 orange=44,30,25 &&
		exits 2 'green ink is too close to grey' inks green=66.5,-4,0 &&
		exits 2 "'purple' is no ink" inks purple=30,30,-30 &&
		exits 2 'neither L,a,b' inks red=1,2 && cmp before "$saved"
}

forgotten() { exits 0 Removed inks --forget && gives tones.png; }

typed_by_hand() {
	printf '\357\273\277# Mine\r\n\r\n Blue = 40, +2, -22  # by day\r\nred = "#803020"\r\ndot_gain = 60 %%' >typed.txt
	gives measured.png --inks typed.txt
}

version_1_opens() {
	printf 'version=1\nblue=40,2,-22\nred=#803020 # a photograph\ndot-gain=60\n' >1.inks
	gives measured.png --inks 1.inks
}

list_is_a_file() { inks >listed.inks && gives tones.png --inks listed.inks; }

# refuses_file PATTERN TEXT
refuses_file() { printf '%b' "$2" >bad.inks && exits 1 "$1" convert tones.ppm --inks bad.inks -o x.png; }

on_a_terminal() { script -qec "$(printf '%q ' "$@")" /dev/null </dev/null; }

shows_progress() {
	local best=(epaper convert tones.ppm --panel hink-e0154a79 --dither best -o best.png)
	exits 0 'best dots .* 100 %' on_a_terminal "${best[@]}" &&
		[ -z "$(on_a_terminal "${best[@]}" -q)" ] && [ -z "$("${best[@]}" 2>&1)" ]
}

check "Spectra 6 planes hold its codes" codes_are '01 23 56 11' pure.ppm --panel epd4in0e
check "ACeP planes hold its codes" codes_are '01 54 32 11' pure.ppm --panel epd5in65f
check "four-colour planes hold its codes" codes_are '1b 15 55 55' pure.ppm --panel epd3in0g --dither none
check "greys take two bits" codes_are '1b ff ff ff' greys.pgm --panel epd2in7 --greys
check "the C source compiles and holds the plane" c_holds_the_plane
for panel in epd4in0e epd5in65f epd3in0g; do
	check "an ink picture for $panel passes through" passes_through --panel "$panel"
done
check "so does one in greys" passes_through --panel epd2in7 --greys
check "a panel without greys says so" exits 2 'cannot show four greys' convert tones.ppm --greys -o x.png
for option in --saturation=40 --dot-gain=0 --ink=green=40,-30,20 --threshold=100; do
	check "$option takes effect" differs "$option"
done
check "inks are given once" given_once
check "options come before saved inks" options_come_first
check "wrong inks are refused, and the saved ones kept" refused_and_kept
check "saved inks can be forgotten" forgotten
check "a file of inks may be typed by hand" typed_by_hand
check "version 1 of that file opens" version_1_opens
check "the list of inks is such a file" list_is_a_file
check "a wrong line is named" refuses_file 'bad.inks:2: .*neither L,a,b' 'version=1\nred=26;41;30\n'
check "a later version is refused" refuses_file 'bad.inks:1: version 2' 'version=2\n'
check "another panel's inks are refused" refuses_file 'bad.inks: .*no orange' 'orange=44,30,25\n'
check "best shows its progress, on a terminal alone" shows_progress
check "no refusal left an output" test ! -e x.png
finish
