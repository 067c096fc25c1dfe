"""Every kind of result table, as one row of data: its headings, notation and conventions.

Headings are parted by ``|``, the best first. They match in any letter case and punctuation, so
``Theo. MH+ [Da]`` also stands for R's ``Theo..MH...Da.``.
"""

from __future__ import annotations

import enum
import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from modchem.files.delimited import folded_heading
from modchem.formats.results import lists


class Scale(enum.Enum):
    """What a column of masses holds."""

    NEUTRAL = "a neutral mass"
    PROTONATED = "MH+"
    MZ = "m/z"


class MassColumn(NamedTuple):
    """The engine's theoretical mass. Of several `scales`, the rows tell which holds.

    The column `plus` is added to it, and `minus` is taken off. With `error_ppm`, the result is
    an observed mass, which that column and any `isotopes` correct.
    """

    headings: str
    scales: tuple[Scale, ...]
    plus: str = ""
    minus: str = ""
    error_ppm: str = ""
    isotopes: str = ""


class ListColumn(NamedTuple):
    """A column of modifications, and any further columns that its grammar reads."""

    headings: str
    grammar: lists.Grammar
    companions: tuple[str, ...] = ()
    fixed: bool = False


@dataclass(frozen=True)
class TableKind:
    """One layout of one program's table.

    A row's peptide is its `sequence` with what its `lists` hold. Where those are empty, it is the
    `modified` string, else the `sequence`, in the engine's `notation`.
    """

    name: str
    signs: tuple[str, ...]  # the header has one heading of each
    modified: str = ""
    sequence: str = ""
    notation: str | None = None  # None is told from each string
    notation_signs: tuple[tuple[str, str], ...] = ()  # the first pattern in a string tells it
    lists: tuple[ListColumn, ...] = ()
    masses: tuple[MassColumn, ...] = ()  # the first that is there is used
    drift_ppm: float = 0.5  # how far the engine's arithmetic strays from exact
    charge: str = ""
    observed: str = ""  # an observed m/z
    hides_fixed: bool = False  # its rows may leave out the search's fixed modifications
    writes_variable: bool = False  # its strings have only what is added to the fixed masses
    full_names: str = ""  # lists the names that the string cuts to two letters
    plain_names: str = ""  # names the modifications that the string gives as masses
    unassigned: str = ""  # the mass that an open search could not assign to the peptide
    fixed_columns: tuple[tuple[str, str], ...] = ()  # each names what is fixed on a site
    channel: str = ""  # says whether a row is heavy, although its string may not
    hides_labels: bool = False  # a row may be heavy with no sign of it but its mass
    merges_forms: bool = False  # a row lists the modifications of all its peptide's forms
    unweighed_labels: str = ""  # pattern of folded headings that show labels its mass leaves out
    own_letters: tuple[str, str] = ("", "")  # and the residues that they stand for
    alternatives: bool = False  # a cell may hold several peptides, parted by |
    no_result: str = ""  # the first cell of a line that is no row
    note: str = ""


_NEUTRAL, _MH, _MZ = (Scale.NEUTRAL,), (Scale.PROTONATED,), (Scale.MZ,)

