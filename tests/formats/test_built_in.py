"""The table of what engines have built in agrees with Unimod."""

import pytest

import modchem
from modchem.chemistry import Formula
from modchem.formats.engines.built_in import built_in

KINDS = [("maxquant", "stock"), ("crux", "default"), ("diann", "fixed-mod"), ("diann", "var-mod")]


@pytest.mark.parametrize(("engine", "kind"), [*KINDS, ("smconfig", "variable terminus")])
def test_a_formula_is_that_of_the_name(engine, kind):
    rows = built_in(engine, kind)
    assert rows
    for row in rows:
        term = modchem.assign(row.means or row.name, residues=row.sites).unimod
        assert term.formula == Formula(row.formula), row.name
