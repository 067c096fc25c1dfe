"""Generated searches, and the ways of naming their modifications."""

from hypothesis import strategies as st

from tests.model import atoms as model
from tests.model.atoms import C_TERM, N_TERM, Hit, Search

SMCONFIG_ATOMS = {"2H": "D", "13C": "c", "15N": "n", "18O": "o"}


def label_id(label, metabolic=True):
    if label is model.N15:
        return "N-15"
    return f"{'fed' if metabolic else 'tag'}{model.LABELS.index(label)}"


def mod_id(mod, site):
    return f"own{(*model.REAGENTS, *model.VARIABLE).index(mod)}{site.replace('-', '')}"


def _definition(name, kind, site, shift, flags=""):
    formula = " ".join(f"{SMCONFIG_ATOMS.get(atom, atom)}{count}" for atom, count in shift.items())
    place = {N_TERM: 'aa="*" term="n"', C_TERM: 'aa="*" term="c"'}.get(site, f'aa="{site}"')
    head = f'<mod id="{name}" name="{name}" type="{kind}" formula="{formula}" {flags}>'
    return f"{head}<site {place}/></mod>"


def follows_15n(mod):
    """Whether an administrator would give it `useMetabolicIsotope`."""
    return mod.maker == model.CELL or "N" in mod.leaves


def custom_file():
    """A laboratory's smconfig.custom.xml, with all of the model under ids that say nothing."""
    mods = []
    for label in model.LABELS[1:]:
        (site,) = label.heavy
        shift = label.shift(site)
        mods.append(_definition(label_id(label), "fixed", site, shift, 'metabolic="1"'))
        mods.append(_definition(label_id(label, metabolic=False), "fixed", site, shift))
    for mod in model.REAGENTS:
        mods += [_definition(mod_id(mod, site), "fixed", site, mod.light) for site in mod.sites]
    for mod in model.VARIABLE:
        flags = 'useMetabolicIsotope="1"' if follows_15n(mod) else ""
        for site in set(mod.sites) - {N_TERM}:
            mods.append(_definition(mod_id(mod, site), "variable", site, mod.light, flags))
    body = "\n".join(["<modifications>", *sorted(mods), "</modifications>"])
    return f'<configurations><config id="default">\n{body}\n</config></configurations>\n'


def _one_or_none(*choices):
    return st.sampled_from([None, *choices])


@st.composite
def searches(draw, sure=False, termini=True):
    """With `sure`, only searches in which chemistry leaves no doubt."""
    if draw(st.integers(0, 2)) == 2:
        labels = [model.N15]
    else:
        labels = [
            draw(_one_or_none(model.LYS4, model.LYS6, model.LYS8)),
            draw(_one_or_none(model.ARG6, model.ARG10)),
            draw(_one_or_none(None, model.MET4)),
        ]
    if termini:
        labels.append(draw(_one_or_none(None, None, model.O18)))
    labels = tuple(filter(None, labels))

    fixed = {"C": model.CAM} if draw(st.booleans()) else {}
    if reagent := draw(_one_or_none(None, model.TMT, model.PROPIONYL, model.ITRAQ8)):
        fixed["K"] = reagent
        if termini and draw(st.booleans()):
            fixed[N_TERM] = reagent

    choices = [(site, mod) for mod in model.VARIABLE for site in mod.sites]
    if not termini:
        choices = [(site, mod) for site, mod in choices if site != N_TERM]
    if sure:
        choices = [(s, m) for s, m in choices if not Search(labels, fixed, {s: m}).in_doubt(s)]
    variable = draw(st.lists(st.sampled_from(choices), min_size=1, max_size=3))
    return Search(labels, fixed, dict(variable))


@st.composite
def hits_of(draw, search):
    """A peptide with each variable modification once, between residues that have none."""
    modified = [site for site in search.variable if site != N_TERM]
    others = draw(st.text("KRCMNSGW", max_size=3))
    positions = [0] if N_TERM in search.variable else []
    positions += range(2, 2 + len(modified))
    return Hit(search, f"A{''.join(modified)}{others}L", tuple(positions))


def hits(**options):
    return searches(**options).flatmap(hits_of)


def names(mod):
    return st.sampled_from([mod.name, f"UNIMOD:{mod.unimod}", *mod.aliases])


@st.composite
def fixed_names(draw, search):
    """The `fixed=` of a search: titles, aliases, accessions and masses, in any order."""
    specs = []
    for label in search.labels:
        if label is model.N15:
            specs.append(label.name)
            continue
        (site,) = label.heavy
        mass = f"{label.shift(site).mass:.6f}"
        specs.append(f"{draw(st.sampled_from([label.name, *label.other_names, mass]))}@{site}")
    for site, mod in search.fixed.items():
        specs.append(f"{draw(names(mod) | st.just(f'{mod.light.mass:.6f}'))}@{site}")
    return draw(st.permutations(specs))
