"""What a name, a number or ProForma's text is on its site. Masses are Unimod's."""

import pytest

from modchem import Formula, ModchemError, Peptide, Tag, assign
from modchem.search.tags import formula_tag, info, same_modification
from tests.laboratory import mod
from tests.search.helpers import laboratory, near, read

PROBE = mod("OurProbe", formula="C19 H21 N3 O5 S", kind="variable")
PROBE_MASS = 403.120192


def only_tag(text, engine=None, **options):
    peptide = read(text, engine, **options)
    inner = [tag for residue in peptide.residues for tag in residue.tags]
    (tag,) = *peptide.n_term, *inner, *peptide.c_term
    return tag


@pytest.mark.parametrize(
    ("text", "engine", "name", "resolved"),
    [
        ("AK(C:Acetyl)A", "diann", "Acetyl", True),
        ("Q(pyro-glu)A", "diann", "Gln->pyro-Glu", True),
        ("AK(Formula:C9H9)A", "diann", "C9 H9", True),
        ("AN(Glycan:Hex 2 HexNAc 1)A", "diann", "Hex2HexNAc1", True),
        ("AP(MOD:00039)A", "diann", "4-hydroxy-L-proline", True),
        ("AM(MOD:00719)A", "diann", "Oxidation", True),
        ("AP(4-hydroxy-L-proline)A", "diann", "Oxidation", True),
        ("_AR(Lys8)A_", "maxquant", "Label:13C(6)15N(2)", False),
        ("AS[RESID:O-phospho-L-serine]A", None, "O-phospho-L-serine", True),
        ("AA[RESID:AA0037]A", None, "O-phospho-L-serine", False),
        ("AK[U:acetylation]A", None, "Acetyl", True),
        ("AK[M:acetylation]A", None, "Acetyl", True),
        ("AN[+1216.42]A", "sage", "Hex(5)HexNAc(2)", True),
        ("AN[+892.32]A", "sage", "Hex(3)HexNAc(2)", True),
        ("AS[+1216.42]A", "sage", "+1216.42", False),
        ("AK[+42.0]A", "sage", "+42.0", False),
        ("AK-[-46.005479]", "sage", "-46.005479", False),  # Unimod's a-type ion
        ("AC[160.0307]A", "spectrast", "Carbamidomethyl", True),
        ("AC[160.0292]A", "spectrast", "+57.020015", False),
        ("[+42.0106]-AA", "sage", "Acetyl", True),
    ],
)
def test_what_a_tag_is(text, engine, name, resolved):
    tag = only_tag(text, engine)
    assert tag.name == name
    assert tag.resolved is resolved


@pytest.mark.parametrize(
    ("text", "engine"),
    [
        ("AK(OurProbe)A", "diann"),
        ("AA(OurProbe)A", "diann"),
        ("AK[OurProbe]A", None),
        ("AK[+403.1202]A", "sage"),
    ],
)
def test_a_laboratorys_modification_is_known_by_name_and_mass(text, engine):
    tag = only_tag(text, engine, chemistry=laboratory(PROBE))
    assert (tag.proforma, tag.mass) == ("Formula:C19H21N3O5S|INFO:OurProbe", near(PROBE_MASS))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A[]", "the tag, or a part of it, is empty"),
        ("A[" + "x" * 2001 + "]", "the tag is longer than the limit of 2,000 characters"),
        ("A[Phospho#g1|Phospho#g2]", "a tag can belong to one cross-link or group only"),
        ("A[Phospho#]", "after '#' comes a label of letters and digits, as in #XL1 or #g1(0.9)"),
        ("A[15.99]", "in ProForma a mass needs its sign, + or -"),
        ("A[Formula:]", "expected a formula such as C2H3NO or [13C2]C-2"),
        ("A[Formula:0]", "expected a formula such as C2H3NO or [13C2]C-2"),
        ("A[Formula:CH2:Z+1]", "unsupported feature: charged formulas (ProForma 2.1)"),
        ("A[Formula:CH2:z+1]", "unsupported feature: charged formulas (ProForma 2.1)"),
        ("A[Glycan:Hex2Foo]", "unknown monosaccharide at 'Foo'"),
        ("A[+" + "9" * 12 + "]", "'+999999999999' is not a usable mass"),
        (
            "A[Position:A]",
            "unsupported feature: placement rules such as Position and CoMKP (ProForma 2.1)",
        ),
        (
            "A[GNO:G59626AS]",
            "unsupported feature: GNO glycans; give the composition, as in [Glycan:HexNAc2Hex5]",
        ),
        (
            "A[RESID:AA9999]",
            "unsupported feature: RESID entries that PSI-MOD has no single term for",
        ),
        (
            "K[Acetyl|Trimethyl]",
            "this tag's descriptions disagree: Acetyl weighs 42.0106 and Trimethyl 42.0470",
        ),
        ("A[Zzzq]", 'unknown name "Zzzq", so its mass is unknown: check its spelling'),
        (
            "M[Zzzq +15.9949]",
            'unknown name "Zzzq +15.9949", so its mass is unknown: only a number in it can be read',
        ),
        (
            "A[MOD:00000]",
            "protein modification (MOD:00000) has no formula, so its mass is unknown; "
            "use a narrower term",
        ),
    ],
)
def test_proforma_that_cannot_be_read(text, message):
    with pytest.raises(ModchemError) as raised:
        read(text, "proforma")
    assert raised.value.cause == message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A(C:)", "^the tag is empty\n"),
        ("AM(Zzzq +15.9949)", "only a number in it can be read"),
        ("AA(ph)A", '^unknown name "ph" on this site: '),
        ("AA(Formula:C2#g1)A", "^unknown name"),
        ("AK(TMT)A", "may mean"),
    ],
)
def test_an_engines_name_that_cannot_be_read(text, message):
    with pytest.raises(ModchemError, match=message):
        read(text, "diann")


