"""How residues are spelt out in labels and in lists of sites."""

#: The first name is Unimod's, as in Ala->Ser.
_NAMES = {
    "A": ("Ala", "alanine"),
    "R": ("Arg", "arginine"),
    "N": ("Asn", "asparagine"),
    "D": ("Asp", "aspartate", "aspartic acid"),
    "C": ("Cys", "cysteine", "cystein"),
    "E": ("Glu", "glutamate", "glutamic acid"),
    "Q": ("Gln", "glutamine"),
    "G": ("Gly", "glycine"),
    "H": ("His", "histidine"),
    "I": ("Ile", "isoleucine"),
    "L": ("Leu", "leucine"),
    "IL": ("Xle",),
    "K": ("Lys", "lysine"),
    "M": ("Met", "methionine"),
    "F": ("Phe", "phenylalanine"),
    "P": ("Pro", "proline"),
    "S": ("Ser", "serine"),
    "T": ("Thr", "threonine"),
    "W": ("Trp", "tryptophan"),
    "Y": ("Tyr", "tyrosine"),
    "V": ("Val", "valine"),
    "U": ("Sec",),
    "O": ("Pyl", "pyrrolysine"),
}

STANDARD_RESIDUES = "ACDEFGHIKLMNPQRSTVWY"
#: One-letter codes by a residue's name in lower case.
LETTERS = {name.lower(): letters for letters, names in _NAMES.items() for name in names}
THREE_LETTERS = {letters: names[0] for letters, names in _NAMES.items()}
#: A pattern without groups, for other patterns to embed.
RESIDUE_NAME = "(?i:" + "|".join(sorted(LETTERS, key=len, reverse=True)) + ")"
