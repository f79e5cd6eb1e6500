#!/bin/bash
# SPDX-License-Identifier: MIT
# epaper convert, as people call it.
# shellcheck disable=SC2317 # The functions run through `check`.
# shellcheck source=tools/tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

convert() { epaper convert --panel hink-e0154a79 "$@"; }
first_byte() { od -An -tx1 -j"$1" -N1 "$2" | tr -d ' '; }

echo 'P3 2 2 255  0 0 0  255 0 0  255 255 255  255 255 255' >flag.ppm
echo 'P3 3 2 255  20 40 60  250 90 30  128 128 128  200 180 90  90 30 30  240 240 250' >tones.ppm
convert tones.ppm -o tones.png
head -c 300 tones.png >cut.png

through_pipes() { convert - -o - < <(cat tones.ppm) | cmp - tones.png; }

by_content() { cp tones.ppm 'odd name.jpg' && convert 'odd name.jpg' -o odd.png && cmp odd.png tones.png; }

passes_through() { convert tones.png --dither "$1" -o again.png && cmp again.png tones.png; }

planes_are_right() {
	convert flag.ppm --format planes -o flag.bin &&
		[ "$(stat -c %s flag.bin)" = 10000 ] &&
		[ "$(for at in 0 24 4999 5000 5024 9999; do first_byte $at flag.bin; done | xargs)" = '00 ff ff 00 ff 00' ]
}

c_holds_the_planes() {
	convert flag.ppm --format c -o '2 flags.c' &&
		cc -Wall -Werror -include '2 flags.c' -xc - -o dump <<-'END' && ./dump | cmp - flag.bin
			#include <stdio.h>
			int main(void)
			{
				fwrite(picture_2_flags_bw, 1, sizeof picture_2_flags_bw, stdout);
				fwrite(picture_2_flags_accent, 1, sizeof picture_2_flags_accent, stdout);
				return picture_2_flags_width != 200;
			}
		END
}

differs() { convert tones.ppm "$@" -o other.png && ! cmp -s other.png tones.png; }

keeps_output() {
	cp tones.png kept.png
	exits 1 'cut.png: the PNG file is cut short' convert cut.png -o kept.png && cmp kept.png tones.png
}

many_at_once() {
	exits 0 '^\[2/2\] many/' convert flag.ppm tones.ppm -o many && cmp many/tones.png tones.png &&
		[ -z "$(convert -q flag.ppm tones.ppm --format c -o many 2>&1)" ] && [ -s many/flag.c ]
}

goes_on_after_a_failure() {
	exits 1 '1 of 3 pictures failed' convert flag.ppm cut.png tones.ppm -o some/ &&
		[ "$(echo some/*)" = 'some/flag.png some/tones.png' ]
}

# A board with little memory: the pixels alone would take 96 MB.
streams_a_tall_picture() (
	ulimit -d 32768
	{
		echo 'P5 2000 16000 255'
		head -c 32000000 /dev/zero
	} | convert - --fit cover --format planes -o - | cmp - <(head -c 10000 /dev/zero)
)

# camera_jpeg_within KILOBYTES [PNMTOJPEG-OPTION]
# camera_jpeg_within KILOBYTES [progressive]
camera_jpeg_within() (
	/usr/bin/python3 -c 'import sys, PIL.Image
PIL.Image.new("RGB", (6000, 4000)).save("camera.jpg", progressive=len(sys.argv) > 1)' "${@:2}" || exit
	ulimit -d "$1"
	convert camera.jpg --fit cover --format planes -o camera.bin &&
		cmp camera.bin <(head -c 10000 /dev/zero)
)

check "standard input and output" through_pipes
check "the format is told by content" by_content
for dither in default best ordered none; do
	check "an ink picture passes through --dither $dither" passes_through "$dither"
done
check "planes are black and white, then red" planes_are_right
check "the C source compiles and holds the planes" c_holds_the_planes
for option in --fit=cover --align=top --rotate=90 --dither=best --brightness=-30 --contrast=30 \
	--sharpen=100 --format=preview --format=decisions --accent-ink=40,30,15 --white-ink=#d0d0c8 \
	--black-ink=20,0,0; do
	check "$option takes effect" differs "$option"
done
check "a cut file leaves the output whole" keeps_output
check "many pictures go to a folder, with progress" many_at_once
check "one bad picture does not stop the others" goes_on_after_a_failure
check "a tall picture converts in 32 MB" streams_a_tall_picture
check "so does a 24-megapixel JPEG" camera_jpeg_within 32768
check "a progressive one converts in 96 MB" camera_jpeg_within 98304 progressive
check "and is refused by name in less" exits 1 'camera.jpg: .*memory' camera_jpeg_within 32768 progressive
check "a missing file" exits 1 'none.png: No such file' convert none.png -o x.png
check "an unwritable output" exits 1 'nowhere/x.png' convert flag.ppm -o nowhere/x.png
check "an input is never replaced" exits 2 'is an input' convert tones.png -o .
check "two inputs of one name" exits 2 'would both become' convert tones.ppm tones.png -o both/
check "many pictures and one file" exits 2 'must name a folder' convert flag.ppm tones.ppm -o x.png
check "a wrong dither" exits 2 'ordered' convert flag.ppm --dither fancy -o x.png
check "a setting out of range" exits 2 'from -100 to 100' convert flag.ppm --contrast 150 -o x.png
check "an ink that is no colour" exits 2 'L,a,b' convert flag.ppm --accent-ink red -o x.png
check "none of these left an output" test ! -e x.png -a ! -e both
finish
