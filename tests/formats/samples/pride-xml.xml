<ExperimentCollection version="2.1"><Experiment><GelFreeIdentification>
<PeptideItem><Sequence>ACK</Sequence>
<ModificationItem><ModLocation>0</ModLocation><ModAccession>1</ModAccession><ModDatabase>UniMod</ModDatabase><ModMonoDelta>42.010565</ModMonoDelta></ModificationItem>
<ModificationItem><ModLocation>2</ModLocation><ModAccession>MOD:00397</ModAccession><ModDatabase>PSI-MOD</ModDatabase><ModMonoDelta>57.021464</ModMonoDelta>
<additional><cvParam accession="MOD:00397" name="iodoacetamide derivatized residue"/></additional></ModificationItem>
</PeptideItem>
</GelFreeIdentification></Experiment></ExperimentCollection>
