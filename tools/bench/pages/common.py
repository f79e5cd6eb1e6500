# SPDX-License-Identifier: MIT
"""What both measures of pages need: the peers, and Tesseract."""
import os
import subprocess
from pathlib import Path

from PIL import Image

SIZE = 800, 480
PEERS = "threshold", "Pillow"


def fitted(file: Path) -> Image.Image:
    """As a Pillow script would lay it on the panel."""
    picture = Image.open(file).convert("RGBA")
    scale = min(SIZE[0] / picture.width, SIZE[1] / picture.height)
    width, height = round(picture.width * scale), round(picture.height * scale)
    flat = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture)
    page = Image.new("RGB", SIZE, "white")
    page.paste(flat.resize((width, height), Image.Resampling.LANCZOS),
               ((SIZE[0] - width) // 2, (SIZE[1] - height) // 2))
    return page


def convert(file: Path, folder: Path, method: str, *options: str) -> Path:
    """A method is a peer, or a panel of 800x480 with any options of its own after it."""
    output = folder / "".join([file.name, ".", *method.split(), *options, ".png"])
    if method in PEERS:
        dither = Image.Dither.NONE if method == "threshold" else Image.Dither.FLOYDSTEINBERG
        fitted(file).convert("L").convert("1", dither=dither).save(output)
    else:
        subprocess.run(["epaper", "convert", str(file), "--quiet", "-o", str(output),
                        "--panel", *method.split(), *options], check=True)
    return output


def tesseract(pages: list[Image.Image], folder: Path, *options: str) -> str:
    """One process reads them all."""
    file = folder / "pages.tif"
    pages[0].save(file, save_all=True, append_images=pages[1:])
    return subprocess.run(["tesseract", str(file), "-", *options],
                          check=True, text=True, capture_output=True,
                          env={**os.environ, "OMP_THREAD_LIMIT": "1"}).stdout
