"""Write a new modification into a folder's custom file."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from modchem.admin.deltas import cycle_effects, effect_in_words, effect_of, in_words
from modchem.admin.edits.custom_file import CustomFile, Edit
from modchem.admin.edits.drafts import ModRequest
from modchem.admin.edits.pairs import pair_for
from modchem.admin.edits.sources import draft_for
from modchem.chemistry import Chemistry, Modification
from modchem.errors import ModchemError
from smconfig import edits, folder, intentions
from smconfig.errors import Place, Problem, SmconfigError

# With one of these findings no search can be right, so the definition is not written.
_SPOILING = ("label-balance", "same-cycles", "mix-sites", "mix-formulas", "mix-order")
_MOST_TWINS = 3


def add_mod(directory: Path, request: ModRequest, dry_run: bool = False) -> Edit:
    """Add what `request` asks for to the custom file in `directory`, unless this is a `dry_run`.

    Raises `ModchemError` if the request cannot be understood or its id is taken, and
    `SmconfigError` if the result would not merge. The file is then unchanged.
    """
    custom = CustomFile(directory)
    chemistry = custom.configuration.usable_chemistry()
    drafter = pair_for if request.heavy else draft_for
    draft = drafter(request, chemistry, folder.find(directory, folder.MISC))
    _refuse_taken_id(draft.id, custom)
    mark = [intentions.mark(request.intended)] if request.intended else []
    mods = [line for definition in draft.mods for line in (*mark, *definition)]
    document = edits.with_lines(custom.document, "elements", draft.elements)
    document = edits.with_lines(document, "modifications", mods)
    for node in document.definitions("mod")[-len(draft.mods) :]:
        _refuse_taken_id(node.get("id", ""), custom)
    after, warnings = custom.checked(document, "nothing was added")
    _refuse_spoiling(warnings, Place(document.file))
    mod = after.modification(draft.id)
    deltas = dict.fromkeys(entry.formula for entry in mod.sites)
    masses = " ".join(f"{delta.mono_mass:+.4f}" for delta in deltas if delta is not None)
    subject = f"{mod.id} {masses or f'({in_words(mod, after)})'}, from {draft.source}"
    notes = [*_twins(mod, chemistry, after), *draft.notes]
    if request.id and set("[]") & set(request.id):
        notes.append("an id with square brackets cannot be named inside a peptide.")
    backup = None if dry_run else custom.save(document)
    return Edit(subject, mod.place, [*draft.elements, *mods], warnings, notes, backup)


def _refuse_taken_id(mod_id: str, custom: CustomFile) -> None:
    merged = custom.configuration.result.merged
    for mod in merged.config.mods:
        if mod.id == mod_id:
            raise ModchemError(
                f'"{mod_id}" is defined here already (see modchem show); to add another, give --id',
                mod.place,
            )
    for change in merged.changes:
        if (change.kind, change.id, change.action) == ("mod", mod_id, "removed"):
            raise ModchemError(
                f'"{mod_id}" is a standard id that is removed here; to have it back, run '
                "remove-mod --restore, or else give --id",
                change.place,
            )


def _refuse_spoiling(warnings: list[Problem], place: Place) -> None:
    errors = []
    for found in warnings:
        if found.code in _SPOILING:
            message = (
                f"nothing was added: {found.message}. If it is right, add --intended {found.code}"
            )
            errors.append(Problem(place, "error", found.code, found.id, message))
    if errors:
        raise SmconfigError(errors)


def _twins(mod: Modification, before: Chemistry, after: Chemistry) -> Iterator[str]:
    """The definitions that already do on some site what `mod` does."""
    if mod.cycles:
        for other in before.modifications.values():
            if cycle_effects(other, before) == cycle_effects(mod, after):
                yield f'"{other.id}" is here already, and runs the same cycles.'
        return
    ours = effect_of(mod).items()
    others = [m for m in before.modifications.values() if not any(e.ref for e in m.sites)]
    twins = [(m, {s: d for s, d in effect_of(m).items() if (s, d) in ours}) for m in others]
    twins = sorted((twin for twin in twins if twin[1]), key=lambda twin: twin[0].hidden)
    for other, shared in twins[:_MOST_TWINS]:
        kind = f'type "{other.type}"' + (", hidden" if other.hidden else "")
        yield (
            f'"{other.id}" ({kind}) is here already, and also gives {effect_in_words(shared)}. '
            f"If that will do, {mod.id} is not needed."
        )
