import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from modchem import Formula, ModchemError, assign
from modchem.assignment.labels.dialects import RULES
from modchem.assignment.labels.names import name_key
from modchem.assignment.tables import record, table
from modchem.ontology import load_ontology

# Label, Unimod record, sites.
DIALECTS = """
Gln->pyro-Glu (N-term Q) | 28 | 0:Q
Cation:Fe[II] (DE) | 952 | D E
Hex (N) | 41 | N
Hex N | 41 | N
HexN | 454 |
Methyl+Deamidated (Q) | 528 | Q
Water Loss (D, E, S, T) | 23 | D E S T
S(Phospho (STY)) | 21 | S
_(ac) | 1 | 0
K(gl) | 121 | K
Q(de) | 7 | Q
Arg10 | 267 | R
DimethNter8 | 330 | 0
DimethLys6 | 1291 | K
ICPL-Lys10 | 866 | K
iTRAQ8plex-Lys118 | 731 | K
TMTpro16plex-Nter134N | 2016 | 0
K6020 | 259 | K
acetylation of protein n-term | 1 | Protein_N-term
carbamylation of n-term peptide | 5 | 0
deamidation of N and Q | 7 | N Q
pyro-glu from n-term E | 27 | 0:E
phosphorylation of S with prompt loss | 23 | S
dehydro of S and T | 23 | S T
oxidation of W to kynurenin | 351 | W
iTRAQ8plex:13C(6)15N(2) on Y | 731 | Y
heavy arginine-13C6-15N4 | 267 | R
Dimethylation of peptide N-term 2H(6) 13C(2) | 330 | 0
mTRAQ of K 13C(3) 15N | 889 | K
Deamidation of N 18O | 366 | N
Hex(1)NAc(1) of S | 793 | S
I to V | 605 | I
1 nucleotide substitution:A->T on A | 541 | A
N-linked glycosylation:HexNAc(2)Hex(5) on Nxt | 137 | N
Metal:Fe[III] on D | 1870 | D
UniProt:N6,N6-dimethyllysine on K | 36 | K
Pyrrolidone carboxylic acid on Q | 28 | Q
Trimethyl[K] | 37 | K
Label_13C(6)15N(2)[K] | 259 | K
Met-loss[ProteinN-termM] | 765 | Protein_N-term:M
Pyro-carbamidomethyl@C^Any_N-term | 26 | 0:C
pg<E | 27 | 0:E
tmt6Y | 737 | Y
Label:13C15N (R) | 267 | R
C[+C2+H3+N+O] | 4 | C
UniMod:21 | 21 |
N(+.98) | 7 | N
-17.02655@Q | 28 | Q
N-term(229.1629) | 737 | 0
C[57.0215] | 4 | C
C[339] | 106 | C
K[242] | 121 | K
S[80] | 21 | S
c[16] | 2 | 1
[+08] | 259 | K
-2H | 401 |
Oxidized-Methionine | 35 | M
PO4(Y) | 21 | Y
Methyl_Ester-D3 | 298 | 1 D E
Carbamidomethyl (CAM) | 4 |
Gln-&gt;pyro-Glu | 28 | 0:Q
Phosphorylation\N{NO-BREAK SPACE}(STY) | 21 | S T Y
Hex5HexNAc4Fuc1 | 308 |
Lys8+GG | 864 |
6C132N15 | 259 |
NEM-d5 | 776 |
d5-NEM | 776 |
Lys 13C6 | 188 | K
Lys-D4 | 481 | K
L-Lysine-13C6,15N2 | 259 | K
Arg (13C6, 15N4) | 267 | R
13C(6)15N(2) Silac label | 259 |
Dimethyl (LIGHT) | 36 |
Methylation (tri) | 37 |
N-methyl | 34 |
S-acetyl | 1 |
S-carbamidomethylcysteine | 4 | C
Protein Terminal Acetyl@N-term | 1 | Protein_N-term
2xPhospho [S5(99.4); T7(100)] | 21 | S T
1xPhospho [S/T] | 21 | S T
Oxidation / +15.995 Da (M) | 35 | M
phospho (sty) | 21 | S T Y
Ubiquitination (GG) | 121 |
Khib | 1849 | K
Methylmalonyl | 914 |
unimod 35 | 35 |
"""


