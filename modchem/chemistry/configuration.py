"""From a path to a merged, resolved configuration, with every finding on the way."""

from __future__ import annotations

import dataclasses
import functools
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from modchem.chemistry.build import build_chemistry
from modchem.chemistry.model import Chemistry
from smconfig import folder, snapshot
from smconfig.definitions import Config
from smconfig.document import Document, open_document, the_config
from smconfig.errors import Place, Problem, SmconfigError, has_errors, in_reading_order
from smconfig.merged import Merged, brought_by_custom, merge_documents

Check = Callable[[Config, Chemistry], Iterable[Problem]]


@dataclass(frozen=True)
class Resolved:
    """A merge, the chemistry of its usable definitions, and every finding about it."""

    merged: Merged
    chemistry: Chemistry
    problems: tuple[Problem, ...]


@dataclass(frozen=True)
class Configuration:
    """A complete file, the custom file laid over it if any, and a further `check` to run."""

    standard: Document
    custom: Document | None = None
    check: Check | None = None

    @functools.cached_property
    def alone(self) -> Resolved:
        """The standard file on its own."""
        return self._resolve(None)

    @functools.cached_property
    def result(self) -> Resolved:
        """The standard file with the custom file laid over it."""
        return self.alone if self.custom is None else self._resolve(self.custom)

    @functools.cached_property
    def brought(self) -> tuple[Problem, ...]:
        """The findings that the custom file is to blame for."""
        if self.custom is None:
            return ()
        found = brought_by_custom(
            self.result.problems,
            self.alone.problems,
            self.result.merged.changes,
            self.standard.file,
        )
        return in_reading_order([*found, *_misnamed_twin(self.custom.file)])

    def usable_chemistry(self) -> Chemistry:
        """Errors raise, except those of a standard file, which its users may not edit."""
        is_standard = self.custom or folder.is_standard(self.standard.file)
        blocking = self.brought if is_standard else self.alone.problems
        if has_errors(blocking):
            raise SmconfigError(problem for problem in blocking if problem.severity == "error")
        left_out = tuple(problem for problem in self.result.problems if problem.severity == "error")
        return dataclasses.replace(self.result.chemistry, left_out=left_out)

    def _resolve(self, custom: Document | None) -> Resolved:
        merged = merge_documents(self.standard, custom)
        chemistry, problems = build_chemistry(merged.config)
        checked = self.check(merged.config, chemistry) if self.check else ()
        return Resolved(merged, chemistry, (*merged.problems, *problems, *checked))


def open_configuration(
    path: str | os.PathLike[str] | None, check: Check | None = None
) -> Configuration:
    """A folder's pair, a complete file, or a partial one over its neighbouring standard file."""
    given = Path(snapshot.STANDARD if path is None else path)
    if folder.is_folder(given):
        return open_pair(folder.standard_file(given), folder.custom_file(given), check)
    if given.name.lower() == folder.CUSTOM and folder.is_folder(given.parent):
        given = folder.custom_file(given.parent) or given
    return configuration_of(open_document(given), check)


def configuration_of(document: Document, check: Check | None = None) -> Configuration:
    """A complete file by itself, or a partial one over its neighbouring or the bundled standard."""
    if _is_complete(document):
        return Configuration(document, None, check)
    standard = folder.find(Path(document.file).parent, folder.STANDARD) or snapshot.STANDARD
    return Configuration(open_document(standard), document, check)


def open_pair(standard: Path, custom: Path | None, check: Check | None = None) -> Configuration:
    """A standard file, and the custom file to lay over it if there is one."""
    return Configuration(open_document(standard), open_document(custom) if custom else None, check)


def _is_complete(document: Document) -> bool:
    if folder.is_standard(document.file):
        return True
    if ".custom" in Path(document.file).name.lower():
        return False
    config = the_config(document.root)
    return config is not None and all(
        config.find(path) is not None for path in ("aminoAcids/aa", "elements/element")
    )


def _misnamed_twin(custom: str) -> list[Problem]:
    """Edits that went into ``smconfig.custom.xml.txt`` beside the real file would go unseen."""
    twin = folder.misnamed_custom_file(Path(custom).parent) if folder.is_custom(custom) else None
    if twin is None:
        return []
    return [Problem(Place(str(twin)), "warning", "misnamed", None, folder.MISNAMED_ADVICE)]
