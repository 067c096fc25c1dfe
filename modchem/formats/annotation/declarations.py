"""Match a peptide's modification to the modifications that its search declares."""

from __future__ import annotations

from collections.abc import Sequence

from modchem.chemistry import Site
from modchem.chemistry.printed_mass import decimals_of, printed_tolerance
from modchem.chemistry.sites import covers
from modchem.formats.annotation.statements import StatedTerm, Statement, meanings
from modchem.ontology import Term


def with_declaration(statement: Statement, declarations: Sequence[Statement]) -> Statement:
    """A peptide's modification, with the name, mass, term and site of the declaration it fits.

    It comes back as it is if it fits none, or several that mean different things.
    """
    fits = declared_here(statement, declarations)
    if len({(declared.label, _identity(declared)) for declared in fits}) != 1:
        return statement
    # On position 1, a declaration for the residue comes before one for the terminus.
    best = min(fits, key=lambda declared: _sites_within(statement, declared) != statement.sites)
    statement = _narrowed(statement, best, fits)
    if statement.stated:
        return _with_evidence(statement, best)
    if len(statement.sites) != 1 and len({declared.stated for declared in fits}) > 1:
        # Phosphoserine and phosphothreonine are both declared, and it may be either.
        record = next(iter(meanings(best.known_terms())), None)
        term = StatedTerm(record.accession) if isinstance(record, Term) else StatedTerm("")
    else:
        term = best.stated[0] if best.stated else StatedTerm("")
    return statement._replace(
        label=statement.label or best.label or term.name,
        mass=max(filter(None, (statement.mass, best.mass)), key=decimals_of, default=""),
        declared=term.accession,
        unsigned=False,
    )


def declared_alike(statement: Statement, declarations: Sequence[Statement]) -> list[Statement]:
    """The declarations of the same modification, on whichever sites."""
    return [declared for declared in declarations if _same_thing(statement, declared)]


def declared_here(statement: Statement, declarations: Sequence[Statement]) -> list[Statement]:
    """The declarations that a peptide's modification fits, in its site too."""
    alike = declared_alike(statement, declarations)
    return [declared for declared in alike if _sites_within(statement, declared) is not None]


def declared_elsewhere(statement: Statement, declarations: Sequence[Statement]) -> list[Statement]:
    """The declarations that a peptide's modification fits but for its site, if none fits it."""
    alike = declared_alike(statement, declarations)
    return alike if all(_sites_within(statement, declared) is None for declared in alike) else []


def _narrowed(statement: Statement, best: Statement, fits: Sequence[Statement]) -> Statement:
    """On the sites that the declarations leave open."""
    if not best.sites or len(statement.sites) > 1:
        return statement
    if statement.sites:
        return statement._replace(sites=_sites_within(statement, best) or (), ends=())
    if any(term.source == "MOD" and term.sites for term in statement.known_terms()):
        return statement  # phosphoserine on a protein's row says more than "S, T or Y"
    sites = (site for declared in fits for site in declared.sites)
    return statement._replace(sites=tuple(dict.fromkeys(sites)))


def _with_evidence(statement: Statement, declared: Statement) -> Statement:
    """A bare ``2-UNIMOD:35`` is as right or wrong as the declaration of that term."""
    names = dict(declared.stated)
    stated = (StatedTerm(one, name or names.get(one, "")) for one, name in statement.stated)
    return statement._replace(mass=statement.mass or declared.mass, stated=tuple(stated))


def _identity(statement: Statement) -> frozenset[object]:
    """The same before and after its terms are replaced."""
    return meanings(statement.known_terms()) or frozenset(dict(statement.stated))


def _same_thing(statement: Statement, declared: Statement) -> bool:
    both_have_terms = bool(statement.stated and declared.stated)
    both_have_labels = bool(statement.label and declared.label)
    if both_have_terms and not _identity(statement) & _identity(declared):
        return False
    if both_have_labels and statement.label != declared.label:
        return False
    ours, theirs = (
        one.mass or ("" if both_have_terms else _mass_of_term(one)) for one in (statement, declared)
    )
    if ours and theirs:
        slack = max(printed_tolerance(mass, rounded=True) for mass in (ours, theirs))
        return abs(float(ours) - float(theirs)) <= slack
    return both_have_terms or both_have_labels


def _mass_of_term(statement: Statement) -> str:
    """In mzTab, a modification has a term or a mass, but never both."""
    formulas = statement.known_formulas()
    return f"{formulas.pop().mono_mass:.6f}" if len(formulas) == 1 else ""


def _sites_within(statement: Statement, declared: Statement) -> tuple[Site, ...] | None:
    """The first reading of the statement's place that the declaration allows."""
    if not statement.sites:
        return declared.sites
    for reading in (statement.sites, *((end,) for end in statement.ends)):
        if allowed := tuple(site for site in reading if _allows(declared.sites, site)):
            return allowed
    return None


def _allows(declared: Sequence[Site], site: Site) -> bool:
    """A declaration for K is for its side chain, and says nothing of position 0."""
    same_group = [one for one in declared if bool(one.terminus) == bool(site.terminus)]
    return not declared or any(covers(one, site) for one in same_group)
