"""DIA-NN's modifications, labels and channels."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Iterator

from modchem.assignment import assign
from modchem.chemistry import Formula, Site, parse_sites
from modchem.chemistry.printed_mass import ANOTHER_MASS, decimals_of
from modchem.chemistry.sites import by_terminus
from modchem.errors import ModchemError, Problem, warning
from modchem.formats.engines.built_in import built_in
from modchem.formats.engines.diann_options import DiannOption, DiannRun, runs_in
from modchem.formats.export.job import Job, Plan
from modchem.formats.model import Settings, omitted
from modchem.formats.sites import PEPTIDE_N, PROTEIN_N, end_of, sign_of
from modchem.formats.source import Source, mass_text, shown, whole_number
from modchem.formats.unread import given_twice, unread
from modchem.search.mods import SearchMod
from modchem.search.stated import Origin, StatedMod
from modchem.search.tags import unimod_record

_KINDS = {"fixed-mod": True, "var-mod": False}
#: Each switch is short for an option, as --unimod4 is for --fixed-mod UniMod:4,57.021464,C.
_SWITCHES = {
    row.name: (kind, f"{row.means},{Formula(row.formula).mono_mass:.6f},{row.sites[0]}")
    for kind in _KINDS
    for row in built_in("diann", kind)
}
_SITE = re.compile(r"\*?[nc]|[A-Z]")

_Channels = dict[str, list[StatedMod]]  # by name


def read(source: Source) -> Iterator[Settings]:
    for run in runs_in(source):
        yield from _searches(source, run)


def _searches(source: Source, run: DiannRun) -> Iterator[Settings]:
    """Each channel of a multiplexed run is a search."""
    declared = _declared(source, run)
    channels, groups = _channels(source, run, declared)
    # A channel's entries have the whole mass of its label, so the label's own is only a name.
    names = [e for e in declared if e.label in groups or e.origin is not Origin.DECLARED]
    entries = tuple(entry for entry in declared if entry not in names)
    limits = run.named("var-mods")
    with source.at(limits[-1].line if limits else None):
        most = whole_number(limits[-1].value) if limits else None
    for name, labels in channels.items() or [("", [])]:
        yield Settings(
            (*entries, *labels),
            name and f"channel {name}",
            most,
            (*run.problems, *_problems(run, declared, groups)),
            defined=tuple(names),
            clips_methionine=bool(run.named("met-excision")),
        )


def _declared(source: Source, run: DiannRun) -> list[StatedMod]:
    entries: list[StatedMod] = []
    for option in sorted(run.named(*_KINDS, *_SWITCHES, "mod"), key=lambda o: o.repeated):
        with source.at(option.line):
            entry = _entry(option)
        if not any(_repeats(entry, earlier) for earlier in entries):
            entries.append(entry)
    return entries


def _repeats(entry: StatedMod, earlier: StatedMod) -> bool:
    """A log's sentences have six digits of a mass, where its command line has all."""
    same = (entry.label, entry.sites, entry.fixed) == (earlier.label, earlier.sites, earlier.fixed)
    return same and (entry.rounded or entry.mass == earlier.mass)


def _entry(option: DiannOption) -> StatedMod:
    kind, value = _SWITCHES.get(option.name, (option.name, option.value))
    fields = [field.strip() for field in value.split(",")]
    if fields[-1] == "label":  # it only says that the retention time is unchanged
        fields.pop()
    if kind == "mod" and len(fields) >= 2 and fields[0]:
        mass = mass_text(fields[1])
        entry = StatedMod(fields[0], mass, origin=Origin.CATALOGUE)
    elif len(fields) == 3 and fields[0]:
        entry = StatedMod(fields[0], mass_text(fields[1]), tuple(_sites(fields[2])), _KINDS[kind])
    else:
        form = "name,mass" if kind == "mod" else "name,mass,sites"
        raise ModchemError(f"expected {form} after --{kind}, but found {shown(value)}")
    if not float(entry.mass or 0):  # SILAC,0.0,KR only marks the residues that channels label
        entry = dataclasses.replace(entry, fixed=None, origin=Origin.LABEL)
    return dataclasses.replace(entry, line=option.line, rounded=option.repeated)


def _sites(codes: str) -> list[Site]:
    """``nK`` is the N-terminus and any K, not an N-terminal K."""
    if not codes or _SITE.sub("", codes):
        raise ModchemError(f"expected sites such as STY, nK or *n, but found {shown(codes)}")
    return [parse_sites(code)[0] for code in _SITE.findall(codes)]


def _channels(
    source: Source, run: DiannRun, declared: list[StatedMod]
) -> tuple[_Channels, set[str]]:
    """Each channel's labels, and the names of the modifications that they vary."""
    options = run.named("channels")
    channels: _Channels = {}
    groups = set()
    for option in [o for o in options if not o.repeated] or options:
        for text in filter(str.strip, option.value.split(";")):
            with source.at(option.line):
                group, name, shifts = _channel(text)
            groups.add(group)
            base = next((entry for entry in declared if entry.label == group), StatedMod())
            for site, shift in (dict.fromkeys(base.sites, "0") | shifts).items():
                mass = _total(base.mass or "0", shift)
                label = StatedMod(
                    f"{group}-{site.residue or 'n'}-{name}",  # as DIA-NN's peptides name it
                    mass,
                    (site,),
                    origin=Origin.LABEL,
                    line=option.line,
                    meaning=_namesake(source, group, mass, site),
                    rounded=option.repeated,
                )
                channels.setdefault(name, []).append(label)
    return channels, groups


