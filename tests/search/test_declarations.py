"""Which declaration a peptide's modification belongs to, and what it takes from it."""

import pytest

from modchem.chemistry import parse_sites
from modchem.search.declarations import declared_elsewhere, declared_here, with_declaration
from modchem.search.stated import StatedMod, StatedTerm


def mod(sites="", mass=None, *terms, label=None, ends=""):
    stated = tuple(StatedTerm(*term.split("=")) for term in terms)
    return StatedMod(label, mass, parse_sites(sites), terms=stated, ends=parse_sites(ends))


def said(found):
    return found.label, found.mass, found.accession, " ".join(map(str, found.sites))


OXIDATION = mod("M", "15.994915", "UNIMOD:35=Oxidation")
PHOSPHO = [mod("S", None, "MOD:00046=pSer"), mod("T", None, "MOD:00047=pThr")]


@pytest.mark.parametrize(
    ("found", "declared", "fits"),
    [
        (mod("C", "57.02"), mod("C", "57.021464"), True),
        (mod("C", "57.03"), mod("C", "57.021464"), False),
        (mod("K", "304.205360"), mod("K", "304.207146"), False),  # iTRAQ8plex and TMTpro
        (mod("M", "15.99"), mod("M", None, "UNIMOD:35"), True),
        (mod("M", "31.99"), mod("M", None, "UNIMOD:35"), False),
        (mod("M", None, "UNIMOD:35"), mod("M", "15.99"), True),
        (mod("M", "15.99"), mod("M", None, "UNIMOD:35", "MOD:00719"), True),
        (mod("M", "15.99"), mod("M", None, "UNIMOD:35", "UNIMOD:425"), False),
        (mod("M", "31.99"), mod("M", None, "UNIMOD:35", "UNIMOD:425"), False),
        (mod("M", "15.99"), mod("M", "31.99", "UNIMOD:35"), False),
        (mod("M", None, "MOD:00719"), OXIDATION, True),
        (mod("M", None, "MOD:00412"), OXIDATION, True),  # obsolete
        (mod("M", None, "UNIMOD:425"), OXIDATION, False),
        (mod("M", "31.99", "UNIMOD:35"), OXIDATION, False),
        (mod("M", None, "UNIMOD:35"), mod("M", "147.035", "UNIMOD:35"), True),
        (mod("M", None, "UNIMOD:99999"), mod("M", None, "UNIMOD:99999"), True),
        (mod("M", None, "UNIMOD:99998"), mod("M", None, "UNIMOD:99999"), False),
        (mod("K", None, "XLMOD:02001"), mod("K", None, "XLMOD:02001"), True),
        (mod("M", label="ox"), mod("M", "15.99", label="ox"), True),
        (mod("M", "15.99", label="ox"), mod("M", "15.99", label="other"), False),
        (mod("M", "15.99", label="ox"), mod("M", "15.99"), True),
        (mod("M", "31.99", label="ox"), mod("M", "15.99", label="ox"), False),
        (mod("M", label="ox"), mod("M", "15.99"), False),
        (mod("W", "15.99"), OXIDATION, False),
        (mod("W", "15.99"), mod("", "15.99"), True),
        (mod("", "15.99"), OXIDATION, True),
        (mod("0:K", "42.01"), mod("K", "42.01"), False),
        (mod("0:K", "42.01"), mod("0", "42.01"), True),
        (mod("K", "42.01"), mod("0", "42.01"), False),
        (mod("K", "42.01", ends="0:K"), mod("0", "42.01"), True),
    ],
)
def test_what_fits(found, declared, fits):
    assert declared_here(found, [declared]) == [declared] * fits
    assert (with_declaration(found, [declared]) is not None) == fits


def test_a_bare_mass_takes_name_accession_and_the_finer_mass():
    expected = ("Oxidation", "15.994915", "UNIMOD:35", "M")
    assert said(with_declaration(mod("M", "16"), [OXIDATION])) == expected
    assert with_declaration(mod("M", "15.99491462"), [OXIDATION]).mass == "15.99491462"


def test_its_own_label_comes_before_the_declared_one_and_that_before_a_terms_name():
    assert with_declaration(mod("M", "16", label="ox"), [OXIDATION]).label == "ox"
    labelled = mod("M", None, "UNIMOD:35=Oxidation", label="ours")
    assert said(with_declaration(mod("M", label="ours"), [labelled])) == (
        "ours",
        None,
        "UNIMOD:35",
        "M",
    )
    assert with_declaration(mod("M", "16"), [labelled]).label == "ours"


def test_a_bare_term_takes_the_declared_name_and_mass_as_evidence():
    found = with_declaration(mod("M", None, "UNIMOD:35"), [OXIDATION])
    assert (found.mass, found.terms) == ("15.994915", (("UNIMOD:35", "Oxidation"),))
    own = mod("M", "15.99", "UNIMOD:35=ours", "MOD:00719")
    assert with_declaration(own, [OXIDATION]) == own


def test_a_mass_does_not_choose_between_acetyl_and_trimethyl():
    both = [mod("K", "42.010565", "UNIMOD:1"), mod("K", "42.046950", "UNIMOD:37")]
    assert with_declaration(mod("K", "42.0"), both) is None
    assert with_declaration(mod("K", "42.05"), both).accession == "UNIMOD:37"
    named = [mod("K", "42", label="acetyl"), mod("K", "42", label="trimethyl")]
    assert with_declaration(mod("K", "42"), named) is None


def test_on_position_one_the_residue_comes_before_the_terminus():
    first = mod("K", "42.01", ends="0:K")
    terminal, inner = mod("0", None, "MOD:00394"), mod("K", None, "MOD:00064")
    assert said(with_declaration(first, [terminal, inner]))[2:] == ("MOD:00064", "K")
    found = with_declaration(first, [terminal])
    assert (said(found)[2:], found.ends) == (("MOD:00394", "N-term:K"), ())
    assert with_declaration(first, [mod("", "42.01")]).ends == first.ends


@pytest.mark.parametrize("sites", ["ST", ""])
def test_serine_or_threonine_gets_the_term_for_both(sites):
    assert said(with_declaration(mod(sites, "79.97"), PHOSPHO)) == (
        None,
        "79.97",
        "UNIMOD:21",
        "S T",
    )


def test_of_several_sites_one_declaration_gives_its_term_and_drops_none():
    assert said(with_declaration(mod("SA", "79.97"), PHOSPHO)) == (
        "pSer",
        "79.97",
        "MOD:00046",
        "S A",
    )


def test_terms_that_share_only_a_formula_give_no_accession():
    isomers = [mod(site, "14.02", "UNIMOD:99999=" + site) for site in "ST"]
    assert said(with_declaration(mod("ST", "14.02"), isomers)) == (None, "14.02", None, "S T")


def test_a_proteins_row_takes_the_declared_sites_unless_its_term_names_one():
    declared = [mod("STY", None, "UNIMOD:21")]
    assert said(with_declaration(mod("", None, "UNIMOD:21"), declared))[3] == "S T Y"
    assert said(with_declaration(mod("", None, "MOD:00696"), declared))[3] == "S T Y"
    assert said(with_declaration(mod("", None, "MOD:00046"), declared))[3] == ""


def test_declared_elsewhere_only_if_not_here():
    assert declared_elsewhere(mod("A", "79.97"), [OXIDATION, *PHOSPHO]) == PHOSPHO
    assert declared_elsewhere(mod("S", "79.97"), PHOSPHO) == []
