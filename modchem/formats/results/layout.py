"""Where one table has the columns of its kind, and what a row's cells say."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from modchem.chemistry import Chemistry
from modchem.errors import ModchemError
from modchem.files.delimited import column_positions, folded_heading
from modchem.files.missing import is_missing
from modchem.formats.results import lists
from modchem.formats.results.engine_mass import EngineMass, cell_number, neutron_mass
from modchem.formats.results.kinds import (
    KINDS,
    UNKNOWN,
    ListColumn,
    TableKind,
    folded_headings,
    kinds_of,
)
from modchem.formats.source import shown
from modchem.peptides.batch.weighed import Listed, WrittenPeptide
from modchem.peptides.notations.dialects import with_channel
from modchem.search.specs import split_specs
from modchem.search.stated import StatedMod

Cells = Sequence[str]  # those of `Layout.columns`, and no others

_FLANKS = re.compile(r"^(?:\[[A-Z-]+\]|[A-Z_*?-])\.(?![0-9])|\.(?:\[[A-Z-]+\]|[A-Z_*?-])$")
_ODD_FLANK = re.compile(r"^(?:\[[A-Z-]{2,}\]|\?)\.|\.(?:\[[A-Z-]{2,}\]|\?)$")
_TAGS = re.compile(r"n?\[[^\[\]]*\]|\([^()]*\)")
_NO_LETTERS = re.compile(r"[-+_*#@^~$%!&.0-9\s]")
_BETWEEN_PEPTIDES = re.compile(r"\|(?![^\[\]]*\])")
_BETWEEN_MASSES = re.compile(r"(\.[0-9]+),(?=[-+]?[0-9])")  # old Crux has S[79.97,14.02]
_ONE_HOT_CHARGE = re.compile(r"(?:charge|z)([0-9]{1,2})")
_LOOKS_LIKE_A_LIST = re.compile(
    "(?:assigned|peptide|pep|variable|var|dynamic|fixed|static)?(?:mods?|modifications?|ptms?)"
    "(?:list|names?|info|summary|string|variable|fixed)?"
)
_LOOKS_LIKE_A_STRING = re.compile(
    "(?:pep(?:tide)?)?(?:mod|modified|annotated|labell?ed)(?:pep|peptide|seq|sequence)+"
    "(?:string|withflanks)?"
)
_UNMODIFIED = frozenset({"unmodified", "hydrogen", "free acid", "freeacid"})
_LIGHT = frozenset({"light", "l", "0"})


@dataclass(frozen=True)
class Choices:
    """What the caller said for all rows; `read_results` describes each."""

    column: str | None = None
    modifications: str | None = None
    engine: str | None = None
    fixed: tuple[str, ...] = ()
    charge: int | None = None
    programs: tuple[str, ...] = ()  # the table is by one of these, whatever its header lacks


def choose_kind(header: Sequence[str], choices: Choices) -> TableKind:
    """The table's kind. A column that the caller names, and that it does not know, undoes it."""
    column, listed = choices.column, choices.modifications
    if choices.programs:
        fitting = (kind for kind in kinds_of(header) if kind.name in choices.programs)
        return next(fitting, None) or next(k for k in KINDS if k.name == choices.programs[0])
    for kind in kinds_of(header):
        if listed and not any(_is_among(listed, own.headings) for own in kind.lists):
            continue
        if column is None or _is_among(column, kind.sequence):
            return kind
        if _is_among(column, kind.modified):
            hides_fixed = kind.hides_fixed or bool(kind.lists)
            return replace(kind, modified=column, lists=(), hides_fixed=hides_fixed)
    kind = replace(UNKNOWN, modified="", sequence=column) if column else UNKNOWN
    return replace(kind, lists=(ListColumn(listed, lists.any_list),)) if listed else kind


def _is_among(heading: str, headings: str) -> bool:
    return folded_heading(heading) in folded_headings(headings)


