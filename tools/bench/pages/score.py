# SPDX-License-Identifier: MIT
"""usage: score.py FOLDER METHOD...

FOLDER holds pages.html as Chromium drew it: dom.html, 1x.png and 2x.png. A METHOD is a panel of
800x480 for `epaper convert`, or one of the peers "threshold" and "Pillow".
"""
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

WIDTH, HEIGHT = 800, 480
TUNED_PAGES = 12
PEERS = "threshold", "Pillow"


def convert(source, method, *options):
    if method in PEERS:
        grey = Image.open(source).convert("L").resize((WIDTH, HEIGHT), Image.LANCZOS)
        dither = Image.Dither.NONE if method == "threshold" else Image.Dither.FLOYDSTEINBERG
        return grey.convert("1", dither=dither).convert("RGB")
    output = Path(f"{source}.{method}{''.join(options)}.png")
    command = ["epaper", "convert", source, "--panel", method, "-o", output, *options]
    subprocess.run(command, check=True)
    return Image.open(output).convert("RGB")


def read_labels(folder, crops):
    """One Tesseract reads them all, each as a single line, enlarged three times."""
    pages = []
    for crop in crops:
        grey = crop.convert("L")
        paper = int(np.median(np.asarray(grey)))
        framed = ImageOps.expand(grey, 6, paper)
        pages.append(framed.resize((3 * framed.width, 3 * framed.height), Image.BICUBIC))
    pages[0].save(folder / "labels.tif", save_all=True, append_images=pages[1:])
    text = subprocess.run(["tesseract", folder / "labels.tif", "-", "--psm", "7"],
                          check=True, text=True, capture_output=True,
                          env={**os.environ, "OMP_THREAD_LIMIT": "1"}).stdout
    return text.split("\f")


def inside(image, item):
    left, top, right, bottom = item["box"]
    return np.asarray(image.crop((left + 3, top + 3, right - 3, bottom - 3))).astype(float)


def specks(image, blank):
    pixels = inside(image, blank).reshape(-1, 3)
    return (pixels != np.median(pixels, axis=0)).any(axis=1).mean()


def tone_error(image, plain, item):
    """How far the mean colour of 16-pixel squares is from that of dots alone, in percent."""
    def squares(pixels):
        rows, columns = len(pixels) // 16, pixels.shape[1] // 16
        cut = pixels[:rows * 16, :columns * 16]
        return cut.reshape(rows, 16, columns, 16, 3).mean(axis=(1, 3))
    return np.abs(squares(inside(image, item)) - squares(inside(plain, item))).mean() / 2.55


def measure(folder, pages, method, kind):
    crops, wanted, speckled, photos, fills = [], [], [], [], []
    for index, page in enumerate(pages):
        source = folder / f"{page['name']}-{kind}"
        image = convert(source, method)
        for label in page["labels"]:
            left, top, right, bottom = label["box"]
            crops.append(image.crop((left - 2, top, right + 2, bottom)))
            wanted.append((label["text"], index >= TUNED_PAGES))
        speckled += [specks(image, blank) for blank in page["blanks"]]
        if method in PEERS:
            plain = convert(source, "Pillow")
        else:
            plain = convert(source, method, "--content=photo", "--brightness=0")
        photos += [tone_error(image, plain, photo) for photo in page["photos"]]
        fills += [tone_error(image, plain, fill) for fill in page["fills"]]
    right = np.array(["".join(text.split()) == "".join(read.split())
                      for (text, _), read in zip(wanted, read_labels(folder, crops))])
    untuned = np.array([is_untuned for _, is_untuned in wanted])
    print(f"  {method:<14}{kind} {right.mean():7.1%} {right[untuned].mean():8.1%}"
          f" {np.mean(speckled):7.2%} {max(photos):7.1f} {max(fills):6.1f}", flush=True)


def main(folder, methods):
    facts = re.search(r'id="facts"[^>]*>(.*?)</pre>', (folder / "dom.html").read_text())
    pages = json.loads(facts[1])
    for scale in 1, 2:
        sheet = Image.open(folder / f"{scale}x.png").convert("RGB")
        for index, page in enumerate(pages):
            box = (0, index * HEIGHT * scale, WIDTH * scale, (index + 1) * HEIGHT * scale)
            sheet.crop(box).save(folder / f"{page['name']}-{scale}x.png", compress_level=1)
            if scale == 1:
                sheet.crop(box).save(folder / f"{page['name']}-1x.jpg", quality=85)
    labels = sum(len(page["labels"]) for page in pages)
    print(f"{labels} labels on {len(pages)} pages: those that Tesseract reads exactly (target for")
    print("PNG: 95%), specks in blank places, and the worst change of tone, in percent, of a")
    print("photograph and of a chart's fill")
    print(f"  {'':<20} {'read':>7} {'untuned':>8} {'specks':>7} {'photo':>7} {'fill':>6}")
    for method in methods:
        for kind in "1x.png", "2x.png", "1x.jpg":
            measure(folder, pages, method, kind)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
