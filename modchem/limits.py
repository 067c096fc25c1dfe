"""Limits on input, each far above real use. Past one, modchem refuses at once and says so."""

MAX_FORMULA_LENGTH = 2_000  # characters
MAX_ATOM_COUNT = 1_000_000  # of one element, as written in a formula
MAX_LABEL_LENGTH = 2_000  # characters of a modification's label, or of a list of sites
MAX_PEPTIDE_LENGTH = 100_000  # characters; titin has 35,000 residues
MAX_LINE_LENGTH = 16 * 2**20  # characters of one line of a text file
MAX_HELD_SIZE = 64 * 2**20  # decompressed bytes of a file, or XML element, that is held whole
MAX_SEARCH_CYCLES = 1_000  # of the cyclic modifications chosen together
MAX_SEARCHED_LENGTH = 300  # residues of a peptide in a search cycle
MAX_GAP_MASS = 10_000  # Da, of a de novo gap to fill
MAX_GAP_STEPS = 200_000  # of the search for one gap's fillings, which then gives what it has
MAX_FILE_MODIFICATIONS = 20_000  # different ones in one engine file; Unimod has 3,000 by site
