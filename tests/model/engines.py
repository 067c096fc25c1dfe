"""How each search engine writes and reads masses, from its own documents and not from modchem."""

import json
import re
from dataclasses import dataclass
from xml.etree import ElementTree

from tests.model.atoms import C_TERM, N_TERM, SITES, Atoms, atoms

# These put a variable mass in place of the fixed one on its site. The others add the two.
REPLACES = ("sage",)

AMINO_ACIDS = {
    "G": "glycine",
    "A": "alanine",
    "S": "serine",
    "P": "proline",
    "V": "valine",
    "T": "threonine",
    "C": "cysteine",
    "L": "leucine",
    "I": "isoleucine",
    "N": "asparagine",
    "D": "aspartic_acid",
    "Q": "glutamine",
    "K": "lysine",
    "E": "glutamic_acid",
    "M": "methionine",
    "H": "histidine",
    "F": "phenylalanine",
    "R": "arginine",
    "Y": "tyrosine",
    "W": "tryptophan",
}
ADD_KEYS = {
    **{letter: f"add_{letter}_{name}" for letter, name in AMINO_ACIDS.items()},
    N_TERM: "add_Nterm_peptide",
    C_TERM: "add_Cterm_peptide",
}
TERMINI = {
    "comet": ("n", "c"),
    "diann": ("n", "c"),
    "msfragger": ("n^", "c^"),
    "sage": ("^", "$"),
    "xtandem": ("[", "]"),
}


@dataclass(frozen=True)
class Settings:
    """The numbers of a parameter file: a fixed and a variable mass for each site that has one."""

    engine: str
    fixed: dict
    variable: dict

    def modified(self, site):
        """What the engine adds in all to a site that has its variable modification."""
        if self.engine in REPLACES:
            return self.variable[site]
        return self.variable[site] + self.fixed.get(site, 0)


def settings_for(engine, search):
    """The numbers that make this engine find the molecules of the search."""
    fixed = {site: shift.mass for site, shift in search.fixed_shifts().items()}
    variable = {}
    for site in search.variable:
        base = atoms(SITES[site]) if engine in REPLACES else search.unmodified(site)
        variable[site] = (search.modified(site) - base).mass
    return Settings(engine, fixed, variable)


def _code(engine, site):
    return dict(zip((N_TERM, C_TERM), TERMINI[engine], strict=True)).get(site, site)


def _sites(engine, codes):
    names = dict(zip(TERMINI[engine], (N_TERM, C_TERM), strict=True))
    return [names.get(code, code) for code in re.findall(r"[nc]\^|.", codes)]


# Parameter files


def _adds(settings):
    return [f"{key} = {settings.fixed.get(site, 0):.6f}" for site, key in ADD_KEYS.items()]


def _write_comet(settings):
    lines = ["# comet_version 2021.01 rev. 0"]
    for number, (site, mass) in enumerate(settings.variable.items(), 1):
        lines.append(f"variable_mod0{number} = {mass:.6f} {_code('comet', site)} 0 3 -1 0 0 0.0")
    return [*lines, *_adds(settings)]


def _write_msfragger(settings):
    lines = ["# MSFragger-4.0", "max_variable_mods_per_peptide = 3"]
    for number, (site, mass) in enumerate(settings.variable.items(), 1):
        lines.append(f"variable_mod_0{number} = {mass:.6f} {_code('msfragger', site)} 3")
    return [*lines, *_adds(settings)]


def _write_sage(settings):
    fixed = {_code("sage", site): round(mass, 6) for site, mass in settings.fixed.items()}
    variable = {_code("sage", site): [round(mass, 6)] for site, mass in settings.variable.items()}
    return [json.dumps({"database": {"static_mods": fixed, "variable_mods": variable}})]


def _write_msgf(settings):
    lines = ["NumMods=3"]
    for kind, masses in (("fix", settings.fixed), ("opt", settings.variable)):
        for site, mass in masses.items():
            residue, place = ("*", site) if site in (N_TERM, C_TERM) else (site, "any")
            lines.append(f"{mass:.6f},{residue},{kind},{place},m{len(lines)}")
    return lines


def _write_xtandem(settings):
    def listed(masses):
        return ",".join(f"{mass:.6f}@{_code('xtandem', site)}" for site, mass in masses.items())

    notes = {
        "residue, modification mass": listed(settings.fixed),
        "residue, potential modification mass": listed(settings.variable),
        "protein, quick acetyl": "no",
        "protein, quick pyrolidone": "no",
    }
    lines = [f'<note type="input" label="{key}">{value}</note>' for key, value in notes.items()]
    return ['<?xml version="1.0"?>', "<bioml>", *lines, "</bioml>"]


