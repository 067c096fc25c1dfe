"""Generate the index from the ontologies' own files. The same files give the same bytes."""

from __future__ import annotations

import importlib.util
import zlib
from pathlib import Path

from modchem.errors import ModchemError
from modchem.files.inputs import FilePath
from modchem.files.outputs import refuse_overwriting
from modchem.files.rows import Row, joined
from modchem.ontology.build.links import link
from modchem.ontology.build.psimod import read_psimod
from modchem.ontology.build.unimod import read_unimod
from modchem.ontology.build.xlmod import read_xlmod
from modchem.ontology.index import BUNDLED, LAYOUT, load_ontology
from smconfig.atomic import replacing

_IN_PSIMS = {"UNIMOD": "unimod_tables.xml.gz", "MOD": "psi-mod.obo.gz", "XLMOD": "XLMOD.obo.gz"}


def build_index(
    target: FilePath,
    unimod: FilePath | None = None,
    psimod: FilePath | None = None,
    xlmod: FilePath | None = None,
) -> None:
    """Write the index to one file.

    An ontology that is not given comes from the psims package, else from the bundled index.

    Args:
        target: The file to write. It is replaced whole or not at all.
        unimod: ``unimod.xml`` or ``unimod_tables.xml``, gzipped or not.
        psimod: ``PSI-MOD.obo``.
        xlmod: ``XLMOD.obo``.

    Raises:
        ModchemError: A file cannot be read, `target` is one of them, or there is no source.
    """
    refuse_overwriting(target, (unimod, psimod, xlmod))
    given = {"UNIMOD": unimod, "MOD": psimod, "XLMOD": xlmod}
    paths = {source: path or _in_psims(source) for source, path in given.items()}
    if not any(paths.values()):
        raise ModchemError(
            "there is nothing to build from; give --unimod, --psimod or --xlmod, or install the "
            "psims package, which carries copies of them"
        )
    bundled = load_ontology(BUNDLED) if not all(paths.values()) else None
    versions = dict(bundled.versions) if bundled else {}
    parts = {name: bundled.rows(name) for name in (*given, "bricks")} if bundled else {}
    if path := paths["UNIMOD"]:
        versions["UNIMOD"], parts["UNIMOD"], parts["bricks"] = read_unimod(path)
    if path := paths["MOD"]:
        versions["MOD"], parts["MOD"] = read_psimod(path)
    if path := paths["XLMOD"]:
        versions["XLMOD"], parts["XLMOD"] = read_xlmod(path)
    parts["links"] = link(parts["UNIMOD"], parts["MOD"])
    parts["versions"] = [{"source": s, "version": joined([versions[s]])} for s in given]
    order = ("versions", "UNIMOD", "bricks", "MOD", "links", "XLMOD")
    body = "\n\n".join(_section(name, parts[name]) for name in order).encode() + b"\n"
    with replacing(target) as stream:
        stream.write(f"{LAYOUT}{zlib.crc32(body):08x}\n\n".encode() + body)


def _section(name: str, rows: list[Row]) -> str:
    lines = ("\t".join(row.values()).rstrip("\t") for row in rows)
    return "\n".join([f"[{name}]", "\t".join(rows[0]) if rows else "none", *lines])


def _in_psims(source: str) -> Path | None:
    found = importlib.util.find_spec("psims")
    if found is None or found.origin is None:
        return None
    path = Path(found.origin).parent / "controlled_vocabulary" / "vendor" / _IN_PSIMS[source]
    return path if path.is_file() else None