_MAXQUANT_SIGNS = (
    "Raw file|Protein group IDs|Mod. peptide ID|Leading razor protein|Leading proteins|MS/MS IDs"
)
_MAXQUANT = TableKind(
    "MaxQuant",
    ("Modified sequence", _MAXQUANT_SIGNS),
    modified="Modified sequence",
    notation="maxquant",
    masses=(MassColumn("Mass", _NEUTRAL), MassColumn("m/z", _MZ)),
    hides_fixed=True,
    full_names="Modifications",
    unweighed_labels="reporterintensity.*|labell?ingstate|intensityh|ratiohl",
)
_FRAGPIPE = TableKind(
    "FragPipe",
    ("Peptide|Peptide Sequence|Sequence", "Assigned Modifications"),
    modified="Modified Peptide|Modified Sequence",
    sequence="Peptide|Peptide Sequence|Sequence",
    notation="fragpipe",
    lists=(ListColumn("Assigned Modifications", lists.site_first),),
    masses=(
        MassColumn("Calculated Peptide Mass", _NEUTRAL),
        MassColumn("Calculated M/Z|M/Z", _MZ),
    ),
    drift_ppm=1,
    unassigned="Delta Mass",
)
_MZTAB = TableKind(
    "mzTab",
    ("PSH", "sequence|opt_global_cv_MS:1003169_proforma_peptidoform_sequence"),
    modified="opt_global_cv_MS:1003169_proforma_peptidoform_sequence",
    sequence="sequence",
    lists=(ListColumn("modifications", lists.mztab),),
    masses=(MassColumn("calc_mass_to_charge", (*_MZ, *_NEUTRAL)),),  # Crux writes the mass
    drift_ppm=1,
    hides_fixed=True,
)
_SAGE = TableKind(
    "Sage",
    ("peptide", "proteins", "calcmass|spectral_angle|sage_discriminant_score"),
    modified="peptide",
    notation="sage",
    masses=(MassColumn("calcmass", _NEUTRAL),),
)
_THEORETICAL_MH = "Theo. MH+ [Da]|Theo MHplus in Da|Theo. MH+ in Da|Theo. MH+"
_DISCOVERER_LISTS = "Modifications|Modifications (all possible sites)"
_DISCOVERER = TableKind(
    "Proteome Discoverer",
    (
        "Annotated Sequence|Sequence",
        _DISCOVERER_LISTS,
        f"Annotated Sequence|{_THEORETICAL_MH}|Master Protein Accessions|PSM Ambiguity"
        "|Protein Group Accessions|MH+ [Da]|First Scan|# PSMs|Number of PSMs|Qvality PEP",
    ),
    sequence="Annotated Sequence|Sequence",
    notation="proforma",
    lists=(ListColumn(_DISCOVERER_LISTS, lists.counted_or_site_first),),
    masses=(
        MassColumn(_THEORETICAL_MH, _MH),
        MassColumn("MH+ [Da]", _MH, error_ppm="\u0394M [ppm]|DeltaM [ppm]|Delta Mass [PPM]"),
    ),
    observed="m/z [Da]|mz in Da",
)
_BYONIC_PEPTIDE = "Peptide < ProteinMetrics Confidential >|Peptide|Sequence"
_SKYLINE_STRINGS = "|".join(
    f"{level}Modified Sequence{form}"
    for level in ("", "Peptide ")  # only a precursor's own string shows its heavy labels
    for form in (" Unimod Ids", " Monoisotopic Masses", " Full Names", "", " Three Letter Codes")
)
_SKYLINE_SIGNS = (
    "Isotope Label Type|Replicate Name|Replicate|Fragment Ion|Product Mz|Total Area|Protein Name"
    "|Precursor Neutral Mass"
)
_SKYLINE = TableKind(
    "Skyline",
    (_SKYLINE_STRINGS, f"{_SKYLINE_SIGNS}|Peptide Modified Sequence"),
    modified=_SKYLINE_STRINGS,
    notation="skyline",
    masses=(MassColumn("Precursor Neutral Mass", _NEUTRAL), MassColumn("Precursor Mz", _MZ)),
    channel="Isotope Label Type",
    hides_labels=True,
)
_SPECTRONAUT_STRINGS = (
    "FG.LabeledSequence|EG.ModifiedSequence|EG.ModifiedPeptide|EG.PrecursorId|P.MoleculeID"
    "|FG.IntMID|EG.IntPIMID"
)
_SPECTRONAUT = TableKind(
    "Spectronaut",
    (_SPECTRONAUT_STRINGS,),
    modified=_SPECTRONAUT_STRINGS,
    notation="spectronaut",
    masses=(MassColumn("FG.PrecMz|FG.TheoreticalMz", _MZ),),
    charge="FG.Charge|PP.Charge",
    hides_labels=True,
)
_MSGF = TableKind(
    "MS-GF+",
    ("Peptide", "SpecEValue|MSGFDB_SpecEValue|MSGFScore", "Precursor|PrecursorMZ|Protein"),
    modified="Peptide",
    notation="msgf",
    masses=(
        MassColumn("Precursor", _MZ, error_ppm="PrecursorError(ppm)", isotopes="IsotopeError"),
    ),
    drift_ppm=10,  # it may have searched with labels that are 0.004 Da off
    observed="Precursor",
)
_PERCOLATOR = TableKind(
    "Percolator",
    ("SpecId|PSMId", "Peptide", "Label|Proteins|proteinIds|q-value"),
    modified="Peptide",
    notation_signs=(
        (r"[A-Z\]][0-9]+(?:\.[A-Z-])?$", "msfragger"),  # it ends with the charge
        (r"[nc]\[|\]\[", "comet"),
        (r"\]-|-\[", "sage"),
        (r"\[", "xtandem"),  # a terminus's tag may be on its residue
    ),
    masses=(MassColumn("CalcMass", tuple(Scale)),),
    drift_ppm=1,
    hides_fixed=True,
    no_result="DefaultDirection",
)
_LIBRARY_STRINGS = (
    "LabeledPeptide|ModifiedPeptideSequence|ModifiedPeptide|FullUniModPeptideName|Modified.Sequence"
)
_INSTANOVO_STRINGS = (
    "predictions|preds|final_prediction|diffusion_predictions|transformer_predictions"
    "|instanovoplus_predictions|instanovo_predictions"
)
_LIBRARY = TableKind(
    "spectral library",
    (_LIBRARY_STRINGS, "PrecursorMz", "FragmentMz|LibraryIntensity|RelativeIntensity"),
    modified=_LIBRARY_STRINGS,
    masses=(MassColumn("PrecursorMz", _MZ),),
    drift_ppm=2,
)
_CRUX = TableKind(
    "Crux",
    ("sequence", "spectrum precursor m/z"),
    modified="modified sequence|sequence",
    sequence="unmodified sequence|sequence",
    notation="comet",
    lists=(ListColumn("modifications", lists.underscored, ("modified sequence|sequence",)),),
    masses=(MassColumn("peptide mass", _NEUTRAL),),
    writes_variable=True,
    observed="spectrum precursor m/z",
    hides_fixed=True,
)
_SPECTRUM_MILL = TableKind(
    "Spectrum Mill",
    ("sequence", "matched_parent_mass|variableSites|nterm"),
    sequence="sequence",
    notation="spectrum-mill",
    lists=(ListColumn("modifications", lists.by_letter),),
    # The matched mass has only the fixed modifications; the others are in the delta.
    masses=(
        MassColumn(
            "matched_parent_mass", _MH, "delta_parent_mass", error_ppm="delta_parent_mass_ppm"
        ),
    ),
    drift_ppm=1,
    observed="parent_m_over_z",
    hides_fixed=True,
    fixed_columns=(("nterm", "N-term"), ("cterm", "C-term"), ("cys", "C")),
)


