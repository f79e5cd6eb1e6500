# SPDX-License-Identifier: MIT
"""Pictures on their way to the command and back, and all else that needs no panel."""
from __future__ import annotations

import io
import json
import os
import sys
from typing import IO, TYPE_CHECKING, Any, Union

from . import command
from .errors import Error, UsageError

if TYPE_CHECKING:
    from PIL.Image import Image

Path = Union[str, "os.PathLike[str]"]
Picture = Union["Image", Path, bytes, IO[bytes]]


def _encode(image: Image) -> bytes:
    from PIL import ImageOps

    if 0 in image.size:
        raise UsageError(f"the picture is empty: {image.width}x{image.height}")
    # Copies inherit a file's orientation tag, even those that the caller has turned already.
    if image.format:
        image = ImageOps.exif_transpose(image) or image
    file = io.BytesIO()
    profile = image.info.get("icc_profile")
    if image.mode == "CMYK" and profile:
        image.save(file, "JPEG", quality=100, icc_profile=profile)
        return file.getvalue()

    if image.mode.startswith("I"):
        image = image.convert("I").convert("I;16")
    elif image.mode == "La":
        image = image.convert("LA")
    elif image.mode not in ("1", "L", "LA", "RGB", "RGBA"):
        image = image.convert("RGBA" if image.mode in ("P", "PA", "RGBa") else "RGB")
    image.save(file, "PNG", compress_level=1)
    return file.getvalue()


def _contents(picture: object) -> bytes:
    # Whoever holds an image has imported Pillow.
    pillow = sys.modules.get("PIL.Image")
    if pillow and isinstance(picture, pillow.Image):
        try:
            return _encode(picture)
        except UsageError:
            raise
        except (OSError, ValueError) as error:
            raise Error(f"Pillow cannot read the picture: {error}") from error
    if isinstance(picture, io.BytesIO):
        return picture.getvalue()  # One that was just saved to stands at its end.
    if hasattr(picture, "read") and not isinstance(picture, io.TextIOBase):
        picture = picture.read()
    if isinstance(picture, (bytes, bytearray)):
        return bytes(picture)
    raise UsageError("a picture is a Pillow image, a path, a binary file or its bytes, and not "
                     + type(picture).__name__)


def _file_name(path: Path) -> str:
    name = os.fspath(path)
    return "./-" if name == "-" else name


def run_on(picture: Picture, *words: str) -> bytes:
    """Runs a subcommand whose last argument is a picture."""
    if isinstance(picture, (str, os.PathLike)):
        return command.run(*words, "--", _file_name(picture))
    return command.run(*words, "-", feed=_contents(picture))


def decode(png: bytes) -> Image:
    try:
        from PIL import Image
    except ImportError:
        raise Error("returning an image needs Pillow: install python3-pil, or Pillow with "
                    "pip") from None
    return Image.open(io.BytesIO(png)).convert("RGB")


def convert(picture: Picture, panel: str, **options: object) -> Image:
    """Returns the RGB image that a panel of this name would show.

    The options are those of `epaper convert`. With format="preview" it has the colours of the
    real inks, and otherwise the pure ones that Display.show() passes on unchanged.
    """
    if str(options.get("format") or "png").lower() not in ("png", "preview"):
        raise UsageError("convert() returns an image, so its format is 'png' or 'preview'")
    if "output" in options:
        raise UsageError("convert() takes no output: save the image that it returns")
    words = command.options({**options, "panel": panel, "output": "-"})
    return decode(run_on(picture, "convert", *words))


def panels(*words: str) -> list[dict[str, Any]]:
    """The supported panels that fit every word, as `epaper panels --json` describes them."""
    return list(json.loads(command.run("panels", "--json", "--", *words)))
