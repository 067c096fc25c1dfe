"""Engines' result tables: read whole, and proved against the engine's own masses.

A row passes through these modules in turn. `kinds` and `layout` find its cells, `lists` reads a
column of modifications, `wording` and `outlines` make the peptide, and `judge` compares its mass
with `engine_mass`. `hidden_fixed`, `repairs` and `differences` deal with rows that disagree.
"""
