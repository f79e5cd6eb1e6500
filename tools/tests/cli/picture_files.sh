#!/bin/bash
# SPDX-License-Identifier: MIT
# epaper convert on files as they come: other formats, folders, odd sizes and endless input.
# shellcheck disable=SC2317 # The functions run through `check`.
# shellcheck source=tools/tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

convert() { epaper convert --panel hink-e0213a167 "$@"; }
# gives PBM ARGUMENT...: the ink picture is exactly that one.
gives() { convert "${@:2}" -o - | pngtopnm | ppmtoppm | cmp - <(ppmtoppm <"$1"); }
# with PROGRAM NAME COMMAND...
with() { if command -v "$1" >/dev/null; then check "${@:2}"; else skip "$2" "no $1"; fi; }

# The panel's size, with a black block at the top left.
pbmmake -black 60 100 | pnmpad -white -right 62 -bottom 150 >block.pbm
pbmmake -white 122 250 >white.pbm
pbmmake -black 122 250 >black.pbm
pamflip -cw block.pbm >wide.pbm
ppmtoppm <block.pbm | pnmtopng -force >block.png
ppmmake white 122 250 | pnmtopng -force -alpha=<(pnminvert block.pbm) >logo.png
svg() { echo "<svg xmlns='http://www.w3.org/2000/svg' xmlns:l='http://www.w3.org/1999/xlink' $1>$2</svg>"; }
svg 'width="61" height="125"' '<rect width="30" height="50"/>' >block.svg
svg 'viewBox="0 0 122000 250000"' '<rect width="60000" height="100000"/>' >huge.svg
svg 'viewBox="0 0 2500 1220"' '<rect x="1500" width="1000" height="600"/>' >wide.svg
svg 'width="61" height="125"' '' >blank.svg
iconv -t UTF-16 block.svg >utf16.svg

heif() { heif-enc -q 100 "${@:2}" block.png -o "$1" && gives block.pbm "$1" --dither none; }
# video_range FILE OPTION...: the padding makes it a photograph's size.
video_range() {
	ppmmake rgb:28/a0/3c 122 250 | pnmpaste <(ppmtoppm <block.pbm | pamcut -height 200) 0 0 | pnmtopng -force >tones.png
	heif-enc -q 100 "${@:2}" tones.png -o "$1" && { printf '\0\4\0\10free' && head -c 262144 /dev/zero; } >>"$1" &&
		[ "$(convert "$1" --content photo --brightness 0 -o - | pngtopnm | pamcut 8 8 44 84 | pamsumm -brief -max)" = 0 ] &&
		[ "$(convert "$1" --content photo --brightness 0 -o - | pngtopnm | pamcut 70 8 44 184 | pamsumm -brief -min)" != 0 ]
}
# The stand-in decoder says that it runs, and then hangs.
killed() {
	local call decoder
	mkdir -p bin tmp && mkfifo started && printf '#!/bin/sh\necho $$ >started\nexec sleep 50\n' >bin/heif-convert &&
		chmod +x bin/heif-convert && printf '\0\0\0\x18ftypheic' >slow.heic || return
	PATH=$PWD/bin:$PATH TMPDIR=$PWD/tmp epaper convert slow.heic --panel hink-e0213a167 -o x.png &
	call=$! decoder=$(timeout 60 cat started)
	[ -n "$(ls tmp)" ] && kill -KILL "$call" || return
	for _ in {1..300}; do
		[ -z "$(ls tmp)" ] && ! grep -qs '^State:.[RS]' "/proc/$decoder/status" && return
		sleep 0.1
	done
	false
}
tiff() { pnmtotiff -lzw block.pbm >block.tif && gives block.pbm block.tif && gives block.pbm - < <(cat block.tif); }
tiff_turned() { pamflip -ccw block.pbm | pamtotiff -tag=orientation=6 >turned.tif && gives block.pbm turned.tif --rotate 0; }
pdf() {
	rsvg-convert -f pdf blank.svg block.svg >two.pdf && gives white.pbm two.pdf &&
		gives block.pbm two.pdf --page 2 --dither none && exits 1 'no page 3: the last is 2' convert two.pdf --page 3 -o x.png
}
cut_files() {
	for file in block.heic block.tif block.svg two.pdf; do
		[ ! -e "$file" ] || exits 1 'cut short' convert <(head -c 70 "$file") -o x.png || return
	done
}
missing() { exits 1 "install the package $2" env PATH=/nowhere "$(command -v epaper)" convert <(printf '%b' "$1") --panel hink-e0213a167 -o x.png; }

# endless HEADER MESSAGE
endless() (
	ulimit -d 32768
	exits 1 "$2" convert <(printf '%b' "$1" && cat /dev/zero) -o x.png
)
endless_markers() { exits 1 'blocks of metadata' convert <(printf '\xff\xd8' && yes $'\xff\xe1\x01\x02'"$(printf %255s '')") -o x.png; }
oversized() (
	printf '%b' "$1" >big && truncate -s 1G big
	ulimit -d 32768
	exits 1 'limit' epaper "${@:2}"
)

