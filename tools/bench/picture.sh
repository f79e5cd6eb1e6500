#!/bin/bash
# SPDX-License-Identifier: MIT
# usage: picture.sh [speed] [large] [quality]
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

time_pillow() {
	pillow 'i = Image.open(sys.argv[1]); i.load()
inks = Image.new("P", (1, 1)); inks.putpalette([0, 0, 0, 255, 255, 255, 255, 0, 0])
for name, work in ("bw", lambda: i.convert("1")), ("bwr", lambda: i.quantize(palette=inks)):
    print(name + "-Pillow", 1000 * min(timeit.repeat(work, timer=time.process_time, number=1, repeat=60)))' "$1"
}

speed() {
	echo "RGB to packed inks at 640x384, one thread, mean of ${#photos[@]} photographs (ms)"
	for photo in "${photos[@]}"; do
		fit "$photo" 640 384 fitted.png
		bench-picture fitted.png hink-e075a12 hink-e037a39
		time_pillow fitted.png
	done | awk -v n=${#photos[@]} '{ ms[$1] += $2 / n } END {
		for (name in ms) printf "  %-20s %8.3f\n", name, ms[name] | "sort"
		close("sort")
		printf "  black and white: %.1f times as fast as Pillow (target 3)\n", ms["bw-Pillow"] / ms["bw-default"]
		printf "  three inks: %.1f times as fast as Pillow (target 4)\n", ms["bwr-Pillow"] / ms["bwr-default"] }'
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
}

quality() {
	echo "Mean dither-score of ${#photos[@]} photographs; lower is better"
	local panel width height dither
	for row in 'hink-e075a12 640 384' 'hink-e037a39 240 416' 'hink-e027a16 176 264'; do
		read -r panel width height <<<"$row"
		for photo in "${photos[@]}"; do
			fit "$photo" "$width" "$height" fitted.png
			for dither in default best ordered; do
				epaper convert fitted.png --panel "$panel" --dither "$dither" -o out.png
				echo "$dither $("$data/tools/dither-score" "$panel" fitted.png out.png)"
			done
		done | awk -v panel="$panel" -v n=${#photos[@]} '{ score[$1] += $2 / n } END {
			printf "  %-14s default %.2f  best %.2f  ordered %.2f\n", panel, score["default"], score["best"], score["ordered"] }'
	done
}

[ $# -gt 0 ] || set -- speed large quality
for part in "$@"; do
	case $part in
	speed) speed ;;
	large) large ;;
	quality) quality ;;
	*) echo "usage: picture.sh [speed] [large] [quality]" >&2 && exit 2 ;;
	esac
done
