# SPDX-License-Identifier: MIT
"""usage: dashboards.py FOLDER METHOD...

FOLDER holds pages.html as Chromium drew it: dom.html, 1x.png and 2x.png. A METHOD is a panel of
800x480 for `epaper convert`, or one of the peers "threshold" and "Pillow".
"""
import json
import re
import sys
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

from common import PEERS, SIZE, convert, tesseract

WIDTH, HEIGHT = SIZE


def converted(source, method, *options):
    return Image.open(convert(source, source.parent, method, *options)).convert("RGB")


def read_labels(folder, crops):
    """One Tesseract reads them all, each as a single line, enlarged three times."""
    pages = []
    for crop in crops:
        grey = crop.convert("L")
        paper = int(np.median(np.asarray(grey)))
        framed = ImageOps.expand(grey, 6, paper)
        pages.append(framed.resize((3 * framed.width, 3 * framed.height), Image.BICUBIC))
    return tesseract(pages, folder, "--psm", "7").split("\f")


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
    for page in pages:
        source = folder / f"{page['name']}-{kind}"
        image = converted(source, method)
        for label in page["labels"]:
            left, top, right, bottom = label["box"]
            crops.append(image.crop((left - 2, top, right + 2, bottom)))
            wanted.append(label["text"])
        original = Image.open(source).convert("L")
        speckled += [specks(image, blank) for blank in page["blanks"]
                     if not 32 < inside(original, blank).mean() < 235]
        if method in PEERS:
            plain = converted(source, "Pillow")
        else:
            plain = converted(source, method, "--content=photo", "--brightness=0")
        photos += [tone_error(image, plain, photo) for photo in page["photos"]]
        fills += [tone_error(image, plain, fill) for fill in page["fills"]]
    right = np.array(["".join(text.split()) == "".join(read.split())
                      for text, read in zip(wanted, read_labels(folder, crops))])
    print(f"  {method:<20}{kind} {right.mean():7.1%}"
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
    print("PNG: 95%), specks on blank paper, and the worst change of tone, in percent, of a")
    print("photograph and of a chart's fill")
    print(f"  {'':<26} {'read':>7} {'specks':>7} {'photo':>7} {'fill':>6}")
    for method in methods:
        for kind in "1x.png", "2x.png", "1x.jpg":
            measure(folder, pages, method, kind)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
