# SPDX-License-Identifier: MIT
"""Runs twin-check on many pairs of traces, reading each trace once.

usage: twins.py TWIN-CHECK PAIRS

PAIRS has a line for each pair: our trace, a tab, and theirs.
"""
import functools
import importlib.machinery
import sys
import types
from pathlib import Path

sys.dont_write_bytecode = True
twin = types.ModuleType("twin")
twin.__file__ = sys.argv[1]
importlib.machinery.SourceFileLoader("twin", sys.argv[1]).exec_module(twin)
twin.read = functools.cache(twin.read)

for line in Path(sys.argv[2]).read_text().splitlines():
    ours, theirs = map(Path, line.split("\t"))
    for difference in twin.differences(ours, theirs.resolve()):
        print(f"{ours.stem}: {difference}")
