# SPDX-License-Identifier: MIT
"""Programs for vendors' libraries, with a stand-in for the attached panel."""
import importlib
import json
import os
import pathlib
import subprocess
import sys
from unittest import mock

from PIL import Image, ImageOps

import epaper
from epaper.vendors import importer
from support import BLACK, BLUE, GREEN, ORANGE, RED, WHITE, YELLOW, Case, coloured, indices, noise

STAND_IN = str(pathlib.Path(__file__).resolve().with_name("stand-in"))
importer.install(None)


class Attached(Case):
    def attach(self, name, rotation=0, fast_needs="nothing"):
        panel = next(each for each in epaper.panels(name) if each["name"] == name)
        self.size, self.rotation = (panel["width"], panel["height"]), rotation
        width, height = self.size[::-1] if rotation % 180 else self.size
        pathlib.Path("status.json").write_text(json.dumps([{
            "device": "/dev/dri/card7", "spi": "spi7.0", "panel": name, "inks": panel["inks"],
            "width": width, "height": height, "rotation": rotation, "fast_needs": fast_needs}]))
        patch = mock.patch.dict(os.environ, EPAPER_COMMAND=STAND_IN, PANEL=name,
                                ROTATION=str(rotation))
        patch.start()
        self.addCleanup(patch.stop)

    def calls(self):
        return pathlib.Path("calls").read_text().splitlines()

    def assert_glass(self, wanted, mode="full"):
        with Image.open("shown.png") as shown:
            self.assert_same(shown.rotate(-self.rotation, expand=True), wanted)
        self.assertIn(f"--mode={mode}", self.calls()[-1])