def _write_crux(settings):
    keys = {N_TERM: "nterm-peptide-mods-spec", C_TERM: "cterm-peptide-mods-spec"}
    specs = {}
    for count, masses in (("", {"C": 0} | settings.fixed), ("1", settings.variable)):
        for site, mass in masses.items():
            residue = "X" if site in keys else site
            specs.setdefault(keys.get(site, "mods-spec"), []).append(f"{count}{residue}{mass:+f}")
    return [f"{key}={','.join(values)}" for key, values in specs.items()]


WRITERS = {
    "comet": _write_comet,
    "crux": _write_crux,
    "msfragger": _write_msfragger,
    "msgf": _write_msgf,
    "sage": _write_sage,
    "xtandem": _write_xtandem,
}


def parameter_file(settings):
    return "\n".join(WRITERS[settings.engine](settings)) + "\n"


def _read_comet(engine, text):
    sites = {key: site for site, key in ADD_KEYS.items()}
    for key, value in re.findall(r"^(\w+) = ([^#\n]*)", text, re.MULTILINE):
        if key in sites:
            yield True, [sites[key]], float(value)
        elif key.startswith("variable_mod"):
            mass, codes, *_ = value.split()
            yield False, _sites(engine, codes), float(mass)


def _read_sage(engine, text):
    database = json.loads(text)["database"]
    for code, mass in database["static_mods"].items():
        yield True, _sites(engine, code), mass
    for code, masses in database["variable_mods"].items():
        for mass in masses:
            yield False, _sites(engine, code), mass


def _read_msgf(engine, text):
    for mass, residues, kind, place in re.findall(r"^([-\d.]+),(.+),(fix|opt),(.+?),", text, re.M):
        yield kind == "fix", residues if place == "any" else [place], float(mass)


def _read_xtandem(engine, text):
    notes = {note.get("label"): note.text or "" for note in ElementTree.fromstring(text)}
    for fixed, kind in ((True, "modification"), (False, "potential modification")):
        for mass, code in re.findall(r"([-\d.]+)@(.)", notes[f"residue, {kind} mass"]):
            yield fixed, _sites(engine, code), float(mass)


def _read_diann(engine, text):
    if "--unimod4\n" in text + "\n":
        yield True, "C", atoms("C2 H3 N O").mass
    for kind, mass, codes in re.findall(r"--(fixed|var)-mod [^,]+,([-\d.]+),(\w+)", text):
        yield kind == "fixed", _sites(engine, codes), float(mass)


STOCK_TITLES = {
    "Carbamidomethyl": "C2 H3 N O",
    "Acetyl": "C2 H2 O",
    "Oxidation": "O",
    "Deamidation": "H-1 N-1 O",
    "Phospho": "H P O3",
    "GlyGly": "C4 H6 N2 O2",
    "Methyl": "C H2",
    "Trimethyl": "C3 H6",
}
MAXQUANT_ATOMS = {"Hx": "2H", "Cx": "13C", "Nx": "15N", "Ox": "18O"}


def _read_maxquant(engine, text):
    root = ElementTree.fromstring(text)
    defined = {mod.get("title"): mod for mod in root.iter("modification")}
    for fixed, path in ((True, "fixedModifications"), (False, "variableModifications")):
        for title in (entry.text for entry in root.findall(f".//{path}/string")):
            if title not in defined:
                name, sites = re.fullmatch(r"(\w+) \((.+)\)", title).groups()
                yield fixed, [sites] if sites in SITES else sites, atoms(STOCK_TITLES[name]).mass
                continue
            mod, formula = defined[title], Atoms()
            for atom, count in re.findall(r"(\w+)(?:\((-?\d+)\))?", mod.get("composition")):
                formula += {MAXQUANT_ATOMS.get(atom, atom): int(count or 1)}
            terminus = {"anyNterm": [N_TERM], "anyCterm": [C_TERM]}.get(mod.findtext("position"))
            residues = [site.get("site") for site in mod.iter("modification_site")]
            yield fixed, terminus or residues, formula.mass


READERS = {
    "comet": _read_comet,
    "diann": _read_diann,
    "maxquant": _read_maxquant,
    "msfragger": _read_comet,
    "msgf": _read_msgf,
    "sage": _read_sage,
    "xtandem": _read_xtandem,
}


def read_settings(engine, text):
    """What the engine would search. Two masses on a site are an error, unless it adds them."""
    found = {True: {}, False: {}}
    for fixed, sites, mass in READERS[engine](engine, text):
        for site in sites if mass else ():
            if not (fixed and engine in ("diann", "maxquant", "msgf")):
                assert site not in found[fixed], f"two masses on {site}:\n{text}"
            found[fixed][site] = found[fixed].get(site, 0) + mass
    return Settings(engine, found[True], found[False])


# Peptide strings


