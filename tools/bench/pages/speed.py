# SPDX-License-Identifier: MIT
"""usage: speed.py FOLDER PHOTOGRAPH PAGE...

What a page costs beside a photograph, and whether a pattern's cost depends on its pitch.
"""
import os
import subprocess
import sys
from pathlib import Path
from statistics import mean

import numpy as np
from PIL import Image, ImageOps

from common import SIZE


def process_ms(file: Path, panel: str, runs: int) -> float:
    command = ["epaper", "convert", str(file), "--panel", panel, "-o", f"{file}.out.png"]
    usages = [os.wait4(subprocess.Popen(command).pid, 0)[2] for _ in range(runs)]
    return 1000 * min(usage.ru_utime + usage.ru_stime for usage in usages)


def in_memory_ms(file: Path, panel: str) -> float:
    return float(subprocess.check_output(["bench-picture", "--default", str(file), panel]))


def main(folder: Path, original: Path, pages: list[Path]) -> None:
    photo = folder / "photograph.png"
    ImageOps.fit(Image.open(original).convert("RGB"), SIZE).save(photo)
    print(f"CPU time in ms at 800x480: a photograph, and the mean and worst of {len(pages)} pages")
    print("(target: 3 times the photograph's)")
    for panel in "gdey075t7", "epd7in3e":
        for name, cost in (("epaper convert", lambda file: process_ms(file, panel, 7)),
                           ("from memory", lambda file: in_memory_ms(file, panel))):
            times = [cost(page) for page in pages]
            print(f"  {panel:<10} {name:<15}{cost(photo):6.1f}{mean(times):6.1f}{max(times):6.1f}")

    print("CPU time in ms of a chequer and a gingham at 1200x1600, by the side of their squares")
    y, x = np.mgrid[:1600, :1200]
    colours = np.array([[240, 240, 240], [230, 150, 150], [200, 40, 40]], np.uint8)
    for side in 4, 5, 6, 7, 8, 9, 12:
        times = []
        for squares in (x // side + y // side) % 2 * 2, x // side % 2 + y // side % 2:
            Image.fromarray(colours[squares]).save(folder / "pattern.png")
            times.append(process_ms(folder / "pattern.png", "epd13in3e", 2))
        print(f"  {side:2} pixels {times[0]:6.0f}{times[1]:6.0f}", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), [Path(name) for name in sys.argv[3:]])
