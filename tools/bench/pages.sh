#!/bin/bash
# SPDX-License-Identifier: MIT
# usage: pages.sh [FOLDER]
# How well dashboards can be read after conversion, beside a plain threshold and Pillow. The pages
# and their conversions are kept in FOLDER, if one is given.
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
data=$(cd "$root" && realpath -m "${EPAPER_TEST_DATA:-../shared}")
photo=$data/pictures/photos/kodak-21.png
if [ ! -e "$photo" ]; then
	echo "pages: skipped, since $data has no pictures/photos"
	exit 0
fi
"$root/tools/scripts/need" bench-pages
make -sC "$root" tools >/dev/null
PATH=$root/build/host:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
folder=$(realpath -m "${1:-$scratch}")
mkdir -p "$folder"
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
/usr/bin/python3 "$root/tools/bench/pages/score.py" "$folder" \
	threshold Pillow epd7in5-v2 epd7in5b-v2 epd7in3e
