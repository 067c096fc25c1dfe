import json
import pickle
import subprocess
import sys
from decimal import Decimal

import pytest

from modchem import Formula, ModchemError, Site, assign
from modchem.assignment import api, assign_formula


def terms(found):
    return tuple(term and term.accession for term in (found.unimod, found.psimod))


def site_terms(found):
    return {site: term.accession for site, term in found.site_terms.items()}


@pytest.mark.parametrize(
    ("label", "mass", "residues", "unimod", "psimod", "by_site"),
    [
        ("Oxidation (M)", 15.994919, "M", 35, "00425", {"M": "00719"}),
        ("Phospho (S)", 79.966324, None, 21, "00696", {"S": "00046"}),
        (None, "304.2071", "K", 2016, None, {}),
        (None, "79.9568", "Y", 40, "00695", {"Y": "00181"}),
        (None, "42.0470", "K", 37, "00430", {"K": "00083"}),
        (None, "15.99", "M", 35, "00425", {"M": "00719"}),
        ("ox", None, "M", 35, "00425", {"M": "00719"}),
        ("TMT10plex", "229.1629", "K0", 737, "01720", {"K": "01722", "0": "01721"}),
        ("Cation:K", None, "E", 530, "01072", {"E": "01244"}),
        ("Hex(2)", None, "K", 512, "00628", {}),
        ("Deamidated", "0.984016", "NR", 7, "00400", {"N": "00684", "R": "00219"}),
        ("n[43]", None, None, 1, "00394", {"0": "01458"}),
        ("n[+43]", None, None, 5, "00398", {"0": "01679"}),
        ("Q[111]", None, None, 28, "00040", {"Q": "00040"}),
        ("#", "243.029659", "Y", 21, "00696", {"Y": "00048"}),
        (None, "122.0571", "K", 864, None, {}),
        ("MOD:00412", None, "M", 35, "00425", {"M": "00719"}),
        ("Carbamidomethyl", None, "C", 4, "00397", {"C": "01060"}),
        ("Methyl", None, "K", 34, "00599", {"K": "00085"}),
        ("iTRAQ4plex", None, "K", 214, "01499", {"K": "01501"}),
        ("iTRAQ8plex", None, "K", 730, "01549", {"K": "01551"}),
        ("Acetyl", None, "0:M", 1, "00394", {"0:M": "00058"}),
        ("Oxidation", None, "0:M", 35, "00425", {"0:M": "00719"}),
        ("MOD:00720", None, "M", 35, "00425", {"M": "00720"}),
        ("MOD:00046", None, "ST", 21, "00696", {"S": "00046", "T": "00047"}),
        ("MOD:01722", None, "K0", 737, "01720", {"K": "01722", "0": "01721"}),
        ("MOD:01458", None, "S", 1, "00394", {"S": "01458"}),
        ("formylkynurenine", None, "W", 425, "00428", {"W": "00464"}),
        # No general term: the site's own, and none for a site that has none.
        ("GG", None, "K", 121, "00492", {"K": "00492"}),
        ("GG", None, "KC", 121, None, {"K": "00492"}),
        # Isomers of something that PSI-MOD has.
        ("Ala->Ser", None, "A", 540, None, {}),
        ("Propyl", None, "K", 1305, None, {}),
        ("Ethyl", None, "K", 280, "01339", {"K": "01338"}),
    ],
)
def test_terms(label, mass, residues, unimod, psimod, by_site):
    found = assign(label, mass=mass, residues=residues)
    assert found.status == "assigned"
    assert terms(found) == (f"UNIMOD:{unimod}", psimod and f"MOD:{psimod}")
    assert site_terms(found) == {site: f"MOD:{number}" for site, number in by_site.items()}


@pytest.mark.parametrize(
    ("label", "mass", "psimod"),
    [("Kbhb", "86.036779", "MOD:02094"), ("Isobutyrylation", "70.041865", None)],
)
def test_an_isomer_that_unimod_lacks_does_not_become_its_twin(label, mass, psimod):
    found = assign(label, mass=mass, residues="K")
    assert (found.status, terms(found)) == ("assigned", (None, psimod))


