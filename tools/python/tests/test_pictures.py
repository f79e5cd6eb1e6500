# SPDX-License-Identifier: MIT
"""What needs no panel, against the real command."""
import io
import os
import pathlib
import subprocess
import sys
from unittest import mock

from PIL import Image

import epaper
from support import BLACK, RED, WHITE, Case, noise

PANEL = "hink-e0154a79"


def by_command(*words):
    subprocess.run(["epaper", "convert", "--panel", PANEL, "-o", "out.png", *words], check=True)
    with Image.open("out.png") as image:
        return image.copy()


def lab_lightness(level):
    light = ((level / 255 + 0.055) / 1.055) ** 2.4 if level > 10 else level / 255 / 12.92
    return 116 * light ** (1 / 3) - 16 if light > 0.008856 else 903.3 * light


class Convert(Case):
    def setUp(self):
        super().setUp()
        self.photo = noise((12, 8), (BLACK, RED, WHITE, (90, 140, 200))).resize((120, 80))
        self.photo.save("photo.png")

    def test_every_kind_of_picture_gives_what_the_command_does(self):
        wanted = by_command("photo.png")
        data = pathlib.Path("photo.png").read_bytes()
        just_saved = io.BytesIO()
        self.photo.save(just_saved, "PNG")
        names = ["-", "--fit", "a b; $(c) 'é'.png", os.fsdecode(b"\xff.png")]
        for name in names:
            pathlib.Path(name).write_bytes(data)
        with open("photo.png", "rb") as file:
            for picture in [self.photo, pathlib.Path("photo.png"), data, file, just_saved, *names]:
                with self.subTest(ascii(picture)[:40]):
                    self.assert_same(epaper.convert(picture, PANEL), wanted)

    def test_keywords_are_options(self):
        image = epaper.convert(self.photo, PANEL, fit="none", rotate=90, invert=True, page=None,
                               margin=(1, 2, 3, 4), brightness=-20, background=(255, 0, 0),
                               white_ink=(70, -1.5, 2), ink={"red": "#a02020"}, format="preview",
                               quiet=False)
        self.assert_same(image, by_command(
            "photo.png", "--fit", "none", "--rotate", "90", "--invert", "--margin", "1,2,3,4",
            "--brightness", "-20", "--background", "red", "--white-ink", "70,-1.5,2",
            "--ink", "red=#a02020", "--format", "preview"))

    def test_every_mode_keeps_its_tones(self):
        grey = Image.linear_gradient("L")
        wanted = epaper.convert(grey, PANEL)
        deep = grey.convert("I").point(lambda level: level * 257)
        images = [grey.convert(mode) for mode in
                  ("L", "LA", "P", "RGB", "RGBA", "RGBX", "CMYK", "F", "I", "I;16", "YCbCr")]
        middle = Image.new("L", grey.size, 128)
        lightness = grey.point([round(2.55 * lab_lightness(level)) for level in range(256)])
        images += [grey.convert("RGB").convert("HSV"), grey.convert("P").convert("PA"),
                   grey.convert("LA").convert("La"), grey.convert("RGBA").convert("RGBa"),
                   grey.convert("F").point(lambda level: level * (1 / 255)),
                   deep, deep.convert("F"), Image.merge("LAB", (lightness, middle, middle))]
        # Both bytes of each sample are the same.
        for mode in {"I;16", "I;16L", "I;16B", "I;16N"} & {*Image.MODES, "I;16", "I;16L", "I;16B"}:
            images.append(Image.frombytes(mode, grey.size, deep.convert("I;16").tobytes()))
        # Pillow has dropped its packed BGR modes, and "1" has no tones.
        modes = {mode for mode in Image.MODES if not mode.startswith("BGR;")}
        self.assertLessEqual(modes - {"1"}, {image.mode for image in images})
        for image in images:
            with self.subTest(image.mode):
                blacks = [each.convert("L").histogram()[0]
                          for each in (epaper.convert(image, PANEL), wanted)]
                self.assertAlmostEqual(*blacks, delta=40)

    def test_transparency_shows_the_background(self):
        indexed = Image.new("RGB", (9, 9)).convert("P")
        indexed.info["transparency"] = indexed.getpixel((0, 0))
        for image in (Image.new("RGBA", (9, 9)), indexed):
            self.assertEqual(epaper.convert(image, PANEL).getcolors(), [(200 * 200, WHITE)])

    def test_a_copy_keeps_the_black_that_its_file_had_for_transparent(self):
        indexed = Image.new("P", (200, 200), 1)
        indexed.putpalette([*BLACK, *WHITE])
        wanted = Image.new("L", (200, 200), 255)
        wanted.paste(0, (0, 0, 50, 50))
        for name in ("clear.gif", "clear.png"):
            indexed.save(name, transparency=0, optimize=False)
            for mode in ("RGB", "L", "1", "I", "RGBA"):
                with self.subTest(name + mode), Image.open(name) as opened:
                    image = opened.convert(mode)
                    image.paste("black", (0, 0, 50, 50))
                    self.assert_same(epaper.convert(image, PANEL), wanted)

    def test_an_opened_file_keeps_its_transparent_colour(self):
        Image.new("RGB", (9, 9)).save("clear.png", transparency=BLACK)
        with Image.open("clear.png") as opened:
            opened.load()
            self.assertEqual(epaper.convert(opened, PANEL).getcolors(), [(200 * 200, WHITE)])

    def test_an_opened_file_is_left_to_the_command_until_it_is_changed(self):
        for name in ("a.jpg", "a.png", "a.bmp", "a.gif", "a.tif"):
            self.photo.save(name)
            for source in (name, io.BytesIO(pathlib.Path(name).read_bytes())):
                with self.subTest(name), Image.open(source) as opened:
                    with mock.patch.object(opened, "load", side_effect=AssertionError):
                        self.assert_same(epaper.convert(opened, PANEL), by_command(name))
                    opened.paste(0, (0, 0, 60, 80))
                    self.assert_same(epaper.convert(opened, PANEL),
                                     epaper.convert(opened.convert("RGB"), PANEL))

    def test_an_opened_file_may_be_replaced_or_stand_at_a_later_frame(self):
        wanted = by_command("photo.png")
        with Image.open("photo.png") as opened:
            Image.new("L", (9, 9)).save("new.png")
            os.replace("new.png", "photo.png")
            self.assert_same(epaper.convert(opened, PANEL), wanted)
        Image.new("RGB", (9, 9)).save("two.tif", save_all=True, append_images=[self.photo.copy()])
        with Image.open("two.tif") as opened:
            opened.seek(1)
            self.assert_same(epaper.convert(opened, PANEL), wanted)

    def test_colours_are_mapped(self):
        image = Image.new("RGB", (200, 200), (25, 118, 210))
        for colour in ("#1976d2", (25, 118, 210)):
            self.assertEqual(epaper.convert(image, PANEL, map={colour: "red"}).getcolors(),
                             [(200 * 200, RED)])

    def test_an_opened_file_is_upright_and_a_copy_is_as_it_stands(self):
        exif = Image.Exif()
        exif[0x112] = 6
        self.photo.save("turned.png", exif=exif)
        # Unscaled, since scaling before a turn and after it round differently.
        upright = epaper.convert(self.photo.rotate(-90, expand=True), PANEL, fit="none")
        with Image.open("turned.png") as opened:
            self.assert_same(epaper.convert(opened, PANEL, fit="none"), upright)
            copy = opened.rotate(-90, expand=True)
            self.assert_same(epaper.convert(copy, PANEL, fit="none"), upright)

    def test_errors_name_the_cause(self):
        cut = Image.open(io.BytesIO(pathlib.Path("photo.png").read_bytes()[:200]))
        for kind, cause, picture, options in [
            (epaper.Error, "^absent.png: No such file", "absent.png", {}),
            (epaper.Error, "standard input", b"not a picture", {}),
            (epaper.Error, "truncated", cut, {}),
            (epaper.UsageError, "--fitt", self.photo, {"fitt": "cover"}),
            (epaper.UsageError, "--fit.*cover", self.photo, {"fit": "all"}),
            (epaper.UsageError, "fit is empty", self.photo, {"fit": ""}),
            (epaper.UsageError, "0 to 255", self.photo, {"background": (0, 0, 256)}),
            (epaper.UsageError, "'png' or 'preview'", self.photo, {"format": "c"}),
            (epaper.UsageError, "unknown panel", self.photo, {"panel": "nonesuch"}),
            (epaper.UsageError, "not NoneType", None, {}),
            (epaper.UsageError, "null byte", "a\0b", {}),
            (epaper.UsageError, "empty: 0x4", Image.new("L", (0, 4)), {}),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(epaper.Error, cause) as caught:
                epaper.convert(picture, **{"panel": PANEL, **options})
            self.assertIs(type(caught.exception), kind)


class Package(Case):
    def test_panels_are_found_by_words(self):
        self.assertEqual([(panel["width"], panel["inks"]) for panel in epaper.panels(PANEL)],
                         [(200, ["black", "white", "red"])])

    def test_a_device_that_is_no_panel_is_named(self):
        with self.assertRaisesRegex(epaper.Error, "/dev/null: not an e-paper panel"):
            epaper.open(pathlib.Path("/dev/null"))

    def test_a_missing_command_is_named(self):
        with mock.patch("shutil.which", return_value=None):
            self.assertRaisesRegex(epaper.Error, "epaper-tools", epaper.open)
        with mock.patch.dict(os.environ, EPAPER_COMMAND="./absent"):
            self.assertRaisesRegex(epaper.Error, "cannot run ./absent", epaper.open)

    def test_it_imports_without_pillow(self):
        subprocess.run([sys.executable, "-c", "import sys, epaper; sys.exit('PIL' in sys.modules)"],
                       check=True)

    def test_its_version_is_the_command_s(self):
        self.assertEqual(subprocess.check_output(["epaper", "--version"], text=True),
                         f"epaper {epaper.__version__}\n")
