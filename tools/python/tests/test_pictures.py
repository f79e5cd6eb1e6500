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
        images = [grey.convert(mode) for mode in ("LA", "P", "RGB", "RGBA", "RGBX", "CMYK", "F")]
        images += [grey.convert("RGB").convert("HSV"), grey.convert("P").convert("PA"),
                   deep, deep.convert("I;16"), deep.convert("I;16B")]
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

    def test_an_opened_file_is_upright_and_a_copy_is_as_it_stands(self):
        exif = Image.Exif()
        exif[0x112] = 6
        self.photo.save("turned.png", exif=exif)
        upright = epaper.convert(self.photo.rotate(-90, expand=True), PANEL)
        with Image.open("turned.png") as opened:
            self.assert_same(epaper.convert(opened, PANEL), upright)
            self.assert_same(epaper.convert(opened.rotate(-90, expand=True), PANEL), upright)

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
