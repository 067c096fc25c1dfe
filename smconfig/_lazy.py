"""Package attributes that are imported on first use, so that starting up stays cheap."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable
from pathlib import Path


def lazy_attributes(
    package: str, file: str
) -> tuple[list[str], Callable[[str], object], Callable[[], list[str]]]:
    """A package's ``__all__``, ``__getattr__`` and ``__dir__``.

    Its names are listed only in the ``__init__.pyi`` beside its `file`, which type checkers read
    too. Its own modules, such as ``modchem.ontology``, are imported on first use as well.
    """
    stub = Path(file).with_suffix(".pyi").read_text(encoding="utf-8")
    imports = [line.split() for line in stub.splitlines() if line.startswith("from ")]
    homes = {name: module for _from, module, _import, name, _as, _alias in imports}

    def fetch(name: str) -> object:
        if name not in homes:
            return _submodule(package, name)
        value = getattr(importlib.import_module(homes[name]), name)
        setattr(sys.modules[package], name, value)
        return value

    return sorted(homes), fetch, lambda: sorted(homes)


def _submodule(package: str, name: str) -> object:
    if name.isidentifier() and not name.startswith("_"):  # ``__main__`` is no attribute
        try:
            return importlib.import_module(f"{package}.{name}")
        except ModuleNotFoundError as error:
            if error.name != f"{package}.{name}":
                raise  # the module is there, but something that it needs is not
    raise AttributeError(f"module {package!r} has no attribute {name!r}")
