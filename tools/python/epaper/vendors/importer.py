# SPDX-License-Identifier: MIT
"""Answers a program's imports of vendors' modules, ahead of any real ones on its path."""
from __future__ import annotations

import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, NoReturn

from . import inky, waveshare
from .glass import Glass, lacking


def _fill(module: ModuleType, members: dict[str, Any]) -> ModuleType:
    def refuse(name: str) -> NoReturn:
        raise lacking(f"{module.__name__}.{name}")

    vars(module).update(members, __all__=list(members), __getattr__=refuse)
    return module


def _members(name: str) -> dict[str, Any] | None:
    """What a module holds, or None if it is no vendor's."""
    parent, _, last = name.rpartition(".")
    # Programs keep copies of Waveshare's package, or of single files, in folders of their own.
    in_waveshare = parent.rpartition(".")[2] == "waveshare_epd"
    if last == "waveshare_epd" or name == "inky":
        return {}
    if last == "epdconfig" and (in_waveshare or not parent):
        return waveshare.EPDCONFIG
    if members := waveshare.module(last):
        return {**members, "epdconfig": _fill(ModuleType("epdconfig"), waveshare.EPDCONFIG)}
    if in_waveshare:
        raise ImportError(f"{name}: no panel of this name is supported; see 'epaper panels'")
    if parent == "inky":
        raise ImportError(str(lacking(name)))
    return None


class _Importer:
    def find_spec(self, name: str, path: Sequence[str] | None = None,
                  target: ModuleType | None = None) -> ModuleSpec | None:
        members = _members(name)
        if members is None:
            return None
        loader: Any = self
        return ModuleSpec(name, loader, loader_state=members, is_package=not members)

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__
        members = dict(module.__spec__.loader_state)
        if module.__name__ == "inky":
            # All at once, or a later import of inky.auto would replace the function of that name.
            for name, inner in inky.MODULES.items():
                members[name] = _fill(ModuleType(f"inky.{name}"), inner)
                sys.modules[f"inky.{name}"] = members[name]
            members.update(inky.PACKAGE)
        _fill(module, members)


def install(device: str | None) -> None:
    Glass.device = device
    sys.meta_path.insert(0, _Importer())