class Layout:
    """Finds a kind's columns in a `header`. Raises `ModchemError` if it has no peptides.

    `columns` are the header's positions that are read. The first `peptide_width` of them decide
    the peptide, and the rest its charge and its proof.
    """

    def __init__(
        self, header: Sequence[str], kind: TableKind, choices: Choices, chemistry: Chemistry
    ) -> None:
        self.header, self.kind, self.choices = header, kind, choices
        self.columns: list[int] = []
        self._modified, self._sequence = self._find(kind.modified), self._find(kind.sequence)
        self._lists = [
            (listed, at, [self._find(headings) for headings in listed.companions])
            for listed in kind.lists
            if (at := self._find(listed.headings)) is not None
        ]
        self._check_columns()
        self._full_names = self._find(kind.full_names)
        self._engine = None if choices.engine else self._find("engine")
        self._fixed = None if choices.fixed else self._find("fixed|fixed mods")
        sites = ((self._find(heading), site) for heading, site in kind.fixed_columns)
        self._fixed_columns = [(at, site) for at, site in sites if at is not None]
        self._channel = self._find(kind.channel)
        self.peptide_width = len(self.columns)

        self._plain_names = self._find(kind.plain_names)
        self._unassigned = self._find(kind.unassigned)
        self.charge_at = self._find(f"{kind.charge}|{UNKNOWN.charge}")
        self._one_hot = list(self._one_hot_charges()) if self.charge_at is None else []
        self.observed_at = self._find(f"{kind.observed}|{UNKNOWN.observed}")
        self.engine_masses = self._engine_masses(chemistry)
        self.unread_column = self._unread_column()
        self.columns += self.columns[:1] * (2 - len(self.columns))  # a block gives two at least

    def _position(self, headings: str) -> int | None:
        first, *others = [name for name in headings.split("|") if name] or [""]
        return column_positions(self.header, {first: others}).get(first) if first else None

    def _find(self, headings: str) -> int | None:
        """The place, among the cells that are read, of the first of `headings` that is there."""
        position = self._position(headings)
        if position is None:
            return None
        if position not in self.columns:
            self.columns.append(position)
        return self.columns.index(position)

    def _check_columns(self) -> None:
        headings = ", ".join(self.header)[:300]
        if self._modified is None and self._sequence is None:
            name = self.choices.column or "peptide"
            raise ModchemError(
                f'no column is named "{name}"; name the right one with --column: {headings}'
            )
        if self.choices.modifications and not self._lists:
            raise ModchemError(f'no column is named "{self.choices.modifications}": {headings}')

    def _one_hot_charges(self) -> Iterator[tuple[int, int]]:
        """Percolator's input has a column for each charge, and a 1 in the right one."""
        for heading in self.header if self.kind.name else ():
            found = _ONE_HOT_CHARGE.fullmatch(folded_heading(heading))
            if found and (at := self._find(heading)) is not None:
                yield at, int(found[1])

    def _engine_masses(self, chemistry: Chemistry) -> list[EngineMass]:
        """The column of theoretical masses, once for each scale that it may be on."""
        for column in self.kind.masses:
            others = column.plus, column.minus, column.error_ppm, column.isotopes
            if any(self._position(name) is None for name in (column.headings, *others) if name):
                continue
            at = self._find(column.headings) or 0
            plus, minus, error_ppm, isotopes = map(self._find, others)
            first = EngineMass(
                " ".join(self.header[self.columns[at]].split()),
                at,
                column.scales[0],
                plus,
                minus,
                error_ppm,
                isotopes,
                self.kind.drift_ppm,
                chemistry.proton,
                neutron_mass(chemistry),
            )
            return [replace(first, scale=scale) for scale in column.scales]
        return []

    def _unread_column(self) -> str | None:
        """A sentence on a column that seems to show modifications, where no kind explains it."""
        is_bare = self._modified is None and not self._lists
        if self.kind.name and not is_bare:
            return None
        unused = [text for at, text in enumerate(self.header) if at not in self.columns]
        if self._lists or self.choices.fixed:
            unused = [text for text in unused if "fixed" not in text.lower()]
        for text in unused:
            if _LOOKS_LIKE_A_LIST.fullmatch(folded_heading(text)):
                return (
                    f'the column "{text}" looks like a list of modifications, and was not read; '
                    "name it with --modifications"
                )
        for text in unused if is_bare and not self.choices.column else ():
            if _LOOKS_LIKE_A_STRING.fullmatch(folded_heading(text)):
                return (
                    f'the column "{text}" looks like modified peptides, and was not read; '
                    "name it with --column"
                )
        return None

    def written(self, cells: Cells) -> WrittenPeptide:
        """Raises `ModchemError` if the row has no peptide, or its list cannot be read."""
        engine, fixed = self.choices.engine or self.kind.notation, self.choices.fixed
        if self._engine is not None:
            engine = cells[self._engine].strip() or engine
        if self._fixed is not None and not is_missing(cells[self._fixed]):
            fixed = (*fixed, *split_specs(cells[self._fixed].strip().removeprefix("'")))
        if (self._lists or self._fixed_columns) and (listed := self._listed(cells)):
            return WrittenPeptide(*listed, None, fixed)
        if self._fixed_columns:
            fixed = (*fixed, *(f"{name}@{site}" for name, site in self._named_fixed(cells)))
        text = self._string(cells)
        if engine is None:
            signs = self.kind.notation_signs
            engine = next((name for pattern, name in signs if re.search(pattern, text)), None)
        return WrittenPeptide(text, None, engine, fixed)

    def _named_fixed(self, cells: Cells) -> list[tuple[str, str]]:
        named = ((cells[at].strip(), site) for at, site in self._fixed_columns)
        return [(name, site) for name, site in named if not _says_none(name)]

    def _text(self, cells: Cells, first: int | None, second: int | None) -> str:
        text = "" if first is None else cells[first].strip()
        if second is not None and is_missing(text):
            text = cells[second].strip()
        if self.kind.name and len(text) < 5 and is_missing(text):
            raise ModchemError("this row has no peptide")
        return text.removeprefix("'")  # how spreadsheets keep +42.011PEPTIDE as text

    def _string(self, cells: Cells) -> str:
        text = self._text(cells, self._modified, self._sequence)
        if "." in text:
            text = _ODD_FLANK.sub("", text)
        if self.kind.writes_variable:
            text = _BETWEEN_MASSES.sub(r"\1][", text)
        if self.kind.alternatives:
            text = _BETWEEN_PEPTIDES.split(text, maxsplit=1)[0]
        if self._full_names is not None and "(" in text:
            text = _with_full_names(text, cells[self._full_names])
        if self._channel is not None and "(" in text and not is_missing(cells[self._channel]):
            text = with_channel(text, cells[self._channel].strip())
        return text.replace(*self.kind.own_letters) if self.kind.own_letters[0] else text

    def _listed(self, cells: Cells) -> tuple[str, Listed] | None:
        filled = [found for found in self._lists if not _says_none(cells[found[1]])]
        named = self._named_fixed(cells) if self._fixed_columns else []
        if not (filled or named):
            return None
        written = _bare(self._text(cells, self._sequence, self._modified))
        if not (filled or written.isupper()):  # only the notation can tell its small letters
            return None
        items: list[lists.Item] = []
        for column, at, companions in filled:
            more = ("" if other is None else cells[other].strip() for other in companions)
            for item in column.grammar(written, cells[at].strip().removeprefix("'"), *more):
                if column.fixed:
                    item = item._replace(stated=replace(item.stated, fixed=True))
                items.append(item)
        taken = {item.position for item in items}
        for name, site in named:
            items += (
                one for one in lists.on_site(written, name, site) if one.position not in taken
            )
        letters = written.upper().replace(*self.kind.own_letters)
        return _placed(letters, items)

    def has_alternatives(self, cells: Cells) -> bool:
        """Whether the engine gives several peptides, of which we read the first."""
        at = self._modified
        return (
            at is not None and self.kind.alternatives and bool(_BETWEEN_PEPTIDES.search(cells[at]))
        )

    def heavy_channel(self, cells: Cells) -> str | None:
        """The row's channel, unless that is the light one."""
        cell = "" if self._channel is None else cells[self._channel].strip()
        return None if not cell or is_missing(cell) or cell.lower() in _LIGHT else cell

    def may_be_heavy(self, cells: Cells) -> bool:
        """Whether the row may have an isotope label that its string does not show."""
        if self._channel is None:
            return self.kind.hides_labels
        return self.heavy_channel(cells) is not None

    def plain_names(self, cells: Cells) -> list[str]:
        """The row's own names for the masses in its string."""
        cell = "" if self._plain_names is None else cells[self._plain_names]
        return [name.strip() for name in cell.split(";") if not is_missing(name)]

    def unassigned(self, cells: Cells) -> float:
        """The observed mass less the peptide's, where the search may have been an open one."""
        return 0.0 if self._unassigned is None else cell_number(cells[self._unassigned]) or 0.0

    def observed_mz(self, cells: Cells) -> float | None:
        """In a table of no known kind, a cell that is no number raises `ModchemError`."""
        if self.observed_at is None:
            return None
        cell = cells[self.observed_at]
        mz = cell_number(cell)
        if mz is None and not (self.kind.name or is_missing(cell)):
            raise ModchemError(f"the m/z {cell.strip()[:20]!r} is not a number")
        return mz

    def charge(self, cells: Cells) -> int | None:
        """Engines write 0, -1 or a list where a row sums several charges; it then has none."""
        for at, charge in self._one_hot:
            if _whole_charge(cells[at]) == 1:
                return charge
        if self.charge_at is None:
            return None
        cell = cells[self.charge_at]
        found = _whole_charge(cell)
        if self.kind.name:
            return found if found and found > 0 else None
        if found is None and not is_missing(cell):
            raise ModchemError(f"the charge {cell.strip()[:20]!r} is not a whole number")
        return found


