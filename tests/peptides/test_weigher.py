"""The fast way through a table's peptides must tell just what `Peptide` does."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from modchem import ModchemError, Peptide
from modchem.chemistry import Site, default_chemistry
from modchem.formats.results.builder import PeptideBuilder
from modchem.peptides.batch.weighed import WrittenPeptide
from modchem.peptides.batch.weigher import Weigher
from modchem.search.stated import StatedMod

SEARCHES = [
    (),
    ("Carbamidomethyl@C", "TMT6plex@K,N-term", "12.3456@W"),
    ("Gln->pyro-Glu@N-term:Q",),
    ("N-15", "Carbamidomethyl@C"),
    ("Label:13C(6)15N(2)@K", "Label:13C(6)15N(4)@R", "Amidated@C-term"),
    ("Acetyl@O",),
]
NAMES = {
    "M": "Oxidation",
    "N": "Deamidated",
    "K": "GG",
    "R": "Deamidated",
    "S": "+12.5",
    "O": "+1.25",
}
BUILDER = PeptideBuilder((), default_chemistry())
WEIGHER = Weigher(BUILDER.peptide, BUILDER.chemistry)  # shared, so that skeletons are reused
RESIDUES = st.lists(
    st.tuples(st.sampled_from("AAGGCKMNOQRSUW"), st.booleans()), min_size=1, max_size=12
)


def counted(peptide):
    residues = [
        r
        for r in peptide.residues
        if all(t.name.startswith("Label") or t.label == "N-15" for t in r.tags)
    ]
    free = {letter: sum(r.letter == letter for r in residues) for letter in "ACKO"}
    return free | {"N-term": int(not peptide.n_term), "C-term": int(not peptide.c_term)}


@pytest.mark.parametrize("fixed", SEARCHES)
@given(
    residues=RESIDUES,
    has_acetyl=st.booleans(),
    engine=st.sampled_from(["proforma", "maxquant", None]),
)
def test_it_equals_the_peptide(fixed, residues, has_acetyl, engine):
    sequence = "".join(letter for letter, _ in residues)
    names = {at: NAMES[c] for at, (c, tagged) in enumerate(residues, 1) if tagged and c in NAMES}
    if engine is None:
        pairs = [*[(0, "Acetyl")] * has_acetyl, *names.items()]
        listed = tuple((at, StatedMod(name)) for at, name in pairs)
        written, plain = (
            WrittenPeptide(sequence, listed, None, fixed),
            Peptide.build(sequence, pairs, fixed=fixed),
        )
    else:
        start, tag = ("[Acetyl]-", "[{}]") if engine == "proforma" else ("(ac)", "({})")
        body = (
            c + (tag.format(names[at]) if at in names else "") for at, c in enumerate(sequence, 1)
        )
        text = start * has_acetyl + "".join(body)
        written, plain = (
            WrittenPeptide(text, None, engine, fixed),
            Peptide.parse(text, engine, fixed=fixed),
        )

    fast = WEIGHER.weigh(written)
    assert (fast.proforma, fast.formula) == (plain.proforma, str(plain.formula or ""))
    assert (fast.mass, fast.resolved) == (pytest.approx(plain.mass, abs=1e-8), plain.resolved)
    assert {(p.tag.proforma, p.tag.problem) for p in fast.tags} == {
        (t.proforma, t.problem) for _, t in plain.modifications
    }
    assert {site: fast.count_free(Site.parse(site)) for site in counted(plain)} == counted(plain)


@pytest.mark.parametrize("fixed", SEARCHES)
def test_peptides_that_differ_in_plain_residues_are_parsed_once(fixed):
    asked = []
    weigher = Weigher(lambda w: asked.append(w) or BUILDER.peptide(w), BUILDER.chemistry)
    weigher.weigh(WrittenPeptide("AGGM(ox)LLSK", None, "maxquant", fixed))
    asked.clear()
    assert weigher.weigh(WrittenPeptide("ACM(ox)EK", None, "maxquant", fixed)).mass > 0
    assert asked == []


def test_an_error_shows_the_whole_text():
    with pytest.raises(ModchemError, match=r"AGGM\(nothing\)LLSK"):
        WEIGHER.weigh(WrittenPeptide("AGGM(nothing)LLSK", None, "maxquant"))
