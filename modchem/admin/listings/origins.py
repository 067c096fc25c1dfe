"""Which definitions are the laboratory's own."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from modchem.chemistry import Chemistry
from smconfig import folder

if TYPE_CHECKING:
    from modchem.chemistry.configuration import Configuration

#: The origins that make a definition the laboratory's own, by what the custom file does.
BY_ACTION = {"added": "custom", "replaced": "overridden"}
OWN = tuple(BY_ACTION.values())


@dataclass(frozen=True)
class Listed:
    """A `chemistry`, the `path` that it was read from, and where each definition comes from.

    ``custom`` is new in the custom file, and ``overridden`` replaces a standard definition. `own`
    has those two, by kind and id. All others are ``standard``, or ``merged`` if the configuration
    `is_merged`: ``smconfig.xml`` no longer says what came from where.
    """

    chemistry: Chemistry
    path: str | None = None
    own: Mapping[tuple[str, str], str] = field(default_factory=dict)
    is_merged: bool = False

    def origin(self, kind: str, key: str) -> str:
        """The origin of the ``mod``, ``mode`` or ``element`` whose id or symbol is `key`."""
        return self.own.get((kind, key), "merged" if self.is_merged else "standard")


def listed_from(configuration: Configuration, path: str | None = None) -> Listed:
    """`configuration` with its origins. Raises `SmconfigError` if it has errors.

    A standard definition that the custom file only hides, or copies to move it, stays standard.
    """
    from modchem.admin.checks.custom_changes import custom_changes

    own = {
        (change.kind, change.id): BY_ACTION[change.action]
        for change in custom_changes(configuration)
        if change.action in BY_ACTION
    }
    is_merged = Path(configuration.standard.file).name.lower() == folder.MERGED
    return Listed(configuration.usable_chemistry(), path, own, is_merged)
