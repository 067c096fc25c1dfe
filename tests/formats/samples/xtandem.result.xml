<?xml version="1.0"?>
<bioml label="models">
<group id="1" type="model"><protein><note label="description">P1</note><peptide>
<domain start="10" end="15" seq="QAMCPK">
<aa type="Q" at="10" modified="-17.02655"/><aa type="M" at="12" modified="15.99492"/>
<aa type="P" at="14" modified="-10.0207" pm="S"/>
</domain></peptide></protein></group>
<group label="input parameters" type="parameters">
  <note type="input" label="protein, quick pyrolidone">yes</note>
  <note type="input" label="refine">yes</note>
  <note type="input" label="refine, potential N-terminus modifications">+43.005814@[</note>
  <note type="input" label="residue, potential modification mass">15.994915@M</note>
</group>
<group label="unused input parameters" type="parameters">
  <note type="input" label="refine, potential modification mass">0.984016@N</note>
</group>
</bioml>
