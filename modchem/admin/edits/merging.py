"""Merge a folder's two files, and mend the slips that have one right spelling."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable
from pathlib import Path

from modchem.admin.checks.definitions import chemistry_problems
from modchem.admin.checks.findings import Findings, review
from modchem.admin.edits.backups import replace_with_backup
from modchem.chemistry.configuration import Configuration, open_pair
from modchem.files.outputs import refuse_overwriting
from smconfig import folder
from smconfig.atomic import replacing
from smconfig.errors import SmconfigError, has_errors
from smconfig.repairs import apply_repairs


def mend(findings: Findings) -> Path:
    """Make the repairs of `findings` in its editable file, and return the backup's path.

    Raises `SmconfigError` if the file cannot be written; it is then unchanged.
    """
    document = findings.editable
    assert document is not None
    text = apply_repairs(document.source.text, findings.repairs, for_saving=True)
    return replace_with_backup(document, document.mended_encoding.encode_xml(text))


def prepare_merge(directory: Path, standard: Path | None, custom: Path | None) -> Configuration:
    """The checked merge of `standard` and `custom`, which default to the files in `directory`.

    Raises `SmconfigError`, with the warnings too, if the custom file brings errors.
    """
    standard = standard or folder.standard_file(directory)
    configuration = open_pair(standard, custom or folder.custom_file(directory), chemistry_problems)
    if has_errors(configuration.brought):
        raise SmconfigError(review(configuration).problems)
    return configuration


def check_targets(targets: Iterable[Path], configuration: Configuration) -> None:
    """Raise `ModchemError` if one of `targets` is an input, another target, or a source file."""
    taken = [Path(d.file) for d in (configuration.standard, configuration.custom) if d]
    for target in targets:
        sources = (folder.STANDARD, folder.CUSTOM, folder.MISC)
        is_source = target.name.lower() in sources
        refuse_overwriting(target, [target] if is_source else taken)
        taken.append(target)


def write_together(outputs: dict[Path, bytes]) -> None:
    """Write every file of `outputs` before replacing any, so that a full disk changes none."""
    with contextlib.ExitStack() as stack:
        for path, content in outputs.items():
            stream = stack.enter_context(replacing(path))
            stream.write(content)
            stream.flush()
