# SPDX-License-Identifier: MIT
"""The stand-ins for vendors' libraries that epaper.run gives a program.

They choose each pixel's ink as the vendor's would, so that the program shows what it did before.
"""
