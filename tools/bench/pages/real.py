# SPDX-License-Identifier: MIT
"""usage: real.py HARM_SCORE FOLDER PICTURE...

The two measures of other people's pictures: the harm that the page step does, and the words that
can be read. The conversions are kept in FOLDER.
"""
import subprocess
import sys
from collections import Counter
from pathlib import Path

from PIL import Image, ImageOps, ImageStat

from common import PEERS, convert, fitted, tesseract

# Each with the name that harm-score has for its inks.
PANELS = {"gdey075t7": "bw", "gdey075z08": "bwr", "epd7in3e": "spectra6",
          "epd7in5-v2 --greys": "grey4"}
LARGEST_PATCH = 300
SURE = 80


def for_reading(file: Path) -> Image.Image:
    """Tesseract wants dark text, twice as large, and is misled by white bars beside a dark page."""
    page = Image.open(file).convert("L")
    page = page.crop(ImageOps.invert(page).getbbox())
    if ImageStat.Stat(page).median[0] < 128:
        page = ImageOps.invert(page)
    page = ImageOps.expand(page, 8, 255)
    return page.resize((2 * page.width, 2 * page.height), Image.Resampling.BICUBIC)


def words_in(files: list[Path], folder: Path, least_confidence: int) -> list[Counter[str]]:
    pages = [for_reading(file) for file in files]
    words: list[Counter[str]] = [Counter() for _ in files]
    for line in tesseract(pages, folder, "--psm", "11", "tsv").splitlines()[1:]:
        _, page, *_, confidence, text = line.split("\t")
        word = "".join(filter(str.isalnum, text))
        if len(word) >= 2 and float(confidence) >= least_confidence:
            words[int(page) - 1][word] += 1
    return words


def measure_reading(pictures: list[Path], sources: list[Path], folder: Path) -> None:
    pages = [(picture, words) for picture, words in zip(pictures, words_in(sources, folder, SURE))
             if words.total() >= 3]
    total = sum(words.total() for _, words in pages)
    print(f"Of {total} words that Tesseract is sure of in {len(pages)} sources, it reads")
    print(" ", *(f"{picture.stem} {words.total()}," for picture, words in pages))
    for method in [*PEERS, *PANELS]:
        read = words_in([convert(picture, folder, method) for picture, _ in pages], folder, 0)
        counts = [(words & found).total() for (_, words), found in zip(pages, read)]
        print(f"  {method:<20}{sum(counts) / total:6.1%}  ", *counts, flush=True)


def measure_harm(pictures: list[Path], sources: list[Path], folder: Path, score: str) -> None:
    print(f"Spoilt patches of more than {LARGEST_PATCH} pixels, in {len(pictures)} pictures")
    for panel, inks in PANELS.items():
        spoilt = []
        for picture, source in zip(pictures, sources):
            faithful = convert(picture, folder, panel, "--content=photo", "--brightness=0")
            result = convert(picture, folder, panel, "--brightness=0")
            figures = subprocess.check_output([score, inks, source, faithful, result])
            if (patch := int(figures.split()[1])) > LARGEST_PATCH:
                spoilt.append(f"{picture.name} {patch}")
        print(f"  {panel:<20}{', '.join(spoilt) or 'none'}", flush=True)


def main(score: str, folder: Path, pictures: list[Path]) -> None:
    sources = [folder / f"{picture.name}.source.png" for picture in pictures]
    for picture, source in zip(pictures, sources):
        fitted(picture).save(source, compress_level=1)
    measure_reading(pictures, sources, folder)
    measure_harm(pictures, sources, folder, score)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), [Path(name) for name in sys.argv[3:]])
