# SPDX-License-Identifier: MIT
"""What the stand-ins share: ink codes, and a panel addressed as unrotated glass."""
from __future__ import annotations

import logging
from collections.abc import Iterable, Sequence
from typing import ClassVar

from PIL import Image

from ..display import Display, attached
from ..errors import Error, Unsupported

Size = tuple[int, int]

COLOURS = {
    "black": (0, 0, 0), "white": (255, 255, 255), "red": (255, 0, 0), "yellow": (255, 255, 0),
    "green": (0, 255, 0), "blue": (0, 0, 255), "orange": (255, 128, 0),
    "dark-grey": (85, 85, 85), "light-grey": (170, 170, 170),
}

# The controllers' pixel codes, by the number of inks. Six leave code 4 unused.
CODES = {
    4: ("black", "white", "yellow", "red"),
    6: ("black", "white", "yellow", "red", "blue", "blue", "green"),
    7: ("black", "white", "green", "blue", "red", "yellow", "orange"),
}


def lacking(name: str) -> Unsupported:
    return Unsupported(f"{name} is not available under epaper.run, which has only the everyday "
                       "calls: the driver owns the bus, the pins and the waveforms")


def paint(codes: Image.Image, inks: Sequence[str]) -> Image.Image:
    """The ink picture of an image whose pixels index `inks`. Any other code is white."""
    picture = Image.frombytes("P", codes.size, codes.tobytes())
    picture.putpalette([part for ink in inks for part in COLOURS[ink]]
                       + [255] * 3 * (256 - len(inks)))
    return picture.convert("RGB")


def dither(image: Image.Image, palette: Iterable[int], nearest: bool = False) -> Image.Image:
    """Pillow's diffusion to a flat list of red, green and blue."""
    holder = Image.new("P", (1, 1))
    holder.putpalette(list(palette))
    method = Image.Dither.NONE if nearest else Image.Dither.FLOYDSTEINBERG
    return image.convert("RGB").quantize(palette=holder, dither=method)


def _describe(size: Size, inks: Iterable[str]) -> str:
    return f"{size[0]}x{size[1]} in {', '.join(inks)}"


class Glass:
    """Vendors' programs turn their pictures themselves, so this undoes the mounting's rotation."""

    device: ClassVar[str | None] = None

    def __init__(self, display: Display) -> None:
        self.display = display
        self.inks = display.inks
        self.size = (display.height, display.width) if display.rotation % 180 else display.size
        self.landscape = (max(self.size), min(self.size))
        self._has_fast: bool | None = None

    @classmethod
    def all(cls) -> list[Glass]:
        return [cls(display) for display in attached(cls.device)]

    @classmethod
    def find(cls, driver: str, sizes: Sequence[Size], inks: Sequence[Sequence[str]]) -> Glass:
        """The first panel with one of these sizes and one of these lists of inks."""
        candidates = cls.all()
        for glass in candidates:
            if glass.size in sizes and any(set(glass.inks) == set(each) for each in inks):
                return glass
        present = "; ".join(f"{glass.display.device} is {glass.display.panel}, "
                            + _describe(glass.size, glass.inks) for glass in candidates)
        raise Error(f"{driver} is for {_describe(sizes[0], inks[0])}, but {present}")

    def show(self, picture: Image.Image, *, partial: bool = False, greys: bool = False,
             wait: bool = True) -> None:
        self.display.show(picture.rotate(self.display.rotation, expand=True), rotate=0, wait=wait,
                          mode=self._flash_free() if partial else "full", greys=greys)

    def set_border(self, ink: str) -> None:
        try:
            self.display.set(border=ink, wait=False)
        except Error as error:
            # A container's settings are read-only, and the picture matters more.
            if not any(cause in str(error) for cause in ("Read-only file", "no permission")):
                raise
            logging.getLogger("epaper").warning("left out the border: %s", error)

    def picture(self) -> Image.Image:
        """What it shows, or white if that is unknown."""
        try:
            return self.display.screenshot().rotate(-self.display.rotation, expand=True)
        except Error:
            return Image.new("RGB", self.size, "white")

    def _flash_free(self) -> str:
        if self._has_fast is None:
            self._has_fast = self.display.status()["fast_needs"] == "nothing"
            if not self._has_fast:
                logging.getLogger("epaper").warning(
                    "partial updates will flash on %s; 'epaper status' says why",
                    self.display.panel)
        return "fast" if self._has_fast else "auto"
