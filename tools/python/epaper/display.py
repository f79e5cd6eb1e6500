# SPDX-License-Identifier: MIT
"""An attached panel."""
from __future__ import annotations

import json
import pathlib
import re
import select
import time
from typing import TYPE_CHECKING, Any

from . import command, pictures
from .errors import Error, Timeout, UsageError
from .pictures import Path, Picture

if TYPE_CHECKING:
    from PIL.Image import Image


def _setting(text: str) -> int | float | str:
    if re.fullmatch(r"-?\d+", text):
        return int(text)
    return float(text) if re.fullmatch(r"-?\d+\.\d+", text) else text


class Display:
    """What open() returns. It holds the panel only while it draws, so others may draw too."""

    def __init__(self, status: dict[str, Any]) -> None:
        self.device: str = status["device"]
        self.panel: str = status["panel"]
        self.width: int = status["width"]
        self.height: int = status["height"]
        self.size = (self.width, self.height)
        self.rotation: int = status["rotation"]
        self.inks: tuple[str, ...] = tuple(status["inks"])
        self._sysfs = pathlib.Path("/sys/bus/spi/devices", status["spi"], "epaper")
        self._is_closed = False

    def __repr__(self) -> str:
        return f"<epaper.Display {self.panel}, {self.width}x{self.height}, at {self.device}>"

    def __enter__(self) -> Display:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """The picture stays, and a refresh that is under way goes on."""
        self._is_closed = True

    def show(self, picture: Picture, *, wait: bool = True, **options: object) -> None:
        """Shows a picture, with the options of `epaper show`, such as fit="cover"."""
        pictures.run_on(picture, "show", *self._options(no_wait=not wait, **options))

    def clear(self, ink: str = "white", *, wait: bool = True, **options: object) -> None:
        """Fills the glass with one ink."""
        command.run("clear", *self._options(ink=ink, no_wait=not wait, **options))

    def redraw(self, *, wait: bool = True) -> None:
        """Gives the picture a full refresh, which removes ghosts."""
        command.run("set", *self._options(no_wait=not wait), "redraw")

    def screenshot(self) -> Image:
        """The last picture that reached the glass, whoever drew it."""
        return pictures.decode(command.run("screenshot", *self._options(output="-")))

    def status(self) -> dict[str, Any]:
        """The state, counters and facts of `epaper status --json`."""
        return dict(json.loads(command.run("status", *self._options(json=True)))[0])

    def settings(self) -> dict[str, int | float | str]:
        """Every setting, in the form that set() takes."""
        listing = command.run("set", *self._options()).decode()
        return {name: _setting(text) for name, text in re.findall(r"(?m)^(\w+)=([^\s#]*)", listing)}

    def set(self, *, wait: bool = True, **settings: object) -> None:
        """Changes settings, as in set(fast_limit=5): all of them, or none if one is refused."""
        words = [f"{name}={('off', 'on')[value] if isinstance(value, bool) else value}"
                 for name, value in settings.items()]
        command.run("set", *self._options(no_wait=not wait), "--", *words)

    @property
    def busy(self) -> bool:
        """Whether a picture is still on its way to the glass. Raises Error if it has failed."""
        return not self._has_shown(self._counter("frame_queued"))

    def wait(self, timeout: float | None = None) -> None:
        """Returns when the newest picture is on the glass. The timeout is in seconds."""
        frame = self._counter("frame_queued")
        end = None if timeout is None else time.monotonic() + timeout
        try:
            state = (self._sysfs / "state").open("rb", buffering=0)
        except OSError as error:
            raise self._gone() from error
        with state:
            changes = select.poll()
            changes.register(state, select.POLLPRI)
            while True:
                try:
                    # Reading arms the poll, so it comes before the checks.
                    state.seek(0)
                    state.read()
                except OSError as error:
                    raise self._gone() from error
                if self._has_shown(frame):
                    return
                left = None if end is None else end - time.monotonic()
                if left is not None and left <= 0:
                    raise Timeout(f"{self.device}: the refresh has not ended after {timeout:g} s")
                changes.poll(None if left is None else min(left, 3600) * 1000)

    def _has_shown(self, frame: int) -> bool:
        if self._counter("frame_shown") >= frame:
            return True
        if self._counter("frame_failed") >= frame:
            report = command.run("status", *self._options()).decode()
            # Without that line, a retry has just succeeded.
            if cause := re.search(r"(?m)^ +error +(.*)", report):
                raise Error(f"{self.device}: {cause[1]}")
        return False

    def _counter(self, name: str) -> int:
        self._require_open()
        try:
            return int((self._sysfs / name).read_text())
        except OSError as error:
            raise self._gone() from error

    def _gone(self) -> Error:
        return Error(f"{self.device}: the panel has gone")

    def _require_open(self) -> None:
        if self._is_closed:
            raise UsageError("the display is closed")

    def _options(self, **options: object) -> list[str]:
        self._require_open()
        if "device" in options:
            raise UsageError("the device is chosen in epaper.open()")
        return command.options({"device": self.device, **options})


def attached(device: Path | None = None) -> list[Display]:
    """Every attached panel, or the one at that node. Raises Error if there is none."""
    report = command.run("status", "--json", *command.options({"device": device}))
    return [Display(status) for status in json.loads(report)]


def open(device: Path | None = None) -> Display:
    """The first panel, or the one at a node such as /dev/epaper/spi0.1."""
    return attached(device)[0]
