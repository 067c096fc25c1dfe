"""Names of labelled amino acids, such as ``Lys8+Arg10``, and the ready-made mixes for them."""

from __future__ import annotations

import re

from modchem.admin.deltas import cycle_effects, in_words
from modchem.assignment import assign
from modchem.chemistry import Chemistry, Formula, Site, default_chemistry
from modchem.search.atoms import is_isotope_label

_LABEL = r"([A-Za-z]{1,3})-?(\d{1,2})"
_LABELS = re.compile(rf"(?i:SILAC)?(?:[\s+,;/_-]*{_LABEL})+")


def amino_acid_labels(name: str) -> dict[Site, Formula]:
    """The label of each residue in `name`; empty unless it is a list of such labels.

    >>> {str(site): round(f.mono_mass) for site, f in amino_acid_labels("Lys8+Arg10").items()}
    {'K': 8, 'R': 10}
    """
    if len(name) > 100 or not _LABELS.fullmatch(name.strip()):
        return {}
    labels: dict[Site, Formula] = {}
    for residue, shift in re.findall(_LABEL, re.sub("(?i)SILAC", "", name)):
        found = assign(residue + shift)
        if not found.formula or not is_isotope_label(found.formula) or len(found.sites) != 1:
            return {}
        if found.sites[0] in labels:
            return {}
        labels[found.sites[0]] = found.formula
    return labels


def silac_offer(name: str, labels: dict[Site, Formula], chemistry: Chemistry) -> str:
    """What to tell someone who asked for `name`: the mixes with these `labels`, or else all."""
    bundled = default_chemistry()
    mixes = [mod for mod in bundled.modifications.values() if mod.deq_type == "SILAC"]
    fitting = [mix for mix in mixes if labels and labels in cycle_effects(mix, bundled)]
    lines = [f'"{name}" is not one modification: SILAC needs a mix of searches. Ready-made ones:']
    for mix in fitting or mixes:
        here = ", which is defined here already" if mix.id in chemistry.modifications else ""
        lines.append(f"    {mix.id} ({in_words(mix, bundled)}){here}")
    example = name if labels else "Lys8+Arg10"
    lines.append(
        f'  Give add-mod one of these ids, or make your own: add-mod NAME --heavy "{example}"'
    )
    return "\n".join(lines)