class Waveshare(Attached):
    def epd(self, module, **options):
        self.attach(module.lower().replace("_", "-"), **options)
        return importlib.import_module(f"waveshare_epd.{module}").EPD()

    def test_a_picture_lies_as_the_vendor_lays_it_however_the_panel_is_mounted(self):
        for module, turn, rotation in [("epd2in13_V4", 90, 0), ("epd2in13_V4", 90, 90),
                                       ("epd2in13_V2", -90, 180), ("epd7in5_V2", 90, 270)]:
            epd = self.epd(module, rotation=rotation)
            self.assertEqual((epd.init(), epd.width, epd.height), (0, *self.size))
            for size, degrees in [(self.size, 0), (self.size[::-1], turn)]:
                with self.subTest(module=module, rotation=rotation, size=size):
                    epd.display(epd.getbuffer(noise(size)))
                    self.assert_glass(noise(size).rotate(degrees, expand=True))

    def test_buffers_made_by_hand(self):
        for module, buffer, colour in [("epd2in13_V4", [0x00] * 4000, BLACK),
                                       ("epd2in13_V4", [~0x00] * 4000, WHITE),
                                       ("epd7in5_V2", bytes(48000), WHITE),
                                       ("epd2in13g", [0xaa] * 7750, YELLOW),
                                       ("epd4in0e", [0x55] * 120000, BLUE)]:
            self.epd(module).display(buffer)
            self.assert_glass(Image.new("RGB", self.size, colour))

    def test_clearing(self):
        for module, arguments, colour in [("epd2in13_V4", (0,), BLACK), ("epd7in5_V2", (), WHITE),
                                          ("epd2in7b", (0,), WHITE), ("epd2in13g", (), WHITE),
                                          ("epd5in65f", (0x44,), RED)]:
            self.epd(module).Clear(*arguments)
            self.assert_glass(Image.new("RGB", self.size, colour))

    def test_a_call_s_spelling_and_the_last_init_choose_the_refresh(self):
        epd = self.epd("epd2in13_V3")
        for seed, (update, call, mode) in enumerate([
            (epd.FULL_UPDATE, "displayPartial", "fast"), (0, "display_Partial", "fast"),
            (0, "display_1Gray", "fast"), (epd.lut_partial_update, "display", "fast"),
            (1, "displayPartBaseImage", "full"), (1, "display_Fast", "full"),
            (epd.lut_full_update, "display", "full"),
        ]):
            epd.init(update)
            getattr(epd, call)(epd.getbuffer(noise(self.size, seed=seed)))
            self.assert_glass(noise(self.size, seed=seed), mode)

    def test_a_panel_that_must_flash_says_so(self):
        epd = self.epd("epd2in13_V4", fast_needs="impossible")
        with self.assertLogs("epaper", "WARNING"):
            epd.displayPartial(epd.getbuffer(noise(self.size)))
        self.assert_glass(noise(self.size), "auto")

    def test_a_window_changes_only_its_own_bytes_even_in_a_later_program(self):
        epd = self.epd("epd2in7_V2", rotation=90)
        base, new, box = noise(self.size), noise(self.size, seed=2), (8, 20, 56, 40)
        wanted = base.copy()
        wanted.paste(new.crop(box), box)
        for buffer in (epd.getbuffer(new), new.crop(box).convert("1").tobytes()):
            epd.display_Base(epd.getbuffer(base))
            type(epd)().display_Partial(buffer, 10, 20, 50, 40)
            self.assert_glass(wanted, "fast")

    def test_the_second_plane_covers_the_first(self):
        for module, accent in [("epd2in13b_V4", RED), ("epd1in54c", YELLOW), ("epd7in5b_V2", RED)]:
            epd = self.epd(module)
            codes = indices(self.size, 4)
            epd.display(epd.getbuffer(coloured(codes, (WHITE, BLACK, WHITE, BLACK))),
                        ryimage=epd.getbuffer(coloured(codes, (WHITE, WHITE, BLACK, BLACK))))
            self.assert_glass(coloured(codes, (WHITE, BLACK, accent, accent)))

    def test_colours(self):
        inks = (BLACK, WHITE, RED, YELLOW, GREEN, BLUE, ORANGE)
        for module, count in [("epd2in13g", 4), ("epd4in0e", 6), ("epd5in65f", 7)]:
            epd = self.epd(module)
            self.assertEqual(Image.new("RGB", (1, 1), epd.YELLOW).getpixel((0, 0)), YELLOW)
            epd.display(epd.getbuffer(noise(self.size, inks[:count])))
            self.assert_glass(noise(self.size, inks[:count]))

    def test_greys(self):
        epd = self.epd("epd2in7_V2")
        epd.Init_4Gray()
        drawn = [(level,) * 3 for level in (epd.GRAY1, epd.GRAY2, epd.GRAY3, epd.GRAY4)]
        epd.display_4Gray(epd.getbuffer_4Gray(noise(self.size, drawn)))
        self.assert_glass(noise(self.size, [(level,) * 3 for level in (255, 170, 85, 0)]))

    def test_another_size_or_other_inks_are_refused(self):
        self.attach("epd2in13-v4")
        for module, wants in [("epd2in9_V2", "128x296"), ("epd2in13b_V4", "122x250 in .*red")]:
            with self.assertRaisesRegex(epaper.Error, f"{module} is for {wants}.*is epd2in13-v4"):
                importlib.import_module(f"waveshare_epd.{module}").EPD()
        importlib.import_module("waveshare_epd.epd2in13_V3").EPD()
        self.attach("inky-phat-yellow")
        importlib.import_module("waveshare_epd.epd2in13bc").EPD()

    def test_bad_calls_leave_the_glass_alone(self):
        epd = self.epd("epd2in13_V4")
        for cause, call in [
            ("is 10x10, but must be 122x250", lambda: epd.getbuffer(noise((10, 10)))),
            ("has 3 bytes", lambda: epd.display([1, 2, 3])),
            ("getbuffer", lambda: epd.display(noise(self.size))),
            ("window", lambda: epd.display_Partial(bytes(4000), 200, 0, 208, 8)),
            ("EPD.send_command is not available", lambda: epd.send_command(0x50)),
            ("lut import", lambda: epd.init([0x80, 0x60])),
        ]:
            self.assertRaisesRegex(epaper.Error, cause, call)
        self.assertFalse(hasattr(epd, "lut_GC"))
        self.assertFalse(os.path.exists("shown.png"))


