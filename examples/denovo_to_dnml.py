"""Convert Lutefisk, PepNovo or PEAKS de novo results to DNML, or to DNMSO Turtle.

python denovo_to_dnml.py samples/denovo/result.lut -o result.dnml
python denovo_to_dnml.py samples/denovo/peaks.csv -o result.dnmso    (needs modchem[dnmso])

denovo_results.py reads the input, and denovo_dnmso.py writes the Turtle.
"""

import argparse
import functools
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from denovo_results import NAN, STANDARD, Mod, Results, modifications, read

import modchem
from modchem import ModchemError

LARGEST_FILLED_GAP = 450  # Da; hundreds of combinations fit a larger one


@functools.cache
def fillings(mass: float, tolerance: float, mods: tuple[Mod, ...], *fixed: str) -> str:
    if not mass <= LARGEST_FILLED_GAP or not tolerance > 0:
        return ""
    rules = [f"{mod.mass:.4f}@{mod.letter}" for mod in mods if mod.letter in set(STANDARD) - {"I"}]
    return " ".join(map(str, modchem.fill_gap(mass, tolerance, modifications=rules, fixed=fixed)))


def add(parent: Element, tag: str, **attributes: object) -> Element:
    return SubElement(
        parent, tag, {k: as_text(v) for k, v in attributes.items() if v not in (None, "")}
    )


def as_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.10g}".replace("nan", "NaN")
    return re.sub(r"[\x00-\x1f]", " ", str(value))


def dnml(results: Results) -> bytes:
    root, mods = Element("DNML", version="1.0"), modifications(results)
    spectra, predictions = add(root, "Spectra"), add(root, "Predictions")
    for one in dict.fromkeys(prediction.spectrum for prediction in results.predictions):
        where = {"scanId": one.scan, "fileName": one.file}
        element = add(spectra, "Spectrum", **where, precursorMZ=one.mz, precursorIntensity=NAN)
        add(element, "Link").text = quote(one.file)
    for p in results.predictions:
        element = add(predictions, "Prediction", assumedCharge=p.charge)
        add(add(element, "Sources"), "Source", scanId=p.spectrum.scan, fileName=p.spectrum.file)
        sequence = add(
            element, "Sequence", sequence=p.text, confidence=p.confidence, calculatedMass=p.mass
        )
        # DNML has no other place for a sequence's termini, or for several ways to fill a gap.
        notes = {f"{'NC'[mod.end > 0]}-terminal modification": mod.name for mod in p.termini}
        for position, unit in enumerate(p.units, 1):
            place = {"pos": position, "confidence": unit.confidence}
            if unit.mod:
                modified = add(sequence, "ModifiedAminoAcid", **place)
                add(modified, "modificationName").text = unit.mod.name
            elif unit.letter:
                add(sequence, "AminoAcid", character=unit.letter, **place)
            else:
                add(sequence, "Gap", value=unit.mass, **place)
                notes[f"fillings of gap {position}"] = fillings(
                    unit.mass, results.tolerance, tuple(mods), *results.fixed
                )
        for name, value in [*p.scores.items(), *(note for note in notes.items() if note[1])]:
            add(element, "score", name=name, value=value)
    add(predictions, "Software", name=results.program, version=results.version)
    listed = add(root, "Modifications")
    for mod, mass in mods.items():
        element = add(listed, "Modification", name=mod.name, mass=mod.mass)
        if mod.end:
            add(element, "Terminal", front=str(mod.end < 0).lower(), back=str(mod.end > 0).lower())
        else:
            add(element, "ModAminoAcid", character=mod.letter, monoIsotopicMass=mass)
    indent(root)
    return bytes(tostring(root, "UTF-8", xml_declaration=True))


def dnmso(results: Results) -> bytes:
    try:
        from denovo_dnmso import Turtle
    except ImportError:
        raise ModchemError("DNMSO output needs rdflib: pip install 'modchem[dnmso]'") from None
    return Turtle(results).write()


def convert(source: Path, output: Path) -> None:
    results = read(source)
    if not results.predictions:
        raise ModchemError("the file holds no predictions", modchem.Place(str(source)))
    content = dnmso(results) if output.suffix.lower() == ".dnmso" else dnml(results)
    with modchem.replacing(output) as out:
        out.write(content)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Convert de novo results to DNML or DNMSO.")
    parser.add_argument("input", type=Path, help="Lutefisk, PepNovo or PEAKS output")
    parser.add_argument("-o", "--output", type=Path, required=True, help="*.dnml or *.dnmso")
    options = parser.parse_args(arguments)
    if options.input.resolve() == options.output.resolve():
        parser.error("the output would replace the input")
    try:
        convert(options.input, options.output)
    except KeyboardInterrupt:
        sys.exit(130)
    except ValueError as error:  # which is what modchem's errors are; they name file and line
        sys.exit(str(error))


if __name__ == "__main__":
    main()
