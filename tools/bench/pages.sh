#!/bin/bash
# SPDX-License-Identifier: MIT
# usage: pages.sh [FOLDER [PICTURE...]]
# What the page step spoils, how well its pages can be read beside a plain threshold's and Pillow's,
# and what it costs. The conversions are kept in FOLDER, if one is given. With pictures of your
# own, only those are measured.
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
data=$(cd "$root" && realpath -m "${EPAPER_TEST_DATA:-../shared}")
photo=$data/pictures/photos/kodak-21.png
if [ ! -e "$photo" ]; then
	echo "pages: skipped, since $data has no pictures/photos"
	exit 0
fi
"$root/tools/scripts/need" bench-pages
make -sC "$root" configure-host
ninja -C "$root/build/host" epaper_command bench-picture >/dev/null
PATH=$root/build/host:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
folder=$(realpath -m "${1:-$scratch}")
mkdir -p "$folder"
measure() { /usr/bin/python3 -B "$root/tools/bench/pages/$1.py" "${@:2}"; }

if (($# > 1)); then
	measure real "$data/tools/harm-score" "$folder" "${@:2}"
	exit
fi
measure real "$data/tools/harm-score" "$folder" "$data"/pictures/real/*.{png,jpg}

cp "$root/tools/bench/pages/pages.html" "$folder"
cp "$photo" "$folder/photo.png"

browser=(chromium --headless --disable-gpu --disable-quic --no-first-run --disable-sync
	--disable-background-networking --disable-component-update --hide-scrollbars
	"--user-data-dir=$scratch/profile" "--window-size=800,7400" "file://$folder/pages.html")
# Chromium does not start as root with its sandbox.
[ "$(id -u)" != 0 ] || browser+=(--no-sandbox)
"${browser[@]}" --dump-dom >"$folder/dom.html" 2>/dev/null
for scale in 1 2; do
	"${browser[@]}" --force-device-scale-factor=$scale "--screenshot=$folder/${scale}x.png" &>/dev/null
done
measure dashboards "$folder" threshold Pillow gdey075t7 gdey075z08 epd7in3e "epd7in5-v2 --greys"
measure speed "$folder" "$photo" "$folder"/*-1x.png
