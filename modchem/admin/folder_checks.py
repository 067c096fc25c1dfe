"""Check a configuration, mend its unambiguous slips, and merge a folder."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from modchem.admin.chemistry_checks import chemistry_problems
from modchem.chemistry.configuration import Configuration, open_configuration, open_pair
from modchem.files.outputs import refuse_overwriting
from smconfig import folder
from smconfig.atomic import replacing
from smconfig.document import Document, read_bytes
from smconfig.errors import Problem, SmconfigError, has_errors, in_reading_order


@dataclass(frozen=True)
class Findings:
    """`editable` is the file that its user may change, if the check covered one."""

    problems: tuple[Problem, ...]
    editable: Document | None = None

    @property
    def slips(self) -> tuple[Problem, ...]:
        return self.editable.slips if self.editable else ()

    def passes(self, strict: bool) -> bool:
        return not (has_errors(self.problems) or self.slips or (strict and self.problems))


def check(path: Path) -> Findings:
    """A folder's two files, a complete file, or just what a custom file brings."""
    try:
        configuration = open_configuration(path, chemistry_problems)
    except SmconfigError as error:
        return Findings(error.problems)
    standard, custom = configuration.standard, configuration.custom
    own = in_reading_order(configuration.alone.problems) if path.is_dir() or not custom else ()
    editable = custom or (None if folder.is_standard(standard.file) else standard)
    return Findings((*own, *configuration.brought), editable)


def mend(document: Document) -> Path:
    """Save the mended text over the file, after a backup under a new name, which is returned."""
    names = (f"{document.file}.bak{number or ''}" for number in itertools.count())
    backup = next(path for path in map(Path, names) if not path.exists())
    with replacing(document.file) as stream:
        stream.write(document.mended_encoding.encode_xml(document.mended))
        stream.flush()
        with replacing(backup) as copy:
            copy.write(read_bytes(document.file))
    return backup


def prepare_merge(directory: Path, standard: Path | None, custom: Path | None) -> Configuration:
    """The checked merge. Errors that the custom file brings raise, with its warnings."""
    standard = standard or folder.standard_file(directory)
    configuration = open_pair(standard, custom or folder.custom_file(directory), chemistry_problems)
    if has_errors(configuration.brought):
        raise SmconfigError(configuration.brought)
    return configuration


def check_targets(targets: Iterable[Path], configuration: Configuration) -> None:
    """No output may be an input, another output, or any folder's source file."""
    taken = [Path(d.file) for d in (configuration.standard, configuration.custom) if d]
    for target in targets:
        sources = (folder.STANDARD, folder.CUSTOM, folder.MISC)
        is_source = target.name.lower() in sources
        refuse_overwriting(target, [target] if is_source else taken)
        taken.append(target)


def write_together(outputs: dict[Path, bytes]) -> None:
    """Write every file before replacing any, so that a full disk changes none."""
    with contextlib.ExitStack() as stack:
        for path, content in outputs.items():
            stream = stack.enter_context(replacing(path))
            stream.write(content)
            stream.flush()
