# SPDX-License-Identifier: MIT
"""Pictures on their way to the command and back, and all else that needs no panel."""
from __future__ import annotations

import io
import json
import os
import sys
from typing import IO, TYPE_CHECKING, Any, Union, cast

from . import command
from .errors import Error, UsageError

if TYPE_CHECKING:
    from PIL.Image import Image

Path = Union[str, "os.PathLike[str]"]
Picture = Union["Image", Path, bytes, IO[bytes]]


# Pillow's names for what the command reads too.
_FORMATS = ("JPEG", "MPO", "PNG", "WEBP", "GIF", "BMP", "PPM", "TIFF")
_ORIENTATION = 0x112


def _is_image(picture: object) -> bool:
    # Whoever holds an image has imported Pillow.
    pillow = sys.modules.get("PIL.Image")
    return pillow is not None and isinstance(picture, pillow.Image)


def _grey(image: Image) -> Image:
    """Wide modes have no fixed white. It is 1.0, 255 or 65535, whichever first holds them all."""
    from PIL import Image

    if image.mode.startswith("I;"):
        # Not every Pillow converts every byte order without clipping.
        order = {"I;16B": "I;16B", "I;16N": "I;16N"}.get(image.mode, "I;16")
        image = Image.frombytes("I", image.size, image.tobytes(), "raw", order)
    most = cast(Any, image).getextrema()[1]
    if image.mode == "F" and most <= 1:
        image = image.point(lambda level: level * 255 + 0.5)
    return image.convert("L") if most < 256 else image.convert("I").convert("I;16")


def _plain(image: Image) -> Image:
    """In a mode that PNG has."""
    if image.mode in ("1", "L", "LA", "RGB", "RGBA"):
        return image
    if image.mode[0] in "IF":
        return _grey(image)
    if image.mode == "LAB":
        from PIL import ImageCms

        profiles = ImageCms.createProfile("LAB"), ImageCms.createProfile("sRGB")
        return cast("Image", ImageCms.buildTransform(*profiles, "LAB", "RGB").apply(image))
    if image.mode in ("P", "PA") and isinstance(image.info.get("transparency"), tuple):
        image = image.copy()
        del image.info["transparency"]  # A colour, left over from before quantize().
    return image.convert({"La": "LA", "P": "RGBA", "PA": "RGBA", "RGBa": "RGBA"}
                         .get(image.mode, "RGB"))


def _encode(image: Image) -> bytes:
    from PIL import ImageOps

    if 0 in image.size:
        raise UsageError(f"the picture is empty: {image.width}x{image.height}")
    # Copies inherit a file's orientation tag and its transparent colour, even those that the
    # caller has turned already, or has drawn on in that colour.
    is_opened = bool(image.format)
    # Pillow turns a TIFF as it decodes it.
    if is_opened and image.format != "TIFF" and image.getexif().get(_ORIENTATION, 1) != 1:
        image = ImageOps.exif_transpose(image) or image
    file = io.BytesIO()
    profile = image.info.get("icc_profile")
    if image.mode == "CMYK" and profile:
        image.save(file, "JPEG", quality=100, icc_profile=profile)
        return file.getvalue()

    has_key = is_opened and image.mode in ("1", "L", "RGB")
    _plain(image).save(file, "PNG", compress_level=1, exif=b"",
                       transparency=image.info.get("transparency") if has_key else None)
    return file.getvalue()


def _has_late_exif(png: IO[bytes]) -> bool:
    """The command has drawn the picture by the time that it would meet such a chunk."""
    start = png.tell()
    png.seek(8)
    kinds = []
    while len(head := png.read(8)) == 8 and head[4:] != b"IEND":
        kinds.append(head[4:])
        png.seek(int.from_bytes(head[:4], "big") + 4, os.SEEK_CUR)
    png.seek(start)
    return b"IDAT" in kinds and b"eXIf" in kinds[kinds.index(b"IDAT"):]


def _unread_file(image: Any) -> str | bytes | None:
    """The path or the bytes of an image that Pillow has opened and not decoded.

    The command reads a file by rows, in a tenth of the memory.
    """
    state = vars(image)
    file = state.get("fp")
    if (image.format not in _FORMATS or file is None or image.tell() != 0
            or state.get("_im", state.get("im")) is not None or state.get("decoderconfig")):
        return None
    try:
        if image.format == "PNG" and _has_late_exif(file):
            return None
        if isinstance(file, io.BytesIO):
            return file.getvalue()
        name = os.fsdecode(file.name)
        # Such a name may mean another file to the command.
        is_same = (os.path.samestat(os.fstat(file.fileno()), os.stat(name))
                   and not os.path.abspath(name).startswith(("/dev/fd/", "/dev/std", "/proc/")))
    except (AttributeError, OSError, TypeError, ValueError):
        return None
    return name if is_same else None


def _contents(picture: Any) -> bytes:
    if _is_image(picture):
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
    if _is_image(picture) and (file := _unread_file(picture)):
        try:
            return run_on(file, *words)
        except Error as error:
            # Pillow may read a file that the command refuses.
            name = _file_name(file) if isinstance(file, str) else "standard input"
            if not str(error).startswith(name + ": "):
                raise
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
