# SPDX-License-Identifier: MIT
"""Pimoroni's inky. The attached panel's inks decide the codes, and a class only says what fits."""
from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any, ClassVar, NoReturn

from PIL import Image, ImageOps

from ..errors import Error, UsageError
from .glass import CODES, COLOURS, Glass, Size, dither, lacking, paint

_ACCENTS = ("red", "yellow")
_FEW_CODES = {"WHITE": 0, "BLACK": 1, "RED": 2, "YELLOW": 2}
_CLEAN = 7

# The colours that set_image() assumes at saturation 1, in the order of the inks' codes.
_SATURATED = {
    4: ("0d0d0d", "474747", "513e0a", "2a0d0a"),
    6: ("000000", "a1a4a5", "d0be47", "9c484b", "3d3b5e", "3a5b46"),
    7: ("393039", "ffffff", "3a5b46", "3d3b5e", "9c484b", "d0be47", "b16a49"),
}
_SATURATED_800X480_IN_7 = ("000000", "d9f2ff", "037c4c", "1b2ec6", "f55022", "ffff44", "ef792c")

# Programs tell boards apart by the ID EEPROM's variant. These are by width, then inks.
_VARIANTS = {
    212: {"black": 4, "red": 1, "yellow": 5},
    250: {"black": 10, "red": 11, "yellow": 12, "red/yellow": 23},
    400: {"black": 3, "red": 6, "yellow": 2, "red/yellow": 24},
    600: {"7colour": 14, "spectra6": 25},
    640: {"7colour": 15},
    800: {"7colour": 20, "spectra6": 22},
    1600: {"spectra6": 21},
}


class _Eeprom:
    """What the board's ID would say of the attached panel."""

    def __init__(self, glass: Glass) -> None:
        self.width, self.height = glass.landscape
        self._panel = glass.display.panel
        self._colour = {2: "black", 4: "red/yellow", 6: "spectra6", 7: "7colour"}.get(
            len(glass.inks), glass.inks[-1])
        self.display_variant = _VARIANTS.get(self.width, {}).get(self._colour, 0)

    def __repr__(self) -> str:
        return f"Display: {self.width}x{self.height}\nColor: {self._colour}"

    def __getattr__(self, name: str) -> NoReturn:
        raise lacking(f"The EEPROM's {name}")

    def get_color(self) -> str:
        return self._colour

    def get_variant(self) -> str:
        return self._panel


class _Board:
    """Two or three inks, with white as code 0."""

    def __init__(self, glass: Glass, h_flip: bool = False, v_flip: bool = False) -> None:
        self._glass = glass
        self._codes: Sequence[str] = ("white", "black", (*glass.inks, "black")[2])
        self._pixels = Image.new("L", glass.landscape)
        self._border: str | None = None
        self.resolution = self.width, self.height = self.WIDTH, self.HEIGHT = glass.landscape
        self.eeprom = _Eeprom(glass)
        self.colour = self.lut = "multi" if len(glass.inks) > 4 else self.eeprom.get_color()
        self.h_flip, self.v_flip = h_flip, v_flip
        self.rotation = 0 if glass.size == glass.landscape else -90
        vars(self).update(_FEW_CODES)

    def __getattr__(self, name: str) -> NoReturn:
        raise lacking(f"Inky.{name}")

    def setup(self) -> None:
        """The driver has done it."""

    def set_pixel(self, x: int, y: int, v: int) -> None:
        if v in (0, 1, 2):
            self._put(x, y, v)

    def set_border(self, colour: int) -> None:
        if colour in range(len(self._codes)):
            self._border = self._codes[int(colour)]

    def set_image(self, image: Image.Image, saturation: float = 0.5) -> None:
        image = image.resize(self.resolution)
        if image.mode != "P":
            image = dither(image, [part for ink in self._codes for part in COLOURS[ink]])
        self._take(image)

    def show(self, busy_wait: bool = True) -> None:
        picture = paint(self._pixels, self._codes)
        # Each flip is named for its axis.
        picture = ImageOps.mirror(picture) if self.v_flip else picture
        picture = ImageOps.flip(picture) if self.h_flip else picture
        picture = picture.rotate(self.rotation, expand=True)
        if picture.size != self._glass.size:
            picture = picture.rotate(-90, expand=True)
        if self._border:
            self._glass.set_border(self._border)
            self._border = None
        self._glass.show(picture, wait=busy_wait)

    def _put(self, x: int, y: int, code: int) -> None:
        self._pixels.putpixel((operator.index(x), operator.index(y)), int(code))

    def _take(self, codes: Image.Image) -> None:
        self._pixels = Image.frombytes("L", codes.size, codes.tobytes())