def spell(hit, tags, n_term="{}-", c_term="-{}"):
    """The sequence with the text of `tags` at each position that has one."""
    last = len(hit.sequence) + 1
    text = "".join(letter + tags.get(at, "") for at, letter in enumerate(hit.sequence, 1))
    if 0 in tags:
        text = n_term.format(tags[0]) + text
    if last in tags:
        text += c_term.format(tags[last])
    return text


def whole_shifts(hit):
    """All that each position carries, over the bare residue or terminus."""
    shifts = {at: hit.at(at) - atoms(SITES[site]) for at, site in enumerate(hit.sites)}
    return {at: shift.mass for at, shift in shifts.items() if shift}


def variable_shifts(hit):
    """What each variable modification adds to the fixed masses."""
    return {at: (hit.at(at) - hit.search.unmodified(hit.sites[at])).mass for at in hit.positions}


def _comet_peptide(hit):
    tags = {at: f"[{mass:.4f}]" for at, mass in variable_shifts(hit).items()}
    return f"K.{spell(hit, tags, 'n{}', 'c{}')}.A"


def _sage_peptide(hit):
    return spell(hit, {at: f"[{mass:+.5f}]" for at, mass in whole_shifts(hit).items()})


def _msgf_peptide(hit):
    fixed = hit.search.fixed_shifts()
    tags = {at: f"{fixed[site].mass:+.3f}" for at, site in enumerate(hit.sites) if site in fixed}
    for at, mass in variable_shifts(hit).items():
        tags[at] = tags.get(at, "") + f"{mass:+.3f}"
    return f"K.{spell(hit, tags, '{}', '{}')}.A"


def _totals_peptide(hit):
    tags = {at: f"[{hit.at(at).mass:.4f}]" for at in whole_shifts(hit)}
    return spell(hit, tags, "n{}", "c{}")


def _openms_peptide(hit):
    tags = {at: f"[{mass:+.5f}]" for at, mass in whole_shifts(hit).items()}
    return spell(hit, tags, ".{}", ".{}")


BY_NUMBER = {
    "comet": _comet_peptide,
    "msgf": _msgf_peptide,
    "openms": _openms_peptide,
    "sage": _sage_peptide,
    "spectrast": _totals_peptide,
}

# The brackets of a name, and the forms of the whole peptide and of its N-terminus.
BY_NAME = {
    "proforma": ("[{}]", "{}", "{}-"),
    "maxquant": ("({})", "_{}_", "{}"),
    "diann": ("({})", "{}", "{}"),
    "spectronaut": ("[{}]", "_{}_", "{}"),
    "openms": ("({})", "{}", ".{}"),
}


def named_peptide(notation, hit, names):
    brackets, whole, n_term = BY_NAME[notation]
    tags = {at: brackets.format(name) for at, name in names.items()}
    return whole.format(spell(hit, tags, n_term))


# Result tables


def _table(*rows):
    return "".join("\t".join(map(str, row)) + "\n" for row in rows)


def comet_table(hits, static=False):
    """Comet lists its fixed modifications only in `modifications`, which `static` adds."""
    rows = [["scan", "num", "charge", "calc_neutral_mass", "xcorr", "plain_peptide"]]
    rows[0] += ["modified_peptide", *(["modifications"] if static else [])]
    for scan, hit in enumerate(hits, 1):
        rows.append([scan, 1, 2, f"{hit.atoms.mass:.6f}", 3, hit.sequence, _comet_peptide(hit)])
        if static:
            rows[-1].append(_comet_list(hit))
    return _table(*rows)


def _comet_list(hit):
    fixed = hit.search.fixed_shifts()
    entries = [(at, "S", fixed[site].mass) for at, site in enumerate(hit.sites) if site in fixed]
    entries += [(at, "V", mass) for at, mass in variable_shifts(hit).items()]
    last = len(hit.sequence)
    ends = {0: "1_{}_{:.6f}_n", last + 1: f"{last}_{{}}_{{:.6f}}_c"}
    listed = [ends.get(at, f"{at}_{{}}_{{:.6f}}").format(kind, mass) for at, kind, mass in entries]
    return ",".join(listed) or "-"


def sage_table(hits):
    header = ["psm_id", "peptide", "proteins", "charge", "calcmass", "sage_discriminant_score"]
    rows = [[n, _sage_peptide(h), "P1", 2, f"{h.atoms.mass:.5f}", 1] for n, h in enumerate(hits)]
    return _table(header, *rows)


def maxquant_table(hits):
    """MaxQuant names the variable modifications, and hides the fixed ones."""
    rows = [["Sequence", "Modified sequence", "Proteins", "Raw file", "Charge", "Mass"]]
    for hit in hits:
        text = named_peptide("maxquant", hit, {at: mod.name for at, mod in hit.mods.items()})
        rows.append([hit.sequence, text, "P1", "run1", 2, f"{hit.atoms.mass:.5f}"])
    return _table(*rows)