def _bare(kind: TableKind, sequence: str, *signs: str) -> TableKind:
    """The `kind`'s report where the user exported no column that shows modifications."""
    return replace(
        kind,
        signs=(sequence, *signs),
        modified="",
        sequence=sequence,
        lists=(),
        hides_fixed=True,
        note="the table lacks the usual column of modifications, so variable ones may be missing",
    )


# The first whose signs are all in the header is taken.
KINDS = (
    replace(
        _MZTAB,
        name="Casanovo",
        signs=("PSH", "opt_ms_run[1]_aa_scores|opt_global_aa_scores"),
        notation="casanovo",
        hides_fixed=False,
    ),
    _MZTAB,
    TableKind(
        "CHIMERYS",
        ("MODIFIED_SEQUENCE", "SE_SCORE"),
        modified="MODIFIED_SEQUENCE",
        notation="proforma",
        masses=(MassColumn("MASS", _NEUTRAL),),
    ),
    TableKind(
        "DIA-NN",
        ("Modified.Sequence|Precursor.Id", "Stripped.Sequence|Precursor.Id"),
        modified="Modified.Sequence|Precursor.Id",
        notation="diann",
        masses=(MassColumn("Precursor.Mz", _MZ),),
        drift_ppm=2,
        channel="Channel",
    ),
    _SPECTRONAUT,
    # In msmsScans.txt, Mass and m/z are those of the scan.
    replace(_MAXQUANT, signs=(*_MAXQUANT.signs, "Identified"), masses=()),
    _MAXQUANT,
    replace(_MAXQUANT, signs=("Modified sequence", "Modifications", "Proteins", "Mass|Experiment")),
    replace(
        _MAXQUANT,
        signs=("Sequence", "Mass|Modifications", _MAXQUANT_SIGNS),
        sequence="Sequence",
        lists=(ListColumn("Modifications", lists.names_only),),
        full_names="",
    ),
    replace(_FRAGPIPE, signs=(*_FRAGPIPE.signs, "Modified Peptide|Modified Sequence|Spectrum")),
    replace(
        _FRAGPIPE,
        merges_forms=True,
        note="a row of FragPipe's peptide table lists the modifications of all the peptide's "
        "forms together; psm.tsv and ion.tsv tell them apart",
    ),
    replace(
        _FRAGPIPE,
        signs=(
            "Modified Peptide|Modified Sequence|Light Modified Peptide",
            "Hyperscore|PeptideProphet Probability|Mapped Proteins|Light Modified Peptide"
            "|Calculated Peptide Mass",
        ),
        modified="Modified Peptide|Modified Sequence|Light Modified Peptide",
        hides_fixed=True,
    ),
    TableKind(
        "MSFragger",
        ("peptide", "modification_info"),
        sequence="peptide",
        lists=(ListColumn("modification_info", lists.site_first),),
        masses=(MassColumn("calc_neutral_pep_mass", _NEUTRAL),),
        drift_ppm=1,
        unassigned="massdiff",
    ),
    # The synopsis that PNNL's PHRP makes of it.
    replace(_MSGF, signs=(*_MSGF.signs, "MH"), masses=(MassColumn("MH", _MH),), hides_fixed=True),
    _MSGF,
    replace(
        _SAGE,
        signs=("peptide", "num_proteins|sage_discriminant_score|stripped_peptide", "calcmass"),
    ),
    _PERCOLATOR,
    replace(_PERCOLATOR, signs=("Label", "ScanNr", "Peptide")),
    _SAGE,
    TableKind(
        "MetaMorpheus",
        ("Full Sequence|Sequence", "Base Sequence"),
        modified="Full Sequence|Sequence",
        notation="metamorpheus",
        masses=(MassColumn("Peptide Monoisotopic Mass|Monoisotopic Mass", _NEUTRAL),),
        alternatives=True,
    ),
    TableKind(
        "MS Amanda",
        ("Sequence", "Modifications", "Amanda Score", "Title|Scan Number|Filename"),
        sequence="Sequence",
        lists=(ListColumn("Modifications", lists.site_first),),
    ),
    _DISCOVERER,
    TableKind(
        "AlphaDIA",
        ("sequence|precursor.sequence", "mods|precursor.mods", "mod_sites|precursor.mod_sites"),
        sequence="sequence|precursor.sequence",
        lists=(
            ListColumn("mods|precursor.mods", lists.parallel, ("mod_sites|precursor.mod_sites",)),
        ),
        masses=(MassColumn("mz_library|precursor.mz.library", _MZ),),
        drift_ppm=2,  # its library may be DIA-NN's
        observed="mz_observed|precursor.mz.observed",
    ),
    TableKind(
        "AlphaPept",
        ("sequence", "naked_sequence|sequence_naked"),
        sequence="naked_sequence|sequence_naked",
        lists=(ListColumn("sequence", lists.prefixed),),
        masses=(
            MassColumn("mass_db", _NEUTRAL),
            MassColumn("mass", _NEUTRAL, minus="o_mass|prec_offset"),
        ),
    ),
    TableKind(
        "PEAKS",
        (
            "Peptide|DB Peptide|Denovo Peptide",
            "-10lgP|ALC (%)|Denovo Score|Tag Length|DB Peptide|Avg. ppm|Found By|Avg. Area",
        ),
        modified="Peptide|DB Peptide",
        sequence="Denovo Peptide",
        notation="peaks",
        masses=(MassColumn("Mass", _NEUTRAL),),
        drift_ppm=1,
        plain_names="PTM",
    ),
    _LIBRARY,
    _SKYLINE,
    replace(_LIBRARY, signs=(_LIBRARY_STRINGS, "PrecursorMz", "ProductMz")),
    TableKind(
        "Comet",
        ("plain_peptide", "calc_neutral_mass|modified_peptide|xcorr|scan"),
        modified="modified_peptide|peptide",
        sequence="plain_peptide",
        notation="comet",
        lists=(ListColumn("modifications", lists.underscored),),
        masses=(MassColumn("calc_neutral_mass", _NEUTRAL),),
        writes_variable=True,
        hides_fixed=True,
    ),
    _CRUX,
    TableKind(
        "Byonic",
        (
            f"{_BYONIC_PEPTIDE}|Sequence (unformatted)",
            "Mass (M+H)|Calc. mass (M+H)|Mod. Summary|Mods (variable)|Off-by-x error|Off-By-X"
            "|Peptide < ProteinMetrics Confidential >",
        ),
        modified=_BYONIC_PEPTIDE,
        sequence=f"Sequence (unformatted)|{_BYONIC_PEPTIDE}",
        notation="skyline",  # masses with their signs, and a terminus's on its residue
        lists=(
            ListColumn("Mod. Summary|Mods (variable)", lists.site_first),
            ListColumn("Fixed Mod. Summary|Mods (fixed)", lists.site_first, fixed=True),
        ),
        masses=(
            MassColumn("Calc.M", _NEUTRAL),
            MassColumn("Calc. mass (M+H)|Mass (M+H)|Calc. MH", _MH),
            MassColumn("Calc. m/z", _MZ),
        ),
        hides_fixed=True,
    ),
    TableKind(
        "pGlyco",
        ("Peptide", "Mod", "GlyMass"),
        sequence="Peptide",
        lists=(
            ListColumn("Mod", lists.number_first),
            ListColumn("GlyMass", lists.glycan, ("GlycanComposition", "GlySite")),
        ),
        masses=(MassColumn("PeptideMH", _MH, plus="GlyMass"),),
        own_letters=("J", "N"),
    ),
    TableKind(
        "pFind",
        ("Sequence", "Modification", "Calc.MH+|Exp.MH+|Final_Score|Raw_Score"),
        sequence="Sequence",
        lists=(ListColumn("Modification", lists.number_first),),
        masses=(MassColumn("Calc.MH+", _MH),),
    ),
    TableKind(
        "Proline",
        (
            "sequence",
            "modifications",
            "master_quant_peptide_id|ptm_protein_positions|experimental_moz|protein_set_id"
            "|samesets_accessions|calculated_mass",
        ),
        sequence="sequence",
        lists=(ListColumn("modifications", lists.name_first),),
        masses=(MassColumn("calculated_mass", _NEUTRAL),),
        charge="master_quant_peptide_ion_charge",
        observed="master_quant_peptide_ion_moz|experimental_moz",
    ),
    TableKind(
        "ionbot",
        ("matched_peptide", "modifications"),
        sequence="matched_peptide",
        lists=(ListColumn("modifications", lists.number_first),),
        masses=(MassColumn("peptide_mass", _NEUTRAL),),
    ),
    TableKind(
        "InstaNovo",
        (
            _INSTANOVO_STRINGS,
            "log_probs|log_probabilities|preds_tokenised|predictions_tokenised"
            "|diffusion_log_probabilities|transformer_log_probabilities"
            "|prediction_log_probability|instanovo_log_probabilities|delta_mass_ppm",
        ),
        modified=_INSTANOVO_STRINGS,
        notation="casanovo",  # whose modifications it knows
    ),
    _SPECTRUM_MILL,
    TableKind(
        "OMSSA",
        ("Spectrum number", "Peptide", "Mods"),
        sequence="Peptide",
        lists=(ListColumn("Mods", lists.name_and_number),),
        masses=(MassColumn("Theo Mass", _NEUTRAL),),
        drift_ppm=8,  # it adds whole millidaltons, so its glycine is that far off
        hides_fixed=True,
    ),
    TableKind("SpectraST", ("Rk", "ID", "Dot"), modified="ID", notation="spectrast"),
    # What is left of these when their users have deleted columns.
    replace(_MSGF, signs=_MSGF.signs[:2]),
    replace(_CRUX, signs=("scan", "sequence", "xcorr score|xcorr|protein id")),
    replace(_SPECTRUM_MILL, signs=("sequence", "parent_charge", "modifications")),
    replace(_bare(_DISCOVERER, "Annotated Sequence"), notation=None),
    _bare(_FRAGPIPE, "Peptide Sequence", "Mapped Proteins", "Prev AA"),
    _bare(_SKYLINE, "Peptide Sequence|Peptide", "Precursor Mz", "Product Mz|Total Area"),
    replace(
        _bare(_SPECTRONAUT, "PEP.StrippedSequence|EG.StrippedSequence"),
        modified="PEP.GroupingKey",
    ),
)

