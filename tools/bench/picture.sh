#!/bin/bash
# SPDX-License-Identifier: MIT
# usage: picture.sh [speed] [large] [quality] [series]
# Conversion beside Pillow and libvips. Times are CPU time: the best of many runs, or for a whole
# process the mean of five.
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
data=$(cd "$root" && realpath -m "${EPAPER_TEST_DATA:-../shared}")
photos=("$data"/pictures/photos/*.png)
if [ ! -e "${photos[0]}" ]; then
	echo "picture: skipped, since $data has no pictures/photos"
	exit 0
fi
"$root/tools/scripts/need" bench-picture
make -sC "$root" configure-host
ninja -C "$root/build/host" epaper_command bench-picture >/dev/null
PATH=$root/build/host:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

pillow() { /usr/bin/python3 -c "import sys, time, timeit; from PIL import Image, ImageOps; $1" "${@:2}"; }

# fit PHOTO WIDTH HEIGHT OUT
fit() {
	pillow 'i = Image.open(sys.argv[1]).convert("RGB")
ImageOps.fit(i, (int(sys.argv[2]), int(sys.argv[3])), Image.LANCZOS).save(sys.argv[4], quality=90, compress_level=1)' "$@"
}

# time_pillow PICTURE INKS...
time_pillow() {
	pillow 'i = Image.open(sys.argv[1]); i.load()
def quantize(colours):
    inks = Image.new("P", (1, 1)); inks.putpalette(bytes.fromhex(colours))
    return lambda: i.quantize(palette=inks)
work = {"bw": lambda: i.convert("1"), "bwr": quantize("000000 ffffff ff0000"),
        "spectra6": quantize("000000 ffffff ff0000 ffff00 00ff00 0000ff")}
for name in sys.argv[2:]:
    print(name + "-Pillow", 1000 * min(timeit.repeat(work[name], timer=time.process_time, number=1, repeat=60)))' "$@"
}

# race PANEL INKS WIDTH HEIGHT TARGET
race() {
	for photo in "${photos[@]}"; do
		fit "$photo" "$3" "$4" fitted.png
		bench-picture fitted.png "$1"
		time_pillow fitted.png "$2"
	done | awk -v n=${#photos[@]} -v inks="$2" -v size="$3x$4" -v target="$5" '{ ms[$1] += $2 / n } END {
		for (name in ms) printf "  %-24s %8.3f\n", name, ms[name] | "sort"
		close("sort")
		printf "  %s at %s: %.1f times as fast as Pillow (target %d)\n", inks, size,
			ms[inks "-Pillow"] / ms[inks "-default"], target }'
}

speed() {
	echo "RGB to packed inks, one thread, mean of ${#photos[@]} photographs (ms)"
	race hink-e075a12 bw 640 384 3
	race hink-e037a39 bwr 640 384 4
	race epd7in3e spectra6 800 480 2
}

# measure NAME COMMAND...
measure() {
	hyperfine -N --runs 5 --style none --export-csv times.csv "${*:2}" 2>/dev/null
	/usr/bin/time -f %M -o memory "${@:2}"
	awk -F, -v name="$1" -v kb="$(cat memory)" \
		'END { printf "  %-36s %6.0f ms %6.1f MB\n", name, 1000 * ($(NF - 3) + $(NF - 2)), kb / 1024 }' times.csv
}

large() {
	echo "CPU time of the whole process, to 640x384 (targets: half of vipsthumbnail's time, 32 MB, time in step with pixels)"
	local convert=(epaper convert --panel hink-e075a12 -o out.png)
	for type in jpg png; do
		fit "${photos[-1]}" 1897 1265 "small.$type"
		fit "${photos[-1]}" 6000 4000 "large.$type"
		measure "2.4-megapixel $type" "${convert[@]}" "small.$type"
		measure "24-megapixel $type" "${convert[@]}" "large.$type"
		measure "24-megapixel $type, vipsthumbnail" vipsthumbnail "large.$type" -s 640x384 -o out.v
	done
	fit "${photos[-1]}" 6000 400 short.png
	measure "png as wide, a tenth as high" "${convert[@]}" short.png
	echo "To 1200x1600 in six inks (target: 64 MB)"
	for dither in default best; do
		measure "24-megapixel jpg, $dither" epaper convert -q large.jpg --panel epd13in3e --fit cover --dither "$dither" -o out.png
	done
}

# score PANEL INKS: of out.png against fitted.png. The first three kinds of glass have a tool of their own.
score() {
	case $2 in
	bw | bwr | bwy) "$data/tools/dither-score" "$1" fitted.png out.png ;;
	*) "$data/tools/colour-score" "$2" fitted.png out.png ;;
	esac
}

quality() {
	echo "Mean dither-score or colour-score of ${#photos[@]} photographs; lower is better"
	local panel inks width height targets dither options
	while read -r panel inks width height targets; do
		options=(--panel "$panel" --brightness 0 --inks none)
		[ "$inks" != grey4 ] || options+=(--greys)
		for photo in "${photos[@]}"; do
			fit "$photo" "$width" "$height" fitted.png
			for dither in default best ordered; do
				epaper convert -q fitted.png "${options[@]}" --dither "$dither" -o out.png
				echo "$dither $(score "$panel" "$inks")"
			done
		done | awk -v inks="$inks" -v targets="$targets" -v n=${#photos[@]} '{ score[$1] += $2 / n } END {
			printf "  %-9s default %.2f  best %.2f  ordered %.2f  %s\n", inks, score["default"], score["best"], score["ordered"], targets }'
	done <<-END
		hink-e075a12 bw 640 384
		hink-e037a39 bwr 240 416
		hink-e027a16 bwy 176 264
		epd7in3e spectra6 800 480 (targets 5.7 and 4.5)
		epd7in3f acep 800 480 (targets 4.1 and 3.3)
		epd7in3g bwry 800 480 (targets 6.0 and 4.8)
		epd7in5-v2 grey4 800 480 (target 0.75)
	END
}

series() {
	echo "Score of one photograph at 400x300, new and after 1000 small changes all over it (target: no worse)"
	local panel inks new ms
	fit "${photos[-1]}" 400 300 fitted.png
	for row in 'hink-e075a12 bw' 'hink-e037a39 bwr' 'epd7in3e spectra6'; do
		read -r panel inks <<<"$row"
		bench-picture --series fitted.png "$panel" 0 out.png >/dev/null
		new=$(score "$panel" "$inks")
		ms=$(bench-picture --series fitted.png "$panel" 1000 out.png)
		printf '  %-9s new %s  after %s  %s ms an update\n' "$inks" "$new" "$(score "$panel" "$inks")" "$ms"
	done
}

[ $# -gt 0 ] || set -- speed large quality series
for part in "$@"; do
	case $part in
	speed) speed ;;
	large) large ;;
	quality) quality ;;
	series) series ;;
	*) echo "usage: picture.sh [speed] [large] [quality] [series]" >&2 && exit 2 ;;
	esac
done
