# SPDX-License-Identifier: MIT
"""The real driver. This runs in the rig's guest, which selftests/python/package.sh boots."""
import pathlib
import subprocess
import sys

from PIL import Image

import epaper
from support import BLACK, RED, WHITE, Case, noise


def rigctl(*words):
    subprocess.run(["rigctl", *words], check=True)


def glass(number=0):
    rigctl("-p", str(number), "glass", "glass.png")
    with Image.open("glass.png") as image:
        return image.copy()


class Display(Case):
    def test_a_turned_panel_with_three_inks(self):
        self.assertEqual([each.panel for each in epaper.attached()],
                         ["epd2in13-v4", "inky-phat-red"])
        with epaper.open("/dev/dri/card1") as display:
            self.assertEqual((display.size, display.inks), ((212, 104), ("black", "white", "red")))
            picture = noise(display.size, (BLACK, WHITE, RED))
            display.show(picture)
            self.assert_same(glass(1), picture.rotate(-90, expand=True))
            self.assert_same(display.screenshot(), picture)
        self.assertRaisesRegex(epaper.UsageError, "closed", display.clear)

    def test_a_path_with_options_shows_as_it_converts(self):
        Image.radial_gradient("L").save("disc.png")
        display = epaper.open()
        display.clear("black")
        self.assert_same(glass(), Image.new("1", display.size))
        display.show("disc.png", fit="cover", mode="fast")
        self.assert_same(glass(), epaper.convert("disc.png", display.panel, fit="cover"))
        self.assertEqual(display.status()["last_refresh"], "fast")
        display.redraw()
        self.assertEqual(display.status()["last_refresh"], "full")

    def test_settings_change_together_or_not_at_all(self):
        display = epaper.open()
        before = display.settings()
        display.set(fast_limit=3, temperature=21.5, greys=False)
        wanted = {**before, "fast_limit": 3, "temperature": 21.5}
        with self.assertRaisesRegex(epaper.UsageError, "full_percent.*0 to 100"):
            display.set(fast_limit=4, full_percent=101)
        self.assertEqual(display.settings(), wanted)
        display.set(**before)
        self.assertEqual(display.settings(), before)

    def test_not_waiting(self):
        display = epaper.open()
        picture = noise(display.size, seed=5)
        rigctl("fault", "hold")
        display.show(picture, wait=False, mode="full")
        self.assertTrue(display.busy)
        self.assertRaises(epaper.Timeout, display.wait, 0.05)
        rigctl("release")
        display.wait()
        self.assertFalse(display.busy)
        self.assert_same(glass(), picture)

    def test_a_fault_is_named_whether_waited_for_at_once_or_later(self):
        display = epaper.open()
        self.addCleanup(display.clear)
        self.addCleanup(rigctl, "heal")
        rigctl("fault", "no-panel")
        self.assertRaisesRegex(epaper.Error, "no panel answers", display.clear)
        display.clear("black", wait=False)
        self.assertRaisesRegex(epaper.Error, "no panel answers", display.wait)

    def test_vendors_programs_find_their_panels(self):
        wide, narrow = noise((250, 122), seed=8), noise((212, 104), (BLACK, WHITE, RED))
        wide.save("wide.png")
        narrow.save("narrow.png")
        pathlib.Path("program.py").write_text("""if True:
            from inky import InkyPHAT
            from PIL import Image
            from waveshare_epd import epd2in13_V4
            epd = epd2in13_V4.EPD()
            epd.init()
            epd.Clear()
            epd.displayPartial(epd.getbuffer(Image.open("wide.png")))
            epd.sleep()
            board = InkyPHAT("red")
            board.set_border(board.BLACK)
            board.set_image(Image.open("narrow.png"))
            board.show()""")
        subprocess.run([sys.executable, "-m", "epaper.run", "program.py"], check=True)
        self.assert_same(glass(0), wide.rotate(90, expand=True))
        self.assert_same(glass(1), narrow.rotate(-90, expand=True))
        first, second = (display.status() for display in epaper.attached())
        self.assertEqual((first["last_refresh"], second["border"]), ("fast", "black"))

    def test_vendors_programs_draw_where_the_settings_are_read_only(self):
        picture = noise((212, 104), (BLACK, WHITE, RED), seed=9)
        picture.save("picture.png")
        pathlib.Path("program.py").write_text("""if True:
            from inky import InkyPHAT
            from PIL import Image
            board = InkyPHAT("red")
            board.set_border(board.RED)
            board.set_image(Image.open("picture.png"))
            board.show()
            board.show()""")
        said = subprocess.check_output(
            ["unshare", "-m", "sh", "-ec", 'mount -o remount,bind,ro /sys; exec "$@"', "sh",
             sys.executable, "-m", "epaper.run", "program.py"], stderr=subprocess.STDOUT, text=True)
        self.assert_same(glass(1), picture.rotate(-90, expand=True))
        self.assertEqual((said.count("left out the border"), said.count("left out the mode")),
                         (1, 1))