folder() {
	mkdir -p phone/old && cp block.png phone/a.png && cp white.pbm phone/a.pbm && cp block.pbm phone/b.JPG &&
		printf '\0\0\0\x14ftypqt  ' >phone/b.MOV && echo junk >phone/._b.JPG &&
		exits 0 'skipped phone/b.MOV: .*video' convert phone -o frame &&
		[ "$(echo frame/*)" = 'frame/a.pbm.png frame/a.png.png frame/b.png' ]
}
recursive() {
	mkdir -p album/{2024/june,@eaDir} && ln -s .. album/2024/again &&
		tee album/{a,2024/a,2024/june/b,@eaDir/a}.png <block.png >/dev/null &&
		convert album --recursive -o album/out && convert album --recursive -o album/out &&
		[ "$(find album/out -type f | LC_ALL=C sort | xargs)" = 'album/out/2024/a.png album/out/2024/june/b.png album/out/a.png' ]
}
# Neither a full log nor closed streams stop it.
unheard() {
	convert phone -o full 2>/dev/full && convert phone -o closed <&- >&- 2>&- && diff -r frame full && diff -r frame closed &&
		{ ! command -v rsvg-convert || { convert block.svg -o closed.png <&- >&- 2>&- && gives block.pbm closed.png; }; }
}
turned_pdf() { rsvg-convert -f pdf wide.svg >wide.pdf && gives block.pbm wide.pdf --dither none; }
# On 400x300, the bars beside an upright picture are white.
upright_photo() {
	ppmmake black 600 800 | pnmtojpeg >upright.jpg
	[ "$(epaper convert upright.jpg --panel epd4in2 "${@:2}" -o - | pngtopnm | pamsumm -brief -max | tr -s 1-9 1 | cut -c1)" = "$1" ]
}
mapped() {
	pgmtoppm rgb:19/76/d2-rgb:ff/e0/b2 block.pbm >theme.ppm && gives <(pnminvert block.pbm) theme.ppm --map '#1976D2=white' --map ffe0b2=Black
}
mounted() {
	gives wide.pbm wide.pbm --mounting 90 &&
		cmp <(convert wide.pbm --mounting 270 --format planes -o -) <(convert block.pbm --format planes -o -)
}
by_suffix() { convert block.pbm -o "$1" "${@:3}" && cmp "$1" <(convert block.pbm --format "$2" -o -); }

with heif-enc "HEIC" heif block.heic
with heif-enc "AVIF" heif block.avif --avif
with heif-enc "HEIC in video range" video_range video.heic --full_range_flag=0
with heif-enc "AVIF in video range" video_range video.avif --avif --full_range_flag=0 --matrix_coefficients=1
check "a killed conversion leaves no decoder and no folder" killed
check "TIFF, also through a pipe" tiff
check "a TIFF's orientation" tiff_turned
for file in block.svg huge.svg utf16.svg; do
	with rsvg-convert "$file is drawn at the panel's size" gives block.pbm "$file" --content photo
done
with pdftoppm "a PDF's pages" pdf
with rsvg-convert "cut files of these formats" cut_files
check "a missing SVG reader is named" missing '<svg/>' librsvg2-bin
check "a missing PDF reader is named" missing '%PDF-1.7' poppler-utils
check "a missing HEIC reader is named" missing '\0\0\0\x18ftypheic' libheif-examples
check "an endless JPEG" endless '\xff\xd8\xff' 'limit of 32 MB'
check "endless metadata" endless_markers
check "an endless WebP" endless 'RIFF\0\0\0\x10WEBPVP8 ' 'corrupt'
check "an endless BMP" endless 'BM' 'corrupt'
check "an endless PNM comment" endless 'P5 #' 'limit of 32 MB'
check "an endless PDF" endless '%PDF' 'limit of 64 MB'
check "a huge TIFF" oversized 'II*\0' convert big --panel hink-e0213a167 -o x.png
check "a huge trace" oversized 'reset' sim replay big --panel hink-e0213a167
check "a folder, less what is no picture" folder
check "folders below it" recursive
check "without a place for notes" unheard
check "a folder without pictures" exits 1 'no picture in this folder' convert phone/old -o none/
check "the panel's size, turned, is turned as Waveshare does" gives block.pbm wide.pbm
for times in 2 3; do
	check "so is $times times that" gives block.pbm <(pamenlarge "$times" wide.pbm)
done
with rsvg-convert "and an SVG of that shape" gives block.pbm wide.svg --dither none
with pdftoppm "and a PDF" turned_pdf
check "but not what may be an upright photograph" upright_photo 1
check "if it is not said to be a page" upright_photo 0 --content page
check "unless --rotate is given" gives <(pamflip -r180 block.pbm) wide.pbm --rotate 90
check "a turned mounting" mounted
check "margins" gives <(pbmmake -black 116 246 | pnmpad -white -top 1 -right 2 -bottom 3 -left 4) black.pbm --fit cover --margin 1,2,3,4
check "margins that leave nothing" exits 2 'leave nothing' convert black.pbm --margin 61 -o x.png
check "a background behind a white logo" gives <(pnminvert block.pbm) logo.png --background black
check "a background in the margins" gives black.pbm black.pbm --margin 9 --background '#000'
check "a blurred background" gives black.pbm <(pbmmake -black 50 50) --background blur
check "colours mapped to inks" mapped
check "a map without an ink" exits 2 'not COLOUR=INK' convert block.pbm --map '#123456' -o x.png
check "a map to an ink that the panel lacks" exits 2 'no green ink' convert block.pbm --map red=green -o x.png
check "inversion" gives <(pnminvert block.pbm) block.pbm --invert
check "the suffix picks C" by_suffix block.c c
check "the suffix picks planes" by_suffix block.BIN planes
check "an unknown suffix keeps PNG" by_suffix block.new png
check "--format wins" by_suffix block.jpg planes --format planes
check "another format's suffix is refused" exits 2 'no .jpg files' convert block.pbm -o x.jpg
check "none of these left an output" test ! -e x.png -a ! -e x.jpg -a ! -e none
finish
