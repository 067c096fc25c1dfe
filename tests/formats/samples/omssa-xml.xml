<?xml version="1.0"?>
<MSModSpecSet xmlns="http://www.ncbi.nlm.nih.gov">
<MSModSpec><MSModSpec_mod><MSMod value="usermod1">119</MSMod></MSModSpec_mod><MSModSpec_type><MSModType value="modnpaa">6</MSModType></MSModSpec_type>
<MSModSpec_name>pyro-glu from n-term E</MSModSpec_name><MSModSpec_monomass>-18.010565</MSModSpec_monomass>
<MSModSpec_residues><MSModSpec_residues_E>E</MSModSpec_residues_E></MSModSpec_residues><MSModSpec_unimod>27</MSModSpec_unimod></MSModSpec>
<MSModSpec><MSModSpec_mod><MSMod value="usermod2">120</MSMod></MSModSpec_mod><MSModSpec_type><MSModType value="modc">3</MSModType></MSModSpec_type>
<MSModSpec_name>amide</MSModSpec_name><MSModSpec_monomass>-0.984016</MSModSpec_monomass></MSModSpec>
<MSModSpec><MSModSpec_mod><MSMod value="usermod3">121</MSMod></MSModSpec_mod><MSModSpec_type><MSModType value="modaa">0</MSModType></MSModSpec_type>
<MSModSpec_name>User modification 3</MSModSpec_name><MSModSpec_monomass>0</MSModSpec_monomass></MSModSpec>
</MSModSpecSet>