@pytest.mark.parametrize("label", [None, "Gln->pyro-Glu"])
def test_a_negative_mass_is_truncated_towards_zero(label):
    """The loss of ammonia is -17.026549."""
    names = [assign(label, mass=m, residues="0:Q").name for m in ("-17.02", "-17.03", "-17.04")]
    assert names == ["Gln->pyro-Glu", "Gln->pyro-Glu", None]
    assert assign(label, mass="-17.01", residues="0:Q").name is None


def test_the_mass_comes_from_the_neutral_formula():
    assert assign(mass="42.0470", residues="K").mono_mass == pytest.approx(42.04695, abs=1e-6)


def test_the_protein_terminus_is_a_site_of_its_own():
    assert assign("Acetyl (Protein N-term)").sites == (Site(None, "protein N-term"),)
    assert assign("Acetyl (N-term)").sites == (Site(None, "peptide N-term"),)
    refined = assign("Acetyl (Protein N-term)", residues="0")
    assert (refined.sites[0].terminus, list(refined.site_terms)) == ("protein N-term", ["0"])


def test_site_terms_are_keyed_as_written_and_found_in_any_spelling():
    found = assign("Acetyl", residues="K, n-terminus").site_terms
    assert list(found) == ["K", "n-terminus"]
    assert found["0"] == found["N-term"] == found[Site.parse("0")] == found["n-terminus"]
    assert "S" not in found
    assert found.get("???") is None


@pytest.mark.parametrize(
    ("label", "mass", "residues", "among"),
    [
        (None, "304.2", "K", {"TMTpro", "iTRAQ8plex"}),
        (None, "42", "K", {"Acetyl", "Trimethyl"}),
        (None, "343", "S", {"cGMP"}),
        (None, "114.0429", "C", {"GG", "Dicarbamidomethyl"}),
        (None, "42.04695", "0", {"Trimethyl", "Propyl"}),
        ("TMT", None, "K", {"TMT", "TMT6plex", "TMTpro"}),
        ("de", None, None, {"Deamidated", "Dehydrated"}),
        ("Nitrosylation on Y", None, None, {"Nitro", "Nitrosyl"}),
        ("CamCys->Ala", None, None, {"CamCys->Ala", "Cys->Ala"}),
        ("Oxidaton", "42.0106", "K", {"Acetyl", "Oxidation"}),
        # A word of an unknown name casts doubt on the mass.
        ("my_Propyl", "42.04695", "K", {"Trimethyl", "Propyl"}),
        ("Acrolein", "56.026215", "K", {"Propionyl", "Delta:H(4)C(3)O(1)"}),
        ("Phosphorylated peptide", "42.0106", "K", {"Acetyl", "Phospho"}),
        # Another reading of the mass is as likely.
        (None, "28.0313", "A", {"Ala->Val", "Dimethyl"}),
        (None, "42.04", "K", {"Trimethyl", "Acetyl"}),
        (None, "43.02", "0", {"Acetyl", "Carbamyl"}),
        (None, "128.09496", "K", {"N6-(L-lysyl)-L-lysine"}),
        # The name leaves it open.
        ("Propionyl 13C", None, None, {"Propionyl:13C(1)", "Propionyl:13C(3)"}),
        ("Cys_CM", None, None, {"Carbamidomethyl", "Carboxymethyl"}),
        ("heavy lysine", None, None, {"Label:13C(6)", "Label:13C(6)15N(2)"}),
        ("N-glycan", None, None, {"HexNAc", "Hex(5)HexNAc(2)"}),
    ],
)
def test_ambiguous(label, mass, residues, among):
    found = assign(label, mass=mass, residues=residues)
    assert (found.status, found.formula, terms(found)) == ("ambiguous", None, (None, None))
    assert among <= {candidate.name for candidate in found.candidates}


def test_candidates_are_ranked_and_carry_their_errors():
    found = assign(mass="42.0470", residues="K")
    assert [candidate.name for candidate in found.candidates] == ["Propyl"]
    rough = assign(mass="42", residues="K").candidates
    assert (rough[0].name, rough[-1].name) == ("Acetyl", "Propyl")
    assert rough[0].error == pytest.approx(-0.010565, abs=1e-6)