def _says_none(cell: str) -> bool:
    return is_missing(cell) or cell.strip().lower() in _UNMODIFIED


@functools.lru_cache(maxsize=256)
def _whole_charge(cell: str) -> int | None:
    found = re.fullmatch(r"'?([+-]?)([0-9]{1,4})(?:[.,]0*)?([+-]?)", cell.strip())
    if found is None:
        return None
    return int(found[2]) * (-1 if "-" in found[1] + found[3] else 1)


def _bare(text: str) -> str:
    """The residues of a string that a list goes with; the list tells what its tags do."""
    if text.isalpha():
        return text
    text = re.sub(r"c(?=\[[^\[\]]*\]$)", "", _FLANKS.sub("", text))
    return _NO_LETTERS.sub("", _TAGS.sub("", _TAGS.sub("", text)))


def _with_full_names(text: str, cell: str) -> str:
    """MaxQuant's ``(ar)`` is the one name in the row's list that starts so, if just one does."""
    if not re.search(r"\([a-z0-9-]{2}\)", text):
        return text
    names = {item.stated.label or "" for item in lists.names_only("", cell)}

    def in_full(tag: re.Match[str]) -> str:
        fitting = [name for name in names if name.lower().startswith(tag[1])]
        return f"({fitting[0]})" if len(fitting) == 1 else tag[0]

    return re.sub(r"\(([a-z0-9-]{2})\)", in_full, text)


def _is_substitution(stated: StatedMod) -> bool:
    return bool(re.fullmatch("[A-Z][a-z]{2}->[A-Z][a-z]{2}", stated.label or ""))


def _placed(letters: str, items: Sequence[lists.Item]) -> tuple[str, Listed]:
    """Check each item's residue, which shows that positions are counted as we think."""
    listed = []
    for position, stated, residue in items:
        found = letters[position - 1 : position] if position else ""
        if position and found and residue not in ("", found) and _is_substitution(stated):
            # ionbot has put it into its sequence already, and any other tag is the new residue's.
            if sum(item.position == position for item in items) > 1:
                continue
            letters, found = letters[: position - 1] + residue + letters[position:], residue
        if position and residue and residue != found and {residue, found} != {"I", "L"}:
            raise ModchemError(
                f"the list puts a modification on {residue}{position}, but {shown(letters)} has "
                f"{found or 'no residue'} there"
            )
        name = stated.label or ""
        if position and found == "X" and re.fullmatch("[A-Z]", name):  # Discoverer's X5(L)
            letters = letters[: position - 1] + name + letters[position:]
        else:
            listed.append((position, stated))
    return letters, tuple(listed)