@pytest.mark.parametrize(
    ("text", "proforma", "mass"),
    [
        ("M[Obs:+15.995]", "Obs:+15.995", 15.995),
        ("M[U: +15.995]", "U:+15.995", 15.995),
        ("M[Formula:C0]", "Formula:C0", 0),
        ("M[Formula:O1]", "Formula:O", 15.994915),
        ("M[INFO:see #3]", "INFO:see #3", 0),
        ("K[Acetyl|+42.4]", "Acetyl|+42.4", 42.010565),
        ("N[Glycan:HexNAc 1 Hex 1]", "Glycan:HexNAc1Hex1", 365.132196),
    ],
)
def test_how_a_tag_is_written_back(text, proforma, mass):
    tag = only_tag(text)
    assert (tag.proforma, tag.mass, tag.label) == (proforma, near(mass), text[2:-1])


def test_links_have_one_spelling():
    (_, linker), _ = read("K[X:DSS#xl1]K[#XL1]").modifications
    assert (linker.link, linker.is_cross_link, linker.assignment) == ("XL1", True, None)
    (_, branch), _ = read("D[+1#branch]//K[#BRANCH]").modifications
    assert (branch.link, branch.is_cross_link) == ("BRANCH", True)


def test_a_tag_shows_what_it_is():
    rough = Tag.of_mass("15.99")
    assert (rough.proforma, rough.name, rough.label) == ("+15.99", "+15.99", "15.99")
    assert rough.resolved is False
    assert repr(rough) == "<Tag +15.99, not resolved>"
    ((_, fixed),) = read("C", None, "Carbamidomethyl@C").modifications
    assert repr(fixed) == "<Tag Carbamidomethyl +57.0215, fixed>"
    (note,) = read("A(sub G)", "peaks").residues[0].tags
    assert (note.proforma, note.name, note.mass) == ("INFO:sub G", "sub G", 0)
    with pytest.raises(ModchemError, match=r"^'lots' is not a usable mass"):
        Tag.of_mass("lots")


def test_a_formula_without_a_term_has_its_name_in_a_note():
    chemistry = laboratory(PROBE)
    assert info("a [b] | c#d") == "INFO:a b c d"
    named = formula_tag(Formula("CH2"), chemistry, "ours")
    assert (named.proforma, named.label) == ("Formula:CH2|INFO:ours", "ours")
    assert formula_tag(Formula(), chemistry, "light").proforma == "INFO:light"
    assert formula_tag(Formula(), chemistry).proforma == "INFO:unmodified"
    verdict = assign("OurProbe", chemistry=chemistry)
    assert Peptide.build("K", [(1, verdict)]).modifications[0][1].name == "OurProbe"


def test_two_tags_are_one_by_their_formulas_or_else_their_digits():
    tmtpro, itraq = only_tag("K[TMTpro]"), only_tag("K[iTRAQ8plex]")
    assert same_modification(tmtpro, Tag.of_mass("304.21"))
    assert same_modification(Tag.of_mass("304.21"), itraq)
    assert not same_modification(tmtpro, itraq)
    assert not same_modification(only_tag("K[iTRAQ4plex114]"), only_tag("K[mTRAQ:13C(3)15N(1)]"))
