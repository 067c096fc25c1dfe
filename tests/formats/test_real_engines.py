"""Comet and X!Tandem, given the exported settings, find peptides that modchem weighed."""

import re
import shutil
import subprocess

import pytest
from lxml import etree
from pyteomics import mass as peer

from modchem import ModchemError, Peptide, export, scan

PROTEIN = "MSDEAGLTVFNHKAGLCDEYTNSPFRVLGDEMYTSNHWRTFEGSKPDLANYVRQLNDAGETFSVHRGYEDLSNAWTHF"
# Each search: what is exported, the peptides in the sample, and what a scan should name.
SEARCHES = {
    "plain": (
        {
            "fixed": ["carbamidomethylation"],
            "variable": ["Oxidation (M)", "Acetyl (Protein N-term)", "Propionamide@C"],
        },
        [
            "AGLC[Carbamidomethyl]DEYTNSPFR",
            "VLGDEM[Oxidation]YTSNHWR",
            "[Acetyl]-MSDEAGLTVFNHK",
            "AGLC[Propionamide]DEYTNSPFR",
        ],
        {
            ("Carbamidomethyl", "C", True),
            ("Oxidation", "M", False),
            ("Acetyl", "Protein N-term", False),
            ("Propionamide", "C", False),
        },
    ),
    "labelled": (
        {"fixed": ["TMT10"], "variable": ["LysAcetyl", "Acetyl"]},
        [
            "[TMT6plex]-TFEGSK[TMT6plex]PDLANYVR",
            "[TMT6plex]-TFEGSK[Acetyl]PDLANYVR",
            "[TMT6plex]-AGLCDEYTNSPFR",
            "[Acetyl]-MSDEAGLTVFNHK[TMT6plex]",
        ],
        {
            ("TMT6plex", "K", True),
            ("TMT6plex", "N-term", True),
            ("Acetyl", "K", False),
            ("Acetyl", "Protein N-term", False),
        },
    ),
    "heavy": (
        {
            "fixed": ["Label:13C(6)15N(2)@K", "Amidated@Protein C-term"],
            "variable": ["Acetyl@K", "pyroGlu", "Glu->pyro-Glu@N-term:E"],
        },
        [
            "TFEGSK[Label:13C(6)15N(2)][Acetyl]PDLANYVR",
            "Q[Gln->pyro-Glu]LNDAGETFSVHR",
            "GYEDLSNAWTHF-[Amidated]",
        ],
        {
            ("Label:13C(6)15N(2)", "K", True),
            ("Amidated", "Protein C-term", True),
            ("Acetyl", "K", False),
            ("Gln->pyro-Glu", "N-term:Q", False),
            ("Glu->pyro-Glu", "N-term:E", False),
        },
    ),
}
TANDEM_SETTINGS = {
    "list path, taxonomy information": "taxonomy.xml",
    "protein, taxon": "sample",
    "protein, cleavage site": "[RK]|{P}",
    "spectrum, path": "spectra.mgf",
    "spectrum, fragment monoisotopic mass error": "0.02",
    "spectrum, fragment monoisotopic mass error units": "Daltons",
    "spectrum, parent monoisotopic mass error plus": "0.01",
    "spectrum, parent monoisotopic mass error minus": "0.01",
    "spectrum, parent monoisotopic mass error units": "Daltons",
    "scoring, b ions": "yes",
    "scoring, y ions": "yes",
    "output, path": "found.xml",
    "output, path hashing": "no",
    "output, results": "all",
    "output, proteins": "yes",
    "output, parameters": "yes",
    "output, maximum valid expectation value": "1000",
}


def spectrum(number, peptide):
    peaks = sorted(fragment.mz for fragment in peptide.fragments("by"))
    listed = "".join(f"{mz:.5f} {1000 + 10 * index}\n" for index, mz in enumerate(peaks))
    head = f"TITLE=s{number}\nSCANS={number}\nPEPMASS={peptide.mz(2):.6f}\nCHARGE=2+\n"
    return f"BEGIN IONS\n{head}{listed}END IONS\n"


def run(folder, *command):
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=60)


