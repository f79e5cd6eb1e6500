#!/bin/bash
# SPDX-License-Identifier: MIT
# What keeping the dots costs `epaper show`, beside a fresh picture: the best CPU time of nine runs
# of the whole process, from an uncompressed file, where decoding hides least.
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
photo=$(cd "$root" && realpath -m "${EPAPER_TEST_DATA:-../shared}")/pictures/photos/kodak-23.png
if [ ! -e "$photo" ]; then
	echo "show: skipped, since there is no $photo"
	exit 0
fi
"$root/tools/scripts/need" bench-picture
make -sC "$root" configure-host
ninja -C "$root/build/host" bench-show >/dev/null
scratch=$(mktemp -d -p /dev/shm)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

echo "A fresh picture in ms, and a changed one as a multiple of that (target: 2 at most)"
/usr/bin/python3 - "$root/build/host/bench-show" "$photo" <<'END'
import os, subprocess, sys
from PIL import Image, ImageOps

def cpu_ms(*words):
    usage = os.wait4(subprocess.Popen([sys.argv[1], *words]).pid, 0)[2]
    return 1000 * (usage.ru_utime + usage.ru_stime)

for panel, size in [("epd7in3e", (800, 480)), ("epd13in3e", (1200, 1600)), ("epd7in3f", (800, 480)),
                    ("epd7in5b-v2", (800, 480)), ("epd7in5-v2", (800, 480))]:
    photo = ImageOps.fit(Image.open(sys.argv[2]).convert("RGB"), size)
    photo.save("first.bmp")
    subprocess.run([sys.argv[1], "first.bmp", panel, "none", "last"], check=True)
    changes = {f"{count} of 40x60": [(20 + i % 12 * 60, 20 + i // 12 * 90, 40, 60) for i in range(count)]
               for count in (1, 2, 4, 8, 16, 48)}
    changes["corners"] = [(20, 20, 30, 30), (700, 420, 30, 30)]
    changes["400x300"] = [(100, 100, 400, 300)]
    results = []
    for name, boxes in changes.items():
        changed = photo.copy()
        for x, y, width, height in boxes:
            changed.paste(ImageOps.invert(photo.crop((x, y, x + width, y + height))), (x, y))
        changed.save("next.bmp")
        runs = [[cpu_ms("next.bmp", panel, last, "next") for last in ("none", "last")] for _ in range(9)]
        fresh, kept = map(min, zip(*runs))
        results.append(f"{name}: {kept / fresh:.1f}")
    print(f"  {panel:12} {fresh:4.0f} ms ", "  ".join(results))
END
