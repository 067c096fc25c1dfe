"""What pipelines, converters and annotators put into the formats."""

import re

import pytest

from modchem import ModchemError, export, scan
from tests.formats.helpers import SAMPLES, sample, summary, written
from tests.formats.test_dialects import MZTAB, NO_ROWS, pepxml, sdrf, tandem

RESIDUE = '<aminoacid_modification aminoacid="{}" mass="{}" massdiff="{}" variable="N"/>'


def pride(accession):
    return (
        "<ExperimentCollection><Experiment><PeptideItem><Sequence>AYK</Sequence><ModificationItem>"
        f"<ModLocation>2</ModLocation><ModAccession>{accession}</ModAccession>"
        "<ModMonoDelta>79.96</ModMonoDelta></ModificationItem></PeptideItem></Experiment>"
        "</ExperimentCollection>"
    )


READ = {
    "X!Tandem is handed a word for an empty list": (
        tandem(
            **{
                "residue, modification mass": "None",
                "residue, potential modification mass": "15.995@W",
                "protein, C-terminal residue modification mass": "none",
            }
        ),
        ["variable 15.995 @W"],
    ),
    "X!Tandem reads one number for a protein terminus": (
        tandem(**{"protein, N-terminal residue modification mass": "27.995@["}),
        ["fixed 27.995 @Protein N-term"],
    ),
    "pepXML weighs spare letters": (
        pepxml(
            RESIDUE.format("X", "110.0", "110.0")
            + RESIDUE.format("O", "237.148", "237.148")
            + RESIDUE.format("U", "207.975", "57.021")
            + RESIDUE.format("K", "144.102", "144.102")
        ),
        ["fixed 57.021 @U", "fixed 144.102 @K"],
    ),
    "mzTab's short key": (
        f"{MZTAB}MTD\tvar_mod[1]\t[UNIMOD, UNIMOD:40, Sulfo, ]\nMTD\tvar_mod[1]-site\tY\n{NO_ROWS}",
        ["variable Sulfo @Y"],
    ),
    "SDRF's first key for the name": (sdrf("NM=Sulfo;TA=Y"), ["Sulfo @Y"]),
    "SDRF's keys without values": (sdrf("NT=not available;AC=not available"), []),
    "SDRF's term for none": (sdrf("NT=No PTMs;AC=PRIDE:0000398"), []),
    "SDRF's residues as a position": (sdrf("NT=Methyl;PP=K,R"), ["Methyl @K,R"]),
    "SDRF's position in capitals": (sdrf("NT=Methyl;PP=ANY"), ["Methyl @"]),
    "SDRF's residues in full, and a unit": (
        sdrf("NT=Methyl;TA=(Lysine, arginine);MM=14.016 Da"),
        ["Methyl 14.016 @K,R"],
    ),
    "a title's site beside an accession": (
        sdrf("NT=Formyl (Protein N-term);AC=UNIMOD:122"),
        ["Formyl (Protein N-term) @Protein N-term"],
    ),
    "a name for PRIDE's accession": (
        pride("Sulfation of Y"),
        ["observed Sulfation of Y 79.960 @Y"],
    ),
    "no name for PRIDE's accession": (pride("unknown"), ["observed 79.960 @Y"]),
    "SpectraST's shifts and names": (
        "### Query\tRk\tID\tDot\nq\t1\tAC[160]S[Phospho]K[+8.014]/2\t0.5\n",
        ["observed C[160] 57.021 @C", "observed 8.014 @K", "observed Phospho @S"],
    ),
    "Spectrum Mill's flanking residues": (
        "number; parent_charge; sequence; modifications\n1; 2; (R)qLK(A); q:Pyroglutamic acid,\n",
        ["variable observed Pyroglutamic acid @N-term:Q"],
    ),
    "OMSSA's names in lower case": (
        "Spectrum number, Peptide, Mods\n1,eLK,pyro-glu from n-term e:1\n"
        "2,nLK,N-formyl on n-term:1\n",
        [
            "variable observed pyro-glu from n-term e @N-term:E",
            "variable observed N-formyl on n-term @N-term",
        ],
    ),
    "FragPipe's decimal commas and spaced sites": (
        "msfragger.table.fix-mods=45,988,C (cysteine),true,-1\n"
        "msfragger.table.var-mods=-18,011,S T,true,2; 16,W,true,1\n",
        ["fixed 45.988 @C", "variable -18.011 @S,T", "variable 16.000 @W"],
    ),
}


@pytest.mark.parametrize("case", READ)
def test_what_is_read(tmp_path, case):
    text, expected = READ[case]
    assert summary(written(tmp_path, text)) == expected


@pytest.mark.parametrize(
    "text", [tandem(**{"residue, modification mass": "Oxidation"}), sdrf("NT=none;TA=M")]
)
def test_only_a_placeholder_means_none(tmp_path, text):
    with pytest.raises(ModchemError, match="expected a m"):
        scan(written(tmp_path, text))


def test_fixed_masses_that_tandem_does_not_add_are_not_exported_as_a_sum(tmp_path):
    path = written(tmp_path, tandem(**{"residue, modification mass": "45.988@C,71.037@C"}))
    assert summary(path) == ["fixed 45.988 @C", "fixed 71.037 @C"]
    with pytest.raises(ModchemError, match="replaces it with a later fixed mass"):
        export("comet", source=path)


def test_a_mascot_mass_with_a_decimal_comma(tmp_path):
    name = next(path.name for path in SAMPLES.iterdir() if path.suffix == ".dat")
    text, count = re.subn(r"^((?:FixedMod|delta)\d=-?\d+)\.", r"\1,", sample(name), flags=re.M)
    assert count
    assert summary(written(tmp_path, text)) == summary(SAMPLES / name)


def test_a_comment_from_sages_manual_is_named(tmp_path):
    text = '{"database": {\n"static_mods": {"C": 57.02} // cysteine\n}}'
    with pytest.raises(ModchemError, match="input:2: JSON has no comments"):
        scan(written(tmp_path, text))


def test_an_sdrf_row_that_a_tab_has_shifted_is_refused(tmp_path):
    with pytest.raises(ModchemError, match="input:2: this row has more cells than the header"):
        scan(written(tmp_path, sdrf("NT=Sulfo;TA=Y\tNT=Methyl;TA=K")))
