"""What is exported and scanned back puts the same total masses on the same sites."""

import random

import pytest

from modchem import ModchemError, Site, export, scan
from modchem.formats.registry import TARGETS, detect
from tests.formats.helpers import written

ADDING = {"comet", "sequest", "msfragger", "fragpipe", "crux", "msgf", "xtandem", "maxquant"}
# Unimod's masses.
MASSES = {
    "Carbamidomethyl@C": 57.021464,
    "Propionamide@C": 71.037114,
    "TMT6plex@K": 229.162932,
    "TMTpro@N-term": 304.207146,
    "Dimethyl:2H(4)@K": 32.056407,
    "Acetyl@K": 42.010565,
    "Acetyl@Protein N-term": 42.010565,
    "Carbamyl@N-term": 43.005814,
    "Oxidation@M": 15.994915,
    "Dioxidation@M": 31.989829,
    "Deamidated@N,Q": 0.984016,
    "Phospho@S,T": 79.966331,
    "Sulfo@Y": 79.956815,
    "Gln->pyro-Glu@N-term:Q": -17.026549,
    "Methyl@C-term": 14.01565,
    "Amidated@Protein C-term": -0.984016,
    "123.4567@H": 123.4567,
}


def _beneath(fixed, site):
    on_residue = fixed.terminus is None and fixed.residue == site.residue
    ends = fixed.terminus and site.terminus and fixed.terminus.is_n == site.terminus.is_n
    wide = ends and (site.terminus.is_protein or not fixed.terminus.is_protein)
    return on_residue or (wide and fixed.residue in (None, site.residue))


def _kept(engine, fixed, site, mass):
    """Whether the fixed mass is still there when the variable one is."""
    if engine in ADDING:
        return True
    if engine in ("sage", "smconfig"):
        return fixed.residue != site.residue
    separate = site.terminus and not fixed.terminus and round(mass) != 40  # Pyro-carbamidomethyl
    return separate and engine in ("sdrf", "mzid", "mztab")


def totals(path):
    engine = detect(path).name
    stated = {
        (site, ptm.fixed is not False, round(ptm.mass or ptm.assignment.mono_mass, 5))
        for ptm in scan(path)
        for site in ptm.sites
    }
    fixed = [(site, mass) for site, is_fixed, mass in stated if is_fixed]
    return [
        (site, is_fixed, mass + sum(under) * (not is_fixed))
        for site, is_fixed, mass in stated
        for under in [[m for s, m in fixed if _beneath(s, site) and _kept(engine, s, site, mass)]]
    ]


def unmatched(ones, others, tolerance):
    def lacks(these, one):
        return not any(one[:2] == x[:2] and abs(one[2] - x[2]) < tolerance for x in these)

    return [one for one in ones if lacks(others, one)], [x for x in others if lacks(ones, x)]


@pytest.mark.parametrize("to", TARGETS)
def test_generated_sets(tmp_path, to):
    chance, moved = random.Random(to), 0
    for _ in range(40):
        names = chance.sample(sorted(MASSES), chance.randint(1, 6))
        fixed = names[: chance.randint(0, 2)]
        variable = names[len(fixed) :]
        try:
            text = export(to, fixed=fixed, variable=variable).text
        except ModchemError:
            continue
        wanted = [
            (Site.parse(site), name in fixed, MASSES[name])
            for name in names
            for site in name.partition("@")[2].split(",")
        ]
        found = totals(written(tmp_path, text))
        if "Gln->pyro-Glu@N-term:Q" in variable and "Deamidated@N,Q" in fixed:
            wanted = [w for w in wanted if w[0] != Site.parse("N-term:Q")]  # no such molecule
            found = [f for f in found if f[0] != Site.parse("N-term:Q")]
        assert unmatched(wanted, found, 1e-4) == ([], []), (fixed, variable)
        moved += 1
    assert moved >= 12


@pytest.mark.parametrize("to", TARGETS)
def test_real_parameter_files(shared, tmp_path, to):
    patterns = (
        "*-params/*",
        "crux/*params*",
        "sage-json/*",
        "*/mqpar*",
        "*/*Mods.txt",
        "*/input_*",
    )
    found = (path for pattern in patterns for path in (shared / "engine-files").glob(pattern))
    moved = 0
    for source in (path for path in found if not path.name.endswith(".expected.json")):
        try:
            exported = export(to, source=source)
        except ModchemError:
            continue
        back = totals(written(tmp_path, exported.text))
        assert unmatched(totals(source), back, 0.005) == ([], []), source
        moved += 1
    assert moved >= 14
