# SPDX-License-Identifier: MIT
"""waveshare_epd. A module's name is a panel's, whose inks decide the form of its buffers."""
from __future__ import annotations

import functools
import re
import time
from collections.abc import Iterable
from typing import Any, ClassVar, Optional

from PIL import Image, ImageChops

from ..errors import Unsupported, UsageError
from ..pictures import panels
from .glass import CODES, COLOURS, Glass, Size, dither, lacking, paint

Buffer = Optional[Iterable[int]]

_GREYS = ("black", "dark-grey", "light-grey", "white")
_GREY_LEVELS = {"GRAY1": 0xff, "GRAY2": 0xc0, "GRAY3": 0x80, "GRAY4": 0x00}

# The modules that break the rules, by the start of their names.
_ONE_IS_INK = ("epd7in5_V2", "epd7in5b_V2")
_TURNS_CLOCKWISE = ("epd2in13_V2",)
_GIVES_HALF_ITS_WIDTH = ("epd10in85g",)

# Each call has many spellings. These match a name in lower case, without its underscores.
_CALLS = {
    "init2?|init(fast|4gray)": "_init_full",
    "initpart(ial)?|partialinit": "_init_partial",
    "clear(fast|base)?": "Clear",
    "displaybasecolor": "_fill",
    "display(fast)?(base)?|displaypartbaseimage": "_display_full",
    "display(part|partial|1gray)|epd4in2partialdisplay": "_display_partial",
    "getbuffer4gray": "_getbuffer_greys",
    "display4gray": "_display_greys",
    "sleep|reset|devexit|(read)?busy[hl]?": "_leave_to_driver",
}


def _squeezed(name: str) -> str:
    return re.sub("[-_]", "", name.lower())


def _bytes(buffer: Iterable[int]) -> bytes:
    if isinstance(buffer, (bytes, bytearray)):
        return bytes(buffer)
    try:
        # Programs invert with ~, which leaves negative numbers.
        return bytes(value & 0xff for value in buffer)
    except TypeError:
        raise UsageError(f"this call takes the result of getbuffer(), and not "
                         f"{type(buffer).__name__}") from None


def _length(size: Size, bits: int) -> int:
    return (size[0] * bits + 7) // 8 * size[1]


def _unpack(buffer: Iterable[int], size: Size, bits: int) -> Image.Image:
    data = _bytes(buffer)
    if len(data) < _length(size, bits):
        raise UsageError(f"the buffer has {len(data)} bytes, but {size[0]}x{size[1]} takes "
                         f"{_length(size, bits)}")
    return Image.frombytes("P", size, data, "raw", f"P;{bits}")


def _pack(codes: Image.Image, bits: int) -> list[int]:
    return list(Image.frombytes("P", codes.size, codes.tobytes()).tobytes("raw", f"P;{bits}"))


def _turned(image: Image.Image, size: Size, degrees: int) -> Image.Image:
    if image.size == size:
        return image
    if image.size != size[::-1]:
        raise UsageError(f"the image is {image.width}x{image.height}, but must be "
                         f"{size[0]}x{size[1]} or {size[1]}x{size[0]}")
    return image.rotate(degrees, expand=True)