@pytest.mark.parametrize(
    ("evidence", "named"),
    [
        (
            {"label": "iTRAQ8plex", "mass": "144.102063", "residues": "K"},
            ("iTRAQ8plex", "144.102063"),
        ),
        ({"label": "iTRAQ8plex", "mass": "304.2071"}, ("UNIMOD:730", "TMTpro")),
        ({"label": "Phospho", "mass": "79.9568"}, ("Phospho", "Sulfo")),
        ({"label": "Trimethyl", "mass": "42.01"}, ("42.0470", "42.01")),
        ({"label": "Dimethyl", "mass": "32.0564", "residues": "K"}, ("Dimethyl:2H(4)",)),
        ({"label": "Diphthamide", "mass": "143.118438"}, ("142.1106",)),
        ({"label": "Oxidation", "accession": "UNIMOD:37"}, ('"Oxidation"', "UNIMOD:37")),
        ({"label": "Oxidation (UNIMOD:37)"}, ("UNIMOD:35", "UNIMOD:37")),
        ({"label": "Oxidation", "accession": "UNIMOD:99999"}, ("not in the ontology index",)),
        ({"label": "Dimethyl", "accession": "UNIMOD:280"}, ("Dimethyl", "Ethyl")),
        ({"label": "Propyl", "accession": "MOD:00083"}, ("Propyl", "MOD:00083")),
        ({"label": "Propionamide", "accession": "MOD:01079"}, ("MOD:01079",)),
        ({"label": "Oxidation", "formula": "C2H2O"}, ("formula",)),
        ({"accession": "UNIMOD:121", "mass": "122.0571", "residues": "K"}, ("UNIMOD:864",)),
        ({"accession": "MOD:00427", "mass": "15.9949"}, ("MOD:00427", "15.9949")),
        ({"label": "Oxidation (M)", "residues": "K"}, ("on M", "is K")),
        ({"label": "Acetyl (N-term)", "residues": "1"}, ("N-term", "C-term")),
        ({"label": "Y(Phospho (ST))"}, ("on Y", "on S, T")),
        ({"label": "Ala->Ser", "residues": "M"}, ("on A", "is M")),
        ({"accession": "MOD:00046", "residues": "T"}, ("on S", "is T")),
        ({"label": "Lys8", "residues": "KR"}, ("on K", "is K, R")),
        ({"label": "Gln->pyro-Glu", "residues": "QE"}, ("N-term:Q", "is Q, E")),
        ({"label": "Phospho", "residues": "A"}, ("on S, T, Y", "is A")),
        ({"label": "Label:13C(6)15N(4)", "residues": "K"}, ("K lacks the atoms",)),
        ({"label": "Amidated", "residues": "0"}, ("C-term", "is N-term")),
        ({"label": "Phosphoserine", "accession": "MOD:00047"}, ("MOD:00046", "MOD:00047")),
        ({"label": "Citrullination", "accession": "MOD:00684"}, ("on R", "on N")),
        ({"label": "Lys6", "accession": "MOD:01331"}, ("on K", "on R")),
        ({"label": "SDMA", "accession": "MOD:00077"}, ("MOD:00076", "MOD:00077")),
        ({"label": "Acetyl (K)", "accession": "MOD:01458"}, ("on N-term", "is K")),
        ({"label": "Acetyl (N-term)", "accession": "MOD:00064"}, ("on K", "is N-term")),
        ({"label": "TMT6plex", "mass": "373.2650", "residues": "K"}, ("373.2650",)),  # + iTRAQ
        ({"label": "Lys8", "mass": "14.0343"}, ("14.0343",)),  # + Lys6
        ({"label": "M[147]", "mass": "31.9898"}, ("147", "31.9898")),
        ({"label": "Oxidation (+42.01)"}, ("Oxidation", "+42.01")),
    ],
)
def test_conflicts_name_what_disagrees(evidence, named):
    found = assign(**evidence)
    assert (found.status, terms(found)) == ("conflict", (None, None))
    assert [piece for piece in named if piece not in found.reason] == []


