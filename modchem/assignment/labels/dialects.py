"""How engines wrap a name, a site and a mass into a label.

A label is read from the outside in. The first rule that matches the whole text, and whose
`name` can be read in turn, decides. A pattern may have the groups ``name``, ``site``,
``mass``, ``accession``, ``atom`` and ``reporter`` (a channel's ion). The name, the site and the
atom may instead be put together from other groups.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property

from modchem.assignment.sites import SITES
from modchem.chemistry.residue_names import RESIDUE_NAME
from modchem.chemistry.sites import END

_PIECES = {
    "NAME": r"(?P<name>.+)",
    "ACCESSION": r"(?P<accession>(?i:UNIMOD|MOD|XLMOD):[0-9]+)",
    "SITES": f"(?P<site>{SITES})",
    "PLACE": rf"(?P<site>[AC-IK-Y]|[nc_]|{END})",  # what stands before a tag in a peptide
    "RESIDUE": f"(?P<site>{RESIDUE_NAME}|[AC-IK-WY])",
    "NUMBER": r"(?P<mass>[+-]?(?:[0-9]{1,6}(?:[.,][0-9]{0,20})?|\.[0-9]{1,20}))(?: ?Da)?",
    "SIGNED": r"(?P<mass>[+-](?:[0-9]{1,6}(?:\.[0-9]{0,20})?|\.[0-9]{1,20}))(?: ?Da)?",
}
# MetaMorpheus puts one before each name. Any other prefix, as in Label:13C(6), is part of it.
_CATEGORY = (
    r"Common \w+|Less Common|UniProt|Unimod|Metal|Protease|Speculative|Surfactant|Custom|"
    r"Multiplex Label|Crosslink|[\w+ -]+ (?:glycosylation|substitution|Digested)|U|M"
)
_CHANNEL = "(?P<channel>(?i:light|medium|heavy))"
_HISTONE = r"(?:(?:[Hh]istone )?H(?:[134](?:\.[0-9])?|2[AB](?:\.?[XZ])?)[ .]?)?"
# A residue and its place in the protein. But Lys8 and R10 are isotopic labels.
_NUMBERED = r"(?!(?:Lys|K)-?[468]\b|(?:Arg|R)-?(?:6|10)\b)RESIDUE-?[1-9][0-9]{0,4}"
_LOSS = "(?:loss|removal|excision|clipping|truncation)"
_LOST = rf"(?:the )?(?:(?P<site>{END}) )?(?i:initiator )?(?P<aa>{RESIDUE_NAME}|[KMR])"
_POSITION = r"(?:[AC-IK-Y]|[NC]-Term)[0-9]*(?:\([0-9.]+\))?"  # with its probability


@dataclass(frozen=True)
class LabelRule:
    """One way of wrapping a name: who writes it, an example, and how to take it apart."""

    engines: str
    example: str
    pattern: str
    name: str = "{name}"
    site: str = "{site}"
    atom: str = "{atom}"
    total: bool = False  # the mass is probably that of the residue and the modification together
    loose: bool = False  # nothing marks the site as one, so the ontology must list it

    def match(self, text: str) -> re.Match[str] | None:
        """The groups, if the rule takes the whole text apart."""
        return self._outline.fullmatch(text) and self.regex.fullmatch(text)

    @cached_property
    def regex(self) -> re.Pattern[str]:
        return re.compile(self._written_out)

    @cached_property
    def _outline(self) -> re.Pattern[str]:
        """The pattern with anything in place of its sites, which are slow to compile.

        A new process thus compiles in full only the few rules that its label may fit.
        """
        pattern = self._written_out
        for sites in (SITES, END, RESIDUE_NAME):
            pattern = pattern.replace(sites, "(?:.+)")
        return re.compile(pattern)

    @property
    def _written_out(self) -> str:
        return re.sub("|".join(_PIECES), lambda word: _PIECES[word[0]], self.pattern)


RULES = (
    # Masses
    LabelRule("Casanovo, Sage, mzTab", "+15.995", r"(?:(?i:CHEMMOD|Obs):)?NUMBER"),
    LabelRule("TPP, SpectraST", "M[147]", r"PLACE\[(?P<mass>[0-9]{1,5})\]", total=True),
    # Names and sites in brackets
    LabelRule("MaxQuant, MSFragger, OpenMS", "M(ox)", r"PLACE ?\(NAME\)"),
    LabelRule("Spectronaut, Skyline, Comet", "M[+16]", r"PLACE ?\[NAME\]"),
    LabelRule("Mascot, MaxQuant, Skyline", "Gln->pyro-Glu (N-term Q)", r"NAME\( ?SITES ?\)"),
    LabelRule("pFind", "Ammonia-loss[AnyN-termC]", r"NAME\[SITES\](?:\([^()]*\))?"),
    LabelRule("PEAKS, MaxQuant, OpenMS", "(+57.02)", r"\.?\(NAME\)"),
    LabelRule("Spectronaut, ProteinPilot", "[CAM]", r"-?\[NAME\]-?"),
    LabelRule("X!Tandem, AlphaBase", "15.994915@M", r"NAME@ ?SITES"),
    LabelRule("X!Tandem", "42.010565@[", r"NAME@(?P<site>[\[\]])"),
    LabelRule(
        "MS-GF+, Casanovo", "C+57.021", rf"(?P<site>[AC-IK-Ync]|{RESIDUE_NAME}|{END}) ?SIGNED"
    ),
    LabelRule(
        "PEAKS",
        "Methylation (DE, X@N-term)",
        r"NAME\((?P<on>[A-Z]+),? X@(?P<end>[NC]-term)\)",
        site="{on}, {end}",
    ),
    LabelRule("people", "Methylation (tri)", r"NAME \((?P<n>mono|di|tri)\)", "{n}{name}"),
    LabelRule(
        "people",
        "oxidation (m)",
        r"NAME[ (]\(?(?P<site>[ac-ik-np-wy]{1,3})\)?",
        site="{upper}",
        loose=True,
    ),
    LabelRule("quoted twice in a table", '"Oxidation (M)"', r'"NAME"'),
    # Accessions beside names
    LabelRule("people", "Oxidation (UNIMOD:35)", r"NAME[ (\[|]ACCESSION[)\]]?"),
    LabelRule(
        "mzTab",
        "[UNIMOD, UNIMOD:35, Oxidation, ]",
        r'\[[\w-]+, ?ACCESSION, ?"?(?P<name>.*?)"?, ?\]',
    ),
    # Positions in a peptide, which are dropped
    LabelRule("ProteinPilot, Protein Prospector", "Oxidation(M)@5", r"NAME@[0-9]+(?:=[0-9]+)?"),
    LabelRule(
        "ProteinPilot",
        "Protein Terminal Acetyl",
        r"Protein Terminal (?P<name>Acetyl)",
        site="Protein N-term",
    ),
    LabelRule("MSFragger", "5M(15.9949)", r"[1-9][0-9]*(?P<name>[A-Z]\(.+\))"),
    LabelRule("pFind", "5,Oxidation[M]", r"[0-9]+,(?P<name>[A-Za-z].+\]);?"),
    LabelRule("mzTab", "3-UNIMOD:35", r"[0-9]+-(?P<name>(?:UNIMOD|MOD|CHEMMOD):\S+)"),
    LabelRule("MaxQuant", "2 Oxidation (M)", r"[1-9][0-9]? (?P<name>[A-Z].+ \([A-Z].*\))"),
    LabelRule("Proteome Discoverer", "M1(Oxidation)", r"(?P<site>[AC-IK-Y])[0-9]+\(NAME\)"),
    LabelRule(
        "Proteome Discoverer",
        "2xPhospho [S5(99.4); T/Y]",
        rf"[0-9]+xNAME \[(?P<site>{_POSITION}(?:(?:; ?|/){_POSITION})*)\]",
    ),
    LabelRule(
        "Proteome Discoverer",
        "N-Term(Prot)(Acetyl)",
        r"(?P<end>[NC]-Term)\(Prot\)\(NAME\)",
        site="Protein {end}",
    ),
    # Sentences
    LabelRule(
        "people",
        "loss of the initiator methionine",
        rf"(?i:{_LOSS} of) {_LOST}",
        "{aa} loss",
    ),
    LabelRule("people", "C-terminal lysine clipping", rf"{_LOST}[ -](?i:{_LOSS})", "{aa} loss"),
    LabelRule(
        "people",
        "alkylation of cysteine with iodoacetamide",
        r"(?i:alkylation)(?: of SITES)? (?:by|with|using) NAME",
    ),
    LabelRule("MetaMorpheus", "Common Fixed:Carbamidomethyl on C", rf"(?:{_CATEGORY}): ?NAME"),
    LabelRule("OMSSA", "oxidation of H to N", r"(?i:oxidation of) (?P<name>\w+ to .+)"),
    LabelRule(
        "OMSSA, SearchGUI", "acetylation of protein n-term", r"NAME (?i:of|on|from|to|at) SITES"
    ),
    LabelRule("OMSSA, people", "W to formylkynurenin", r"SITES to NAME"),
    LabelRule("MetaMorpheus", "Oxidation to Kynurenine", r"(?i:oxidation to) NAME"),
    LabelRule(
        "SearchGUI", "TMT 6-plex of K+8", r"NAME of (?P<site>K)\+(?P<n>[468])", "{name}+Lys{n}"
    ),
    LabelRule(
        "SearchGUI, OMSSA",
        "Dimethylation of K 2H(4)",
        r"(?P<name>.+?) (?:of|on) SITES (?P<rest>.+)",
        "{name} {rest}",
    ),
    LabelRule(
        "SearchGUI", "mTRAQ of 13C(6) 15N(2)", r"NAME of (?P<rest>1[35][CN].+)", "{name} {rest}"
    ),
    LabelRule(
        "MaxQuant, SearchGUI",
        "Hex(5) HexNAc(4) NeuAc(2) Na",
        r"(?P<name>.+\)) (?:Na|Sodium)",
        "{name}+Na",
    ),
    LabelRule(
        "OMSSA", "methyl ester of E (duplicate of 17)", r"NAME \((?:duplicate of \d+|SILAC)\)"
    ),
    LabelRule("MetaMorpheus", "GG (Ubiquitination Site)", r"(?P<name>[A-Z]+) \(.* Site.*\)"),
    LabelRule(
        "Spectrum Mill, SDRF",
        "Carbamidomethyl (fixed)",
        r"NAME \((?i:fixed|static|variable|dynamic|neutral loss)\)",
    ),
    LabelRule("PEAKS, people", "Oxidation (+15.99)", r"NAME[(\[]SIGNED[)\]]"),
    LabelRule("Proteome Discoverer, Byonic", "Oxidation / +15.995 Da", r"NAME [/%] NUMBER"),
    LabelRule(
        "Byonic", "Oxidation / +15.994915 @ M | common2", r"NAME \| (?:(?:common|rare)[0-9]*|fixed)"
    ),
    LabelRule("Byonic", "HexNAc(2)Hex(5) @ NGlycan", r"NAME @ (?P<atom>[NO])Glycan"),
    LabelRule(
        "Scaffold", "+57 on C (Carbamidomethyl)", rf"SIGNED on (?P<site>{SITES}|[nc]) \(NAME\)"
    ),
    LabelRule("Scaffold", "n-term: Acetyl (+42.01)", rf"(?P<site>{END}): NAME"),
    LabelRule(
        "Scaffold", "m5: Oxidation (+15.99)", r"(?P<site>[A-Za-z])[0-9]+: NAME", site="{upper}"
    ),
    LabelRule("Scaffold, people", "Oxidation (M) [15.9949]", r"(?P<name>.+\)) \[NUMBER\]"),
    LabelRule("SearchGUI, people", "Acetaldehyde +26", r"NAME SIGNED"),
    # Channels
    LabelRule(
        "MaxQuant",
        "TMT10plex-Lys127N",
        r"(?P<name>(?:iodo)?TMT\w+)-(?P<site>Lys|Nter|Cys)(?P<reporter>1[23]\d)[NC]?D?",
    ),
    LabelRule("MaxQuant", "DimethLys4", r"Dimeth(?P<site>Lys|Nter)(?P<n>[048])", "Dimethyl{n}"),
    LabelRule("MaxQuant", "DimethNter6", r"Dimeth(?P<site>Lys|Nter)(?P<n>[26])", "Dimethyl-D{n}"),
    LabelRule("MaxQuant", "iTRAQ4plex-Nter114", r"NAME-(?P<site>Lys|Nter)(?P<n>\d+)", "{name}{n}"),
    LabelRule(
        "people, PRIDE",
        "TMT10plex-127N",
        r"(?P<name>(?i:(?:iodo|cys)?TMT)[\w -]*?)[ _-]?(?P<reporter>1[23]\d)[NC]?",
    ),
    LabelRule(
        "PLGS",
        "SIXPLEX_TANDEM_MASS_TAG127",
        r"(?P<plex>[A-Z]+)_TANDEM_MASS_TAG(?P<reporter>1[23]\d)",
        "TMT {plex}",
    ),
    LabelRule(
        "Spectrum Mill",
        "SILAC 3 (Arg 0-6-10Da)-medium",
        r"SILAC 3 \((?P<aa>Arg|Lys) 0-(?P<n>\d+)-\d+Da\)-medium",
        "{aa}{n}",
    ),
    LabelRule(
        "Spectrum Mill",
        "SILAC 2 (Arg 0-6Da)-heavy",
        r"SILAC \d \((?P<aa>Arg|Lys) 0(?:-\d+)?-(?P<n>\d+)Da\)-heavy",
        "{aa}{n}",
    ),
    LabelRule("OMSSA", "heavy lysine - 13C6 15N2", r"(?i:heavy|medium) RESIDUE[ -]+NAME"),
    LabelRule("people", "[13C6,15N2]lysine", r"\[(?P<name>[0-9][^\]]+)\]-?(?:L-)?RESIDUE"),
    LabelRule("people", "SILAC K+8", r"SILAC[ _:-]NAME"),
    LabelRule("Unimod, people", "13C(6)15N(2) SILAC label", r"NAME (?i:(?:SILAC )?label)"),
    LabelRule("people", "Dimethyl (light)", rf"NAME ?\({_CHANNEL}\)", "{name} {channel}"),
    LabelRule(
        "people",
        "light dimethylation",
        rf"{_CHANNEL}[ _-](?P<name>\w+?)(?:ation|ated)?",
        "{name} {channel}",
    ),
    LabelRule("people", "tandem mass tag 6-plex", r"(?i:tandem mass tags?) NAME", "TMT {name}"),
    LabelRule("people", "10-plex TMT", r"(?P<n>\w+)[ -]?plex (?P<name>\w+)", "{name}{n}plex"),
    # Methods sections
    LabelRule(
        "people",
        "oxidation of methionine residues",
        rf"(?P<name>.*\b{RESIDUE_NAME}|.* [A-Z]+)(?:s\b| residues?| side chains?)(?P<rest>.*)",
        "{name}{rest}",
    ),
    LabelRule("people", "acetylation of protein N-termini", r"(?P<name>.+[ -]termin)i", "{name}us"),
    LabelRule(
        "people",
        "kynurenine formation",
        r"NAME (?i:formation|conversion|modification|alkylation|derivati[sz]ation|label?ling"
        r"|tags?|remnant|protecting group|of (?:proteins|peptides))",
    ),
    LabelRule("people", "mono-ADP-ribosylation", r"[Mm]ono-?(?P<name>.+(?:yl|ation|ated))"),
    LabelRule(
        "people",
        "conversion of glutamine to pyroglutamate",
        r"(?i:(?:conversion|cycli[sz]ation) of) SITES to NAME",
    ),
    LabelRule("people", "variable oxidation", r"(?i:fixed|static|variable|dynamic) NAME"),
    LabelRule("Protein Prospector", "GlyGly (Uncleaved K)", r"NAME \((?i:uncleaved) SITES\)"),
    # A residue with its position in the protein, which is dropped
    LabelRule("PhosphoSitePlus", "K4-m3", r"(?P<site>[KR])[0-9]+-m(?P<n>[123])", "me{n}"),
    LabelRule("PhosphoSitePlus", "T58-gl", r"(?P<site>[ST])[0-9]+-gl", "O-GlcNAc"),
    LabelRule("PhosphoSitePlus", "T58-ga", r"(?P<site>[ST])[0-9]+-ga", "O-GalNAc"),
    LabelRule(
        "histone shorthand, PhosphoSitePlus",
        "H3K27ac",
        rf"{_HISTONE}(?P<site>[KR])[0-9]+-?(?P<mark>[a-z]{{2,4}}[0-9]?[as]?)",
        "{site}{mark}",
        loose=True,
    ),
    LabelRule(
        "histone shorthand, PhosphoSitePlus",
        "S473-p",
        rf"{_HISTONE}RESIDUE[0-9]+-?(?P<name>[pP]|[A-Za-z]{{2}}[1-3]?|cit)",
        loose=True,
    ),
    LabelRule("people", "pS473", r"(?P<name>p|ox|ac|ub|me[123]?)-?RESIDUE-?[0-9]+", loose=True),
    LabelRule("people", "Ser473 phosphorylation", rf"{_HISTONE}{_NUMBERED} NAME", loose=True),
    LabelRule(
        "people",
        "phospho-Ser473",
        rf"(?P<name>.{{4,}}?)(?:[ -]| (?:of|on|at) ){_HISTONE}{_NUMBERED}",
        loose=True,
    ),
    # Systematic names, where N, O, S and C are atoms
    LabelRule(
        "UniProt",
        "O-linked (GlcNAc)",
        r"(?P<atom>[NOSC])-(?:alpha-|beta-)?linked \((?P<name>\w+)\)(?: \(glycation\))?",
    ),
    LabelRule("people", "O-linked GlcNAc", r"(?P<atom>[NOSC])-linked (?P<name>\w.+)"),
    LabelRule(
        "UniProt",
        "N6-benzoyllysine",
        rf"(?P<name>[NOS][0-9]?'?-(?![Tt]er).+?)[ -]?(?:L-)?(?P<site>(?=\w{{4}}){RESIDUE_NAME})",
    ),
    LabelRule("UniProt", "N6-benzoyl", r"(?P<atom>N[2456])-(?P<name>[A-Za-z].+)"),
    LabelRule("UniProt", "O4'-acetyl", r"(?P<atom>O)[345]'?-(?P<name>[A-Za-z].+)"),
    LabelRule("people", "N-epsilon-acetyl", r"N[(-]?epsilon\)?-NAME", atom="N6"),
    LabelRule("people", "N-alpha-acetyl", r"N[(-]?alpha\)?-NAME", atom="N2"),
    LabelRule("chemists", "N,N-dimethyl", r"(?P<atom>N)(?:,N'?){1,2}-(?P<name>(?:di|tri).+)"),
    LabelRule("UniProt", "ADP-alpha-D-ribosyl", r"ADP-(?:alpha|beta)-D-NAME", "ADP-{name}"),
    LabelRule("UniProt", "Phosphoserine; by PKA", r"NAME; (?:alternate|partial|(?:by|in) [^;]+)"),
    LabelRule("RESID", "S-farnesyl-L-cysteine [misnomer]", r"NAME \[mis[a-z]+\]"),
    LabelRule(
        "UniProt",
        "3-methylvaline",
        r"(?:\([0-9][RS]\)-)?[0-9]'?(?:,[0-9]'?)*-"
        r"(?P<name>(?:di|tri)?(?:hydroxy|methyl|nitro|fluoro|chloro|bromo|iodo))-?(?:[DL]-)?RESIDUE",
        atom="C",
    ),
    # Names and sites side by side
    LabelRule("chemists", "S-methyl", r"(?P<atom>[NOSC])-(?P<name>[A-Za-z].+)", loose=True),
    LabelRule("people", "pTyr", rf"(?P<name>p|ox|ac|me[123]?)(?P<site>{RESIDUE_NAME})", loose=True),
    LabelRule("people", "Kac", r"(?P<site>[A-Z])(?P<name>ac|ox|ph|ub|cit|me[123]?)", loose=True),
    LabelRule(
        "people", "Ksu", r"(?P<site>K)(?P<name>cr|su|succ|hib|bhb|bu|pr|prop|la|ma|mal|fo|form|ub1)"
    ),
    LabelRule("people", "pSTY", r"(?P<name>p)(?P<site>[STY](?:/?[STY]){1,2})"),
    LabelRule(
        "people", "nitrotyrosine", r"(?P<name>[\w-]+(?:yl|o|oxy))(?:-L-)?RESIDUE", loose=True
    ),
    LabelRule("AlphaPept", "itraq4K<^", r"(?P<name>[a-z][a-z0-9]*)K?(?P<site>[<>][A-Z^])"),
    LabelRule("AlphaPept, MaxQuant", "oxM", r"(?P<name>[a-z][a-z0-9]*)(?P<site>[A-Z])", loose=True),
    LabelRule("OMSSA, Spectrum Mill", "carbamidomethyl C", r"(?P<name>.+?)[ _-]+SITES", loose=True),
    LabelRule("OMSSA, SearchGUI, people", "Lysine 13C(6)", r"SITES[ _-]+NAME", loose=True),
    # Rarer forms come last, so that a common label does not wait for them to be compiled
    LabelRule(
        "Scaffold",
        "+229 on Kn (TMT6plex)",
        r"SIGNED on (?P<on>[A-Z]+),? ?(?P<end>[nc]) \(NAME\)",
        site="{on}, {end}-term",
    ),
    LabelRule("people", "oxidation (M, +15.995 Da)", r"NAME ?\(SITES[,;:]? NUMBER\)"),
    LabelRule("people", "oxidation (+15.995 Da on M)", r"NAME ?\(NUMBER(?:[,;]| on| at) SITES\)"),
    LabelRule("people", "oxidation (15.995 Da)", r"NAME ?\((?=[0-9]+(?:\.[0-9]| ?Da))NUMBER\)"),
    LabelRule("people", "oxidation of M, +15.995", r"NAME[,:] SIGNED"),
    # PLGS searches every channel with one mass, as Unimod's record for the whole reagent does.
    LabelRule("PLGS", "Isobaric 8plex 117", r"Isobaric 8plex (?P<reporter>1[12]\d)", "iTRAQ8plex"),
    LabelRule("people", "Nt-ac", r"(?P<end>[NC])t[ -]NAME", site="{end}-term"),
    LabelRule(
        "UniProt, people",
        "proline amidation",
        rf"(?P<aa>{RESIDUE_NAME}) (?P<name>amidation|amide)",
        site="C-term {aa}",
    ),
    LabelRule("Byonic", "HexNAc(2)Hex(5)Na(1)", r"(?P<name>.+\))Na\(1\)", "{name}+Na"),
    LabelRule(
        "people",
        "P-Ser",
        r"(?=P-|.+-P$)(?:P-)?(?P<site>Ser|Thr|Tyr)[0-9]*(?:-P)?",
        "Phospho",
    ),
    LabelRule(
        "people", "Met loss plus acetylation", r"NAME (?:plus|followed by) (?P<n>.+)", "{name}+{n}"
    ),
    LabelRule(
        "people",
        "amino-terminally acetylated",
        r"(?P<name>.*)\b(?i:amino|NH2|N(?=-terminally))[ -]termin(?:al(?:ly)?|us|i)\b(?P<rest>.*)",
        "{name}N-terminal{rest}",
    ),
    LabelRule(
        "people",
        "carboxy-terminal amidation",
        r"(?P<name>.*)\b(?i:carboxyl?|COOH|C(?=-terminally))[ -]termin(?:al(?:ly)?|us|i)\b"
        r"(?P<rest>.*)",
        "{name}C-terminal{rest}",
    ),
    LabelRule(
        "people",
        "TMTpro on N-termini and lysine",
        r"(?P<name>.+[ -]termin)i(?P<rest>,? .+)",
        "{name}us{rest}",
    ),
    LabelRule(
        "people",
        "prolyl hydroxylation",
        r"(?P<aa>(?i:prol|lys|tyros|ser|threon|argin|histid|methion))yl (?P<name>.+ion)",
        site="{aa}ine",
    ),
)