class _BlackAndWhite:
    """One bit a pixel."""

    # The arguments of init(), and of one module's init_fast().
    FULL_UPDATE = lut_full_update = Seconds_1_5S = 0
    PART_UPDATE = lut_partial_update = Seconds_1S = 1

    _module: ClassVar[str]
    _size: ClassVar[Size]
    _inks: ClassVar[list[str]]
    width: int
    height: int

    def __init__(self) -> None:
        choices = [self._inks]
        if self._module.endswith("bc"):
            choices = [["black", "white", accent] for accent in ("red", "yellow")]
        self._glass = Glass.find(self._module, [self._size], choices)
        self._is_partial = False
        self._shown: Image.Image | None = None
        self._one_is_ink = self._module.startswith(_ONE_IS_INK)

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_"):
            for spellings, method in _CALLS.items():
                if re.fullmatch(spellings, _squeezed(name)):
                    return getattr(self, method)
        raise lacking(f"{self._module}.EPD.{name}")

    def init(self, update: object = 0, **named: object) -> int:
        update = next(iter(named.values()), update)
        if not isinstance(update, int):
            raise Unsupported("init() takes no table of the program's own under epaper.run: "
                              "see 'epaper lut import' and 'epaper lut load'")
        self._is_partial = bool(update)
        return 0

    def _init_full(self, mode: int = 0) -> int:
        return self.init(0)

    def _init_partial(self) -> int:
        return self.init(1)

    def _leave_to_driver(self) -> None:
        """It resets, waits and sleeps by itself."""

    def Clear(self, color: int = 0xff, mode: int = 0) -> None:
        self._fill(color)

    def _fill(self, color: int) -> None:
        stripes = _unpack([color] * _length(self._size, 1), self._size, 1)
        self._show(paint(stripes, ("black", "white")))

    def getbuffer(self, image: Image.Image) -> list[int]:
        return self._pack_plane(self._upright(image.convert("1")), self._one_is_ink)

    def getbuffer_Part(self, image: Image.Image, width: int, height: int) -> list[int]:
        return self._pack_plane(_turned(image, (width, height), 90).convert("1"), True)

    def display(self, image: Buffer = None, **named: Buffer) -> None:
        self._display(self._is_partial, image, *named.values())

    def _display_full(self, *buffers: Buffer, **named: Buffer) -> None:
        self._display(False, *buffers, *named.values())

    def _display(self, partial: bool, *buffers: Buffer) -> None:
        given = [buffer for buffer in buffers if buffer is not None]
        if len(given) > 1:
            raise UsageError(f"{self._module} takes one buffer")
        if given:
            self._show(self._picture(given[0], self._size), partial=partial)

    def _display_partial(self, *arguments: Any, **named: Any) -> None:
        """The new buffer is the last one, and the window's four edges stand before or after."""
        values = [*arguments, *named.values()]
        edges = [value for value in values if isinstance(value, int)]
        buffers = [value for value in values if not isinstance(value, int)]
        if not buffers or len(edges) not in (0, 4):
            raise UsageError("a partial update takes a buffer, and four edges or none")
        if buffers[-1] is None:
            return
        if edges:
            picture = self._with_window(_bytes(buffers[-1]), *edges)
        else:
            picture = self._picture(buffers[-1], self._size)
        self._show(picture, partial=True)

    def _with_window(self, data: bytes, left: int, top: int, right: int,
                     bottom: int) -> Image.Image:
        """The buffer holds either the whole picture or only the window, in whole bytes."""
        if not (0 <= left < min(right, self._size[0]) and 0 <= top < min(bottom, self._size[1])):
            raise UsageError(f"the window from {left},{top} to {right},{bottom} holds none of "
                             f"the panel's {self._size[0]}x{self._size[1]} pixels")
        left, right, rows = left // 8 * 8, (right + 7) // 8 * 8, bottom - top
        if len(data) == _length(self._size, 1):
            window = self._picture(data, self._size).crop((left, top, right, bottom))
        else:
            is_a_byte_short = len(data) == _length((right - left - 8, rows), 1) != 0
            window = self._picture(data, (right - left - 8 * is_a_byte_short, rows))
        picture = self._shown.copy() if self._shown else self._glass.picture()
        picture.paste(window, (left, top))
        # A flash-free update has no greys, so any that are left take the nearer ink.
        return picture.point(lambda level: 255 * (level > 127))

    def _getbuffer_greys(self, image: Image.Image) -> list[int]:
        # GRAY2 and GRAY3 each lie on the lower edge of the next lighter quarter.
        codes = [level // 64 - (level in (0x80, 0xc0)) for level in range(256)]
        return _pack(self._upright(image.convert("L")).point(codes), 2)

    def _display_greys(self, image: Buffer) -> None:
        if image is not None:
            self._show(paint(_unpack(image, self._size, 2), _GREYS), greys=True)

    def _upright(self, image: Image.Image) -> Image.Image:
        return _turned(image, self._size, -90 if self._module.startswith(_TURNS_CLOCKWISE) else 90)

    @staticmethod
    def _pack_plane(plane: Image.Image, inverted: bool) -> list[int]:
        return list(plane.tobytes("raw", "1;I" if inverted else "1"))

    def _picture(self, buffer: Iterable[int], size: Size) -> Image.Image:
        inks = ("white", "black") if self._one_is_ink else ("black", "white")
        return paint(_unpack(buffer, size, 1), inks)

    def _show(self, picture: Image.Image, partial: bool = False, greys: bool = False) -> None:
        self._glass.show(picture, partial=partial, greys=greys)
        self._shown = picture


class _TwoPlanes(_BlackAndWhite):
    """A second buffer, of the same form, is dark where the third ink goes."""

    def Clear(self, color: int = 0xff, mode: int = 0) -> None:
        self._fill(0xff)

    def display(self, imageblack: Buffer = None, imagered: Buffer = None,  # type: ignore[override]
                **named: Buffer) -> None:
        for name, buffer in named.items():
            if "black" in name.lower():
                imageblack = buffer
            else:
                imagered = buffer
        self._display(False, imageblack, imagered)

    def _display(self, partial: bool, *buffers: Buffer) -> None:
        if len(buffers) != 2:
            raise UsageError(f"{self._module} takes two buffers: black, and {self._glass.inks[2]}")
        black, accent = (Image.new("RGB", self._size, "white") if buffer is None
                         else self._picture(buffer, self._size) for buffer in buffers)
        black.paste(COLOURS[self._glass.inks[2]], mask=ImageChops.invert(accent.convert("L")))
        self._show(black)


class _Colour(_BlackAndWhite):
    """The controller's codes: two bits a pixel for four inks, and four for more."""

    def __init__(self) -> None:
        super().__init__()
        self._codes = CODES[len(self._inks)]
        self._bits = 2 if len(self._inks) == 4 else 4

    def Clear(self, color: int | None = None, mode: int = 0) -> None:
        white = 0x55 if self._bits == 2 else 0x11
        self.display([white if color is None else color] * _length(self._size, self._bits))

    def getbuffer(self, image: Image.Image) -> list[int]:
        palette = [COLOURS[ink] for ink in self._codes]
        if len(self._inks) == 6:
            palette[4] = COLOURS["black"]  # So that it is never chosen.
        flat = [part for colour in palette for part in colour]
        return _pack(dither(self._upright(image), flat), self._bits)

    def _picture(self, buffer: Iterable[int], size: Size) -> Image.Image:
        return paint(_unpack(buffer, size, self._bits), self._codes)


@functools.cache
def _catalogue() -> dict[str, dict[str, Any]]:
    return {_squeezed(panel["name"]): panel for panel in panels()}


def module(name: str) -> dict[str, Any] | None:
    """The members of the module of this name, if it is a panel's."""
    if not re.match(r"epd\d+in\d", name):
        return None
    panel = _catalogue().get(_squeezed(name.removesuffix("_old")))
    if not panel:
        return None
    inks, height = panel["inks"], panel["height"]
    width = panel["width"] // (2 if name.startswith(_GIVES_HALF_ITS_WIDTH) else 1)
    members = {"_module": name, "_size": (panel["width"], height), "_inks": inks,
               "width": width, "height": height, **_GREY_LEVELS}
    # Pillow reads a number as blue, green and red.
    members.update({ink.upper(): int.from_bytes(COLOURS[ink], "little") for ink in inks})
    base = {2: _BlackAndWhite, 3: _TwoPlanes}.get(len(inks), _Colour)
    return {"EPD": type("EPD", (base,), members), "EPD_WIDTH": width, "EPD_HEIGHT": height,
            **_GREY_LEVELS}


EPDCONFIG: dict[str, Any] = {
    "module_init": lambda cleanup=False: 0,
    "module_exit": lambda cleanup=False: None,
    "delay_ms": lambda delaytime: time.sleep(delaytime / 1000),
}
