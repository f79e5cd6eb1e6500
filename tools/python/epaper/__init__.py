# SPDX-License-Identifier: MIT
"""Pictures on e-paper panels, through the command `epaper` and the epaper_drm driver.

    with epaper.open() as display:
        display.show("photo.jpg", fit="cover")
"""
from .display import Display, attached, open
from .errors import Error, Timeout, Unsupported, UsageError
from .pictures import Picture, convert, panels

__version__ = "1.2.0"
__all__ = ["Display", "Error", "Picture", "Timeout", "Unsupported", "UsageError", "attached",
           "convert", "open", "panels"]
