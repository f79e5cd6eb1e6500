# SPDX-License-Identifier: MIT
"""Calls of the command `epaper`. It alone knows the options, so this checks none of them."""
from __future__ import annotations

import logging
import os
import shutil
import subprocess
from collections.abc import Mapping

from .errors import Error, UsageError

_log = logging.getLogger("epaper")
_left_out: set[str] = set()


def _find() -> str:
    if chosen := os.environ.get("EPAPER_COMMAND"):
        return chosen
    # Cron's path lacks the folder into which `make install` puts it.
    found = shutil.which("epaper") or shutil.which("epaper", path="/usr/local/bin:/usr/bin")
    if not found:
        raise Error("the command 'epaper' is not installed: run 'sudo make install' in "
                    "epaper-drm, or install the package epaper-tools")
    return found


def _spell(name: str, value: object) -> str:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if not isinstance(value, (tuple, list)):
        return str(value)
    if name not in ("background", "map"):
        return ",".join(map(str, value))
    if len(value) != 3 or not all(isinstance(part, int) and 0 <= part <= 255 for part in value):
        raise UsageError(f"{name}: {value} is not red, green and blue from 0 to 255")
    return "#" + bytes(value).hex()


def options(keywords: Mapping[str, object]) -> list[str]:
    """Spells keywords as options: dot_gain=50 is --dot-gain=50, and invert=True is --invert."""
    words = []
    for name, value in keywords.items():
        if value is None or value is False:
            continue
        option = "--" + name.replace("_", "-")
        if isinstance(value, Mapping):
            words += [f"{option}={_spell(name, key)}={_spell(name, part)}"
                      for key, part in value.items()]
            continue
        text = _spell(name, value)
        if not text:
            raise UsageError(f"{name} is empty")
        words.append(option if value is True else f"{option}={text}")
    return words


def run(*words: str, feed: bytes = b"") -> bytes:
    """Returns the command's output, and raises its complaint."""
    command = _find()
    try:
        done = subprocess.run([command, *words], input=feed, capture_output=True, check=False)
    except OSError as error:
        raise Error(f"cannot run {command}: {error.strerror}") from None
    except ValueError as error:
        raise UsageError(f"an argument of 'epaper {words[0]}': {error}") from None

    said = [line.removeprefix("epaper: ") for line in os.fsdecode(done.stderr).splitlines()]
    if done.returncode != 0:
        cause = "\n".join(said) or f"'epaper {words[0]}' ended with status {done.returncode}"
        raise (UsageError if done.returncode == 2 else Error)(cause)
    for line in said:
        # What a container cannot do, it cannot do at each picture.
        is_news = not line.startswith("note: ") and line not in _left_out
        if line.startswith("left out "):
            _left_out.add(line)
        _log.log(logging.WARNING if is_news else logging.INFO, "%s", line)
    return done.stdout
