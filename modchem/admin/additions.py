"""Write a new modification into a folder's custom file."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from modchem.admin.chemistry_checks import chemistry_problems
from modchem.admin.drafts import Draft, Request
from modchem.admin.sources import draft_for
from modchem.chemistry import Modification
from modchem.chemistry.configuration import Configuration
from modchem.errors import ModchemError
from smconfig import folder, snapshot
from smconfig.atomic import replacing
from smconfig.document import open_document, parse_document, read_bytes
from smconfig.edits import with_definitions
from smconfig.errors import Place, Problem, SmconfigError, has_errors


@dataclass(frozen=True)
class Addition:
    draft: Draft
    mod: Modification
    warnings: tuple[Problem, ...]


def add_mod(directory: Path, request: Request, dry_run: bool = False) -> Addition:
    """The file is replaced only if the result merges without errors."""
    standard = open_document(folder.standard_file(directory))
    existing = folder.custom_file(directory)
    path = existing or directory / folder.CUSTOM
    data = read_bytes(existing or snapshot.DATA / folder.EMPTY)
    document = parse_document(data, str(path))
    chemistry = Configuration(standard, document).usable_chemistry()
    draft = draft_for(request, chemistry, folder.find(directory, folder.MISC))
    if taken := chemistry.modifications.get(draft.id):
        raise ModchemError(
            f'"{draft.id}" is defined here already (see modchem show); to add another, give --id',
            taken.place,
        )
    data = with_definitions(
        document, data, {"elements": draft.elements, "modifications": draft.mods}
    )
    after = Configuration(standard, parse_document(data, str(path)), chemistry_problems)
    if has_errors(after.brought):
        raise SmconfigError(
            Problem(Place(str(path)), p.severity, p.code, p.id, f"nothing was added: {p.message}")
            for p in after.brought
            if p.severity == "error"
        )
    mod = after.result.chemistry.modification(draft.id)
    if not dry_run:
        with replacing(path) as stream:
            stream.write(data)
    return Addition(draft, mod, tuple(p for p in after.brought if p.id == draft.id))