@pytest.mark.parametrize(
    ("evidence", "name"),
    [
        ({"label": "Ammonia-loss", "accession": "UNIMOD:28", "residues": "0:Q"}, "Gln->pyro-Glu"),
        ({"label": "Gln->pyro-Glu", "accession": "MOD:01160"}, "Gln->pyro-Glu"),
        ({"accession": "00425"}, "Oxidation"),
        ({"accession": 35.0}, "Oxidation"),
        ({"label": "NA", "mass": "15.9949", "residues": "NA", "accession": "NA"}, "Oxidation"),
        ({"label": "Propionyl 13C", "mass": "59.0363"}, "Propionyl:13C(3)"),
        ({"label": "IAA", "mass": "58.0055"}, "Carboxymethyl"),
        ({"label": "our dimethyl label, heavy", "mass": "36.0757"}, "Dimethyl:2H(6)13C(2)"),
        ({"mass": "42.0106", "residues": "M"}, "Acetyl"),
        ({"mass": "-18.0106", "residues": "DE"}, "Dehydrated"),
        ({"label": "TMT6plex", "accession": "MOD:01715"}, "TMT6plex"),
        ({"label": "TMT", "accession": "737"}, "TMT6plex"),
        ({"label": "TMT", "mass": "304.207"}, "TMTpro"),
        ({"label": "M[147]", "mass": "15.994915"}, "Oxidation"),
        ({"label": "M[147]", "mass": "15.9949", "tolerance": 0.01}, "Oxidation"),
        ({"label": "+57", "mass": "57.021464"}, "Carbamidomethyl"),
        ({"label": "mystery", "accession": "UNIMOD:35"}, "Oxidation"),
        ({"label": "m", "mass": "14.0157", "residues": "K"}, "Methyl"),
        ({"mass": "15.9949", "accession": "MS:1001460"}, "Oxidation"),
        ({"accession": "CHEMMOD:+15.9949"}, "Oxidation"),
        ({"accession": "MOD:00427", "mass": "14.0157", "residues": "K"}, "Methyl"),
        ({"accession": "XLMOD:02001"}, "Xlink:DSS[138]"),
        ({"formula": Formula("C2H4"), "residues": "K"}, "Dimethyl"),
        ({"mass": "-17.027"}, "Ammonia-loss"),
        ({"mass": "-48.0034", "residues": "M"}, "Dethiomethyl"),
        ({"mass": "-48.0034", "residues": "1:M"}, "Met->Hsl"),
        ({"mass": "42.01", "residues": "A"}, "Acetyl"),
        ({"mass": "15.994", "residues": "M"}, "Oxidation"),
        ({"mass": "57.0000", "residues": "C"}, "Carbamidomethyl"),
        ({"mass": "15,9949", "residues": "M"}, "Oxidation"),
        ({"mass": Decimal("15.9949"), "residues": [Site("M")]}, "Oxidation"),
        ({"mass": 16.02, "residues": "M", "tolerance": 0.03}, "Oxidation"),
        ({"label": "Oxidation", "mass": float("nan"), "residues": float("nan")}, "Oxidation"),
    ],
)
def test_evidence_that_agrees(evidence, name):
    assert assign(**evidence).name == name


@pytest.mark.parametrize(
    ("label", "mass", "residues", "name", "kind", "said"),
    [
        (None, "160.0307", "C", "Carbamidomethyl", "total", "whole residue C"),
        ("Acetyl", "43.0184", "0", "Acetyl", "total", "N-terminal"),
        (None, "57.0513", "C", "Carbamidomethyl", "average", "average"),
        ("Phospho", "79.9799", "S", "Phospho", "average", "average"),
        ("Oxidation", "0", "M", "Oxidation", "placeholder", "placeholder"),
        ("Trimethyl", "43.054227", "K", "Trimethyl", "charged", "charge +1"),
        (None, "68.0262", "C", "Nethylmaleimide", "relative", "fixed Carbamidomethyl"),
        ("Acetyl", "-187.1524", "K", "Acetyl", "relative", "fixed TMT6plex"),
        ("Pyro-carbamidomethyl", "-17.0265", "0:C", "Pyro-carbamidomethyl", "relative", "fixed"),
        (None, "343.2059", "K", "TMT6plex+GG", "sum", "sum of TMT6plex and GG"),
        ("GlyGly", "122.0571", "K", "Label:13C(6)15N(2)+GG", "sum", "sum of"),
    ],
)
def test_other_readings_of_a_mass_are_stated(label, mass, residues, name, kind, said):
    found = assign(label, mass=mass, residues=residues)
    assert (found.name, found.mass_kind, said in found.reason) == (name, kind, True)


