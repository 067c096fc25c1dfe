"""One search's modifications, and what each site of a peptide carries under them."""
