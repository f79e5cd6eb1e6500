# SPDX-License-Identifier: MIT
"""Runs a program written for waveshare_epd or inky, unmodified, on the epaper_drm driver."""
from __future__ import annotations

import argparse
import os
import runpy
import sys
import traceback

from .errors import Error


def _parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m epaper.run", description=__doc__)
    parser.add_argument("--device", metavar="PATH",
                        help="the panel's node (default: the first that suits the program)")
    parser.add_argument("-m", dest="is_module", action="store_true",
                        help="PROGRAM is the name of a module")
    parser.add_argument("words", nargs=argparse.REMAINDER, metavar="PROGRAM [ARGUMENT ...]")
    arguments = parser.parse_args()
    if not arguments.words:
        parser.error("name the program to run")
    if not arguments.is_module and not os.path.exists(arguments.words[0]):
        parser.exit(1, f"epaper.run: {arguments.words[0]}: no such file\n")
    return arguments


def _place(error: Error) -> str:
    """The program's own line that led to it."""
    ours = (os.path.dirname(__file__) + os.sep, "<frozen ", runpy.__file__)
    places = [f"{frame.filename}:{frame.lineno}: "
              for frame in traceback.extract_tb(error.__traceback__)
              if not frame.filename.startswith(ours)]
    return places[-1] if places else ""


def main() -> None:
    arguments = _parse()
    try:
        from .vendors import importer
    except ModuleNotFoundError as error:
        if error.name != "PIL":
            raise
        sys.exit("epaper.run: this needs Pillow: install python3-pil, or Pillow with pip")

    importer.install(arguments.device)
    sys.argv = arguments.words
    program = arguments.words[0]
    try:
        if arguments.is_module:
            runpy.run_module(program, run_name="__main__", alter_sys=True)
            return
        # As for `python3 program.py`, its own folder takes the place of the current one.
        has_current = not sys.flags.isolated and not getattr(sys.flags, "safe_path", False)
        sys.path[:has_current] = [os.path.dirname(os.path.realpath(program))]
        runpy.run_path(os.path.abspath(program), run_name="__main__")
    except Error as error:
        sys.exit(f"epaper.run: {_place(error)}{error}")


if __name__ == "__main__":
    main()
