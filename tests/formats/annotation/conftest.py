from pathlib import Path

import pytest

import modchem

SAMPLES = Path(__file__).parents[3] / "examples" / "samples"


def sample(name, *replacements):
    """A sample's text, with each (old, new) pair applied."""
    text = (SAMPLES / name).read_text(encoding="utf-8")
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return text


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
