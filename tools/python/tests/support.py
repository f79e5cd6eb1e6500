# SPDX-License-Identifier: MIT
"""A test case with a scratch folder, and pictures to compare."""
import os
import random
import tempfile
import unittest

from PIL import Image

BLACK, WHITE, RED, YELLOW = (0, 0, 0), (255, 255, 255), (255, 0, 0), (255, 255, 0)
GREEN, BLUE, ORANGE = (0, 255, 0), (0, 0, 255), (255, 128, 0)


def indices(size, count, seed=1):
    """A palette image without a palette, whose pixels are random below `count`."""
    values = random.Random(seed).randbytes(size[0] * size[1])
    return Image.frombytes("P", size, values.translate(bytes(i % count for i in range(256))))


def coloured(image, colours):
    image = image.copy()
    image.putpalette([part for colour in colours for part in colour])
    return image.convert("RGB")


def noise(size, colours=(BLACK, WHITE), seed=1):
    return coloured(indices(size, len(colours), seed), colours)


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def assert_same(self, image, wanted):
        self.assertEqual(image.size, wanted.size)
        self.assertTrue(image.convert("RGB").tobytes() == wanted.convert("RGB").tobytes(),
                        "the pictures differ")
