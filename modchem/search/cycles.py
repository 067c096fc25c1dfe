"""Turn a choice of fixed and variable modifications into search cycles."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from modchem.chemistry import chosen_chemistry
from modchem.chemistry.frozen import FrozenMap
from modchem.chemistry.model import Chemistry, Modification
from modchem.chemistry.sites import C_TERM, N_TERM, Site, Terminus
from modchem.errors import ModchemError, ParseError
from modchem.limits import MAX_SEARCHED_LENGTH
from modchem.search import markers
from modchem.search.forms import Form, form_of
from modchem.search.markers import MarkerPeak, MarkerScore, Precursor
from modchem.search.mods import SearchMod
from modchem.search.search import Search
from modchem.search.specs import configured_mods, each_cycle, refuse_clashing_definitions
from modchem.search.stacking import stacking_of
from smconfig.spelling import suggestion

# An id in brackets, which may have a pair of its own: K[Xlink:DSS[156]].
_TAG = r"\[((?:[^\[\]]|\[[^\[\]]*\])+)\]"
_PEPTIDE = re.compile(rf"(\^?)(?:{_TAG}-)?(.*?)(?:-{_TAG})?(\$?)", re.S)
_RESIDUE = re.compile(rf"([A-Za-z])(?:{_TAG})?")


@dataclass(frozen=True, repr=False)
class Variant:
    """A peptide with one substitution, as `SearchCycle.variants` finds it.

    Attributes:
        peptide: The whole peptide after the substitution.
        position: The residue concerned, counted from 1.
        original: What stood there; empty for a modification of a terminus.
        replacement: What stands there now.
        mass: The new neutral mass, in Da.
        shift: The change in mass, or None where the original has no mass (X, Z).
    """

    peptide: str
    position: int
    original: str
    replacement: str
    mass: float
    shift: float | None

    def __repr__(self) -> str:
        shift = "" if self.shift is None else f" ({self.shift:+.4f})"
        return f"<Variant {self.peptide} {self.mass:.4f}{shift}>"


@dataclass(frozen=True, repr=False)
class SearchCycle:
    """The mass table of one Spectrum Mill search. `search_cycles` makes them.

    Peptides are written as Spectrum Mill prints them: a lower-case letter carries its variable
    modification. Where a residue has several, name it: ``K[LysAcetyl]``, ``[Acetyl]-AS``.
    A leading ``^`` or trailing ``$`` marks the protein's terminus. Every method raises
    `ModchemError` for a peptide that this search could not find.

    Attributes:
        number: Which of the search's cycles this is, counted from 1.
        fixed: The ids of its fixed modifications.
        residues: Each letter's `Form`, which is the residue with its fixed modifications.
        n_term, c_term: The forms of the peptide's termini.
        conditional: Fixed forms that need a protein's terminus, or a certain residue at a terminus.
        variable: The forms that the variable modifications make.
        average: Whether masses are average ones, not monoisotopic.
        chemistry: The configuration that it came from.
        notes: A sentence on each form whose mass no molecule has, because it ignores a label.

    >>> (cycle,) = search_cycles(["carbamidomethylation"], ["Oxidized-Methionine"])
    >>> cycle
    <SearchCycle 1: fixed carbamidomethylation; variable Oxidized-Methionine>
    """

    number: int
    fixed: tuple[str, ...]
    residues: Mapping[str, Form]
    n_term: Form
    c_term: Form
    conditional: tuple[Form, ...]
    variable: tuple[Form, ...]
    average: bool
    chemistry: Chemistry
    notes: tuple[str, ...] = ()

    def mass(self, peptide: str) -> float:
        """The neutral mass of `peptide` in this cycle, in Da.

        >>> (cycle,) = search_cycles(["carbamidomethylation"], ["Oxidized-Methionine"])
        >>> round(cycle.mass("AmCK"), 4)
        524.2087
        """
        return math.fsum(
            form.formula.mass(self.average) for form in _CyclePeptide(self, peptide).forms()
        )

    def marker_ions(
        self, peptide: str, precursor_mz: float, charge: int = 1, *, hi_cid: bool = False
    ) -> tuple[MarkerPeak, ...]:
        """The marker peaks to expect from a peptide, in order of m/z.

        Args:
            peptide: The peptide, written as this class describes.
            precursor_mz: The precursor's m/z, from which neutral losses are taken.
            charge: The precursor's charge, 1 or more.
            hi_cid: Include the peaks that only high-energy CID gives.

        >>> search_cycles()[0].marker_ions("GF", 223.1)
        (<MarkerPeak F at m/z 120.0808>,)
        """
        if charge < 1:
            raise ModchemError(f"the precursor's charge must be 1 or more, not {charge}")
        precursor = Precursor(precursor_mz, charge, hi_cid, self.average)
        return markers.expected_peaks(
            _CyclePeptide(self, peptide).forms(), precursor, self.chemistry
        )

    def score_markers(
        self,
        peptide: str,
        precursor_mz: float,
        charge: int = 1,
        *,
        peaks: Iterable[float],
        tolerance: float = 0.02,
        hi_cid: bool = False,
    ) -> MarkerScore:
        """Score a spectrum for the marker peaks of a peptide.

        The markers for one set of residues count once: their best bonus if any of them is found,
        and otherwise their worst penalty.

        Args:
            peptide, precursor_mz, charge, hi_cid: As for `marker_ions`.
            peaks: The m/z of each observed peak.
            tolerance: How far a peak may lie from a marker, in m/z.

        >>> search_cycles()[0].score_markers("GF", 223.1, peaks=[120.08])
        <MarkerScore 1: found F; missed none>
        """
        expected = self.marker_ions(peptide, precursor_mz, charge, hi_cid=hi_cid)
        return markers.score_peaks(expected, peaks, tolerance)

    def variants(
        self, peptide: str, mode: str, *, window: tuple[float, float] | None = None
    ) -> list[Variant]:
        """Every peptide that differs from `peptide` by one substitution or variable modification.

        Args:
            peptide: The database's peptide.
            mode: The id of the homology mode that says which substitutions are allowed.
            window: The lowest and highest mass shift to keep, in Da. By default all are kept.

        Raises:
            ModchemError: No homology mode has that id.

        >>> search_cycles()[0].variants("GK", "homology", window=(14, 15))
        [<Variant AK 217.1426 (+14.0157)>]
        """
        if mode not in self.chemistry.homology:
            advice = suggestion(mode, self.chemistry.homology) or " See modchem list-homology."
            raise ModchemError(f'no homology mode has the id "{mode}".{advice}')
        found = _CyclePeptide(self, peptide).variants(mode)
        low, high = window or (-math.inf, math.inf)
        return [v for v in found if v.shift is None or low <= v.shift <= high]

    def __repr__(self) -> str:
        fixed = ", ".join(self.fixed) or "none"
        variable = ", ".join(dict.fromkeys(form.mods[-1] for form in self.variable)) or "none"
        masses = "; average masses" if self.average else ""
        return f"<SearchCycle {self.number}: fixed {fixed}; variable {variable}{masses}>"


def search_cycles(
    fixed: Iterable[str] = (),
    variable: Iterable[str] = (),
    *,
    average: bool = False,
    chemistry: Chemistry | None = None,
) -> tuple[SearchCycle, ...]:
    """The searches that Spectrum Mill runs for a choice of modifications.

    Args:
        fixed: The ids of the fixed modifications. A cyclic one, such as a light and heavy pair,
            makes one search for each of its cycles.
        variable: The ids of the variable modifications.
        average: Use average masses, not monoisotopic ones.
        chemistry: The configuration that defines the ids. By default, the bundled one.

    Returns:
        One `SearchCycle` for each search.

    Raises:
        ModchemError: An id is unknown, its type does not allow this use, or two fixed
            modifications need the same site.

    >>> [round(cycle.residues["C"].formula.mono_mass, 3) for cycle in search_cycles(["cICAT-mix"])]
    [330.136, 339.166]
    """
    chemistry = chosen_chemistry(chemistry)
    always = _chosen(fixed, ("fixed", "any", "cyclic"), chemistry)
    optional = _chosen(variable, ("variable", "any"), chemistry)
    for mod in optional:
        if mod in always or mod.swap:
            reason = "relabels every residue" if mod.swap else "is fixed already"
            raise ModchemError(f'"{mod.id}" {reason}, so it cannot be variable')
    cycles = each_cycle([mod.id for mod in always], chemistry)
    return tuple(
        _cycle(number, ids, optional, average, chemistry)
        for number, (_, ids) in enumerate(cycles, 1)
    )


def _chosen(ids: Iterable[str], types: Sequence[str], chemistry: Chemistry) -> list[Modification]:
    unique = dict.fromkeys([ids] if isinstance(ids, str) else ids)
    mods = [chemistry.modification(key) for key in unique]
    for mod in mods:
        if mod.type not in types:
            raise ModchemError(
                f'"{mod.id}" has type="{mod.type}", so it cannot be chosen as {types[0]}; '
                'only type="any" allows both'
            )
    return mods


def _cycle(
    number: int,
    fixed: Sequence[str],
    variable: Sequence[Modification],
    average: bool,
    chemistry: Chemistry,
) -> SearchCycle:
    definitions = [chemistry.modifications[key] for key in fixed]
    for mod in definitions:
        if mod.type == "cyclic" or mod.cycles:
            raise ModchemError(
                f'"{mod.id}" has no cycles of fixed modifications to apply', mod.place
            )
    refuse_clashing_definitions(definitions, chemistry)
    always = [mod for one in definitions for mod in _searched(one, True, chemistry)]
    optional = [mod for one in variable for mod in _searched(one, False, chemistry)]
    search = Search([*always, *optional], chemistry)
    conditional = [m.site for m in always if m.site.terminus and m.site not in (N_TERM, C_TERM)]
    return SearchCycle(
        number=number,
        fixed=tuple(fixed),
        residues=FrozenMap((key, form_of(search, Site(key))) for key in chemistry.amino_acids),
        n_term=form_of(search, N_TERM),
        c_term=form_of(search, C_TERM),
        conditional=tuple(form_of(search, site) for site in conditional),
        variable=tuple(form_of(search, mod.site, mod) for mod in optional),
        average=average,
        chemistry=chemistry,
        notes=tuple(problem.message for problem in search.problems()),
    )


def _searched(defined: Modification, fixed: bool, chemistry: Chemistry) -> Iterator[SearchMod]:
    for mod in configured_mods(defined, chemistry, fixed=fixed, letters=chemistry.amino_acids):
        if mod.site.residue and mod.site.residue not in chemistry.amino_acids:
            raise ModchemError(
                f'"{defined.id}" modifies {mod.site.residue}, which is no amino acid here',
                defined.place,
            )
        yield replace(mod, stacking=stacking_of("Spectrum Mill"))


class _CyclePeptide:
    """A peptide's text, read against one cycle."""

    def __init__(self, cycle: SearchCycle, text: str) -> None:
        self.cycle, self.text = cycle, text
        whole = _PEPTIDE.fullmatch(text)
        assert whole is not None
        self.n_mod, self.c_mod = whole[2], whole[4]
        self.protein_n, self.protein_c = bool(whole[1]), bool(whole[5])
        self.tokens = list(self._tokens(*whole.span(3)))
        if not 0 < len(self.tokens) <= MAX_SEARCHED_LENGTH:
            raise ModchemError(f"a peptide has from 1 to {MAX_SEARCHED_LENGTH:,} residues here")

    def _tokens(self, position: int, end: int) -> Iterator[re.Match[str]]:
        while position < end:
            token = _RESIDUE.match(self.text, position, end)
            if token is None:
                raise ParseError("expected a residue, as in PEPmK or K[id]", self.text, position)
            yield token
            position = token.end()

    def forms(self) -> list[Form]:
        n_term = self._terminus(self.cycle.n_term, self.n_mod, 0)
        c_term = self._terminus(self.cycle.c_term, self.c_mod, len(self.tokens) - 1)
        residues = [self._residue(index) for index in range(len(self.tokens))]
        if n_term.removes_methionine and self.tokens[0][1] in "Mm" and len(residues) > 1:
            del residues[0]
        return [n_term, *residues, c_term]

    def _fits(self, site: Site, index: int) -> bool:
        first, last = index == 0, index == len(self.tokens) - 1
        return {
            None: True,
            Terminus.PEPTIDE_N: first,
            Terminus.PEPTIDE_C: last,
            Terminus.PROTEIN_N: first and self.protein_n,
            Terminus.PROTEIN_C: last and self.protein_c,
        }[site.terminus]

    def _terminus(self, plain: Form, mod: str | None, index: int) -> Form:
        is_n = plain.site == N_TERM
        forms = [
            form
            for form in (self.cycle.variable if mod else self.cycle.conditional)
            if form.site.residue is None and form.site.terminus and form.site.terminus.is_n == is_n
        ]
        if mod is None:
            return next((form for form in forms if self._fits(form.site, index)), plain)
        named = next((form for form in forms if form.mods[-1] == mod), None)
        if named is None:
            raise ModchemError(f'"{mod}" is not a variable modification of the {plain.site} here')
        return named

    def _options(self, forms: Iterable[Form], letter: str, index: int) -> list[Form]:
        return [f for f in forms if f.site.residue == letter and self._fits(f.site, index)]

    def _residue(self, index: int) -> Form:
        token = self.tokens[index]
        letter, mod = token.groups()
        options = self._options(self.cycle.variable, letter.upper(), index)
        options = [form for form in options if mod in (None, form.mods[-1])]
        if mod is None and letter in self.cycle.residues and (letter.isupper() or not options):
            fixed = self._options(self.cycle.conditional, letter, index)
            return fixed[0] if fixed else self.cycle.residues[letter]
        if len({form.formula for form in options}) == 1:
            return options[0]
        if options:
            cause = (
                "several variable modifications fit; name one, as in "
                f"{letter.upper()}[{options[0].mods[-1]}]"
            )
        elif letter.upper() in self.cycle.residues:
            cause = "no chosen variable modification fits here"
        else:
            cause = f"{letter} has no mass; only a homology mode that maps it can search it"
        raise ParseError(cause, self.text, *token.span())

    def variants(self, mode: str) -> Iterator[Variant]:
        maps = self.cycle.chemistry.homology[mode].substitutions
        massless = [i for i, t in enumerate(self.tokens) if t[1].upper() not in self.cycle.residues]
        for token in (self.tokens[i] for i in massless):
            if token[1] not in maps:
                cause = f'{token[1]} has no mass, and the mode "{mode}" does not map it'
                raise ParseError(cause, self.text, *token.span())
        if len(massless) > 1:
            return  # one substitution cannot give them all a mass
        original = None if massless else self.cycle.mass(self.text)
        for index in massless or range(len(self.tokens)):
            token = self.tokens[index]
            for replacement in self._replacements(index, maps) if token[0].isupper() else ():
                text = self.text[: token.start()] + replacement + self.text[token.end() :]
                mass = self.cycle.mass(text)
                shift = None if original is None else mass - original
                yield Variant(text, index + 1, token[0], replacement, mass, shift)
        if original is not None:
            yield from self._terminal_variants(original)

    def _replacements(self, index: int, maps: Mapping[str, str]) -> list[str]:
        letter = self.tokens[index][0]
        mapped = [to for to in maps.get(letter, "") if to != letter and to in self.cycle.residues]
        options = self._options(self.cycle.variable, letter, index)
        named = dict.fromkeys(f"{letter}[{form.mods[-1]}]" for form in options)
        return [*mapped, *([letter.lower()] if len(named) == 1 else named)]

    def _terminal_variants(self, original: float) -> Iterator[Variant]:
        for form in self.cycle.variable:
            end = form.site.terminus
            if end is None or form.site.residue or (self.n_mod if end.is_n else self.c_mod):
                continue
            index = 0 if end.is_n else len(self.tokens) - 1
            if self._fits(form.site, index):
                at = self.tokens[index].start() if end.is_n else self.tokens[index].end()
                tag = f"[{form.mods[-1]}]-" if end.is_n else f"-[{form.mods[-1]}]"
                mass = self.cycle.mass(text := self.text[:at] + tag + self.text[at:])
                yield Variant(text, index + 1, "", tag, mass, mass - original)