@pytest.mark.parametrize(
    ("evidence", "said"),
    [
        ({}, "no name and no mass"),
        ({"mass": 0, "residues": "M"}, "placeholder"),
        ({"label": "Oxidaton"}, "did you mean Oxidation"),
        ({"label": "Carboxymeth"}, "not a known name"),
        ({"label": "C[103]"}, "unmodified"),
        ({"mass": "79.9663", "residues": "A"}, "on other sites it fits Phospho"),
        ({"mass": "15.9849", "residues": "M"}, "nearest is Oxidation"),
        ({"mass": "15.99", "residues": "M", "tolerance": 0.001}, "nothing known"),
        ({"mass": "239.1269", "residues": "K"}, "nothing known"),  # also a rare record's total
        ({"mass": "1.00335", "residues": "K"}, "nothing known"),  # an isotope peak, not TMT2plex
        ({"mass": "103.009185", "residues": "C"}, "unmodified"),
        ({"accession": "UNIMOD:99999", "mass": "15.9949"}, "not in the ontology index"),
    ],
)
def test_unknown(evidence, said):
    found = assign(**evidence)
    assert (found.status, terms(found), said in found.reason) == ("unknown", (None, None), True)


@pytest.mark.parametrize(
    "evidence",
    [
        {"mass": "heavy"},
        {"mass": float("inf")},
        {"mass": "1e999"},
        {"mass": 16, "residues": "M?"},
        {"mass": 16, "tolerance": -1},
        {"formula": "C2 Zz"},
        {"label": "x" * 3000},
    ],
)
def test_bad_arguments_raise_our_error(evidence):
    with pytest.raises(ModchemError):
        assign(**evidence)


def test_names_decide_between_the_isomers_of_a_formula():
    butane = Formula("C2H4")
    assert assign_formula(butane, "K").name == "Dimethyl"
    assert assign_formula(butane, "K", ["Ethylated-K"]).name == "Ethyl"
    novel = assign_formula(Formula("C99H3"), "K", ["Oxidation"])
    assert (novel.status, novel.formula, novel.unimod) == ("unknown", Formula("C99H3"), None)


def test_a_verdict_pickles_and_is_plain_json():
    found = assign("Deamidated", mass="0.984016", residues="NR")
    assert pickle.loads(pickle.dumps(found)) == found
    assert json.loads(json.dumps(found.as_dict()))["site_terms"]["R"] == "MOD:00219"


def test_repeats_come_from_a_bounded_cache_that_tells_digits_apart():
    assert assign("ox", residues=iter([Site("M")])) is assign("ox", residues=[Site("M")])
    assert api._assign.cache_info().maxsize == api.CACHE_SIZE
    assert assign(mass="42.01", residues="K").name != assign(mass="42.05", residues="K").name


def test_assigning_imports_nothing_heavy():
    code = (
        "import sys, modchem; modchem.assign('Oxidaton'); modchem.assign(mass=16, residues='M');"
        "print([m for m in ('numpy', 'pydantic', 'lxml', 'click') if m in sys.modules])"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "[]"


def test_a_plain_label_does_not_wait_for_the_configuration():
    code = (
        "import modchem.assignment.labels.vocabulary as v; v.chosen_chemistry = None;"
        "import modchem; print(modchem.assign('Oxidation (M)', mass=15.9949).status)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "assigned"


@pytest.mark.parametrize(("mass", "residues"), [("79.90", "STY"), ("70.041865", "0")])
def test_a_coincidence_of_mass_is_not_assigned(mass, residues):
    assert assign(mass=mass, residues=residues).status != "assigned"
