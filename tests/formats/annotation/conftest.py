from pathlib import Path

import pytest
from lxml import etree

import modchem

SAMPLES = Path(__file__).parents[3] / "examples" / "samples"


def sample(name, *replacements):
    """A sample's text, with each (old, new) pair applied."""
    text = (SAMPLES / name).read_text(encoding="utf-8")
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return text


def accessions(text, tag="Modification"):
    root = etree.fromstring(text.encode())
    return [
        [param.get("accession") for param in element.iterfind("{*}cvParam")]
        for element in root.iter(f"{{*}}{tag}")
    ]


def mztab(*rows, metadata=()):
    """A small mzTab. A row is a sequence and its modifications; metadata is keys and values."""
    lines = ["MTD\tmzTab-version\t1.0.0", *(f"MTD\t{key}\t{value}" for key, value in metadata)]
    lines += ["MTD\tms_run[1]-location\tfile:///run.mzML", "PSH\tsequence\tmodifications\tcharge"]
    lines += [f"PSM\t{sequence}\t{cell}\t2" for sequence, cell in rows]
    return "\n".join(lines) + "\n"


def cells(text):
    """The modifications column of what `mztab` made."""
    return [line.split("\t")[2] for line in text.splitlines() if line.startswith("PSM")]


def parameter(accession, name="", reference=None):
    reference = reference or {"MOD": "PSI-MOD", "MS:": "PSI-MS"}.get(accession[:3], "UNIMOD")
    return f'<cvParam cvRef="{reference}" accession="{accession}" name="{name}"/>'


def mzid(sequence, attributes, *parameters, declarations="", beside=""):
    """A small mzIdentML whose one peptide has one modification."""
    return f"""<MzIdentML xmlns="http://psidev.info/psi/pi/mzIdentML/1.1" version="1.1.0">
<cvList><cv id="UNIMOD" fullName="Unimod" uri="u"/></cvList>
<SequenceCollection><Peptide id="p"><PeptideSequence>{sequence}</PeptideSequence>
<Modification {attributes}>{"".join(parameters)}</Modification>{beside}
</Peptide></SequenceCollection>
<AnalysisProtocolCollection><ModificationParams>{declarations}</ModificationParams>
</AnalysisProtocolCollection></MzIdentML>
"""


def said(report):
    """Every reason and warning in a report, as one text."""
    return "\n".join(text for one in report.findings for text in (one.reason, *one.warnings))


@pytest.fixture
def annotated(tmp_path):
    """Annotate text or bytes; give the output in kind, and the report. A second run is checked."""

    def run(content, **options):
        source, output, again = (tmp_path / name for name in ("in", "out", "again"))
        source.write_bytes(content.encode() if isinstance(content, str) else content)
        report = modchem.annotate(source, output, **options)
        modchem.annotate(output, again, **options)
        assert again.read_bytes() == output.read_bytes()
        data = output.read_bytes()
        return data.decode() if isinstance(content, str) else data, report

    return run


@pytest.fixture
def pins(tmp_path):
    def write(label, accession):
        path = tmp_path / "overrides.tsv"
        path.write_text(f"label\taccession\n{label}\t{accession}\n", encoding="utf-8")
        return path

    return write