#: A table that no program in `KINDS` wrote. Its headings also stand in for any that a kind lacks.
UNKNOWN = TableKind(
    "",
    (),
    modified="modified sequence|modified peptide|peptide modified sequence|full sequence"
    "|EG.ModifiedSequence|EG.ModifiedPeptide|modified peptide sequence|peptidoform|notation"
    "|proforma|FullPeptideName|FullUniModPeptideName",
    sequence="peptide|sequence|peptide sequence|peptides",
    charge="charge|precursor charge|parent charge|FG.Charge|z",
    observed="observed m/z|exp mass to charge|precursor m/z|m/z",
)

#: Of a workbook with several result tables, the sheets that are read unless another is named.
USUAL_SHEETS = ("Quantified peptide ions", "Best PSM from protein sets", "Spectra", "PSMs")


@functools.cache
def folded_headings(headings: str) -> frozenset[str]:
    """The headings of one entry above, as `folded_heading` leaves them."""
    return frozenset(map(folded_heading, headings.split("|"))) - {""}


def kinds_of(header: Sequence[str]) -> Iterator[TableKind]:
    """The kinds that a table with this `header` may be, the likeliest first.

    >>> next(kinds_of(["Annotated.Sequence", "Modifications", "Theo..MH...Da."])).name
    'Proteome Discoverer'
    """
    present = set(map(folded_heading, header))
    return (k for k in KINDS if all(present & folded_headings(sign) for sign in k.signs))