def _channel(text: str) -> tuple[str, str, dict[Site, str]]:
    fields = [field.strip() for field in text.split(",")]
    if len(fields) == 4:
        sites, masses = _sites(fields[2]), fields[3].split(":")
        if len(sites) == len(masses):
            return fields[0], fields[1], dict(zip(sites, map(mass_text, masses), strict=True))
    raise ModchemError(
        "expected a channel such as SILAC,H,KR,8.014199:10.008269, with a mass for each site, "
        f"but found {shown(text.strip())}"
    )


def _total(base: str, shift: str) -> str:
    """Their sum, with as many decimals as the less precise has."""
    parts = [mass for mass in (base, shift) if float(mass)]
    return f"{sum(map(float, parts)):.{min(map(decimals_of, parts), default=0)}f}"


def _namesake(source: Source, group: str, mass: str, site: Site) -> str:
    """Unimod's title for a channel, if it bears the group's name; else nothing.

    The mass alone would make iTRAQ4plex of mTRAQ's channel 4, which has the same atoms.
    """
    if not float(mass):
        return ""
    found = assign(mass=mass, residues=[site], chemistry=source.chemistry)
    terms = (found.unimod, *(candidate.unimod for candidate in found.candidates))
    titles = (term.name for term in terms if term)
    return next((title for title in titles if title.lower().startswith(group.lower())), "")


def _problems(run: DiannRun, declared: list[StatedMod], groups: set[str]) -> Iterator[Problem]:
    yield from given_twice((f"--{o.name}", o.value) for o in run.named("var-mods"))
    for group in sorted(groups):
        if any(entry.label == group for entry in declared):
            yield warning(
                f"in a peptide, a bare ({group}) names no channel, so no channel's shift is added"
            )
        else:
            yield warning(
                f"no --fixed-mod gives {shown(group)} a mass, so its channels have only their own"
            )
    if any(end_of(site) == "C" for entry in declared for site in entry.sites):
        yield warning("c is read as the C-terminus, but DIA-NN's documentation has no such site")
    if any(option.value for option in run.named("lib")) and not run.named("fasta-search"):
        yield omitted("any other modifications that the spectral library's peptides carry")
    for option in run.named("cfg") if not run.is_log else ():
        yield omitted(f"any modifications in {shown(option.value)}, which was not read")
    stated = ((f"--{o.name}", o.value or "on") for o in run.options if not o.repeated)
    yield from unread(stated, "diann")


def lines(job: Job, plan: Plan) -> Iterator[str]:
    job.check_residues(*plan.mods)
    masses: dict[str, str] = {}  # DIA-NN keeps one mass for each name
    options = []
    for mod in plan.mods:
        _check_sites(job, mod, plan)
        name = _name(mod)
        if masses.setdefault(name, mod.mass_text) != mod.mass_text:
            name = f"{name.replace(':', '')}_{mod.mass_text}"
        kind, flag = "fixed-mod" if mod.fixed else "var-mod", ",label" if mod.metabolic else ""
        options += [f"--{kind} {name},{mod.mass_text},{codes}{flag}" for codes in _codes(mod)]
    usual = "--{} {}".format(*_SWITCHES["unimod4"])
    if usual not in options:
        job.note("in DIA-NN's window, switch off C carbamidomethylation, which is on at first")
    yield from ("--unimod4" if option == usual else option for option in options)
    yield f"--var-mods {plan.most_variable if plan.variable else 0}"
    if plan.clips_methionine:
        yield "--met-excision"


def _check_sites(job: Job, mod: SearchMod, plan: Plan) -> None:
    for site in mod.sites:
        if end_of(site) == "C":
            job.refuse(mod, "DIA-NN has no C-terminal site")
        elif site.terminus and site.residue:
            job.refuse(mod, "DIA-NN has no terminus that needs a residue")
        elif site.terminus:
            for other in plan.fixed:
                if other is not mod and any(end_of(taken) == "N" for taken in other.sites):
                    job.refuse(
                        mod,
                        f"DIA-NN takes one modification on an N-terminus, and {other.name} is "
                        "fixed there; make both variable",
                    )


def _name(mod: SearchMod) -> str:
    """DIA-NN's predictor knows modifications by their Unimod numbers."""
    term = unimod_record(mod.tag)
    if term and term.mono_mass is not None and abs(term.mono_mass - mod.mass) < ANOTHER_MASS:
        return term.accession.replace("UNIMOD", "UniMod")
    name = re.sub(r"[^A-Za-z0-9.]+", "_", mod.name).strip("_")
    return name if name[:1].isalpha() else f"Shift{mod.mass:+.6f}"


def _codes(mod: SearchMod) -> Iterator[str]:
    """The peptide's N-terminus shares an option with the residues, as in ``nK``."""
    ends = dict(by_terminus(mod.sites))
    if PROTEIN_N in ends:
        yield sign_of("diann", PROTEIN_N)
    if codes := sign_of("diann", PEPTIDE_N) * (PEPTIDE_N in ends) + ends.get(None, ""):
        yield codes
