"""The file that a reader reads, and the checks that every reader makes on its values."""

from __future__ import annotations

import contextlib
from collections.abc import Collection, Generator, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from modchem.chemistry.printed_mass import decimals_of
from modchem.errors import ModchemError
from modchem.files.delimited import number_text, split_row
from modchem.files.inputs import (
    FilePath,
    Progress,
    place_in,
    read_lines,
    read_text,
    read_text_chunks,
)
from modchem.files.tables import Row, Table

if TYPE_CHECKING:
    from modchem.assignment import Overrides
    from modchem.chemistry import Chemistry, Formula
    from modchem.files.xml_stream import Element, Event

_HEAVIEST = 1e6  # Da
_FLOAT_NOISE = 12  # decimals, as in 57.021000000000001
_TRUTH = {"true": True, "1": True, "y": True, "yes": True}
_TRUTH |= {"false": False, "0": False, "n": False, "no": False}


class UnknownFormatError(ModchemError):
    """The file is of no format that modchem reads."""


@dataclass(frozen=True)
class Source:
    path: FilePath
    chemistry: Chemistry
    progress: Progress | None = None
    overrides: Overrides | None = None

    def text(self) -> str:
        return read_text(self.path)

    def lines(self) -> Generator[tuple[int, str]]:
        return read_lines(self.path, self.progress)

    def xml(
        self, whole: Collection[str] = (), bare: Collection[str] = (), skim: str | None = None
    ) -> Generator[Event]:
        from modchem.files.xml_stream import stream_xml

        return stream_xml(self.path, whole, bare, self.progress, skim)

    def whole_rows(self, table: Table) -> Iterator[Row]:
        """A table's rows; none at all, or half of one, cannot tell its modifications."""
        rows = iter(table.rows)
        last = next(rows, None)
        if last is None:
            raise self.error("the table has no rows, so it cannot tell its modifications")
        for row in rows:
            yield last
            last = row
        if not last.cells[-1] and (line := self.unfinished_line()):
            cells = split_row(line, table.delimiter)
            if any(cells) and len(cells) < len(table.header):
                raise self.cut_off("its last row does")
        yield last

    def unfinished_line(self) -> str:
        """What follows the last line end. It reads the file again, so ask only on suspicion."""
        tail = ""
        for chunk in read_text_chunks(self.path):
            tail = (tail + chunk).rpartition("\n")[2].rpartition("\r")[2]
        return tail

    def error(self, message: str, line: int | None = None) -> ModchemError:
        return ModchemError(message, place_in(self.path, line))

    def foreign(self, message: str) -> ModchemError:
        """For a file that only resembles the format."""
        return UnknownFormatError(message, place_in(self.path))

    def cut_off(self, what: str) -> ModchemError:
        return self.error(f"the file ends before {what}; it was cut off, so copy or write it again")

    @contextlib.contextmanager
    def at(self, line: int | None) -> Iterator[None]:
        """Give this place to errors that have none."""
        try:
            yield
        except ModchemError as error:
            error.place = error.place or place_in(self.path, line)
            raise

    def formula(self, text: str) -> Formula:
        return self.chemistry.formula(text)


def mass_text(text: str) -> str:
    """A mass with its printed digits, or an error."""
    number = number_text(text.replace("+-", "-"))  # some converters put a plus before any mass
    if number is None or abs(float(number)) > _HEAVIEST:
        raise ModchemError(f"expected a mass in daltons, but found {shown(text)}")
    if "e" in number.lower() or decimals_of(number) > _FLOAT_NOISE:
        return f"{float(number):.9f}".rstrip("0").rstrip(".")
    return number


def shift_text(text: str | None) -> str | None:
    """As `mass_text`, but None for the blank or zero that marks an unused setting."""
    mass = mass_text(text) if text and text.strip() else None
    return mass if mass and float(mass) else None


def whole_number(text: str) -> int:
    number = number_text(text)
    if number is None or abs(float(number)) > 2**31 or not float(number).is_integer():
        raise ModchemError(f"expected a whole number, but found {shown(text)}")
    return int(float(number))


def truth(text: str | None) -> bool | None:
    """True or False for the usual spellings of yes and no; None for anything else."""
    return _TRUTH.get((text or "").strip().lower())


def shown(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:57] + "...")


def counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"


def texts(element: Element, name: str) -> list[str]:
    """The non-blank text of each element of that name in or under `element`."""
    return [text for found in element.iter(f"{{*}}{name}") if (text := (found.text or "").strip())]


def all_texts(element: Element) -> list[str]:
    """The non-blank text of `element` and of each element under it."""
    return texts(element, "*")


def first_text(element: Element, name: str) -> str | None:
    return next(iter(texts(element, name)), None)


def line_of(element: Element) -> int | None:
    line: int | None = getattr(element, "sourceline", None)
    return line
