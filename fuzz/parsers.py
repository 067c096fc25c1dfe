"""Fuzz one of our parsers with atheris: anything but our own errors is a fault.

    pip install atheris
    python fuzz/parsers.py TARGET CORPUS_FOLDER -max_total_time=300

Seed the corpus with samples of that kind, such as those in tests/formats/samples.
"""

import contextlib
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["modchem", "smconfig"]):
    import modchem
    import smconfig
    from modchem.admin.checks.definitions import chemistry_problems
    from modchem.chemistry import parse_sites
    from modchem.chemistry.configuration import Configuration
    from modchem.formats.registry import FORMATS
    from modchem.peptides.notations.dialects import DIALECTS
    from smconfig.document import parse_document

    for known in FORMATS.values():
        module = known.code.partition(":")[0]
        __import__(f"modchem.formats.{f'engines.{module}' if module else 'results.observed'}")

SCRATCH = tempfile.TemporaryDirectory()
STANDARD = parse_document(
    b'<configurations><config id="default"><elements>'
    + b"".join(
        b'<element symbol="%s"><isotope mass="%d" abund="1"/></element>' % pair
        for pair in ((b"C", 12), (b"H", 1), (b"N", 14), (b"O", 16))
    )
    + b'</elements><aminoAcids><aa symbol="K" formula="C6 H12 N2 O"/></aminoAcids><modifications>'
    b'<mod id="MMTS" type="any" formula="C"><site aa="K"/></mod></modifications></config>'
    b"</configurations>",
    "standard",
)


def text(data: bytes) -> str:
    return data.decode("utf-8", "replace")


def formula(data: bytes) -> None:
    with contextlib.suppress(modchem.ModchemError):
        parse_sites(text(data))
    modchem.formula_mass(text(data))


def label(data: bytes) -> None:
    name, mass, residues, accession, *_ = [*text(data).split("\t"), None, None, None]
    modchem.assign(name, mass=mass, residues=residues, accession=accession).as_dict()


def peptide(data: bytes) -> None:
    engine = [None, *DIALECTS][sum(data[:1]) % (len(DIALECTS) + 1)]
    modchem.peptide_masses([text(data[1:])], engine=engine, errors="nan")
    parsed = modchem.Peptide.parse(text(data[1:]), engine=engine)
    modchem.Peptide.parse(parsed.proforma, engine="proforma").mz(2)


def configuration(data: bytes) -> None:
    Configuration(STANDARD, parse_document(data, "custom"), chemistry_problems).usable_chemistry()


def engine_file(data: bytes) -> None:
    path = Path(SCRATCH.name, "input")
    path.write_bytes(data)
    list(modchem.scan(path))


TARGETS = {job.__name__: job for job in (formula, label, peptide, configuration, engine_file)}


def main() -> None:
    target = TARGETS[sys.argv.pop(1)]

    def one_input(data: bytes) -> None:
        with contextlib.suppress(modchem.ModchemError, smconfig.SmconfigError):
            target(data)

    atheris.Setup(sys.argv, one_input)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
