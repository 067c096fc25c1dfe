"""Engines' result tables: read whole, and proved against the engine's own masses.

A row passes through these modules in turn. `kinds` and `layout` find its cells, `lists` reads a
column of modifications, `builder` makes the peptide, and `judge` compares its mass with
`engine_mass`. For rows that disagree, `hidden_fixed`, `repairs` and `differences` try `candidates`.
"""