def search_with_comet(folder, settings):
    run(folder, "comet-ms", "-p")
    stock = (folder / "comet.params.new").read_text()
    pasted = f"database_name = protein.fasta\nnum_threads = 1\n{settings}[COMET_ENZYME_INFO]"
    (folder / "comet.params").write_text(stock.replace("[COMET_ENZYME_INFO]", pasted))
    run(folder, "comet-ms", "-Pcomet.params", "spectra.mgf")
    result = folder / "spectra.pep.xml"
    return result, {
        int(query.get("start_scan")): (hit.get("peptide"), float(hit.get("calc_neutral_pep_mass")))
        for query in etree.parse(str(result)).iter("{*}spectrum_query")
        for hit in query.findall(".//{*}search_hit")[:1]
    }


def search_with_tandem(folder, settings):
    (folder / "taxonomy.xml").write_text(
        '<?xml version="1.0"?><bioml><taxon label="sample">'
        '<file format="peptide" URL="protein.fasta"/></taxon></bioml>'
    )
    notes = "".join(
        f'<note type="input" label="{k}">{v}</note>' for k, v in TANDEM_SETTINGS.items()
    )
    (folder / "input.xml").write_text(re.sub("(?=</bioml>)", notes, settings))
    run(folder, "tandem", "input.xml")
    result, proton = folder / "found.xml", peer.nist_mass["H+"][0][0]
    return result, {
        int(domain.get("id").partition(".")[0]): (
            domain.get("seq"),
            float(domain.get("mh")) - proton,
        )
        for domain in etree.parse(str(result)).iter("domain")
    }


@pytest.mark.parametrize("name", SEARCHES)
@pytest.mark.parametrize(
    ("to", "program", "search"),
    [("comet", "comet-ms", search_with_comet), ("xtandem", "tandem", search_with_tandem)],
)
def test_the_engine_agrees(tmp_path, name, to, program, search):
    if shutil.which(program) is None:
        pytest.skip(f"needs {program}")
    chosen, notations, named = SEARCHES[name]
    peptides = dict(enumerate(map(Peptide.parse, notations), 1))
    (tmp_path / "protein.fasta").write_text(f">protein\n{PROTEIN}\n")
    (tmp_path / "spectra.mgf").write_text("".join(spectrum(*item) for item in peptides.items()))

    result, hits = search(tmp_path, export(to, **chosen).text)

    assert hits == {
        number: (peptide.sequence, pytest.approx(peptide.mass, abs=0.001))
        for number, peptide in peptides.items()
    }
    found = {(p.assignment.name, str(site), p.fixed) for p in scan(result) for site in p.sites}
    assert found == named


def comet_sample(folder, *notations):
    if shutil.which("comet-ms") is None:
        pytest.skip("needs comet-ms")
    peptides = dict(enumerate(map(Peptide.parse, notations), 1))
    (folder / "protein.fasta").write_text(f">protein\n{PROTEIN}\n")
    (folder / "spectra.mgf").write_text("".join(spectrum(*item) for item in peptides.items()))
    return {n: (p.sequence, pytest.approx(p.mass, abs=0.001)) for n, p in peptides.items()}


def test_comet_finds_the_peptides_that_lost_their_methionine(tmp_path):
    wanted = comet_sample(tmp_path, "SDEAGLTVFNHK", "[Acetyl]-SDEAGLTVFNHK")
    chosen = ["Met-loss (Protein N-term)", "Met-loss+Acetyl@Protein N-term:M"]
    assert search_with_comet(tmp_path, export("comet", variable=chosen).text)[1] == wanted


def test_comet_gives_its_nine_slots_the_symbols_that_scan_does(tmp_path):
    comet_sample(tmp_path, "AGLCDEYTNSPFR")
    settings = export("comet", variable=[f"{number}.5@W" for number in range(101, 110)]).text
    result, _ = search_with_comet(tmp_path, settings)
    by_comet = [e.get("symbol") for e in etree.parse(str(result)).iter("{*}aminoacid_modification")]
    assert [ptm.symbol for ptm in scan(tmp_path / "comet.params")] == by_comet
    assert len(set(by_comet)) == 9


def test_comet_never_searches_a_modification_whose_limit_is_0(tmp_path):
    wanted = comet_sample(tmp_path, "M[Oxidation]SDEAGLTVFNHK")
    settings = "variable_mod01 = 15.9949 M 0 {} -1 0 0 0.0\n"
    assert search_with_comet(tmp_path, settings.format(1))[1] == wanted
    assert search_with_comet(tmp_path, settings.format(0))[1] == {}
    with pytest.raises(ModchemError, match="Comet never searches it"):
        export("sage", source=tmp_path / "comet.params")