class _ColourBoard(_Board):
    """Four inks or more, with the controller's codes."""

    def __init__(self, glass: Glass, h_flip: bool = False, v_flip: bool = False) -> None:
        super().__init__(glass, h_flip, v_flip)
        self._codes = CODES[len(glass.inks)]
        # A palette image counts its inks without the gap that six leave in the codes.
        self._inks = list(dict.fromkeys(self._codes))
        vars(self).update({ink.upper(): index for index, ink in enumerate(self._inks)})
        self.DESATURATED_PALETTE = [[255, 140, 0] if ink == "orange" else list(COLOURS[ink])
                                    for ink in self._inks]
        saturated = _SATURATED[len(self._inks)]
        if len(self._inks) == 7:
            self.CLEAN = _CLEAN
            self.DESATURATED_PALETTE.append([255, 255, 255])
            saturated = (*(_SATURATED_800X480_IN_7 if self.width == 800 else saturated), "ffffff")
        self.SATURATED_PALETTE = [list(bytes.fromhex(colour)) for colour in saturated]

    def set_pixel(self, x: int, y: int, v: int) -> None:
        if len(self._inks) > 4 or v in range(4):
            self._put(x, y, v & 7)

    def set_border(self, colour: int) -> None:
        super().set_border(1 if colour == _CLEAN else colour)

    def set_image(self, image: Image.Image, saturation: float = 0.5) -> None:
        if image.size != self.resolution:
            raise UsageError(f"the image is {image.width}x{image.height}, but must be "
                             f"{self.width}x{self.height}")
        is_seven = len(self._inks) == 7
        # Seven inks take any palette image's indices; fewer go by its colours, if it has any.
        if image.mode != "P":
            # With seven, a true black follows CLEAN, and its index wraps round to black's.
            image = dither(image, self._palette_blend(saturation) + [0] * 3 * is_seven)
        elif not is_seven and image.palette and image.palette.colors:
            image = dither(image, self._palette_blend(0),
                           nearest=len(image.palette.colors) == len(self._inks))
        self._take(image)
        codes = [self._codes.index(ink) for ink in self._inks]
        self._pixels = self._pixels.point((codes + [_CLEAN] * (8 - len(codes))) * 32)

    def _palette_blend(self, saturation: float, dtype: str = "uint8") -> list[int]:
        """Private in the vendor's library too, but its examples call it."""
        share = float(saturation)
        colours = [bytes(min(max(int(a * share + b * (1 - share)), 0), 255) for a, b in zip(*pair))
                   for pair in zip(self.SATURATED_PALETTE, self.DESATURATED_PALETTE)]
        if dtype == "uint24":
            return [int.from_bytes(colour, "big") for colour in colours]
        return list(b"".join(colours))


def auto(i2c_bus: object = None, ask_user: bool = False, verbose: bool = False) -> _Board:
    """Takes whatever panel is attached, an Inky or not."""
    glass = Glass.all()[0]
    if verbose:
        print(f"Detected {glass.display.panel}")
    return (_ColourBoard if len(glass.inks) > 3 else _Board)(glass)


def read_eeprom(i2c_bus: object = None) -> _Eeprom | None:
    try:
        return _Eeprom(Glass.all()[0])
    except Error:
        return None


class _Model(_Board):
    """A class that a program names, and so must suit the panel. Its pins are ignored."""

    _sizes: ClassVar[Sequence[Size]]
    _ink_count: ClassVar[int]

    def __init__(self, *arguments: Any, **named: Any) -> None:
        # Some classes take the colour first, and some the resolution.
        for value in arguments[:2]:
            named.setdefault("colour" if isinstance(value, str) else "resolution", value)
        sizes = [named["resolution"]] if named.get("resolution") else self._sizes
        colour = named.get("colour") or "black"
        if self._ink_count > 3:
            inks = list(dict.fromkeys(CODES[self._ink_count]))
        elif colour in ("black", *_ACCENTS):
            inks = list(dict.fromkeys(["black", "white", colour]))
        else:
            raise UsageError(f"the colour is black, red or yellow, and not {colour!r}")
        sizes = [size for wide, high in sizes for size in ((wide, high), (high, wide))]
        super().__init__(Glass.find(type(self).__name__, sizes, [inks]),
                         named.get("h_flip", False), named.get("v_flip", False))


def _model(name: str, ink_count: int, *sizes: Size) -> dict[str, Any]:
    """The members of a module with one such class, `Inky`."""
    codes = _FEW_CODES
    if ink_count > 3:
        codes = {ink.upper(): code for code, ink in enumerate(CODES[ink_count])}
        codes.update({"CLEAN": _CLEAN} if ink_count == 7 else {})
    bases = (_Model, _ColourBoard) if ink_count > 3 else (_Model,)
    members = {"_sizes": sizes, "_ink_count": ink_count, "WIDTH": sizes[0][0],
               "HEIGHT": sizes[0][1], **codes}
    if ink_count == 6:
        members.update(BLUE=4, GREEN=5)
    return {"Inky": type(name, bases, members), **codes}


MODULES = {
    "inky": _model("Inky", 3, (400, 300)),
    "inky_ssd1608": _model("InkyPHAT_SSD1608", 3, (250, 122)),
    "inky_ssd1683": _model("InkyWHAT_SSD1683", 3, (400, 300)),
    "inky_jd79661": _model("InkyJD79661", 4, (250, 122)),
    "inky_jd79668": _model("InkyJD79668", 4, (400, 300)),
    "inky_e640": _model("InkyE640", 6, (600, 400)),
    "inky_e673": _model("InkyE673", 6, (800, 480)),
    "inky_el133uf1": _model("InkyEL133UF1", 6, (1600, 1200)),
    "inky_uc8159": _model("Inky7Colour", 7, (600, 448), (640, 400)),
    "inky_ac073tc1a": _model("Inky_Impressions_7", 7, (800, 480)),
}
_CLASSES = {members["Inky"].__name__: members["Inky"] for members in MODULES.values()}
MODULES.update(
    phat={"InkyPHAT": _model("InkyPHAT", 3, (212, 104))["Inky"],
          "InkyPHAT_SSD1608": _CLASSES["InkyPHAT_SSD1608"]},
    what={"InkyWHAT": _model("InkyWHAT", 3, (400, 300))["Inky"]},
    auto={"auto": auto},
    eeprom={"read_eeprom": read_eeprom},
)
PACKAGE = {**_CLASSES, **MODULES["phat"], **MODULES["what"], **MODULES["auto"], **_FEW_CODES}