@pytest.mark.parametrize("line", DIALECTS.strip().split("\n"))
def test_dialects(line):
    label, number, sites = (part.strip() for part in line.split("|"))
    found = assign(label)
    assert found.unimod.accession == f"UNIMOD:{number}"
    assert {site.code.replace(" ", "_") for site in found.sites} == set(sites.split())


@pytest.mark.parametrize(
    "label",
    [
        "Oxid ation of",
        "Phosph0",
        "methylfoo",
        "Acetyl-ish",
        "mTRAQ-H",
        "Dimethyl (old)",
        "K",
        "K48",
        "PS1",
        "NH4",
        "13C6 13C2",
        "-K",
        "NA",
        "Methylation (mix)",
        "Dimethyl (H)",
        "Acetyl (HEAVY)",
        "Biotin (NHS)",
        "GG (TMT)",
    ],
)
def test_parts_and_lookalikes_match_nothing(label):
    assert assign(label).status == "unknown"


def test_a_glycan_is_not_its_isomer():
    found = assign("dHex(1)Hex(1)HexNAc(2)NeuGc(1)")
    assert found.formula == assign("Hex(2)HexNAc(2)NeuAc(1)").formula
    assert (found.status, found.unimod) == ("assigned", None)


def test_tables_give_each_record_its_own_title():
    cells = [
        *(cell for row in table("aliases") for cell in re.split(r" [|>] ", row["means"])),
        *(row["means"] for row in table("sciex-codes")),
        *(row["record"] for name in ("common", "confined") for row in table(name)),
        *(cell for row in table("special-cases") for cell in row.values()),
    ]
    cells = [cell for cell in cells if not cell.startswith("=")]
    assert [c for c in cells if record(c, load_ontology()).name != c.partition(" ")[2]] == []


def test_every_alias_and_code_leads_to_its_record():
    rows = [
        (n.rstrip("?!"), row["means"], row["sites"])
        for row in table("aliases")
        for n in row["names"].split("; ")
    ]
    rows += [(row["code"], row["means"], "") for row in table("sciex-codes")]
    for name, means, sites in rows:
        for cell in re.split(r" [|>] ", means):
            term = record(cell, load_ontology())
            formula = term.formula if term else Formula(cell[1:].split()[0])
            found = assign(name, mass=f"{formula.mono_mass:.6f}", residues=sites)
            assert found.formula == formula, (name, found.reason)
            given = (found.unimod, found.named_term, found.psimod, *found.site_terms.values())
            assert term in given, (name, found.reason)


def test_no_alias_hides_a_title():
    titles = {name_key(term.name): term for term in load_ontology().terms("UNIMOD")}
    for row in table("aliases"):
        for term in filter(None, (titles.get(name_key(n)) for n in row["names"].split("; "))):
            assert assign(term.name, mass=term.mono_mass).unimod == term, row


PIECES = [rule.example for rule in RULES] + [*"()[]@:+-.,^<>_ KMnc0123", " of ", "13C", "Hex", "->"]


@settings(max_examples=400)
@given(
    label=st.one_of(
        st.text(max_size=30), st.lists(st.sampled_from(PIECES), max_size=6).map("".join)
    ),
    mass=st.one_of(st.none(), st.floats(), st.text("0123456789.,-+e", max_size=8)),
    residues=st.sampled_from([None, "K", "0", "STY", "0:Q", "X", "1:B", "?"]),
    accession=st.one_of(st.none(), st.text("UNIMOD:0123", max_size=10), st.just("MOD:00427")),
)
def test_any_input_gives_a_verdict_or_our_error(label, mass, residues, accession):
    try:
        found = assign(label, mass=mass, residues=residues, accession=accession)
    except ModchemError:
        return
    assert found.reason
    assert (found.formula is not None) == (found.status == "assigned")
