<?xml version="1.0" encoding="UTF-8"?>
<bioml>
  <note>An example: 99@K</note>
  <!-- <note type="input" label="residue, modification mass">99@K</note> -->
  <note label="residue, modification mass" type="input">57.021464@C</note>
  <note type="input" label="residue, modification mass 1">57.021464@C,8.014199@K</note>
  <note type="input" label="residue, potential modification mass">79.966331:-97.98@S, 14.01565@]</note>
  <note type="input" label="residue, potential modification motif">0.984016@N!{P}[ST]</note>
  <note type="input" label="protein, N-terminal residue modification mass">0.0</note>
  <note type="input" label="protein, cleavage C-terminal mass change">+17.002735</note>
  <note type="input" label="protein, quick acetyl">no</note>
  <note type="input" label="refine">no</note>
  <note type="input" label="refine, potential modification mass">15.9949@M</note>
</bioml>