class Inky(Attached):
    def auto(self, name):
        from inky.auto import auto
        self.attach(name)
        return auto()

    def test_a_phat_takes_codes_and_is_turned_clockwise(self):
        for name, colour, accent in [("inky-phat-red", "red", RED),
                                     ("inky-phat-ssd1608-yellow", "yellow", YELLOW),
                                     ("gdey037t03", "black", BLACK)]:
            board = self.auto(name)
            self.assertEqual((board.colour, board.resolution), (colour, self.size[::-1]))
            codes = indices(board.resolution, 3)
            board.set_image(codes)
            board.set_pixel(3, 1, board.RED)
            codes.putpixel((3, 1), 2)
            board.show()
            self.assert_glass(coloured(codes, (WHITE, BLACK, accent)).rotate(-90, expand=True))

    def test_flips_border_and_not_waiting(self):
        board = self.auto("inky-what-red")
        picture = noise(self.size, (BLACK, WHITE, RED))
        board.set_image(picture)
        board.set_border(board.RED)
        board.h_flip = True
        board.show(busy_wait=False)
        self.assert_glass(ImageOps.flip(picture))
        self.assertRegex("\n".join(self.calls()[-2:]), "^set .*border=red\nshow .*--no-wait")
        board.v_flip = True
        board.show()
        self.assert_glass(picture.rotate(180))

    def test_colour_boards_take_their_own_constants_and_pure_colours(self):
        for name, inks in [("inky-what-jd79668", "BLACK WHITE YELLOW RED"),
                           ("inky-impression-7in3-spectra6", "BLACK WHITE YELLOW RED BLUE GREEN"),
                           ("inky-impression-5in7-acep", "BLACK WHITE GREEN BLUE RED YELLOW")]:
            board = self.auto(name)
            colours = [globals()[ink] for ink in inks.split()]
            self.assertEqual([getattr(board, ink) for ink in inks.split()], [*range(len(colours))])
            for image in (indices(self.size, len(colours)), noise(self.size, colours)):
                board.set_image(image, saturation=0)
                board.show()
                self.assert_glass(noise(self.size, colours))

    def test_six_inks_take_the_controller_s_codes_a_pixel_at_a_time(self):
        from inky import inky_e673
        self.attach("inky-impression-7in3-spectra6")
        board, wanted = inky_e673.Inky(), Image.new("RGB", self.size)
        for x, (code, colour) in enumerate([(inky_e673.BLUE, BLUE), (inky_e673.GREEN, GREEN)]):
            board.set_pixel(x, 0, code)
            wanted.putpixel((x, 0), colour)
        board.show()
        self.assert_glass(wanted)

    def test_a_class_must_suit_the_panel(self):
        import inky
        self.attach("inky-phat-red")
        self.assertEqual(inky.InkyPHAT("red").WIDTH, 212)
        self.assertEqual(inky.auto().eeprom.get_color(), "red")
        for make in (lambda: inky.InkyPHAT("yellow"), lambda: inky.InkyWHAT("red"), inky.InkyE673):
            self.assertRaisesRegex(epaper.Error, "is for .* is inky-phat-red", make)
        with self.assertRaisesRegex(ImportError, "inky.mock is not available"):
            import inky.mock


class Run(Attached):
    def run_program(self, source, *words):
        os.makedirs("app/lib/waveshare_epd", exist_ok=True)
        pathlib.Path("app/lib/waveshare_epd/__init__.py").write_text("raise SystemExit('real')")
        pathlib.Path("app/beside.py").write_text("VALUE = 7")
        pathlib.Path("app/main.py").write_text(source)
        self.attach("epd2in13-v4")
        done = subprocess.run([sys.executable, "-m", "epaper.run", *words], capture_output=True,
                              text=True, check=False)
        return done.returncode, done.stdout + done.stderr

    def test_a_program_runs_as_itself_but_for_its_copy_of_the_library(self):
        source = """if __name__ == "__main__":
            import sys, beside
            sys.path.insert(0, "app/lib")
            import epd2in13_V4, lib.waveshare_epd.epd2in13_V4, waveshare_epd.epd2in13_V4
            epd2in13_V4.EPD().Clear(0)
            epd2in13_V4.epdconfig.module_exit(cleanup=True)
            print(beside.VALUE, sys.argv[1:])
            sys.exit(5)"""
        self.assertEqual(self.run_program(source, "app/main.py", "--device", "-h"),
                         (5, "7 ['--device', '-h']\n"))
        self.assert_glass(Image.new("RGB", self.size))

    def test_a_module_runs_on_the_chosen_device(self):
        source = "from inky import auto; print(auto().width)"
        self.assertEqual(self.run_program(source, "--device", "/dev/x", "-m", "app.main"),
                         (0, "250\n"))
        self.assertIn("--device=/dev/x", self.calls()[-1])

    def test_a_lacking_call_is_named_with_its_line(self):
        source = "from waveshare_epd import epdconfig\nepdconfig.digital_write(17, 0)"
        status, said = self.run_program(source, "app/main.py")
        self.assertEqual(status, 1)
        self.assertRegex(said, r"^epaper.run: .*main.py:2: .*digital_write is not available.*\n$")
        self.assertEqual(self.run_program("", "absent.py"),
                         (1, "epaper.run: absent.py: no such file\n"))
